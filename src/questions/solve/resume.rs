//! Putting a search for roots together from several runs.

use super::Solutions;
use crate::error::Error;
use crate::function::{Domain, Equations};
use crate::interval::Interval;
use crate::run::{MergeError, Solver, Stats};

impl<I: Interval> Solver<I> {
    /// Goes on with a stopped [`solve`](Self::solve) of the same equations and domain.
    ///
    /// The limits count from now, and the new [`stats`](Solutions::stats) include the earlier work.
    /// A shard stays that shard.
    ///
    /// ```
    /// use boxwise::{Model, Solver, Status, interval::F64};
    ///
    /// let model: Model = "Variables x in [0, 100]; Constraints sin(x) = 0.5;".parse()?;
    /// let solver = Solver::<F64>::new().max_boxes(10);
    /// let mut found = solver.solve(&model, model.domain())?;
    /// while found.status() == Status::Stopped {
    ///     found = solver.resume_solve(&model, model.domain(), found)?;
    /// }
    /// assert_eq!(found.roots().len(), 32);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume_solve<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        earlier: Solutions<I>,
    ) -> Result<Solutions<I>, Error> {
        let Solutions { roots, undecided, pending, stats, .. } = earlier;
        let limits = self.limits().resuming(&stats, roots.len() + undecided.len());
        self.pose(equations, domain, |function, domain| {
            let listed = roots.iter().map(|root| &root.enclosure);
            domain.check_earlier(listed.chain(undecided.iter().map(|piece| &piece.enclosure)))?;
            let mut found = self.solve_in(function, domain, domain.clip(pending)?, &limits)?;
            found.roots.extend(roots);
            found.undecided.extend(undecided);
            found.stats.go_on_from(&stats);
            Ok(found.tidied(function, self.checked_tolerance()?))
        })
    }
}

impl<I: Interval> Solutions<I> {
    /// The result for the whole box, from those of all its [shards](Solver::shard) in any order. A
    /// root on a seam is listed once. What a shard left pending stays pending.
    pub fn merge(shards: impl IntoIterator<Item = Self>) -> Result<Self, MergeError> {
        let shards: Vec<Self> = shards.into_iter().collect();
        let stats = Stats::of_shards(&shards.iter().map(Self::stats).collect::<Vec<_>>())?;
        let mut all = Self { roots: vec![], undecided: vec![], pending: vec![], stop: None, stats };
        for shard in shards {
            all.roots.extend(shard.roots);
            all.undecided.extend(shard.undecided);
            all.pending.extend(shard.pending);
            all.stop = all.stop.or(shard.stop);
        }
        Ok(all.tidied_by(&|_, _| false, Solver::<I>::default_tolerance()))
    }
}
