//! A point well inside a set of inequalities, by Gauss-Newton steps on their violations.

use crate::function::matrix::{IntervalMatrix, SparseMatrix};
use crate::function::{Function, Regularity, Tape, TapeScratch};
use crate::interval::Interval;

const MOST_STEPS: usize = 10;
const MOST_CUTBACKS: i32 = 8;
/// A step that leaves more than this share of the violations is the last.
const STALLED: f64 = 0.98;
/// Each row aims to hold by this share of its change over the fence, and by this multiple of its change over
/// the reach of the variables that are fixed.
const SPARE: [f64; 2] = [0.01, 1.5];

/// One row's violation and gradient, in the row's own unit.
type Violation = (f64, Vec<(usize, f64)>);

pub(crate) struct Inward<'t, I> {
    /// Its equations' sides are to be at most zero.
    tape: &'t Tape<I>,
    scratch: TapeScratch<I>,
    jacobian: SparseMatrix<I>,
    values: Vec<I>,
    /// Per row, its unit and by how much it is to hold.
    aims: Vec<(f64, f64)>,
    /// Per variable, the length of a full step; zero if it is fixed.
    units: Vec<f64>,
    violations: Vec<Violation>,
}

impl<'t, I: Interval> Inward<'t, I> {
    pub(crate) fn new(tape: &'t Tape<I>) -> Self {
        let (scratch, aims, units, violations) = Default::default();
        let (jacobian, values) = (tape.new_jacobian(), vec![I::zero(); tape.equations()]);
        Self { tape, scratch, jacobian, values, aims, units, violations }
    }

    /// Moves `point` within `fence`, so that the rows hold even if each variable is off by its `reach`. One that
    /// has a reach stays where it is. With none at all, any point at which they hold will do. True if they seem to.
    pub(crate) fn approach(&mut self, point: &mut Vec<I>, fence: &[I], reach: &[f64]) -> bool {
        let unit = |j: usize| match reach[j] > 0.0 {
            true => 0.0,
            false if fence[j].is_bounded() => fence[j].width_f64().min(1e100),
            false => 10.0 * point[j].mag_f64().clamp(1.0, 1e100),
        };
        self.units = (0..point.len()).map(unit).collect();
        self.aims.clear();
        let is_content = reach.iter().all(|&it| it == 0.0);
        for _ in 0..MOST_STEPS {
            if !self.linearise(point, reach) || (is_content && self.holds()) {
                break;
            }
            let before = self.merit();
            self.block_at_edges(point, fence);
            let step = self.least_squares(|(violation, _)| *violation);
            let longest = step.iter().zip(&self.units).map(|(s, unit)| (s / unit).abs());
            let longest = longest.fold(1.0, f64::max);
            let better = (0..MOST_CUTBACKS).find_map(|cutback| {
                let share = 3f64.powi(-cutback) / longest;
                let moved =
                    |j: usize| within(&point[j].plus(&I::from_f64(share * step[j])), &fence[j]);
                let next: Vec<I> = (0..point.len()).map(moved).collect();
                (self.evaluate(&next) && self.merit() < before).then_some(next)
            });
            let Some(next) = better else { break };
            *point = next;
            if self.merit() > STALLED * before {
                break;
            }
        }
        spoil!(intervals, &mut *point);
        point.iter().all(I::is_bounded) && self.evaluate(point) && self.holds()
    }

    /// After an approach: the rates at which the free variables best keep the tight rows as they are, while
    /// the variable `fixed` moves.
    pub(crate) fn tangent(&self, fixed: usize) -> Vec<f64> {
        let rate = |(_, gradient): &Violation| {
            gradient.iter().find(|entry| entry.0 == fixed).map_or(0.0, |entry| entry.1)
        };
        self.least_squares(rate)
    }

    fn evaluate(&mut self, point: &[I]) -> bool {
        self.tape.eval_into(point, &mut self.values, &mut self.scratch) >= Regularity::Defined
    }

    fn holds(&self) -> bool {
        self.values.iter().all(|value| value.mid_f64() <= 0.0)
    }

    fn violation(&self, row: usize) -> f64 {
        let (unit, spare) = self.aims[row];
        (self.values[row].to_f64s().1 + spare).max(0.0) / unit
    }

    fn merit(&self) -> f64 {
        (0..self.values.len()).map(|row| self.violation(row).powi(2)).sum()
    }

    /// False if no row is violated, or there is no gradient.
    fn linearise(&mut self, point: &[I], reach: &[f64]) -> bool {
        self.violations.clear();
        let regularity = self.tape.jacobian_into(point, &mut self.jacobian, &mut self.scratch);
        if regularity < Regularity::Continuous {
            return false;
        }
        let rows = self.tape.rows.iter().map(|&slot| &self.scratch.values[slot as usize]);
        self.values.iter_mut().zip(rows).for_each(|(value, it)| value.clone_from(it));
        for row in 0..self.values.len() {
            let gradient = || self.jacobian.row_entries(row).map(|(j, it)| (j, it.mid_f64()));
            if self.aims.len() == row {
                let over = |lengths: &[f64]| gradient().map(|(j, it)| it.abs() * lengths[j]).sum();
                let (free, fixed): (f64, f64) = (over(&self.units), over(reach));
                let unit = if free + fixed > 0.0 { free + fixed } else { 1.0 };
                self.aims.push((unit, SPARE[0] * free + SPARE[1] * fixed));
            }
            if self.violation(row) > 0.0 {
                let scaled = gradient().map(|(j, entry)| (j, entry / self.aims[row].0));
                self.violations.push((self.violation(row), scaled.collect()));
            }
        }
        !self.violations.is_empty()
    }

    /// Leaves out of the next step each variable that the violations push against the fence.
    fn block_at_edges(&mut self, point: &[I], fence: &[I]) {
        let mut push = vec![0.0; point.len()];
        for (violation, gradient) in &self.violations {
            gradient.iter().for_each(|(j, entry)| push[*j] -= violation * entry);
        }
        let is_free = |j: usize| match push[j] {
            _ if self.units[j] == 0.0 => true,
            up if up > 0.0 => point[j].hi() < fence[j].hi(),
            _ => point[j].lo() > fence[j].lo(),
        };
        self.violations.iter_mut().for_each(|(_, gradient)| gradient.retain(|it| is_free(it.0)));
    }

    /// The shortest step that best cancels each row's `residual`, by conjugate gradients.
    fn least_squares(&self, residual: impl Fn(&Violation) -> f64) -> Vec<f64> {
        let (rows, units) = (&self.violations, &self.units);
        let mut left: Vec<f64> = rows.iter().map(|row| -residual(row)).collect();
        let [mut step, mut direction] = [(); 2].map(|()| vec![0.0; units.len()]);
        let (mut last, mut first) = (f64::INFINITY, 0.0f64);
        for _ in 0..rows.len().min(units.len()).min(30) {
            crate::halt::poll(self.tape.pattern.total());
            let mut descent = vec![0.0; units.len()];
            for ((_, gradient), left) in rows.iter().zip(&left) {
                gradient.iter().for_each(|(j, entry)| descent[*j] += entry * units[*j] * left);
            }
            let size: f64 = descent.iter().map(|it| it * it).sum();
            first = first.max(size);
            direction.iter_mut().zip(descent).for_each(|(it, new)| *it = new + size / last * *it);
            let along = |(_, gradient): &Violation| {
                gradient.iter().map(|(j, entry)| entry * units[*j] * direction[*j]).sum()
            };
            let image: Vec<f64> = rows.iter().map(along).collect();
            let length = size / image.iter().map(|it| it * it).sum::<f64>();
            if !(length.is_finite() && size > 1e-12 * first) {
                break;
            }
            (0..units.len()).for_each(|j| step[j] += length * direction[j] * units[j]);
            left.iter_mut().zip(image).for_each(|(left, image)| *left -= length * image);
            last = size;
        }
        spoil!(floats, &mut step);
        step
    }
}

/// A point of `side` near `x`.
pub(crate) fn within<I: Interval>(x: &I, side: &I) -> I {
    match x.mid() {
        x if x.is_empty() => side.mid(),
        x if x.hi() < side.lo() => side.lower(),
        x if x.lo() > side.hi() => side.upper(),
        x => x,
    }
}
