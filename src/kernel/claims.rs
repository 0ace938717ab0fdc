//! All that ends a box, other than being empty.

use super::cell::Cell;
use super::root::{Root, list_once};
use super::tile::{Feasible, Tile};
use super::undecided::{Reason, Undecided, merge};
use crate::error::Error;
use crate::interval::convert::outward_box;
use crate::interval::{Interval, boxes};

#[derive(Clone, Debug)]
pub(crate) struct Claims<I> {
    pub(crate) roots: Vec<Root<I>>,
    pub(crate) cells: Vec<Cell<I>>,
    pub(crate) feasible: Vec<Feasible<I>>,
    pub(crate) infeasible: Vec<Tile<I>>,
    pub(crate) boundary: Vec<Tile<I>>,
    pub(crate) undecided: Vec<Undecided<I>>,
}

impl<I> Default for Claims<I> {
    fn default() -> Self {
        let (roots, cells, feasible, infeasible, boundary, undecided) = Default::default();
        Self { roots, cells, feasible, infeasible, boundary, undecided }
    }
}

impl<I: Interval> Claims<I> {
    pub(crate) fn len(&self) -> usize {
        let tiles = self.feasible.len() + self.infeasible.len() + self.boundary.len();
        self.roots.len() + self.cells.len() + tiles + self.undecided.len()
    }

    pub(crate) fn append(&mut self, other: &mut Self) {
        self.roots.append(&mut other.roots);
        self.cells.append(&mut other.cells);
        self.feasible.append(&mut other.feasible);
        self.infeasible.append(&mut other.infeasible);
        self.boundary.append(&mut other.boundary);
        self.undecided.append(&mut other.undecided);
    }

    /// Lists each root once, merges undecided boxes within `reach`, and sorts, so that nothing
    /// depends on who found what first. `is_only_root` proves the root in one box alone in another.
    pub(crate) fn tidy(&mut self, is_only_root: &dyn Fn(&[I], &[I]) -> bool, reach: f64) {
        list_once(&mut self.roots, &mut self.undecided, is_only_root);
        self.undecided = merge(std::mem::take(&mut self.undecided), reach);
        self.cells.sort_by(|a, b| boxes::compare(a.enclosure(), b.enclosure()));
        self.feasible.sort_unstable_by(|a, b| boxes::compare(a.parameters(), b.parameters()));
        for tiles in [&mut self.infeasible, &mut self.boundary] {
            tiles.sort_unstable_by(|a, b| boxes::compare(a.parameters(), b.parameters()));
        }
    }

    /// In another number type. A claim that would not survive the rounding is weakened.
    pub(crate) fn converted<J: Interval>(&self) -> Result<Claims<J>, Error> {
        let undecided = |x: &[I], reason| Undecided::new(outward_box(x), reason);
        let tiles = |tiles: &[Tile<I>]| tiles.iter().map(Tile::converted).collect::<Result<_, _>>();
        let mut claims = Claims {
            roots: Vec::with_capacity(self.roots.len()),
            cells: self.cells.iter().map(Cell::converted).collect(),
            feasible: self.feasible.iter().map(Feasible::converted).collect::<Result<_, _>>()?,
            infeasible: tiles(&self.infeasible)?,
            boundary: tiles(&self.boundary)?,
            undecided: self.undecided.iter().map(Undecided::converted).collect(),
        };
        for root in &self.roots {
            match root.converted() {
                Some(root) => claims.roots.push(root),
                None => claims.undecided.push(undecided(root.enclosure(), Reason::Precision)),
            }
        }
        Ok(claims)
    }
}
