//! A solution for every parameter in a box, by an interval Newton step with parameters.
//!
//! **Theorem** (Neumaier, 1990, 5.1.8 and section 5.5). Let `H(x, s)` be continuous on a box
//! `Y × P`, with a slope over that very box from a point of it. If the Gauss-Seidel image of `Y` lies
//! strictly inside `Y`, then for each `s` in `P` the image holds a root of `H(·, s)`.
//!
//! A step that loses no root of the equations keeps that true. Such a root is a solution if its box
//! lies in the search box, rounded inward, and the inequalities hold on all of it. Nothing is claimed
//! about uniqueness.

use crate::function::{Function, SearchBox, Truth};
use crate::interval::{Interval, boxes};
use crate::kernel::contract::{Contractor, Expansion, Hc4, Newton, Outcome};
use crate::kernel::linear::{Operator, Update};

/// How often a box is inflated.
const ROUNDS: usize = 6;

/// Inflates the `unknowns` of `y`, which `newton` must solve for, until the theorem applies. If it
/// does, `y` is then the image, with its parameters as they were.
pub(crate) fn roots_throughout<I: Interval, F: Function<I>>(
    newton: &mut Newton<'_, I, F>,
    unknowns: &[usize],
    y: &mut [I],
) -> bool {
    let epsilon = 0.5f64.powi(I::PRECISION.clamp(8, 900) as i32 - 3);
    for round in 0..ROUNDS {
        if !boxes::is_bounded(y) {
            return false;
        }
        for &j in unknowns {
            let margin = 0.1 * y[j].width_f64() + epsilon * y[j].mag_f64() + 1e-290;
            y[j] = y[j].plus(&boxes::ball(margin));
        }
        let sweep = newton.step(y, Expansion::Slope, (Operator::GaussSeidel, Update::Replace));
        if sweep.is_interior || sweep.is_empty || (round > 0 && sweep.growth == f64::INFINITY) {
            return sweep.is_interior;
        }
    }
    false
}

/// Given that `y` holds a root for each value of its parameters, narrows it, and says whether those
/// roots are proved to be solutions. `equations` must not propagate the inequalities.
pub(crate) fn are_solutions<I: Interval, F: Function<I>>(
    (newton, equations): (&mut Newton<'_, I, F>, Option<&mut Hc4<I>>),
    unknowns: &[usize],
    domain: &SearchBox<I>,
    y: &mut [I],
) -> bool {
    let mut narrowed = y.to_vec();
    let how = (Operator::GaussSeidel, Update::Intersect);
    // Only a function that breaks its laws can lose the roots.
    if equations.is_some_and(|equations| equations.contract(&mut narrowed) == Outcome::Empty)
        || (0..2).any(|_| newton.step(&mut narrowed, Expansion::Slope, how).is_empty)
    {
        return false;
    }
    unknowns.iter().for_each(|&j| y[j] = narrowed[j].clone());
    unknowns.iter().all(|&j| y[j].is_subset(&domain.inner[j]))
        && newton.function.inequalities_hold(y, &mut newton.scratch) == Truth::Everywhere
}
