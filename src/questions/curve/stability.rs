//! Whether a curve is worth following again at a higher precision, for its stability.

use std::time::Duration;

use super::start;
use crate::interval::convert::outward_box;
use crate::interval::{Elementary, Interval};
use crate::kernel::curve::Curve;
use crate::model::Model;
use crate::run::{Solver, Stats};

impl<I: Elementary> Solver<I> {
    /// This solver with the time that `spent` has left, if it proves a count at a point of `curves`
    /// where their own precision found none. A true centre has none at any.
    pub(crate) fn if_sharper<Lower: Interval>(
        &self,
        model: &Model,
        curves: &[Curve<Lower>],
        spent: &Stats,
    ) -> Option<Self> {
        let (mut solver, spent) = (self.clone(), Duration::from_secs_f64(spent.seconds));
        solver.settings.timeout = solver.settings.timeout.map(|it| it.saturating_sub(spent));
        let mut walker = solver.walker(model, model.domain(), solver.limits(), 0).ok()?;
        let is_sharper = walker.guard(|walker| {
            curves.iter().flat_map(Curve::blurs).any(|x| {
                let point = start::near(walker, &outward_box(x));
                point.is_ok_and(|point| walker.prover.count_at(&point).is_some())
            })
        });
        is_sharper.ok()?.then_some(solver)
    }
}
