//! The report of `solve`: proved roots.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::bounds::{DecimalBox, Side};
use super::packed::{Compressed, pack_fields};
use super::text::{Text, counted, write_box};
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
            let nested = DecimalBox::nested(root.enclosure(), root.unique_in());
            unprintable.extend(nested.is_none().then(|| DecimalBox::outer(root.enclosure())));
            let (enclosure, unique_in) = nested?;
            Some(ProvedRoot { enclosure, unique_in, on_boundary: root.on_boundary() })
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
        for (index, root) in self.roots.iter().take(LISTED).enumerate() {
            let place = if root.on_boundary { ", on the boundary" } else { "" };
            writeln!(f, "\nroot {}{place}", index + 1)?;
            write_box(f, variables, &root.enclosure, Side::value)?;
        }
        if self.roots.len() > LISTED {
            let more = counted(self.roots.len() - LISTED, "more root", "more roots");
            writeln!(f, "\nThe JSON report lists {more}.")?;
        }
        Ok(())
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
