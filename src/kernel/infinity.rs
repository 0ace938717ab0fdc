//! Bounds on variables that were given none, or vast ones. Those are the *far* variables.
//!
//! **Theorem.** Let the largest far variable of a root have the size `1/w`. The root times `w`, in those
//! variables, solves the [homogeneous](crate::algebra::far) equations, and lies on a face of the unit cube. So if
//! no face holds a solution with `w ≤ 1/R`, no root reaches `R`. And a variable of a root is a root of each
//! polynomial in it alone that the equations imply.

use super::census::Census;
use super::contract::{Contractor, Hc4, Outcome, Relaxation, Shaving};
use super::problem::Problem;
use crate::algebra::expansion::Expansion;
use crate::algebra::simplify::Simplified;
use crate::function::{Arithmetic, Function, Tape};
use crate::interval::convert::outward_box;
use crate::interval::{F64, Interval, boxes};

/// Both ways take time that is exponential in the variables.
const MOST_VARIABLES: usize = 12;
const MOST_BOXES: u64 = 6000;
/// The least bound that is tried, and the greatest.
const REACHES: [f64; 2] = [16.0, 1e90];
/// A side of a face is not cut below this share of its width.
const FINEST: f64 = 1e-6;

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
        let simplified = expansion.simplified();
        let horizon = Horizon::new(problem, &simplified, f64::MAX);
        found.extend(horizon.and_then(|mut it| it.search(MOST_BOXES)));
    }
    found
}

/// A search of the faces, which can be taken up again.
///
/// **Invariant.** Each solution on a face with `w` up to that of the horizon lies in an open box.
pub(crate) struct Horizon<'a> {
    expansion: &'a Expansion,
    tape: Tape<F64>,
    far: Vec<u32>,
    /// Those of the variables, on the whole cube.
    widths: Vec<f64>,
    open: Vec<Vec<F64>>,
    /// A power of two. It only falls, and the search has failed once it is below `least`.
    w: f64,
    least: f64,
    boxes: u64,
}

impl<'a> Horizon<'a> {
    /// The far variables are those that propagation leaves beyond `vast`. `None` if there are none.
    pub(crate) fn new<I: Interval, F: Function<I>>(
        problem: Problem<'_, I, F>,
        simplified: &'a Simplified,
        vast: f64,
    ) -> Option<Self> {
        problem.check_source(simplified.source());
        let mut own = problem.search_box().to_vec();
        (Hc4::new(problem.function.tape()?).contract(&mut own) != Outcome::Empty).then_some(())?;
        let own: Vec<F64> = outward_box(&own);
        let widened = |side: &F64| {
            let lo = if side.lo() < -vast { f64::NEG_INFINITY } else { side.lo() };
            F64::new(lo, if side.hi() > vast { f64::INFINITY } else { side.hi() })
        };
        let x: Vec<F64> = own.iter().map(widened).collect();
        let far: Vec<u32> = (0..).zip(&x).filter(|it| !it.1.is_bounded()).map(|it| it.0).collect();
        let size = far.iter().map(|&j| own[j as usize].mag_f64()).reduce(f64::max)?;
        let (system, ranges) = simplified.homogeneous(&x);
        let tape = Tape::build(&system.into(), Arithmetic::elementary()).ok()?;
        (tape.equations() > 0).then_some(())?;
        // An unbounded function is in no equation that is left.
        let scaled = |range: &F64| match range.is_bounded() {
            true => *range,
            false => range.sign().hull(&F64::from_f64(0.0)).intersect(&boxes::ball(1.0)),
        };
        let (w, least) = (1.0 / REACHES[0], 4.0 / size.min(REACHES[1]));
        let cube: Vec<F64> = ranges.iter().map(scaled).chain([F64::new(0.0, w)]).collect();
        let face = |(j, end): (usize, f64)| {
            let mut face = cube.clone();
            face[j] = face[j].intersect(&F64::from_f64(end));
            Some(face).filter(|face| !face[j].is_empty())
        };
        let ends = far.iter().flat_map(|&j| [(j as usize, -1.0), (j as usize, 1.0)]);
        let open = ends.filter_map(face).collect();
        let widths = cube[..x.len()].iter().map(F64::width_f64).collect();
        Some(Self {
            expansion: simplified.expansion(),
            tape,
            far,
            widths,
            open,
            w,
            least,
            boxes: 0,
        })
    }

    /// Goes on until it has had `most` boxes in all, and gives the bounds once they are proved.
    pub(crate) fn search(&mut self, most: u64) -> Option<Census> {
        let Self { expansion, tape, far, widths, open, w, least, boxes } = self;
        let mut tools = None;
        // A box stays open while it is contracted, since the alarm may end that.
        while let Some(part) = open.last_mut() {
            (*boxes < most && *w >= *least).then_some(())?;
            *boxes += 1;
            let (shaving, relaxation) =
                tools.get_or_insert_with(|| (Shaving::new(tape), Relaxation::new(tape)));
            let (mut left, last) = (part.clone(), part.len() - 1);
            left[last] = left[last].intersect(&F64::new(0.0, *w));
            if left[last].is_empty()
                || relaxation.contract(&mut left) == Outcome::Empty
                || shaving.contract(&mut left) == Outcome::Empty
            {
                open.pop();
                continue;
            }
            let share = |j: usize| left[j].width_f64() / widths[j].max(f64::MIN_POSITIVE);
            let j = (0..widths.len()).max_by(|&a, &b| share(a).total_cmp(&share(b)))?;
            // The lower terms blur the equations by about `w`, so smaller boxes would not help.
            if share(j) <= (0.25 * *w).max(FINEST) {
                *w *= if *w < FINEST { 2f64.powi(-16) } else { 0.25 };
                *part = left;
                continue;
            }
            let [lower, upper] =
                [left[j].lower(), left[j].upper()].map(|end| end.hull(&left[j].mid()));
            part.clone_from(&left);
            (part[j], left[j]) = (lower, upper);
            open.push(left);
        }
        Some(Census::new(expansion, far.clone(), vec![vec![boxes::ball(1.0 / *w); far.len()]]))
    }
}
