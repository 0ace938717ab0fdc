//! Bounds on variables that were given none.
//!
//! **Theorem.** Let the largest unbounded variable of a root have the size `1/w`. The root times `w`, in those
//! variables, solves the [homogeneous](crate::algebra::far) equations, and lies on a face of the unit cube. So if
//! no face holds a solution with `w ≤ 1/R`, no root reaches `R`. And a variable of a root is a root of each
//! polynomial in it alone that the equations imply.

use super::census::Census;
use super::contract::{Contractor, Outcome, Relaxation, Shaving};
use super::problem::Problem;
use crate::algebra::expansion::Expansion;
use crate::function::{Arithmetic, Function, Tape};
use crate::interval::convert::outward_box;
use crate::interval::{F64, Interval, boxes};

/// Both ways take time that is exponential in the variables.
const MOST_VARIABLES: usize = 12;
const MOST_BOXES: usize = 2000;
/// The bounds that are tried, as powers of two.
const REACHES: [i32; 4] = [10, 30, 100, 300];

/// What is proved of where the roots are, in the unbounded variables.
pub(crate) fn bounds<I: Interval, F: Function<I>>(problem: Problem<'_, I, F>) -> Vec<Census> {
    let x: Vec<F64> = outward_box(problem.search_box());
    let source = problem.source().filter(|_| x.len() <= MOST_VARIABLES);
    let Some(expansion) = source.and_then(Expansion::new) else { return Vec::new() };
    let far: Vec<u32> = (0..).zip(&x).filter(|it| !it.1.is_bounded()).map(|it| it.0).collect();
    let eliminants = expansion.eliminants(&far);
    let mut found: Vec<Census> =
        eliminants.iter().filter_map(|(j, it)| Census::of_roots(&expansion, *j, it)).collect();
    if found.len() < far.len() {
        let cube = reach(&expansion, &x, &far).map(|reach| vec![boxes::ball(reach); far.len()]);
        found.extend(cube.map(|cube| Census::new(&expansion, far, vec![cube])));
    }
    found
}

fn reach(expansion: &Expansion, x: &[F64], far: &[u32]) -> Option<f64> {
    let (system, ranges) = expansion.homogeneous(x);
    let tape = Tape::<F64>::build(&system.into(), Arithmetic::elementary())
        .ok()
        .filter(|it| it.equations() > 0)?;
    let (mut shaving, mut relaxation) = (Shaving::new(&tape), Relaxation::new(&tape));
    let unit = F64::new(-1.0, 1.0);
    // An unbounded function is in no equation that is left.
    let scaled = |range: &F64| {
        if range.is_bounded() {
            *range
        } else {
            range.sign().hull(&F64::from_f64(0.0)).intersect(&unit)
        }
    };
    let mut is_clear = |w: f64| {
        let cube: Vec<F64> = ranges.iter().map(scaled).chain([F64::new(0.0, w)]).collect();
        let face = |(j, end): (usize, f64)| {
            let mut face = cube.clone();
            face[j] = face[j].intersect(&F64::from_f64(end));
            Some(face).filter(|face| !face[j].is_empty())
        };
        let mut open: Vec<Vec<F64>> = far
            .iter()
            .flat_map(|&j| [(j as usize, -1.0), (j as usize, 1.0)])
            .filter_map(face)
            .collect();
        for _ in 0..MOST_BOXES {
            let Some(mut part) = open.pop() else { return true };
            if shaving.contract(&mut part) == Outcome::Empty
                || relaxation.contract(&mut part) == Outcome::Empty
            {
                continue;
            }
            let share =
                |j: &usize| part[*j].width_f64() / cube[*j].width_f64().max(f64::MIN_POSITIVE);
            let widest = (0..x.len())
                .max_by(|a, b| share(a).total_cmp(&share(b)))
                .filter(|j| share(j) > 1e-6);
            let Some(j) = widest else { return false };
            for end in [part[j].lower(), part[j].upper()] {
                let mut half = part.clone();
                half[j] = end.hull(&part[j].mid());
                open.push(half);
            }
        }
        false
    };
    is_clear(0.0).then(|| {
        REACHES.into_iter().map(|bits| 2f64.powi(bits)).find(|reach| is_clear(1.0 / reach))
    })?
}
