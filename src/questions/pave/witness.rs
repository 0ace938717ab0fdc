//! Looking for a branch of solutions that runs over a whole box of parameters.

use super::Feasible;
use super::policy::Paver;
use crate::function::{Function, SearchBox, Truth};
use crate::interval::{Interval, boxes};
use crate::kernel::contract::{Hc4, Newton};
use crate::kernel::prove::{Anchor, are_solutions, roots_throughout};
use crate::questions::region::fit::Site;
use crate::questions::region::{Predictor, Split};
use crate::run::{Effort, Stats, approach, gap};

/// The most candidates from which Newton's method starts, for one box of parameters.
const MOST_STARTS: usize = 32;
/// Roots closer than this, relatively, are taken to be on one branch.
const SAME: f64 = 1e-5;
/// A dense bound costs the cube of the unknowns; past this many, only Newton steps are tried.
const MOST_FOR_REGIONS: usize = 100;
const EFFORT: Effort = Effort { steps: 12, halvings: 2 };

pub(super) struct Witness<'a, I: Interval, F: Function<I>> {
    split: &'a Split,
    domain: &'a SearchBox<I>,
    equations: Option<Hc4<I>>,
    newton: Newton<'a, I, F>,
}

impl<'a, I: Interval, F: Function<I>> Witness<'a, I, F> {
    pub(super) fn new(paver: &Paver<'a, I, F>) -> Self {
        Self {
            split: paver.split,
            domain: paver.domain,
            equations: paver.equations.clone().map(Hc4::from_program),
            newton: paver.split.newton(paver.function),
        }
    }

    /// Tries the branches through `guesses`, then those in the candidates. If none is proved over
    /// the parameters `s`, the points found on them replace `guesses`.
    pub(super) fn find(
        &mut self,
        s: &[I],
        guesses: &mut Vec<Vec<I>>,
        candidates: &[Vec<I>],
        stats: &mut Stats,
    ) -> Option<Feasible<I>> {
        let (split, middle) = (self.split, s.iter().map(I::mid).collect::<Vec<I>>());
        let holds =
            |x: &[I], point: &[I]| split.unknowns.iter().all(|&j| point[j].is_subset(&x[j]));
        let (inherited, stride) = (std::mem::take(guesses), candidates.len().div_ceil(MOST_STARTS));
        for start in inherited.iter().chain(candidates.iter().step_by(stride)) {
            if guesses.iter().any(|root| holds(start, root)) {
                continue;
            }
            let point: Vec<I> = start.iter().map(I::mid).collect();
            let mut point = split.with_parameters(&point, &middle);
            if approach(&mut self.newton, &mut point, None, EFFORT).is_err()
                || guesses.iter().any(|root| gap(root, &point) < SAME * boxes::size(s).min(1.0))
                || !self.may_be_solution(&point)
            {
                continue;
            }
            stats.verification_steps += 1;
            if let Some(tile) = self.prove(&point, s) {
                return Some(tile);
            }
            guesses.push(point);
        }
        None
    }

    /// A root on the very edge may have been rounded to just outside.
    fn may_be_solution(&mut self, point: &[I]) -> bool {
        let Newton { function, scratch, .. } = &mut self.newton;
        gap(point, &self.domain.outer) < 1e-12
            && function.inequalities_hold(point, scratch) != Truth::Nowhere
    }

    /// A region follows the tangent, and so spans large boxes. Near a fold, or with no second
    /// derivatives, a Newton step may succeed where it fails.
    fn prove(&mut self, point: &[I], s: &[I]) -> Option<Feasible<I>> {
        let (split, by_region) = (self.split, self.by_region(point, s));
        let is_by_region = by_region.is_some();
        let mut y = by_region.or_else(|| {
            let mut y = split.with_parameters(point, s);
            roots_throughout(&mut self.newton, &split.unknowns, &mut y).then_some(y)
        })?;
        let narrowers = (&mut self.newton, self.equations.as_mut());
        are_solutions(narrowers, &split.unknowns, self.domain, &mut y).then(|| Feasible {
            parameters: split.parameters_of(&y),
            solution: split.unknowns_of(&y),
            is_by_region,
        })
    }

    /// A box with the parameters `s` that holds a root for each.
    fn by_region(&self, point: &[I], s: &[I]) -> Option<Vec<I>> {
        let (function, split) = (self.newton.function, self.split);
        if split.unknowns.len() > MOST_FOR_REGIONS {
            return None;
        }
        // Radii of parameters are measured by the box's own sides.
        let side = |side: &I| I::from_f64(side.width_f64().max(1e-300));
        let ones = vec![I::one(); point.len()];
        let scaling = split.with_parameters(&ones, &s.iter().map(side).collect::<Vec<I>>());
        let anchor = Anchor::new(function, point, &scaling, &split.unknowns)?;
        let course = Predictor::tangent().through(function, split, &anchor)?;
        let anywhere = split.with_parameters(&vec![I::entire(); point.len()], s);
        let (_, section) = Site { function, split, anchor, course }.fit(&anywhere)?;
        Some(section.enclosure)
    }
}
