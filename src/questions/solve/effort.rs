//! Which contractors pay, judged by counts and never by the clock, so that runs repeat exactly.

use serde::{Deserialize, Serialize};

/// The weight of the record so far, against that of the latest run.
const FADING: f32 = 0.7;
/// A tool runs in full unless another gains this many times more for its work.
const TOLERATED: f32 = 4.0;
/// A tool that does not pay still gets this share of the cheapest one's work, to show a change.
const PROBING: f32 = 0.25;

/// The contractors whose use is rationed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tool {
    Relaxation,
    Shaving,
    /// Shaving with the equations that elimination adds.
    ChainShaving,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Ledger {
    /// Fading sums of the shares cut off the sides, and of the work, in about nanoseconds.
    gain: f32,
    work: f32,
    /// The tool runs when this reaches 1.
    credit: f32,
}

/// What each tool has gained for its work on the way from the first box to this one.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Effort([Ledger; 3]);

impl Effort {
    /// Gives a tool that has not run yet the record that it is expected to earn.
    pub(super) fn expect(&mut self, tool: Tool, gain: f64, work: f64) {
        if self.0[tool as usize].work == 0.0 {
            self.record(tool, gain, work);
        }
    }

    pub(super) fn record(&mut self, tool: Tool, gain: f64, work: f64) {
        let record = &mut self.0[tool as usize];
        record.gain = FADING * record.gain + gain as f32;
        record.work = FADING * record.work + work.max(1.0) as f32;
    }

    /// How much of a full run the tool deserves: all of it unless another pays much better.
    pub(super) fn share(&self, tool: Tool) -> f32 {
        let rate = |record: &Ledger| {
            if record.work > 0.0 { (record.gain + 0.01) / record.work } else { 0.0 }
        };
        let (own, best) = (&self.0[tool as usize], self.0.iter().map(rate).fold(0.0, f32::max));
        if own.work == 0.0 { 1.0 } else { (TOLERATED * rate(own) / best).min(1.0) }
    }

    /// Whether to run a tool that cannot run in part. One that pays little still runs now and then.
    pub(super) fn allows(&mut self, tool: Tool) -> bool {
        let share = self.share(tool);
        let cheapest = self
            .0
            .iter()
            .map(|record| record.work)
            .filter(|&work| work > 0.0)
            .fold(f32::MAX, f32::min);
        let record = &mut self.0[tool as usize];
        record.credit += share.max(PROBING * (cheapest / record.work).min(1.0));
        let allows = record.credit >= 1.0;
        record.credit -= f32::from(allows);
        allows
    }
}
