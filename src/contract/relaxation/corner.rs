//! Planes from the slopes at a corner (Araya, Trombettoni and Neveu, 2012).
//!
//! From a corner `c`, each `xⱼ - cⱼ` has one sign. So `f(x) ∈ f(c) + S·(x - c)` puts `f` above the
//! plane made of one bound of each `Sⱼ`, and below that made of the others. Both touch `f` at `c`,
//! where a centred form is at its worst.

use crate::function::{Function, Regularity, Tape, TapeScratch};
use crate::interval::Interval;
use crate::linalg::{IntervalMatrix, Polytope, SparseMatrix, boxes};

pub(super) struct Corner<I> {
    corner: Vec<I>,
    at_corner: Vec<I>,
    slope: SparseMatrix<I>,
}

impl<I: Interval> Corner<I> {
    pub(super) fn new(tape: &Tape<I>) -> Self {
        let zeros = |count: usize| vec![I::zero(); count];
        Self {
            corner: zeros(tape.variables()),
            at_corner: zeros(tape.equations()),
            slope: tape.new_slope(),
        }
    }

    /// Adds two rows per nonlinear equation, from the corner nearest to zero.
    pub(super) fn push_rows(
        &mut self,
        tape: &Tape<I>,
        x: &[I],
        scratch: &mut TapeScratch<I>,
        polytope: &mut Polytope<I>,
    ) {
        if !boxes::is_bounded(x) {
            return;
        }
        let Self { corner, at_corner, slope } = self;
        let is_lower = |side: &I| side.mid_f64() >= 0.0;
        for (end, side) in corner.iter_mut().zip(x) {
            *end = if is_lower(side) { side.lower() } else { side.upper() };
        }
        if tape.slope_into(corner, x, at_corner, slope, scratch) < Regularity::Continuous {
            return;
        }
        for (row, value) in at_corner.iter().enumerate() {
            let entries = || slope.row_entries(row);
            let is_linear =
                entries().all(|(_, entry)| entry.width_f64() <= 1e-12 * entry.mag_f64());
            if is_linear || value.is_empty() || !entries().all(|(_, entry)| entry.is_bounded()) {
                continue;
            }
            for (is_below, slack) in [(true, I::nonnegative()), (false, -I::nonnegative())] {
                let mut constant = value.plus(&slack);
                for (column, entry) in entries() {
                    let bound = if is_lower(&x[column]) == is_below {
                        entry.lower()
                    } else {
                        entry.upper()
                    };
                    constant = constant.minus(&bound.times(&corner[column]));
                    polytope.push_entry(column, bound);
                }
                polytope.finish_row(constant);
            }
        }
    }
}
