//! The boxes and the step rule of Kearfott and Kim (2004, sections 2.1 and 2.2).

use serde::{Deserialize, Serialize};

use super::{Departure, Stride};
use crate::interval::Interval;
use crate::kernel::curve::{Piece, Prover, saved};

/// How many times wider a side is than the Taylor polynomial needs (κ).
const WIDENING: f64 = 2.0;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct TaylorBoxes {
    /// The sum and the number of the strides so far.
    #[serde(with = "saved::float")]
    total: f64,
    #[serde(with = "saved::float")]
    count: f64,
    #[serde(with = "saved::float")]
    newest: f64,
    /// How many strides in a row grew on the one before, up to two.
    growths: u8,
    parameter: Option<usize>,
    /// Whether this step has been tried before, so that its stride is set.
    is_retry: bool,
}

impl TaylorBoxes {
    pub(super) fn attempt<I: Interval>(
        &mut self,
        prover: &mut Prover<I>,
        start: &Departure<I>,
        stride: &mut Stride,
    ) -> Option<Piece<I>> {
        let parameter = start.fastest();
        if !std::mem::replace(&mut self.is_retry, true) && self.count > 0.0 {
            let doubles = self.parameter != Some(parameter) || self.growths >= 2;
            *stride = Stride {
                parameter,
                length: if doubles { 2.0 * self.newest } else { self.total / self.count },
            };
        }
        start.turn(stride, parameter);

        // The box is centred on the corrected middle of the step.
        let half: Vec<f64> = start.extent(stride).iter().map(|change| 0.5 * change).collect();
        let middle = |(x, change): (&I, &f64)| x.plus(&I::from_f64(*change)).mid();
        let mut center: Vec<I> = start.point.center().iter().zip(&half).map(middle).collect();
        let piece = prover.correct(&mut center, parameter).and_then(|()| {
            let side = |change: f64| [-WIDENING * change.abs(), WIDENING * change.abs()];
            let own: Vec<[f64; 2]> = half.iter().map(|&change| side(change)).collect();
            // Equal in the picture, where a variable's range is smaller than the parameter's.
            let share = |j: usize| (start.scales[j] / start.scales[parameter]).min(1.0);
            let equal = (0..half.len())
                .map(|j| side(half[j].abs().max(share(j) * half[parameter].abs())))
                .collect();
            [own, equal]
                .iter()
                .find_map(|sides| start.through_box(prover, stride, &center, sides).ok())
        });
        if piece.is_some() {
            (self.total, self.count) = (self.total + stride.length, self.count + 1.0);
            // Equal strides count as growing, or the mean could never rise on a straight stretch.
            let grows = 0.999 * self.newest < stride.length;
            self.growths = if grows { self.growths.min(1) + 1 } else { 0 };
            self.newest = stride.length;
            (self.parameter, self.is_retry) = (Some(parameter), false);
        } else {
            stride.length *= 0.5;
        }
        piece
    }
}
