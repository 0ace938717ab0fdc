//! The answer of `pave`.

use crate::interval::{F64, Interval};
use crate::questions::region::Split;
use crate::run::{Stats, Status, Stop};

/// A box of parameters for each of which there is a solution.
#[derive(Clone, Debug, PartialEq)]
pub struct Feasible<I = F64> {
    pub(crate) parameters: Vec<I>,
    pub(crate) solution: Vec<I>,
    /// Whether Theorem 4.4 of Ponleitner and Schichl proved it, and not a Newton step.
    pub(crate) is_by_region: bool,
}

impl<I> Feasible<I> {
    /// The parameters, in the order that they were listed.
    pub fn parameters(&self) -> &[I] {
        &self.parameters
    }

    /// A box of the other variables, inside the search box. For each of the parameters, it holds a
    /// root that satisfies the inequalities. There may be others, in it or elsewhere.
    pub fn solution(&self) -> &[I] {
        &self.solution
    }
}

/// A box of parameters for which no solution is proved.
#[derive(Clone, Debug, PartialEq)]
pub struct Tile<I = F64> {
    pub(crate) parameters: Vec<I>,
    pub(crate) unknowns: Option<Vec<I>>,
    /// Whether rounding errors rival the effect of the parameters.
    pub(crate) is_blurred: bool,
}

impl<I> Tile<I> {
    /// The parameters, in the order that they were listed.
    pub fn parameters(&self) -> &[I] {
        &self.parameters
    }

    /// A box of the other variables that holds every solution at these parameters; `None` if there
    /// is proved to be none.
    pub fn unknowns(&self) -> Option<&[I]> {
        self.unknowns.as_deref()
    }
}

/// Feasible, infeasible, boundary and pending tiles. Together they fill the parameters' box, rounded
/// outward, and they share only their faces.
#[derive(Clone, Debug)]
pub struct Paving<I = F64> {
    pub(crate) split: Split,
    pub(crate) search_box: Vec<I>,
    pub(crate) feasible: Vec<Feasible<I>>,
    pub(crate) infeasible: Vec<Tile<I>>,
    pub(crate) boundary: Vec<Tile<I>>,
    pub(crate) pending: Vec<Vec<I>>,
    pub(crate) stop: Option<Stop>,
    pub(crate) stats: Stats,
}

impl<I: Interval> Paving<I> {
    pub(crate) fn all_pending(split: &Split, search_box: &[I]) -> Self {
        Self {
            split: split.clone(),
            search_box: search_box.to_vec(),
            feasible: Vec::new(),
            infeasible: Vec::new(),
            boundary: Vec::new(),
            pending: vec![search_box.to_vec()],
            stop: None,
            stats: Stats::default(),
        }
    }

    /// Complete unless some tiles are pending.
    pub fn status(&self) -> Status {
        Status::new(!self.pending.is_empty(), false)
    }

    /// The tiles with a solution for every parameter.
    pub fn feasible(&self) -> &[Feasible<I>] {
        &self.feasible
    }

    /// The tiles with a solution for no parameter.
    pub fn infeasible(&self) -> &[Tile<I>] {
        &self.infeasible
    }

    /// The tiles for which neither is proved, each no wider than the resolution.
    pub fn boundary(&self) -> &[Tile<I>] {
        &self.boundary
    }

    /// What a stopped search did not reach, with a side for every variable.
    pub fn pending(&self) -> &[Vec<I>] {
        &self.pending
    }

    /// A lower bound on the share of the parameters' box that is feasible.
    pub fn feasible_share(&self) -> f64 {
        self.share(self.feasible.iter().map(Feasible::parameters)).lo()
    }

    /// A lower bound on the share of the parameters' box that is infeasible.
    pub fn infeasible_share(&self) -> f64 {
        self.share(self.infeasible.iter().map(Tile::parameters)).lo()
    }

    /// An upper bound on the share of the parameters' box that the boundary tiles take.
    pub fn boundary_share(&self) -> f64 {
        self.share(self.boundary.iter().map(Tile::parameters)).hi()
    }

    /// Why the search stopped early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// The work done.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// A parameter whose range is a single number does not count.
    fn share<'a>(&self, tiles: impl Iterator<Item = &'a [I]>) -> F64 {
        let whole = self.split.parameters_of(&self.search_box);
        let width = |side: &I| side.upper() - side.lower();
        let share = |tile: &[I]| {
            let sides = tile.iter().zip(&whole).filter(|(side, whole)| side != whole);
            sides.fold(I::one(), |share, (side, whole)| share * width(side).over(&width(whole)))
        };
        let (lo, hi) = tiles.fold(I::zero(), |sum, tile| sum + share(tile)).to_f64s();
        F64::new(lo.max(0.0), hi.min(1.0))
    }
}
