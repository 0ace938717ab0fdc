//! What is known so far, indexed by place.

use std::sync::Arc;

use crate::interval::{Interval, boxes};
use crate::kernel::arc::{Piece, Sleeve};
use crate::kernel::linear::BoxTree;
use crate::run::Undecided;

#[derive(Clone, Debug)]
pub(super) struct Indexed<T> {
    pub(super) items: Vec<T>,
    tree: BoxTree,
}

impl<T> Indexed<T> {
    fn new() -> Self {
        Self { items: Vec::new(), tree: BoxTree::default() }
    }

    pub(super) fn push<I: Interval>(&mut self, place: &[I], item: T) {
        self.tree.push(place);
        self.items.push(item);
    }

    /// Whether `test` holds for an item whose place meets `x`, or is within a float of it.
    fn any<'a, I: Interval>(&'a self, x: &[I], mut test: impl FnMut(&'a T) -> bool) -> bool {
        self.tree.any(x, |number| test(&self.items[number]))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Atlas<I> {
    /// Every piece of every known curve, with its enclosure.
    pub(super) pieces: Indexed<(Vec<I>, Arc<Piece<I>>)>,
    pub(super) sleeves: Indexed<Sleeve<I>>,
    /// The undecided boxes in which walks ended.
    pub(super) zones: Indexed<Undecided<I>>,
}

impl<I: Interval> Atlas<I> {
    pub(super) fn new() -> Self {
        Self { pieces: Indexed::new(), sleeves: Indexed::new(), zones: Indexed::new() }
    }

    pub(super) fn add_piece(&mut self, piece: Arc<Piece<I>>) {
        let enclosure = piece.enclosure();
        self.pieces.push(&enclosure, (enclosure.clone(), piece));
    }

    pub(super) fn add_sleeve(&mut self, sleeve: Sleeve<I>) {
        self.sleeves.push(&sleeve.inflated.clone(), sleeve);
    }

    pub(super) fn add_zone(&mut self, zone: Undecided<I>) {
        self.zones.push(&zone.enclosure.clone(), zone);
    }

    /// Whether `x` is proved to hold no point of a known curve.
    pub(super) fn is_off_curves(&self, x: &[I]) -> bool {
        !self.pieces.any(x, |(enclosure, piece)| {
            boxes::overlap(enclosure, x) && !piece.tube.misses(x, &piece.range())
        })
    }

    /// Whether a root in `x` would be on a new curve, and worth following.
    pub(super) fn is_new(&self, x: &[I]) -> bool {
        self.is_off_curves(x) && !self.zones.any(x, |zone| boxes::overlap(&zone.enclosure, x))
    }

    /// A box whose roots are all listed, and which takes so much of `x` that the rest is best cut
    /// along its faces.
    pub(super) fn cutter(&self, x: &[I]) -> Option<&[I]> {
        let (middle, mut best, mut best_share) =
            (x.iter().map(I::mid).collect::<Vec<I>>(), None, 0.0);
        let mut consider = |cutter| {
            let share = share(x, cutter);
            if share > best_share {
                (best, best_share) = (Some(cutter), share);
            }
            share > 1.0
        };
        let _ = self.sleeves.any(&middle, |sleeve| consider(&sleeve.inflated[..]))
            || self.zones.any(&middle, |zone| consider(&zone.enclosure[..]));
        best
    }
}

/// About the share of `x` that `cutter` takes: over 1 if all, and zero if cutting would not pay.
fn share<I: Interval>(x: &[I], cutter: &[I]) -> f64 {
    let (mut product, mut least, mut cuts) = (1.0, 1f64, 0);
    for (side, cutter) in x.iter().zip(cutter).filter(|(side, cutter)| !side.is_subset(cutter)) {
        let share = side.intersect(cutter).width_f64() / side.width_f64();
        (product, least, cuts) = (product * share, least.min(share), cuts + 1);
    }
    match cuts {
        0 => 2.0,
        1 if least > 0.05 => product,
        _ if product > 0.3 => product,
        _ => 0.0,
    }
}
