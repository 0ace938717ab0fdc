//! When a walk tries to go through the kink of a `min`, `max` or `abs`.

use super::control::StepControl;
use super::stepper::{Departure, Stride};
use crate::interval::Interval;
use crate::kernel::curve::{Corner, Piece, Prover};

/// A kink is looked for so many strides ahead, since the side of a box may meet it long before its end.
const STRIDES: f64 = 32.0;
/// A corner is one box, so it is tried only once those cross less than this share of the picture.
const SMALL: f64 = 4e-3;
/// One that leaves a fold, an exit or its stability open is taken only below this share, or near the
/// rounding errors.
const TINY: f64 = 1e-6;
const NOISE: f64 = 64.0;

/// The corner just ahead, if one is proved and a smaller one would be no better.
pub(super) fn ahead<I: Interval>(
    prover: &mut Prover<I>,
    control: &StepControl<I>,
    start: &Departure<I>,
    stride: &Stride,
) -> Option<Corner<I>> {
    let (from, extent) = (start.point, prover.has_kinks().then(|| start.extent(stride))?);
    let is_below = |share: f64, j: usize| STRIDES * extent[j].abs() <= share * start.scales[j];
    (0..extent.len()).all(|j| is_below(SMALL, j)).then_some(())?;
    let beyond = |(x, change): (&I, &f64)| x.plus(&I::from_f64(STRIDES * change)).mid();
    let beyond: Vec<I> = from.enclosure().iter().zip(&extent).map(beyond).collect();
    let corner = prover.corner(from, &beyond, &start.scales)?;
    let is_last = (0..extent.len()).all(|j| {
        let noise = from.enclosure()[j].width_f64() + prover.resolution(j, &from.enclosure()[j]);
        is_below(TINY, j) || extent[j].abs() <= NOISE * noise
    }) || control.is_near_least(from.enclosure(), &extent);
    let mut moves = corner.end().enclosure().iter().zip(from.enclosure());
    let is_short =
        moves.all(|(to, from)| to.mid().minus(&from.mid()).mag_f64() <= control.max_step);
    (is_short && (corner.is_clear() || is_last)).then_some(corner)
}

/// Whether the last variable turns on a piece that passes a kink. Only a corner can prove that fold.
pub(super) fn hides_a_fold<I: Interval>(
    prover: &Prover<I>,
    start: &Departure<I>,
    piece: &Piece<I>,
) -> bool {
    let (from, to, last) = (start.point, piece.end(), start.scales.len() - 1);
    let noise = from.enclosure()[piece.parameter()].width_f64();
    from.rises(last).zip(to.rises(last)).is_some_and(|(before, after)| before != after)
        && piece.range().width_f64()
            > (TINY / (8.0 * STRIDES) * start.scales[piece.parameter()]).max(NOISE * noise)
        && prover.switches_between(from.enclosure(), to.enclosure())
}
