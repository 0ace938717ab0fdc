//! A box of parameters, with a solution for each of them or for none.
//!
//! A tile under search is a [`Live`] box that holds *every* solution at its parameters.
//!
//! **Theorem** (Neumaier, 1990, 5.1.8 and section 5.5). Let `H(x, s)` be continuous on a box
//! `Y × P`, with a slope over that very box from a point of it. If the Gauss-Seidel image of `Y` lies
//! strictly inside `Y`, then for each `s` in `P` the image holds a root of `H(·, s)`.
//!
//! A step that loses no root of the equations keeps that true. Such a root is a solution if its box
//! lies in the search box, rounded inward, and the inequalities hold on all of it. Nothing is claimed
//! about uniqueness.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::contract::{Contractor, Hc4, Linearisation, Newton, Outcome};
use super::linear::{Operator, Update};
use super::live::{Desk, Ended, Live, Narrowed, Open};
use super::margins::{Margins, Pieces};
use super::problem::Problem;
use super::prove::PredictorBounds;
use super::split::Split;
use crate::error::Error;
use crate::function::Function;
use crate::interval::convert::{inward, outward_box};
use crate::interval::{F64, Interval, boxes, exact};

/// How often a box is inflated.
const ROUNDS: usize = 6;

/// A box of parameters, inside the search box, for each of which there is a solution.
#[derive(Clone, Debug, PartialEq)]
pub struct Feasible<I = F64> {
    pub(super) parameters: Vec<I>,
    solution: Vec<I>,
    by: Evidence,
    count: Option<usize>,
}

/// The theorem that proved a tile feasible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Evidence {
    /// Theorem 4.4 of Ponleitner and Schichl.
    Region,
    Degree,
    Count,
    /// A point that satisfies inequalities.
    Point,
    Patches,
    #[serde(other)]
    Newton,
}

impl<I> Feasible<I> {
    pub(super) fn new(parameters: Vec<I>, solution: Vec<I>, by: Evidence) -> Self {
        Self { parameters, solution, by, count: None }
    }

    pub(super) fn counting(self, count: Option<usize>) -> Self {
        Self { count, ..self }
    }

    /// The parameters, in the order that they were listed.
    pub fn parameters(&self) -> &[I] {
        &self.parameters
    }

    /// A box of the other variables, inside the search box. For each of the parameters, it holds a
    /// root that satisfies the inequalities. There may be others, in it or elsewhere. With
    /// [universal variables](crate::PaveOptions::for_all), it holds one for each value of those.
    pub fn solution(&self) -> &[I] {
        &self.solution
    }

    /// How many solutions each of the parameters has in the search box, if they were counted. Then
    /// [`solution`](Self::solution) holds them all.
    pub fn count(&self) -> Option<usize> {
        self.count
    }

    pub(crate) fn evidence(&self) -> Evidence {
        self.by
    }
}

/// A box of parameters for which no solution is proved.
#[derive(Clone, Debug, PartialEq)]
pub struct Tile<I = F64> {
    parameters: Vec<I>,
    unknowns: Option<Vec<I>>,
    is_blurred: bool,
}

impl<I> Tile<I> {
    pub(super) fn new(parameters: Vec<I>, unknowns: Option<Vec<I>>, is_blurred: bool) -> Self {
        Self { parameters, unknowns, is_blurred }
    }

    /// The parameters, in the order that they were listed.
    pub fn parameters(&self) -> &[I] {
        &self.parameters
    }

    /// A box of the other variables that holds every solution at these parameters; `None` if the
    /// tile is infeasible.
    pub fn unknowns(&self) -> Option<&[I]> {
        self.unknowns.as_deref()
    }

    /// Whether rounding errors rival the effect of the parameters. A guess.
    pub(crate) fn is_blurred(&self) -> bool {
        self.is_blurred
    }
}

impl<I: Interval> Feasible<I> {
    pub(super) fn converted<J: Interval>(&self) -> Result<Feasible<J>, Error> {
        let tile = Feasible::new(exactly(&self.parameters)?, outward_box(&self.solution), self.by);
        Ok(tile.counting(self.count))
    }
}

impl<I: Interval> Tile<I> {
    pub(super) fn converted<J: Interval>(&self) -> Result<Tile<J>, Error> {
        Ok(Tile::new(exactly(&self.parameters)?, self.unknowns().map(outward_box), self.is_blurred))
    }
}

/// Parameters must convert exactly, or the tiles would no longer fill the box.
pub(crate) fn exactly<I: Interval, J: Interval>(x: &[I]) -> Result<Vec<J>, Error> {
    let outer: Vec<J> = outward_box(x);
    let is_exact = x.iter().zip(&outer).all(|(side, outer)| inward::<I, J>(side) == *outer);
    let needs = "high enough for the bounds of the earlier paving";
    if is_exact { Ok(outer) } else { Err(Error::Setting { what: "the precision", needs }) }
}

/// Boxes that together hold every solution in a tile. Deserialising trusts its input, as
/// [`restore`](super::restore) does.
#[derive(Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(crate) struct Candidates<I> {
    #[serde(with = "exact::sides")]
    tile: Vec<I>,
    /// End to end.
    #[serde(with = "exact::sides")]
    sides: Vec<I>,
}

impl<I: Interval> Candidates<I> {
    pub(crate) fn boxes(&self) -> std::slice::ChunksExact<'_, I> {
        self.sides.chunks_exact(self.tile.len())
    }

    /// `None` if there are none.
    pub(crate) fn hull(&self) -> Option<Vec<I>> {
        let mut hull = self.boxes().next()?.to_vec();
        self.boxes().for_each(|x| boxes::include(&mut hull, x));
        Some(hull)
    }

    /// Whether their hull reaches all the parameters of `tile`.
    pub(crate) fn span(&self, tile: &[I], split: &Split) -> bool {
        self.hull().is_some_and(|hull| split.parameters().iter().all(|&m| hull[m] == tile[m]))
    }

    /// Whether they were made for these very parameters.
    pub(super) fn are_of(&self, tile: &[I], split: &Split) -> bool {
        self.serve_for(tile) && split.parameters().iter().all(|&m| self.tile[m] == tile[m])
    }

    fn serve_for(&self, tile: &[I]) -> bool {
        self.tile.len() == tile.len() && boxes::is_subset(tile, &self.tile)
    }
}

type Contract<'c, I, F> = &'c mut dyn for<'p> FnMut(Live<'p, I, F>) -> Narrowed<'p, I, F>;

/// Which candidate is taken next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    Widest,
    Deepest,
}

/// `side`, wider by this `share` and by a few units of rounding.
pub(super) fn inflate<I: Interval>(side: &I, share: f64) -> I {
    let epsilon = 0.5f64.powi(I::PRECISION.clamp(8, 900) as i32 - 3);
    side.plus(&boxes::ball(share * side.width_f64() + epsilon * side.mag_f64() + 1e-290))
}

/// A box with a root of the equations for each value of its parameters.
pub(crate) struct RootBranch<I> {
    sides: Vec<I>,
    by: Evidence,
}

/// The tests that a tile is feasible.
pub(crate) struct TileProver<'a, I: Interval, F: Function<I>> {
    split: &'a Split,
    newton: Newton<'a, I, F>,
    /// Propagates the equations alone, since the inequalities may cut roots off.
    equations: Option<Hc4<I>>,
    margins: Option<Margins<'a, I>>,
    /// The last that was proved.
    branch: Option<RootBranch<I>>,
}

impl<'a, I: Interval, F: Function<I>> TileProver<'a, I, F> {
    pub(crate) fn new(
        function: &'a F,
        split: &'a Split,
        pieces: Option<&'a Pieces<'a, I>>,
    ) -> Self {
        let first = |count: usize| (0..count as u32).collect::<Vec<u32>>();
        let (rows, variables) = (first(function.equations()), first(function.variables()));
        let equations = function.tape().map(|tape| Hc4::new(&tape.restricted(&rows, &variables).0));
        let margins = pieces.map(Margins::new);
        Self { split, newton: split.newton(function), equations, margins, branch: None }
    }

    /// Whether `bounds` prove a root for each of the parameters `s`.
    pub(crate) fn by_region(&mut self, bounds: &PredictorBounds<I>, s: &[I]) -> bool {
        assert!(bounds.is_of(self.newton.function) && bounds.split() == self.split);
        let branch = |sides| RootBranch { sides, by: Evidence::Region };
        self.branch = bounds.inclusion(s).map(|it| branch(it.enclosure().to_vec()));
        self.branch.is_some()
    }

    /// Inflates the unknowns of `y` until the theorem applies, and says whether it does.
    pub(crate) fn by_newton(&mut self, mut y: Vec<I>) -> bool {
        self.branch = None;
        for round in 0..ROUNDS {
            if !boxes::is_bounded(&y) {
                break;
            }
            self.split.unknowns().iter().for_each(|&j| y[j] = inflate(&y[j], 0.1));
            let how = (Operator::GaussSeidel, Update::Replace);
            let sweep = self.newton.step(&mut y, Linearisation::Slope, how);
            if sweep.is_interior {
                self.branch = Some(RootBranch { sides: y, by: Evidence::Newton });
                return true;
            } else if sweep.is_empty || (round > 0 && sweep.growth == f64::INFINITY) {
                break;
            }
        }
        false
    }

    /// The last branch, narrowed, if its roots are proved to be solutions.
    fn solutions(&mut self, problem: Problem<'_, I, F>) -> Option<Feasible<I>> {
        let (RootBranch { mut sides, by }, Self { split, newton, equations, margins, .. }) =
            (self.branch.take()?, self);
        let (mut narrowed, how) = (sides.clone(), (Operator::GaussSeidel, Update::Intersect));
        // Only a function that breaks its laws can lose the roots.
        if equations.as_mut().is_some_and(|it| it.contract(&mut narrowed) == Outcome::Empty)
            || (0..2).any(|_| newton.step(&mut narrowed, Linearisation::Slope, how).is_empty)
        {
            return None;
        }
        split.unknowns().iter().for_each(|&j| sides[j] = narrowed[j].clone());
        (split.unknowns().iter().all(|&j| sides[j].is_subset(&problem.domain.inner[j]))
            && problem.inequalities_hold_on(&sides, margins.as_mut(), &mut newton.scratch))
        .then(|| Feasible::new(split.parameters_of(&sides), split.unknowns_of(&sides), by))
    }
}

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    #[track_caller]
    pub(super) fn tile_split(&self) -> &'b Split {
        let split = self.problem.split.filter(|split| split.universal().is_empty());
        split.expect("the step is for a tile with no universal variables")
    }

    /// New candidates from the `inherited`. `advance` gets each in turn and then its parts, with the
    /// number of others, and postpones those that are to stay.
    pub(crate) fn prune(
        &self,
        inherited: Option<&Candidates<I>>,
        order: Order,
        advance: &mut dyn for<'part> FnMut(Live<'part, I, F>, usize) -> Ended<'part>,
    ) -> Candidates<I> {
        let (tile, mut desk, mut sides) = (self.sides().to_vec(), Desk::default(), Vec::new());
        let mut waiting: VecDeque<Vec<I>> = match inherited.filter(|it| it.serve_for(&tile)) {
            Some(inherited) => inherited.boxes().map(<[I]>::to_vec).collect(),
            None => [tile.clone()].into(),
        };
        while let Some(mut part) =
            if order == Order::Widest { waiting.pop_front() } else { waiting.pop_back() }
        {
            if boxes::narrow(&mut part, &tile) {
                let others = sides.len() / tile.len() + waiting.len();
                let _ = advance(Live::new(self.problem.tiled(None), &mut part, &mut desk), others);
                sides.append(&mut desk.take_postponed());
                waiting.extend(desk.parts.rchunks(tile.len()).map(<[I]>::to_vec));
                desk.parts.clear();
            }
        }
        assert!(desk.claims.len() + desk.held.len() == 0, "a candidate is only cut or kept");
        Candidates { tile, sides }
    }

    /// Whether `contract` leaves anything of the part of some candidate in `at`. It claims nothing.
    pub(crate) fn any_survives(
        &self,
        candidates: &Candidates<I>,
        at: &[I],
        contract: Contract<'_, I, F>,
    ) -> bool {
        candidates.boxes().any(|part| {
            let (mut part, mut desk) = (part.to_vec(), Desk::default());
            boxes::narrow(&mut part, at)
                && contract(Live::new(self.problem.tiled(None), &mut part, &mut desk)).is_ok()
        })
    }

    /// Shrinks the unknowns to the hull of `candidates`. With none, the tile is infeasible.
    pub(crate) fn shrink_to(mut self, candidates: &Candidates<I>) -> Open<'b, I, F> {
        assert!(candidates.serve_for(self.sides()), "the candidates are of another tile");
        let split = self.tile_split();
        let Some(hull) = candidates.hull() else {
            let tile = Tile::new(split.parameters_of(self.sides()), None, false);
            return Err(self.end(|_, claims| claims.infeasible.push(tile)));
        };
        split.unknowns().iter().for_each(|&j| self.sides_mut()[j] = hull[j].clone());
        Ok(self)
    }

    /// Ends the tile if the last branch of `prover` spans it and consists of solutions.
    pub(crate) fn prove_feasible(self, prover: &mut TileProver<I, F>) -> Open<'b, I, F> {
        self.problem.check(prover.newton.function);
        assert!(self.tile_split() == prover.split);
        let spans =
            |tile: &Feasible<I>| tile.parameters == prover.split.parameters_of(self.sides());
        match prover.solutions(self.problem).filter(spans) {
            Some(tile) => Err(self.end(|_, claims| claims.feasible.push(tile))),
            None => Ok(self),
        }
    }

    /// Lists the tile as neither feasible nor infeasible.
    pub(crate) fn leave_on_boundary(self, is_blurred: bool) -> Ended<'b> {
        let split = self.problem.split.expect("only the boxes of a paving are tiles");
        self.end(|x, claims| {
            let unknowns = Some(split.unknowns_of(x));
            claims.boundary.push(Tile::new(split.parameters_of(x), unknowns, is_blurred));
        })
    }
}
