//! A box of parameters around one solution, with a solution proved for each.

use std::time::Instant;

use super::fit::{Site, first_double_root};
use super::predictor::Course;
use super::{RegionOptions, Split};
use crate::error::Error;
use crate::function::{
    Coordinate, Domain, Equations, Function, Regularity, SearchBox, Truth, checked_point, enclose,
};
use crate::guess::inverse::Inverse;
use crate::interval::{F64, Interval, boxes};
use crate::kernel::prove::{Anchor, Directions, Section, Tube};
use crate::run::{Attempt, Effort, Obstacle, RADII, Solver, Stats, approach};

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

/// A box of parameters, each with a solution that lies in the search box and satisfies the
/// inequalities.
///
/// Boxes of parameters are in the order that they were listed, and boxes of unknowns in the order of
/// the variables.
#[derive(Clone, Debug)]
pub struct Region<I = F64> {
    pub(crate) split: Split,
    pub(crate) tube: Tube<I>,
    pub(crate) whole: Section<I>,
    course: Course<I>,
    mu: f64,
}

impl<I: Interval> Region<I> {
    /// The radius `μ`: the region holds each parameter of the search box that is within `μ` times
    /// the scaling of the centre's.
    pub fn mu(&self) -> f64 {
        self.mu
    }

    /// The box of parameters.
    pub fn parameters(&self) -> Vec<I> {
        self.split.parameters_of(&self.whole.enclosure)
    }

    /// The point that the predictor passes through, with a coordinate per variable.
    pub fn center(&self) -> &[I] {
        &self.tube.center
    }

    /// Per parameter, the predictor's slope in each unknown, from the centre over the region.
    pub fn predictor(&self) -> Vec<Vec<I>> {
        self.tube.columns.iter().map(|column| self.split.unknowns_of(column)).collect()
    }

    /// Throughout the region, a solution is within this radius, times the scaling, of the predictor.
    pub fn inclusion_radius(&self) -> I::Bound {
        self.whole.radii.inclusion.hi()
    }

    /// Throughout the region, a root in [`bounded_on`](Self::bounded_on) that is within this radius
    /// of the predictor is within the inclusion radius too. The two meet where `μ` is greatest.
    pub fn exclusion_radius(&self) -> I::Bound {
        self.whole.radii.exclusion.hi()
    }

    /// The box of unknowns over which the bounds were taken.
    pub fn bounded_on(&self) -> Vec<I> {
        self.split.unknowns_of(&self.tube.x)
    }

    /// A box of unknowns that holds a solution for each parameter of the region.
    pub fn solution(&self) -> Vec<I> {
        self.split.unknowns_of(&self.whole.enclosure)
    }

    /// A box of unknowns that holds a solution at these parameters, which may be intervals. It is
    /// the narrower, the nearer they are to the centre. `None` unless they lie in the region.
    pub fn solution_at(&self, parameters: &[impl Coordinate<I>]) -> Option<Vec<I>> {
        Some(self.split.unknowns_of(&self.section(&enclose(parameters))?.enclosure))
    }

    /// A box of unknowns in which every root at these parameters lies in
    /// [`solution_at`](Self::solution_at). `None` outside the region, or if no such box is known.
    pub fn exclusion_at(&self, parameters: &[impl Coordinate<I>]) -> Option<Vec<I>> {
        let exclusion = self.split.unknowns_of(&self.section(&enclose(parameters))?.exclusion);
        (!exclusion.iter().any(I::is_empty)).then_some(exclusion)
    }

    pub(crate) fn section(&self, s: &[I]) -> Option<Section<I>> {
        let fits = s.len() == self.split.parameters.len() && boxes::is_bounded(s);
        if !fits || !boxes::is_subset(s, &self.parameters()) {
            return None;
        }
        let predicted = self.course.values(&self.split, self.center(), s);
        // The inequalities were checked on the enclosure of the whole region.
        let section = self.tube.section(s, predicted.as_deref());
        section.filter(|section| boxes::is_subset(&section.enclosure, &self.whole.enclosure))
    }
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
        self.pose(equations, domain, |function, domain| attempt(function, domain, &options, &guess))
    }
}

fn attempt<I: Interval, F: Function<I>>(
    function: &F,
    domain: &SearchBox<I>,
    options: &RegionOptions<I>,
    guess: &[I],
) -> Result<Attempt<Region<I>, I>, Error> {
    let (start, mut stats, variables) = (Instant::now(), Stats::default(), function.variables());
    let split = &Split::new(&options.parameters, function.equations(), variables)?;
    let mut reached = checked_point("the guess", guess, variables)?;
    let scaling = options.checked_scaling(variables)?;
    options.predictor.check(split, &reached)?;
    let proof = anchor(function, domain, split, &mut reached, &scaling).and_then(|anchor| {
        let course = options.predictor.through(function, split, &anchor);
        let site = Site { function, split, course: course.ok_or(Obstacle::NotSmooth)?, anchor };
        let limit = split.with_parameters(&domain.inner, &split.parameters_of(&domain.outer));
        let mut search = Search { site, limit, trials: &mut stats.boxes };
        let region = if options.is_as_published { search.as_published() } else { search.largest() };
        region.ok_or(Obstacle::NoRoom)
    });
    stats.seconds = start.elapsed().as_secs_f64();
    Ok(Attempt { proof, reached, search_box: domain.outer.clone(), stats })
}

/// Moves `point` to a solution, and takes the bounds there.
fn anchor<I: Interval, F: Function<I>>(
    function: &F,
    domain: &SearchBox<I>,
    split: &Split,
    point: &mut Vec<I>,
    scaling: &[I],
) -> Result<Anchor<I>, Obstacle> {
    if !Inverse::<I>::fits(split.unknowns.len()) {
        return Err(Obstacle::TooLarge);
    }
    let newton = &mut split.newton(function);
    approach(newton, point, None, Effort::thorough::<I>())?;
    if !boxes::is_subset(point, &domain.outer) {
        return Err(Obstacle::Outside);
    }
    if function.inequalities_hold(point, &mut newton.scratch) == Truth::Nowhere {
        return Err(Obstacle::Inequality);
    }
    if function.values(point).1 < Regularity::Smooth
        || function.hessian_product(point, point).is_none()
    {
        return Err(Obstacle::NotSmooth);
    }
    Anchor::new(function, point, scaling, &split.unknowns).ok_or(Obstacle::Singular)
}

/// The search for the greatest `μ` that passes. Each one that it returns has passed.
struct Search<'a, I, F> {
    site: Site<'a, I, F>,
    /// The search box, with its unknowns rounded inward.
    limit: Vec<I>,
    trials: &'a mut u64,
}

impl<I: Interval, F: Function<I>> Search<'_, I, F> {
    /// With bounds of its own for each `μ`.
    fn largest(&mut self) -> Option<Region<I>> {
        let region = self.bisect(f64::INFINITY, 1e-4, &|search, mu| {
            let (tube, whole) = search.site.fit(&search.within(mu))?;
            search.region(tube, whole, mu)
        })?;
        // Where the bounds hold on the whole search box, as for a quadratic, exclusion does too.
        let everywhere = self.site.tube(&self.within(region.mu), Directions::Predictor);
        everywhere.and_then(|tube| self.in_tube(&tube, region.mu)).or(Some(region))
    }

    fn as_published(&mut self) -> Option<Region<I>> {
        let tube = self.site.tube(&self.limit, Directions::Axes)?;
        self.bisect(first_double_root(&tube), 1e-14, &|search, mu| search.in_tube(&tube, mu))
    }

    fn in_tube(&self, tube: &Tube<I>, mu: f64) -> Option<Region<I>> {
        let whole = tube.section(&self.site.split.parameters_of(&self.within(mu)), None)?;
        self.region(tube.clone(), whole, mu)
    }

    /// From roots to solutions: the inequalities must hold wherever the roots may be.
    fn region(&self, tube: Tube<I>, whole: Section<I>, mu: f64) -> Option<Region<I>> {
        let Site { function, split, course, .. } = &self.site;
        let truth = function.inequalities_hold(&whole.enclosure, &mut F::Scratch::default());
        let is_proved = truth == Truth::Everywhere && boxes::is_subset(&tube.x, &self.limit);
        is_proved.then(|| Region {
            split: (*split).clone(),
            tube,
            whole,
            course: course.clone(),
            mu,
        })
    }

    /// The limit, with its parameters cut to `p ± μ·y`, rounded outward.
    fn within(&self, mu: f64) -> Vec<I> {
        let (Anchor { center, scaling, .. }, mut x) = (&self.site.anchor, self.limit.clone());
        for &m in &self.site.split.parameters {
            x[m] = x[m].intersect(&center[m].plus(&boxes::ball::<I>(mu).times(&scaling[m])));
        }
        x
    }

    /// The greatest `μ` up to `most` that passes, to a relative `accuracy`.
    fn bisect(
        &mut self,
        most: f64,
        accuracy: f64,
        test: &dyn Fn(&Self, f64) -> Option<Region<I>>,
    ) -> Option<Region<I>> {
        let Anchor { center, scaling, .. } = &self.site.anchor;
        let to_edge = |&m: &usize| self.limit[m].minus(&center[m]).over(&scaling[m]).mag_f64();
        let edge = self.site.split.parameters.iter().map(to_edge).fold(0.0, f64::max);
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
