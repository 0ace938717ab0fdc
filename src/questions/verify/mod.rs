//! From a guess to a proved root, and a region around it that holds no other.

mod reach;

use std::time::Instant;

use crate::error::Error;
use crate::function::{
    Coordinate, Domain, Equations, Function, SearchBox, Truth, checked_point, enclose,
};
use crate::interval::{F64, Interval, boxes};
use crate::kernel::contract::Newton;
use crate::kernel::prove::{Radii, isolate, pinned};
use crate::questions::solve::Root;
use crate::run::{Attempt, Effort, Obstacle, Solver, Stats, approach};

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
        self.radii.as_ref().map(|radii| radii.inclusion.hi())
    }

    /// No other root in the search box is within this distance, in every coordinate, of the middle
    /// of the enclosure. `None` if the equations have no second-order slopes there.
    pub fn exclusion_radius(&self) -> Option<I::Bound> {
        self.radii.as_ref().map(|radii| radii.exclusion.hi())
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
        self.pose(equations, domain, |function, domain| {
            verify_in(function, domain, &enclose(guess))
        })
    }
}

fn verify_in<I: Interval, F: Function<I>>(
    function: &F,
    domain: &SearchBox<I>,
    guess: &[I],
) -> Result<Attempt<Verified<I>, I>, Error> {
    let (start, mut stats) = (Instant::now(), Stats::default());
    let newton = &mut Newton::square(function)?;
    let guess = checked_point("the guess", guess, function.variables())?;
    let mut reached = guess.clone();
    // Free steps find more roots; fenced ones, where those stray, find the right one.
    let isolated = isolate_from(newton, domain, &mut reached, None).or_else(|obstacle| {
        let mut fenced = guess;
        let isolated = isolate_from(newton, domain, &mut fenced, Some(&domain.outer));
        isolated.inspect(|_| reached = fenced).or(Err(obstacle))
    });
    let proof = isolated.map(|root| {
        let reach = reach::reach(function, &root.enclosure, &root.unique_in, &domain.outer);
        stats.boxes = reach.trials;
        Verified { root: Root { unique_in: reach.unique_in, ..root }, radii: reach.radii }
    });
    stats.verification_steps = newton.expansions;
    stats.seconds = start.elapsed().as_secs_f64();
    Ok(Attempt { proof, reached, search_box: domain.outer.clone(), stats })
}

/// A root that may be a solution, with the small region in which it was proved.
fn isolate_from<I: Interval, F: Function<I>>(
    newton: &mut Newton<'_, I, F>,
    domain: &SearchBox<I>,
    point: &mut Vec<I>,
    fence: Option<&[I]>,
) -> Result<Root<I>, Obstacle> {
    let obstacle = approach(newton, point, fence, Effort::thorough::<I>()).err();
    let isolated = isolate(newton.function, point).ok().flatten();
    let isolated = isolated.ok_or(obstacle.unwrap_or(Obstacle::Blurred))?;
    let root = &pinned(newton.function, isolated.enclosure());
    match newton.function.inequalities_hold(root, &mut newton.scratch) {
        _ if !boxes::overlap(root, &domain.outer) => Err(Obstacle::Outside),
        Truth::Nowhere => Err(Obstacle::Inequality),
        truth => {
            let on_boundary = truth != Truth::Everywhere || !domain.holds(root);
            Ok(Root {
                enclosure: root.clone(),
                unique_in: isolated.unique_in().to_vec(),
                on_boundary,
            })
        }
    }
}
