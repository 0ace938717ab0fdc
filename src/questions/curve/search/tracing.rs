//! Follows the curves through the starts that a search has found, and gives them their sleeves.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::sleeves;
use crate::interval::Interval;
use crate::kernel::curve::{Components, Point, Sleeve};
use crate::questions::curve::walk::{Walk, Walker};
use crate::run::Stop;

/// The known curves, and all that is needed to go on tracing after a stop.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(super) struct Tracing<I> {
    pub(super) components: Components<I>,
    pub(super) starts: VecDeque<Point<I>>,
    walk: Option<Walk<I>>,
    /// Those of the chain in hand, up to the step in the place `next_step`.
    sleeves: Vec<Sleeve<I>>,
    next_step: usize,
    /// The steps that were tried in all.
    #[serde(default)]
    pub(super) tries: u64,
}

impl<I: Interval> Tracing<I> {
    pub(super) fn new(components: Components<I>) -> Self {
        let (starts, walk, sleeves, next_step, tries) = Default::default();
        Self { components, starts, walk, sleeves, next_step, tries }
    }

    /// Finishes the known curves, and then follows each start that is still new.
    pub(super) fn go_on(&mut self, walker: &mut Walker<I>) -> Result<(), Stop> {
        while self.components.take_unfinished() {
            self.finish(walker)?;
        }
        while let Some(start) = self.starts.pop_front() {
            self.components.begin(start);
            self.finish(walker)?;
        }
        Ok(())
    }

    /// Follows the chain in hand to its ends, and lists it with its sleeves.
    fn finish(&mut self, walker: &mut Walker<I>) -> Result<(), Stop> {
        walker.follow(&mut self.components, &mut self.walk)?;
        while let Some((place, stretch)) = self.components.next_bare(self.next_step) {
            let found = walker.guard(|walker| sleeves::around(walker, &stretch, 0))?;
            found.into_iter().for_each(|sleeve| sleeves::add(sleeve, &mut self.sleeves));
            self.next_step = place + 1;
        }
        self.components.finish(std::mem::take(&mut self.sleeves));
        self.next_step = 0;
        Ok(())
    }
}
