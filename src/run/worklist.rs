//! The boxes that are still to be searched, and how they rest in a stopped result.
//!
//! There each is a pending box with a note. A search that reads the notes goes on exactly as it would
//! have. One that cannot, as at another precision, searches each pending box afresh.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::bookmark::Bookmark;
use super::family::{Continuum, Family};
use crate::digest::Digest;
use crate::interval::{Interval, boxes};
use crate::kernel::linear::BoxTree;
use crate::kernel::undecided::{Reason, Undecided};

/// A box on its way into or out of a thread's stack.
#[derive(Clone)]
pub(super) struct Entry<I, State> {
    pub(super) x: Vec<I>,
    pub(super) state: State,
    /// How much of the whole search it stands for.
    pub(super) share: f64,
}

/// Boxes for one thread.
pub(super) struct Batch<I, State> {
    /// The next one first.
    pub(super) entries: Vec<Entry<I, State>>,
    /// If they are the rest of a family: that, and its clusters so far.
    pub(super) family: Option<(Family, Vec<Undecided<I>>)>,
}

impl<I, State> From<Vec<Entry<I, State>>> for Batch<I, State> {
    fn from(entries: Vec<Entry<I, State>>) -> Self {
        Self { entries, family: None }
    }
}

pub(super) struct Worklist<I, State> {
    /// The next one last.
    pub(super) batches: Vec<Batch<I, State>>,
    pub(super) aside: Vec<Entry<I, State>>,
    pub(super) waiting: Vec<Entry<I, State>>,
    /// Boxes that need no search if the others are searched under the symmetry with that digest.
    pub(super) images: (Option<Digest>, Vec<Vec<I>>),
    pub(super) continuum: Continuum,
    /// The visits and claims so far, while the pieces of shards are being cut.
    pub(super) spent: usize,
    /// The boxes that earlier stretches of the search visited at this precision.
    pub(super) visited: u64,
}

#[derive(Default, Serialize, Deserialize)]
struct Notes {
    precision: u32,
    continuum: Continuum,
    spent: usize,
    #[serde(default)]
    visited: u64,
    families: Vec<Family>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    symmetry: Option<Digest>,
    /// Per pending box, its place in the order of work, and what it is.
    boxes: Vec<(usize, Standing)>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Standing {
    Open(Value),
    Member(usize, Value),
    Cluster(usize, Reason),
    Aside(Value),
    Waiting(Value),
    Image,
}

impl<I: Interval, State: Default + Serialize + DeserializeOwned> Worklist<I, State> {
    pub(super) fn load(pending: Vec<Vec<I>>, bookmark: &Bookmark) -> Self {
        let count = pending.len();
        let notes = bookmark.notes.as_ref().and_then(|notes| serde_json::from_str(notes).ok());
        let fits = |notes: &Notes| notes.precision == I::PRECISION && notes.boxes.len() == count;
        let Notes { continuum, spent, visited, families, symmetry, boxes, .. } =
            notes.filter(fits).unwrap_or_default();
        let shares = &bookmark.shares;
        let has_shares = shares.len() == count && shares.iter().all(|it| (0.0..=1.0).contains(it));
        let share = |place: usize| if has_shares { shares[place] } else { 1.0 / count as f64 };
        let mut notes = boxes.into_iter();
        let mut noted: Vec<_> = (pending.into_iter().enumerate())
            .map(|(place, x)| {
                (notes.next().unwrap_or((0, Standing::Open(Value::Null))), x, share(place))
            })
            .collect();
        noted.sort_by_key(|((rank, _), ..)| *rank);

        let batch = |family| Batch { entries: Vec::new(), family: Some((family, Vec::new())) };
        let mut batches: Vec<Batch<I, State>> = families.into_iter().map(batch).collect();
        let (mut open, mut aside, mut waiting) = (Vec::new(), Vec::new(), Vec::new());
        let mut images = Vec::new();
        for ((_, role), x, share) in noted {
            let (list, state) = match role {
                Standing::Image => {
                    images.push(x);
                    continue;
                }
                Standing::Cluster(place, reason) if place < batches.len() => {
                    let (_, clusters) = batches[place].family.as_mut().expect("each has one");
                    clusters.push(Undecided::new(x, reason));
                    continue;
                }
                Standing::Member(place, state) if place < batches.len() => {
                    (&mut batches[place].entries, state)
                }
                Standing::Cluster(..) | Standing::Member(..) => (&mut open, Value::Null),
                Standing::Open(state) => (&mut open, state),
                Standing::Aside(state) => (&mut aside, state),
                Standing::Waiting(state) => (&mut waiting, state),
            };
            list.push(Entry { x, state: State::deserialize(state).unwrap_or_default(), share });
        }
        // The deepest come first, as they would have, so that resuming does not lengthen the list.
        open.sort_by(|a, b| a.share.total_cmp(&b.share));
        batches.splice(..0, (!open.is_empty()).then(|| open.into()));
        Self { batches, aside, waiting, images: (symmetry, images), continuum, spent, visited }
    }

    /// The pending boxes in the order of their bounds. Their shares and notes go to `bookmark`.
    pub(super) fn unload(self, bookmark: &mut Bookmark) -> Vec<Vec<I>> {
        let (mut all, mut families) = (Vec::new(), Vec::new());
        bookmark.has_clusters = false;
        let add =
            |all: &mut Vec<_>, entries: Vec<Entry<I, State>>, role: &dyn Fn(Value) -> Standing| {
                for Entry { x, state, share } in entries {
                    let state = serde_json::to_value(state).unwrap_or_default();
                    all.push((x, (share, (all.len(), role(state)))));
                }
            };
        for Batch { entries, family } in self.batches {
            let Some((family, clusters)) = family else {
                add(&mut all, entries, &Standing::Open);
                continue;
            };
            let place = families.len();
            families.push(family);
            bookmark.has_clusters |= !clusters.is_empty();
            add(&mut all, entries, &|state| Standing::Member(place, state));
            for cluster in clusters {
                let note = (all.len(), Standing::Cluster(place, cluster.reason()));
                all.push((cluster.enclosure().to_vec(), (0.0, note)));
            }
        }
        add(&mut all, self.aside, &Standing::Aside);
        add(&mut all, self.waiting, &Standing::Waiting);
        let (symmetry, images) = self.images;
        all.extend(images.into_iter().map(|x| (x, (0.0, (0, Standing::Image)))));
        all.sort_by(|a, b| boxes::compare(&a.0, &b.0));
        let (pending, (shares, boxes)): (Vec<_>, (_, _)) = all.into_iter().unzip();
        let (continuum, spent, visited) = (self.continuum, self.spent, self.visited);
        let notes =
            Notes { precision: I::PRECISION, continuum, spent, visited, families, symmetry, boxes };
        bookmark.notes =
            (!pending.is_empty()).then(|| serde_json::to_string(&notes).ok()).flatten();
        bookmark.shares = shares;
        pending
    }

    /// Drops the images if they are of this `symmetry`, and else makes them boxes to search.
    pub(super) fn take_up_images(&mut self, symmetry: Option<Digest>) {
        let (theirs, images) = std::mem::take(&mut self.images);
        if !images.is_empty() && (symmetry.is_none() || theirs != symmetry) {
            let entry = |x| Entry { x, state: State::default(), share: 0.0 };
            self.batches.insert(0, images.into_iter().map(entry).collect::<Vec<_>>().into());
        }
    }

    /// Every box that is to be searched.
    pub(super) fn entries(&self) -> impl Iterator<Item = &Entry<I, State>> + Clone {
        self.batches.iter().flat_map(|batch| &batch.entries).chain(&self.aside).chain(&self.waiting)
    }

    /// Those, and the clusters of their families.
    pub(super) fn boxes(&self) -> impl Iterator<Item = &[I]> {
        let families = self.batches.iter().filter_map(|batch| batch.family.as_ref());
        let clusters = families.flat_map(|family| &family.1).map(Undecided::enclosure);
        self.entries().map(|entry| &entry.x[..]).chain(clusters)
    }

    /// Tells whether a box meets one that is to be searched, or an image.
    pub(super) fn meets(&self) -> impl Fn(&[I]) -> bool {
        let all: Vec<&[I]> = self
            .entries()
            .map(|entry| &entry.x[..])
            .chain(self.images.1.iter().map(Vec::as_slice))
            .collect();
        let mut tree = BoxTree::default();
        all.iter().for_each(|x| tree.push(x));
        move |x| tree.any(x, |place| boxes::overlap(x, all[place]))
    }

    /// Cuts each box back to `search_box`, as a higher precision knows it.
    pub(super) fn clip(&mut self, search_box: &[I]) {
        let lists = self.batches.iter_mut().map(|batch| &mut batch.entries);
        for list in lists.chain([&mut self.aside, &mut self.waiting]) {
            list.retain_mut(|entry| boxes::narrow(&mut entry.x, search_box));
        }
    }
}
