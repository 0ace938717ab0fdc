//! Looking for a branch of solutions that runs over a whole box of parameters.

use super::strategy::Paver;
use crate::function::{Function, Truth};
use crate::guess::cut::gap;
use crate::guess::newton::{PointNewton, Tenacity};
use crate::interval::{Interval, boxes};
use crate::kernel::live::{Live, Open};
use crate::kernel::problem::Problem;
use crate::kernel::prove::{Anchor, PredictorBounds};
use crate::kernel::split::Split;
use crate::kernel::tile::{Candidates, TileProver};
use crate::questions::region::Predictor;
use crate::questions::region::fit::Site;
use crate::run::Stats;

/// The most candidates from which Newton's method starts, for one box of parameters.
const MOST_STARTS: usize = 32;
/// Roots closer than this, relatively, are taken to be on one branch.
const SAME: f64 = 1e-5;
/// A dense bound costs the cube of the unknowns; past this many, only Newton steps are tried.
const MOST_FOR_REGIONS: usize = 100;
const TENACITY: Tenacity = Tenacity { steps: 12, halvings: 2 };

pub(super) struct BranchFinder<'a, I: Interval, F: Function<I>> {
    problem: Problem<'a, I, F>,
    split: &'a Split,
    newton: PointNewton<'a, I, F>,
    prover: TileProver<'a, I, F>,
    scratch: F::Scratch,
}

impl<'a, I: Interval, F: Function<I>> BranchFinder<'a, I, F> {
    pub(super) fn new(paver: &'a Paver<'a, I, F>) -> Self {
        let (problem, split) = (paver.problem, &paver.patches);
        Self {
            problem,
            split,
            newton: PointNewton::new(problem.function(), split.unknowns()),
            prover: TileProver::new(problem.function(), split, paver.pieces.as_ref()),
            scratch: F::Scratch::default(),
        }
    }

    /// Tries the branches through `guesses`, then those in the candidates. If none is proved over
    /// the tile, the points found on them replace `guesses`.
    pub(super) fn find<'b>(
        &mut self,
        mut tile: Live<'b, I, F>,
        guesses: &mut Vec<I>,
        candidates: &Candidates<I>,
        stats: &mut Stats,
    ) -> Open<'b, I, F> {
        let (split, variables) = (self.split, tile.sides().len());
        let s = &split.parameters_of(tile.sides());
        let middle: Vec<I> = s.iter().map(I::mid).collect();
        let holds =
            |x: &[I], point: &[I]| split.unknowns().iter().all(|&j| point[j].is_subset(&x[j]));
        let (inherited, stride) =
            (std::mem::take(guesses), candidates.boxes().len().div_ceil(MOST_STARTS));
        for start in inherited.chunks_exact(variables).chain(candidates.boxes().step_by(stride)) {
            let mut known = guesses.chunks_exact(variables);
            if known.clone().any(|root| holds(start, root)) {
                continue;
            }
            let point: Vec<I> = start.iter().map(I::mid).collect();
            let mut point = split.with_parameters(&point, &middle);
            if self.newton.approach(&mut point, None, TENACITY).is_err()
                || known.any(|root| gap(root, &point) < SAME * boxes::size(s).min(1.0))
                || !self.may_be_solution(&point)
            {
                continue;
            }
            stats.verification_steps += 1;
            // A region follows the tangent, and so spans large boxes. Near a fold, or with no second
            // derivatives, a Newton step may succeed where it fails.
            if self.bounds(&point, s).is_some_and(|bounds| self.prover.by_region(&bounds, s))
                || self.prover.by_newton(split.with_parameters(&point, s))
            {
                tile = tile.prove_feasible(&mut self.prover)?;
            }
            guesses.extend(point);
        }
        Ok(tile)
    }

    /// Whether Newton's method finds a solution at the parameters `s`.
    pub(super) fn seems_solved(
        &mut self,
        s: &[I],
        guesses: &[I],
        candidates: &Candidates<I>,
    ) -> bool {
        let others = candidates.boxes().step_by(candidates.boxes().len().div_ceil(MOST_STARTS));
        let variables = self.problem.search_box().len();
        guesses.chunks_exact(variables).chain(others).any(|start| {
            let point: Vec<I> = start.iter().map(I::mid).collect();
            let mut point = self.split.with_parameters(&point, s);
            self.newton.approach(&mut point, None, TENACITY).is_ok() && self.may_be_solution(&point)
        })
    }

    /// A root on the very edge may have been rounded to just outside.
    fn may_be_solution(&mut self, point: &[I]) -> bool {
        gap(point, self.problem.search_box()) < 1e-12
            && self.problem.function().inequalities_hold(point, &mut self.scratch) != Truth::Nowhere
    }

    /// Bounds along the tangent that prove a root for each of the parameters `s`.
    fn bounds(&self, point: &[I], s: &[I]) -> Option<PredictorBounds<I>> {
        let (function, split) = (self.problem.function(), self.split);
        if split.unknowns().len() > MOST_FOR_REGIONS {
            return None;
        }
        // Radii of parameters are measured by the box's own sides.
        let side = |side: &I| I::from_f64(side.width_f64().max(1e-300));
        let ones = vec![I::one(); point.len()];
        let scaling = split.with_parameters(&ones, &s.iter().map(side).collect::<Vec<I>>());
        let anchor = Anchor::new(function, point, &scaling, split.unknowns())?;
        let path = Predictor::tangent().through(function, split, &anchor)?;
        let anywhere = split.with_parameters(&vec![I::entire(); point.len()], s);
        Site { split, anchor, path }.fit(&anywhere)
    }
}
