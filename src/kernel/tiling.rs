//! The box that the tiles of a paving fill.

use super::claims::Claims;
use super::split::Split;
use super::tile::{Feasible, Tile};
use crate::interval::{Interval, boxes};

/// The most tiles into which one rim is cut. With many parameters, the resolution could ask for
/// billions where one tile was enough for the proof.
const MOST_RIM_TILES: usize = 4096;

/// Names a parameter in which a box exceeds the resolution.
pub(crate) type Cut<'a, I> = &'a dyn Fn(&[I]) -> Option<usize>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tiling<I> {
    pub(crate) split: Split,
    /// Rounded outward.
    pub(crate) search_box: Vec<I>,
}

impl<I: Interval> Tiling<I> {
    /// Cuts the feasible tiles back to `inner`, the search box rounded inward, and makes boundary
    /// tiles of the rims, which are not proved to be inside.
    pub(crate) fn confine(&self, claims: &mut Claims<I>, inner: &[I], to_bisect: Cut<'_, I>) {
        let (Self { split, search_box }, Claims { feasible, boundary, .. }) = (self, claims);
        let (inner, unknowns) = (split.parameters_of(inner), split.unknowns_of(search_box));
        let mut add_rim = |rim: &[I]| {
            let tile =
                |x: &Vec<I>| Tile::new(split.parameters_of(x), Some(unknowns.clone()), false);
            boundary.extend(pieces(split.join(&unknowns, rim), to_bisect).iter().map(tile));
        };
        feasible.retain_mut(|Feasible { parameters: tile, .. }| {
            if boxes::is_subset(tile, &inner) {
                return true;
            }
            for (m, inner) in inner.iter().enumerate() {
                let (side, kept) = (tile[m].clone(), tile[m].intersect(inner));
                if kept.is_empty() || kept.is_point() && kept != side {
                    add_rim(tile);
                    return false;
                }
                for rim in [I::new(side.lo(), kept.lo()), I::new(kept.hi(), side.hi())] {
                    if !rim.is_point() {
                        tile[m] = rim;
                        add_rim(tile);
                    }
                }
                tile[m] = kept;
            }
            true
        });
    }
}

/// The rim in pieces within the resolution, or whole if those are too many.
fn pieces<I: Interval>(rim: Vec<I>, to_bisect: Cut<'_, I>) -> Vec<Vec<I>> {
    let (mut open, mut done) = (vec![rim.clone()], Vec::new());
    while let Some(mut x) = open.pop() {
        match to_bisect(&x) {
            _ if done.len() == MOST_RIM_TILES => return vec![rim],
            None => done.push(x),
            Some(m) => {
                let (mut upper, middle) = (x.clone(), x[m].mid());
                (x[m], upper[m]) = (I::new(x[m].lo(), middle.lo()), I::new(middle.lo(), x[m].hi()));
                open.extend([x, upper]);
            }
        }
    }
    done
}
