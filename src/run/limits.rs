//! When a search must stop, and who is told how it goes.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::memory::Budget;
use super::solver::Settings;
use super::trusted::Trusted;
use super::watch::Watch;
use super::{Stats, Stop};
use crate::halt::{Alarm, Halt};

#[derive(Clone, Debug)]
pub(crate) struct Limits {
    pub(crate) start: Instant,
    /// The time limit and the cancellation, which a step in hand hears too.
    pub(crate) alarm: Alarm,
    /// The time of the next checkpoint, which waits for the steps in hand.
    pause: Option<Instant>,
    /// Whether the first box is visited however late it is, so that each resume advances.
    must_advance: bool,
    pub(crate) max_boxes: Option<u64>,
    pub(crate) memory: Budget,
    /// 0 is the default number.
    pub(crate) threads: usize,
    pub(super) watch: Option<Arc<Watch>>,
    pub(super) trusted: Option<Trusted>,
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Timeout => Self::Timeout,
            Halt::Cancelled => Self::Cancelled,
        }
    }
}

impl Limits {
    /// For a search that starts now.
    pub(super) fn new(settings: &Settings) -> Self {
        let start = Instant::now();
        let after = |time: Option<Duration>| time.and_then(|time| start.checked_add(time));
        let cancel = settings.cancel.as_ref().map(|cancel| cancel.0.clone());
        Self {
            start,
            alarm: Alarm { deadline: after(settings.timeout), cancel },
            pause: after(settings.pause),
            must_advance: false,
            max_boxes: settings.max_boxes,
            memory: Budget::new(settings.max_memory),
            threads: settings.threads,
            watch: settings.observer.clone().map(|observer| Arc::new(Watch::new(observer))),
            trusted: settings.trusted.clone(),
        }
    }

    /// Why a loop outside the engine must stop now, after so many boxes. The observer hears of them.
    pub(crate) fn reached(&self, boxes: u64) -> Option<Stop> {
        self.watch.iter().for_each(|watch| watch.count_up_to(boxes));
        self.reason_to_stop(boxes)
    }

    pub(super) fn reason_to_stop(&self, boxes: u64) -> Option<Stop> {
        let is_due = || boxes > 0 && self.pause.is_some_and(|pause| Instant::now() >= pause);
        match self.alarm.has_rung() {
            Some(Halt::Cancelled) => Some(Stop::Cancelled),
            _ if self.max_boxes.is_some_and(|most| boxes >= most) => Some(Stop::MaxBoxes),
            Some(Halt::Timeout) if boxes > 0 || !self.must_advance => Some(Stop::Timeout),
            _ => is_due().then_some(Stop::Timeout),
        }
    }

    /// Whether the alarm allows one more task, after so many.
    pub(super) fn has_time(&self, done: u64) -> bool {
        let is_owed = |halt| halt == Halt::Timeout && done == 0 && self.must_advance;
        self.alarm.has_rung().is_none_or(is_owed)
    }

    /// Whether the time that is left is needed to add and to write so many more results.
    pub(super) fn is_too_late_for(&self, results: u64) -> bool {
        let needed = Duration::from_micros(20 * results);
        results > 0
            && self
                .alarm
                .deadline
                .is_some_and(|end| end.saturating_duration_since(Instant::now()) < needed)
    }

    /// For going on from an earlier search, which had so many results.
    pub(crate) fn resuming(self, earlier: &Stats, results: usize) -> Self {
        self.watch.iter().for_each(|watch| watch.inherit(earlier.boxes, results));
        Self { must_advance: true, ..self }
    }

    /// What is left of them once `spent` is counted, as by a search at a lower precision.
    pub(crate) fn after(mut self, spent: &Stats) -> Self {
        self.watch.iter().for_each(|watch| watch.inherit(spent.boxes, 0));
        let (old_boxes, old_seconds) = spent.bookmark.inherited;
        let time = Duration::try_from_secs_f64(spent.seconds - old_seconds).unwrap_or_default();
        let earlier = |end: Instant| end.checked_sub(time).unwrap_or(self.start);
        (self.alarm.deadline, self.pause) =
            (self.alarm.deadline.map(earlier), self.pause.map(earlier));
        let boxes = spent.boxes.saturating_sub(old_boxes);
        Self { max_boxes: self.max_boxes.map(|most| most.saturating_sub(boxes)), ..self }
    }
}
