//! Puts sleeves around a piece of a curve: as wide as can be proved, and as few.

use crate::interval::Interval;
use crate::kernel::arc::{Piece, Sleeve};
use crate::questions::curve::walk::Walker;

/// The margins that are tried, in lengths of the piece.
const MARGINS: [f64; 3] = [4.0, 1.0, 0.25];
/// A piece is halved this often at most, and less once its slices are tiny, as where branches touch.
/// What stays bare is left to the search.
const DEPTH: u32 = 15;
const TINY: f64 = 2e-7;
const DEPTH_IF_TINY: u32 = 5;

impl<I: Interval> Walker<'_, I> {
    /// Adds the sleeves of `piece` to `sleeves`, and merges them with the last where that loses little.
    pub(super) fn wrap(
        &mut self,
        piece: &Piece<I>,
        reach: &I,
        depth: u32,
        sleeves: &mut Vec<Sleeve<I>>,
    ) {
        let scales = self.course.scales(&piece.to.enclosure);
        let floors: Vec<f64> = piece
            .to
            .enclosure
            .iter()
            .enumerate()
            .map(|(j, x)| self.prover.resolution(j, x))
            .collect();
        let mut inflate = |share: f64, evenness: f64| {
            self.prover.sleeve(piece, reach, &|reduced| {
                let widths: Vec<f64> = reduced.iter().map(I::width_f64).collect();
                let length = widths
                    .iter()
                    .zip(&scales)
                    .map(|(width, scale)| width / scale)
                    .fold(0.0, f64::max);
                (0..widths.len())
                    .map(|j| share * widths[j].max(evenness * length * scales[j]) + floors[j])
                    .collect()
            })
        };
        // Equal margins in the picture suit the search best. Only if they fail is each side on its own.
        let mut widest = MARGINS.iter().rev().map_while(|&share| inflate(share, 1.0)).last();
        if widest.is_none() {
            widest = piece
                .own_sleeve(reach)
                .or_else(|| inflate(0.25, 1e-2))
                .or_else(|| (depth >= 3).then(|| inflate(0.25, 0.0))?);
        }
        let is_tiny = piece.range().width_f64() < TINY * scales[piece.tube.parameter];
        let deepest = if is_tiny { DEPTH_IF_TINY } else { DEPTH };
        match widest {
            Some(sleeve) => add(sleeve, sleeves),
            None if depth < deepest && self.limits.reached(self.tries).is_none() => {
                for half in self.prover.halve(piece).iter().flatten() {
                    self.wrap(half, reach, depth + 1, sleeves);
                }
            }
            None => {}
        }
    }
}

/// As in the paper, a composite ends once the curve fills half of it.
fn add<I: Interval>(sleeve: Sleeve<I>, sleeves: &mut Vec<Sleeve<I>>) {
    let is_roomy = |both: &Sleeve<I>| {
        let mut sides = both.reduced.iter().zip(&both.inflated).enumerate();
        sides.all(|(j, (reduced, inflated))| {
            let margin = crate::interval::boxes::ball(0.25 * reduced.width_f64());
            j == both.parameter
                || (reduced.plus(&margin).is_interior(inflated)
                    && 2.0 * reduced.width_f64() <= inflated.width_f64())
        })
    };
    match sleeves
        .last_mut()
        .and_then(|last| Some((last.composite(&sleeve).filter(is_roomy)?, last)))
    {
        Some((both, last)) => *last = both,
        None => sleeves.push(sleeve),
    }
}
