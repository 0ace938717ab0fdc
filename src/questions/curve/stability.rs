//! Whether a curve is worth following again at a higher precision, for its stability.

use super::start;
use crate::interval::convert::outward_box;
use crate::interval::{Elementary, Interval};
use crate::kernel::curve::Curve;
use crate::model::Model;
use crate::run::{Solver, Stats};

impl<I: Elementary> Solver<I> {
    /// This solver with what `spent` has left of its limits, if it proves a count at a point of `curves`
    /// where their own precision found none. A true centre has none at any.
    pub(crate) fn if_sharper<Lower: Interval>(
        &self,
        model: &Model,
        curves: &[Curve<Lower>],
        spent: &Stats,
    ) -> Option<Self> {
        let (mut solver, left) = (self.clone(), self.limits().after(spent));
        let settings = &mut solver.settings;
        settings.timeout = left.alarm.deadline.map(|end| end.saturating_duration_since(left.start));
        // A result that is stopped for a checkpoint would be dropped.
        (settings.max_boxes, settings.pause) = (left.max_boxes, None);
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
