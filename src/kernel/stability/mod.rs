//! The number of unstable directions at a root, with equation `i` read as `dxᵢ/dt = fᵢ(x)`.
//!
//! **Theorem.** The Jacobian over a neighbourhood of a root holds the derivative there, and at a kink
//! the derivatives on every side. So a count that is proved for all its matrices is the root's.
//!
//! Unlike the roots, the count depends on the order, the signs and the scales of the equations. So the
//! function must be the one that was written, never one that stands in for it.

mod critical;
mod discs;
mod frame;

pub(crate) use critical::Critical;
pub(crate) use discs::Similar;
pub(crate) use frame::Frame;

use super::contract::Newton;
use super::digits::Digits;
use super::linear::LEAST_RADIUS;
use super::problem::Problem;
use super::root::Root;
use crate::function::Function;
use crate::function::rows::Rows;
use crate::interval::{Interval, boxes, check_environment};

/// The proofs fill a few dense matrices of this size.
pub(crate) const MOST_STATES: usize = 1000;

/// A box with `x` in its interior.
pub(crate) fn neighbourhood<I: Interval>(x: &[I]) -> Vec<I> {
    x.iter().map(|side| side.plus(&boxes::ball(LEAST_RADIUS))).collect()
}

/// The count for every matrix in the first `size` columns.
fn unstable<I: Interval>(matrix: &Rows<I>, size: usize) -> Option<u16> {
    let in_frame = || Frame::near(matrix, size)?.express(matrix)?.unstable();
    Similar::plain(matrix, size)?.unstable().or_else(in_frame)
}

impl<I: Interval> Root<I> {
    /// Notes that its stability is asked for.
    pub(crate) fn ask_stability(&mut self) {
        self.unstable.get_or_insert(None);
    }

    /// Tries to prove its number of unstable directions. It must be a root of this square `problem`.
    pub(crate) fn count_unstable<F: Function<I>>(&mut self, problem: Problem<'_, I, F>) {
        let (function, size) = (problem.function(), self.enclosure().len());
        assert_eq!(function.equations(), size, "each variable has its equation");
        let count = |root: &Self| {
            let mut matrix = Rows::default();
            matrix.copy(&function.jacobian(&neighbourhood(root.enclosure()))?, size);
            unstable(&matrix, size)
        };
        // A root from a lower precision, or from a report, is wider than it need be.
        let when_narrower = || {
            let (mut root, goal) = (self.clone(), Digits::new(I::PRECISION / 3));
            root.narrow(problem, &mut Newton::new(function), Some(&goal)).ok()?;
            (root.enclosure() != self.enclosure()).then(|| count(&root))?
        };
        let count = count(self).or_else(when_narrower);
        self.unstable = Some(count.filter(|_| check_environment().is_ok()));
    }
}
