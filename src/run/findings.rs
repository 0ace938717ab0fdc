//! The result of any search. Only the driver can change it.

use std::sync::Arc;

use super::{MergeError, Solver, Stats, Status, Stop};
use crate::error::Error;
use crate::interval::convert::outward_box;
use crate::interval::{F64, Interval, boxes};
use crate::kernel::cell::Cell;
use crate::kernel::claims::Claims;
use crate::kernel::root::Root;
use crate::kernel::tile::{Tile, exactly};
use crate::kernel::tiling::Tiling;
use crate::kernel::undecided::{Reason, Undecided, merge};

/// What a search has found. Every solution in the search box lies in one of its boxes.
#[derive(Clone, Debug)]
pub struct Findings<I = F64> {
    /// Shared with reports, since there may be millions.
    pub(super) claims: Arc<Claims<I>>,
    pub(super) pending: Vec<Vec<I>>,
    pub(super) stop: Option<Stop>,
    pub(crate) stats: Stats,
    /// Set if the boxes are tiles.
    pub(super) tiling: Option<Tiling<I>>,
}

impl<I> Findings<I> {
    /// Whether all of the search box is decided.
    pub fn status(&self) -> Status {
        let is_stopped = !self.pending.is_empty() || self.stop.is_some();
        Status::new(is_stopped, !self.claims.undecided.is_empty())
    }

    /// The proved roots, each once, in rising order of their coordinates.
    pub fn roots(&self) -> &[Root<I>] {
        &self.claims.roots
    }

    /// The boxes that were kept, in rising order of their bounds. They may overlap.
    pub fn boxes(&self) -> &[Cell<I>] {
        &self.claims.cells
    }

    /// The boxes that were given up.
    pub fn undecided(&self) -> &[Undecided<I>] {
        &self.claims.undecided
    }

    /// The boxes that a stopped search did not reach.
    pub fn pending(&self) -> &[Vec<I>] {
        &self.pending
    }

    /// Why the search stopped early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// The work done.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// Whether a higher precision may settle more: something is left open, and no limit was reached.
    /// What looks like a continuum counts, since nearly dependent equations look the same.
    pub fn may_need_precision(&self) -> bool {
        let Claims { undecided, boundary, .. } = &*self.claims;
        let is_open = || !undecided.is_empty() || boundary.iter().any(Tile::is_blurred);
        self.stop.map_or_else(is_open, |stop| stop == Stop::Continuum)
    }

    pub(crate) fn claims(&self) -> &Arc<Claims<I>> {
        &self.claims
    }

    pub(crate) fn tiling(&self) -> Option<&Tiling<I>> {
        self.tiling.as_ref()
    }
}

impl<I: Interval> Findings<I> {
    /// A saved result. As [`kernel::restore`](crate::kernel::restore), it trusts its input.
    pub(crate) fn restore(
        claims: Claims<I>,
        pending: Vec<Vec<I>>,
        (stop, stats): (Option<Stop>, Stats),
        tiling: Option<Tiling<I>>,
    ) -> Self {
        Self { claims: Arc::new(claims), pending, stop, stats, tiling }
    }

    /// With all of `search_box` pending.
    pub(super) fn unsearched(search_box: &[I]) -> Self {
        Self::restore(Claims::default(), vec![search_box.to_vec()], (None, Stats::default()), None)
    }

    /// The result for the whole box, from those of all its [shards](Solver::shard) in any order. A
    /// root on a seam is listed once. What a shard left pending stays pending.
    pub fn merge(shards: impl IntoIterator<Item = Self>) -> Result<Self, MergeError> {
        let shards: Vec<Self> = shards.into_iter().collect();
        let stats = Stats::of_shards(&shards.iter().map(Self::stats).collect::<Vec<_>>())?;
        let (mut claims, mut pending, mut stop) = (Claims::default(), Vec::new(), None);
        let tiling = shards[0].tiling.clone();
        for (place, shard) in shards.into_iter().enumerate() {
            if shard.tiling != tiling {
                let cause = "a shard is of another run: its box or its parameters differ";
                return Err(MergeError::new(cause, &[0, place]));
            }
            claims.append(&mut Arc::unwrap_or_clone(shard.claims));
            pending.extend(shard.pending);
            stop = stop.or(shard.stop);
        }
        claims.tidy(&|_, _| false, Solver::<I>::default_tolerance().sqrt());
        pending.sort_by(|a, b| boxes::compare(a, b));
        Ok(Self::restore(claims, pending, (stop, stats), tiling))
    }

    /// In another number type. A root that it cannot tell from its neighbours becomes an undecided
    /// box. The tiles of a paving are refused unless it holds their bounds exactly.
    pub fn converted<J: Interval>(&self) -> Result<Findings<J>, Error> {
        let convert =
            |x: &Vec<I>| if self.tiling.is_some() { exactly(x) } else { Ok(outward_box(x)) };
        let tiling = |it: &Tiling<I>| {
            exactly(&it.search_box).map(|search_box| Tiling { split: it.split.clone(), search_box })
        };
        Ok(Findings::restore(
            self.claims.converted()?,
            self.pending.iter().map(convert).collect::<Result<_, _>>()?,
            (self.stop, self.stats.clone()),
            self.tiling.as_ref().map(tiling).transpose()?,
        ))
    }

    /// With more undecided boxes, which absorb those that they hold.
    pub(crate) fn including(mut self, more: impl Iterator<Item = Undecided<I>>) -> Self {
        let undecided = &mut Arc::make_mut(&mut self.claims).undecided;
        *undecided = merge(undecided.drain(..).chain(more).collect(), 0.0);
        self
    }

    /// Makes pending again the undecided boxes that `reopens` names.
    pub(super) fn reopen(&mut self, reopens: &dyn Fn(Reason) -> bool) {
        let undecided = &mut Arc::make_mut(&mut self.claims).undecided;
        let open = undecided.extract_if(.., |part| reopens(part.reason()));
        self.pending.splice(..0, open.map(|part| part.enclosure().to_vec()));
        (self.stats.bookmark.shares, self.stats.bookmark.notes) = (Vec::new(), None);
    }
}

/// The methods that every released result has, for a wrapper of [`Findings`].
macro_rules! accessors {
    ($name:ident) => {
        impl<I> $name<I> {
            /// Whether all of the search box is decided.
            pub fn status(&self) -> $crate::run::Status {
                self.0.status()
            }

            /// The boxes that a stopped search did not reach, with a side for every variable.
            pub fn pending(&self) -> &[Vec<I>] {
                self.0.pending()
            }

            /// Why the search stopped early, if it did.
            pub fn stop(&self) -> Option<$crate::run::Stop> {
                self.0.stop()
            }

            /// The work done.
            pub fn stats(&self) -> &$crate::run::Stats {
                self.0.stats()
            }

            /// Whether a higher precision may settle more: something is left open, and no limit was
            /// reached.
            pub fn may_need_precision(&self) -> bool {
                self.0.may_need_precision()
            }
        }

        impl<I: $crate::interval::Interval> $name<I> {
            /// The result for the whole box, from those of all its [shards](crate::Solver::shard) in
            /// any order. What a shard left pending stays pending.
            pub fn merge(
                shards: impl IntoIterator<Item = Self>,
            ) -> Result<Self, $crate::run::MergeError> {
                $crate::run::Findings::merge(shards.into_iter().map(|shard| shard.0)).map(Self)
            }
        }
    };
}

pub(crate) use accessors;
