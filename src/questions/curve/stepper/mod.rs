//! How long the next step is, and what shape it has. No choice here can make a claim false.

mod parallelotope;
mod shape_vector;
mod taylor;

use super::course::{Course, best};
use crate::interval::Interval;
use crate::kernel::arc::{Piece, Point, Prover, Refusal, with_margin};
use crate::run::Stepping;

/// A way to prove the next piece of a curve. The prover holds the function.
pub(super) trait Stepper<I: Interval>: Send {
    /// Tries one step, and adjusts `stride` and its own state for the next try.
    fn attempt(
        &mut self,
        prover: &mut Prover<I>,
        start: &Start<I>,
        stride: &mut Stride,
    ) -> Option<Piece<I>>;
}

pub(super) fn new<I: Interval>(stepping: Stepping, variables: usize) -> Box<dyn Stepper<I>> {
    match stepping {
        Stepping::Parallelotope => Box::new(parallelotope::Parallelotopes::new(variables)),
        Stepping::ShapeVector => Box::new(shape_vector::ShapeVector::new(variables)),
        Stepping::Box => Box::<taylor::TaylorBoxes>::default(),
    }
}

/// How far one variable is to move in the next step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stride {
    pub(super) parameter: usize,
    pub(super) length: f64,
}

/// Where a step starts.
pub(super) struct Start<'a, I> {
    pub(super) point: &'a Point<I>,
    /// The tangent, roughly; zero where its sign is not known.
    pub(super) tangent: Vec<f64>,
    pub(super) scales: Vec<f64>,
    max_step: f64,
}

impl<'a, I: Interval> Start<'a, I> {
    pub(super) fn new(point: &'a Point<I>, course: &Course<I>) -> Self {
        let rough = |x: &I| if x.contains_zero() { 0.0 } else { x.mid_f64() };
        let (tangent, scales) =
            (point.tangent.iter().map(rough).collect(), course.scales(&point.enclosure));
        Self { point, tangent, scales, max_step: course.max_step }
    }

    /// The variable that moves fastest, in its own units.
    fn fastest(&self) -> usize {
        best(self.tangent.iter().map(|x| x.abs()).enumerate()).unwrap_or(self.point.parameter)
    }

    /// Per variable, its change along the tangent in one stride.
    pub(super) fn extent(&self, stride: &Stride) -> Vec<f64> {
        let unit = self.tangent[stride.parameter].abs();
        self.tangent.iter().map(|tangent| tangent / unit * stride.length).collect()
    }

    /// A first stride.
    pub(super) fn stride(&self) -> Stride {
        let mut stride = Stride { parameter: self.fastest(), length: f64::MAX };
        self.turn(&mut stride, self.fastest());
        stride.length = stride.length.min(self.scales[stride.parameter] / 64.0);
        stride
    }

    /// Measures `stride` by another variable, and keeps it within the limit and an eighth of the picture.
    fn turn(&self, stride: &mut Stride, parameter: usize) {
        let speed = |j: usize| self.tangent[j].abs() / self.tangent[parameter].abs();
        if speed(stride.parameter) > 0.0 {
            stride.length /= speed(stride.parameter);
        }
        let most = |j: usize| self.max_step.min(self.scales[j] / 8.0) / speed(j);
        stride.length = (0..self.scales.len()).map(most).fold(stride.length, f64::min);
        stride.parameter = parameter;
    }

    /// Proves the point of the curve near the start plus `change`, or less far to keep to the limit.
    fn land(&self, prover: &mut Prover<I>, parameter: usize, change: &[f64]) -> Option<Point<I>> {
        let (from, mut share) = (self.point.center(), 1.0);
        let mut length = change.iter().fold(0.0, |most, change| change.abs().max(most));
        for _ in 0..4 {
            share *= (0.999 * self.max_step / length).min(1.0);
            let guess = from
                .iter()
                .zip(change)
                .map(|(x, change)| x.plus(&I::from_f64(share * change)).mid());
            let point = prover.point(guess.collect(), parameter)?;
            let moves =
                point.enclosure.iter().zip(&from).map(|(to, from)| to.mid().minus(from).mag_f64());
            length = moves.fold(0.0, f64::max);
            if length <= self.max_step {
                return Some(point);
            }
        }
        None
    }

    /// The step through an axis-aligned box: the sides `center + offsets`, widened for rounding
    /// errors, and one stride of the parameter.
    fn through_box(
        &self,
        prover: &mut Prover<I>,
        stride: &Stride,
        center: &[I],
        offsets: &[[f64; 2]],
    ) -> Result<Piece<I>, Refusal> {
        let (from, parameter, extent) =
            (&self.point.enclosure, stride.parameter, self.extent(stride));
        let end = from[parameter].mid().plus(&I::from_f64(extent[parameter]));
        let range = with_margin(&from[parameter].hull(&end));
        let side = |(j, &[lo, hi]): (usize, &[f64; 2])| {
            let noise = 4.0 * (from[j].width_f64() + prover.resolution(j, &from[j]));
            if j == parameter {
                I::zero()
            } else {
                I::from_f64s(lo.min(0.0) - noise, hi.max(0.0) + noise)
            }
        };
        let offsets: Vec<I> = offsets.iter().enumerate().map(side).collect();
        // The test on a face needs no linear program, and proves most boxes that the other does.
        let tube = match prover.box_from_face(self.point, (parameter, &range), center, &offsets) {
            Some(tube) => tube,
            None => prover.gauss_seidel_box((parameter, &range), center, &offsets)?,
        };
        let to = self.land(prover, parameter, &extent);
        to.and_then(|to| Piece::new(tube, self.point.clone(), to)).ok_or(Refusal::Irregular)
    }
}
