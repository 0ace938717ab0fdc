//! What a later search needs to know about an earlier one, besides its boxes.

use std::fmt;

use super::shard::Portion;
use super::stats::Stats;
use super::subject::Subject;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Bookmark {
    /// `None` in a report from before there were subjects.
    pub(crate) subject: Option<Subject>,
    /// `None` for a search of the whole box.
    pub(crate) portion: Option<Portion>,
    /// How much of the search each pending box stands for. Only progress and order depend on it.
    pub(crate) shares: Vec<f64>,
    /// What the search knew of each pending box, as [`Worklist`](super::worklist::Worklist) writes it.
    pub(crate) notes: Option<String>,
    /// Whether it stopped amid a family that had given boxes up. It is not saved.
    pub(super) has_clusters: bool,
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
        self.subject = self.subject.take().or_else(|| other.subject.clone());
        self.portion = self.portion.or(other.portion);
        self.inherited.0 = self.inherited.0.saturating_add(other.inherited.0);
        self.inherited.1 += other.inherited.1;
    }
}

/// Short, since it would drown the counts that it is printed with.
impl fmt::Debug for Bookmark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bookmark").field("portion", &self.portion).finish_non_exhaustive()
    }
}
