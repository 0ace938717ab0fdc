//! The answer of `solve`, with each root listed once.

use crate::function::Function;
use crate::interval::{F64, Interval, boxes};
use crate::kernel::prove::is_only_root;
use crate::run::{Reason, Stats, Status, Stop, Undecided, merge};

/// A root that is proved to exist and to be unique. With interval constants, that holds for each of
/// their values.
#[derive(Clone, Debug, PartialEq)]
pub struct Root<I = F64> {
    pub(crate) enclosure: Vec<I>,
    pub(crate) unique_in: Vec<I>,
    pub(crate) on_boundary: bool,
}

impl<I> Root<I> {
    /// A box that holds exactly one root.
    pub fn enclosure(&self) -> &[I] {
        &self.enclosure
    }

    /// A box around the enclosure that holds no other root.
    pub fn unique_in(&self) -> &[I] {
        &self.unique_in
    }

    /// Whether the enclosure straddles the edge of the search box or of an inequality, so that the
    /// root may lie just outside.
    pub fn on_boundary(&self) -> bool {
        self.on_boundary
    }
}

/// Every solution in the search box lies in a root's enclosure, an undecided box or a pending box.
#[derive(Clone, Debug)]
pub struct Solutions<I = F64> {
    pub(crate) roots: Vec<Root<I>>,
    pub(crate) undecided: Vec<Undecided<I>>,
    pub(crate) pending: Vec<Vec<I>>,
    pub(crate) stop: Option<Stop>,
    pub(crate) stats: Stats,
}

impl<I> Solutions<I> {
    /// Whether the roots are all there is.
    pub fn status(&self) -> Status {
        Status::new(!self.pending.is_empty(), !self.undecided.is_empty())
    }

    /// The proved roots, each once, in rising order of their coordinates.
    pub fn roots(&self) -> &[Root<I>] {
        &self.roots
    }

    /// The boxes that could be neither proved nor excluded.
    pub fn undecided(&self) -> &[Undecided<I>] {
        &self.undecided
    }

    /// The boxes that a stopped search did not reach.
    pub fn pending(&self) -> &[Vec<I>] {
        &self.pending
    }

    /// Why the search stopped early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// Whether the solutions seem to form a curve or a surface, which `cover` is for.
    pub fn suggests_continuum(&self) -> bool {
        self.stop == Some(Stop::Continuum)
            || self.undecided.iter().any(|piece| piece.reason == Reason::Continuum)
    }

    /// The work done.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}

impl<I: Interval> Solutions<I> {
    /// Lists each root once and merges the undecided boxes, whatever order they were found in.
    pub(crate) fn tidied(self, function: &impl Function<I>, tolerance: f64) -> Self {
        self.tidied_by(&|root, around| is_only_root(function, root, around) == Ok(true), tolerance)
    }

    pub(super) fn tidied_by(mut self, is_only_root: &OnlyRoot<'_, I>, tolerance: f64) -> Self {
        let mut found: Vec<(F64, Root<I>)> =
            self.roots.drain(..).map(|root| (shadow(&root.enclosure), root)).collect();
        found.sort_by(|(a, first), (b, second)| {
            let by_boxes = boxes::compare(&first.enclosure, &second.enclosure);
            a.lo()
                .total_cmp(&b.lo())
                .then(by_boxes)
                .then_with(|| boxes::compare(&first.unique_in, &second.unique_in))
        });
        // The listed roots whose shadows reach as far as the one in hand.
        let mut near: Vec<(F64, usize)> = Vec::new();
        for (shadow, root) in found {
            near.retain(|(other, _)| other.hi() >= shadow.lo());
            // Roots in disjoint boxes differ. Roots in overlapping ones need a proof to be the same.
            let listed = near.iter().map(|&(_, index)| &self.roots[index]);
            let mut rivals =
                listed.filter(|other| boxes::overlap(&other.enclosure, &root.enclosure)).peekable();
            if rivals.peek().is_none() {
                near.push((shadow, self.roots.len()));
                self.roots.push(root);
            } else if !rivals.any(|other| is_same(is_only_root, other, &root)) {
                self.undecided
                    .push(Undecided { enclosure: root.enclosure, reason: Reason::Precision });
            }
        }
        self.roots.sort_by(|a, b| {
            rough(a)
                .partial_cmp(rough(b))
                .unwrap_or(std::cmp::Ordering::Equal)
                .then_with(|| boxes::compare(&a.enclosure, &b.enclosure))
        });
        self.undecided.retain(|piece| {
            !self.roots.iter().any(|root| boxes::is_subset(&piece.enclosure, &root.unique_in))
        });
        self.undecided = merge(self.undecided, tolerance.sqrt());
        self.pending.sort_by(|a, b| boxes::compare(a, b));
        self
    }
}

/// A projection in a direction that few pairs of roots share. Boxes that overlap have shadows that
/// do.
fn shadow<I: Interval>(x: &[I]) -> F64 {
    let weighted = x.iter().zip(2..).map(|(side, index)| {
        let (lo, hi) = side.to_f64s();
        F64::new(lo, hi) * F64::from_f64(f64::from(index).sqrt())
    });
    weighted.fold(F64::from_f64(0.0), |sum, term| sum + term)
}

/// Coordinates that are equal where only rounding errors tell them apart.
fn rough<I: Interval>(root: &Root<I>) -> impl Iterator<Item = f32> {
    root.enclosure.iter().map(|side| if side.contains_zero() { 0.0 } else { side.mid_f64() as f32 })
}

/// Whether the root in the first box is proved to be the only one in the second.
type OnlyRoot<'a, I> = dyn Fn(&[I], &[I]) -> bool + 'a;

fn is_same<I: Interval>(is_only_root: &OnlyRoot<'_, I>, a: &Root<I>, b: &Root<I>) -> bool {
    let is_within = |a: &Root<I>, b: &Root<I>| boxes::is_subset(&a.enclosure, &b.unique_in);
    is_within(a, b) || is_within(b, a) || {
        let mut both = a.enclosure.clone();
        boxes::include(&mut both, &b.enclosure);
        is_only_root(&a.enclosure, &both)
    }
}
