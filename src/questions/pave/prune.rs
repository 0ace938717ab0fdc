//! Shrinking and splitting the boxes that may hold a tile's solutions.

use std::ops::ControlFlow;

use super::strategy::Paver;
use crate::function::matrix::IntervalMatrix;
use crate::function::{Function, Regularity};
use crate::guess::cut::{Aim, cut_point, smears};
use crate::interval::{Interval, boxes};
use crate::kernel::contract::Newton;
use crate::kernel::linear::LinearForm;
use crate::kernel::live::{First, Live, Narrowed};
use crate::kernel::margins::Margins;
use crate::kernel::split::Split;
use crate::kernel::tile::{Candidates, Order};
use crate::questions::contraction::Screen;
use crate::run::Stats;

/// The most bisections of unknowns for one box of parameters, and the most boxes that it keeps; its
/// halves go on from there.
pub(super) const MOST_PARTS: usize = 512;
/// The halves of a tile contract its parts again, so few rounds do.
const MOST_ROUNDS: usize = 8;
/// With more unknowns there are fewer parts, since a stop loses the work on the box in hand.
const FEW_UNKNOWNS: usize = 64;
/// The most equations for which a dense linear form is kept.
const MOST_FOR_FORMS: usize = 100;
/// A box is split while its curvature outweighs this share of the parameters' effect.
const CURVATURE: f64 = 0.5;
/// Rounding errors over this share of the parameters' effect call for more precision.
const BLUR: f64 = 0.1;
/// No unknown is split below this share of the parameters' relative width.
pub(super) const FINEST: f64 = 0.125;

/// Measures sides by the search box, or where that is vast by the magnitude of a part.
pub(super) struct Ruler<'r, I> {
    pub(super) whole: &'r [I],
    pub(super) part: &'r [I],
}

impl<I: Interval> Ruler<'_, I> {
    fn unit(&self, j: usize) -> f64 {
        self.whole[j].width_f64().min(self.part[j].mag_f64().clamp(1.0, 1e300))
    }

    pub(super) fn relative(&self, j: usize, side: &I) -> f64 {
        side.width_f64() / self.unit(j).max(1e-300)
    }

    /// The greatest relative width of a parameter of `tile`, up to 1.
    pub(super) fn of_parameters(&self, tile: &[I], split: &Split) -> f64 {
        split.parameters().iter().map(|&m| self.relative(m, &tile[m]).min(1.0)).fold(0.0, f64::max)
    }
}

pub(super) struct Pruner<'a, I: Interval, F: Function<I>> {
    split: &'a Split,
    search_box: &'a [I],
    tolerance: f64,
    screen: Screen<'a, I, F>,
    newton: Newton<'a, I, F>,
    form: Option<LinearForm<I>>,
    margins: Option<Margins<'a, I>>,
    scores: Vec<f64>,
    /// Whether, in the last pruning, rounding errors rivalled the effect of the parameters.
    pub(super) is_blurred: bool,
}

impl<'a, I: Interval, F: Function<I>> Pruner<'a, I, F> {
    pub(super) fn new(paver: &'a Paver<'a, I, F>) -> Self {
        let function = paver.problem.function();
        let (equations, variables) = (function.equations(), function.variables());
        Self {
            split: &paver.patches,
            search_box: paver.problem.search_box(),
            tolerance: paver.tolerance,
            screen: Screen::new(function, paver.compiled.as_ref()),
            newton: paver.patches.newton(function),
            form: (equations <= MOST_FOR_FORMS).then(|| LinearForm::new(equations, variables)),
            margins: paver.pieces.as_ref().map(Margins::new),
            scores: vec![0.0; variables],
            is_blurred: false,
        }
    }

    pub(super) fn prune(
        &mut self,
        tile: &Live<'_, I, F>,
        inherited: Option<&Candidates<I>>,
        stats: &mut Stats,
    ) -> Candidates<I> {
        let crowding = (self.split.unknowns().len() as f64 / FEW_UNKNOWNS as f64).max(1.0).powi(2);
        let (most, mut bisections) = (((MOST_PARTS as f64 / crowding) as usize).max(8), 0);
        self.is_blurred = false;
        tile.prune(inherited, Order::Widest, &mut |part, others| {
            let part = match self.contract(part, stats) {
                Ok(part) => part,
                Err(empty) => return empty.into(),
            };
            let has_room = bisections < most && others + 1 < most;
            let cut = has_room.then(|| self.cut(part.sides(), tile.sides())).flatten();
            let Some((j, point)) = cut else { return part.postpone() };
            bisections += 1;
            part.split(j, &point, First::Lower)
        })
    }

    /// False if the parameters `s` of the tile are soon seen to have no solution.
    pub(super) fn may_reach(
        &mut self,
        tile: &Live<'_, I, F>,
        s: &[I],
        candidates: &Candidates<I>,
        stats: &mut Stats,
    ) -> bool {
        let at = self.split.with_parameters(tile.sides(), s);
        tile.any_survives(candidates, &at, &mut |part| self.contract(part, stats))
    }

    /// It leaves `newton` with a slope around the part.
    pub(super) fn contract<'b>(
        &mut self,
        part: Live<'b, I, F>,
        stats: &mut Stats,
    ) -> Narrowed<'b, I, F> {
        let Self { split, screen, newton, form, margins, scores: first, .. } = self;
        let width = |side: &I| side.width_f64().clamp(1e-150, 1e150);
        first.iter_mut().zip(part.sides()).for_each(|(first, side)| *first = width(side));
        // The volume, scaled to two dimensions: in many, the least gain in each would add up.
        let power = 2.0 / split.unknowns().len().max(2) as f64;
        let area = |x: &[I]| {
            let shares = split.unknowns().iter().map(|&j| width(&x[j]) / first[j]);
            shares.product::<f64>().powf(power)
        };
        let part = screen.alternate(part, stats, MOST_ROUNDS, area, |part| {
            Ok((part.pivoted_step(newton, form.as_mut())?, ControlFlow::Continue(())))
        })?;
        match margins {
            Some(margins) => part.narrow_by_margins(margins),
            None => Ok(part),
        }
    }

    /// Where to bisect the unknowns of `part`, unless bisecting the parameters of `x` gains more.
    fn cut(&mut self, part: &[I], x: &[I]) -> Option<(usize, I)> {
        let (split, ruler) = (self.split, Ruler { whole: self.search_box, part });
        let relative = |j: usize, side: &I| ruler.relative(j, side);
        let finest = self.tolerance.max(FINEST * ruler.of_parameters(x, split));
        let is_wide = |j: &usize| relative(*j, &part[*j]) > finest;

        self.scores.fill(0.0);
        if self.newton.regularity >= Regularity::Continuous {
            let slope = &self.newton.slope;
            // Near a fold this ends at widths about the square root of the parameters', so that a
            // few boxes do at every resolution.
            let (mut curvature, mut effect, mut noise) = (0f64, 0f64, 0f64);
            for row in 0..split.unknowns().len() {
                let (mut size, mut spread, mut moved) = (1e-300, 0.0, 0.0);
                for (j, entry) in slope.row_entries(row) {
                    size += entry.mag_f64().min(1e150) * ruler.unit(j).min(1e150);
                    if split.parameters().contains(&j) {
                        moved += entry.mag_f64().min(1e150) * x[j].width_f64().min(1e150);
                    } else {
                        spread += entry.width_f64().min(1e150) * part[j].width_f64().min(1e150);
                    }
                }
                (curvature, effect) = (curvature.max(spread / size), effect.max(moved / size));
                noise = noise.max(self.newton.at_center[row].width_f64() / size);
            }
            self.is_blurred |= noise > BLUR * effect;
            if curvature <= CURVATURE * effect.max(noise) && boxes::is_bounded(part) {
                return None;
            }
            smears(slope, split.unknowns().len(), part, Aim::Nonlinearity, &mut self.scores);
        }
        let rank = |j: usize| (self.scores[j], relative(j, &part[j]));
        let wide = split.unknowns().iter().copied().filter(is_wide);
        let j = wide.reduce(|best, j| if rank(j) > rank(best) { j } else { best })?;
        Some((j, cut_point(&part[j])?))
    }
}
