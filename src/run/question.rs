//! What a question must say, for the driver to do the rest.

use std::fmt;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::driver::Driver;
use super::family::{Continuum, Family};
use super::findings::Findings;
use super::stats::Stats;
use crate::error::Error;
use crate::function::Function;
use crate::interval::Interval;
use crate::kernel::live::{Ended, Live};
use crate::kernel::undecided::{Reason, Undecided};
use crate::model::Model;

/// A question that is answered by searching a box, at any precision. Threads, limits, checkpoints,
/// resuming, shards and rising precision come from [`Run`](super::Run) or
/// [`Solver::ask`](super::Solver::ask). `examples/hull.rs` is a whole one.
pub trait Question: Sync {
    /// How to start: refuses a problem that does not fit, or hands the driver a [`Strategy`].
    fn start<I: Interval, F: Function<I>>(&self, driver: Driver<'_, I, F>) -> Result<(), Error>;

    /// Whether a higher precision is to search again a box that was given up for this reason.
    fn reopens(&self, _reason: Reason) -> bool {
        true
    }

    /// The names and values of the settings that a saved report must share, to be resumed.
    fn settings(&self, _variables: &[String]) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    /// The places of the parameters, if its boxes are tiles.
    #[doc(hidden)]
    fn parameters(&self) -> Option<&[usize]> {
        None
    }

    /// The places of the variables for every value of which a tile must have a solution.
    #[doc(hidden)]
    fn universal(&self) -> &[usize] {
        &[]
    }

    /// The command whose report it writes. Boxes that hold all solutions are a cover.
    #[doc(hidden)]
    fn command(&self) -> &'static str {
        "cover"
    }

    #[doc(hidden)]
    fn hints<I: Interval>(&self, _model: &Model, _found: &Findings<I>) -> Vec<&'static str> {
        Vec::new()
    }

    /// Hints that name a part of the model.
    #[doc(hidden)]
    fn advice<I: Interval>(&self, _model: &Model, _found: &Findings<I>) -> Vec<String> {
        Vec::new()
    }
}

/// How a [`Question`] advances one box. It chooses among the kernel's steps, so a poor choice costs
/// time and no solution.
pub trait Strategy<I: Interval, F: Function<I>>: Sync {
    /// What a box inherits from the one that it is a part of. It is saved with a pending box.
    type State: Clone + Default + Send + Serialize + DeserializeOwned;
    /// A thread's working memory. Results repeat only if no visit depends on an earlier one.
    type Worker;

    /// Called once on each thread.
    fn worker(&self) -> Self::Worker;

    /// Shrinks the box, and then cuts it or ends it.
    fn advance<'b>(
        &self,
        worker: &mut Self::Worker,
        live: Live<'b, I, F>,
        visit: &mut Visit<'_, Self::State>,
    ) -> Ended<'b>;

    /// Whether a merged box is taken for a part of a continuum, once something has hinted at one.
    #[doc(hidden)]
    fn spans_continuum(&self, _part: &Undecided<I>) -> bool {
        false
    }
}

/// Where a postponed box goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Siding {
    /// It stays pending, since the search has met a continuum.
    Aside,
    /// It waits until the question wakes it.
    Waiting,
}

/// What comes with a box under search.
pub struct Visit<'v, State> {
    /// What it inherits. Its parts inherit this as the visit leaves it.
    pub state: State,
    pub(crate) stats: &'v mut Stats,
    pub(crate) continuum: &'v Continuum,
    pub(super) family: &'v mut Option<Family>,
    pub(super) siding: Option<Siding>,
}

impl<State> Visit<'_, State> {
    /// The family that the box belongs to, if any.
    pub(crate) fn family(&mut self) -> Option<&mut Family> {
        self.family.as_mut()
    }

    /// Makes the box, of at most this relative `size`, the first of a family, unless it is in one.
    pub(crate) fn start_family(&mut self, size: f64) {
        self.family.get_or_insert_with(|| Family::new(size));
    }

    /// Leaves the box pending, so that the search can go on beside a continuum.
    pub(crate) fn set_aside<'b, I: Interval, F: Function<I>>(
        &mut self,
        live: Live<'b, I, F>,
    ) -> Ended<'b> {
        self.siding = Some(Siding::Aside);
        live.postpone()
    }

    /// Leaves the box until [`Search::wake`](super::search::Search::wake).
    pub(crate) fn wait<'b, I: Interval, F: Function<I>>(
        &mut self,
        live: Live<'b, I, F>,
    ) -> Ended<'b> {
        self.siding = Some(Siding::Waiting);
        live.postpone()
    }
}

impl<State: fmt::Debug> fmt::Debug for Visit<'_, State> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Visit").field("state", &self.state).finish_non_exhaustive()
    }
}

/// Searches a box and its parts on this thread, each as if it were the first. After so many boxes, or once one
/// is given up, so are the rest.
pub(crate) fn search_briefly<'b, I: Interval, F: Function<I>>(
    strategy: &impl Strategy<I, F>,
    live: Live<'b, I, F>,
    mut boxes: usize,
) -> Ended<'b> {
    let (mut worker, mut stats, continuum, mut family) =
        (strategy.worker(), Stats::default(), Continuum::default(), None);
    live.exhaust(|part| {
        if boxes == 0 || part.is_beside_undecided() {
            return part.give_up(Reason::Precision);
        }
        (boxes, family) = (boxes - 1, None);
        let (state, stats, family) = (Default::default(), &mut stats, &mut family);
        strategy.advance(
            &mut worker,
            part,
            &mut Visit { state, stats, continuum: &continuum, family, siding: None },
        )
    })
}
