//! Follows curves to their ends, joins those that meet, and enters them in the atlas.

use std::sync::Arc;

use super::atlas::Atlas;
use crate::interval::{Interval, boxes};
use crate::kernel::arc::Point;
use crate::questions::curve::chain::Chain;
use crate::questions::curve::walk::{Halt, Link, Walker};
use crate::run::Stop;

/// The curves found so far.
///
/// Each point of a curve is on one chain only: a walk starts off every known curve, and could get
/// onto one only through a tip. It stops at a loose one, and never passes an exit.
#[derive(Clone, Debug)]
pub(super) struct Survey<I> {
    /// The chains that are closed, or leave the box at both ends.
    pub(super) whole: Vec<Chain<I>>,
    /// The chains with a loose tip.
    pub(super) loose: Vec<Chain<I>>,
    pub(super) atlas: Atlas<I>,
    pub(super) stop: Option<Stop>,
}

impl<I: Interval> Survey<I> {
    pub(super) fn new() -> Self {
        Self { whole: Vec::new(), loose: Vec::new(), atlas: Atlas::new(), stop: None }
    }

    /// Follows the curve through `start`, unless it may be known already.
    pub(super) fn start(&mut self, walker: &mut Walker<I>, start: Point<I>) {
        if self.stop.is_none() && self.atlas.is_new(&start.enclosure) {
            self.grow(walker, Chain::new(start));
        }
    }

    /// Follows each tip of `chain` that has not been followed.
    pub(super) fn grow(&mut self, walker: &mut Walker<I>, mut chain: Chain<I>) {
        // A chain that was stopped has links, but none of them is entered.
        let is_new = chain.links.iter().all(|link| !link.is_entered);
        for _ in 0..2 {
            while !chain.is_closed && chain.tips[1].halt.is_none() {
                let tips = (0..self.loose.len()).flat_map(|other| [(other, 0), (other, 1)]);
                let tips: Vec<_> =
                    tips.filter(|&(other, tip)| self.loose[other].tips[tip].is_loose()).collect();
                let points: Vec<_> =
                    tips.iter().map(|&(other, tip)| &self.loose[other].tips[tip].point).collect();
                walker.extend(&mut chain, &points, &mut |_| false);
                if let (Some(&Halt::Met(target)), false) =
                    (chain.tips[1].halt.as_ref(), chain.is_closed)
                {
                    let (other, tip) = tips[target];
                    chain.append(self.loose.remove(other), tip);
                }
            }
            chain.reverse();
        }
        self.stop = self.stop.or(chain.stop());
        chain.zones().for_each(|zone| self.atlas.add_zone(zone.clone()));
        if let Some(zone) = chain.graze().filter(|_| is_new) {
            self.atlas.add_zone(zone);
        } else if !chain.links.is_empty() {
            self.enter(walker, &mut chain);
            let is_loose = !chain.is_closed && chain.tips.iter().any(|tip| tip.is_loose());
            if is_loose { &mut self.loose } else { &mut self.whole }.push(chain);
        }
    }

    /// Enters the new pieces of `chain` in the atlas, with their sleeves.
    fn enter(&mut self, walker: &mut Walker<I>, chain: &mut Chain<I>) {
        let (count, mut sleeves, mut wrapped) = (chain.links.len(), Vec::new(), Vec::new());
        let far = |index: Option<usize>, side: usize| {
            let link: &Link<I> = &chain.links[index?];
            let piece = link.piece.as_ref()?;
            Some(&[&piece.from, &piece.to][side ^ usize::from(link.is_reversed)].enclosure[..])
        };
        for (index, link) in chain.links.iter().enumerate().filter(|(_, link)| !link.is_entered) {
            let piece = link.piece.as_ref().expect("the walks of a survey keep their pieces");
            self.atlas.add_piece(Arc::clone(piece));
            self.stop = self.stop.or_else(|| walker.limits.reached(walker.tries));
            // A piece in a zone needs no sleeves until a higher precision searches there.
            let waits =
                chain.zones().any(|zone| boxes::is_subset(&link.enclosure, &zone.enclosure));
            if self.stop.is_none() && !waits {
                let before = index.checked_sub(1).or(chain.is_closed.then_some(count - 1));
                let after =
                    Some(index + 1).filter(|&next| next < count).or(chain.is_closed.then_some(0));
                let mut neighbours = [far(before, 0), far(after, 1)];
                if link.is_reversed {
                    neighbours.reverse();
                }
                walker.wrap(piece, &piece.reach(neighbours), 0, &mut sleeves);
                // A limit may have cut the wrapping short.
                self.stop = walker.limits.reached(walker.tries);
                wrapped.extend(self.stop.is_none().then_some(index));
            }
        }
        sleeves.into_iter().for_each(|sleeve| self.atlas.add_sleeve(sleeve));
        wrapped.into_iter().for_each(|index| chain.links[index].is_entered = true);
    }
}
