//! The report of `solve`: proved roots.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::bounds::{DecimalBox, Side};
use super::text::{Text, counted, write_box};
use super::{Axes, Findings, Mark, Plot, Report, Style};
use crate::interval::Interval;
use crate::{Root, Solutions, Status};

/// The most roots that the text lists. The JSON has all of them.
const LISTED: usize = 2000;

#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Roots {
    pub roots: Vec<ProvedRoot>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct ProvedRoot {
    #[serde(rename = "box")]
    pub enclosure: DecimalBox,
    pub unique_in: DecimalBox,
    pub on_boundary: bool,
}

impl Report {
    /// The report of a search for all roots, with the variables' names in order.
    pub fn of_solutions<I: Interval>(variables: &[impl AsRef<str>], found: &Solutions<I>) -> Self {
        let (roots, unprintable) = Roots::in_decimals(found.roots());
        let mut report = Self::new::<I>(variables, Findings::Solve(roots), found.stats());
        for enclosure in unprintable {
            report.add_undecided(enclosure, Roots::UNPRINTABLE.to_owned());
        }
        report.leaving(found.undecided(), found.pending(), found.stop())
    }
}

impl Roots {
    pub const UNPRINTABLE: &str = "holds a root, but its uniqueness cannot be stated in decimals";

    /// The roots whose claims survive the change to decimals, and boxes around any others.
    pub fn in_decimals<I: Interval>(roots: &[Root<I>]) -> (Self, Vec<DecimalBox>) {
        let (mut proved, mut unprintable) = (Self::default(), Vec::new());
        for root in roots {
            let on_boundary = root.on_boundary();
            match DecimalBox::nested(root.enclosure(), root.unique_in()) {
                Some((enclosure, unique_in)) => {
                    proved.roots.push(ProvedRoot { enclosure, unique_in, on_boundary });
                }
                None => unprintable.push(DecimalBox::outer(root.enclosure())),
            }
        }
        (proved, unprintable)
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
            plot.marks(label, Style::Proved, mark, axes.centers(roots.map(|root| &root.enclosure)));
        }
    }
}
