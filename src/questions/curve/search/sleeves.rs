//! Puts sleeves around a piece of a curve: as wide as can be proved, and as few.

use crate::interval::{Interval, boxes};
use crate::kernel::curve::{Sleeve, Stretch};
use crate::questions::curve::walk::Walker;
use crate::run::Stepping;

/// The margins that are tried, in lengths of the piece.
const MARGINS: [f64; 3] = [0.25, 1.0, 4.0];
/// The least margins in the picture, as shares of the greatest, for a piece that halving has not helped.
const UNEVEN: [f64; 3] = [1e-4, 1e-8, 0.0];
/// A piece is halved this often at most, and less once its slices are tiny, as where branches touch.
/// What stays bare is left to the search.
const DEPTH: u32 = 15;
const TINY: f64 = 2e-7;
const DEPTH_IF_TINY: u32 = 5;

/// The sleeves of a stretch that was halved `depth` times, in order.
pub(super) fn around<I: Interval>(
    walker: &mut Walker<I>,
    stretch: &Stretch<I>,
    depth: u32,
) -> Vec<Sleeve<I>> {
    let (prover, piece) = (&mut walker.prover, stretch.piece());
    let end = piece.end().enclosure();
    let scales = walker.control.scales(end);
    let floors: Vec<f64> = end.iter().enumerate().map(|(j, x)| prover.resolution(j, x)).collect();
    let mut inflate = |share: f64, evenness: f64| {
        prover.sleeve(stretch, &|reduced| {
            let width = |j: usize| reduced[j].width_f64();
            let length = (0..end.len()).map(|j| width(j) / scales[j]).fold(0.0, f64::max);
            let margin = |j: usize| share * width(j).max(evenness * length * scales[j]) + floors[j];
            (0..end.len()).map(margin).collect()
        })
    };
    // Equal margins in the picture suit the search best. Only if they fail is each side on its own.
    // A tube along an axis is a box too, but may be too thin for the search ever to fit a box into it.
    let is_box_method = walker.control.stepping != Stepping::Parallelotope;
    let widest = (MARGINS.iter().map_while(|&share| inflate(share, 1.0)).last())
        .or_else(|| stretch.own_sleeve().filter(|_| is_box_method))
        .or_else(|| inflate(0.25, 1e-2))
        .or_else(|| UNEVEN.iter().filter(|_| depth >= 3).find_map(|&it| inflate(0.25, it)));
    let is_tiny = piece.range().width_f64() < TINY * scales[piece.parameter()];
    if widest.is_some() || depth >= if is_tiny { DEPTH_IF_TINY } else { DEPTH } {
        return widest.into_iter().collect();
    }
    let halves = prover.halve_stretch(stretch);
    halves.iter().flatten().flat_map(|half| around(walker, half, depth + 1)).collect()
}

/// Merges `sleeve` with the last one where that loses little. As in the paper, a composite ends once
/// the curve fills half of it.
pub(super) fn add<I: Interval>(sleeve: Sleeve<I>, sleeves: &mut Vec<Sleeve<I>>) {
    let is_roomy = |both: &Sleeve<I>| {
        both.cross_section().all(|(reduced, inflated)| {
            reduced.plus(&boxes::ball(0.25 * reduced.width_f64())).is_interior(inflated)
                && 2.0 * reduced.width_f64() <= inflated.width_f64()
        })
    };
    let both = sleeves.last().and_then(|last| last.composite(&sleeve)).filter(is_roomy);
    sleeves.pop_if(|_| both.is_some());
    sleeves.push(both.unwrap_or(sleeve));
}
