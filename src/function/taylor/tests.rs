use super::{Algebra, frame};
use crate::function::Function;
use crate::interval::{F64, Interval};
use crate::model::Model;

/// Each is smooth for `x` near 0.4 and `y` near 1.7.
const SMOOTH: &str = "x*y - x^2*y^3; y^-3; (x + y)^20; x/y; sqrt(x*y); exp(x*y); ln(x + y); \
    sin(x*y); cos(x - y); tan(x*y); asin(x*y); acos(x/y); atan(x + y); sinh(x*y); cosh(x - y); \
    tanh(x*y); asinh(x - y); acosh(x + y); atanh(x*y); y^x; abs(x - y); min(x, y); max(x, y); \
    cbrt(x - y); log10(x*y); hypot(x, x - y); \
    erf(x*y); erfc(x - y); gamma(x + y); gamma(x - y - 0.2); diff(gamma(x + y), x); lambertw(x*y); \
    xlogx(x*y); besselj(1, x*y); bessely(-2, x + y); \
    atan2(x, y); atan2(x, -y); atan2(-x, -y); floor(y)*x; chi(x - y, x*y, y); chi(x, x*y, y^2)";

/// Checks the model of `expression` on a grid, and returns the width of its remainder.
fn check(expression: &str, radius: f64, order: usize) -> f64 {
    let text = format!("Variables x; y; Constraints {expression} = 0;");
    let tape = text.parse::<Model>().unwrap().compile::<F64>().unwrap();
    let x = [0.4, 1.7].map(|center| F64::new(center - radius, center + radius));
    let mut algebra = Algebra::new(2, order, usize::MAX);
    let model = &tape.taylor_models(&x, &mut algebra).unwrap()[0];
    let grid = [-0.999, -0.6, 0.0, 0.3, 0.999].map(F64::from_f64);
    for t in grid.iter().flat_map(|&a| grid.map(|b| [a, b])) {
        let point = [0, 1].map(|j| frame(&x[j])[0] + frame(&x[j])[1] * t[j]);
        let value = tape.values(&point).0[0];
        let holds = value.overlaps(&algebra.at(model, &t)) && value.overlaps(&model.range);
        assert!(holds || value.is_empty(), "{expression}, order {order}, at {point:?}");
    }
    model.remainder.width_f64() / model.range.mag_f64()
}

#[test]
fn models_hold_the_values_and_tighten_with_the_order() {
    for expression in SMOOTH.split(';') {
        let remainders = [1, 2, 3, 6, 12].map(|order| check(expression, 0.02, order));
        assert!(remainders[4] < 1e-9, "{expression}: {remainders:?}");
    }
}

#[test]
fn models_hold_the_values_across_kinks_jumps_and_poles() {
    for expression in SMOOTH.split(';') {
        for (radius, order) in [(0.2, 24), (0.2, 12), (0.5, 1), (0.8, 6), (2.0, 3)] {
            check(expression, radius, order);
        }
    }
}
