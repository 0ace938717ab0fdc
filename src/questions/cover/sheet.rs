//! Recognises a regular piece of a manifold, and plans its cells. A wrong answer would cost time
//! and no solution, since the cells are narrowed and proved from the linear form itself.
//!
//! Where the unknowns' columns of the form are diagonally dominant, each of its matrices has full
//! rank, and the roots lie in a sheet around the graph of an affine function of the parameters.
//! If the sheet is much thinner than a cell, slicing it gives the cells with no further evaluation.

use super::grid::{Grid, between_cells};
use crate::interval::Interval;
use crate::kernel::linear::LinearForm;

/// The thickest sheet that is sliced, in cells.
const THIN: f64 = 0.2;
/// The most that the other unknowns may weigh in a row, beside its own.
const DOMINANCE: f64 = 0.5;

#[derive(Default)]
pub(super) struct Sheet {
    parameters: Vec<usize>,
    /// How many cells a parameter must be cut into, per cell of its own width, for the unknowns
    /// to fit.
    stretch: f64,
}

impl Sheet {
    /// Whether `form` puts the roots in `x` in a thin sheet, which this then describes.
    pub(super) fn fit<I: Interval>(&mut self, form: &LinearForm<I>, x: &[I], grid: &Grid) -> bool {
        if !form.is_valid_on(x) || !form.has_full_rank() {
            return false;
        }
        self.parameters.clear();
        self.parameters.extend((0..x.len()).filter(|&j| form.unknowns().all(|own| own != j)));
        self.stretch = 1.0;
        for (row, own) in form.unknowns().enumerate() {
            let entries = form.row(row);
            let cell = entries[own].abs().to_f64s().0 * grid.widths[own];
            let weight = |j: usize| entries[j].mag_f64() * grid.units[j] / cell;
            let spread =
                |j: usize| entries[j].width_f64() * x[j].minus(&form.center()[j]).mag_f64();
            let spreads: f64 = (0..x.len()).map(spread).sum();
            let thickness = (entries[x.len()].width_f64() + spreads) / cell;
            let coupling: f64 = form.unknowns().filter(|&j| j != own).map(weight).sum();
            let is_thin = cell > 0.0 && thickness <= THIN && coupling <= DOMINANCE;
            if !is_thin {
                return false;
            }
            let slope: f64 = self.parameters.iter().copied().map(weight).sum();
            self.stretch = self.stretch.max(slope / (1.0 - thickness));
        }
        true
    }

    /// About how many cells its part in `x` takes.
    pub(super) fn cells<I: Interval>(&self, x: &[I], grid: &Grid) -> f64 {
        self.parameters.iter().map(|&j| (grid.cells(x, j) * self.stretch).ceil().max(1.0)).product()
    }

    /// The parameter and point at which to cut its part in `x`, if one is too wide.
    pub(super) fn cut<I: Interval>(&self, x: &[I], grid: &Grid) -> Option<(usize, I)> {
        let cells = self.parameters.iter().map(|&j| (j, grid.cells(x, j) * self.stretch));
        let (widest, cells) = cells.filter(|&(_, n)| n > 1.0).max_by(|a, b| a.1.total_cmp(&b.1))?;
        between_cells(&x[widest], cells).map(|point| (widest, point))
    }
}
