//! The Taylor coefficients of a function of one number, by the recurrences that its entry names.

use crate::function::operation::{Arithmetic, Unary};
use crate::interval::Interval;

/// Enclosures of `g⁽ᵏ⁾(a)/k!` for each `a` in `at`, from `k = 0` on. Each method gives the next one,
/// or a part of it.
pub(crate) struct Series<'a, I> {
    pub(crate) at: &'a I,
    known: Vec<I>,
    arithmetic: &'a Arithmetic<I>,
}

impl<I: Interval> Arithmetic<I> {
    /// The coefficients up to `order`, if the operation is smooth on `u`.
    pub(super) fn series(&self, operation: Unary, u: &I, order: usize) -> Vec<I> {
        let w = self.unary(operation, u);
        let known = vec![w.clone(), self.derivative(operation, u, &w)];
        let mut series = Series { at: u, known, arithmetic: self };
        while series.known.len() <= order {
            series.known.push(operation.next_coefficient(&series));
        }
        series.known
    }
}

fn number<I: Interval>(n: i32) -> I {
    I::from_f64(n.into())
}

impl<I: Interval> Series<'_, I> {
    /// The `k` of the next coefficient, which is 2 or more.
    pub(crate) fn order(&self) -> i32 {
        self.known.len() as i32
    }

    fn back(&self, steps: usize) -> &I {
        &self.known[self.known.len() - steps]
    }

    /// If `g' = g`.
    pub(crate) fn of_exponential(&self) -> I {
        self.back(1).over(&number(self.order()))
    }

    /// If `g'' = g`.
    pub(crate) fn of_hyperbolic(&self) -> I {
        self.back(2).over(&number(self.order() * (self.order() - 1)))
    }

    /// If `g' = 1 + g²`.
    pub(crate) fn of_square(&self) -> I {
        let products = self.known.iter().zip(self.known.iter().rev()).map(|(a, b)| a.times(b));
        products.fold(I::zero(), |sum, product| sum + product).over(&number(self.order()))
    }

    /// If `g'` is a multiple of `q` to the power `p/r`, for the quadratic `q` with these coefficients.
    /// Then `r·q·g'' = p·q'·g'`, in which those of `hᵏ⁻²` are compared.
    pub(crate) fn of_power(&self, [q0, q1, q2]: [I; 3], p: i32, r: i32) -> I {
        let k = self.order();
        let near = number::<I>((p - r * (k - 2)) * (k - 1)) * q1.times(self.back(1));
        let far = number::<I>((2 * p - r * (k - 3)) * (k - 2)) * q2.times(self.back(2));
        (near + far).over(&(number::<I>(r * k * (k - 1)) * q0))
    }

    /// If `g'' = 1/x`.
    pub(crate) fn of_x_log_x(&self) -> I {
        let k = self.order();
        self.at.negated().powi(1 - k).over(&number(k * (1 - k)))
    }

    /// If `g'' = -2x·g'`.
    pub(crate) fn of_bell(&self) -> I {
        let k = self.order();
        let sum = self.at.times(self.back(1)) * number(k - 1) + self.back(2).times(&number(k - 2));
        sum.over(&number(k * (1 - k) / 2))
    }

    /// If `g' = g·h`, where `rate(j)` is the derivative of `h` of order `j`.
    pub(crate) fn of_growth(&self, rate: fn(usize) -> Unary) -> I {
        let nested = |sum: I, (known, j): (&I, usize)| {
            known.times(&self.value_of(rate(j))) + sum.over(&number(j as i32 + 1))
        };
        let terms = self.known.iter().zip((0..self.known.len()).rev());
        terms.fold(I::zero(), nested).over(&number(self.order()))
    }

    /// If `g` is Lambert's W. Then `g⁽ᵏ⁾ = g'ᵏ·pₖ(g)/(1 + g)ᵏ⁻¹`, where `p₁ = 1` and
    /// `pₖ₊₁ = (1 + g)·pₖ' - (k·g + 3k - 1)·pₖ` (Corless and others, 1996). In powers of `t = 1 + g`
    /// the coefficients of `pₖ` have one sign.
    pub(crate) fn of_lambert(&self) -> I {
        let mut p = vec![I::one()];
        for k in 1..self.order() {
            let at = |j: i32| p.get(j as usize).cloned().unwrap_or_else(I::zero);
            p = (0..=k).map(|j| at(j) * number(j + 1 - 2 * k) - at(j - 1) * number(k)).collect();
        }
        let inverse = I::one().over(&self.known[0].plus(&I::one()));
        let sum =
            p.iter().fold(I::zero(), |sum, coefficient| sum.times(&inverse).plus(coefficient));
        self.of_derivative(sum * self.known[1].powi(self.order()))
    }

    /// From the derivative of that order.
    pub(crate) fn of_derivative(&self, derivative: I) -> I {
        (2..=self.order()).fold(derivative, |quotient, k| quotient.over(&number(k)))
    }

    /// Another function over `at`.
    pub(crate) fn value_of(&self, operation: Unary) -> I {
        self.arithmetic.unary(operation, self.at)
    }

    /// The coefficients of `x` around `at`.
    pub(crate) fn linear(&self) -> [I; 3] {
        [self.at.clone(), I::one(), I::zero()]
    }

    /// Those of `shift + factor·x²`.
    pub(crate) fn quadratic(&self, shift: f64, factor: f64) -> [I; 3] {
        let (u, factor) = (self.at, I::from_f64(factor));
        [I::from_f64(shift) + factor.times(&u.sqr()), factor.times(&u.plus(u)), factor]
    }

    /// `C(n, k)`.
    pub(crate) fn binomial(&self, n: i32) -> I {
        (0..self.order()).fold(I::one(), |product, j| {
            (product * I::from_f64(f64::from(n) - f64::from(j))).over(&number(j + 1))
        })
    }
}
