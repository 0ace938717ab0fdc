//! A search under way, in one round or in several.

use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::deal::{Hand, deal};
use super::driver::Driver;
use super::engine;
use super::family::Continuum;
use super::frontier::Frontier;
use super::limits::Limits;
use super::memory::Budget;
use super::question::Strategy;
use super::shard::Portion;
use super::stats::{Stats, Stop};
use super::worklist::{Entry, Worklist};
use crate::error::Error;
use crate::function::Function;
use crate::halt;
use crate::interval::{Interval, boxes};
use crate::kernel::claims::Claims;
use crate::kernel::linear::BoxTree;
use crate::kernel::prove::is_only_root;
use crate::kernel::root::Root;
use crate::kernel::symmetry::Symmetry;
use crate::kernel::tolerance::{PieceSearch, Tolerances};
use crate::kernel::undecided::Reason;

/// More undecided boxes are not examined one by one.
const MOST_EXAMINED: usize = 256;

/// Who searches a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Crew {
    /// Then what is left after it does not depend on the threads.
    OneThread,
    AllThreads,
}

pub(crate) struct Search<'a, I, F, State> {
    pub(super) driver: Driver<'a, I, F>,
    work: Worklist<I, State>,
    /// The work that the limits count.
    pub(crate) stats: Stats,
    pub(crate) stop: Option<Stop>,
    /// What the results take.
    pub(crate) bytes: u64,
    /// How many claims it has made.
    made: u64,
    symmetry: Option<Symmetry>,
    /// Roots that lie in boxes still to be searched. Each is listed unless the search lists it too.
    early: Vec<Root<I>>,
    /// Roots that the search does not rely on. They count as early only where boxes stay pending.
    local: Vec<Root<I>>,
}

impl<'a, I, F, State> Search<'a, I, F, State>
where
    I: Interval,
    F: Function<I>,
    State: Default + Serialize + DeserializeOwned,
{
    pub(super) fn new(driver: Driver<'a, I, F>, work: Worklist<I, State>, bytes: u64) -> Self {
        let (stats, stop, symmetry) = Default::default();
        let mut early = Vec::new();
        // A root in a box that is left yields to the search's own find, as it would in one run.
        if !driver.is_refining
            && driver.solver.settings.first.is_none()
            && !driver.found.roots().is_empty()
        {
            let (is_left, roots) =
                (work.meets(), &mut Arc::make_mut(&mut driver.found.claims).roots);
            early.extend(roots.extract_if(.., |root| is_left(root.enclosure())));
        }
        Self { driver, work, stats, stop, bytes, made: 0, symmetry, early, local: Vec::new() }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.driver.limits
    }

    /// The boxes so far at this precision, with those of the searches that this one resumes.
    pub(crate) fn boxes(&self) -> u64 {
        self.stats.boxes.saturating_add(self.work.visited)
    }

    /// The roots so far. One may be there several times.
    pub(crate) fn roots(&self) -> impl Iterator<Item = &Root<I>> {
        self.driver.found.roots().iter().chain(&self.early).chain(&self.local)
    }

    /// Roughly, the share of the search that is left.
    pub(crate) fn share_left(&self) -> f64 {
        self.work.entries().map(|entry| entry.share).sum()
    }

    /// What the boxes that are left inherit.
    pub(crate) fn states(&mut self) -> impl Iterator<Item = &mut State> {
        self.work
            .batches
            .iter_mut()
            .flat_map(|batch| &mut batch.entries)
            .map(|entry| &mut entry.state)
    }

    /// Searches copies of the next boxes while `go_on` likes the work so far and the share that is
    /// decided, and gives those two. Nothing is kept.
    pub(crate) fn rehearse(
        &self,
        strategy: &impl Strategy<I, F, State = State>,
        go_on: impl Fn(&Stats, f64) -> bool,
    ) -> (Stats, f64)
    where
        State: Clone,
    {
        let (problem, alarm) =
            (self.driver.problem.mirrored(self.symmetry.as_ref()), &self.driver.limits.alarm);
        let continuum = Continuum::default();
        let mut frontier = Frontier::new(problem, strategy, &continuum, alarm);
        frontier.load(
            self.work
                .batches
                .iter()
                .rev()
                .flat_map(|it| it.entries.clone())
                .collect::<Vec<_>>()
                .into(),
        );
        while !frontier.is_empty()
            && go_on(&frontier.stats, frontier.tally.decided)
            && alarm.has_rung().is_none()
            && frontier.visit().is_ok()
        {
            frontier.finish_family();
        }
        (frontier.stats, frontier.tally.decided)
    }

    /// Whether another round would visit a box.
    pub(crate) fn may_go_on(&self) -> bool {
        let is_open = self.work.batches.iter().any(|batch| !batch.entries.is_empty());
        self.stop.is_none() && (is_open || !self.work.images.1.is_empty())
    }

    /// Whether it is a shard whose pieces are not cut yet. Its next round cuts them.
    pub(crate) fn is_undealt(&self) -> bool {
        matches!(self.driver.found.stats.bookmark.portion, Some(Portion { cut: None, .. }))
    }

    /// From now on only leaders are kept, and the result gets the images. Not so in a shard, since the
    /// leader of one of its solutions may lie in a shard that adds none.
    pub(crate) fn mirror(&mut self, symmetry: impl FnOnce() -> Option<Symmetry>) {
        if self.symmetry.is_none() && self.driver.found.stats.bookmark.portion.is_none() {
            self.symmetry = symmetry();
        }
    }

    /// For roots that were found out of turn.
    pub(crate) fn add_roots(&mut self, roots: Vec<Root<I>>) {
        match self.driver.solver.settings.first {
            Some(_) => Arc::make_mut(&mut self.driver.found.claims).roots.extend(roots),
            None => self.local.extend(roots),
        }
    }

    /// As [`run`](Self::run), but it also ends once there are so many [`boxes`](Self::boxes).
    pub(crate) fn run_until(
        &mut self,
        strategy: &impl Strategy<I, F, State = State>,
        (boxes, crew): (u64, Crew),
    ) -> Result<(), Error>
    where
        State: Clone + Send,
    {
        let limits = self.driver.limits.clone();
        let end = self.stats.boxes.saturating_add(boxes.saturating_sub(self.boxes()));
        let is_early = limits.max_boxes.is_none_or(|most| end < most);
        self.driver.limits.max_boxes = if is_early { Some(end) } else { limits.max_boxes };
        self.driver.limits.threads = if crew == Crew::OneThread { 1 } else { limits.threads };
        // The sink counts a root as often as it was found.
        while !self.has_enough_roots() {
            self.run(strategy)?;
            if self.stop.take_if(|stop| *stop == Stop::First).is_none() {
                break;
            }
        }
        self.stop.take_if(|stop| is_early && *stop == Stop::MaxBoxes);
        self.driver.limits = limits;
        Ok(())
    }

    /// If so, it stops.
    fn has_enough_roots(&mut self) -> bool {
        let first = self.driver.solver.settings.first.filter(|_| !self.is_undealt());
        let is_enough =
            |search: &Self| first.is_some_and(|it| search.driver.found.roots().len() >= it);
        let copies = self.symmetry.as_ref().map_or(1, Symmetry::order);
        if first.is_some_and(|it| copies * self.driver.found.roots().len() >= it) {
            let (problem, claims) =
                (self.driver.problem, Arc::make_mut(&mut self.driver.found.claims));
            halt::uninterrupted(|| self.symmetry.iter().for_each(|it| it.spread(problem, claims)));
            self.tidy();
        }
        self.stop = self.stop.or(is_enough(self).then_some(Stop::First));
        is_enough(self)
    }

    /// Searches until each box is ended or on a siding, or until it sets `stop`.
    pub(crate) fn run(&mut self, strategy: &impl Strategy<I, F, State = State>) -> Result<(), Error>
    where
        State: Clone + Send,
    {
        let Self { driver, work, stats, stop, bytes, made, symmetry, .. } = self;
        work.take_up_images(symmetry.as_ref().map(Symmetry::digest));
        let copies = symmetry.as_ref().map_or(1, Symmetry::order) as u64;
        let Driver { solver, limits, found, take, most_results, .. } = driver;
        let problem = driver.problem.tiled(found.tiling.as_ref().map(|tiling| &tiling.split));
        let problem = problem.mirrored(symmetry.as_ref());
        let (claims, variables) = (Arc::make_mut(&mut found.claims), problem.search_box().len());
        let (mut refused, mut is_broken) = (Vec::new(), false);
        let sink = &mut |new: &mut Claims<I>| {
            if let Some(take) = take {
                for cell in new.cells.drain(..) {
                    match is_broken {
                        false => is_broken = take(cell).is_break(),
                        true => refused.push(cell.enclosure().to_vec()),
                    }
                }
            }
            *bytes += copies * Budget::cost_of(new, variables);
            *made += new.len() as u64;
            claims.append(new);
            match () {
                () if is_broken => Some(Stop::Cancelled),
                () if claims.len() >= *most_results => Some(Stop::MaxBoxes),
                () if limits.is_too_late_for(
                    (copies - 1) * *made + u64::from(copies > 1) * claims.len() as u64,
                ) =>
                {
                    Some(Stop::Timeout)
                }
                () if limits.memory.is_spent_by(*bytes) => Some(Stop::MaxMemory),
                () => solver
                    .settings
                    .first
                    .filter(|&it| copies as usize * claims.roots.len() >= it)
                    .map(|_| Stop::First),
            }
        };
        halt::uninterrupted(|| {
            if let Some(portion @ Portion { cut: None, .. }) = &mut found.stats.bookmark.portion {
                let hand = Hand { shard: portion.shard, pieces: solver.settings.pieces };
                let dealt = deal(problem, strategy, work, (limits, hand), sink)?;
                (portion.cut, *stop) = (dealt.cut, dealt.stop);
                found.stats.add(&dealt.stats);
                work.visited = work.visited.saturating_add(dealt.stats.boxes);
            }
            if stop.is_none() {
                *stop = engine::search(problem, strategy, work, (limits, stats), sink)?;
            }
            Ok::<(), Error>(())
        })?;
        let entry = |x| Entry { x, state: State::default(), share: 0.0 };
        work.batches.push(refused.into_iter().map(entry).collect::<Vec<_>>().into());
        Ok(())
    }

    /// Lets the next round search the boxes that wait, and says whether there are any.
    pub(crate) fn wake(&mut self) -> bool {
        let waiting = std::mem::take(&mut self.work.waiting);
        let is_any = !waiting.is_empty();
        self.work.batches.push(waiting.into());
        is_any
    }

    fn tidy(&mut self) {
        let Driver { problem, tolerance, found, limits, .. } = &mut self.driver;
        let (claims, reach) = (Arc::make_mut(&mut found.claims), tolerance.sqrt());
        let is_only_root =
            |root: &[I], x: &[I]| is_only_root(problem.function(), root, x) == Ok(true);
        halt::uninterrupted(|| {
            claims.tidy(&is_only_root, reach);
            if claims.roots.iter().any(Root::on_boundary) {
                claims.place_roots(*problem, &limits.alarm);
                claims.tidy(&is_only_root, reach);
            }
        });
    }

    /// Adds the images under its symmetry, and the roots that were only found early.
    fn gather(&mut self) {
        let Self { driver: Driver { problem, found, .. }, work, symmetry, early, local, .. } = self;
        let (claims, symmetry) = (Arc::make_mut(&mut found.claims), symmetry.take());
        if let Some(symmetry) = &symmetry {
            work.take_up_images(Some(symmetry.digest()));
            work.images =
                (Some(symmetry.digest()), work.boxes().flat_map(|x| symmetry.images(x)).collect());
        }
        if !local.is_empty() {
            let is_left = work.meets();
            early.extend(local.drain(..).filter(|root| is_left(root.enclosure())));
        }
        if let Some(symmetry) = &symmetry {
            // The search may have cut off the images of an early root, and never have met that root again.
            let mut of_early = Claims { roots: std::mem::take(early), ..Claims::default() };
            halt::uninterrupted(|| {
                [&mut *claims, &mut of_early].map(|it| symmetry.spread(*problem, it))
            });
            *early = std::mem::take(&mut of_early.roots);
            claims.append(&mut of_early);
        }
        if !early.is_empty() {
            let (listed, mut tree) = (&claims.roots, BoxTree::default());
            listed.iter().for_each(|root| tree.push(root.enclosure()));
            early.retain(|root| {
                let is_same =
                    |place: usize| boxes::is_subset(listed[place].enclosure(), root.unique_in());
                !tree.any(root.enclosure(), is_same)
            });
            claims.roots.append(early);
        }
        self.tidy();
    }

    /// As [`finish`](Self::finish), for a search for roots. Unless boxes are pending, it first makes the most
    /// of the undecided ones, and of the roots that interval constants blur.
    pub(crate) fn conclude(
        mut self,
        strategy: &impl Strategy<I, F, State = State>,
        search: PieceSearch<'_, I>,
    ) {
        self.gather();
        let Self { driver: Driver { problem, found, limits, .. }, work, .. } = &mut self;
        let (claims, problem) = (Arc::make_mut(&mut found.claims), *problem);
        let (is_over, before) = (work.entries().next().is_none(), claims.undecided.len());
        let is_few = is_over && before <= MOST_EXAMINED && !work.continuum.is_met();
        // Each step leaves true claims, so the alarm may ring at any of them.
        let _ = limits.alarm.guard(|| {
            if let Some(tolerances) = Tolerances::new(problem).filter(|_| is_over) {
                (0..before)
                    .rev()
                    .filter(|_| is_few)
                    .for_each(|place| tolerances.resolve(claims, place, search));
                claims.roots.iter_mut().for_each(|root| tolerances.tighten(root));
            }
            claims
                .undecided
                .iter_mut()
                .filter(|_| is_few)
                .for_each(|part| part.prove_existence(problem));
        });
        if before > 0 {
            self.tidy();
        }
        self.mark_continuum(strategy);
    }

    /// Completes and tidies the claims, and closes.
    pub(crate) fn finish(mut self, strategy: &impl Strategy<I, F, State = State>) {
        self.gather();
        self.mark_continuum(strategy);
    }

    fn mark_continuum(mut self, strategy: &impl Strategy<I, F, State = State>) {
        let Self { driver: Driver { found, .. }, work, .. } = &mut self;
        let claims = Arc::make_mut(&mut found.claims);
        for part in claims.undecided.iter_mut().filter(|_| work.continuum.is_suspected()) {
            if strategy.spans_continuum(part) {
                part.set_reason(Reason::Continuum);
            }
        }
        self.close();
    }

    /// Leaves the claims as they came, and the other boxes pending.
    pub(crate) fn close(self) {
        let Self { driver: Driver { found, .. }, mut work, stats, stop, .. } = self;
        found.stop = stop.or((!work.aside.is_empty()).then_some(Stop::Continuum));
        found.stats.add(&stats);
        work.visited = work.visited.saturating_add(stats.boxes);
        // Whoever resumes at a continuum wants to go further than the search did by itself.
        if found.stop == Some(Stop::Continuum) {
            work.batches.push(std::mem::take(&mut work.aside).into());
            work.continuum = Default::default();
        }
        found.pending = work.unload(&mut found.stats.bookmark);
    }
}
