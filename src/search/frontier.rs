//! One thread's stack of boxes, and what a visit leaves behind.

use super::{Stats, Stop};
use crate::interval::Interval;

/// The boxes lie end to end, so that pushing one allocates nothing once the stack is deep enough.
pub(crate) struct Frontier<I, State, Finding> {
    variables: usize,
    sides: Vec<I>,
    /// Each box's state, and whether it must stay on this thread.
    states: Vec<(State, bool)>,
    is_together: bool,
    pub(super) findings: Vec<Finding>,
    pub(super) stop: Option<Stop>,
    pub(crate) stats: Stats,
}

impl<I: Interval, State, Finding> Frontier<I, State, Finding> {
    pub(super) fn new(variables: usize) -> Self {
        Self {
            variables,
            sides: Vec::new(),
            states: Vec::new(),
            is_together: false,
            findings: Vec::new(),
            stop: None,
            stats: Stats::default(),
        }
    }

    /// Adds a box. The last one added is the next one visited.
    pub(crate) fn push(&mut self, x: &[I], state: State) {
        assert_eq!(x.len(), self.variables, "all boxes of a search have the same variables");
        self.sides.extend_from_slice(x);
        self.states.push((state, self.is_together));
    }

    /// Adds the two parts of `x` on either side of `point`, a point of that variable's side.
    pub(crate) fn bisect(
        &mut self,
        x: &mut [I],
        (variable, point): (usize, &I),
        lower_first: bool,
        state: State,
    ) where
        State: Clone,
    {
        let side = x[variable].clone();
        let (lower, upper) = (I::new(side.lo(), point.hi()), I::new(point.lo(), side.hi()));
        for part in if lower_first { [upper, lower] } else { [lower, upper] } {
            x[variable] = part;
            self.push(x, state.clone());
        }
        x[variable] = side;
        self.stats.bisections += 1;
    }

    /// Hands a result to the sink.
    pub(crate) fn emit(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    /// Ends the whole search. The box in hand is lost unless it is pushed or emitted.
    pub(crate) fn stop(&mut self, reason: Stop) {
        self.stop = Some(reason);
    }

    /// Everything that descends from the box in hand is visited by this worker, before any other
    /// box. So the worker may remember things about them, and results still repeat exactly.
    pub(crate) fn keep_together(&mut self) {
        self.is_together = true;
    }

    pub(super) fn pop(&mut self, x: &mut Vec<I>) -> Option<State> {
        let (state, is_together) = self.states.pop()?;
        self.is_together = is_together;
        x.clear();
        x.extend(self.sides.drain(self.states.len() * self.variables..));
        Some(state)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    /// The oldest box, which is likely the most work, if another thread may have it.
    pub(super) fn spare(&mut self) -> Option<(Vec<I>, State)> {
        let can_spare = self.states.len() > 1 && !self.states[0].1;
        can_spare.then(|| (self.sides.drain(..self.variables).collect(), self.states.remove(0).0))
    }

    /// Starts on boxes that descend from none here.
    pub(super) fn refill(&mut self, cells: impl DoubleEndedIterator<Item = (Vec<I>, State)>) {
        self.is_together = false;
        cells.rev().for_each(|(x, state)| self.push(&x, state));
    }
}
