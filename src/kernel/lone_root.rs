//! One root near a guess, and the regions around it that hold no other.
//!
//! **Theorem.** Let the box `R` hold a root of a square system, let every root in a box `E ⊇ R` lie in
//! the inclusion box `B`, and let the hull of `R` and `B` hold only one root. Then so does `E`.
//!
//! The last condition is a test of its own: an inclusion box may hold several roots.

use super::contract::Newton;
use super::digits::Digits;
use super::problem::Problem;
use super::prove::{Anchor, Radii, is_only_root, isolate};
use super::root::Root;
use crate::function::{Function, Regularity};
use crate::interval::{Interval, boxes};

/// Why a guess gives no root that may be a solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Miss {
    Unproved,
    Outside,
    Inequality,
}

/// A root, with the equations that it is a root of.
pub(crate) struct LoneRoot<'f, I, F> {
    function: &'f F,
    root: Root<I>,
}

impl<'f, I: Interval, F: Function<I>> LoneRoot<'f, I, F> {
    pub(crate) fn prove(problem: Problem<'f, I, F>, guess: &[I]) -> Result<Self, Miss> {
        let function = problem.function;
        let isolated = isolate(function, guess).ok().flatten().ok_or(Miss::Unproved)?;
        // If the midpoint is a root, it is the one.
        let middle: Vec<I> = isolated.enclosure().iter().map(I::mid).collect();
        let (values, regularity) = function.values(&middle);
        let is_zero = |value: &I| value.is_point() && value.contains_zero();
        let is_exact = regularity >= Regularity::Defined && values.iter().all(is_zero);
        let enclosure = if is_exact { &middle } else { isolated.enclosure() };
        if !boxes::overlap(enclosure, problem.search_box()) {
            return Err(Miss::Outside);
        }
        let is_solution = problem.admits(enclosure, &mut F::Scratch::default());
        let root = Root::new(enclosure, isolated.unique_in(), is_solution);
        Ok(Self { function, root: root.ok_or(Miss::Inequality)? })
    }

    /// With the small region in which it was proved.
    /// As [`Root::narrow`].
    pub(crate) fn narrowed(
        mut self,
        problem: Problem<'_, I, F>,
        goal: Option<&Digits<I>>,
    ) -> Result<Self, Miss> {
        if goal.is_some() || self.root.on_boundary() {
            self.root.narrow(problem, &mut Newton::new(self.function), goal)?;
        }
        Ok(self)
    }

    pub(crate) fn root(&self) -> &Root<I> {
        &self.root
    }

    /// The root with all of `x` as its region, if first-order slopes prove that.
    pub(crate) fn alone_in(&self, x: &[I]) -> Option<Root<I>> {
        let is_alone = is_only_root(self.function, self.root.enclosure(), x) == Ok(true);
        is_alone.then(|| self.with_region(x))?
    }

    /// The root with a part of `x` as its region, and the radii that prove it within `x`.
    pub(crate) fn alone_within(
        &self,
        anchor: &Anchor<'_, I, F>,
        x: &[I],
    ) -> Option<(Root<I>, Radii<I>)> {
        assert!(std::ptr::eq(anchor.function, self.function) && anchor.unknowns.len() == x.len());
        let (root, radii) = (self.root.enclosure(), anchor.radii(x)?);
        let (mut core, mut region) = (root.to_vec(), x.to_vec());
        for (j, (center, scale)) in anchor.center().iter().zip(anchor.scaling()).enumerate() {
            core[j] = core[j].hull(&radii.including(center, scale));
            region[j] = region[j].intersect(&radii.excluding(center, scale));
        }
        let root = self.with_region(&region)?;
        self.alone_in(&core).map(|_| (root, radii))
    }

    fn with_region(&self, region: &[I]) -> Option<Root<I>> {
        Root::new(self.root.enclosure(), region, self.root.is_solution())
    }
}
