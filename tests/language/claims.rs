//! Where a model leaves a value open, no claim picks one.

use boxwise::function::{Function, Regularity, Truth};
use boxwise::interval::{F64, Interval};

use crate::read;

/// The enclosure of an expression in `x` at a point, and whether it is proved to be defined there.
fn at(x: f64, expression: &str) -> (F64, bool) {
    let model = read(&format!("Variables x; Constraints ({expression}) = 0"));
    let (values, regularity) = model.compile::<F64>().unwrap().values(&[F64::from_f64(x)]);
    (values[0], regularity >= Regularity::Defined)
}

fn derivative(expression: &str, order: usize) -> String {
    format!("{}{expression}{}", "diff(".repeat(order), ", x)".repeat(order))
}

#[test]
fn a_derivative_at_a_patch_or_kink_holds_the_true_one() {
    for (expression, derivatives) in [
        ("sinc(x)", [0.0, -1.0 / 3.0, 0.0]),
        ("x*sinc(2*x)", [1.0, 0.0, -4.0]),
        ("atanhc(x)", [0.0, 2.0 / 3.0, 0.0]),
        ("atanhccc(x)", [0.0, 0.4, 0.0]),
        ("chi(abs(x), 1, (exp(x) - 1)/chi(abs(x), 1, x))", [0.5, 1.0 / 3.0, 0.25]),
        ("if(abs(x) > 0, (exp(x) - 1)/x, 1)", [0.5, 1.0 / 3.0, 0.25]),
        ("if(x < 1, if(x^2 > 0, sin(x)/x, 1), 5)", [0.0, -1.0 / 3.0, 0.0]),
        ("if(x^2 > 0, cbrt(x)^3, 0)", [1.0, 0.0, 0.0]),
        ("if(x > 0, x^2.5, 0) + if(x > 0, sqrt(x)^2, x)", [1.0, 0.0, 0.0]),
        ("if(x^2 > 0, x + x^2, 0)", [1.0, 2.0, 0.0]),
        ("chi(x^2, 0, x + x^2)", [1.0, 2.0, 0.0]),
        ("max(x, 0) - max(-x, 0)", [1.0, 0.0, 0.0]),
        ("chi(abs(x), 0, cbrt(chi(abs(x), 1, x^3)))", [1.0, 0.0, 0.0]),
        ("max(x^2, 0)", [0.0, 2.0, 0.0]),
        ("abs(x)^2", [0.0, 2.0, 0.0]),
        ("abs(abs(x) + x) - abs(x)", [1.0, 0.0, 0.0]),
        ("sin(x)*(chi(x, 0, 1) + chi(-x, 0, 1))", [1.0, 0.0, -1.0]),
    ] {
        for (order, expected) in (1..).zip(derivatives) {
            let (found, _) = at(0.0, &derivative(expression, order));
            assert!(F64::from_f64(expected).is_subset(&found), "{expression}, {order}: {found:?}");
        }
    }
}

#[test]
fn a_mixed_derivative_ignores_a_steep_term_that_the_first_one_dropped() {
    for term in ["sqrt(x^2)", "asin(1 - x^2)", "acosh(1 + x^2)", "(x^2)^0.25", "cbrt(x)*ln(2 + x)"]
    {
        let text = format!("Variables x; y; Constraints diff(diff({term} + x*y^2, y), x) = 0");
        let point = [0.0, 3.0].map(F64::from_f64);
        let (values, _) = read(&text).compile::<F64>().unwrap().values(&point);
        assert!(F64::from_f64(6.0).is_subset(&values[0]), "{term}: {values:?}");
    }
}

#[test]
fn a_derivative_that_does_not_exist_is_not_called_defined() {
    for (expression, order) in
        [("abs(x)", 1), ("min(x, 0)", 1), ("chi(x, 1, 2)", 1), ("x*abs(x)", 2), ("max(x, 0)^2", 2)]
    {
        assert!(!at(0.0, &derivative(expression, order)).1, "{expression}");
    }
}

#[test]
fn derivatives_are_tight_away_from_a_patch_or_kink() {
    let (sin, cos) = 2f64.sin_cos();
    for (expression, expected) in
        [("sinc(x)", -sin / 4.0 - cos / 2.0), ("abs(1 - x)^3", 6.0), ("1/chi(x, 1, x)", 0.25)]
    {
        let (found, is_defined) = at(2.0, &derivative(expression, 2));
        let error = (found - F64::from_f64(expected)).mag_f64();
        assert!(is_defined && error < 1e-12, "{expression}: {found:?}");
    }
    let kinked = "function f(a) return diff(abs(a), a); end Variables x in [0, f(2)];";
    let model = read(&format!("{kinked} Constraints f(x) = 1"));
    assert!(model.warnings().is_empty() && !model.has_interval_constants());
}

/// Each ends at `c`, which is between 1 and 2, and starts at or below zero.
const UNCERTAIN: [&str; 8] = [
    "[0, c]",
    "[0, [1, 2]]",
    "2*[0, c/2]",
    "-[-c, 0]",
    "<0, c>",
    "<c - 2, 2>",
    "c + [-2, 0]",
    "upto",
];
const CONSTANTS: &str = "Constants c in [1, 2]; upto in [0, c];";

#[test]
fn an_uncertain_end_of_a_range_holds_only_below_its_least_value() {
    let truths = |range: &str| {
        let model = read(&format!("{CONSTANTS} Variables x; Constraints x in {range}"));
        let tape = model.compile::<F64>().unwrap();
        [0.5, 1.5, 2.5]
            .map(|x| tape.inequalities_hold(&[F64::from_f64(x)], &mut Default::default()))
    };
    for range in UNCERTAIN.into_iter().chain(["c*[0, 1]"]) {
        assert_eq!(truths(range), [Truth::Everywhere, Truth::Unknown, Truth::Nowhere], "{range}");
    }
    for range in ["c", "[inf(c), sup(c)]", "[0, 0.5] + [1, 1.5]"] {
        assert_eq!(truths(range), [Truth::Nowhere, Truth::Everywhere, Truth::Nowhere], "{range}");
    }
}

#[test]
fn a_root_past_the_least_end_of_a_domain_is_not_inside() {
    for domain in UNCERTAIN {
        let equation = "(x - 0.5)*(x - 1.5)*(x - 2.5) = 0";
        let model = read(&format!("{CONSTANTS} Variables x in {domain}; Constraints {equation}"));
        assert_eq!(model.warnings().len(), 1, "{domain}");
        let found = boxwise::solve(&model, model.domain()).unwrap();
        let on_boundary: Vec<_> = found.roots().iter().map(|root| root.on_boundary()).collect();
        assert_eq!(on_boundary, [false, true], "{domain}");
    }
}
