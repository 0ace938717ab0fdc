//! Putting a paving together from several runs.

use super::policy::Paver;
use super::{PaveOptions, Paving, pave_in};
use crate::error::Error;
use crate::function::{Domain, Equations, Function};
use crate::interval::{Interval, boxes};
use crate::questions::region::Split;
use crate::run::{MergeError, Solver, Stats};

impl<I: Interval> Solver<I> {
    /// Goes on with a stopped [`pave`](Self::pave) of the same equations, domain and resolution, as
    /// [`resume_solve`](Self::resume_solve) does. The parameters are those of `earlier`.
    ///
    /// ```
    /// use boxwise::{Model, Solver, interval::F64};
    ///
    /// let model: Model = "Variables x in [-2, 2]; s in [-1, 1]; Constraints x^2 = s;".parse()?;
    /// let begun = Solver::<F64>::new().max_boxes(3).pave(&model, model.domain(), &[1], 0.01)?;
    /// let paving = Solver::new().resume_pave(&model, model.domain(), 0.01, begun)?;
    /// assert!(paving.feasible_share() > 0.45 && paving.infeasible_share() > 0.45);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn resume_pave<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        resolution: impl Into<PaveOptions>,
        mut earlier: Paving<I>,
    ) -> Result<Paving<I>, Error> {
        let stats = std::mem::take(&mut earlier.stats);
        let limits = self.limits().resuming(&stats, earlier.tiles());
        self.pose(equations, domain, |function, domain| {
            domain.check_earlier([&earlier.search_box].into_iter())?;
            let (equations, variables) = (function.equations(), function.variables());
            let split = Split::new(&earlier.split.parameters, equations, variables)?;
            let widths = resolution.into().checked_widths(&split.parameters_of(&domain.outer))?;
            let paver = Paver::new(function, domain, &split, widths, self.checked_tolerance()?);
            let mut paving = pave_in(&paver, earlier, &limits);
            paving.stats.go_on_from(&stats);
            Ok(paving)
        })
    }
}

impl<I: Interval> Paving<I> {
    /// The paving of the whole box, from those of all its [shards](Solver::shard) in any order.
    pub fn merge(shards: impl IntoIterator<Item = Self>) -> Result<Self, MergeError> {
        let shards: Vec<Self> = shards.into_iter().collect();
        let stats = Stats::of_shards(&shards.iter().map(Self::stats).collect::<Vec<_>>())?;
        let mut all = Self::all_pending(&shards[0].split, &shards[0].search_box);
        (all.pending, all.stats) = (Vec::new(), stats);
        for (place, shard) in shards.into_iter().enumerate() {
            if shard.split.parameters != all.split.parameters || shard.search_box != all.search_box
            {
                let cause = "a shard is of another run: its box or its parameters differ";
                return Err(MergeError::new(cause, &[0, place]));
            }
            all.feasible.extend(shard.feasible);
            all.infeasible.extend(shard.infeasible);
            all.boundary.extend(shard.boundary);
            all.pending.extend(shard.pending);
            all.stop = all.stop.or(shard.stop);
        }
        Ok(all.sorted())
    }

    fn tiles(&self) -> usize {
        self.feasible.len() + self.infeasible.len() + self.boundary.len()
    }

    /// In an order that does not depend on who found what first.
    pub(super) fn sorted(mut self) -> Self {
        self.pending.sort_by(|a, b| boxes::compare(a, b));
        self.feasible.sort_unstable_by(|a, b| boxes::compare(a.parameters(), b.parameters()));
        for tiles in [&mut self.infeasible, &mut self.boundary] {
            tiles.sort_unstable_by(|a, b| boxes::compare(a.parameters(), b.parameters()));
        }
        self
    }
}
