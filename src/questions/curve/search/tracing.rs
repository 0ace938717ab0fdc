//! Follows the curves through the starts that a search has found, and gives them their sleeves.
//!
//! The result is that of following the starts in order. Other threads work ahead, each curve apart
//! from all others, and such a draft is taken only if following its start in turn would give the same.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Mutex;
use std::thread;

use serde::{Deserialize, Serialize};

use super::sleeves;
use crate::interval::{Interval, boxes, check_environment};
use crate::kernel::curve::{Components, Point, Sleeve, saved};
use crate::kernel::linear::BoxTree;
use crate::questions::curve::walk::{Spent, WalkState, Walker};
use crate::run::Stop;
use crate::run::memory::Budget;
use crate::run::threads::{helpers, lock, try_spawn};

/// The least and the most starts that a thread takes at once. Neighbours are often on one curve, so
/// it takes them in a row.
const FEWEST_IN_A_ROW: usize = 4;
const MOST_IN_A_ROW: usize = 4096;

/// A proved point that a box has found.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(super) struct Sighting<I> {
    #[serde(with = "saved::sides")]
    pub(super) place: Vec<I>,
    pub(super) point: Point<I>,
}

/// The known curves, and all that is needed to go on tracing after a stop.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(crate) struct Tracing<I> {
    pub(super) components: Components<I>,
    /// Those of the search's present round.
    pub(super) sightings: Vec<Sighting<I>>,
    /// Those of the last round that are still to be followed.
    starts: VecDeque<Point<I>>,
    walk: Option<WalkState<I>>,
    /// Those of the chain in hand, up to the step in the place `next_step`.
    sleeves: Vec<Sleeve<I>>,
    next_step: usize,
    /// The steps that were tried in all.
    pub(super) tries: u64,
}

/// One curve that was traced ahead of its turn, and what that took.
type Draft<I> = (Components<I>, Spent);

impl<I: Interval> Tracing<I> {
    pub(super) fn new(components: Components<I>) -> Self {
        let (sightings, starts, walk, sleeves, next_step, tries) = Default::default();
        Self { components, sightings, starts, walk, sleeves, next_step, tries }
    }

    /// About the memory that its steps and sleeves take.
    pub(super) fn bytes(&self, variables: usize) -> u64 {
        let sleeves = self.components.sleeves() + self.sleeves.len();
        self.components.steps() as u64 * step_bytes::<I>(variables)
            + sleeves as u64 * sleeve_bytes::<I>(variables)
    }

    /// Makes starts of the sightings, in an order that does not depend on who found which first.
    pub(super) fn end_round(&mut self) {
        self.sightings.sort_by(|a, b| boxes::compare(&a.place, &b.place));
        self.starts.extend(self.sightings.drain(..).map(|sighting| sighting.point));
    }

    /// Finishes the known curves, and then follows each start that is still new.
    pub(super) fn go_on<'f>(
        &mut self,
        walker: &mut Walker<'f, I>,
        new_walker: &dyn Fn() -> Walker<'f, I>,
    ) -> Result<(), Stop> {
        while self.components.take_unfinished() {
            self.finish(walker)?;
        }
        while !self.starts.is_empty() {
            let rows = (self.starts.len() / FEWEST_IN_A_ROW).max(1);
            let rows = rows.min(1 + helpers(walker.limits.threads));
            let length = self.starts.len().div_ceil(rows).min(MOST_IN_A_ROW);
            let drafts = Mutex::new(BTreeMap::new());
            thread::scope(|scope| {
                for row in 1..rows {
                    let places = self.starts.iter().enumerate().skip(row * length).take(length);
                    let starts: Vec<_> = places
                        .filter(|(_, start)| self.components.is_new(start.enclosure()))
                        .map(|(place, start)| (place - length, start.clone()))
                        .collect();
                    let mut helper = new_walker();
                    (helper.limits, helper.spent) = (walker.limits.clone(), walker.spent);
                    let drafts = &drafts;
                    try_spawn(scope, move || work_ahead(helper, starts, rows as u64, drafts));
                }
                (0..length).try_for_each(|_| self.follow_next(walker, None))
            })?;
            for place in 0..(rows - 1) * length {
                self.follow_next(walker, lock(&drafts).remove(&place))?;
            }
        }
        Ok(())
    }

    fn follow_next(&mut self, walker: &mut Walker<I>, draft: Option<Draft<I>>) -> Result<(), Stop> {
        let is_new = |start: &Point<I>| self.components.is_new(start.enclosure());
        let Some(start) = self.starts.pop_front().filter(is_new) else { return Ok(()) };
        if let Some((curve, spent)) = draft
            && walker.can_afford(spent)
            && self.components.absorb(curve)
        {
            walker.spent += spent;
            return Ok(());
        }
        self.components.begin(start);
        self.finish(walker)
    }

    /// Follows the chain in hand to its ends, and lists it with its sleeves.
    fn finish(&mut self, walker: &mut Walker<I>) -> Result<(), Stop> {
        walker.follow(&mut self.components, &mut self.walk)?;
        let each = sleeve_bytes::<I>(walker.control.domain.outer.len());
        while let Some((place, stretch)) = self.components.next_bare(self.next_step) {
            let before = self.sleeves.len();
            let found = walker.guard(|walker| sleeves::around(walker, &stretch, 0))?;
            found.into_iter().for_each(|sleeve| sleeves::add(sleeve, &mut self.sleeves));
            walker.spent.bytes += each * (self.sleeves.len() - before) as u64;
            self.next_step = place + 1;
            walker.check_time_and_memory()?;
        }
        self.components.finish(std::mem::take(&mut self.sleeves));
        self.next_step = 0;
        Ok(())
    }
}

/// Drafts the curves through `starts`, within the limits that it shares with so many `threads`.
fn work_ahead<I: Interval>(
    mut walker: Walker<I>,
    starts: Vec<(usize, Point<I>)>,
    threads: u64,
    shelf: &Mutex<BTreeMap<usize, Draft<I>>>,
) {
    let (mut drafts, mut extents) = (Vec::<(usize, Draft<I>)>::new(), BoxTree::default());
    for (place, start) in starts {
        let x = start.enclosure();
        if extents.any(x, |number| !drafts[number].1.0.is_new(x)) {
            continue;
        }
        let (mut alone, before) = (Tracing::new(Components::apart(x.len())), walker.spent);
        alone.components.begin(start);
        if alone.finish(&mut walker).is_err() || check_environment().is_err() {
            break;
        }
        let spent = walker.spent - before;
        walker.spent.bytes += (threads - 1) * spent.bytes;
        extents.push(alone.components.extent());
        drafts.push((place, (alone.components, spent)));
    }
    lock(shelf).extend(drafts);
}

/// A step keeps its tube and both its points, and a stopped report holds all that as text.
pub(super) fn step_bytes<I: Interval>(variables: usize) -> u64 {
    Budget::cost::<I>(20, 40 * variables)
}

fn sleeve_bytes<I: Interval>(variables: usize) -> u64 {
    Budget::cost::<I>(3, 8 * variables)
}
