//! Cuts a search into many pieces, and deals them out among the shards.
//!
//! Every shard runs the top of the same search on one thread, so all get the same pieces without
//! talking to each other, and those are boxes that a plain run would visit too. What is found on the
//! way belongs to the first shard.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::engine::{Searched, Sink};
use super::frontier::Piece;
use super::shard::Portion;
use super::{Frontier, Limits, Policy, Shard, Stats, Stop, search};
use crate::digest::Digest;
use crate::interval::Interval;

/// More pieces for each shard even out the load, but every shard pays for cutting all of them.
const PIECES_EACH: u32 = 64;
/// The cutting also ends after this many visits and findings for each piece that is wanted.
const PATIENCE: usize = 4;

type Cell<I, P> = (Vec<I>, <P as Policy<I>>::State);

/// As [`search`], but only of the shard that `limits` names, if any.
pub(crate) fn search_shard<I: Interval, P: Policy<I, State: Clone>>(
    policy: &P,
    cells: Vec<Cell<I, P>>,
    limits: &Limits,
    sink: &mut Sink<'_, P::Finding>,
) -> Searched<I, P::State> {
    let Some(shard) = limits.shard else { return search(policy, cells, limits, sink) };
    let Some(top) = Top::cut(policy, cells.clone(), shard, limits) else {
        let mut stats = Stats::default();
        stats.bookmark.portion = Some(Portion { shard, cut: None });
        return Searched { pending: cells, stop: Some(Stop::Cancelled), stats };
    };
    let cut = top.pieces.iter().flat_map(|(x, _)| x).fold(Digest::new(), with_side);
    let mut is_refused = false;
    for finding in top.findings.into_iter().filter(|_| shard.number == 1) {
        is_refused |= sink(finding).is_break();
    }
    let own = top.pieces.into_iter().enumerate().filter(|(place, _)| shard.owns(*place));
    let own: Vec<Cell<I, P>> = own.map(|(_, cell)| cell).collect();
    let mut searched = if is_refused {
        let stop = (!own.is_empty()).then_some(Stop::Cancelled);
        Searched { pending: own, stop, stats: Stats::default() }
    } else {
        search(policy, own, limits, sink)
    };
    searched.stats.add(&top.stats);
    searched.stats.bookmark.portion = Some(Portion { shard, cut: Some(cut) });
    searched
}

impl Shard {
    /// The pieces come largest first, and are dealt there and back, so no shard always gets more.
    fn owns(self, place: usize) -> bool {
        let count = self.count as usize;
        let (round, seat) = (place / count, place % count);
        self.number as usize == if round % 2 == 0 { count - seat } else { seat + 1 }
    }
}

/// The top of a search.
struct Top<I: Interval, P: Policy<I>> {
    pieces: Vec<Cell<I, P>>,
    findings: Vec<P::Finding>,
    stats: Stats,
}

impl<I: Interval, P: Policy<I, State: Clone>> Top<I, P> {
    /// Visits the largest box until there are enough. `None` if it is cancelled.
    fn cut(policy: &P, cells: Vec<Cell<I, P>>, shard: Shard, limits: &Limits) -> Option<Self> {
        let each = limits.pieces.unwrap_or(PIECES_EACH).max(1) as usize;
        let wanted = if shard.count == 1 { 0 } else { each.saturating_mul(shard.count as usize) };
        let mut frontier = Frontier::new(cells.first().map_or(0, |(x, _)| x.len()));
        let (mut worker, mut x) = (policy.worker(), Vec::new());
        let (mut open, mut whole, mut serials) = (BTreeMap::new(), Vec::new(), 0u64..);
        let mut rank = |x: &[I]| (Reverse(bulk(x)), serials.next());
        open.extend(cells.into_iter().map(|cell| (rank(&cell.0), cell)));
        while open.len() + whole.len() < wanted
            && (frontier.stats.boxes as usize + frontier.findings.len()) / PATIENCE < wanted
            && let Some((_, cell)) = open.pop_first()
        {
            if limits.is_cancelled() {
                return None;
            }
            let (found, (sides, state)) = (frontier.findings.len(), cell.clone());
            frontier.refill([Piece { x: sides, state, share: 0.0 }].into_iter());
            let state = frontier.pop(&mut x).expect("one was just pushed");
            frontier.stats.boxes += 1;
            policy.visit(&mut worker, &mut x, state, &mut frontier);
            policy.flush(&mut worker, &mut frontier);
            let must_stay_whole = frontier.is_together();
            while let Some(state) = frontier.pop(&mut x) {
                if !must_stay_whole {
                    open.insert(rank(&x), (x.clone(), state));
                }
            }
            // Its parts need one worker, so the visit is undone and its owner repeats it.
            if must_stay_whole {
                frontier.findings.truncate(found);
                whole.push(cell);
            }
        }
        let pieces = open.into_values().chain(whole).collect();
        Some(Self { pieces, findings: frontier.findings, stats: frontier.stats })
    }
}

/// Grows as the logarithm of the volume, and is the same on every machine. A side that is all but a
/// point counts no further, since it says nothing about the work in the others.
fn bulk<I: Interval>(x: &[I]) -> i64 {
    x.iter().map(|side| (side.width_f64().max(1e-6).to_bits() >> 40) as i64).sum()
}

fn with_side<I: Interval>(hash: Digest, side: &I) -> Digest {
    let (lo, hi) = side.to_f64s();
    // Adding zero gives both zeros one sign.
    let hash = hash.number((lo + 0.0).to_bits()).number((hi + 0.0).to_bits());
    if I::from_f64s(lo, hi) == *side {
        return hash;
    }
    side.outer_decimals().iter().flatten().fold(hash, |hash, end| hash.text(&end.to_string()))
}
