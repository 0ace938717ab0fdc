//! Measures boxes by the resolution, and says where to cut them. Any cut would be sound.

use crate::guess::cut::cut_point;
use crate::interval::{Interval, boxes};

/// A side of up to this many cells is cut between two of them, so that none ends up half empty.
const FEW_CELLS: f64 = 16.0;
/// How narrow, relative to its magnitude, a piece of a manifold gets before it is given up for
/// lack of precision. At the tolerance there would be billions.
pub(super) const GIVE_UP: f64 = 1e-2;

pub(super) struct Grid {
    pub(super) widths: Vec<f64>,
    /// The widths, but less for a variable that the search box all but fixes.
    pub(super) units: Vec<f64>,
    /// A few units of rounding. Times a side's magnitude, it is the room left for printing it.
    pub(super) rounding: f64,
    /// Whether there are enough equations for the solutions to be points.
    pub(super) expects_points: bool,
    tolerance: f64,
}

impl Grid {
    pub(super) fn new<I: Interval>(
        widths: Vec<f64>,
        domain: &[I],
        equations: usize,
        tolerance: f64,
    ) -> Self {
        // The decimal that the user wrote may be just below the float.
        let widths: Vec<f64> = widths.iter().map(|width| width * (1.0 - 1e-15)).collect();
        let units = widths.iter().zip(domain).map(|(width, side)| width.min(side.width_f64()));
        let expects_points = equations >= domain.len();
        Self {
            units: units.collect(),
            widths,
            rounding: 4.0 * 0.5f64.powi(I::PRECISION.min(1070) as i32),
            expects_points,
            tolerance: if expects_points { tolerance } else { tolerance.max(GIVE_UP) },
        }
    }

    /// How many cells wide a side of `x` is.
    pub(super) fn cells<I: Interval>(&self, x: &[I], variable: usize) -> f64 {
        let side = &x[variable];
        (side.width_f64() + self.rounding * side.mag_f64().min(f64::MAX)) / self.widths[variable]
    }

    /// The cells along all sides together.
    pub(super) fn size<I: Interval>(&self, x: &[I]) -> f64 {
        (0..x.len()).map(|variable| self.cells(x, variable)).sum()
    }

    pub(super) fn fits<I: Interval>(&self, x: &[I]) -> bool {
        (0..x.len()).all(|variable| self.cells(x, variable) <= 1.0)
    }

    /// Whether rounding is so coarse throughout `x` that no part of it can fit.
    pub(super) fn is_hopeless<I: Interval>(&self, x: &[I]) -> bool {
        let least = |side: &I| side.abs().to_f64s().0;
        x.iter().zip(&self.widths).any(|(side, &width)| 4.0 * self.rounding * least(side) > width)
    }

    /// The variable and point at which to cut a box that does not fit; `None` to give it up.
    pub(super) fn cut<I: Interval>(&self, x: &[I]) -> Option<(usize, I)> {
        // Cutting a hopeless box serves only to exclude it.
        let is_hopeless = self.is_hopeless(x);
        let excess = |variable: usize| match is_hopeless {
            true => boxes::relative_width(&x[variable]) / self.tolerance,
            false => self.cells(x, variable),
        };
        let mut best: Option<(usize, I)> = None;
        for (variable, side) in x.iter().enumerate() {
            let cells = excess(variable);
            if cells > best.as_ref().map_or(1.0, |(other, _)| excess(*other)) {
                let is_few = cells <= FEW_CELLS && !is_hopeless && !self.expects_points;
                let point = is_few.then(|| between_cells(side, cells)).flatten();
                best = point.or_else(|| cut_point(side)).map(|at| (variable, at)).or(best);
            }
        }
        best
    }
}

/// A point strictly inside a bounded `side` of over one cell, that leaves whole cells on both sides.
pub(super) fn between_cells<I: Interval>(side: &I, cells: f64) -> Option<I> {
    let share = I::from_f64((cells.ceil() / 2.0).floor() / cells.ceil());
    let point = (side.lower() + (side.upper() - side.lower()) * share).lower();
    point.is_interior(side).then_some(point)
}
