//! From a guess to a proved root, and a region around it that holds no other.

mod reach;

use crate::error::Error;
use crate::function::{Coordinate, Domain, Equations, Function, checked_point, enclose};
use crate::guess::newton::{PointNewton, Tenacity};
use crate::interval::convert::{inward, outward_box};
use crate::interval::{F64, Interval, boxes};
use crate::kernel::digits::Digits;
use crate::kernel::lone_root::{LoneRoot, Miss};
use crate::kernel::problem::Problem;
use crate::kernel::prove::Radii;
use crate::kernel::root::Root;
use crate::questions::attempt::{Attempt, Obstacle};
use crate::run::{Solver, Stats};

/// [`Solver::verify`] with `f64` intervals.
///
/// ```
/// # use boxwise::{Real, System, interval::Interval};
/// # struct CircleParabola;
/// # impl System<2, 2> for CircleParabola {
/// #     fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 2] {
/// #         [x.sqr() + y.sqr() - 1, x.sqr() - y]
/// #     }
/// # }
/// let guess = [0.786, 0.618];
/// let verified = boxwise::verify(&CircleParabola, [[-2.0, 2.0]; 2], &guess)?.into_proof()?;
/// assert!(verified.root().enclosure()[0].width_f64() < 1e-15);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify<Route>(
    equations: &impl Equations<F64, Route>,
    domain: impl Domain<F64>,
    guess: &[impl Coordinate<F64>],
) -> Result<Attempt<Verified>, Error> {
    Solver::new().verify(equations, domain, guess)
}

/// A root that a guess led to.
#[derive(Clone, Debug)]
pub struct Verified<I = F64> {
    root: Root<I>,
    pub(crate) radii: Option<Radii<I>>,
}

impl<I: Interval> Verified<I> {
    /// The root, and the largest box around it that was proved to hold no other.
    pub fn root(&self) -> &Root<I> {
        &self.root
    }

    /// The root is at most this far, in each coordinate, from the middle of its enclosure. `None`
    /// if the equations have no second-order slopes there.
    pub fn inclusion_radius(&self) -> Option<I::Bound> {
        self.radii.as_ref().map(|radii| radii.inclusion().hi())
    }

    /// No other root in the search box is within this distance, in every coordinate, of the middle
    /// of the enclosure. `None` if the equations have no second-order slopes there.
    pub fn exclusion_radius(&self) -> Option<I::Bound> {
        self.radii.as_ref().map(|radii| radii.exclusion().hi())
    }
}

impl<I: Interval> Solver<I> {
    /// Refines `guess` to a root of `n` equations in `n` variables, proves it, and finds how far
    /// around it there is no other. The root lies in `domain` and satisfies the inequalities, unless
    /// it is [on the boundary](Root::on_boundary). It need not be the root nearest to the guess.
    pub fn verify<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        guess: &[impl Coordinate<I>],
    ) -> Result<Attempt<Verified<I>, I>, Error> {
        self.attempt(equations, domain, &enclose(guess), |problem, reached, stats| {
            self.check_states(problem.function().equations(), problem.function().variables())?;
            let mut verified = verify_in(problem, reached, self.settings.digits, stats)?;
            if let Some(verified) = verified.as_mut().ok().filter(|_| self.settings.stability) {
                verified.root.count_unstable(problem);
            }
            Ok(verified)
        })
    }

    /// Narrows a `root`, found in any number type, to so many significant `digits` in this one. A
    /// coordinate that may be zero gets that many decimals. It is [`Obstacle::Blurred`] if rounding
    /// errors or interval constants leave fewer, or if it is no root of these equations.
    ///
    /// ```
    /// use boxwise::interval::{DoubleDouble, Interval};
    /// use boxwise::{Model, Solver};
    ///
    /// let model: Model = "Variables x in [0, 1]; Constraints cos(x) = x;".parse()?;
    /// let found = boxwise::solve(&model, model.domain())?;
    /// let solver = Solver::<DoubleDouble>::new();
    /// let root = solver.narrow(&model, model.domain(), &found.roots()[0], 28)?.into_proof()?;
    /// assert!(root.enclosure()[0].width_f64() < 1e-28);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn narrow<Route, Lower: Interval>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        root: &Root<Lower>,
        digits: u32,
    ) -> Result<Attempt<Root<I>, I>, Error> {
        Error::check_digits(digits, I::PRECISION)?;
        let region: Vec<I> = root.unique_in().iter().map(inward).collect();
        self.attempt(equations, domain, &outward_box(root.enclosure()), |problem, guess, _| {
            let (function, goal) = (problem.function(), Digits::new(digits));
            Error::check_length("the root", guess.len(), function.variables())?;
            Error::check_square(function.equations(), function.variables())?;
            // Nothing says which equations the root is of, so it is proved afresh.
            let narrowed = LoneRoot::prove(problem, guess).and_then(|lone| {
                let lone = lone.narrowed(problem, Some(&goal))?;
                let root = lone.alone_in(&region).unwrap_or_else(|| lone.root().clone());
                let is_same = boxes::is_subset(root.enclosure(), &region);
                (is_same && goal.are_in(root.enclosure())).then_some(root).ok_or(Miss::Unproved)
            });
            Ok(narrowed.map_err(Obstacle::from))
        })
    }
}

fn verify_in<I: Interval, F: Function<I>>(
    problem: Problem<'_, I, F>,
    reached: &mut Vec<I>,
    digits: Option<u32>,
    stats: &mut Stats,
) -> Result<Result<Verified<I>, Obstacle>, Error> {
    let function = problem.function();
    Error::check_square(function.equations(), function.variables())?;
    *reached = checked_point("the guess", reached, function.variables())?;
    let unknowns: Vec<usize> = (0..reached.len()).collect();
    let (mut newton, mut fenced) = (PointNewton::new(function, &unknowns), reached.clone());
    let mut prove_from = |point: &mut Vec<I>, fence| {
        let breakdown = newton.approach(point, fence, Tenacity::thorough::<I>()).err();
        LoneRoot::prove(problem, point).map_err(|miss| match (miss, breakdown) {
            (Miss::Unproved, Some(breakdown)) => breakdown.into(),
            _ => Obstacle::from(miss),
        })
    };
    // Free steps find more roots; fenced ones, where those stray, find the right one.
    let lone = prove_from(reached, None).or_else(|obstacle| {
        let lone = prove_from(&mut fenced, Some(problem.search_box()));
        lone.inspect(|_| *reached = fenced).or(Err(obstacle))
    });
    stats.verification_steps = newton.steps;
    // The radii are measured from the middle of the enclosure, so that must be final.
    let lone = lone.and_then(|lone| Ok(lone.narrowed(problem, digits.map(Digits::new).as_ref())?));
    Ok(lone.map(|lone| {
        let reach = reach::reach(problem, &lone);
        stats.boxes = reach.trials;
        Verified { root: reach.root, radii: reach.radii }
    }))
}
