//! The tiles of a system of inequalities alone: looking for a point that serves all of one, or ruling it out.

use super::prune::{FINEST, MOST_PARTS, Ruler};
use super::strategy::{Examined, Inheritance, Paver};
use crate::function::{Function, Truth};
use crate::guess::cut::cut_point;
use crate::guess::inward::{Inward, within};
use crate::interval::{Interval, boxes};
use crate::kernel::live::{Ended, First, Live, Narrowed, Open};
use crate::kernel::margins::Margins;
use crate::kernel::problem::Problem;
use crate::kernel::split::Split;
use crate::kernel::tile::Order;
use crate::questions::contraction::Screen;
use crate::run::Stats;

/// How many more points are tried for a tile that would otherwise be boundary.
const LAST_STARTS: u32 = 6;
/// Rounding errors over this share of a row's change call for more precision.
const BLUR: f64 = 0.1;

pub(super) struct Projector<'a, I: Interval, F: Function<I>> {
    problem: Problem<'a, I, F>,
    split: &'a Split,
    tolerance: f64,
    screen: Screen<'a, I, F>,
    /// `None` without a tape.
    margins: Option<Margins<'a, I>>,
    inward: Option<Inward<'a, I>>,
    is_blurred: bool,
}

impl<'a, I: Interval, F: Function<I>> Projector<'a, I, F> {
    pub(super) fn new(paver: &'a Paver<'a, I, F>) -> Self {
        Self {
            problem: paver.problem,
            split: &paver.patches,
            tolerance: paver.tolerance,
            screen: Screen::new(paver.problem.function(), paver.compiled.as_ref()),
            margins: paver.pieces.as_ref().map(Margins::new),
            inward: paver.pieces.as_ref().map(|it| Inward::new(it.tape())),
            is_blurred: false,
        }
    }

    pub(super) fn examine<'b>(
        &mut self,
        tile: Live<'b, I, F>,
        inherited: Option<&Inheritance<I>>,
        is_last: bool,
        stats: &mut Stats,
    ) -> Examined<'b, I, F> {
        let guess = inherited.map(|it| &it.guesses[..]).filter(|it| it.len() == tile.sides().len());
        let (mut found, mut bisections) = (None, 0);
        self.is_blurred = false;
        // Once one parameter has a solution, no cut can rule the tile out.
        let earlier = inherited.and_then(|it| it.candidates.as_ref());
        let candidates = tile.prune(earlier, Order::Widest, &mut |part, others| {
            let part = match self.contract(part, stats) {
                Ok(part) => part,
                Err(empty) => return Ended::from(empty),
            };
            if found.is_none() {
                found = self.solution_in(part.sides(), guess.filter(|_| bisections == 0));
            }
            let has_room = found.is_none() && bisections < MOST_PARTS && others + 1 < MOST_PARTS;
            let cut = has_room.then(|| self.cut(part.sides(), tile.sides())).flatten();
            let Some((j, point)) = cut else { return part.postpone() };
            bisections += 1;
            part.split(j, &point, First::Lower)
        });
        let mut tile = tile.shrink_to(&candidates)?;
        if candidates.span(tile.sides(), self.split) {
            let x = tile.sides().to_vec();
            let more = (1..=LAST_STARTS).filter(|_| is_last && !self.split.unknowns().is_empty());
            for start in found.iter().cloned().chain(more.map(|k| scattered(&x, k))) {
                stats.verification_steps += 1;
                tile = self.prove(tile, start)?;
            }
        }
        let guesses = found.unwrap_or_default();
        Ok((tile, Inheritance::new(candidates, guesses), self.is_blurred))
    }

    fn contract<'b>(&mut self, part: Live<'b, I, F>, stats: &mut Stats) -> Narrowed<'b, I, F> {
        let part = self.screen.test(part, stats)?;
        let Some(margins) = &mut self.margins else { return Ok(part) };
        let part = part.narrow_by_margins(margins)?;
        self.is_blurred |= margins.forms().any(|(at_center, slope)| {
            let change = |(j, entry): &(usize, I)| entry.mag_f64() * part.sides()[*j].width_f64();
            at_center.width_f64() > BLUR * slope.iter().map(change).sum::<f64>()
        });
        Ok(part)
    }

    /// A point of `part` that seems to be a solution.
    fn solution_in(&mut self, part: &[I], guess: Option<&[I]>) -> Option<Vec<I>> {
        let mut point: Vec<I> = match guess {
            Some(guess) => guess.iter().zip(part).map(|(x, side)| within(x, side)).collect(),
            None => part.iter().map(I::mid).collect(),
        };
        let holds = match &mut self.inward {
            Some(inward) => inward.approach(&mut point, part, &vec![0.0; part.len()]),
            None => {
                self.problem.function().inequalities_hold(&point, &mut self.screen.scratch)
                    == Truth::Everywhere
            }
        };
        holds.then_some(point)
    }

    /// The unknown that moves the open rows most, unless the parameters of the `tile` move them more.
    fn cut(&self, part: &[I], tile: &[I]) -> Option<(usize, I)> {
        let ruler = Ruler { whole: self.problem.search_box(), part };
        let finest = self.tolerance.max(FINEST * ruler.of_parameters(tile, self.split));
        let mut scores = vec![0.0; part.len()];
        if let Some(margins) = self.margins.as_ref().filter(|it| it.are_all_formed()) {
            margins.add_smears(part, &mut scores);
            let sum = |places: &[usize]| places.iter().map(|&j| scores[j]).sum::<f64>();
            if sum(self.split.unknowns()) < FINEST * sum(self.split.parameters()) {
                return None;
            }
        }
        let rank = |j: usize| (scores[j], ruler.relative(j, &part[j]));
        let wide = self.split.unknowns().iter().copied().filter(|&j| rank(j).1 > finest);
        let j = wide.reduce(|best, j| if rank(j) > rank(best) { j } else { best })?;
        Some((j, cut_point(&part[j])?))
    }

    /// Tries a point deep inside for the middle of the tile, first as it is, and then moving with the parameters.
    fn prove<'b>(&mut self, tile: Live<'b, I, F>, start: Vec<I>) -> Open<'b, I, F> {
        let (split, inside) = (self.split, &self.problem.domain().inner);
        let (mut fence, mut reach) = (tile.sides().to_vec(), vec![0.0; start.len()]);
        split.unknowns().iter().for_each(|&j| fence[j] = fence[j].intersect(&inside[j]));
        for &m in split.parameters() {
            (reach[m], fence[m]) = ((fence[m].width_f64() / 2.0).max(1e-300), fence[m].mid());
        }
        if fence.iter().any(I::is_empty) {
            return Ok(tile);
        }
        let mut point: Vec<I> = start.iter().zip(&fence).map(|(x, side)| within(x, side)).collect();
        let Some(inward) = &mut self.inward else {
            return tile.prove_in_shadow((&point, &[]), None);
        };
        if !inward.approach(&mut point, &fence, &reach) {
            return Ok(tile);
        }
        let tile = tile.prove_in_shadow((&point, &[]), self.margins.as_mut())?;
        let mut tangent: Vec<_> = split.parameters().iter().map(|&m| inward.tangent(m)).collect();
        for &j in split.unknowns() {
            let moves =
                tangent.iter().zip(split.parameters()).map(|(it, &m)| it[j].abs() * reach[m]);
            if !point[j].plus(&boxes::ball(1.01 * moves.sum::<f64>())).is_subset(&inside[j]) {
                tangent.iter_mut().for_each(|rates| rates[j] = 0.0);
            }
        }
        tile.prove_in_shadow((&point, &tangent), self.margins.as_mut())
    }
}

/// Point `k` of a sequence that spreads evenly over `x`.
fn scattered<I: Interval>(x: &[I], k: u32) -> Vec<I> {
    let point = |(side, j): (&I, u32)| {
        let share = (f64::from(k) * (0.618_034 + (0.414_214 * f64::from(j)).fract())).fract();
        within(&(side.lower() + (side.upper() - side.lower()) * I::from_f64(share)), side)
    };
    x.iter().zip(0..).map(point).collect()
}
