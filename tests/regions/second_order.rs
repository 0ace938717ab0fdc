//! Second derivatives and second-order slopes, against values and Jacobians at points.

use boxwise::function::{DynSystem, Function, Real, System};
use boxwise::interval::{F64, Interval};
use boxwise::linalg::IntervalMatrix;

use crate::support::Random;

/// Every operation, on operands that are themselves curved. It is smooth on `[0.2, 0.7]³`.
struct EveryOperation;

impl DynSystem for EveryOperation {
    fn variables(&self) -> usize {
        3
    }

    fn eval<T: Real>(&self, x: &[T]) -> Vec<T> {
        let (u, v) = (x[0] * x[1] + x[2] / 2, x[1].sqr() - x[2] * 3 + 3);
        let mut rows = vec![u * v, u / v, u.pow(v), u.atan2(v), u.atan2(-v), u.sqr(), x[0]];
        rows.extend([u.min(v + 1), u.max(v + 1), u.select(u, v), (-u).select(u, v), (-u).abs()]);
        rows.extend([-3, -2, -1, 0, 3, 4, 8, 9].map(|exponent| u.powi(exponent)));
        let unary = [T::sqrt, T::exp, T::ln, T::sin, T::cos, T::tan, T::asin, T::acos, T::atan];
        let hyperbolic = [T::sinh, T::cosh, T::tanh, T::asinh, T::atanh, T::floor, T::sign];
        rows.extend(unary.iter().chain(&hyperbolic).map(|function| function(u)));
        rows.extend([(v + 1).acosh(), (u.sin() * v.exp() - u).sqr() / (u + v)]);
        rows
    }
}

/// Boxes of many sizes: a wrong formula shows on the small ones, a wrong remainder on the large.
fn boxes(random: &mut Random) -> Vec<Vec<F64>> {
    let mut side = |width: f64| {
        let lo = random.between(0.2, 0.7 - width);
        F64::new(lo, lo + width)
    };
    let widths = [1e-4, 1e-2, 0.1, 0.45].repeat(25);
    widths.into_iter().map(|width| vec![side(width), side(width), side(width)]).collect()
}

fn difference(a: &[F64], c: &[F64]) -> Vec<F64> {
    a.iter().zip(c).map(|(a, c)| a.minus(c)).collect()
}

#[test]
fn a_second_slope_encloses_what_the_tangent_leaves() {
    let (function, random) = (EveryOperation.compile::<F64>().unwrap(), &mut Random(1));
    for (trial, x) in boxes(random).into_iter().enumerate() {
        let (c, a) = (random.point_in(&x), random.point_in(&x));
        let center = if trial % 3 == 0 { &x } else { &c };
        let forms = function.second_slope(center, &x).unwrap();
        let (tangent, d) = (function.jacobian(&c).unwrap(), difference(&a, &c));
        for (row, change) in
            difference(&function.values(&a).0, &function.values(&c).0).into_iter().enumerate()
        {
            let left = tangent.row_entries(row).fold(change, |rest, (j, &t)| rest - t * d[j]);
            let form = forms.terms(row).map(|([j, k], &t)| t * d[j] * d[k]).reduce(|a, b| a + b);
            let form = form.unwrap_or(F64::from_f64(0.0));
            assert!(form.overlaps(&left), "row {row} on {x:?}: {left:?} is outside {form:?}");
            assert!(x[0].width_f64() > 1e-3 || form.width_f64() < 1e-6, "row {row}: {form:?}");
        }
    }
}

#[test]
fn a_hessian_product_encloses_the_change_of_the_jacobian() {
    let (function, random) = (EveryOperation.compile::<F64>().unwrap(), &mut Random(2));
    for x in boxes(random) {
        let (c, a) = (random.point_in(&x), random.point_in(&x));
        let product = function.hessian_product(&x, &difference(&a, &c)).unwrap();
        let [before, after] = [c, a].map(|point| function.jacobian(&point).unwrap());
        for (row, j) in (0..function.equations()).flat_map(|row| [0, 1, 2].map(|j| (row, j))) {
            let (change, bound) =
                (after.entry(row, j) - before.entry(row, j), product.entry(row, j));
            assert!(bound.overlaps(&change), "({row}, {j}): {change:?} is outside {bound:?}");
            assert!(x[0].width_f64() > 1e-3 || bound.width_f64() < 1e-2, "({row}, {j}): {bound:?}");
        }
    }
}

#[test]
fn a_kink_has_no_second_order() {
    struct Kink;
    impl System<1, 1> for Kink {
        fn eval<T: Real>(&self, [x]: [T; 1]) -> [T; 1] {
            [x.abs() - 0.5]
        }
    }
    let (function, center) = (Kink.compile::<F64>().unwrap(), [F64::from_f64(0.5)]);
    for (lo, is_smooth) in [(-1.0, false), (0.1, true)] {
        let x = [F64::new(lo, 1.0)];
        assert_eq!(function.second_slope(&center, &x).is_some(), is_smooth);
        assert_eq!(function.hessian_product(&x, &center).is_some(), is_smooth);
    }
}
