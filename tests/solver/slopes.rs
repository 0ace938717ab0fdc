//! The laws of `Function`, at sampled points.

use boxwise::function::{Function, Regularity};
use boxwise::interval::{F64, Interval};
use boxwise::linalg::IntervalMatrix;

use crate::expressions::{Doubt, Expression, names};
use crate::support::{Oracle, Random, lifted, mean_over_seeds, model};

const VARIABLES: usize = 2;

fn random_box(random: &mut Random) -> Vec<F64> {
    let width = random.pick(&[1e-12, 1e-3, 0.25, 1.0, 4.0]);
    let side = |_| {
        let round = (random.below(9) as f64 - 4.0) / 2.0;
        let anywhere = random.between(-3.0, 3.0);
        let lo = random.pick(&[round, round - width, round - 0.4 * width, anywhere, anywhere]);
        F64::new(lo, lo + width)
    };
    (0..VARIABLES).map(side).collect()
}

fn point_in(random: &mut Random, x: &[F64]) -> Vec<F64> {
    let coordinate = |side: &F64| {
        let inside = random.between(side.lo(), side.hi());
        F64::from_f64(random.pick(&[side.lo(), side.hi(), inside, inside]))
    };
    x.iter().map(coordinate).collect()
}

fn value_at(expression: &Expression, point: &[F64]) -> Result<Oracle, Doubt> {
    expression.value(&point.iter().map(lifted).collect::<Vec<_>>())
}

/// `matrix·(a - z)`, for a matrix of one row.
fn change(matrix: &impl IntervalMatrix<F64>, a: &[F64], z: &[F64]) -> Oracle {
    let term = |j: usize| lifted(&matrix.entry(0, j)) * (lifted(&a[j]) - lifted(&z[j]));
    (0..VARIABLES).map(term).reduce(|sum, term| sum + term).expect("there are variables")
}

/// Runs `check` on random expressions, each with its text, its tape and several boxes.
fn mean_over_expressions(
    check: impl Fn(&mut Random, (&Expression, &str), &boxwise::function::Tape<F64>, &[F64]) -> usize,
) -> f64 {
    mean_over_seeds(500, |random| {
        let (names, depth) = (names(VARIABLES), 1 + random.below(3) as u32);
        let expression = Expression::random(random, VARIABLES, depth);
        let text = expression.text(&names);
        let tape = model(&names.join(";"), &format!("0 = -{text}")).compile().unwrap();
        let on_a_box = |_| {
            let x = random_box(random);
            check(random, (&expression, &text), &tape, &x)
        };
        (0..4).map(on_a_box).sum()
    })
}

#[test]
fn values_are_enclosed_and_holes_are_reported() {
    let holes = mean_over_expressions(|random, (expression, text), tape, x| {
        let ((values, regularity), a) = (tape.values(x), point_in(random, x));
        match value_at(expression, &a) {
            Ok(value) => {
                for enclosure in [values[0], tape.values(&a).0[0]] {
                    assert!(lifted(&enclosure).overlaps(&value), "{text} at {a:?} in {x:?}");
                }
            }
            Err(Doubt::Undefined) => {
                assert_eq!(regularity, Regularity::Partial, "{text} at {a:?} in {x:?}");
                return 1;
            }
            Err(Doubt::Irregular) => {}
        }
        0
    });
    assert!(holes > 0.2, "{holes} holes per expression");
}

#[test]
fn slopes_and_jacobians_hold_every_difference() {
    let checked = mean_over_expressions(|random, (expression, text), tape, x| {
        let z = point_in(random, x);
        let around_z: Vec<F64> =
            z.iter().zip(point_in(random, x)).map(|(z, a)| z.hull(&a)).collect();
        let matrices = [tape.slope(&z, x), tape.slope(&around_z, x), tape.jacobian(x)];
        let ([Some(from_point), Some(from_box), Some(jacobian)], Ok(at_z)) =
            (matrices, value_at(expression, &z))
        else {
            return 0;
        };
        let holds_at_a_point = |_: &usize| {
            let a = point_in(random, x);
            let Ok(at_a) = value_at(expression, &a) else { return false };
            for matrix in [&from_point, &from_box, &jacobian] {
                let holds = change(matrix, &a, &z).overlaps(&(at_a - at_z));
                assert!(holds, "{text} from {z:?} to {a:?} in {x:?}: {matrix:?}");
            }
            true
        };
        (0..3).filter(holds_at_a_point).count()
    });
    assert!(checked > 6.0, "{checked} differences per expression");
}
