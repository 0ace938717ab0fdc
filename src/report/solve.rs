//! The report of `solve`: proved roots.

use std::{fmt, io};

use serde::{Deserialize, Serialize};

use super::bounds::{DecimalBox, Side};
use super::csv::Sheet;
use super::packed::{Compressed, pack_fields};
use super::stability::Unstable;
use super::table::write_table;
use super::text::{Text, counted, entries};
use super::values::{Showing, Values, with_shown};
use super::{Axes, Body, Mark, Plot, Report, Style, check_names};
use crate::interval::Interval;
use crate::kernel::root::Root;
use crate::questions::solve::Solutions;
use crate::run::{Findings, Status};

/// The most roots that the text lists. The JSON has all of them.
const LISTED: usize = 2000;
/// What the text has in place of a value.
const UNPROVED: &str = "unproved";
/// And in place of a number of unstable directions.
const UNKNOWN: &str = "unknown";

#[derive(Clone, Debug, Serialize)]
pub(super) struct Roots {
    pub roots: Compressed<ProvedRoot>,
    #[serde(skip)]
    pub showing: Option<Showing>,
    #[serde(skip)]
    pub has_stability: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct ProvedRoot {
    #[serde(rename = "box")]
    pub enclosure: DecimalBox,
    pub unique_in: DecimalBox,
    pub on_boundary: bool,
    #[serde(default, skip_serializing_if = "Unstable::is_unasked")]
    pub unstable: Unstable,
    #[serde(default, skip_serializing_if = "Values::is_empty")]
    pub values: Values,
}

pack_fields!(ProvedRoot: enclosure, unique_in, on_boundary, unstable, values);

impl ProvedRoot {
    /// `None` unless its claims survive the change to decimals.
    pub fn new<I: Interval>(root: &Root<I>) -> Option<Self> {
        let (enclosure, unique_in) = DecimalBox::nested(root.enclosure(), root.unique_in())?;
        Some(Self {
            enclosure,
            unique_in,
            on_boundary: root.on_boundary(),
            unstable: Unstable::new(root.has_stability(), root.unstable()),
            values: Values::default(),
        })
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
        Self::with_values(roots, &|_| Values::default())
    }

    pub fn with_values<I: Interval>(
        roots: &[Root<I>],
        values: &dyn Fn(&Root<I>) -> Values,
    ) -> (Self, Vec<DecimalBox>) {
        let (mut unprintable, has_stability) = (Vec::new(), roots.iter().any(Root::has_stability));
        let proved = roots.iter().filter_map(|root| {
            let proved = ProvedRoot::new(root);
            unprintable.extend(proved.is_none().then(|| DecimalBox::outer(root.enclosure())));
            let unstable = Unstable::new(has_stability, root.unstable());
            Some(ProvedRoot { unstable, values: values(root), ..proved? })
        });
        (Self { roots: proved.collect(), showing: None, has_stability }, unprintable)
    }

    pub fn ask_stability(&mut self) {
        if !std::mem::replace(&mut self.has_stability, true) {
            let unstable = Unstable::new(true, None);
            self.roots = self.roots.iter().map(|root| ProvedRoot { unstable, ..root }).collect();
        }
    }

    /// "2 stable, 1 unstable".
    fn stabilities(&self) -> String {
        let counts: Vec<_> = self.roots.iter().filter_map(|root| root.unstable.count()).collect();
        let stable = counts.iter().filter(|&&count| count == 0).count();
        let known = format!("{stable} stable, {} unstable", counts.len() - stable);
        match self.roots.len() - counts.len() {
            0 => known,
            rest => format!("{known}, {rest} {UNKNOWN}"),
        }
    }

    /// A root's sides, and then its values under these names.
    fn quantities<'a>(
        root: &'a ProvedRoot,
        shown: &'a [String],
    ) -> impl Iterator<Item = Option<&'a Side>> {
        root.enclosure.0.iter().map(Some).chain(shown.iter().map(|name| root.values.get(name)))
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
        if self.has_stability {
            verdict += &format!("\nAs steady states: {}.", self.stabilities());
        }
        verdict
    }

    fn details(&self, f: &mut fmt::Formatter<'_>, variables: &[String]) -> fmt::Result {
        if self.roots.is_empty() {
            return Ok(());
        }
        let names = with_shown(variables, self.showing());
        let has_places = self.roots.iter().take(LISTED).any(|root| root.on_boundary);
        // An expression may run over several lines.
        let heading = |(name, _): (&str, _)| name.split_whitespace().collect::<Vec<_>>().join(" ");
        let headings = entries(&names, names.iter().map(|_| None)).into_iter().map(heading);
        let headings = headings.chain(self.has_stability.then(|| "(unstable)".to_owned()));
        let headings: Vec<_> = headings.chain(has_places.then(|| "(place)".to_owned())).collect();
        let record = |root: ProvedRoot| {
            let sides = Self::quantities(&root, &names[variables.len()..]);
            let numbers = entries(&names, sides.map(|side| side.map(Side::value))).into_iter();
            let numbers = numbers.map(|(_, number)| number.unwrap_or_else(|| UNPROVED.to_owned()));
            let place = if root.on_boundary { "on the boundary" } else { "inside" };
            let count = || root.unstable.count().map_or(UNKNOWN.to_owned(), |it| it.to_string());
            let numbers = numbers.chain(self.has_stability.then(count));
            numbers.chain(has_places.then(|| place.to_owned())).collect()
        };
        let records: Vec<Vec<_>> = self.roots.iter().take(LISTED).map(record).collect();
        write_table(f, "root", &headings, &records)?;
        if records.iter().flatten().any(|entry| entry == UNPROVED) {
            writeln!(f, "\n{UNPROVED}: the expression is undefined at that root, or may be.")?;
        }
        if records.iter().flatten().any(|entry| entry == UNKNOWN) {
            let cause = "an eigenvalue may be on the imaginary axis, or the run was stopped first";
            writeln!(f, "\n{UNKNOWN}: {cause}.")?;
        }
        if self.roots.len() > LISTED {
            let more = counted(self.roots.len() - LISTED, "more root", "more roots");
            writeln!(f, "\nThe JSON and CSV reports list {more}.")?;
        }
        Ok(())
    }

    fn showing(&self) -> Option<&Showing> {
        self.showing.as_ref()
    }

    fn has_stability(&self) -> bool {
        self.has_stability
    }

    fn remarks(&self) -> &'static [&'static str] {
        if self.has_stability { &["on_boundary", "unstable"] } else { &["on_boundary"] }
    }

    fn rows(&self, sheet: &mut Sheet<'_>) -> io::Result<()> {
        let shown = sheet.shown().to_vec();
        self.roots.iter().try_for_each(|root| {
            let mut sides = Self::quantities(&root, &shown).map(|side| side.zip(side));
            sheet.add(
                "root",
                &mut sides,
                &[("on_boundary", &root.on_boundary), ("unstable", &root.unstable)],
            )
        })
    }

    fn draw(&self, plot: &mut Plot, axes: &Axes) {
        let look = |root: &ProvedRoot| match (root.unstable.count(), root.on_boundary) {
            (Some(0), _) => 0,
            (Some(_), _) => 1,
            (None, on_boundary) => 2 + usize::from(on_boundary),
        };
        let looks = [
            ("stable root", Style::Stable, Mark::Dot),
            ("unstable root", Style::Unstable, Mark::Ring),
            ("root", Style::Proved, if self.has_stability { Mark::Diamond } else { Mark::Dot }),
            ("root on the boundary", Style::Proved, Mark::Ring),
        ];
        for (place, (label, style, mark)) in looks.into_iter().enumerate() {
            let roots = self.roots.iter().filter(|root| look(root) == place);
            plot.marks(label, style, mark, axes.centers(roots.map(|root| root.enclosure)));
        }
    }
}
