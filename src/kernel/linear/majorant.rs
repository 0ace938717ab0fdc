//! A float matrix `Y` near the inverse of an interval matrix `A`, and upper bounds on `|I - Y·A|`.
//!
//! `A` has one more column than rows, and one column is left out. Vectors over the columns keep a
//! place for it, which is zero.
//!
//! The bounds are computed in floats rounded to nearest. A sum of `k` products, in any order, is
//! then off by at most `k·2⁻⁵²` times the sum of their sizes, plus `k·2⁻¹⁰⁷⁴` for underflow (Higham,
//! 2002, section 3.1). An overflow gives infinity or NaN, and either fails every test.

use crate::function::rows::Rows;
use crate::guess::factor::Factors;
use crate::halt::poll;

/// More than all the underflows in one sum.
const UNDERFLOW: f64 = 1e-300;

/// The numbers within `radius` of `mid`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ball {
    pub(super) mid: f64,
    pub(super) radius: f64,
}

#[derive(Clone, Debug)]
pub(super) struct FloatInverse {
    size: usize,
    left_out: usize,
    factors: Factors,
    /// `Y`: a row per column but the one left out, and an entry per equation.
    inverse: Vec<f64>,
    /// Bounds `|I - Y·A|` but for underflow, with a row and a column per column of `A`.
    bounds: Vec<f64>,
    work: Vec<f64>,
}

impl FloatInverse {
    pub(super) fn new(size: usize) -> Self {
        let (inverse, bounds, work) = Default::default();
        Self { size, left_out: size, factors: Factors::new(size), inverse, bounds, work }
    }

    /// A relative error that covers a sum over a row and a few more operations, twice over.
    fn slack(&self) -> f64 {
        2.0 * (self.size + 8) as f64 * f64::EPSILON
    }

    /// Holds `[lo, hi]`, and the rounding errors that its midpoint causes in a sum of products.
    #[inline]
    pub(super) fn ball(&self, (lo, hi): (f64, f64)) -> Ball {
        let mid = 0.5 * lo + 0.5 * hi;
        if lo == 0.0 && hi == 0.0 {
            return Ball { mid, radius: 0.0 };
        }
        let radius = (hi - mid).max(mid - lo) + self.slack() * mid.abs();
        Ball { mid, radius: (radius * (1.0 + self.slack())).next_up() }
    }

    /// Factorises the midpoints, and gives the least relative pivot: zero if they are singular.
    pub(super) fn factorise(&mut self, matrix: &Rows<Ball>, left_out: usize) -> f64 {
        self.left_out = left_out;
        for (index, row) in matrix.rows().enumerate() {
            let kept = || row.iter().filter(|(column, _)| *column != left_out);
            let placed = |(j, ball): &(usize, Ball)| (j - usize::from(*j > left_out), ball.mid);
            self.factors.set_row(index, || kept().map(placed));
        }
        self.factors.factorise()
    }

    /// Roughly, the solution of `A·z = right`.
    pub(super) fn solve(&self, mut right: Vec<f64>) -> Vec<f64> {
        let mut solution = Vec::with_capacity(self.size + 1);
        solution.resize(self.size, 0.0);
        self.factors.substitute(1, &mut right, &mut solution);
        solution.insert(self.left_out, 0.0);
        solution
    }

    /// Sets `Y` from the factors.
    pub(super) fn invert(&mut self) {
        let size = self.size;
        self.work.clear();
        self.work.resize(size * size, 0.0);
        self.work.iter_mut().step_by(size + 1).for_each(|entry| *entry = 1.0);
        self.inverse.resize(size * size, 0.0);
        self.factors.substitute(size, &mut self.work, &mut self.inverse);
    }

    /// Encloses `Y·b`, for balls made by [`ball`](Self::ball).
    pub(super) fn image(&self, b: &[Ball]) -> Vec<Ball> {
        let product = |weights: &[f64]| {
            poll(weights.len());
            let (mut mid, mut radius) = (0.0, 0.0);
            for (weight, ball) in weights.iter().zip(b) {
                mid += weight * ball.mid;
                radius += weight.abs() * ball.radius;
            }
            Ball { mid, radius: radius * (1.0 + self.slack()) + UNDERFLOW }
        };
        let mut image = Vec::with_capacity(self.size + 1);
        image.extend(self.inverse.chunks_exact(self.size).map(product));
        image.insert(self.left_out, Ball { mid: 0.0, radius: 0.0 });
        image
    }

    /// Bounds `|I - Y·A|` for a matrix of balls made by [`ball`](Self::ball).
    pub(super) fn bound(&mut self, matrix: &Rows<Ball>) {
        let (columns, upward) = (self.size + 1, 1.0 + self.slack());
        let entries = matrix.rows().map(<[_]>::len).sum();
        self.bounds.clear();
        self.bounds.resize(columns * columns, 0.0);
        for (place, weights) in self.inverse.chunks_exact(self.size).enumerate() {
            let own = place + usize::from(place >= self.left_out);
            let (mids, radii) = (&mut self.work, &mut self.bounds[own * columns..][..columns]);
            poll(entries);
            mids.clear();
            mids.resize(columns, 0.0);
            for (equation, &weight) in weights.iter().enumerate() {
                for &(column, ball) in matrix.row(equation) {
                    mids[column] += weight * ball.mid;
                    radii[column] += weight.abs() * ball.radius;
                }
            }
            mids[own] -= 1.0;
            for (radius, mid) in radii.iter_mut().zip(&*mids) {
                *radius = (*radius + mid.abs()) * upward;
            }
            radii[self.left_out] = 0.0;
        }
    }

    /// An upper bound on `|I - Y·A|·radii`, for `radii` that are not negative.
    pub(super) fn spread(&self, radii: &[f64]) -> Vec<f64> {
        let underflow = UNDERFLOW * (1.0 + radii.iter().sum::<f64>());
        let product = |row: &[f64]| {
            poll(row.len());
            let mut sum = 0.0;
            for (bound, radius) in row.iter().zip(radii) {
                sum += bound * radius;
            }
            sum * (1.0 + self.slack()) + underflow
        };
        let mut spread: Vec<f64> = self.bounds.chunks_exact(self.size + 1).map(product).collect();
        spread[self.left_out] = 0.0;
        spread
    }
}
