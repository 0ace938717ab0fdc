//! Claims from a saved result: the one way to get one without a proof.
//!
//! **These functions trust their input.** Only the reader of reports calls them, once a report has
//! matched its checksum. That finds accidents, not forgeries.

use super::cell::{Cell, CellSize, Content};
use super::root::Root;
use super::tile::{Evidence, Feasible, Tile};
use super::undecided::Undecided;
use crate::function::Truth;
use crate::interval::Interval;

/// `None` unless the region still holds the enclosure, without which that may hold other roots.
pub(crate) fn root<I: Interval>(
    enclosure: &[I],
    unique_in: &[I],
    is_solution: Truth,
    unstable: Option<Option<u16>>,
) -> Option<Root<I>> {
    let mut root = Root::new(enclosure, unique_in, is_solution)?;
    root.unstable = unstable;
    Some(root)
}

pub(crate) fn undecided<I>(part: Undecided<I>, exists: bool) -> Undecided<I> {
    part.holding(exists)
}

pub(crate) fn cell<I: Interval>(enclosure: Vec<I>, content: Content, size: CellSize) -> Cell<I> {
    Cell::new(enclosure, content, size)
}

pub(crate) fn feasible<I>(
    parameters: Vec<I>,
    solution: Vec<I>,
    by: Evidence,
    count: Option<usize>,
) -> Feasible<I> {
    Feasible::new(parameters, solution, by).counting(count)
}

/// With no `unknowns`, it is infeasible.
pub(crate) fn tile<I>(parameters: Vec<I>, unknowns: Option<Vec<I>>, is_blurred: bool) -> Tile<I> {
    Tile::new(parameters, unknowns, is_blurred)
}
