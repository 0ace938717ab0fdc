//! Depth-first search on any number of threads.
//!
//! A thread that sees another idle hands over its oldest box. No thread ever waits, and memory
//! grows with the depth of the search and not with the boxes it has seen.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use super::frontier::Piece;
use super::{Frontier, Limits, Stats, Stop};
use crate::interval::{Interval, boxes};

/// A search this short is over before threads would help.
const ALONE: Duration = Duration::from_millis(1);

/// What a question does with each box.
pub(crate) trait Policy<I: Interval>: Sync {
    /// What a box inherits from its parent.
    type State: Send;
    /// A thread's working memory. Results repeat only if a visit does not depend on earlier ones,
    /// except as [`Frontier::keep_together`] allows.
    type Worker: Send;
    type Finding: Send;

    fn worker(&self) -> Self::Worker;

    /// Every solution in `x` must end up in a box that is pushed or in a finding.
    fn visit(
        &self,
        worker: &mut Self::Worker,
        x: &mut [I],
        state: Self::State,
        frontier: &mut Frontier<I, Self::State, Self::Finding>,
    );

    /// Emits what the worker has held back. Called whenever it stops or runs out of boxes.
    fn flush(
        &self,
        _worker: &mut Self::Worker,
        _frontier: &mut Frontier<I, Self::State, Self::Finding>,
    ) {
    }
}

pub(crate) struct Searched<I, State> {
    /// The boxes not yet visited, in the order of their bounds.
    pub(crate) pending: Vec<(Vec<I>, State)>,
    /// `None` if nothing is pending.
    pub(crate) stop: Option<Stop>,
    pub(crate) stats: Stats,
}

/// Takes each finding, one at a time. A break cancels the search, but findings under way still come.
pub(crate) type Sink<'a, Finding> = dyn FnMut(Finding) -> ControlFlow<()> + Send + 'a;

/// Visits `cells`, in order on one thread, and all that descend from them.
pub(crate) fn search<I: Interval, P: Policy<I>>(
    policy: &P,
    cells: Vec<(Vec<I>, P::State)>,
    limits: &Limits,
    sink: &mut Sink<'_, P::Finding>,
) -> Searched<I, P::State> {
    let shared = Shared {
        policy,
        limits,
        variables: cells.first().map_or(0, |(x, _)| x.len()),
        sink: Mutex::new(sink),
        stop: OnceLock::new(),
        boxes: AtomicU64::new(0),
        idle: AtomicUsize::new(0),
        resting: Mutex::new(Vec::new()),
    };
    let mut first = shared.thread();
    let shares = vec![1.0 / cells.len() as f64; cells.len()];
    limits.watch.iter().for_each(|watch| watch.begin(shares.iter().sum()));
    let pieces = cells.into_iter().zip(shares).map(|((x, state), share)| Piece { x, state, share });
    let mut pieces: Vec<_> = pieces.collect();
    // The deepest come first, as they would have, so that resuming does not lengthen the list.
    pieces.sort_by(|a, b| a.share.total_cmp(&b.share));
    first.frontier.refill(pieces.into_iter());
    let wants_threads = limits.threads != 1;
    shared.run(&mut first, &mut |_| wants_threads && limits.start.elapsed() > ALONE);
    if first.frontier.is_empty() || shared.stop.get().is_some() {
        shared.rest(first);
    } else {
        shared.spread(first);
    }

    let (mut pending, mut stats, mut x) = (Vec::new(), Stats::default(), Vec::new());
    for thread in lock(&shared.resting).iter_mut() {
        stats.add(&thread.frontier.stats);
        while let Some(state) = thread.frontier.pop(&mut x) {
            pending.push(((x.clone(), state), thread.frontier.share_in_hand()));
        }
    }
    pending.sort_by(|((a, _), _), ((b, _), _)| boxes::compare(a, b));
    let (pending, shares): (Vec<_>, _) = pending.into_iter().unzip();
    stats.bookmark.shares = shares;
    stats.seconds = limits.start.elapsed().as_secs_f64();
    Searched { stop: shared.stop.get().copied().filter(|_| !pending.is_empty()), pending, stats }
}

struct Thread<I: Interval, P: Policy<I>> {
    worker: P::Worker,
    frontier: Frontier<I, P::State, P::Finding>,
    x: Vec<I>,
}

struct Shared<'a, 's, I: Interval, P: Policy<I>> {
    policy: &'a P,
    limits: &'a Limits,
    variables: usize,
    sink: Mutex<&'a mut Sink<'s, P::Finding>>,
    stop: OnceLock<Stop>,
    /// Counted only under a limit.
    boxes: AtomicU64,
    /// How many more threads may start.
    idle: AtomicUsize,
    resting: Mutex<Vec<Thread<I, P>>>,
}

/// A panic on another thread is passed on by rayon, so poison adds nothing.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<I: Interval, P: Policy<I>> Shared<'_, '_, I, P> {
    fn thread(&self) -> Thread<I, P> {
        let resting = lock(&self.resting).pop();
        resting.unwrap_or_else(|| Thread {
            worker: self.policy.worker(),
            frontier: Frontier::new(self.variables),
            x: Vec::new(),
        })
    }

    /// Visits boxes until there are none, the search stops, or `pause` says so.
    fn run(&self, thread: &mut Thread<I, P>, pause: &mut dyn FnMut(&mut Thread<I, P>) -> bool) {
        while !thread.frontier.is_empty() && self.stop.get().is_none() && !pause(thread) {
            let boxes =
                self.limits.max_boxes.map_or(0, |_| self.boxes.fetch_add(1, Ordering::Relaxed));
            if let Some(reason) = self.limits.reason_to_stop(boxes) {
                self.stop.get_or_init(|| reason);
            } else if let Some(state) = thread.frontier.pop(&mut thread.x) {
                thread.frontier.stats.boxes += 1;
                self.policy.visit(&mut thread.worker, &mut thread.x, state, &mut thread.frontier);
                thread.frontier.pass_on_share();
                self.deliver(&mut thread.frontier);
                if let Some(watch) = &self.limits.watch {
                    watch.take_if_due(&mut thread.frontier.tally);
                }
            }
        }
    }

    fn deliver(&self, frontier: &mut Frontier<I, P::State, P::Finding>) {
        if !frontier.findings.is_empty() {
            frontier.tally.results += frontier.findings.len() as u64;
            let mut sink = lock(&self.sink);
            for finding in frontier.findings.drain(..) {
                if sink(finding).is_break() {
                    self.stop.get_or_init(|| Stop::Cancelled);
                }
            }
        }
        if let Some(reason) = frontier.stop.take() {
            self.stop.get_or_init(|| reason);
        }
    }

    fn rest(&self, mut thread: Thread<I, P>) {
        self.policy.flush(&mut thread.worker, &mut thread.frontier);
        self.deliver(&mut thread.frontier);
        self.limits.watch.iter().for_each(|watch| watch.take(&mut thread.frontier.tally));
        lock(&self.resting).push(thread);
    }

    /// Goes on in rayon's current pool, or in a larger one if more threads are wanted.
    fn spread(&self, first: Thread<I, P>) {
        let wanted = self.limits.threads;
        let builder = || rayon::ThreadPoolBuilder::new().num_threads(wanted.min(1024)).build().ok();
        let pool = (wanted > rayon::current_num_threads()).then(builder).flatten();
        let start = || {
            let available = rayon::current_num_threads();
            let threads = if wanted == 0 { available } else { wanted.min(available) };
            self.idle.store(threads - 1, Ordering::Relaxed);
            rayon::scope(|scope| self.share(scope, first));
        };
        match pool {
            Some(pool) => pool.install(start),
            None => start(),
        }
    }

    fn share<'scope>(&'scope self, scope: &rayon::Scope<'scope>, mut thread: Thread<I, P>) {
        self.run(&mut thread, &mut |thread| {
            let claim = |idle: usize| idle.checked_sub(1);
            if self.idle.fetch_update(Ordering::Relaxed, Ordering::Relaxed, claim).is_ok() {
                match thread.frontier.spare() {
                    Some(cell) => scope.spawn(move |scope| {
                        let mut helper = self.thread();
                        helper.frontier.refill([cell].into_iter());
                        self.share(scope, helper);
                    }),
                    None => _ = self.idle.fetch_add(1, Ordering::Relaxed),
                }
            }
            false
        });
        self.rest(thread);
        self.idle.fetch_add(1, Ordering::Relaxed);
    }
}
