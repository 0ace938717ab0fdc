//! The special functions of a point, in fixed point, by other series than the number types use.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::series::FixedPoint;

/// Beyond this size an argument costs more places than there are to spare.
const REACH: u32 = 30;

impl FixedPoint {
    fn is_within(&self, x: &BigInt, reach: u32) -> bool {
        x.abs() <= &self.one * reach
    }

    /// An `N` for which `exp(-N)` is far inside a bracket.
    fn far(&self) -> u64 {
        (self.bits + 140) * 7 / 10
    }

    pub(super) fn erf(&self, x: &BigInt) -> Option<BigInt> {
        let square = self.is_within(x, 10).then(|| self.mul(x, x))?;
        let next = |term: &BigInt, k| -self.mul(term, &square) * (2 * k - 1) / (k * (2 * k + 1));
        Some(self.div(&Self::sum(x * 2, next), &self.sqrt(&self.pi)))
    }

    /// Euler's integral up to `N`, for an argument that is moved to between 1 and 2.
    pub(super) fn gamma(&self, x: &BigInt) -> Option<BigInt> {
        let (one, far) = (&self.one, self.far());
        let (mut x, mut top, mut bottom) = (x.clone(), one.clone(), one.clone());
        if !self.is_within(&x, REACH) {
            return None;
        }
        while x < *one {
            bottom = self.mul(&bottom, &x);
            x += one;
        }
        while x > one * 2 {
            x -= one;
            top = self.mul(&top, &x);
        }
        let sum = Self::sum(self.div(one, &x), |term, k| self.div(&(term * far), &(&x + one * k)));
        let decay = self.exp(&(one * far - self.mul(&x, &self.ln(&(one * far)))));
        (!bottom.is_zero()).then(|| self.div(&self.mul(&self.div(&sum, &decay), &top), &bottom))
    }

    /// Newton's method falls to it from `ln(1 + x)`.
    pub(super) fn lambertw(&self, x: &BigInt) -> Option<BigInt> {
        let one = &self.one;
        let mut w =
            (self.mul(x, &self.exp(one)) + one).is_positive().then(|| self.ln(&(one + x)))?;
        loop {
            let step = self.div(&(&w - self.div(x, &self.exp(&w))), &(&w + one));
            w -= &step;
            if step.abs() < one >> (self.bits + 120) {
                return Some(w);
            }
        }
    }

    /// The power series of J, or of Y if `is_second_kind`.
    pub(super) fn bessel(&self, order: i32, x: &BigInt, is_second_kind: bool) -> Option<BigInt> {
        if !self.is_within(x, REACH) || (is_second_kind && !x.is_positive()) {
            return None;
        }
        let (one, half, n) = (&self.one, x / 2, u64::from(order.unsigned_abs()));
        let sign = if order < 0 && n % 2 == 1 { -1 } else { 1 };
        let square = self.mul(&half, &half);
        let mut term = (1..=n).fold(one.clone(), |term, k| self.mul(&term, &half) / k);
        let mut harmonics: BigInt = (1..=n).map(|k| one / k).sum();
        let (mut j, mut rest, mut k) = (BigInt::ZERO, BigInt::ZERO, 0);
        while !term.is_zero() {
            rest += self.mul(&term, &harmonics);
            j += &term;
            k += 1;
            term = -self.mul(&term, &square) / (k * (n + k));
            harmonics += one / k + one / (n + k);
        }
        if !is_second_kind {
            return Some(j * sign);
        }
        let factorial = |n: u64| (1..=n).product::<u64>();
        for k in 0..n {
            let start = (0..k).fold(one * factorial(n - k - 1), |term, _| self.mul(&term, &half));
            rest += (k..n).fold(start, |term, _| self.div(&term, &half)) / factorial(k);
        }
        let log = self.ln(&half) + self.euler();
        Some(self.div(&(self.mul(&log, &j) * 2 - rest), &self.pi) * sign)
    }

    /// From the series of the exponential integral at `N`.
    fn euler(&self) -> BigInt {
        let far = &self.one * self.far();
        Self::sum(far.clone(), |term, k| -term * self.far() * k / ((k + 1) * (k + 1)))
            - self.ln(&far)
    }
}
