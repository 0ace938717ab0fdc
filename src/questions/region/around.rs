//! A box of parameters around one solution, with a solution proved for each.

use super::RegionOptions;
use super::fit::{Site, first_double_root};
use crate::error::Error;
use crate::function::{
    Coordinate, Domain, Equations, Function, Regularity, Truth, checked_point, enclose,
};
use crate::guess::inverse::Inverse;
use crate::guess::newton::{PointNewton, Tenacity};
use crate::interval::{F64, Interval, boxes};
use crate::kernel::problem::Problem;
use crate::kernel::prove::{Anchor, Directions};
use crate::kernel::region::{Region, within};
use crate::kernel::split::Split;
use crate::questions::attempt::{Attempt, Obstacle, RADII};
use crate::run::Solver;

/// [`Solver::region`] with `f64` intervals.
///
/// ```
/// use boxwise::{Real, System, interval::Interval};
///
/// struct SquareRoot;
///
/// impl System<2, 1> for SquareRoot {
///     fn eval<T: Real>(&self, [x, s]: [T; 2]) -> [T; 1] {
///         [x.sqr() - s]
///     }
/// }
///
/// let region = boxwise::region(&SquareRoot, [[0.0, 9.0]; 2], &[1], &[2.0, 4.0])?.into_proof()?;
/// assert!(region.mu() > 2.0);
/// let x = region.solution_at(&[2.25]).unwrap()[0];
/// assert!(x.lo() <= 1.5 && 1.5 <= x.hi());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn region<Route>(
    equations: &impl Equations<F64, Route>,
    domain: impl Domain<F64>,
    parameters: impl Into<RegionOptions>,
    guess: &[impl Coordinate<F64>],
) -> Result<Attempt<Region>, Error> {
    Solver::new().region(equations, domain, parameters, guess)
}

impl<I: Interval> Solver<I> {
    /// Refines `guess` to a solution at its parameters, and proves a box of parameters around those
    /// to have a solution each (Ponleitner and Schichl, Theorem 4.4).
    ///
    /// `parameters` are places among the variables, or [`RegionOptions`]; each other variable needs
    /// an equation. `guess` has a coordinate per variable, parameters included.
    pub fn region<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        parameters: impl Into<RegionOptions<I>>,
        guess: &[impl Coordinate<I>],
    ) -> Result<Attempt<Region<I>, I>, Error> {
        let (options, guess) = (parameters.into(), enclose(guess));
        self.attempt(equations, domain, &guess, |problem, reached, stats| {
            let (function, variables) = (problem.function(), guess.len());
            let split =
                &Split::new(&options.parameters, function.equations(), function.variables())?;
            *reached = checked_point("the guess", &guess, function.variables())?;
            let scaling = options.checked_scaling(variables)?;
            options.predictor.check(split, reached)?;
            Ok(anchor(problem, split, reached, &scaling).and_then(|anchor| {
                let path = options.predictor.through(function, split, &anchor);
                let site = Site { split, path: path.ok_or(Obstacle::NotSmooth)?, anchor };
                let mut search = Fitting { problem, site, trials: &mut stats.boxes };
                let region =
                    if options.is_as_published { search.as_published() } else { search.largest() };
                region.ok_or(Obstacle::NoRoom)
            }))
        })
    }
}

/// Moves `point` to a solution, and takes the bounds there.
fn anchor<'f, I: Interval, F: Function<I>>(
    problem: Problem<'f, I, F>,
    split: &Split,
    point: &mut Vec<I>,
    scaling: &[I],
) -> Result<Anchor<'f, I, F>, Obstacle> {
    let function = problem.function();
    if !Inverse::<I>::fits(split.unknowns().len()) {
        return Err(Obstacle::TooLarge);
    }
    PointNewton::new(function, split.unknowns()).approach(
        point,
        None,
        Tenacity::thorough::<I>(),
    )?;
    if !boxes::is_subset(point, problem.search_box()) {
        return Err(Obstacle::Outside);
    }
    if function.inequalities_hold(point, &mut F::Scratch::default()) == Truth::Nowhere {
        return Err(Obstacle::Inequality);
    }
    if function.values(point).1 < Regularity::Smooth
        || function.hessian_product(point, point).is_none()
    {
        return Err(Obstacle::NotSmooth);
    }
    Anchor::new(function, point, scaling, split.unknowns()).ok_or(Obstacle::Singular)
}

/// The search for the greatest `μ` that passes.
struct Fitting<'a, I, F> {
    problem: Problem<'a, I, F>,
    site: Site<'a, I, F>,
    trials: &'a mut u64,
}

impl<I: Interval, F: Function<I>> Fitting<'_, I, F> {
    /// With bounds of its own for each `μ`.
    fn largest(&mut self) -> Option<Region<I>> {
        let region = self.bisect(f64::INFINITY, 1e-4, &|search, mu| {
            Region::prove(search.problem, search.site.fit(&search.within(mu))?, mu)
        })?;
        // Where the bounds hold on the whole search box, as for a quadratic, exclusion does too.
        let everywhere = self.site.bounds(&self.within(region.mu()), Directions::Predictor);
        everywhere.and_then(|it| Region::prove(self.problem, it, region.mu())).or(Some(region))
    }

    fn as_published(&mut self) -> Option<Region<I>> {
        let bounds = self.site.bounds(&self.within(f64::INFINITY), Directions::Axes)?;
        self.bisect(first_double_root(&bounds), 1e-14, &|search, mu| {
            Region::prove(search.problem, bounds.clone(), mu)
        })
    }

    fn within(&self, mu: f64) -> Vec<I> {
        let Site { split, anchor, .. } = &self.site;
        within(self.problem, split, [anchor.center(), anchor.scaling()], mu)
    }

    /// The greatest `μ` up to `most` that passes, to a relative `accuracy`.
    fn bisect(
        &mut self,
        most: f64,
        accuracy: f64,
        test: &dyn Fn(&Self, f64) -> Option<Region<I>>,
    ) -> Option<Region<I>> {
        let (anchor, limit) = (&self.site.anchor, self.problem.search_box());
        let to_edge =
            |&m: &usize| limit[m].minus(&anchor.center()[m]).over(&anchor.scaling()[m]).mag_f64();
        let edge = self.site.split.parameters().iter().map(to_edge).fold(0.0, f64::max);
        let (mut lo, mut hi) = (RADII[0], edge.min(most).clamp(RADII[0], RADII[1]));
        let (mut best, mut mu) = (None, hi);
        loop {
            *self.trials += 1;
            match test(self, mu) {
                Some(region) => (best, lo) = (Some(region), mu),
                None => hi = mu,
            }
            if hi <= lo * (1.0 + accuracy) {
                return best;
            }
            mu = lo.sqrt() * hi.sqrt();
        }
    }
}
