//! Guesses that the proofs start from. No claim rests on them.

use super::wall::Wall;
use super::{Point, Prover};
use crate::interval::{Interval, boxes};

impl<I: Interval> Prover<'_, I> {
    /// Newton's method with the `parameter` fixed. It leaves `f(x)` in `self.values`, and a
    /// Jacobian near `x` factorised.
    pub(crate) fn correct(&mut self, x: &mut [I], parameter: usize) -> Option<()> {
        let (mut last, mut is_stale, mut setbacks) = (f64::INFINITY, true, 0);
        for _ in 0..12 + I::PRECISION / 8 {
            self.combined.or(&mut self.function).values(x, &mut self.values).then_some(())?;
            if is_stale {
                self.combined.or(&mut self.function).jacobian(x, &mut self.matrix).then_some(())?;
                self.section.factorise(&self.matrix, parameter).then_some(())?;
            }
            let change = self.section.guess(&self.values);
            let sizes = change.iter().enumerate().map(|(j, z)| z.abs() / self.resolution(j, &x[j]));
            let size = Some(sizes.sum::<f64>() / x.len() as f64).filter(|size| !size.is_nan())?;
            let is_noise = |value: &I| value.mag_f64() <= value.width_f64();
            setbacks += usize::from(is_stale && size > 0.6 * last);
            if size <= 1.0 || setbacks > 1 || self.values.iter().all(is_noise) {
                return Some(());
            }
            for j in (0..x.len()).filter(|&j| j != parameter) {
                x[j] = x[j].minus(&I::from_f64(change[j])).mid();
            }
            (is_stale, last) = (size > 0.03 * last || (last.is_infinite() && size > 1e9), size);
        }
        None
    }

    /// This `share` of Newton's step from `point` along its tangent, to where it meets `wall`.
    pub(super) fn toward_edge(
        &mut self,
        point: &Point<I>,
        wall: Wall,
        share: f64,
    ) -> Option<Vec<I>> {
        let (center, slope) = (point.center(), point.slope(point.parameter));
        let (overshoot, rate) =
            (self.overshoot(wall, &point.enclosure), self.rate(wall, &center, &slope));
        let shift = overshoot.over(&rate) * I::from_f64(-share);
        Some(shifted(&center, &slope, &shift))
            .filter(|x| shift.is_bounded() && boxes::is_bounded(x))
    }

    /// `point`, or one nearby that is moved along the curve to just inside the inequalities.
    pub(crate) fn within_inequalities(&mut self, mut point: Point<I>) -> Option<Point<I>> {
        for _ in 0..16 + self.edges.len() {
            let Some(wall) = self.edge_walls().find(|&it| self.excludes(it, &point.enclosure))
            else {
                return Some(point);
            };
            let guess = self.toward_edge(&point, wall, 1.01)?;
            point = self.point(guess, point.parameter)?;
        }
        None
    }
}

impl<I: Interval> Point<I> {
    pub(crate) fn center(&self) -> Vec<I> {
        self.enclosure.iter().map(I::mid).collect()
    }

    /// The change of each variable per unit of `parameter`, roughly.
    pub(super) fn slope(&self, parameter: usize) -> Vec<I> {
        let unit = self.tangent[parameter].mid();
        let mut slope: Vec<I> = self.tangent.iter().map(|t| t.mid().over(&unit).mid()).collect();
        slope[parameter] = I::one();
        slope
    }
}

/// About `center + shift·slope`.
pub(super) fn shifted<I: Interval>(center: &[I], slope: &[I], shift: &I) -> Vec<I> {
    center.iter().zip(slope).map(|(c, v)| c.plus(&v.times(shift)).mid()).collect()
}

/// The middle of the cubic that joins two points along their tangents, and its mean slope.
pub(super) fn between<I: Interval>(ends: [&Point<I>; 2], parameter: usize) -> (Vec<I>, Vec<I>) {
    let ([from, to], [first, last]) =
        (ends.map(Point::center), ends.map(|end| end.slope(parameter)));
    let half = I::from_f64(0.5);
    let eighth = to[parameter].minus(&from[parameter]) * I::from_f64(0.125);
    let center = |j: usize| {
        (from[j].times(&half) + to[j].times(&half) + eighth.times(&first[j].minus(&last[j]))).mid()
    };
    let slope = |j: usize| first[j].plus(&last[j]).times(&half).mid();
    ((0..from.len()).map(center).collect(), (0..from.len()).map(slope).collect())
}
