//! The curves found so far in a box, indexed by place.
//!
//! **Claim.** Each point of a curve is on one chain only. A chain starts off every known curve, and
//! could get onto one only through a tip. It joins at a loose tip, and never passes an exit.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize};

use super::chain::{FIRST, LAST, Link, Zone};
use super::{Advance, Chain, Corner, Curve, Growing, Piece, Point, Prover, Sleeve, Stretch};
use crate::function::Function;
use crate::interval::{Interval, boxes};
use crate::kernel::linear::BoxTree;
use crate::kernel::live::{Ended, Live};
use crate::kernel::undecided::{Reason, Undecided};

#[derive(Clone, Debug, Serialize)]
#[serde(bound = "I: Interval", transparent)]
pub(crate) struct Components<I> {
    lists: Inventory<I>,
    #[serde(skip)]
    index: Lookup<I>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
struct Inventory<I> {
    /// The chains that are closed, or leave the box at both ends.
    whole: Vec<Chain<I>>,
    /// The chains with a loose tip.
    loose: Vec<Chain<I>>,
    /// The chain that is growing, or getting its sleeves.
    in_hand: Option<Chain<I>>,
    sleeves: Vec<Sleeve<I>>,
    zones: Vec<Zone<I>>,
}

#[derive(Clone, Debug)]
struct Lookup<I> {
    /// Every piece but those in hand, with its enclosure.
    pieces: Indexed<(Vec<I>, Arc<Piece<I>>)>,
    corners: Indexed<Vec<I>>,
    /// The points at which their chains leave the box.
    exits: Indexed<Vec<I>>,
    sleeves: BoxTree,
    zones: BoxTree,
    /// Holds every place where a step has looked for tips and exits, if that is known.
    looked_at: Option<Vec<I>>,
}

#[derive(Clone, Debug)]
pub(super) struct Indexed<T> {
    items: Vec<T>,
    tree: BoxTree,
}

impl<T> Indexed<T> {
    fn new() -> Self {
        Self { items: Vec::new(), tree: BoxTree::default() }
    }

    fn push<I: Interval>(&mut self, place: &[I], item: T) {
        self.tree.push(place);
        self.items.push(item);
    }

    /// Whether `test` holds for an item whose place meets `x`, or is within a float of it.
    pub(super) fn any<I: Interval>(&self, x: &[I], test: impl Fn(&T) -> bool) -> bool {
        self.tree.any(x, |number| test(&self.items[number]))
    }
}

/// The other curves, as one step sees them.
pub(super) struct Company<'a, I> {
    pub(super) tips: Vec<&'a Point<I>>,
    pub(super) exits: &'a Indexed<Vec<I>>,
    looked_at: Option<&'a mut [I]>,
    /// Which of the tips the step has met.
    pub(super) met: Option<usize>,
}

impl<I: Interval> Company<'_, I> {
    pub(super) fn note(&mut self, vicinity: &[I]) {
        self.looked_at.iter_mut().for_each(|hull| boxes::include(hull, vicinity));
    }
}

/// A box in which every root is on a known curve or in an undecided box.
#[derive(Clone, Copy)]
pub(crate) struct Covered<'a, I>(&'a [I]);

impl<'a, I> Covered<'a, I> {
    pub(crate) fn sides(&self) -> &'a [I] {
        self.0
    }
}

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Leaves only its parts outside `covered` to be searched (Kearfott, 1996).
    pub(crate) fn remove(self, covered: Covered<'_, I>) -> Ended<'b> {
        let left = self.narrow(|x, parts| {
            let is_met = covered.0.len() == x.len() && boxes::overlap(x, covered.0);
            for (j, cutter) in covered.0.iter().enumerate().filter(|_| is_met) {
                let side = x[j].clone();
                if side.lo() < cutter.lo() {
                    x[j] = I::new(side.lo(), cutter.lo());
                    parts.extend_from_slice(x);
                }
                if cutter.hi() < side.hi() {
                    x[j] = I::new(cutter.hi(), side.hi());
                    parts.extend_from_slice(x);
                }
                x[j] = side.intersect(cutter);
            }
            !is_met
        });
        left.map_or_else(Ended::from, Live::postpone)
    }
}

impl<'de, I: Interval> Deserialize<'de> for Components<I> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let lists = Inventory::deserialize(from)?;
        let chains = lists.whole.iter().chain(&lists.loose).chain(&lists.in_hand);
        if chains.flat_map(|chain| &chain.links).any(|link| link.piece.is_some() == link.is_corner)
        {
            return Err(serde::de::Error::missing_field("piece"));
        }
        let mut components = Self::new();
        components.add(lists);
        Ok(components)
    }
}

impl<I: Interval> Growing<I> for Components<I> {
    fn chain(&self) -> Option<&Chain<I>> {
        self.lists.in_hand.as_ref()
    }

    fn sharpen(&mut self, prover: &mut Prover<I>) {
        let Inventory { loose, in_hand, .. } = &mut self.lists;
        loose.iter_mut().chain(in_hand).for_each(|chain| chain.sharpen(prover));
    }

    fn advance(&mut self, prover: &mut Prover<I>, piece: Piece<I>, allowance: &mut u32) -> Advance {
        let Inventory { loose, in_hand: Some(chain), .. } = &mut self.lists else {
            return Advance::Unclear;
        };
        let mut company = Company {
            tips: loose_tips(loose).map(|(other, side)| &loose[other].tips[side].point).collect(),
            exits: &self.index.exits,
            looked_at: self.index.looked_at.as_deref_mut(),
            met: None,
        };
        let side = chain.front_side();
        let advance = chain.advance_among(prover, piece, allowance, Some(&mut company));
        let met = company.met.and_then(|number| loose_tips(loose).nth(number));
        if let Some((side, (other, its_side))) = side.zip(met) {
            chain.join(side, loose.remove(other), its_side);
        }
        advance
    }

    fn turn_corner(&mut self, prover: &mut Prover<I>, corner: &Corner<I>) -> Advance {
        let Self { lists: Inventory { loose, in_hand: Some(chain), sleeves, .. }, index } = self
        else {
            return Advance::Unclear;
        };
        let (place, is_near) =
            (&corner.enclosure, |x: &Vec<I>| boxes::overlap(x, &corner.enclosure));
        index.looked_at.iter_mut().for_each(|hull| boxes::include(hull, place));
        if index.exits.any(place, is_near)
            || loose_tips(loose).any(|(it, side)| is_near(&loose[it].tips[side].point.enclosure))
        {
            return Advance::Unclear;
        }
        let advance = chain.turn_corner(prover, corner);
        if advance != Advance::Unclear {
            index.sleeves.push(&corner.cleared);
            sleeves.push(Sleeve::of_corner(corner));
        }
        advance
    }

    fn give_up(&mut self, enclosure: Vec<I>, reason: Reason) {
        if let Some(chain) = &mut self.lists.in_hand {
            chain.give_up(enclosure, reason);
        }
    }
}

/// The places of the chains and of their tips.
fn loose_tips<I: Interval>(chains: &[Chain<I>]) -> impl Iterator<Item = (usize, usize)> {
    let tips = (0..chains.len()).flat_map(|chain| [(chain, FIRST), (chain, LAST)]);
    tips.filter(|&(chain, side)| chains[chain].is_loose(side))
}

/// A piece in a zone needs no sleeves until a higher precision searches there.
fn is_bare<I: Interval>(link: &Link<I>, zones: &[Zone<I>]) -> bool {
    !link.has_sleeves && !zones.iter().any(|it| boxes::is_subset(&link.enclosure, &it.enclosure))
}

impl<I: Interval> Components<I> {
    pub(crate) fn new() -> Self {
        let (whole, loose, in_hand, sleeves, zones) = Default::default();
        let lists = Inventory { whole, loose, in_hand, sleeves, zones };
        let (sleeves, zones) = Default::default();
        let (pieces, corners, exits) = (Indexed::new(), Indexed::new(), Indexed::new());
        Self { lists, index: Lookup { pieces, corners, exits, sleeves, zones, looked_at: None } }
    }

    /// For curves that others are to [`absorb`](Self::absorb).
    pub(crate) fn apart(variables: usize) -> Self {
        let mut components = Self::new();
        components.index.looked_at = Some(vec![I::empty(); variables]);
        components
    }

    /// Takes the curve through `start` in hand, unless it may be known already.
    pub(crate) fn begin(&mut self, start: Point<I>) {
        if self.lists.in_hand.is_none() && self.is_new(&start.enclosure) {
            self.lists.in_hand = Some(Chain::new(start));
        }
    }

    /// Takes a chain in hand that has a tip to follow or a bare piece. False if there is none.
    pub(crate) fn take_unfinished(&mut self) -> bool {
        let Inventory { loose, in_hand, .. } = &mut self.lists;
        let is_unfinished = |chain: &Chain<I>| {
            let zones = chain.zones();
            chain.front().is_some() || chain.links.iter().any(|link| is_bare(link, &zones))
        };
        if in_hand.is_none() {
            *in_hand = loose.iter().position(is_unfinished).map(|place| loose.remove(place));
        }
        in_hand.is_some()
    }

    /// The first piece in hand, from the step at `first` on, that lacks its sleeves, and its place.
    pub(crate) fn next_bare(&self, first: usize) -> Option<(usize, Stretch<I>)> {
        let chain = self.lists.in_hand.as_ref()?;
        let (links, zones) = (&chain.links, chain.zones());
        let place = (first..links.len()).find(|&place| is_bare(&links[place], &zones))?;
        let far = |place: Option<usize>, side: usize| {
            let link = &links[place?];
            let piece = link.piece.as_ref()?;
            Some(&[&piece.from, &piece.to][side ^ usize::from(link.is_reversed)].enclosure[..])
        };
        let before = place.checked_sub(1).or(chain.is_closed.then_some(links.len() - 1));
        let after =
            Some(place + 1).filter(|&next| next < links.len()).or(chain.is_closed.then_some(0));
        let mut neighbours = [far(before, FIRST), far(after, LAST)];
        if links[place].is_reversed {
            neighbours.reverse();
        }
        Some((place, Stretch::new(links[place].piece.clone()?, neighbours)))
    }

    /// Lists the chain in hand, with the sleeves of its pieces.
    pub(crate) fn finish(&mut self, sleeves: Vec<Sleeve<I>>) {
        let Some(mut chain) = self.lists.in_hand.take() else { return };
        let zones = chain.zones();
        chain.links.iter_mut().for_each(|link| link.has_sleeves |= is_bare(link, &zones));
        let (mut whole, mut loose) = (Vec::new(), Vec::new());
        if !chain.links.is_empty() {
            let is_loose = chain.is_loose(FIRST) || chain.is_loose(LAST);
            if is_loose { &mut loose } else { &mut whole }.push(chain);
        }
        self.add(Inventory { whole, loose, in_hand: None, sleeves, zones });
    }

    /// Adds curves that were traced apart from these, if none of their steps would have seen a tip or
    /// an exit here. They are then new, and just as if they had been traced here.
    pub(crate) fn absorb(&mut self, other: Self) -> bool {
        let Some(looked_at) = &other.index.looked_at else { return false };
        let (is_seen, loose) = (|x: &Vec<I>| boxes::overlap(x, looked_at), &self.lists.loose);
        let is_apart = self.lists.in_hand.is_none()
            && other.chains().all(|chain| self.is_off_curves(&chain.tips[FIRST].point.enclosure))
            && !self.index.exits.any(looked_at, is_seen)
            && !loose_tips(loose).any(|(it, side)| is_seen(&loose[it].tips[side].point.enclosure));
        if is_apart {
            self.index.looked_at = None;
            self.add(other.lists);
        }
        is_apart
    }

    /// Holds all that its steps have looked at. It may have no sides.
    pub(crate) fn extent(&self) -> &[I] {
        self.index.looked_at.as_deref().unwrap_or_default()
    }

    fn add(&mut self, new: Inventory<I>) {
        let (lists, index) = (&mut self.lists, &mut self.index);
        for chain in new.whole.iter().chain(&new.loose) {
            for piece in chain.links.iter().filter_map(|link| link.piece.clone()) {
                let enclosure = piece.enclosure();
                index.pieces.push(&enclosure, (enclosure.clone(), piece));
            }
            for link in chain.links.iter().filter(|link| link.is_corner) {
                index.corners.push(&link.enclosure, link.enclosure.clone());
            }
            for side in
                [FIRST, LAST].into_iter().filter(|&it| !chain.is_closed && !chain.is_loose(it))
            {
                let exit = &chain.tips[side].point.enclosure;
                index.exits.push(exit, exit.clone());
            }
        }
        new.sleeves.iter().for_each(|sleeve| index.sleeves.push(sleeve.inflated()));
        new.zones.iter().for_each(|zone| index.zones.push(&zone.enclosure));
        lists.whole.extend(new.whole);
        lists.loose.extend(new.loose);
        lists.sleeves.extend(new.sleeves);
        lists.zones.extend(new.zones);
        lists.in_hand = new.in_hand;
    }

    /// In another number type, with its stuck tips to be followed again. Its undecided boxes are
    /// left out, and must be searched again.
    pub(crate) fn reopened<J: Interval>(&self) -> Components<J> {
        let chains = |list: &[Chain<I>]| {
            list.iter().filter(|chain| chain.graze().is_none()).map(Chain::reopened).collect()
        };
        let mut components = Components::new();
        components.add(Inventory {
            whole: chains(&self.lists.whole),
            loose: chains(&self.lists.loose),
            in_hand: self.lists.in_hand.as_ref().map(Chain::reopened),
            sleeves: self.lists.sleeves.iter().map(Sleeve::converted).collect(),
            zones: Vec::new(),
        });
        components
    }

    /// Whether `x` is proved to hold no point of a listed curve.
    pub(crate) fn is_off_curves(&self, x: &[I]) -> bool {
        !self.index.pieces.any(x, |(enclosure, piece)| {
            boxes::overlap(enclosure, x) && !piece.tube.misses(x, &piece.range())
        }) && !self.index.corners.any(x, |corner| boxes::overlap(corner, x))
    }

    /// Whether a root in `x` would be on a new curve, and worth following.
    pub(crate) fn is_new(&self, x: &[I]) -> bool {
        let is_met = |number: usize| boxes::overlap(&self.lists.zones[number].enclosure, x);
        self.is_off_curves(x) && !self.index.zones.any(x, is_met)
    }

    /// Whether `test` holds for one of the sleeves and zones that meet `x`.
    pub(crate) fn any_covered<'a>(
        &'a self,
        x: &[I],
        mut test: impl FnMut(Covered<'a, I>) -> bool,
    ) -> bool {
        let Self { lists, index } = self;
        index.sleeves.any(x, |number| test(Covered(lists.sleeves[number].inflated())))
            || index.zones.any(x, |number| test(Covered(&lists.zones[number].enclosure)))
    }

    /// Whether every root in `x` is on a listed curve or in one of its undecided boxes.
    pub(crate) fn covers(&self, x: &[I]) -> bool {
        self.any_covered(x, |covered| boxes::is_subset(x, covered.0))
    }

    fn chains(&self) -> impl Iterator<Item = &Chain<I>> {
        self.lists.whole.iter().chain(&self.lists.loose).chain(&self.lists.in_hand)
    }

    pub(crate) fn steps(&self) -> usize {
        self.chains().map(Chain::steps).sum()
    }

    pub(crate) fn sleeves(&self) -> usize {
        self.lists.sleeves.len()
    }

    pub(crate) fn undecided(&self) -> Vec<Undecided<I>> {
        let in_hand = self.lists.in_hand.iter().flat_map(Chain::zones);
        self.lists.zones.iter().cloned().chain(in_hand).map(Zone::undecided).collect()
    }

    /// As [`Chain::curve`], for each. One that lies in an undecided box is left out if it may never
    /// be in the search box, or has a loose tip and a hull for which `is_scrap` holds.
    pub(crate) fn curves(
        &self,
        outer: &[I],
        undecided: &[Undecided<I>],
        is_scrap: &dyn Fn(&[I]) -> bool,
    ) -> Vec<Curve<I>> {
        let is_hidden = |chain: &Chain<I>| {
            let (hull, is_loose) = (chain.hull(), chain.is_loose(FIRST) || chain.is_loose(LAST));
            (chain.graze().is_some() || (is_loose && is_scrap(&hull)))
                && undecided.iter().any(|part| boxes::is_subset(&hull, part.enclosure()))
        };
        let listed = self.chains().filter(|chain| !chain.links.is_empty() && !is_hidden(chain));
        listed.map(|chain| chain.curve(outer, undecided)).collect()
    }
}
