//! Interval Newton steps: a root `x` in the box satisfies `0 ∈ f(c) + S·(x - c)`.

use super::{Contractor, Outcome};
use crate::error::Error;
use crate::function::matrix::IntervalMatrix;
use crate::function::{Function, Regularity};
use crate::interval::Interval;
use crate::kernel::linear::{Operator, Sweep, Sweeper, Update};

/// The matrix `S` of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Linearisation {
    /// Narrower, but an interior image proves existence only.
    Slope,
    /// An interior image proves uniqueness too.
    Jacobian,
}

/// Steps for as many unknowns as there are equations; further variables are parameters.
pub(crate) struct Newton<'f, I: Interval, F: Function<I>> {
    pub(crate) function: &'f F,
    pub(crate) scratch: F::Scratch,
    pub(crate) sweeper: Sweeper<I>,
    pub(crate) jacobian: F::Jacobian,
    pub(crate) slope: F::Slope,
    pub(crate) center: Vec<I>,
    pub(crate) at_center: Vec<I>,
    /// Of the last box that was expanded. Below `Continuous`, the matrix means nothing.
    pub(crate) regularity: Regularity,
    /// How many expansions there have been, each an evaluation of `f` and of a matrix.
    pub(crate) expansions: u64,
}

impl<'f, I: Interval, F: Function<I>> Newton<'f, I, F> {
    pub(crate) fn new(function: &'f F) -> Self {
        Self {
            function,
            scratch: F::Scratch::default(),
            sweeper: Sweeper::new(function.equations(), function.variables()),
            jacobian: function.new_jacobian(),
            slope: function.new_slope(),
            center: vec![I::zero(); function.variables()],
            at_center: vec![I::zero(); function.equations()],
            regularity: Regularity::Partial,
            expansions: 0,
        }
    }

    /// Fills the matrix, and `f` at the midpoint of `x`. False unless `f` is continuous on `x`.
    pub(crate) fn expand(&mut self, x: &[I], expansion: Linearisation) -> bool {
        assert_eq!(x.len(), self.center.len(), "a box needs one interval per variable");
        self.center.iter_mut().zip(x).for_each(|(center, side)| *center = side.mid());
        self.expand_from_center(x, expansion)
    }

    /// As [`expand`](Self::expand), from a `center` inside `x` that the caller has set.
    pub(crate) fn expand_from_center(&mut self, x: &[I], expansion: Linearisation) -> bool {
        let Self { function, scratch, center, at_center, .. } = self;
        self.expansions += 1;
        self.regularity = match expansion {
            Linearisation::Slope => {
                function.slope_into(center, x, at_center, &mut self.slope, scratch)
            }
            Linearisation::Jacobian => {
                function.eval_into(center, at_center, scratch);
                function.jacobian_into(x, &mut self.jacobian, scratch)
            }
        };
        self.regularity >= Regularity::Continuous
    }

    /// Preconditions and sweeps, after an expansion over this very `x` that returned true.
    pub(crate) fn sweep(
        &mut self,
        x: &mut [I],
        expansion: Linearisation,
        how: (Operator, Update),
    ) -> Sweep {
        let Self { sweeper, slope, jacobian, center, at_center, .. } = self;
        match expansion {
            Linearisation::Slope if sweeper.precondition(slope) => {
                sweeper.sweep((slope, at_center), center, x, how)
            }
            Linearisation::Jacobian if sweeper.precondition(jacobian) => {
                sweeper.sweep((jacobian, at_center), center, x, how)
            }
            _ => Sweep::NONE,
        }
    }

    pub(crate) fn step(
        &mut self,
        x: &mut [I],
        expansion: Linearisation,
        how: (Operator, Update),
    ) -> Sweep {
        if self.expand(x, expansion) { self.sweep(x, expansion, how) } else { Sweep::NONE }
    }

    /// Whether the centred form `f(c) + S·(x - c)` of some equation is free of zero. It needs no
    /// inverse, so it also works where slopes are unbounded.
    pub(crate) fn excludes(&mut self, x: &[I]) -> bool {
        self.expand(x, Linearisation::Slope)
            && self.at_center.iter().enumerate().any(|(row, value)| {
                let term = |(j, slope): (usize, &I)| slope.times(&x[j].minus(&self.center[j]));
                let form = self.slope.row_entries(row).map(term).fold(value.clone(), I::add);
                form.is_positive() || form.is_negative()
            })
    }

    /// Refuses a system that is not square.
    pub(crate) fn square(function: &'f F) -> Result<Self, Error> {
        Error::check_square(function.equations(), function.variables())
            .map(|()| Self::new(function))
    }

    fn contract(&mut self, x: &mut [I], operator: Operator) -> Outcome {
        if x.iter().any(I::is_empty) {
            return Outcome::Empty;
        }
        let sweep = self.step(x, Linearisation::Slope, (operator, Update::Intersect));
        if sweep.is_interior { Outcome::HoldsRoot } else { Outcome::empty_unless(!sweep.is_empty) }
    }
}

/// One preconditioned Gauss-Seidel step on slopes (Hansen and Sengupta, 1981). It can prove that a
/// root exists.
pub struct GaussSeidel<'f, I: Interval, F: Function<I>>(Newton<'f, I, F>);

impl<'f, I: Interval, F: Function<I>> GaussSeidel<'f, I, F> {
    /// For a square system.
    pub fn new(function: &'f F) -> Result<Self, Error> {
        Newton::square(function).map(Self)
    }
}

impl<I: Interval, F: Function<I>> Contractor<I> for GaussSeidel<'_, I, F> {
    fn contract(&mut self, x: &mut [I]) -> Outcome {
        self.0.contract(x, Operator::GaussSeidel)
    }
}

/// One step of Krawczyk's (1969) operator on slopes. It can prove that a root exists.
pub struct Krawczyk<'f, I: Interval, F: Function<I>>(Newton<'f, I, F>);

impl<'f, I: Interval, F: Function<I>> Krawczyk<'f, I, F> {
    /// For a square system.
    pub fn new(function: &'f F) -> Result<Self, Error> {
        Newton::square(function).map(Self)
    }
}

impl<I: Interval, F: Function<I>> Contractor<I> for Krawczyk<'_, I, F> {
    fn contract(&mut self, x: &mut [I]) -> Outcome {
        self.0.contract(x, Operator::Krawczyk)
    }
}
