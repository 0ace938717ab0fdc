//! The line of a curve in a picture, and its stretches by stability.

use super::spline::smoothed;
use super::{Axes, Plot, Style};

/// A stretch of unknown stability is in the legend if it spans this share of its curve.
const VISIBLE: f64 = 0.005;

/// One `[lo, hi]` for each variable.
type Sides = Vec<[f64; 2]>;

/// What a picture needs of a step.
pub(in crate::report) struct Stride {
    pub enclosure: Sides,
    /// At one of its ends.
    pub point: Sides,
    pub unstable: Option<usize>,
}

/// The points of a line, each with the unstable directions from there to the next.
pub(in crate::report) struct Course(Vec<([f64; 2], Option<usize>)>);

impl Course {
    /// For at least one step, between two `ends` or in a loop.
    pub fn new(steps: &[Stride], ends: &[Sides], axes: &Axes) -> Self {
        let points = steps.iter().map(|step| &step.point);
        let knots =
            ends.first().into_iter().chain(points).chain(ends.last().or(Some(&steps[0].point)));
        let knots: Vec<Vec<f64>> = knots.map(|x| x.iter().map(middle).collect()).collect();
        let holds = |step: &Stride, x: &[f64]| {
            let is_near =
                |(&[lo, hi], x): (&[f64; 2], &f64)| (x.clamp(lo, hi) - x).abs() <= 1e-9 * x.abs();
            step.enclosure.iter().zip(x).all(is_near)
        };
        let place = |(chord, mut x): (usize, Vec<f64>)| {
            let after = chord + usize::from(ends.is_empty()) + steps.len();
            let beside = [after - 1, after].map(|index| &steps[index % steps.len()]);
            let ends = &knots[chord..knots.len().min(chord + 2)];
            let step = beside.iter().find(|step| ends.iter().all(|knot| holds(step, knot)));
            // A spline would overshoot at a corner.
            for (x, &[lo, hi]) in x.iter_mut().zip(step.iter().flat_map(|step| &step.enclosure)) {
                *x = x.clamp(lo, hi);
            }
            let agreed = beside[0].unstable.filter(|_| beside[0].unstable == beside[1].unstable);
            let x: Sides = x.into_iter().map(|x| [x, x]).collect();
            (axes.project(&x).each_ref().map(middle), step.map_or(agreed, |step| step.unstable))
        };
        let logarithmic: Vec<usize> = axes.logarithmic_variables().collect();
        Self(smoothed_in_logarithms(&knots, &logarithmic).into_iter().map(place).collect())
    }

    pub fn points(&self) -> impl Iterator<Item = [f64; 2]> {
        self.0.iter().map(|point| point.0)
    }

    /// Stable stretches are solid, and unstable ones dashed.
    pub fn draw_by_stability(&self, plot: &mut Plot) {
        let (whole, mut start) = (extent(self.points()), 0);
        for stretch in self.0.chunk_by(|a, b| a.1.map(|n| n > 0) == b.1.map(|n| n > 0)) {
            let points = || self.points().skip(start).take(stretch.len() + 1);
            let is_visible = extent(points()).iter().zip(whole).any(|(a, b)| *a > VISIBLE * b);
            let (label, style) = match stretch[0].1 {
                Some(0) => ("stable", Style::Stable),
                Some(_) => ("unstable", Style::Unstable),
                None => (if is_visible { "stability unknown" } else { "" }, Style::Pending),
            };
            plot.line(label, style, points());
            start += stretch.len();
        }
    }
}

/// Those of these `variables` that stay positive are smoothed as their axes show them.
fn smoothed_in_logarithms(knots: &[Vec<f64>], variables: &[usize]) -> Vec<(usize, Vec<f64>)> {
    let is_positive = |&&j: &&usize| knots.iter().all(|x| x[j] > 0.0);
    let variables: Vec<usize> = variables.iter().filter(is_positive).copied().collect();
    let mapped = |mut x: Vec<f64>, function: fn(f64) -> f64| {
        variables.iter().for_each(|&j| x[j] = function(x[j]));
        x
    };
    let line = smoothed(knots.iter().map(|x| mapped(x.clone(), f64::ln)).collect());
    line.into_iter().map(|(chord, x)| (chord, mapped(x, f64::exp))).collect()
}

fn middle(&[lo, hi]: &[f64; 2]) -> f64 {
    0.5 * lo + 0.5 * hi
}

fn extent(points: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
    let widen = |ends: [[f64; 2]; 2], x: [f64; 2]| {
        [0, 1].map(|i| [ends[i][0].min(x[i]), ends[i][1].max(x[i])])
    };
    points.fold([[f64::MAX, f64::MIN]; 2], widen).map(|[lo, hi]| hi - lo)
}
