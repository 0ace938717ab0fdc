//! Going on from a cover at a higher precision, only where a lower one ran out.

use super::cells::Claim;
use super::{Cell, Cover, CoverOptions};
use crate::error::Error;
use crate::function::{Domain, Equations};
use crate::interval::Interval;
use crate::interval::convert::{inward, outward_box};
use crate::run::{Solver, Stats};

impl<I> Cover<I> {
    /// Whether [`Solver::refine_cover`] may settle more: some box is undecided, and no limit was
    /// reached.
    pub fn may_need_precision(&self) -> bool {
        self.stop.is_none() && !self.undecided.is_empty()
    }
}

impl<I: Interval> Solver<I> {
    /// Covers the boxes that `earlier` left undecided or pending, in this solver's number type.
    ///
    /// `earlier` must come from the same equations, domain and resolution. Its boxes are kept. Its
    /// time and boxes count toward this solver's limits, and are part of the new
    /// [`stats`](Cover::stats).
    pub fn refine_cover<Route, Lower: Interval>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        resolution: impl Into<CoverOptions>,
        earlier: &Cover<Lower>,
    ) -> Result<Cover<I>, Error> {
        let (limits, options) = (self.limits().after(&earlier.stats), resolution.into());
        let cells: Vec<Cell<I>> = earlier.cells.iter().map(converted).collect();
        let undecided = earlier.undecided.iter().map(|piece| &piece.enclosure);
        let open = undecided.chain(&earlier.pending).map(|x| outward_box(x)).collect();
        self.pose(equations, domain, |function, domain| {
            domain.check_earlier(cells.iter().map(|cell| &cell.enclosure))?;
            let open = domain.clip(open)?;
            let start = Cover::from_parts(cells, Vec::new(), open, None, Stats::default());
            let mut cover = self.cover_in(function, domain, &options, &limits, start, None)?;
            cover.stats.add(&earlier.stats);
            Ok(cover)
        })
    }
}

/// An inner box that grows by rounding still holds a solution, but no longer only those.
fn converted<Lower: Interval, I: Interval>(cell: &Cell<Lower>) -> Cell<I> {
    let enclosure: Vec<I> = outward_box(&cell.enclosure);
    let has_grown = || cell.enclosure.iter().zip(&enclosure).any(|(x, y)| inward::<_, I>(x) != *y);
    let claim = if cell.is_inner() && has_grown() { Claim::SomeSolution } else { cell.claim };
    Cell { enclosure, claim, has_small_residual: cell.has_small_residual }
}
