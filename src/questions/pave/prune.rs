//! Shrinking and splitting the boxes that may hold solutions. Only contractors discard any part.

use std::collections::VecDeque;

use super::policy::Paver;
use crate::function::matrix::IntervalMatrix;
use crate::function::{Function, Regularity, Truth};
use crate::guess::cut::{Aim, cut_point, smears};
use crate::interval::{Interval, boxes};
use crate::kernel::contract::{Contractor, Expansion, Hc4, Newton, Outcome};
use crate::kernel::linear::{LinearForm, Operator, Update};
use crate::questions::region::Split;
use crate::run::Stats;

/// The most bisections of unknowns for one box of parameters, and the most boxes that it keeps; its
/// halves go on from there.
const MOST_PARTS: usize = 512;
/// With more unknowns there are fewer parts, since limits are heard only between boxes of parameters.
const FEW_UNKNOWNS: usize = 64;
/// The most equations for which a dense linear form is kept.
const MOST_FOR_FORMS: usize = 100;
/// A box is split while its curvature outweighs this share of the parameters' effect.
const CURVATURE: f64 = 0.5;
/// Rounding errors over this share of the parameters' effect call for more precision.
const BLUR: f64 = 0.1;
/// No unknown is split below this share of the parameters' relative width.
const FINEST: f64 = 0.125;
/// A box is contracted again while a side shrinks below this share.
const PROGRESS: f64 = 0.7;

pub(super) struct Pruner<'a, I: Interval, F: Function<I>> {
    split: &'a Split,
    search_box: &'a [I],
    tolerance: f64,
    hc4: Option<Hc4<I>>,
    newton: Newton<'a, I, F>,
    form: Option<LinearForm<I>>,
    scores: Vec<f64>,
    /// Whether, in the last pruning, rounding errors rivalled the effect of the parameters.
    pub(super) is_blurred: bool,
}

impl<'a, I: Interval, F: Function<I>> Pruner<'a, I, F> {
    pub(super) fn new(paver: &Paver<'a, I, F>) -> Self {
        let (equations, variables) = (paver.function.equations(), paver.function.variables());
        Self {
            split: paver.split,
            search_box: &paver.domain.outer,
            tolerance: paver.tolerance,
            hc4: paver.constraints.clone().map(Hc4::from_program),
            newton: paver.split.newton(paver.function),
            form: (equations <= MOST_FOR_FORMS).then(|| LinearForm::new(equations, variables)),
            scores: vec![0.0; variables],
            is_blurred: false,
        }
    }

    /// Boxes that hold every solution in `x` that `candidates` hold.
    pub(super) fn prune(
        &mut self,
        candidates: &[Vec<I>],
        x: &[I],
        stats: &mut Stats,
    ) -> Vec<Vec<I>> {
        let mut waiting: VecDeque<Vec<I>> = candidates.iter().cloned().collect();
        let (mut kept, mut bisections) = (Vec::new(), 0);
        let crowding = (self.split.unknowns.len() as f64 / FEW_UNKNOWNS as f64).max(1.0).powi(2);
        let most = ((MOST_PARTS as f64 / crowding) as usize).max(8);
        self.is_blurred = false;
        while let Some(mut part) = waiting.pop_front() {
            if !boxes::narrow(&mut part, x) || !self.contract(&mut part, stats) {
                continue;
            }
            let has_room = bisections < most && kept.len() + waiting.len() + 1 < most;
            match has_room.then(|| self.cut(&part, x)).flatten() {
                Some((j, point)) => {
                    let mut upper = part.clone();
                    upper[j] = I::new(point.lo(), part[j].hi());
                    part[j] = I::new(part[j].lo(), point.hi());
                    waiting.extend([part, upper]);
                    bisections += 1;
                }
                None => kept.push(part),
            }
        }
        kept
    }

    /// False if `part` holds no solution. Otherwise `newton` is left with a slope around it.
    fn contract(&mut self, part: &mut [I], stats: &mut Stats) -> bool {
        let Self { split, hc4, newton, form, scores: widths, .. } = self;
        for _ in 0..8 {
            let remains = match hc4 {
                Some(hc4) => {
                    stats.propagation_steps += 1;
                    hc4.contract(part) != Outcome::Empty
                }
                None => may_hold_solutions(newton, part),
            };
            widths.iter_mut().zip(&*part).for_each(|(width, side)| *width = side.width_f64());
            stats.gauss_seidel_steps += u64::from(remains);
            if !remains || !linear_step(newton, form.as_mut(), part) {
                return false;
            }
            if !split.unknowns.iter().any(|&j| part[j].width_f64() < PROGRESS * widths[j]) {
                break;
            }
        }
        // Propagation takes a strict inequality for a weak one.
        newton.function.inequalities_hold(part, &mut newton.scratch) != Truth::Nowhere
    }

    /// Where to bisect the unknowns of `part`, unless bisecting the parameters of `x` gains more.
    fn cut(&mut self, part: &[I], x: &[I]) -> Option<(usize, I)> {
        let (split, whole) = (self.split, self.search_box);
        let unit = |j: usize| whole[j].width_f64().min(part[j].mag_f64().clamp(1.0, 1e300));
        let relative = |j: usize, side: &I| side.width_f64() / unit(j).max(1e-300);
        let finest =
            split.parameters.iter().map(|&m| relative(m, &x[m]).min(1.0)).fold(0.0, f64::max);
        let finest = self.tolerance.max(FINEST * finest);
        let is_wide = |j: &usize| relative(*j, &part[*j]) > finest;

        self.scores.fill(0.0);
        if self.newton.regularity >= Regularity::Continuous {
            let slope = &self.newton.slope;
            // Near a fold this ends at widths about the square root of the parameters', so that a
            // few boxes do at every resolution.
            let (mut curvature, mut effect, mut noise) = (0f64, 0f64, 0f64);
            for row in 0..split.unknowns.len() {
                let (mut size, mut spread, mut moved) = (1e-300, 0.0, 0.0);
                for (j, entry) in slope.row_entries(row) {
                    size += entry.mag_f64().min(1e150) * unit(j).min(1e150);
                    if split.parameters.contains(&j) {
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
            smears(slope, split.unknowns.len(), part, Aim::Nonlinearity, &mut self.scores);
        }
        let rank = |j: usize| (self.scores[j], relative(j, &part[j]));
        let wide = split.unknowns.iter().copied().filter(is_wide);
        let j = wide.reduce(|best, j| if rank(j) > rank(best) { j } else { best })?;
        Some((j, cut_point(&part[j])?))
    }
}

/// A Newton step. Where the unknowns' matrix may be singular, a combination of the equations can
/// still rule out parameters, and pivoting on every column finds it. False if `x` holds no root.
fn linear_step<I: Interval, F: Function<I>>(
    newton: &mut Newton<'_, I, F>,
    form: Option<&mut LinearForm<I>>,
    x: &mut [I],
) -> bool {
    let sweep = newton.step(x, Expansion::Slope, (Operator::GaussSeidel, Update::Intersect));
    let is_singular = sweep.growth == f64::INFINITY && newton.regularity >= Regularity::Continuous;
    match form {
        Some(form) if is_singular && !sweep.is_empty => {
            let radii = x.iter().map(|side| (side.width_f64() / 2.0).min(1e100));
            let scales: Vec<f64> = radii.chain([1.0]).collect();
            // The slope was taken over a box that holds `x`.
            let system = (&newton.slope, newton.at_center.as_slice());
            !form.load(system, &newton.center, x, &scales) || form.narrow(x, 2)
        }
        _ => !sweep.is_empty,
    }
}

/// What a function without a tape can say of a box.
fn may_hold_solutions<I: Interval, F: Function<I>>(newton: &mut Newton<'_, I, F>, x: &[I]) -> bool {
    let Newton { function, scratch, at_center: values, .. } = newton;
    function.eval_into(x, values, scratch);
    values.iter().all(I::contains_zero) && function.inequalities_hold(x, scratch) != Truth::Nowhere
}
