//! The laws of [`Function`], tested on seeded random boxes and points.

use std::cell::RefCell;

use proptest::collection::vec;
use proptest::prelude::*;

use super::interval::{Verdict, Violation, check, require};
use crate::function::matrix::IntervalMatrix;
use crate::function::{Function, Regularity, Truth};
use crate::interval::Interval;
use crate::interval::boxes;

/// Checks that the methods of `function` agree with its values, within the bounded box `region`.
///
/// Values at points are the reference: enclosures must hold them, and Jacobians, slopes and second
/// derivatives must explain their differences. The boxes are the same in every run, and range from
/// all of `region` to a billionth of it. Matrices and scratch are reused as the solvers reuse them.
/// A panic counts as a violation.
pub fn check_function<I: Interval, F: Function<I>>(
    function: &F,
    region: &[I],
) -> Result<(), Violation> {
    check(1, Just(region), |region| {
        let fits = region.len() == function.variables() && boxes::is_bounded(region);
        require(fits, || "the region needs one bounded interval per variable".to_owned())
    })?;
    let subject = RefCell::new(Specimen {
        function,
        scratch: F::Scratch::default(),
        jacobian: function.new_jacobian(),
        slope: function.new_slope(),
    });
    check(1000, samples(region), |sample| subject.borrow_mut().laws(&sample))
}

/// A box `x`, a box `center` inside it, a point `a` of `x` and a point `c` of `center`.
#[derive(Debug)]
struct Sample<I> {
    x: Vec<I>,
    center: Vec<I>,
    a: Vec<I>,
    c: Vec<I>,
}

fn samples<I: Interval>(region: &[I]) -> impl Strategy<Value = Sample<I>> {
    let share = || prop_oneof![Just(0.0), Just(1.0), Just(0.5), 0.0..1.0, 0.0..1.0];
    let shares = vec([share(), share(), share(), share()], region.len());
    let size = prop_oneof![Just(1.0), 0.0..1.0, (1..10).prop_map(|digits| 0.1f64.powi(digits))];
    // A change of one variable alone lets no other column make up for a wrong one.
    let only = proptest::option::of(0..region.len().max(1));
    (shares, size, only, any::<bool>()).prop_map(move |(shares, size, only, is_thick)| {
        let mut sample = Sample { x: vec![], center: vec![], a: vec![], c: vec![] };
        for (variable, (range, [start, a, c, other])) in region.iter().zip(shares).enumerate() {
            let start = start * (1.0 - size);
            let x = point(range, start).hull(&point(range, start + size));
            let (moves, c) = (only.is_none_or(|only| only == variable), point(&x, c));
            sample.a.push(if moves { point(&x, a) } else { c.clone() });
            sample.center.push(if is_thick { c.hull(&point(&x, other)) } else { c.clone() });
            sample.c.push(c);
            sample.x.push(x);
        }
        sample
    })
}

/// The point about this share of the way through `side`.
fn point<I: Interval>(side: &I, share: f64) -> I {
    let guess = side.lower() * I::from_f64(1.0 - share) + side.upper() * I::from_f64(share);
    guess.mid().max(&side.lower()).min(&side.upper())
}

struct Specimen<'f, I: Interval, F: Function<I>> {
    function: &'f F,
    scratch: F::Scratch,
    jacobian: F::Jacobian,
    slope: F::Slope,
}

impl<I: Interval, F: Function<I>> Specimen<'_, I, F> {
    fn laws(&mut self, sample: &Sample<I>) -> Verdict {
        let Sample { x, center, a, c } = sample;
        let (mut at_center, regularity) = self.values(x);
        let [(at_a, on_a), (at_c, _)] = [a, c].map(|point| self.values(point));
        if regularity.max(on_a) >= Regularity::Defined {
            agree("`eval_into`", &at_center, "the value at `a`", &at_a)?;
            if let Some(tape) = self.function.tape() {
                agree("`tape`", &tape.values(a).0, "the value at `a`", &at_a)?;
            }
        }
        let truths = [x, a].map(|x| self.function.inequalities_hold(x, &mut self.scratch));
        require(truths.contains(&Truth::Unknown) || truths[0] == truths[1], || {
            format!("`inequalities_hold` gives {truths:?} on `x` and at `a`")
        })?;

        let (step, change) = (difference(a, c), difference(&at_a, &at_c));
        let Self { function, scratch, jacobian, slope } = self;
        let rows = function.equations();
        if function.jacobian_into(x, jacobian, scratch) >= Regularity::Continuous {
            let predicted = product(jacobian, rows, &step)?;
            agree("`jacobian_into` times `a - c`", &predicted, "f(a) - f(c)", &change)?;
        }
        if function.slope_into(center, x, &mut at_center, slope, scratch) >= Regularity::Continuous
        {
            agree("`at_center` of `slope_into`", &at_center, "the value at `c`", &at_c)?;
            let predicted = product(slope, rows, &step)?;
            agree("`slope_into` times `a - c`", &predicted, "f(a) - f(c)", &change)?;
        }
        self.derivative_laws(sample, &step, &change)
    }

    /// The laws that take the Jacobians at the two points as their reference.
    fn derivative_laws(&mut self, sample: &Sample<I>, step: &[I], change: &[I]) -> Verdict {
        let Self { function, scratch, jacobian, .. } = self;
        let (Sample { x, center, a, c }, rows) = (sample, function.equations());
        let (Some(at_a), Some(at_c)) = (function.jacobian(a), function.jacobian(c)) else {
            return Ok(());
        };
        let dense = |matrix: &F::Jacobian, row: usize| {
            let mut entries = vec![I::zero(); x.len()];
            matrix.row_entries(row).for_each(|(column, entry)| entries[column] = entry.clone());
            entries
        };
        // At a kink, two valid Jacobians need share no matrix.
        if function.jacobian_into(x, jacobian, scratch) >= Regularity::Smooth {
            for row in 0..rows {
                let name = format!("row {row} of `jacobian_into`");
                agree(&name, &dense(jacobian, row), "the derivative at `a`", &dense(&at_a, row))?;
            }
        }
        if function.hessian_product_into(x, step, jacobian, scratch) {
            for row in 0..rows {
                let name = format!("row {row} of `hessian_product_into` along `a - c`");
                let turn = difference(&dense(&at_a, row), &dense(&at_c, row));
                agree(&name, &dense(jacobian, row), "f'(a) - f'(c)", &turn)?;
            }
        }
        let Some(forms) = function.second_slope(center, x) else { return Ok(()) };
        let form = |row: usize| {
            forms
                .terms(row)
                .fold(I::zero(), |sum, ([j, k], q)| sum + q.times(&step[j]).times(&step[k]))
        };
        let (predicted, tangent) =
            ((0..rows).map(form).collect::<Vec<_>>(), product(&at_c, rows, step)?);
        agree("`second_slope`", &predicted, "f(a) less the tangent", &difference(change, &tangent))
    }

    fn values(&mut self, x: &[I]) -> (Vec<I>, Regularity) {
        // Empty at first, so that a value which is left unwritten shows.
        let mut values = vec![I::empty(); self.function.equations()];
        let regularity = self.function.eval_into(x, &mut values, &mut self.scratch);
        (values, regularity)
    }
}

/// Two enclosures of the same numbers must overlap.
fn agree<I: Interval>(method: &str, given: &[I], reference: &str, expected: &[I]) -> Verdict {
    require(given.len() == expected.len() && boxes::overlap(given, expected), || {
        format!("{method} gives {given:?}, but {reference} lies in {expected:?}")
    })
}

fn difference<I: Interval>(a: &[I], b: &[I]) -> Vec<I> {
    a.iter().zip(b).map(|(a, b)| a.minus(b)).collect()
}

/// Also checks the shape of each row.
fn product<I: Interval>(
    matrix: &impl IntervalMatrix<I>,
    rows: usize,
    vector: &[I],
) -> Result<Vec<I>, String> {
    let row_product = |row: usize| {
        let mut is_free = vec![true; vector.len()];
        matrix.row_entries(row).try_fold(I::zero(), |sum, (column, entry)| {
            let is_new = is_free.get_mut(column).is_some_and(std::mem::take);
            require(is_new && matrix.entry(row, column) == *entry, || {
                format!("column {column} of row {row} is repeated, too high, or differs in `entry`")
            })?;
            Ok(sum + entry.times(&vector[column]))
        })
    };
    (0..rows).map(row_product).collect()
}
