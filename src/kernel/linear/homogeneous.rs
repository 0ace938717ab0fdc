//! The homogeneous linear interval system of Neumaier (1988), sections 2 and 3.
//!
//! Let `S` be a slope of `f` from the point `c` over the box `X`, and `C` any real matrix. With
//! `A = C·(S | f(c))`, every `x` in `X` satisfies
//!
//! ```text
//! C·f(x) ∈ A·d,   where d = (x - c, 1).
//! ```
//!
//! So a root has `0 ∈ A·d`, and each row can be solved for each entry of `d`.

use crate::function::matrix::IntervalMatrix;
use crate::guess::pivots::Pivots;
use crate::halt;
use crate::interval::{Interval, boxes};

/// `A`, with the `c` and `X` that it was made for.
#[derive(Clone, Debug)]
pub(crate) struct LinearForm<I> {
    valid_on: Vec<I>,
    center: Vec<I>,
    /// Row by row, the constant column last.
    entries: Vec<I>,
    pivots: Pivots,
    offsets: Vec<I>,
    /// Per column of a row, the sum of the terms after it.
    tails: Vec<I>,
}

impl<I: Interval> LinearForm<I> {
    /// One that is valid nowhere.
    pub(crate) fn new(equations: usize, variables: usize) -> Self {
        Self {
            valid_on: vec![I::empty(); variables],
            center: vec![I::zero(); variables],
            entries: vec![I::zero(); equations * (variables + 1)],
            pivots: Pivots::new(equations, variables + 1),
            offsets: vec![I::zero(); variables],
            tails: vec![I::zero(); variables],
        }
    }

    /// Takes the slope of a function that is continuous on `x`, and its value at `center`. `scales`
    /// weighs each column as a pivot, the constant one last. False if there is no form to be had.
    pub(in crate::kernel) fn load(
        &mut self,
        (slope, at_center): (&impl IntervalMatrix<I>, &[I]),
        center: &[I],
        x: &[I],
        scales: &[f64],
    ) -> bool {
        let variables = x.len();
        let row_of = |row: usize| slope.row_entries(row).chain([(variables, &at_center[row])]);
        // An empty entry, as of a slope that is infinite throughout, would exclude every point.
        if (0..at_center.len()).flat_map(row_of).any(|(_, entry)| entry.is_empty()) {
            self.forget();
            return false;
        }
        for row in 0..at_center.len() {
            self.pivots.set_row(row, row_of(row).map(|(column, entry)| (column, entry.mid_f64())));
        }
        self.pivots.eliminate(scales);
        for (row, target) in self.entries.chunks_mut(variables + 1).enumerate() {
            halt::poll(at_center.len() * variables);
            target.fill(I::zero());
            for (equation, weight) in self.pivots.weights(row) {
                let weight = I::from_f64(weight);
                for (column, entry) in row_of(equation) {
                    target[column] = target[column].plus(&weight.times(entry));
                }
            }
        }
        self.valid_on.clone_from_slice(x);
        self.center.clone_from_slice(center);
        true
    }

    /// Makes it valid nowhere.
    pub(crate) fn forget(&mut self) {
        self.valid_on.fill(I::empty());
    }

    /// Whether the enclosure holds on all of `x`, a box with no empty side.
    pub(crate) fn is_valid_on(&self, x: &[I]) -> bool {
        boxes::is_subset(x, &self.valid_on)
    }

    pub(crate) fn center(&self) -> &[I] {
        &self.center
    }

    /// A row of `A`, the constant last.
    pub(crate) fn row(&self, row: usize) -> &[I] {
        let stride = self.center.len() + 1;
        &self.entries[row * stride..][..stride]
    }

    /// Whether each row was made to solve for a variable, as [`unknowns`](Self::unknowns) lists.
    pub(crate) fn has_full_rank(&self) -> bool {
        self.unknowns().count() == self.pivots.chosen().len()
    }

    /// The variables that are pivots, by row. The others are parameters.
    pub(crate) fn unknowns(&self) -> impl Iterator<Item = usize> {
        self.pivots.chosen().iter().flatten().copied().filter(|&column| column < self.center.len())
    }

    /// A row of `A·d` over `x`, without the term of `variable`.
    pub(crate) fn rest(&self, row: usize, variable: usize, x: &[I]) -> I {
        let entries = self.row(row);
        let others = (0..x.len()).filter(|&j| j != variable);
        let term = |j: usize| entries[j].times(&x[j].minus(&self.center[j]));
        others.fold(entries[x.len()].clone(), |sum, j| sum + term(j))
    }

    /// Generalised Gauss-Seidel sweeps, (3.6). They lose no root in `x`, and give false if there
    /// is none. A box that the form is not valid on stays as it is.
    ///
    /// A row costs O(n). The paper takes each term back out of the row's sum; partial sums from
    /// both ends cost the same, allow unbounded terms, and use each update at once.
    pub(crate) fn narrow(&mut self, x: &mut [I], sweeps: usize) -> bool {
        if !self.is_valid_on(x) {
            return true;
        }
        let Self { center, entries, offsets, tails, .. } = self;
        for ((offset, side), center) in offsets.iter_mut().zip(&*x).zip(&*center) {
            *offset = side.minus(center);
        }
        for row in (0..sweeps).flat_map(|_| entries.chunks(x.len() + 1)) {
            let mut sum = row[x.len()].clone();
            for ((tail, entry), offset) in tails.iter_mut().zip(row).zip(&*offsets).rev() {
                let next = sum.plus(&entry.times(offset));
                *tail = std::mem::replace(&mut sum, next);
            }
            if !sum.contains_zero() {
                return false;
            }
            let mut head = I::zero();
            for ((tail, entry), offset) in tails.iter().zip(row).zip(offsets.iter_mut()) {
                *offset = gamma(entry, &-head.plus(tail), offset);
                if offset.is_empty() {
                    return false;
                }
                head = head + entry.times(offset);
            }
        }
        for ((side, offset), center) in x.iter_mut().zip(&*offsets).zip(&*center) {
            *side = side.intersect(&center.plus(offset));
        }
        !x.iter().any(I::is_empty)
    }
}

/// `Γ(a, b, x)` of (1.3): the hull of the points of `x` with `a·x = b`.
#[inline]
fn gamma<I: Interval>(a: &I, b: &I, x: &I) -> I {
    b.mul_rev(a, x)
}
