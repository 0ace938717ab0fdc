//! One thread's stack of boxes, and one visit.

use super::family::{Continuum, Family};
use super::question::{Siding, Strategy, Visit};
use super::stats::Stats;
use super::watch::Tally;
use super::worklist::{Batch, Entry};
use crate::function::Function;
use crate::halt::{Alarm, Halt};
use crate::interval::{F64, Interval, Unsound, check_environment};
use crate::kernel::claims::Claims;
use crate::kernel::contract::Contractor;
use crate::kernel::live::Desk;
use crate::kernel::problem::Problem;

/// Why a visit was undone.
pub(super) enum Undone {
    Halted(Halt),
    Unsound(Unsound),
}

/// A box that a visit left on a siding.
pub(super) type Sidetracked<I, State> = Option<(Siding, Entry<I, State>)>;

/// The boxes lie end to end, so that a visit allocates nothing once the stack is deep enough.
pub(super) struct Frontier<'a, I: Interval, F: Function<I>, S: Strategy<I, F>> {
    problem: Problem<'a, I, F>,
    strategy: &'a S,
    continuum: &'a Continuum,
    alarm: Alarm,
    worker: Option<S::Worker>,
    desk: Desk<I>,
    in_hand: Vec<I>,
    sides: Vec<I>,
    /// Each with its share of the search.
    states: Vec<(S::State, f64)>,
    family: Option<Family>,
    /// Where the members of the family start in `states`.
    first_member: usize,
    pub(super) trusted: Option<Box<dyn Contractor<F64>>>,
    pub(super) tally: Tally,
    pub(super) stats: Stats,
}

impl<'a, I: Interval, F: Function<I>, S: Strategy<I, F>> Frontier<'a, I, F, S> {
    pub(super) fn new(
        problem: Problem<'a, I, F>,
        strategy: &'a S,
        continuum: &'a Continuum,
        alarm: &Alarm,
    ) -> Self {
        Self {
            problem,
            strategy,
            continuum,
            alarm: alarm.clone(),
            worker: None,
            desk: Desk::default(),
            in_hand: problem.search_box().to_vec(),
            sides: Vec::new(),
            states: Vec::new(),
            family: None,
            first_member: 0,
            trusted: None,
            tally: Tally::default(),
            stats: Stats::default(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    /// What the visits have claimed, for the caller to take.
    pub(super) fn claims(&mut self) -> &mut Claims<I> {
        &mut self.desk.claims
    }

    /// Visits the next box. The strategy gets a copy, so a visit that is undone loses nothing.
    pub(super) fn visit(&mut self) -> Result<Sidetracked<I, S::State>, Undone> {
        let Self { problem, strategy, continuum, worker, desk, in_hand, family, stats, .. } = self;
        let (place, variables, had_family) =
            (self.states.len() - 1, in_hand.len(), family.is_some());
        let (state, share) = self.states[place].clone();
        in_hand.clone_from_slice(&self.sides[place * variables..]);
        let mut visit = Visit { state, stats, continuum, family, siding: None };
        let outcome = self.alarm.guard_in_place(|| {
            let worker = worker.get_or_insert_with(|| strategy.worker());
            desk.visit(*problem, in_hand, |live| {
                let left = match &mut self.trusted {
                    Some(own) => {
                        live.contract_on_trust(own.as_mut(), &mut visit.stats.trusted_steps)
                    }
                    None => Ok(live),
                };
                left.map_or_else(Into::into, |live| strategy.advance(worker, live, &mut visit))
            });
        });
        let Visit { state, siding, .. } = visit;
        // A function or a callback of the user's may have changed the arithmetic meanwhile.
        let is_sound = check_environment().map_err(Undone::Unsound);
        if let Err(undone) = outcome.map_err(Undone::Halted).and(is_sound) {
            (*worker, desk.claims, desk.parts) = Default::default();
            family.take_if(|_| !had_family);
            return Err(undone);
        }

        stats.boxes += 1;
        stats.bisections += std::mem::take(&mut desk.bisections);
        let parts = desk.parts.len() / variables;
        let each = share / parts.max(1) as f64;
        let sidetracked = siding.filter(|_| parts > 0).map(|siding| {
            let x = desk.parts.split_off((parts - 1) * variables);
            (siding, Entry { x, state: state.clone(), share: each })
        });
        self.sides.truncate(place * variables);
        self.sides.append(&mut desk.parts);
        self.states.truncate(place);
        self.states.resize(self.sides.len() / variables, (state, each));
        self.tally.boxes += 1;
        self.tally.decided += if parts == 0 { share } else { 0.0 };
        if !had_family {
            self.first_member = place;
        }
        Ok(sidetracked)
    }

    pub(super) fn has_family(&self) -> bool {
        self.family.is_some()
    }

    /// Lists the clusters of a family that has no member left.
    pub(super) fn finish_family(&mut self) {
        if self.states.len() <= self.first_member {
            if let Some(family) = self.family.take() {
                family.finish(&mut self.desk.held, self.continuum);
            }
            self.desk.claims.undecided.append(&mut self.desk.held);
        }
    }

    /// Whether another thread may have the oldest box.
    pub(super) fn can_spare(&self) -> bool {
        self.states.len() > 1 && (self.family.is_none() || self.first_member > 0)
    }

    /// The oldest box, which is likely the most work.
    pub(super) fn spare(&mut self) -> Entry<I, S::State> {
        let (state, share) = self.states.remove(0);
        self.first_member = self.first_member.saturating_sub(1);
        Entry { x: self.sides.drain(..self.in_hand.len()).collect(), state, share }
    }

    /// Only while it is empty.
    pub(super) fn load(&mut self, batch: Batch<I, S::State>) {
        let (family, clusters) = batch.family.unzip();
        (self.family, self.desk.held, self.first_member) =
            (family, clusters.unwrap_or_default(), 0);
        for Entry { x, state, share } in batch.entries.into_iter().rev() {
            assert_eq!(
                x.len(),
                self.in_hand.len(),
                "all boxes of a search have the same variables"
            );
            self.sides.extend(x);
            self.states.push((state, share));
        }
    }

    /// All that is left, with the family last.
    pub(super) fn unload(&mut self) -> impl Iterator<Item = Batch<I, S::State>> + use<I, F, S> {
        let boxes = self.sides.chunks(self.in_hand.len()).zip(self.states.drain(..));
        let entry = |(x, (state, share)): (&[I], _)| Entry { x: x.to_vec(), state, share };
        let mut others: Vec<_> = boxes.map(entry).rev().collect();
        self.sides.clear();
        let family = self.family.take().map(|family| Batch {
            entries: others.drain(..others.len() - self.first_member).collect(),
            family: Some((family, std::mem::take(&mut self.desk.held))),
        });
        (!others.is_empty()).then(|| others.into()).into_iter().chain(family)
    }
}
