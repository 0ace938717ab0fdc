//! A box of parameters around one solution, with a solution proved for each.

use super::problem::Problem;
use super::prove::{Inclusion, PredictorBounds};
use super::split::Split;
use crate::function::{Coordinate, Function, Truth, enclose};
use crate::interval::{F64, Interval, boxes};

/// A box of parameters, each with a solution that lies in the search box and satisfies the
/// inequalities.
///
/// Boxes of parameters are in the order that they were listed, and boxes of unknowns in the order of
/// the variables.
#[derive(Clone, Debug)]
pub struct Region<I = F64> {
    bounds: PredictorBounds<I>,
    whole: Inclusion<I>,
    /// Those of `whole`, which reach to the search box rounded outward, cut back to its inside.
    parameters: Vec<I>,
    mu: f64,
}

impl<I: Interval> Region<I> {
    /// From roots to solutions, for the parameters within `mu`: the inequalities must hold wherever
    /// the roots may be, and that must be inside the search box.
    pub(crate) fn prove<F: Function<I>>(
        problem: Problem<'_, I, F>,
        bounds: PredictorBounds<I>,
        mu: f64,
    ) -> Option<Self> {
        assert!(bounds.is_of(problem.function));
        let (split, around) = (bounds.split(), [&bounds.center[..], &bounds.scaling]);
        let whole = bounds.inclusion(&split.parameters_of(&within(problem, split, around, mu)))?;
        let scratch = &mut F::Scratch::default();
        let mut parameters = split.parameters_of(whole.enclosure());
        (problem.function.inequalities_hold(whole.enclosure(), scratch) == Truth::Everywhere
            && boxes::narrow(&mut parameters, &split.parameters_of(&problem.domain.inner))
            && boxes::is_subset(&bounds.x, &within(problem, split, around, f64::INFINITY)))
        .then_some(Self { bounds, whole, parameters, mu })
    }

    /// The radius `μ`: the region holds each parameter of the search box that is within `μ` times
    /// the scaling of the centre's.
    pub fn mu(&self) -> f64 {
        self.mu
    }

    /// The box of parameters, inside the search box.
    pub fn parameters(&self) -> Vec<I> {
        self.parameters.clone()
    }

    /// The point that the predictor passes through, with a coordinate per variable.
    pub fn center(&self) -> &[I] {
        &self.bounds.center
    }

    /// Per parameter, the predictor's slope in each unknown, from the centre over the region.
    pub fn predictor(&self) -> Vec<Vec<I>> {
        self.bounds.columns.iter().map(|column| self.split().unknowns_of(column)).collect()
    }

    /// Throughout the region, a solution is within this radius, times the scaling, of the predictor.
    pub fn inclusion_radius(&self) -> I::Bound {
        self.whole.radii().inclusion().hi()
    }

    /// Throughout the region, a root in [`bounded_on`](Self::bounded_on) that is within this radius
    /// of the predictor is within the inclusion radius too. The two meet where `μ` is greatest.
    pub fn exclusion_radius(&self) -> I::Bound {
        self.whole.radii().exclusion().hi()
    }

    /// The box of unknowns over which the bounds were taken.
    pub fn bounded_on(&self) -> Vec<I> {
        self.split().unknowns_of(&self.bounds.x)
    }

    /// A box of unknowns that holds a solution for each parameter of the region.
    pub fn solution(&self) -> Vec<I> {
        self.split().unknowns_of(self.whole.enclosure())
    }

    /// A box of unknowns that holds a solution at these parameters, which may be intervals. It is
    /// the narrower, the nearer they are to the centre. `None` unless they lie in the region.
    pub fn solution_at(&self, parameters: &[impl Coordinate<I>]) -> Option<Vec<I>> {
        Some(self.split().unknowns_of(self.inclusion(&enclose(parameters))?.enclosure()))
    }

    /// A box of unknowns in which every root at these parameters lies in
    /// [`solution_at`](Self::solution_at). `None` outside the region, or if no such box is known.
    pub fn exclusion_at(&self, parameters: &[impl Coordinate<I>]) -> Option<Vec<I>> {
        let exclusion = self.split().unknowns_of(self.inclusion(&enclose(parameters))?.exclusion());
        (!exclusion.iter().any(I::is_empty)).then_some(exclusion)
    }

    pub(crate) fn split(&self) -> &Split {
        self.bounds.split()
    }

    pub(crate) fn scaling(&self) -> &[I] {
        &self.bounds.scaling
    }

    /// What holds throughout the region.
    pub(crate) fn whole(&self) -> &Inclusion<I> {
        &self.whole
    }

    /// What holds for the parameters `s`, if they lie in the region.
    pub(crate) fn inclusion(&self, s: &[I]) -> Option<Inclusion<I>> {
        let fits = s.len() == self.split().parameters().len() && boxes::is_bounded(s);
        (fits && boxes::is_subset(s, &self.split().parameters_of(self.whole.enclosure())))
            .then_some(())?;
        // The inequalities were checked on the enclosure of the whole region.
        let inclusion = self.bounds.inclusion(s);
        inclusion.filter(|it| boxes::is_subset(it.enclosure(), self.whole.enclosure()))
    }
}

/// The search box with its unknowns rounded inward, and its parameters cut to `center ± mu·scaling`.
pub(crate) fn within<I: Interval, F: Function<I>>(
    problem: Problem<'_, I, F>,
    split: &Split,
    [center, scaling]: [&[I]; 2],
    mu: f64,
) -> Vec<I> {
    let mut x = problem.domain.inner.clone();
    for &m in split.parameters() {
        let cube = center[m].plus(&boxes::ball::<I>(mu).times(&scaling[m]));
        x[m] = problem.domain.outer[m].intersect(&cube);
    }
    x
}
