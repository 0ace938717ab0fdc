//! The report of `solve`: proved roots.

use std::{fmt, io};

use serde::{Deserialize, Serialize};

use super::bounds::DecimalBox;
use super::csv::Sheet;
use super::packed::{Compressed, pack_fields};
use super::table::write_table;
use super::text::{Text, counted, entries};
use super::{Axes, Body, Mark, Plot, Report, Style, check_names};
use crate::interval::Interval;
use crate::kernel::root::Root;
use crate::questions::solve::Solutions;
use crate::run::{Findings, Status};

/// The most roots that the text lists. The JSON has all of them.
const LISTED: usize = 2000;

#[derive(Clone, Debug, Serialize)]
pub(super) struct Roots {
    pub roots: Compressed<ProvedRoot>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct ProvedRoot {
    #[serde(rename = "box")]
    pub enclosure: DecimalBox,
    pub unique_in: DecimalBox,
    pub on_boundary: bool,
}

pack_fields!(ProvedRoot: enclosure, unique_in, on_boundary);

impl ProvedRoot {
    /// `None` unless its claims survive the change to decimals.
    pub fn new<I: Interval>(root: &Root<I>) -> Option<Self> {
        let (enclosure, unique_in) = DecimalBox::nested(root.enclosure(), root.unique_in())?;
        Some(Self { enclosure, unique_in, on_boundary: root.on_boundary() })
    }
}

impl Report {
    /// The report of a search for all roots, with the variables' names in order.
    ///
    /// # Panics
    ///
    /// Unless there is one name for each variable.
    pub fn of_solutions<I: Interval>(variables: &[impl AsRef<str>], found: &Solutions<I>) -> Self {
        Self::of_roots(variables, &found.0)
    }

    #[track_caller]
    pub(super) fn of_roots<I: Interval>(
        variables: &[impl AsRef<str>],
        found: &Findings<I>,
    ) -> Self {
        check_names(variables, found.roots().iter().map(Root::enclosure));
        let (roots, unprintable) = Roots::in_decimals(found.roots());
        let report = Self::new::<I>(variables, Body::Solve(roots), found.stats());
        report.with_unprintable(unprintable).leaving(
            found.undecided(),
            found.pending(),
            found.stop(),
        )
    }

    pub(super) fn with_unprintable(mut self, roots: Vec<DecimalBox>) -> Self {
        let reason = "holds a root, but its uniqueness cannot be stated in decimals";
        roots.into_iter().for_each(|x| self.add_undecided(x, "unprintable", reason));
        self
    }
}

impl Roots {
    /// The roots whose claims survive the change to decimals, and boxes around any others.
    pub fn in_decimals<I: Interval>(roots: &[Root<I>]) -> (Self, Vec<DecimalBox>) {
        let mut unprintable = Vec::new();
        let proved = roots.iter().filter_map(|root| {
            let proved = ProvedRoot::new(root);
            unprintable.extend(proved.is_none().then(|| DecimalBox::outer(root.enclosure())));
            proved
        });
        (Self { roots: proved.collect() }, unprintable)
    }
}

impl Text for Roots {
    fn verdict(&self, status: Status) -> String {
        let mut verdict = match (self.roots.len(), status) {
            (0, Status::Complete) => return "no root. The whole box is proved empty.".to_owned(),
            (0, _) => return "no root is proved.".to_owned(),
            (1, _) => "1 root, proved to exist and to be unique.".to_owned(),
            (count, _) => format!("{count} roots, each proved to exist and to be unique."),
        };
        if status == Status::Complete {
            verdict += " The rest of the box is proved empty.";
        }
        let on_boundary = self.roots.iter().filter(|root| root.on_boundary).count();
        if on_boundary > 0 {
            let roots = counted(on_boundary, "root is", "roots are");
            verdict += &format!("\n{roots} on the boundary, and may lie just outside it.");
        }
        verdict
    }

    fn details(&self, f: &mut fmt::Formatter<'_>, variables: &[String]) -> fmt::Result {
        if self.roots.is_empty() {
            return Ok(());
        }
        let has_places = self.roots.iter().take(LISTED).any(|root| root.on_boundary);
        let headings = entries(variables, variables.iter().map(|_| None));
        let headings =
            headings.iter().map(|(name, _)| *name).chain(has_places.then_some("(place)"));
        let record = |root: ProvedRoot| {
            let numbers =
                entries(variables, root.enclosure.0.iter().map(|side| Some(side.value())));
            let place = if root.on_boundary { "on the boundary" } else { "inside" };
            let numbers = numbers.into_iter().map(|(_, number)| number.unwrap_or_default());
            numbers.chain(has_places.then(|| place.to_owned())).collect()
        };
        let records: Vec<_> = self.roots.iter().take(LISTED).map(record).collect();
        write_table(f, "root", &headings.map(str::to_owned).collect::<Vec<_>>(), &records)?;
        if self.roots.len() > LISTED {
            let more = counted(self.roots.len() - LISTED, "more root", "more roots");
            writeln!(f, "\nThe JSON and CSV reports list {more}.")?;
        }
        Ok(())
    }

    fn remarks(&self) -> &'static [&'static str] {
        &["on_boundary"]
    }

    fn rows(&self, sheet: &mut Sheet<'_>) -> io::Result<()> {
        self.roots.iter().try_for_each(|root| {
            sheet.add_box("root", &root.enclosure, &[("on_boundary", &root.on_boundary)])
        })
    }

    fn draw(&self, plot: &mut Plot, axes: &Axes) {
        for (on_boundary, label, mark) in
            [(false, "root", Mark::Dot), (true, "root on the boundary", Mark::Ring)]
        {
            let roots = self.roots.iter().filter(|root| root.on_boundary == on_boundary);
            plot.marks(label, Style::Proved, mark, axes.centers(roots.map(|root| root.enclosure)));
        }
    }
}
