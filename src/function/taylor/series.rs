//! The Taylor coefficients of a function of one number, by the recurrences that its entry names.

use crate::function::operation::{Arithmetic, Unary};
use crate::interval::Interval;

/// Enclosures of `g⁽ᵏ⁾(a)/k!` for each `a` in `at`, from `k = 0` on. Each method gives the next one,
/// or a part of it.
pub(crate) struct Series<'a, I> {
    pub(crate) at: &'a I,
    known: Vec<I>,
}

impl<I: Interval> Arithmetic<I> {
    /// The coefficients up to `order`, if the operation is smooth on `u`.
    pub(super) fn series(&self, operation: Unary, u: &I, order: usize) -> Vec<I> {
        let w = self.unary(operation, u);
        let mut series =
            Series { at: u, known: vec![w.clone(), self.derivative(operation, u, &w)] };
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
