//! What a proof is about.

use std::fmt;
use std::sync::Arc;

use super::split::Split;
use super::symmetry::Symmetry;
use crate::function::graph::Constraints;
use crate::function::{Function, SearchBox, Truth};
use crate::interval::Interval;

/// Equations and a search box, at one precision.
pub struct Problem<'a, I, F> {
    pub(super) function: &'a F,
    pub(super) domain: &'a SearchBox<I>,
    /// Set if the boxes under search are tiles: each then holds *all* solutions at its parameters.
    pub(super) split: Option<&'a Split>,
    /// Set if the driver adds the images of all that a search leaves.
    pub(super) symmetry: Option<&'a Symmetry>,
}

impl<'a, I: Interval, F: Function<I>> Problem<'a, I, F> {
    pub(crate) fn new(function: &'a F, domain: &'a SearchBox<I>) -> Self {
        Self { function, domain, split: None, symmetry: None }
    }

    /// The equations and inequalities.
    pub fn function(&self) -> &'a F {
        self.function
    }

    /// The search box, rounded outward.
    pub fn search_box(&self) -> &'a [I] {
        &self.domain.outer
    }

    pub(crate) fn domain(&self) -> &'a SearchBox<I> {
        self.domain
    }

    pub(crate) fn tiled(self, split: Option<&'a Split>) -> Self {
        Self { split, ..self }
    }

    pub(crate) fn mirrored(self, symmetry: Option<&'a Symmetry>) -> Self {
        Self { symmetry, ..self }
    }

    /// The constraints as they were written, if they are known.
    pub(crate) fn source(&self) -> Option<&'a Arc<Constraints>> {
        self.function.tape()?.source()
    }

    /// What exact algebra shows is valid only for the constraints that it started from.
    #[track_caller]
    pub(super) fn check_source(&self, source: &Arc<Constraints>) {
        let is_own = self.source().is_some_and(|own| Arc::ptr_eq(own, source));
        assert!(is_own, "the step is for other equations");
    }

    /// Where in `x`, a box with no empty side, a root would be a solution.
    pub(super) fn admits(&self, x: &[I], scratch: &mut F::Scratch) -> Truth {
        let truth = self.function.inequalities_hold(x, scratch);
        if self.domain.holds(x) { truth } else { truth.min(Truth::Unknown) }
    }

    /// A step is valid only for the function that it was made for.
    #[track_caller]
    pub(super) fn check(&self, function: &F) {
        assert!(std::ptr::eq(self.function, function), "the step is for other equations");
    }
}

impl<I, F> Clone for Problem<'_, I, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I, F> Copy for Problem<'_, I, F> {}

impl<I: fmt::Debug, F> fmt::Debug for Problem<'_, I, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem").field("search_box", &self.domain.outer).finish_non_exhaustive()
    }
}
