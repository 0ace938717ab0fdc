//! Depth-first search on any number of threads.
//!
//! A thread that sees another idle hands over its oldest box. Memory grows with the depth of the
//! search, and not with the boxes that it has seen.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, OnceLock, PoisonError};
use std::thread::{self, Scope};
use std::time::Duration;

use super::family::Continuum;
use super::frontier::{Frontier, Undone};
use super::question::{Siding, Strategy};
use super::threads::{self, lock};
use super::worklist::{Batch, Entry, Worklist};
use super::{Limits, Stats, Stop};
use crate::function::Function;
use crate::interval::{Interval, Unsound};
use crate::kernel::claims::Claims;
use crate::kernel::problem::Problem;

/// A search this short is over before threads would help.
const ALONE: Duration = Duration::from_millis(1);
/// A search stops at a continuum once the boxes that are set aside have so many sides.
const MOST_SIDES_ASIDE: usize = 20_000;

/// Takes all the claims that it is given, and may stop the search. Claims under way still come.
pub(super) type Sink<'a, I> = dyn FnMut(&mut Claims<I>) -> Option<Stop> + Send + 'a;

/// Visits the batches of `work` and all that descend from them, or leaves the rest there at a stop.
/// The limit on boxes also counts those in `stats`.
pub(super) fn search<I: Interval, F: Function<I>, S: Strategy<I, F>>(
    problem: Problem<'_, I, F>,
    strategy: &S,
    work: &mut Worklist<I, S::State>,
    (limits, stats): (&Limits, &mut Stats),
    sink: &mut Sink<'_, I>,
) -> Result<Option<Stop>, Unsound> {
    limits.watch.iter().for_each(|watch| watch.begin(work.entries().map(|it| it.share).sum()));
    let Worklist { batches, aside, waiting, continuum, .. } = work;
    let boxes = AtomicU64::new(stats.boxes);
    let pool = Pool { batches, aside, waiting, stats, busy: 0, idle: 1, unstarted: None };
    let shared = Shared {
        problem,
        strategy,
        limits,
        continuum,
        boxes,
        sink: Mutex::new(sink),
        pool: Mutex::new(pool),
        has_work: Condvar::new(),
        is_hungry: AtomicBool::new(limits.threads != 1),
        stop: OnceLock::new(),
        unsound: OnceLock::new(),
    };
    thread::scope(|scope| shared.work(scope));
    shared.unsound.get().map_or(Ok(shared.stop.get().copied()), |&unsound| Err(unsound))
}

/// What the threads change under one lock.
struct Pool<'a, I, State> {
    batches: &'a mut Vec<Batch<I, State>>,
    aside: &'a mut Vec<Entry<I, State>>,
    waiting: &'a mut Vec<Entry<I, State>>,
    stats: &'a mut Stats,
    busy: usize,
    idle: usize,
    /// How many more threads may start; `None` until one is wanted.
    unstarted: Option<usize>,
}

struct Shared<'a, 's, I: Interval, F: Function<I>, S: Strategy<I, F>> {
    problem: Problem<'a, I, F>,
    strategy: &'a S,
    limits: &'a Limits,
    continuum: &'a Continuum,
    /// Counted only under a limit.
    boxes: AtomicU64,
    sink: Mutex<&'a mut Sink<'s, I>>,
    pool: Mutex<Pool<'a, I, S::State>>,
    has_work: Condvar,
    /// Whether a thread could take a box that is not in the pool yet.
    is_hungry: AtomicBool,
    stop: OnceLock<Stop>,
    unsound: OnceLock<Unsound>,
}

/// Runs its closure however the scope ends.
struct Finally<Action: FnMut()>(Action);

impl<Action: FnMut()> Drop for Finally<Action> {
    fn drop(&mut self) {
        self.0();
    }
}

impl<I: Interval, F: Function<I>, S: Strategy<I, F>> Shared<'_, '_, I, F, S> {
    /// The life of a thread, which starts as idle.
    fn work<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>) {
        let _leave = Finally(|| {
            if thread::panicking() {
                self.stop(Stop::Cancelled);
            }
            drop(lock(&self.pool));
            self.has_work.notify_all();
        });
        let mut frontier =
            Frontier::new(self.problem, self.strategy, self.continuum, &self.limits.alarm);
        frontier.trusted = self.limits.trusted.as_ref().map(|make| make.0());
        while let Some(batch) = self.next_batch() {
            frontier.load(batch);
            self.deliver(&mut frontier);
            while !frontier.is_empty() && self.may_visit(&frontier.stats) {
                self.visit(&mut frontier);
                if self.is_hungry.load(Ordering::Relaxed) {
                    self.share(scope, &mut frontier);
                }
            }
            let mut pool = lock(&self.pool);
            pool.batches.extend(frontier.unload());
            (pool.busy, pool.idle) = (pool.busy - 1, pool.idle + 1);
        }
        self.limits.watch.iter().for_each(|watch| watch.take(&mut frontier.tally));
        lock(&self.pool).stats.add(&frontier.stats);
    }

    /// Waits for one, unless the search is over.
    fn next_batch(&self) -> Option<Batch<I, S::State>> {
        let mut pool = lock(&self.pool);
        while self.stop.get().is_none() {
            if let Some(batch) = pool.batches.pop() {
                (pool.busy, pool.idle) = (pool.busy + 1, pool.idle - 1);
                return Some(batch);
            } else if pool.busy == 0 {
                break;
            }
            self.is_hungry.store(true, Ordering::Relaxed);
            pool = self.has_work.wait(pool).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    fn may_visit(&self, own: &Stats) -> bool {
        let boxes = match self.limits.max_boxes {
            Some(_) => self.boxes.fetch_add(1, Ordering::Relaxed),
            None => self.boxes.load(Ordering::Relaxed) + own.boxes,
        };
        self.limits.reason_to_stop(boxes).into_iter().for_each(|stop| self.stop(stop));
        self.stop.get().is_none()
    }

    fn visit(&self, frontier: &mut Frontier<'_, I, F, S>) {
        match frontier.visit() {
            Ok(None) => {}
            Ok(Some((Siding::Waiting, entry))) => lock(&self.pool).waiting.push(entry),
            Ok(Some((Siding::Aside, entry))) => {
                let (variables, aside) = (entry.x.len(), &mut lock(&self.pool).aside);
                if aside.len() * variables > MOST_SIDES_ASIDE {
                    self.stop(Stop::Continuum);
                }
                aside.push(entry);
            }
            Err(Undone::Halted(halt)) => self.stop(halt.into()),
            Err(Undone::Unsound(unsound)) => {
                self.unsound.get_or_init(|| unsound);
                self.stop(Stop::Cancelled);
            }
        }
        self.deliver(frontier);
        self.limits.watch.iter().for_each(|watch| watch.take_if_due(&mut frontier.tally));
    }

    fn deliver(&self, frontier: &mut Frontier<'_, I, F, S>) {
        frontier.finish_family();
        let count = frontier.claims().len();
        if count > 0 {
            frontier.tally.results += count as u64;
            lock(&self.sink)(frontier.claims()).into_iter().for_each(|stop| self.stop(stop));
        }
    }

    /// Hands a box to an idle thread, or to a new one.
    fn share<'scope>(
        &'scope self,
        scope: &'scope Scope<'scope, '_>,
        frontier: &mut Frontier<'_, I, F, S>,
    ) {
        if self.limits.start.elapsed() < ALONE || !frontier.can_spare() {
            return;
        }
        let pool = &mut *lock(&self.pool);
        let unstarted = pool.unstarted.get_or_insert_with(|| threads::helpers(self.limits.threads));
        if pool.batches.len() < pool.idle + *unstarted {
            pool.batches.push(vec![frontier.spare()].into());
        }
        while pool.batches.len() > pool.idle && *unstarted > 0 {
            let has_started = threads::try_spawn(scope, move || self.work(scope));
            *unstarted = if has_started { *unstarted - 1 } else { 0 };
            pool.idle += usize::from(has_started);
        }
        self.is_hungry.store(pool.batches.len() < pool.idle + *unstarted, Ordering::Relaxed);
        self.has_work.notify_one();
    }

    fn stop(&self, reason: Stop) {
        self.stop.get_or_init(|| reason);
    }
}
