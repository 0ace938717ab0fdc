//! The answer of `pave`.

use crate::interval::{F64, Interval};
use crate::kernel::tile::{Feasible, Tile};
use crate::kernel::tiling::Tiling;
use crate::run::{Findings, accessors};

/// Feasible, infeasible, boundary and pending tiles. Together they fill the parameters' box, rounded
/// outward, and they share only their faces.
#[derive(Clone, Debug)]
pub struct Paving<I = F64>(pub(crate) Findings<I>);

accessors!(Paving);

impl<I: Interval> Paving<I> {
    /// The tiles with a solution for every parameter.
    pub fn feasible(&self) -> &[Feasible<I>] {
        &self.0.claims().feasible
    }

    /// The tiles with a solution for no parameter. With [universal variables](crate::PaveOptions::for_all),
    /// each parameter has some value of those without one.
    pub fn infeasible(&self) -> &[Tile<I>] {
        &self.0.claims().infeasible
    }

    /// The tiles for which neither is proved, each no wider than the resolution.
    ///
    /// Where a range ends between two numbers of the type, the rim between those is here too: it is
    /// not proved to be inside. A rim that would take thousands of tiles is left in one.
    pub fn boundary(&self) -> &[Tile<I>] {
        &self.0.claims().boundary
    }

    /// A lower bound on the share of the parameters' box that is feasible.
    pub fn feasible_share(&self) -> f64 {
        self.share(self.feasible().iter().map(Feasible::parameters)).lo()
    }

    /// A lower bound on the share of the parameters' box that has exactly `count` solutions, from the tiles
    /// that were [counted](crate::PaveOptions::count).
    pub fn share_with_count(&self, count: usize) -> f64 {
        let tiles = self.feasible().iter().filter(|tile| tile.count() == Some(count));
        match count {
            0 if self.tiling().split.universal().is_empty() => self.infeasible_share(),
            _ => self.share(tiles.map(Feasible::parameters).collect::<Vec<_>>().into_iter()).lo(),
        }
    }

    /// A lower bound on the share of the parameters' box that is infeasible.
    pub fn infeasible_share(&self) -> f64 {
        self.share(self.infeasible().iter().map(Tile::parameters)).lo()
    }

    /// An upper bound on the share of the parameters' box that the boundary tiles take.
    pub fn boundary_share(&self) -> f64 {
        self.share(self.boundary().iter().map(Tile::parameters)).hi()
    }

    pub(crate) fn tiling(&self) -> &Tiling<I> {
        self.0.tiling().expect("a paving starts with its tiling")
    }

    /// A parameter whose range is a single number does not count.
    fn share<'a>(&self, tiles: impl ExactSizeIterator<Item = &'a [I]>) -> F64 {
        let all = self.feasible().len() + self.infeasible().len() + self.boundary().len();
        if tiles.len() == all
            && self.pending().is_empty()
            && self.stats().bookmark.portion.is_none()
        {
            return F64::from_f64(1.0);
        }
        let whole = self.tiling().split.parameters_of(&self.tiling().search_box);
        let width = |side: &I| side.upper() - side.lower();
        let share = |tile: &[I]| {
            let sides = tile.iter().zip(&whole).filter(|(side, whole)| side != whole);
            sides.fold(I::one(), |share, (side, whole)| share * width(side).over(&width(whole)))
        };
        let (lo, hi) = tiles.fold(I::zero(), |sum, tile| sum + share(tile)).to_f64s();
        F64::new(lo.max(0.0), hi.min(1.0))
    }
}
