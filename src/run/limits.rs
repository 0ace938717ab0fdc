//! When a search must stop, and who is told how it goes.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::solver::Settings;
use super::watch::Watch;
use super::{Cancel, Shard, Stats, Stop};
use crate::halt::{Alarm, Halt};

#[derive(Clone, Debug)]
pub(crate) struct Limits {
    pub(crate) start: Instant,
    pub(crate) deadline: Option<Instant>,
    pub(crate) max_boxes: Option<u64>,
    /// 0 is all of rayon's.
    pub(crate) threads: usize,
    cancel: Option<Cancel>,
    pub(super) watch: Option<Arc<Watch>>,
    /// The part of the first boxes to search.
    pub(super) shard: Option<Shard>,
    pub(super) pieces: Option<u32>,
    /// The shares of the first boxes, if an earlier search left them.
    pub(super) shares: Vec<f64>,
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
        Self {
            start,
            deadline: settings.timeout.and_then(|timeout| start.checked_add(timeout)),
            max_boxes: settings.max_boxes,
            threads: settings.threads,
            cancel: settings.cancel.clone(),
            watch: settings.observer.clone().map(|observer| Arc::new(Watch::new(observer))),
            shard: None,
            pieces: settings.pieces,
            shares: Vec::new(),
        }
    }

    /// Why a loop outside the engine must stop now, after so many boxes. The observer hears of them.
    pub(crate) fn reached(&self, boxes: u64) -> Option<Stop> {
        self.watch.iter().for_each(|watch| watch.count_up_to(boxes));
        self.reason_to_stop(boxes)
    }

    pub(super) fn reason_to_stop(&self, boxes: u64) -> Option<Stop> {
        if self.is_cancelled() {
            return Some(Stop::Cancelled);
        }
        if self.max_boxes.is_some_and(|most| boxes >= most) {
            return Some(Stop::MaxBoxes);
        }
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline).then_some(Stop::Timeout)
    }

    pub(crate) fn alarm(&self) -> Alarm {
        Alarm { deadline: self.deadline, cancel: self.cancel.clone().map(|cancel| cancel.0) }
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.cancel.as_ref().is_some_and(Cancel::is_cancelled)
    }

    /// What is left of them once `spent` is counted, as by a search at a lower precision.
    pub(crate) fn after(self, spent: &Stats) -> Self {
        self.watch.iter().for_each(|watch| watch.inherit(spent.boxes, 0));
        let (old_boxes, old_seconds) = spent.bookmark.inherited;
        let time = Duration::try_from_secs_f64(spent.seconds - old_seconds).unwrap_or_default();
        let boxes = spent.boxes.saturating_sub(old_boxes);
        Self {
            deadline: self.deadline.map(|end| end.checked_sub(time).unwrap_or(self.start)),
            max_boxes: self.max_boxes.map(|most| most.saturating_sub(boxes)),
            ..self
        }
    }
}
