//! The Taylor coefficients of each function of one number.

use crate::function::{Arithmetic, Unary};
use crate::interval::Interval;

fn number<I: Interval>(n: usize) -> I {
    I::from_f64(n as f64)
}

impl<I: Interval> Arithmetic<I> {
    /// Encloses `g⁽ᵏ⁾(a)/k!` for each `a` in `u` and `k` up to `order`, if `g` is smooth on `u`.
    pub(super) fn series(&self, operation: Unary, u: &I, order: usize) -> Vec<I> {
        let w = self.unary(operation, u);
        let d = self.derivative(operation, u, &w);
        let quadratic = |shift: f64, sign: f64| {
            let sign = I::from_f64(sign);
            [I::from_f64(shift) + sign.times(&u.sqr()), sign.times(&u.plus(u)), sign]
        };
        let linear = || [u.clone(), I::one(), I::zero()];
        let mut series = vec![w.clone(), d.clone()];
        for k in 2..=order {
            let [before, last] = [&series[k - 2], &series[k - 1]];
            // If g' is a multiple of qᵖ, then q·g'' = p·q'·g'. Compare the coefficients of hᵏ⁻².
            let of_power = |[q0, q1, q2]: [I; 3], p: f64| {
                let k = k as f64;
                let near = I::from_f64((p - (k - 2.0)) * (k - 1.0)) * q1.times(last);
                let far = I::from_f64((2.0 * p - (k - 3.0)) * (k - 2.0)) * q2.times(before);
                (near + far).over(&(I::from_f64(k * (k - 1.0)) * q0))
            };
            // g' = 1 ± g²
            let of_square = || {
                let products = (0..k).map(|j| series[j].times(&series[k - 1 - j]));
                products.fold(I::zero(), |sum, product| sum + product).over(&number(k))
            };
            let next = match operation {
                Unary::Neg | Unary::Abs | Unary::Sign | Unary::Floor | Unary::Ceil => I::zero(),
                Unary::Powi(exponent) => of_integer_power(u, exponent, k),
                Unary::Exp => last.over(&number(k)),
                Unary::Sin | Unary::Cos => -before.over(&number(k * (k - 1))),
                Unary::Sinh | Unary::Cosh => before.over(&number(k * (k - 1))),
                Unary::Tan => of_square(),
                Unary::Tanh => -of_square(),
                Unary::Sqrt => of_power(linear(), -0.5),
                Unary::Ln => of_power(linear(), -1.0),
                Unary::Asin | Unary::Acos => of_power(quadratic(1.0, -1.0), -0.5),
                Unary::Atan => of_power(quadratic(1.0, 1.0), -1.0),
                Unary::Asinh => of_power(quadratic(1.0, 1.0), -0.5),
                Unary::Acosh => of_power(quadratic(-1.0, 1.0), -0.5),
                Unary::Atanh => of_power(quadratic(1.0, -1.0), -1.0),
            };
            series.push(next);
        }
        series
    }
}

/// `C(n, k)·uⁿ⁻ᵏ`.
fn of_integer_power<I: Interval>(u: &I, exponent: i32, k: usize) -> I {
    let binomial = (0..k).fold(I::one(), |product, j| {
        (product * I::from_f64(f64::from(exponent) - j as f64)).over(&number(j + 1))
    });
    match exponent.checked_sub(k as i32) {
        Some(..0) if exponent >= 0 => I::zero(),
        Some(rest) => binomial * u.powi(rest),
        None => I::entire(),
    }
}
