//! Proofs about the curves of `n` equations in `n + 1` variables.
//!
//! A [`Point`] is a proved solution with its tangent. A [`Tube`] holds exactly one arc, a graph over
//! one variable, the *parameter*. A [`Piece`] is the part of that arc between two points. Pieces and
//! [`Corner`]s form a [`Chain`], and chains the [`Components`] in a box. With interval constants, each
//! claim holds for every value of them.

mod chain;
mod combination;
mod components;
mod corner;
mod estimate;
mod exit;
mod faces;
mod fold;
mod found;
mod gauss_seidel;
mod hopf;
mod krawczyk;
mod piece;
mod point;
pub(crate) mod saved;
mod sleeve;
mod stability;
mod tube;
mod wall;

pub(crate) use chain::{Advance, Chain, Growing, Zone};
use combination::Combined;
pub(crate) use combination::combined;
pub(crate) use components::{Components, Covered};
pub(crate) use corner::Corner;
use corner::Kinked;
pub use found::{Curve, End, EndReason, Step};
pub(crate) use gauss_seidel::BoxFailure;
pub(crate) use piece::{Piece, with_margin};
pub(crate) use point::Point;
pub(crate) use sleeve::{Sleeve, Stretch};
pub(crate) use tube::Tube;
use wall::Edge;

use crate::function::SearchBox;
use crate::function::local::Local;
use crate::function::rows::Rows;
use crate::guess::optimal_row::OptimalRow;
use crate::halt::poll;
use crate::interval::Interval;
use crate::kernel::linear::{LEAST_RADIUS, Section};

/// A function in a search box, and the working memory of the proofs.
pub(crate) struct Prover<'f, I: Interval> {
    /// As it was written.
    function: Box<dyn Local<I> + 'f>,
    combined: Combined<'f, I>,
    edges: Vec<Edge<I>>,
    kinked: Option<Kinked<I>>,
    domain: SearchBox<I>,
    matrix: Rows<I>,
    values: Vec<I>,
    section: Section<I>,
    optimal_row: OptimalRow,
    units: Vec<f64>,
    attempts: u64,
    /// If set, each step gets its stability. It is that of `function`, never of `combined`.
    pub(crate) asks_stability: bool,
}

/// The working memory of a [`Prover`], lent for guessing. Each proof fills it anew.
pub(crate) struct Lent<'a, I: Interval> {
    /// They have the function's roots, but may have other values.
    pub(crate) equations: &'a mut dyn Local<I>,
    pub(crate) matrix: &'a mut Rows<I>,
    pub(crate) values: &'a mut [I],
    pub(crate) section: &'a mut Section<I>,
}

impl<'f, I: Interval> Prover<'f, I> {
    /// For a function of as many variables as `domain` has sides, at least two.
    pub(crate) fn new(function: Box<dyn Local<I> + 'f>, domain: &SearchBox<I>) -> Self {
        let unit = |side: &I| Some(side.width_f64().min(1.0)).filter(|&width| width > 0.0);
        let equations = domain.outer.len() - 1;
        let tape = function.tape();
        Self {
            edges: tape.map(Edge::all).unwrap_or_default(),
            kinked: tape.and_then(Kinked::new),
            combined: Combined::new(tape),
            function,
            domain: domain.clone(),
            matrix: Rows::default(),
            values: vec![I::zero(); equations],
            section: Section::new(equations),
            optimal_row: OptimalRow::default(),
            units: domain.outer.iter().map(|side| unit(side).unwrap_or(1.0)).collect(),
            attempts: 0,
            asks_stability: false,
        }
    }

    pub(crate) fn lend(&mut self) -> Lent<'_, I> {
        let Self { function, combined, matrix, values, section, .. } = self;
        Lent { equations: combined.or(function), matrix, values, section }
    }

    /// The size of `variable` near `x`, or that below which its precision counts as absolute.
    pub(crate) fn unit(&self, variable: usize, x: &I) -> f64 {
        x.mag_f64().max(self.units[variable])
    }

    /// About the least change that `variable` can resolve near `x`.
    pub(crate) fn resolution(&self, variable: usize, x: &I) -> f64 {
        (epsilon::<I>() * self.unit(variable, x)).max(LEAST_RADIUS)
    }

    /// How many points, tubes and sleeves were tried.
    pub(crate) fn attempts(&self) -> u64 {
        self.attempts
    }

    fn count_attempt(&mut self) {
        poll(16 * self.units.len());
        self.attempts += 1;
    }
}

/// About the relative spacing of the numbers, as far as radii in floats can follow it.
pub(crate) fn epsilon<I: Interval>() -> f64 {
    0.5f64.powi(I::PRECISION.min(900) as i32 - 1)
}

/// Whether `x` is above zero, if all of it is on one side.
fn sign_of<I: Interval>(x: &I) -> Option<bool> {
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
