//! From an exclusion region to a region with exactly one root.
//!
//! **Theorem.** Let the box `R` hold a root of a square system, let every root in a box `E ⊇ R` lie in
//! the inclusion box `B`, and let the hull of `R` and `B` hold only one root. Then so does `E`.
//!
//! The last condition is a test of its own: an inclusion box may hold several roots.

use super::exclusion::Anchor;
use super::is_only_root;
use super::majorant::Radii;
use crate::function::{Function, Regularity};
use crate::interval::{Interval, boxes};

/// Given that `root` holds exactly one root, its midpoint if that is the root, and else all of it.
pub(crate) fn pinned<I: Interval, F: Function<I>>(function: &F, root: &[I]) -> Vec<I> {
    let middle: Vec<I> = root.iter().map(I::mid).collect();
    let (values, regularity) = function.values(&middle);
    let is_zero = |value: &I| value.is_point() && value.contains_zero();
    if regularity >= Regularity::Defined && values.iter().all(is_zero) {
        middle
    } else {
        root.to_vec()
    }
}

/// Given that `root` holds a root, a part of `x` around it that holds no other, and the radii that
/// prove it.
pub(crate) fn exclusion_region<I: Interval, F: Function<I>>(
    function: &F,
    anchor: &Anchor<I>,
    root: &[I],
    x: &[I],
) -> Option<(Vec<I>, Radii<I>)> {
    let radii = anchor.radii(function, x)?;
    let (mut core, mut region) = (root.to_vec(), x.to_vec());
    for (j, (center, scale)) in anchor.center.iter().zip(&anchor.scaling).enumerate() {
        core[j] = core[j].hull(&radii.including(center, scale));
        region[j] = region[j].intersect(&radii.excluding(center, scale));
    }
    let is_alone =
        boxes::is_subset(root, &region) && is_only_root(function, root, &core) == Ok(true);
    is_alone.then_some((region, radii))
}
