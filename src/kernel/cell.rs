//! A box of a cover, and the proof that it holds a solution.
//!
//! **Theorem.** Let the box `Y` lie in the search box, rounded inward, and let the inequalities be
//! defined and hold on all of it. Then each root of `f` in `Y` is a solution. If `f` is defined on all
//! of `Y` and its enclosure there is exactly zero, as it is when there are no equations, then every
//! point of `Y` is a solution.

use super::contract::Homogeneous;
use super::live::{Ended, Live, Open};
use super::margins::Margins;
use super::problem::Problem;
use super::prove::signs_change;
use crate::function::{Function, Regularity, Truth};
use crate::interval::convert::{inward, outward_box};
use crate::interval::{F64, Interval, boxes};

/// A box that may hold solutions. With interval constants, each claim holds for all their values.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell<I = F64> {
    enclosure: Box<[I]>,
    content: Content,
    size: CellSize,
}

/// What is proved about a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Unknown,
    SomeSolution,
    AllSolutions,
}

/// Why a box was not cut further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CellSize {
    Resolved,
    SmallResidual,
}

impl<I> Cell<I> {
    /// The box. It is no wider than the resolution, unless it is inner or has a small residual.
    pub fn enclosure(&self) -> &[I] {
        &self.enclosure
    }

    /// Whether it is proved to hold a solution that lies in the search box.
    pub fn is_proved(&self) -> bool {
        self.content != Content::Unknown
    }

    /// Whether each of its points is proved to be a solution, which takes a system of inequalities
    /// alone.
    pub fn is_inner(&self) -> bool {
        self.content == Content::AllSolutions
    }

    /// Whether it is wider than the resolution, and was kept because of
    /// [`CoverOptions::residual`](crate::CoverOptions::residual).
    pub fn has_small_residual(&self) -> bool {
        self.size == CellSize::SmallResidual
    }
}

impl<I: Interval> Cell<I> {
    pub(super) fn new(enclosure: Vec<I>, content: Content, size: CellSize) -> Self {
        Self { enclosure: enclosure.into(), content, size }
    }

    /// An inner box that grows by rounding still holds a solution, but no longer only those.
    pub(super) fn converted<J: Interval>(&self) -> Cell<J> {
        let enclosure: Vec<J> = outward_box(&self.enclosure);
        let has_grown =
            || self.enclosure.iter().zip(&enclosure).any(|(x, y)| inward::<I, J>(x) != *y);
        let is_weakened = self.is_inner() && has_grown();
        Cell::new(
            enclosure,
            if is_weakened { Content::SomeSolution } else { self.content },
            self.size,
        )
    }
}

/// Tests that a box holds a solution, and remembers the last box that passed: the witness.
pub(crate) struct Feasibility<'a, I: Interval, F: Function<I>> {
    problem: Problem<'a, I, F>,
    scratch: F::Scratch,
    values: Vec<I>,
    /// No sides until a test passes.
    witness: Vec<I>,
}

impl<'a, I: Interval, F: Function<I>> Feasibility<'a, I, F> {
    pub(crate) fn new(problem: Problem<'a, I, F>) -> Self {
        let values = vec![I::zero(); problem.function.equations()];
        Self { problem, scratch: F::Scratch::default(), values, witness: Vec::new() }
    }

    /// Whether every point of `y` is proved to be a solution.
    pub(crate) fn all_solve(&mut self, y: &[I]) -> bool {
        let function = self.problem.function;
        !y.iter().any(I::is_empty)
            && function.eval_into(y, &mut self.values, &mut self.scratch) >= Regularity::Defined
            && self.values.iter().all(|value| value.is_point() && value.contains_zero())
            && self.admit(y)
    }

    /// The same by the last forms of `margins`.
    pub(crate) fn all_solve_by(&mut self, margins: &Margins<'_, I>, y: &[I]) -> bool {
        let holds = self.problem.is_inner(margins, y);
        if holds {
            y.clone_into(&mut self.witness);
        }
        holds
    }

    /// Whether `y` is proved to hold a solution, by the last form of `linear`. If so, `y` may have
    /// been narrowed around it.
    pub(crate) fn some_solves(&mut self, linear: &mut Homogeneous<I, F>, y: &mut [I]) -> bool {
        self.problem.check(linear.function);
        // Narrowing loses no root, so the one that was proved is still in `y`.
        !y.iter().any(I::is_empty)
            && signs_change(&linear.form, y)
            && linear.form.narrow(y, 1)
            && self.admit(y)
    }

    fn admit(&mut self, y: &[I]) -> bool {
        let holds = self.problem.admits(y, &mut self.scratch) == Truth::Everywhere;
        if holds {
            y.clone_into(&mut self.witness);
        }
        holds
    }

    fn check(&self, problem: Problem<'_, I, F>) {
        problem.check(self.problem.function);
        assert!(std::ptr::eq(problem.domain, self.problem.domain), "the test is for another box");
    }
}

impl<I: Interval, F: Function<I>> Problem<'_, I, F> {
    fn is_inner(&self, margins: &Margins<'_, I>, y: &[I]) -> bool {
        margins.check(*self);
        self.function.equations() == 0
            && !y.iter().any(I::is_empty)
            && self.domain.holds(y)
            && margins.hold_on(y)
    }
}

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Lists it as a box that may hold solutions.
    pub fn keep(self) -> Ended<'b> {
        self.keep_with(None, CellSize::Resolved)
    }

    /// Lists it, grown to hold the witness of `feasibility` if there is one, and then as proved.
    pub(crate) fn keep_with(
        self,
        feasibility: Option<&Feasibility<'_, I, F>>,
        size: CellSize,
    ) -> Ended<'b> {
        feasibility.inspect(|it| it.check(self.problem));
        let witness = feasibility.map_or(&[][..], |it| &it.witness);
        let content = if witness.is_empty() { Content::Unknown } else { Content::SomeSolution };
        self.end(|x, claims| {
            let mut enclosure = x.to_vec();
            boxes::include(&mut enclosure, witness);
            claims.cells.push(Cell::new(enclosure, content, size));
        })
    }

    /// Lists it as inner, if each of its points is proved to be a solution.
    pub(crate) fn prove_inner(self, feasibility: &mut Feasibility<'_, I, F>) -> Open<'b, I, F> {
        feasibility.check(self.problem);
        if feasibility.all_solve(self.sides()) { Err(self.keep_inner()) } else { Ok(self) }
    }

    /// The same by the last forms of `margins`.
    pub(crate) fn prove_inner_by(self, margins: &Margins<'_, I>) -> Open<'b, I, F> {
        if self.problem.is_inner(margins, self.sides()) { Err(self.keep_inner()) } else { Ok(self) }
    }

    fn keep_inner(self) -> Ended<'b> {
        let cell = Cell::new(self.sides().to_vec(), Content::AllSolutions, CellSize::Resolved);
        self.end(|_, claims| claims.cells.push(cell))
    }
}
