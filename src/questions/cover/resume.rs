//! Putting a cover together from several runs.

use std::sync::Arc;

use super::cells::Claim;
use super::{Cell, Cover, CoverOptions};
use crate::error::Error;
use crate::function::{Domain, Equations};
use crate::interval::{Interval, boxes};
use crate::run::{MergeError, Solver, Stats, Stop, Undecided, merge};

impl<I: Interval> Solver<I> {
    /// Goes on with a stopped [`cover`](Self::cover) of the same equations, domain and resolution,
    /// as [`resume_solve`](Self::resume_solve) does.
    ///
    /// ```
    /// use boxwise::{Model, Solver, Status, interval::F64};
    ///
    /// let disc: Model = "Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 <= 1;".parse()?;
    /// let begun = Solver::<F64>::new().max_boxes(10).cover(&disc, disc.domain(), 0.1)?;
    /// let cover = Solver::new().resume_cover(&disc, disc.domain(), 0.1, begun)?;
    /// assert_eq!(cover.status(), Status::Complete);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume_cover<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        resolution: impl Into<CoverOptions>,
        mut earlier: Cover<I>,
    ) -> Result<Cover<I>, Error> {
        let stats = std::mem::take(&mut earlier.stats);
        let limits = self.limits().resuming(&stats, earlier.cells.len() + earlier.undecided.len());
        self.pose(equations, domain, |function, domain| {
            let undecided = earlier.undecided.iter().map(|piece| &piece.enclosure);
            domain.check_earlier(earlier.cells.iter().map(|it| &it.enclosure).chain(undecided))?;
            earlier.pending = domain.clip(earlier.pending)?;
            let options = resolution.into();
            let mut cover = self.cover_in(function, domain, &options, &limits, earlier, None)?;
            cover.stats.go_on_from(&stats);
            Ok(cover)
        })
    }
}

impl<I: Interval> Cover<I> {
    /// The cover of the whole box, from those of all its [shards](Solver::shard) in any order.
    pub fn merge(shards: impl IntoIterator<Item = Self>) -> Result<Self, MergeError> {
        let shards: Vec<Self> = shards.into_iter().collect();
        let stats = Stats::of_shards(&shards.iter().map(Self::stats).collect::<Vec<_>>())?;
        let (mut cells, mut undecided, mut pending, mut stop) = (vec![], vec![], vec![], None);
        for shard in shards {
            cells.extend(Arc::unwrap_or_clone(shard.cells));
            undecided.extend(shard.undecided);
            pending.extend(shard.pending);
            stop = stop.or(shard.stop);
        }
        cells.sort_by(|a, b| boxes::compare(&a.enclosure, &b.enclosure));
        pending.sort_by(|a, b| boxes::compare(a, b));
        let undecided = merge(undecided, Solver::<I>::default_tolerance().sqrt());
        Ok(Self::from_parts(cells, undecided, pending, stop, stats))
    }

    /// With all of `domain` pending.
    pub(super) fn unsearched(domain: &[I]) -> Self {
        Self::from_parts(vec![], vec![], vec![domain.to_vec()], None, Stats::default())
    }

    pub(crate) fn from_parts(
        cells: Vec<Cell<I>>,
        undecided: Vec<Undecided<I>>,
        pending: Vec<Vec<I>>,
        stop: Option<Stop>,
        stats: Stats,
    ) -> Self {
        Self { cells: Arc::new(cells), undecided, pending, stop, stats }
    }
}

impl<I> Cell<I> {
    pub(crate) fn from_parts(
        enclosure: Vec<I>,
        (is_proved, is_inner): (bool, bool),
        has_small_residual: bool,
    ) -> Self {
        let claim = match (is_proved, is_inner) {
            (_, true) => Claim::AllSolutions,
            (true, _) => Claim::SomeSolution,
            _ => Claim::Nothing,
        };
        Self { enclosure, claim, has_small_residual }
    }
}
