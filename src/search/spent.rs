//! Limits that span several searches.

use std::time::Duration;

use super::{Limits, Stats};

impl Limits {
    /// What is left of them once `spent` is counted, as by a search at a lower precision.
    pub(crate) fn after(self, spent: &Stats) -> Self {
        let time = Duration::from_secs_f64(spent.seconds);
        Self {
            deadline: self.deadline.map(|end| end.checked_sub(time).unwrap_or(self.start)),
            max_boxes: self.max_boxes.map(|most| most.saturating_sub(spent.boxes)),
            ..self
        }
    }
}
