//! The report of `verify`: one root and the region around it, or why there is none.

use std::{fmt, io};

use serde::Serialize;

use super::bounds::{Bound, DecimalBox, Side};
use super::csv::Sheet;
use super::solve::Roots;
use super::text::{Text, write_box};
use super::values::Showing;
use super::{Axes, Body, Mark, Plot, Report, Style, check_names};
use crate::interval::{Direction, Interval};
use crate::kernel::prove::Radii;
use crate::questions::attempt::{Attempt, Obstacle};
use crate::questions::verify::Verified;
use crate::run::Status;

/// The digits of a bound in the text.
const DIGITS: usize = 6;

#[derive(Clone, Debug, Serialize)]
pub(super) struct Verification {
    #[serde(flatten)]
    pub proof: ProvedGuess,
    reached: DecimalBox,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct ProvedGuess {
    #[serde(flatten)]
    pub roots: Roots,
    #[serde(flatten)]
    radii: Option<CenteredRadii>,
}

impl ProvedGuess {
    /// With a box around the root instead, if its claims do not survive the change to decimals.
    pub fn new<I: Interval>(proof: Option<&Verified<I>>) -> (Self, Vec<DecimalBox>) {
        let (roots, unprintable) =
            Roots::in_decimals(proof.map_or(&[], |proof| std::slice::from_ref(proof.root())));
        let radii = proof.and_then(|proof| {
            let radii = DecimalRadii::new(proof.radii.as_ref()?);
            let center: Vec<I> = proof.root().enclosure().iter().map(I::mid).collect();
            Some(CenteredRadii { center: DecimalBox::in_full(&center, Side::outer), radii })
        });
        (Self { roots, radii }, unprintable)
    }
}

/// The middle of a rounded enclosure is not the point that the radii were proved around.
#[derive(Clone, Debug, Serialize)]
struct CenteredRadii {
    center: DecimalBox,
    #[serde(flatten)]
    radii: DecimalRadii,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct DecimalRadii {
    /// Rounded up.
    pub inclusion_radius: Bound,
    /// Rounded down.
    pub exclusion_radius: Bound,
}

impl DecimalRadii {
    pub fn new<I: Interval>(radii: &Radii<I>) -> Self {
        Self {
            inclusion_radius: Side::outer(radii.inclusion()).1,
            exclusion_radius: Side::inner(radii.exclusion()).1,
        }
    }
}

impl fmt::Display for DecimalRadii {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inclusion = self.inclusion_radius.shortened(DIGITS, Direction::Up);
        let exclusion = self.exclusion_radius.shortened(DIGITS, Direction::Down);
        // Where the two nearly meet, short forms would cross.
        let (inclusion, exclusion) = if inclusion <= exclusion {
            (&inclusion, &exclusion)
        } else {
            (&self.inclusion_radius, &self.exclusion_radius)
        };
        write!(f, "inclusion radius {inclusion}, exclusion radius {exclusion}")
    }
}

impl Bound {
    pub(super) fn shortened(&self, digits: usize, direction: Direction) -> Self {
        match self {
            Self::Finite(decimal) => Self::Finite(decimal.rounded(digits, direction)),
            infinite => infinite.clone(),
        }
    }
}

impl Side {
    /// `[lo, hi]` rounded inward, to few digits if those keep nearly all of it.
    pub(super) fn inner_range(&self) -> String {
        let cut = |digits| {
            Side(self.0.shortened(digits, Direction::Up), self.1.shortened(digits, Direction::Down))
        };
        let is_open = |side: Side| side.0 < side.1;
        let needed = (1..400).find(|&digits| is_open(cut(digits)));
        let Side(lo, hi) = needed.map_or_else(|| self.clone(), |digits| cut(digits + DIGITS - 2));
        format!("[{lo}, {hi}]")
    }
}

impl Report {
    /// The report of a verified guess, with the variables' names in order.
    ///
    /// # Panics
    ///
    /// Unless there is one name for each variable.
    pub fn of_verification<I: Interval>(
        variables: &[impl AsRef<str>],
        attempt: &Attempt<Verified<I>, I>,
    ) -> Self {
        check_names(variables, [attempt.reached()]);
        let (proof, unprintable) = ProvedGuess::new(attempt.proof().ok());
        let reached = DecimalBox::outer(attempt.reached());
        let findings = Body::Verify(Verification { proof, reached });
        Self::of_attempt(variables, findings, attempt).with_unprintable(unprintable)
    }

    /// Without a proof, all of the search box stays undecided, or pending after a stop.
    pub(super) fn of_attempt<I: Interval, Proof>(
        variables: &[impl AsRef<str>],
        findings: Body,
        attempt: &Attempt<Proof, I>,
    ) -> Self {
        let mut report = Self::new::<I>(variables, findings, attempt.stats());
        if attempt.stop().is_some() {
            report = report.leaving(&[], std::slice::from_ref(&attempt.search_box), attempt.stop());
        } else if let Err(obstacle) = attempt.proof() {
            report.add_undecided(DecimalBox::outer(&attempt.search_box), obstacle.kind(), obstacle);
        }
        report
    }
}

impl Obstacle {
    /// The fixed word that stands for it in a report.
    pub(super) fn kind(&self) -> &'static str {
        match self {
            Self::Undefined => "undefined",
            Self::Singular => "singular",
            Self::Diverged => "diverged",
            Self::Blurred => "blurred",
            Self::Outside => "outside",
            Self::Inequality => "inequality",
            Self::NotSmooth => "not-smooth",
            Self::TooLarge => "too-large",
            Self::NoRoom => "no-room",
            Self::Stopped => "stopped",
        }
    }
}

/// Where a guess that proved nothing ended.
pub(super) fn write_reached(
    f: &mut fmt::Formatter<'_>,
    variables: &[String],
    reached: &DecimalBox,
) -> fmt::Result {
    writeln!(f, "\nNewton's method ended at")?;
    write_box(f, variables, reached, Side::value)
}

impl Text for Verification {
    fn verdict(&self, status: Status) -> String {
        match self.proof.roots.roots.iter().next() {
            None if status == Status::Stopped => "nothing is known yet of where the guess leads.",
            None => "the guess leads to no proved root.",
            Some(root) if root.on_boundary => {
                "the guess leads to a proved root. It is on the boundary, and may lie just outside it."
            }
            Some(_) => "the guess leads to a proved root.",
        }
        .to_owned()
    }

    fn details(&self, f: &mut fmt::Formatter<'_>, variables: &[String]) -> fmt::Result {
        let Some(root) = self.proof.roots.roots.iter().next() else {
            return write_reached(f, variables, &self.reached);
        };
        self.proof.roots.details(f, variables)?;
        writeln!(f, "\nno other root in")?;
        write_box(f, variables, &root.unique_in, Side::inner_range)?;
        let Some(CenteredRadii { radii, .. }) = &self.proof.radii else { return Ok(()) };
        writeln!(f, "\nwithin the search box: {radii}")
    }

    fn showing(&self) -> Option<&Showing> {
        self.proof.roots.showing()
    }

    fn has_stability(&self) -> bool {
        self.proof.roots.has_stability
    }

    fn remarks(&self) -> &'static [&'static str] {
        self.proof.roots.remarks()
    }

    fn rows(&self, sheet: &mut Sheet<'_>) -> io::Result<()> {
        self.proof.roots.rows(sheet)
    }

    fn draw(&self, plot: &mut Plot, axes: &Axes) {
        let regions = self.proof.roots.roots.iter().map(|root| root.unique_in);
        plot.boxes("no other root", Style::Inner, axes.rectangles(regions));
        self.proof.roots.draw(plot, axes);
        if self.proof.roots.roots.is_empty() {
            plot.marks("point reached", Style::Ink, Mark::Ring, axes.centers([&self.reached]));
        }
    }
}
