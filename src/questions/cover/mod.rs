//! Small boxes that hold the whole solution set of any system (Neumaier, 1988).

mod cells;
mod grid;
mod options;
mod policy;
mod refine;
mod resume;
mod tube;
mod witness;

use std::ops::ControlFlow;
use std::sync::Arc;

pub use cells::{Cell, Cover};
pub use options::CoverOptions;
use policy::{CoverSearch, Finding};

use crate::error::Error;
use crate::function::{Domain, Equations, Function, SearchBox};
use crate::interval::{F64, Interval, boxes};
use crate::run::{Limits, Solver, Stop, merge, search_shard};

/// With no limit on boxes, a cover keeps this many sides at 53 bits, and fewer with more.
const MOST_SIDES: usize = 10_000_000;

/// [`Solver::cover`] with `f64` intervals and the default settings.
pub fn cover<Route>(
    equations: &impl Equations<F64, Route>,
    domain: impl Domain<F64>,
    resolution: impl Into<CoverOptions>,
) -> Result<Cover, Error> {
    Solver::new().cover(equations, domain, resolution)
}

impl<I: Interval> Solver<I> {
    /// Encloses all solutions in `domain`, of any number of equations and inequalities, in boxes no
    /// wider than `resolution`: one width, one per variable, or [`CoverOptions`].
    ///
    /// Unless [`max_boxes`](Self::max_boxes) is set, it stops with [`Stop::MaxBoxes`] once the boxes
    /// kept have ten million sides, which is about half a gigabyte.
    ///
    /// ```
    /// use boxwise::{Real, Solver, System};
    /// use boxwise::interval::F64;
    ///
    /// struct Circle;
    ///
    /// impl System<2, 1> for Circle {
    ///     fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 1] {
    ///         [x.sqr() + y.sqr() - 1]
    ///     }
    /// }
    ///
    /// let cover = Solver::<F64>::new().cover(&Circle, [-2.0..=2.0, -2.0..=2.0], 0.01)?;
    /// assert!(cover.boxes().iter().filter(|cell| cell.is_proved()).count() > 500);
    /// # Ok::<(), boxwise::Error>(())
    /// ```
    pub fn cover<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        resolution: impl Into<CoverOptions>,
    ) -> Result<Cover<I>, Error> {
        let (limits, options) = (self.limits_of_shard(), resolution.into());
        self.pose(equations, domain, |function, domain| {
            self.cover_in(
                function,
                domain,
                &options,
                &limits,
                Cover::unsearched(&domain.outer),
                None,
            )
        })
    }

    /// As [`cover`](Self::cover), but hands each box to `take` as it is found, and keeps none.
    ///
    /// The calls come one at a time, from any thread. After a `Break` there are no more, and the
    /// rest of the solution set is in the result's pending boxes.
    pub fn cover_each<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        resolution: impl Into<CoverOptions>,
        mut take: impl FnMut(Cell<I>) -> ControlFlow<()> + Send,
    ) -> Result<Cover<I>, Error> {
        let (limits, options) = (self.limits_of_shard(), resolution.into());
        self.pose(equations, domain, |function, domain| {
            let start = Cover::unsearched(&domain.outer);
            self.cover_in(function, domain, &options, &limits, start, Some(&mut take))
        })
    }

    fn cover_in<F: Function<I>>(
        &self,
        function: &F,
        domain: &SearchBox<I>,
        options: &CoverOptions,
        limits: &Limits,
        start: Cover<I>,
        mut take: Option<&mut (dyn FnMut(Cell<I>) -> ControlFlow<()> + Send)>,
    ) -> Result<Cover<I>, Error> {
        let tolerance = self.checked_tolerance()?;
        let policy = CoverSearch::new(function, domain, options, tolerance)?;
        let side_size = I::PRECISION.div_ceil(64).max(1) as usize;
        let room = limits.max_boxes.is_none().then(|| MOST_SIDES / side_size / domain.outer.len());
        let (mut cells, mut undecided, mut pending) =
            (Arc::unwrap_or_clone(start.cells), start.undecided, Vec::new());
        let mut stop = None;
        let start = start.pending.into_iter().map(|x| (x, ())).collect();
        let searched = search_shard(&&policy, start, limits, &mut |finding| {
            match (finding, &mut take) {
                (Finding::Undecided(piece), _) => undecided.push(piece),
                (Finding::Cell(cell), None) => cells.push(cell),
                (Finding::Cell(cell), Some(_)) if stop.is_some() => pending.push(cell.enclosure),
                (Finding::Cell(cell), Some(take)) => {
                    stop = take(cell).is_break().then_some(Stop::Cancelled);
                }
            }
            if room.is_some_and(|room| cells.len() + undecided.len() >= room) {
                stop = stop.or(Some(Stop::MaxBoxes));
            }
            if stop.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        pending.extend(searched.pending.into_iter().map(|(x, ())| x));
        pending.sort_by(|a, b| boxes::compare(a, b));
        cells.sort_by(|a, b| boxes::compare(&a.enclosure, &b.enclosure));
        let mut cover = Cover {
            cells: Arc::new(cells),
            undecided: merge(undecided, tolerance.sqrt()),
            stop: stop.or(searched.stop).filter(|_| !pending.is_empty()),
            pending,
            stats: searched.stats,
        };
        cover.stats.seconds = limits.start.elapsed().as_secs_f64();
        Ok(cover)
    }
}
