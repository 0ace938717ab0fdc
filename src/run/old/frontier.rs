//! One thread's stack of boxes, and what a visit leaves behind.

use super::watch::Tally;
use super::{Stats, Stop};
use crate::interval::Interval;

/// A box on its way into or out of a frontier.
pub(super) struct Piece<I, State> {
    pub(super) x: Vec<I>,
    pub(super) state: State,
    /// How much of the whole search it stands for.
    pub(super) share: f64,
}

struct Entry<State> {
    state: State,
    share: f64,
    /// Whether the box must stay on this thread.
    is_together: bool,
}

/// The boxes lie end to end, so that pushing one allocates nothing once the stack is deep enough.
pub(crate) struct Frontier<I, State, Finding> {
    variables: usize,
    sides: Vec<I>,
    states: Vec<Entry<State>>,
    is_together: bool,
    /// The share of the box in hand, and where its parts start in `states`.
    in_hand: (f64, usize),
    pub(super) tally: Tally,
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
            in_hand: (0.0, 0),
            tally: Tally::default(),
            findings: Vec::new(),
            stop: None,
            stats: Stats::default(),
        }
    }

    /// Adds a box. The last one added is the next one visited.
    pub(crate) fn push(&mut self, x: &[I], state: State) {
        assert_eq!(x.len(), self.variables, "all boxes of a search have the same variables");
        self.sides.extend_from_slice(x);
        self.states.push(Entry { state, share: 0.0, is_together: self.is_together });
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
        let Entry { state, share, is_together } = self.states.pop()?;
        (self.is_together, self.in_hand) = (is_together, (share, self.states.len()));
        x.clear();
        x.extend(self.sides.drain(self.states.len() * self.variables..));
        Some(state)
    }

    /// After a visit: the parts of the box split its share, or else that much is decided.
    pub(super) fn pass_on_share(&mut self) {
        let (share, first) = self.in_hand;
        let parts = &mut self.states[first..];
        let each = share / parts.len().max(1) as f64;
        parts.iter_mut().for_each(|part| part.share = each);
        self.tally.decided += if parts.is_empty() { share } else { 0.0 };
        self.tally.boxes += 1;
    }

    pub(super) fn share_in_hand(&self) -> f64 {
        self.in_hand.0
    }

    /// Whether the parts of the box in hand must stay on this thread.
    pub(super) fn is_together(&self) -> bool {
        self.is_together
    }

    pub(super) fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    /// The oldest box, which is likely the most work, if another thread may have it.
    pub(super) fn spare(&mut self) -> Option<Piece<I, State>> {
        let can_spare = self.states.len() > 1 && !self.states[0].is_together;
        let Entry { state, share, .. } = can_spare.then(|| self.states.remove(0))?;
        Some(Piece { x: self.sides.drain(..self.variables).collect(), state, share })
    }

    /// Starts on boxes that descend from none here.
    pub(super) fn refill(&mut self, pieces: impl DoubleEndedIterator<Item = Piece<I, State>>) {
        self.is_together = false;
        for Piece { x, state, share } in pieces.rev() {
            self.push(&x, state);
            self.states.last_mut().expect("one was just pushed").share = share;
        }
    }
}
