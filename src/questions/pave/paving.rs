//! The answer of `pave`.

use crate::interval::{F64, Interval, boxes};
use crate::questions::region::Split;
use crate::run::{Stats, Status, Stop};

/// The most tiles into which one rim is cut. With many parameters, the resolution could ask for
/// billions where one tile was enough for the proof.
const MOST_RIM_TILES: usize = 4096;

/// A box of parameters, inside the search box, for each of which there is a solution.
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
    ///
    /// Where a range ends between two numbers of the type, the rim between those is here too: it is
    /// not proved to be inside. A rim that would take thousands of tiles is left in one.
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

    /// Cuts the feasible tiles back to `inner`, the search box rounded inward, and makes boundary
    /// tiles of the rims. `to_bisect` names a variable in which a box exceeds the resolution.
    pub(super) fn confine_feasible(&mut self, inner: &[I], to_bisect: Cut<'_, I>) {
        let Self { split, search_box, feasible, boundary, .. } = self;
        let (inner, unknowns) = (split.parameters_of(inner), split.unknowns_of(search_box));
        let mut add_rim = |rim: &[I]| {
            let tiles = pieces(split.join(&unknowns, rim), to_bisect);
            boundary.extend(tiles.iter().map(|x| Tile {
                parameters: split.parameters_of(x),
                unknowns: Some(unknowns.clone()),
                is_blurred: false,
            }));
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

    /// A parameter whose range is a single number does not count.
    fn share<'a>(&self, tiles: impl ExactSizeIterator<Item = &'a [I]>) -> F64 {
        let all = self.feasible.len() + self.infeasible.len() + self.boundary.len();
        if tiles.len() == all && self.pending.is_empty() && self.stats.bookmark.portion.is_none() {
            return F64::from_f64(1.0);
        }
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

type Cut<'a, I> = &'a dyn Fn(&[I]) -> Option<usize>;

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
