//! Finishing a box at once: guess its root, prove it, and clear the rest of the box.

use super::Root;
use crate::function::{Function, SearchBox, Truth};
use crate::interval::{Interval, boxes};
use crate::kernel::contract::Newton;
use crate::kernel::prove::{Inflation, Uniqueness};

/// How far, relative to a root's size, its region of uniqueness should reach at least.
const REACH: f64 = 1e-6;

pub(super) enum Settled<I> {
    /// The box holds no solution, or none but this.
    Yes(Option<Root<I>>),
    No,
}

pub(super) struct Settler<I> {
    inflation: Inflation<I>,
    uniqueness: Uniqueness<I>,
    region: Vec<I>,
}

impl<I: Interval> Settler<I> {
    pub(super) fn new(variables: usize) -> Self {
        Self {
            inflation: Inflation::new(variables),
            uniqueness: Uniqueness::new(variables),
            region: vec![I::zero(); variables],
        }
    }

    /// A root that `is_thick` gets a second try, on slopes.
    pub(super) fn settle<F: Function<I>>(
        &mut self,
        newton: &mut Newton<'_, I, F>,
        x: &[I],
        is_thick: bool,
        domain: &SearchBox<I>,
    ) -> Settled<I> {
        let reach = 4.0 * boxes::size(x) + REACH;
        let is_near = &mut |guess: &[I]| crate::run::gap(guess, x) <= reach;
        let is_isolated = self.guess(x).prove(newton, is_near);
        if !(is_isolated || (is_thick && self.guess(x).prove_existence(newton, is_near))) {
            return Settled::No;
        }
        if ![REACH, 0.0].into_iter().any(|reach| self.clear(newton, x, reach, is_isolated)) {
            return Settled::No;
        }
        let root = &self.inflation.root;
        let truth = newton.function.inequalities_hold(root, &mut newton.scratch);
        Settled::Yes((truth != Truth::Nowhere && boxes::overlap(root, x)).then(|| Root {
            enclosure: root.clone(),
            unique_in: self.region.clone(),
            on_boundary: truth != Truth::Everywhere || !domain.holds(root),
        }))
    }

    fn guess(&mut self, x: &[I]) -> &mut Inflation<I> {
        self.inflation.root.iter_mut().zip(x).for_each(|(guess, side)| *guess = side.mid());
        &mut self.inflation
    }

    /// Whether the proved root is the only one in a region that holds `x`. If it `is_isolated`,
    /// that is known for the inflated box.
    fn clear<F: Function<I>>(
        &mut self,
        newton: &mut Newton<'_, I, F>,
        x: &[I],
        reach: f64,
        is_isolated: bool,
    ) -> bool {
        let Inflation { root, inflated, .. } = &self.inflation;
        let core = if is_isolated { inflated } else { root };
        for ((region, side), near) in self.region.iter_mut().zip(x).zip(core) {
            *region = side.hull(&near.plus(&boxes::ball(reach * near.mag_f64().max(1.0))));
        }
        (is_isolated && boxes::is_subset(&self.region, inflated))
            || self.uniqueness.holds(newton, root, &self.region)
    }
}
