//! Cuts a search into many pieces, and deals them out among the shards.
//!
//! Every shard runs the top of the same search on one thread, so all get the same pieces without
//! talking to each other, and those are boxes that a plain run would visit too. What is found on the
//! way belongs to the first shard.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use super::engine::Sink;
use super::frontier::{Frontier, Undone};
use super::question::Strategy;
use super::worklist::{Entry, Worklist};
use super::{Limits, Shard, Stats, Stop};
use crate::digest::Digest;
use crate::function::Function;
use crate::halt::Halt;
use crate::interval::{Interval, Unsound};
use crate::kernel::claims::Claims;
use crate::kernel::problem::Problem;

/// More pieces for each shard even out the load, but every shard pays for cutting all of them.
const PIECES_EACH: u32 = 64;
/// The cutting also ends after this many visits and findings for each piece that is wanted.
const PATIENCE: usize = 4;
/// The time limit is heard only after this long, since a shard that is not cut yet cannot be merged.
const LEAST_TIME: Duration = Duration::from_millis(300);

/// Which pieces to keep.
#[derive(Clone, Copy)]
pub(super) struct Hand {
    pub(super) shard: Shard,
    pub(super) pieces: Option<u32>,
}

/// How the cutting ended.
pub(super) struct Dealt {
    /// A hash of the pieces of all shards, if the cutting is finished.
    pub(super) cut: Option<Digest>,
    pub(super) stop: Option<Stop>,
    pub(super) stats: Stats,
}

/// Visits the largest box of `work` until there are enough, and then leaves only those of one shard.
/// At a stop before that it leaves them all, to go on with.
pub(super) fn deal<I: Interval, F: Function<I>, S: Strategy<I, F>>(
    problem: Problem<'_, I, F>,
    strategy: &S,
    work: &mut Worklist<I, S::State>,
    (limits, Hand { shard, pieces }): (&Limits, Hand),
    sink: &mut Sink<'_, I>,
) -> Result<Dealt, Unsound> {
    let Worklist { batches, aside: whole, continuum, spent, .. } = work;
    let each = pieces.unwrap_or(PIECES_EACH).max(1) as usize;
    let wanted = if shard.count == 1 { 0 } else { each.saturating_mul(shard.count as usize) };
    let mut frontier = Frontier::new(problem, strategy, continuum, &limits.alarm);
    let (mut serials, start) = (0u64.., Instant::now());
    let mut ranked = |entry: Entry<I, _>| ((Reverse(bulk(&entry.x)), serials.next()), entry);
    let mut open: BTreeMap<_, _> =
        batches.drain(..).flat_map(|batch| batch.entries).map(&mut ranked).collect();
    let (mut halt, mut stop) = (None, None);
    while open.len() + whole.len() < wanted
        && *spent / PATIENCE < wanted
        && let Some(first) = open.first_entry()
    {
        let is_heard = |halt: &Halt| *halt == Halt::Cancelled || start.elapsed() > LEAST_TIME;
        halt = limits.alarm.has_rung().filter(is_heard);
        if halt.is_some() {
            break;
        }
        frontier.load(vec![first.get().clone()].into());
        let must_stay_whole = match frontier.visit() {
            Ok(sidetracked) => sidetracked.is_some() || frontier.has_family(),
            Err(Undone::Unsound(unsound)) => return Err(unsound),
            Err(Undone::Halted(heard)) => {
                halt = Some(heard);
                break;
            }
        };
        let (entry, parts) = (first.remove(), frontier.unload());
        let mut claims: Claims<I> = std::mem::take(frontier.claims());
        *spent += 1;
        // Its parts need one thread, so the visit is undone and its owner repeats it.
        if must_stay_whole {
            whole.push(entry);
            continue;
        }
        *spent += claims.len();
        open.extend(parts.flat_map(|batch| batch.entries).map(&mut ranked));
        if shard.number == 1 {
            stop = stop.or(sink(&mut claims));
        }
    }
    let (mut entries, mut cut): (Vec<_>, _) = (open.into_values().collect(), None);
    if halt.is_none() {
        entries.append(whole);
        cut = Some(entries.iter().flat_map(|entry| &entry.x).fold(Digest::new(), with_side));
        let mut places = 0..;
        entries.retain(|_| places.next().is_some_and(|place| shard.owns(place)));
    }
    let share = 1.0 / (entries.len() + whole.len()) as f64;
    entries.iter_mut().chain(whole).for_each(|entry| entry.share = share);
    batches.push(entries.into());
    Ok(Dealt { cut, stop: halt.map(Stop::from).or(stop), stats: frontier.stats })
}

impl Shard {
    /// The pieces come largest first, and are dealt there and back, so no shard always gets more.
    fn owns(self, place: usize) -> bool {
        let count = self.count as usize;
        let (round, seat) = (place / count, place % count);
        self.number as usize == if round % 2 == 0 { count - seat } else { seat + 1 }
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
