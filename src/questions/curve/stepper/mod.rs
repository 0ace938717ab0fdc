//! How long the next step is, and what shape it has. No choice here can make a claim false.

mod parallelotope;
mod shape_vector;
mod taylor;

use parallelotope::Parallelotopes;
use serde::{Deserialize, Serialize};
use shape_vector::ShapeVector;
use taylor::TaylorBoxes;

use super::control::{StepControl, best};
use crate::interval::Interval;
use crate::kernel::curve::{BoxFailure, Piece, Point, Prover, saved, with_margin};
use crate::run::Stepping;

/// A way to prove the next piece of a curve, and what it has learnt so far.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Stepper {
    Parallelotope(Parallelotopes),
    ShapeVector(ShapeVector),
    Box(TaylorBoxes),
}

impl Stepper {
    pub(super) fn new(stepping: Stepping, variables: usize) -> Self {
        match stepping {
            Stepping::Parallelotope => Self::Parallelotope(Parallelotopes::new(variables)),
            Stepping::ShapeVector => Self::ShapeVector(ShapeVector::new(variables)),
            Stepping::Box => Self::Box(TaylorBoxes::default()),
        }
    }

    pub(super) fn stepping(&self) -> Stepping {
        match self {
            Self::Parallelotope(_) => Stepping::Parallelotope,
            Self::ShapeVector(_) => Stepping::ShapeVector,
            Self::Box(_) => Stepping::Box,
        }
    }

    /// Tries one step, and adjusts `stride` and itself for the next try.
    pub(super) fn attempt<I: Interval>(
        &mut self,
        prover: &mut Prover<I>,
        start: &Departure<I>,
        stride: &mut Stride,
    ) -> Option<Piece<I>> {
        match self {
            Self::Parallelotope(stepper) => stepper.attempt(prover, start, stride),
            Self::ShapeVector(stepper) => stepper.attempt(prover, start, stride),
            Self::Box(stepper) => stepper.attempt(prover, start, stride),
        }
    }
}

/// How far one variable is to move in the next step.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Stride {
    #[serde(deserialize_with = "saved::place")]
    pub(super) parameter: usize,
    #[serde(with = "saved::float")]
    pub(super) length: f64,
}

/// Where a step starts.
pub(super) struct Departure<'a, I> {
    pub(super) point: &'a Point<I>,
    /// The tangent, roughly; zero where its sign is not known.
    pub(super) tangent: Vec<f64>,
    pub(super) scales: Vec<f64>,
    max_step: f64,
}

impl<'a, I: Interval> Departure<'a, I> {
    pub(super) fn new(point: &'a Point<I>, control: &StepControl<I>) -> Self {
        let rough = |x: &I| if x.contains_zero() { 0.0 } else { x.mid_f64() };
        let (tangent, scales) =
            (point.tangent().iter().map(rough).collect(), control.scales(point.enclosure()));
        Self { point, tangent, scales, max_step: control.max_step }
    }

    /// The variable that moves fastest, in its own units.
    fn fastest(&self) -> usize {
        best(self.tangent.iter().map(|x| x.abs()).enumerate()).unwrap_or(self.point.parameter())
    }

    /// Per variable, its change along the tangent in one stride.
    pub(super) fn extent(&self, stride: &Stride) -> Vec<f64> {
        let unit = self.tangent[stride.parameter].abs();
        self.tangent.iter().map(|tangent| tangent / unit * stride.length).collect()
    }

    /// The stride that a walk begins with: as long as the step before it, if there is one.
    pub(super) fn first_stride(&self, before: Option<&[I]>) -> Stride {
        let parameter = self.fastest();
        let length = before.map_or(self.scales[parameter] / 64.0, |x| x[parameter].width_f64());
        let mut stride = Stride { parameter, length };
        self.turn(&mut stride, parameter);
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
            let moves = point
                .enclosure()
                .iter()
                .zip(&from)
                .map(|(to, from)| to.mid().minus(from).mag_f64());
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
    ) -> Result<Piece<I>, BoxFailure> {
        let (from, parameter, extent) =
            (self.point.enclosure(), stride.parameter, self.extent(stride));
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
        to.and_then(|to| Piece::new(tube, self.point.clone(), to)).ok_or(BoxFailure::Irregular)
    }
}
