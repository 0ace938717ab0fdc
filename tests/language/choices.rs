//! `if` needs only the branch that it takes.

use boxwise::Status;
use boxwise::function::{Function, Regularity};
use boxwise::interval::{F64, Interval};

use crate::read;

const FUNCTIONS: &str = "
    function slope(a, b) return diff(if(b <= 0, 3*b, a*b), b); end
    function by_first(a, b) return diff(if(a > 1, a*b^2, 0), a); end
    function by_second(a, b) return diff(if(a > 1, a, 0) + 2*if(a > 1, b, 0), b); end
    function steep(a, b) return diff(if(a > 0, sqrt(b) + floor(b) + a^2, 0), a); end
    function steep_twice(a, b) return diff(diff(if(a > 0, acos(1 - b) + a^2, 0), a), a); end
    function twice(a) return diff(a^2, a); end";

/// The value at `x`, if it is proved to be defined there; `None` if it is proved not to be.
#[track_caller]
fn at(x: f64, expression: &str) -> Option<f64> {
    let model = read(&format!("{FUNCTIONS} Variables x; Constraints ({expression}) = 0"));
    let (values, regularity) = model.compile::<F64>().unwrap().values(&[F64::from_f64(x)]);
    let is_tight = regularity >= Regularity::Defined && values[0].width_f64() < 1e-12;
    assert!(values[0].is_empty() || is_tight, "{expression} at {x}: {values:?}");
    (!values[0].is_empty()).then(|| (values[0].mid_f64() * 1e9).round() / 1e9)
}

#[test]
fn each_inequality_takes_its_own_side_of_a_tie() {
    for (relation, expected) in
        [("<", [1, 2, 2]), ("<=", [1, 1, 2]), (">", [2, 2, 1]), ("≥", [2, 1, 1])]
    {
        for (x, expected) in [2.0, 3.0, 4.0].into_iter().zip(expected) {
            for left in ["x".into(), x.to_string()] {
                let choice = format!("if({left} {relation} 3, 1, 2)");
                assert_eq!(at(x, &choice), Some(expected.into()), "{choice} at {x}");
            }
        }
    }
}

#[test]
fn only_the_test_and_the_branch_taken_must_be_defined() {
    for (expression, x, expected) in [
        ("if(x <= 0, -x, sqrt(x))", -2.0, Some(2.0)),
        ("if(x <= 0, -x, sqrt(x))", 4.0, Some(2.0)),
        ("if(x <= 0, sqrt(x), 1)", -2.0, None),
        ("if(ln(x) <= 0, 1, 1)", -2.0, None),
        ("if(1/0 <= 0, 1, 1)", 0.0, None),
        ("if(x > 0, gamma(x)*bessely(0, x) + lambertw(x)*xlogx(x), 3)", -1.0, Some(3.0)),
        ("if(x > 0, 1/0, 5)", 0.0, Some(5.0)),
        ("if(x > 0, if(x < 1, acosh(1/x), asin(1/x)), atanh(x))", 0.0, Some(0.0)),
        ("if(x > 0, x^1.5, 0) + 0*sqrt(x)", -1.0, None),
        ("if(x > 0, (ln(x); 1), (2; 3))(2)", -1.0, Some(3.0)),
        ("if(x > 0, (ln(x); 1), 0)(2)", -1.0, Some(0.0)),
        ("if(x > 0, inv(((x, 0); (0, x)))(1, 1), 7)", 0.0, Some(7.0)),
        ("if(x > 0, twice(sqrt(x)), 7)", -1.0, Some(7.0)),
        ("sum(k=1:3, if(k > 1, (x; 10*x)(k - 1), 100))", 1.0, Some(111.0)),
        (
            "if(pi < 3, sum(k=1:1e12, x), 1) + sum(j=1:9000, if(j < 0, sum(k=1:1e12, x), 0))",
            0.0,
            Some(1.0),
        ),
    ] {
        assert_eq!(at(x, expression), expected, "{expression} at {x}");
    }
}

#[test]
fn a_derivative_needs_only_that_of_the_branch_taken() {
    for (expression, x, expected) in [
        ("diff(if(x <= 0, -x, sqrt(x)), x)", -2.0, Some(-1.0)),
        ("diff(if(x <= 0, -x, sqrt(x)), x)", 4.0, Some(0.25)),
        ("diff(if(x <= 1, 5*x, cbrt(x)), x)", 0.0, Some(5.0)),
        ("diff(diff(if(x <= 1, x^2, sqrt(hypot(x, x))), x), x)", 0.0, Some(2.0)),
        ("diff(if(x <= 1, x^2, diff(abs(x)*x^2, x)), x)", 2.0, Some(12.0)),
        ("diff(if(x <= 0, ln(x), 1), x)", -1.0, None),
        ("steep(x, 0) + steep_twice(x, 0)", 2.0, Some(6.0)),
        ("by_second(sqrt(x), sqrt(x))", 4.0, Some(2.0)),
        ("diff(ln(if(x > 0, if(ln(x) < 1, 2, x), -x)), x)", -2.0, Some(-0.5)),
        ("diff(diff(1/if(x > 0, sinc(ln(x)), x), x), x)", -1.0, Some(-2.0)),
        ("slope(sqrt(x), x)", -4.0, Some(3.0)),
        ("slope(sqrt(x), x)", 4.0, Some(2.0)),
        ("by_first(sqrt(x), sqrt(x))", 9.0, Some(9.0)),
        ("by_first(2, x)", 3.0, Some(9.0)),
    ] {
        assert_eq!(at(x, expression), expected, "{expression} at {x}");
    }
}

#[test]
fn the_roots_of_both_branches_are_proved() {
    for (equation, expected) in [
        ("if(x <= 0, -x, sqrt(x)) = 2", [-2.0, 4.0]),
        ("if(x <= 0, -x, sqrt(x)) = 0.5", [-0.5, 0.25]),
        ("if(x > 0, ln(x) + 1, -x) = 1", [-1.0, 1.0]),
        ("if(abs(x) >= 1, 1/x^2, floor(1/x)/100 + 9) = 0.25", [-2.0, 2.0]),
    ] {
        let model = read(&format!("Variables x in [-5, 5]; Constraints {equation}"));
        let found = boxwise::solve(&model, model.domain()).unwrap();
        let roots = found.roots().iter().map(|root| root.enclosure()[0]);
        let are_right = roots.zip(expected).all(|(root, x)| F64::from_f64(x).is_subset(&root));
        assert!(are_right && found.roots().len() == 2, "{equation}: {found:?}");
        assert!(found.status() == Status::Complete || equation.contains("floor"), "{equation}");
    }
}

#[test]
fn a_steep_function_of_a_clamped_value_is_flat_where_that_is() {
    assert_eq!(at(-1.0, "diff(sqrt(if(x > 0, x, 0)) + 3*x, x)"), Some(3.0));
    assert_eq!([-1.0, 2.0].map(|x| at(x, "diff(sqrt(2*max(x, 0)), x)")), [Some(0.0), Some(0.5)]);
    let hertz = "diff(diff(max(0, x)^1.5 + x^3, x), x)";
    assert_eq!([-1.0, 1.0].map(|x| at(x, hertz)), [Some(-6.0), Some(6.75)]);
    assert_eq!(at(-1.0, "diff(sqrt(max(x, 0) - 1), x)"), None);
    assert_eq!(at(-4.0, "diff(sqrt(max(x, 0) - x), x)"), Some(-0.25));
}

#[test]
fn derivatives_by_complex_values_lose_no_root() {
    let holds = |text: &str, point: [f64; 2]| {
        let model = read(text);
        let found = boxwise::solve(&model, model.domain()).unwrap();
        let holds = |x: &[F64]| x.iter().zip(point).all(|(side, x)| side.contains(x));
        assert!(found.roots().iter().all(|root| holds(root.enclosure())), "{text}");
        let is_undecided = found.undecided().iter().any(|it| holds(it.enclosure()));
        assert!(is_undecided || !found.roots().is_empty(), "{text}");
    };
    let reals =
        "Constants complex j = i; Variables x in [-3, 3]; y in [-3, 3]; Constraints z = x + i*y;";
    holds(&format!("{reals} diff(x^2 + y^2, z) = 1 + i"), [1.0, -1.0]);
    holds(&format!("{reals} diff(x - i*y, z) = z"), [0.0, 0.0]);
    holds(
        "Variables complex z in [-3, 3] + i*[-3, 3]; Constraints diff(abs(z)^2, z) = 0",
        [0.0, 0.0],
    );
}
