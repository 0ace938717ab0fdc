//! What a later search needs to know about an earlier one, besides its boxes.

use super::shard::Portion;
use super::{Limits, Stats};
use crate::error::Error;
use crate::function::SearchBox;
use crate::interval::{Interval, boxes};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Bookmark {
    /// `None` for a search of the whole box.
    pub(crate) portion: Option<Portion>,
    /// How much of the search each pending box stands for. Only progress and order depend on it.
    pub(crate) shares: Vec<f64>,
    /// The boxes and seconds from before the search was resumed, which no limit counts.
    pub(super) inherited: (u64, f64),
}

impl Stats {
    /// Adds the work of the search that this one resumed.
    pub(crate) fn go_on_from(&mut self, earlier: &Self) {
        self.add(earlier);
        self.bookmark.inherited = (earlier.boxes, earlier.seconds);
    }
}

impl Bookmark {
    pub(super) fn add(&mut self, other: &Self) {
        self.portion = self.portion.or(other.portion);
        self.inherited.0 = self.inherited.0.saturating_add(other.inherited.0);
        self.inherited.1 += other.inherited.1;
    }
}

impl<I: Interval> SearchBox<I> {
    /// Refuses boxes with another number of variables.
    pub(crate) fn check_earlier<'a>(
        &self,
        mut earlier: impl Iterator<Item = &'a Vec<I>>,
    ) -> Result<(), Error> {
        let what = "a box of the earlier search";
        earlier.try_for_each(|x| Error::check_length(what, x.len(), self.outer.len()))
    }

    /// The parts of an earlier search's boxes that lie in this one.
    pub(crate) fn clip(&self, mut earlier: Vec<Vec<I>>) -> Result<Vec<Vec<I>>, Error> {
        self.check_earlier(earlier.iter())?;
        earlier.retain_mut(|x| boxes::narrow(x, &self.outer));
        Ok(earlier)
    }
}

impl Limits {
    /// For a search of the pending boxes of an earlier one, which had so many results.
    pub(crate) fn resuming(mut self, earlier: &Stats, results: usize) -> Self {
        self.watch.iter().for_each(|watch| watch.inherit(earlier.boxes, results));
        let uncut = earlier.bookmark.portion.filter(|portion| portion.cut.is_none());
        self.shard = uncut.map(|portion| portion.shard);
        self.shares.clone_from(&earlier.bookmark.shares);
        self
    }

    /// The share of each of so many first boxes.
    pub(super) fn first_shares(&self, count: usize) -> Vec<f64> {
        let are_known = self.shares.len() == count
            && self.shares.iter().all(|share| (0.0..=1.0).contains(share));
        if are_known { self.shares.clone() } else { vec![1.0 / count as f64; count] }
    }
}
