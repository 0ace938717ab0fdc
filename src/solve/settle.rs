//! Finishing a box at once: guess its root, prove it, and clear the rest of the box.

use super::Root;
use crate::contract::Newton;
use crate::function::{Function, SearchBox, Truth};
use crate::interval::Interval;
use crate::linalg::boxes;
use crate::prove::{Inflation, Uniqueness};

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

    pub(super) fn settle<F: Function<I>>(
        &mut self,
        newton: &mut Newton<'_, I, F>,
        x: &[I],
        domain: &SearchBox<I>,
    ) -> Settled<I> {
        self.inflation.root.iter_mut().zip(x).for_each(|(guess, side)| *guess = side.mid());
        let reach = 4.0 * boxes::size(x) + REACH;
        if !self.inflation.prove(newton, &mut |guess| crate::search::gap(guess, x) <= reach) {
            return Settled::No;
        }
        if ![REACH, 0.0].into_iter().any(|reach| self.clear(newton, x, reach)) {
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

    /// Whether the proved root is the only one in a region that holds `x`.
    fn clear<F: Function<I>>(
        &mut self,
        newton: &mut Newton<'_, I, F>,
        x: &[I],
        reach: f64,
    ) -> bool {
        let Inflation { root, inflated, .. } = &self.inflation;
        for ((region, side), near) in self.region.iter_mut().zip(x).zip(inflated) {
            *region = side.hull(&near.plus(&boxes::ball(reach * near.mag_f64().max(1.0))));
        }
        boxes::is_subset(&self.region, inflated)
            || self.uniqueness.holds(newton, root, &self.region)
    }
}
