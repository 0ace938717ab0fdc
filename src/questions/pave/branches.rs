//! The tiles of a square system: by one branch, by several, by the degree, or by a count.

use super::prune::{FINEST, MOST_PARTS, Pruner, Ruler};
use super::strategy::{Examined, Inheritance, Paver};
use super::witness::BranchFinder;
use crate::function::Function;
use crate::guess::cut::cut_point;
use crate::interval::Interval;
use crate::kernel::covering::Counter;
use crate::kernel::live::{Ended, First, Live, Open};
use crate::kernel::split::Split;
use crate::kernel::tile::{Candidates, Order};
use crate::run::Stats;

/// The most cuts to count the solutions of a tile that can still be halved.
const FEW_CUTS: usize = 6;
/// The most cuts of a tile whose branches are joined, and the least share of a side that a patch takes.
const JOINING: (usize, f64) = (128, 1.0 / 64.0);
/// The corners that are tried are those over this many parameters.
const CORNER_PARAMETERS: usize = 4;

pub(super) struct Branches<'a, I: Interval, F: Function<I>> {
    paver: &'a Paver<'a, I, F>,
    pruner: Pruner<'a, I, F>,
    finder: BranchFinder<'a, I, F>,
    counter: Counter<'a, I, F>,
}

impl<'a, I: Interval, F: Function<I>> Branches<'a, I, F> {
    pub(super) fn new(paver: &'a Paver<'a, I, F>) -> Self {
        let counter = Counter::new(paver.problem, &paver.patches, paver.pieces.as_ref());
        Self { paver, pruner: Pruner::new(paver), finder: BranchFinder::new(paver), counter }
    }

    pub(super) fn examine<'b>(
        &mut self,
        tile: Live<'b, I, F>,
        inherited: Option<&Inheritance<I>>,
        is_last: bool,
        stats: &mut Stats,
    ) -> Examined<'b, I, F> {
        let earlier = inherited.and_then(|it| it.candidates.as_ref());
        let candidates = self.pruner.prune(&tile, earlier, stats);
        let is_blurred = self.pruner.is_blurred;
        let mut guesses = inherited.map(|it| it.guesses.clone()).unwrap_or_default();
        let (mut tile, split) = (tile.shrink_to(&candidates)?, &self.paver.patches);
        // Otherwise some of the parameters are already proved infeasible.
        if candidates.span(tile.sides(), split) {
            if self.paver.counts {
                tile = self.count(tile, &candidates, is_last, stats)?;
            } else {
                tile = self.finder.find(tile, &mut guesses, &candidates, stats)?;
                if is_last {
                    tile = self.cross_folds(tile, &guesses, &candidates, stats)?;
                }
            }
        }
        Ok((tile, Inheritance::new(candidates, guesses), is_blurred))
    }

    /// Only tries to prove the tile infeasible.
    pub(super) fn refute<'b>(
        &mut self,
        tile: Live<'b, I, F>,
        earlier: Option<&Candidates<I>>,
        stats: &mut Stats,
    ) -> Open<'b, I, F> {
        let candidates = self.pruner.prune(&tile, earlier, stats);
        tile.shrink_to(&candidates)
    }

    /// Cuts the candidates until each is simple, and gives up at the first that does not become so.
    fn count<'b>(
        &mut self,
        tile: Live<'b, I, F>,
        candidates: &Candidates<I>,
        is_last: bool,
        stats: &mut Stats,
    ) -> Open<'b, I, F> {
        let Self { paver, pruner, counter, .. } = self;
        let (x, mut room) = (tile.sides(), Some(if is_last { MOST_PARTS } else { FEW_CUTS }));
        let simple = tile.prune(Some(candidates), Order::Deepest, &mut |part, _| {
            if room.is_none() || counter.is_simple(part.sides(), x) {
                return part.postpone();
            }
            let part = match pruner.contract(part, stats) {
                Ok(part) if counter.is_simple(part.sides(), x) => return part.postpone(),
                Ok(part) => part,
                Err(empty) => return Ended::from(empty),
            };
            let ruler = Ruler { whole: paver.problem.search_box(), part: part.sides() };
            let finest = paver.tolerance.max(FINEST * ruler.of_parameters(x, &paver.patches));
            let widths = (0..x.len()).map(|j| (j, ruler.relative(j, &part.sides()[j])));
            let widest = widths.filter(|it| it.1 > finest).max_by(|a, b| a.1.total_cmp(&b.1));
            let cut = widest.and_then(|(j, _)| Some((j, cut_point(&part.sides()[j])?)));
            room = room.and_then(|room| room.checked_sub(1)).filter(|_| cut.is_some());
            match cut.filter(|_| room.is_some()) {
                Some((j, point)) => part.split(j, &point, First::Lower),
                None => part.postpone(),
            }
        });
        stats.verification_steps += u64::from(room.is_some());
        if room.is_some() { tile.prove_count(&simple, counter) } else { Ok(tile) }
    }

    /// For a tile over which no one branch is proved.
    fn cross_folds<'b>(
        &mut self,
        mut tile: Live<'b, I, F>,
        guesses: &[I],
        candidates: &Candidates<I>,
        stats: &mut Stats,
    ) -> Open<'b, I, F> {
        let split = &self.paver.patches;
        let (x, corners) = (tile.sides().to_vec(), corners(tile.sides(), split));
        let is_reached = |corner: &Vec<I>| self.pruner.may_reach(&tile, corner, candidates, stats);
        if !corners.iter().all(is_reached) {
            return Ok(tile);
        }
        stats.verification_steps += 1;
        tile = tile.prove_by_degree(candidates, &mut self.counter)?;
        if !corners.iter().all(|corner| self.finder.seems_solved(corner, guesses, candidates)) {
            return Ok(tile);
        }
        let mut room = Some(JOINING.0);
        let joined = tile.patch(split, None, &mut |patch, own: &mut Option<Vec<I>>| {
            let is_whole = own.is_none();
            let own = own.get_or_insert_with(|| guesses.to_vec());
            let patch = match room {
                None => return patch.postpone(),
                Some(_) if is_whole => patch,
                Some(_) => match self.finder.find(patch, own, candidates, stats) {
                    Ok(patch) => patch,
                    Err(ended) => return ended,
                },
            };
            let share = |&m: &usize| (m, patch.sides()[m].width_f64() / x[m].width_f64());
            let wide = split.parameters().iter().map(share).filter(|it| it.1 > 1.5 * JOINING.1);
            let widest = wide.max_by(|a, b| a.1.total_cmp(&b.1));
            let cut = widest.and_then(|(m, _)| Some((m, cut_point(&patch.sides()[m])?)));
            let is_hopeful = cut.is_some() && (is_whole || !own.is_empty());
            room = room.and_then(|room| room.checked_sub(1)).filter(|_| is_hopeful);
            match cut.filter(|_| room.is_some()) {
                Some((m, point)) => patch.split(m, &point, First::Lower),
                None => patch.postpone(),
            }
        });
        joined.map(|(tile, _)| tile)
    }
}

/// Some corners of the parameters of `x`.
fn corners<I: Interval>(x: &[I], split: &Split) -> Vec<Vec<I>> {
    let s = split.parameters_of(x);
    let corner = |bits: usize| {
        let end = |(side, k): (&I, usize)| match bits >> (k % CORNER_PARAMETERS) & 1 {
            0 => side.lower(),
            _ => side.upper(),
        };
        s.iter().zip(0..).map(end).collect()
    };
    (0..1 << s.len().min(CORNER_PARAMETERS)).map(corner).collect()
}
