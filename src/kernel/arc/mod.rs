//! Proofs about the curves of `n` equations in `n + 1` variables.
//!
//! A [`Point`] is a proved solution with its tangent. A [`Tube`] holds exactly one arc, a graph over
//! one variable, the *parameter*. A [`Piece`] is the part of that arc between two points. With
//! interval constants, each claim holds for every value of them.

mod exit;
mod faces;
mod fold;
mod gauss_seidel;
mod guess;
mod krawczyk;
mod piece;
mod point;
mod sleeve;
mod tube;

pub(crate) use exit::{Doubts, Exit, Face};
pub(crate) use fold::{Turn, count_folds};
pub(crate) use gauss_seidel::Refusal;
pub(crate) use piece::{Meeting, Piece, with_margin};
pub(crate) use point::Point;
pub(crate) use sleeve::Sleeve;
pub(crate) use tube::Tube;

use crate::function::local::Local;
use crate::function::rows::Rows;
use crate::guess::optimal_row::OptimalRow;
use crate::interval::Interval;
use crate::kernel::linear::{LEAST_RADIUS, Section};

/// A function, and the working memory of the proofs.
pub(crate) struct Prover<'f, I: Interval> {
    pub(crate) function: Box<dyn Local<I> + 'f>,
    pub(crate) matrix: Rows<I>,
    pub(crate) values: Vec<I>,
    pub(crate) section: Section<I>,
    optimal_row: OptimalRow,
    /// Per variable, the size below which its precision counts as absolute. For guesses only.
    pub(crate) units: Vec<f64>,
    /// How many points and tubes were tried.
    pub(crate) attempts: u64,
}

impl<'f, I: Interval> Prover<'f, I> {
    /// For a function of as many variables as `domain` has sides, at least two.
    pub(crate) fn new(function: Box<dyn Local<I> + 'f>, domain: &[I]) -> Self {
        let unit = |side: &I| Some(side.width_f64().min(1.0)).filter(|&width| width > 0.0);
        Self {
            function,
            matrix: Rows::default(),
            values: vec![I::zero(); domain.len() - 1],
            section: Section::new(domain.len() - 1),
            optimal_row: OptimalRow::default(),
            units: domain.iter().map(|side| unit(side).unwrap_or(1.0)).collect(),
            attempts: 0,
        }
    }

    /// About the least change that `variable` can resolve near `x`.
    pub(crate) fn resolution(&self, variable: usize, x: &I) -> f64 {
        (epsilon::<I>() * x.mag_f64().max(self.units[variable])).max(LEAST_RADIUS)
    }
}

/// About the relative spacing of the numbers, as far as radii in floats can follow it.
pub(crate) fn epsilon<I: Interval>() -> f64 {
    0.5f64.powi(I::PRECISION.min(900) as i32 - 1)
}

/// Whether `x` is above zero, if all of it is on one side.
pub(crate) fn sign_of<I: Interval>(x: &I) -> Option<bool> {
    (x.is_positive() || x.is_negative()).then(|| x.is_positive())
}

fn negated<I: Interval>(x: &[I]) -> Vec<I> {
    x.iter().map(I::negated).collect()
}

fn sum<I: Interval>(x: &[I], y: &[I]) -> Vec<I> {
    x.iter().zip(y).map(|(x, y)| x.plus(y)).collect()
}

/// The direction in which `variable` alone grows.
fn axis<I: Interval>(variables: usize, variable: usize) -> Vec<I> {
    (0..variables).map(|j| if j == variable { I::one() } else { I::zero() }).collect()
}
