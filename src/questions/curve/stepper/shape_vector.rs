//! The step control of Kearfott and Xing (1994, algorithms 2.1 to 2.4), with its names in brackets.
//!
//! The paper leaves the constants open; these are ours.

use serde::{Deserialize, Serialize};

use super::{Departure, Stride};
use crate::interval::Interval;
use crate::kernel::curve::{BoxFailure, Piece, Prover, saved};

/// The shape that each step starts from (η₁), and its bounds.
const FIRST_SHAPE: f64 = 1.0;
const LEAST_SHAPE: f64 = 0.125;
const GREATEST_SHAPE: f64 = 8.0;
/// The tries after which the stride is halved anyway, and one more cut is allowed (N₁).
const ROUND: u32 = 12;
/// With more cuts allowed than this, the next stride grows slowly (L₂).
const CAUTION: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ShapeVector {
    /// Per variable, the box's margin around the tangent, in strides (η).
    #[serde(with = "saved::floats")]
    shape: Vec<f64>,
    /// Per variable, whether its preconditioner has failed in this step (𝓘).
    #[serde(deserialize_with = "saved::each")]
    has_failed: Vec<bool>,
    /// How often the stride may be cut for such a variable (L₁), and how often it was (i₁).
    allowed_cuts: u32,
    cuts: u32,
    tries: u32,
}

impl ShapeVector {
    pub(super) fn new(variables: usize) -> Self {
        let (shape, has_failed) = (vec![FIRST_SHAPE; variables], vec![false; variables]);
        Self { shape, has_failed, allowed_cuts: 1, cuts: 0, tries: 0 }
    }

    /// Reshapes the box, and says whether the stride must be halved too.
    fn adjust(&mut self, failure: BoxFailure) -> bool {
        match failure {
            BoxFailure::NoPreconditioner(variable) => {
                self.has_failed[variable] = true;
                self.shape.iter_mut().for_each(|shape| *shape = (*shape / 8.0).max(LEAST_SHAPE));
                self.shape.iter().all(|&shape| shape == LEAST_SHAPE)
            }
            BoxFailure::NoInclusion(variable)
                if self.has_failed[variable] && self.cuts < self.allowed_cuts =>
            {
                self.cuts += 1;
                true
            }
            BoxFailure::NoInclusion(variable) => {
                let is_widest = self.shape[variable] == GREATEST_SHAPE;
                self.shape[variable] = (2.0 * self.shape[variable]).min(GREATEST_SHAPE);
                is_widest || self.has_failed[variable]
            }
            BoxFailure::Irregular => true,
        }
    }

    pub(super) fn attempt<I: Interval>(
        &mut self,
        prover: &mut Prover<I>,
        start: &Departure<I>,
        stride: &mut Stride,
    ) -> Option<Piece<I>> {
        start.turn(stride, start.fastest());
        // A margin is measured in the picture, so that variables of any size are treated alike.
        let (extent, unit) = (start.extent(stride), stride.length / start.scales[stride.parameter]);
        let side = |j: usize| {
            let margin =
                self.shape[j] * (unit * start.scales[j]).min(stride.length).max(extent[j].abs());
            let (change, reach) = (extent[j], extent[j].abs() + margin);
            if change.abs() < 0.75 * margin {
                [change - margin, change + margin]
            } else {
                [-reach, reach]
            }
        };
        let offsets: Vec<[f64; 2]> = (0..extent.len()).map(side).collect();
        match start.through_box(prover, stride, &start.point.center(), &offsets) {
            Ok(piece) => {
                stride.length *= if self.allowed_cuts > CAUTION { 1.2 } else { 2.0 };
                let allowed_cuts = self.allowed_cuts.max(2) - 1;
                *self = Self { allowed_cuts, ..Self::new(offsets.len()) };
                Some(piece)
            }
            Err(failure) => {
                self.tries = self.tries % ROUND + 1;
                let ends_round = self.tries == ROUND;
                self.allowed_cuts = self.allowed_cuts.saturating_add(ends_round.into());
                if self.adjust(failure) || ends_round {
                    stride.length *= 0.5;
                }
                None
            }
        }
    }
}
