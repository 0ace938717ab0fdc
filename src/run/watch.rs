//! Following a search from outside, and ending it.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::Solver;
use super::threads::lock;
use crate::interval::Interval;

/// Ends searches from any thread. Its clones are the same handle.
///
/// ```
/// use boxwise::{Cancel, Model, Solver, Stop, interval::F64};
///
/// let model: Model = "Variables x in [0, 2]; Constraints x^2 = 2;".parse()?;
/// let handle = Cancel::new();
/// let solver = Solver::<F64>::new().cancelled_by(&handle);
/// handle.cancel();
/// assert_eq!(solver.solve(&model, model.domain())?.stop(), Some(Stop::Cancelled));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(pub(super) Arc<AtomicBool>);

impl Cancel {
    /// A handle that is not cancelled yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every search that has this handle, now or later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it was cancelled.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Setting the flag cancels, which a signal handler may do.
impl From<Arc<AtomicBool>> for Cancel {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

/// How far a search has come. It is an estimate, and proves nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the box that is decided, from 0 to 1, where each cut counts as a halving.
    /// `None` along a curve, whose length is unknown.
    pub decided: Option<f64>,
    /// The roots, boxes or tiles so far, before those found twice are dropped.
    pub results: u64,
    /// The boxes examined.
    pub boxes: u64,
    /// The mean rate since this call began.
    pub boxes_per_second: f64,
}

impl<I: Interval> Solver<I> {
    /// Stops once `handle` is cancelled, and lists the rest as pending.
    pub fn cancelled_by(mut self, handle: &Cancel) -> Self {
        self.settings.cancel = Some(handle.clone());
        self
    }

    /// Calls `observer` about once a `period` while a search runs. The calls come one at a time from
    /// the searching threads, so it should be quick.
    ///
    /// ```
    /// use std::time::Duration;
    /// use boxwise::{Model, Solver, interval::F64};
    ///
    /// let model: Model = "Variables x in [0, 100]; Constraints sin(x) = 0.5;".parse()?;
    /// let solver = Solver::<F64>::new().observe(Duration::from_secs(1), |progress| {
    ///     eprintln!("{} results in {} boxes", progress.results, progress.boxes);
    /// });
    /// assert_eq!(solver.solve(&model, model.domain())?.roots().len(), 32);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn observe(
        mut self,
        period: Duration,
        observer: impl Fn(&Progress) + Send + Sync + 'static,
    ) -> Self {
        self.settings.observer = Some(Observer { period, call: Arc::new(observer) });
        self
    }
}

#[derive(Clone)]
pub(crate) struct Observer {
    period: Duration,
    call: Arc<dyn Fn(&Progress) + Send + Sync>,
}

impl fmt::Debug for Observer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Observer").field("period", &self.period).finish_non_exhaustive()
    }
}

/// What one thread has done since it last told the [`Watch`].
#[derive(Debug, Default)]
pub(super) struct Tally {
    pub(super) decided: f64,
    pub(super) results: u64,
    pub(super) boxes: u64,
    /// Counted from the start of the watch.
    due: Duration,
}

/// The progress of one call, summed over its threads.
#[derive(Debug)]
pub(super) struct Watch {
    observer: Observer,
    start: Instant,
    totals: Mutex<Totals>,
}

#[derive(Debug, Default)]
struct Totals {
    progress: Progress,
    /// The boxes of the searches that this one goes on from.
    inherited: u64,
    shown: Duration,
}

impl Watch {
    pub(super) fn new(observer: Observer) -> Self {
        Self { observer, start: Instant::now(), totals: Mutex::default() }
    }

    /// Counts the work of an earlier search.
    pub(super) fn inherit(&self, boxes: u64, results: usize) {
        let totals = &mut *lock(&self.totals);
        (totals.inherited, totals.progress.results) = (boxes, results as u64);
    }

    /// A search begins, with this share of the box still open.
    pub(super) fn begin(&self, open: f64) {
        lock(&self.totals).progress.decided = Some((1.0 - open).max(0.0));
    }

    /// Takes the tally a few times a period, so that threads seldom meet at the lock.
    pub(super) fn take_if_due(&self, tally: &mut Tally) {
        if self.start.elapsed() >= tally.due {
            self.take(tally);
        }
    }

    pub(super) fn take(&self, tally: &mut Tally) {
        let due = self.start.elapsed().saturating_add(self.observer.period / 4);
        let tally = std::mem::replace(tally, Tally { due, ..Tally::default() });
        self.update(&|progress| {
            progress.decided = progress.decided.map(|share| (share + tally.decided).min(1.0));
            progress.results += tally.results;
            progress.boxes += tally.boxes;
        });
    }

    /// For a loop outside the engine, which counts its own boxes.
    pub(super) fn count_up_to(&self, boxes: u64) {
        self.update(&|progress| progress.boxes = progress.boxes.max(boxes));
    }

    fn update(&self, change: &dyn Fn(&mut Progress)) {
        let totals = &mut *lock(&self.totals);
        change(&mut totals.progress);
        let now = self.start.elapsed();
        if now.saturating_sub(totals.shown) >= self.observer.period {
            totals.shown = now;
            let progress = Progress {
                boxes: totals.inherited.saturating_add(totals.progress.boxes),
                boxes_per_second: totals.progress.boxes as f64 / now.as_secs_f64().max(1e-9),
                ..totals.progress
            };
            crate::halt::uninterrupted(|| (self.observer.call)(&progress));
        }
    }
}
