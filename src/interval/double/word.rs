//! Numbers of 106 bits as sums of two floats, and their operations rounded upward.
//!
//! Each operation gets the leading float and its exact error from an error-free transformation, as
//! in Joldes, Muller and Popescu (2017). It sums the small terms to nearest, and adds a bound on
//! what that may have lost. The bounds use one fact: without underflow, a rounding errs by at most
//! `u = 2⁻⁵³` times its result. Each has at least `u/2` to spare for terms of second order.
//!
//! The arithmetic does not branch on a value, so a loop over lanes becomes vector code.

use std::cmp::Ordering;
use std::hint::select_unpredictable as pick;
use std::ops::Neg;

pub(super) const U: f64 = f64::EPSILON / 2.0;

/// The least positive float. An underflow loses at most half of it.
pub(super) const LEAST: f64 = 5e-324;

/// Every bit of a product of two bounds lies within 210 places of its first, so no part of a
/// product or quotient of at least this size underflows.
const TINY: f64 = two_to_the(-850);

/// For an exponent from -1022 to 1023.
pub(super) const fn two_to_the(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// A bound of a [`DoubleDouble`](super::DoubleDouble): a number of 106 bits, or an infinity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DoubleWord {
    // The float nearest to the number, so that the pairs are unique and in the order of the numbers.
    pub(super) head: f64,
    // A multiple of 2⁻¹⁰⁵ times the leading bit of the head; zero if that is infinite.
    pub(super) tail: f64,
}

/// The sum and its error, exact if `a` is a multiple of the last place of `b` or is the larger
/// (Dekker, 1971; Rump, Ogita and Oishi, 2008).
#[inline(always)]
fn fast_two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    (sum, b - (sum - a))
}

/// The sum and its exact error (Knuth, 1969). The error may fail to be finite, but only if the sum
/// is at least half the largest float (Boldo, Graillat and Muller, 2017).
#[inline(always)]
pub(super) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

/// Whether `sum` is `a + b` exactly. Subtracting the larger operand is exact, and so tells.
#[inline(always)]
fn is_sum(sum: f64, a: f64, b: f64) -> bool {
    (sum - a == b) & (sum - b == a)
}

/// The power of two at or below the size of `x`; zero if that is subnormal.
#[inline(always)]
fn leading_bit(x: f64) -> f64 {
    f64::from_bits(x.to_bits() & f64::INFINITY.to_bits())
}

/// `rest`, lowered so that a negative product or quotient `lead + rest` stays at or below zero.
#[inline(always)]
fn keeping_sign(lead: f64, rest: f64) -> f64 {
    pick(lead.is_sign_negative() & (rest > -lead), -lead, rest)
}

impl DoubleWord {
    /// The two floats whose exact sum it is, the larger first.
    pub fn parts(self) -> (f64, f64) {
        (self.head, self.tail)
    }

    #[inline(always)]
    pub(super) const fn of(head: f64) -> Self {
        Self { head, tail: 0.0 }
    }

    #[inline(always)]
    pub(super) fn pick(test: bool, a: Self, b: Self) -> Self {
        Self { head: pick(test, a.head, b.head), tail: pick(test, a.tail, b.tail) }
    }

    #[inline(always)]
    pub(super) fn min(self, other: Self) -> Self {
        Self::pick(self < other, self, other)
    }

    #[inline(always)]
    pub(super) fn max(self, other: Self) -> Self {
        Self::pick(other < self, self, other)
    }

    #[inline(always)]
    pub(super) fn abs(self) -> Self {
        Self::pick(self.head < 0.0, -self, self)
    }

    /// The least float at or above it.
    #[inline]
    pub(super) fn float_above(self) -> f64 {
        if self.tail > 0.0 { self.head.next_up() } else { self.head }
    }

    /// The least bound at or above `lead + rest`, a pair that `fast_two_sum` takes.
    ///
    /// An infinity or NaN anywhere before reaches the tail. Then an operand was infinite or the
    /// result is huge, and in both cases `lead` is right to within `4u` or has overflowed.
    #[inline(always)]
    fn above(lead: f64, rest: f64) -> Self {
        let (head, tail) = fast_two_sum(lead, rest);
        // With room for the step up, so that nothing overflows later.
        let is_finite = (head + 1.001 * tail).abs() < f64::INFINITY;
        // Between `shift` and its double, floats are one step of the grid apart.
        let shift = (leading_bit(head) * U).copysign(tail);
        let nearest = (tail + shift) - shift;
        let next = nearest + shift.abs() * f64::EPSILON;
        let (head, tail) = fast_two_sum(head, pick(nearest < tail, next, nearest));
        let clamped = pick(lead < f64::MIN, f64::MIN, lead);
        let coarse = pick(lead <= 0.0, clamped * (1.0 - 6.0 * U), f64::INFINITY);
        Self::pick(is_finite, Self { head, tail }, Self::of(coarse))
    }

    /// At or above the sum.
    #[inline(always)]
    pub(super) fn add_up(self, other: Self) -> Self {
        let (lead, error) = two_sum(self.head, other.head);
        let tails = self.tail + other.tail;
        let rest = tails + error;
        // One rounding of `tails`, and two of `rest`. Sums that are small enough to underflow are
        // exact. If the heads cancel, `lead` is a multiple of a last place far above that of `rest`.
        let slack = 3.0 * U * (tails.abs() + rest.abs());
        let is_exact = is_sum(tails, self.tail, other.tail) & is_sum(rest, tails, error);
        Self::above(lead, rest + pick(is_exact, 0.0, slack))
    }

    /// At or above the product, which is zero if a factor is, even with an infinite other.
    #[inline(always)]
    pub(super) fn mul_up(self, other: Self) -> Self {
        let lead = self.head * other.head;
        let (a, b) = (self.head * other.tail, self.tail * other.head);
        let rest = (a + b) + self.head.mul_add(other.head, -lead);
        // In units of `u(|a| + |b|)`: 1 for rounding both, 1 for their sum, and 1/2 for the product
        // of the tails, which is left out. `rest` is rounded twice.
        let slack = 3.0 * U * (a.abs() + b.abs() + rest.abs());
        let (is_float, other_is_float) = (self.tail == 0.0, other.tail == 0.0);
        let is_exact = (is_float & (other_is_float | (self.head.abs() == leading_bit(self.head))))
            | (other_is_float & (other.head.abs() == leading_bit(other.head)));
        // Four products may underflow.
        let slack = pick(is_exact, 0.0, slack) + pick(lead.abs() < TINY, 3.0 * LEAST, 0.0);
        let is_zero = (self.head == 0.0) | (other.head == 0.0);
        Self::pick(is_zero, Self::of(0.0), Self::above(lead, keeping_sign(lead, rest + slack)))
    }

    /// At or above the quotient by a positive `divisor`. They are not both infinite.
    #[inline(always)]
    pub(super) fn div_up(self, divisor: Self) -> Self {
        // Scaling keeps the remainder from underflow. Where it cannot, the quotient is far below
        // `LEAST`.
        let is_small = (self.head.abs() < TINY) & (divisor.head < two_to_the(800));
        let scale = pick(is_small, two_to_the(224), 1.0);
        let (x, y) = (self.scaled(scale), divisor.scaled(scale));
        let lead = x.head / y.head;
        // The remainder `x - lead·y` is `a - b`, and the fused step is exact.
        let (a, b) = ((-lead).mul_add(y.head, x.head) + x.tail, lead * y.tail);
        // In units of `u(|a| + |b|)`: 1 for rounding both, 3 for the next three operations, and 1
        // for dividing by the head alone.
        let rest = ((a - b) + 6.0 * U * (a.abs() + b.abs())) / y.head;
        let underflow = pick((lead.abs() < TINY) & (x.head != 0.0), LEAST, 0.0);
        Self::above(lead, keeping_sign(lead, rest + underflow))
    }

    /// At or above `sign` times the square root, for a number that is not negative.
    #[inline(always)]
    pub(super) fn sqrt_up(self, sign: f64) -> Self {
        let is_small = self.head < TINY;
        let x = self.scaled(pick(is_small, two_to_the(400), 1.0));
        let lead = x.head.sqrt();
        // √x = lead + (x - lead²) / (lead + √x), and the fused step is exact. In units of `u·rest`:
        // 3 for the roundings, and 3/4 for taking `2·lead` as the divisor.
        let rest = ((-lead).mul_add(lead, x.head) + x.tail) / (2.0 * lead);
        let root = Self::above(sign * lead, sign * rest + 5.0 * U * rest.abs());
        Self::pick(x.head == 0.0, x, root.scaled(pick(is_small, two_to_the(-200), 1.0)))
    }

    /// Rounded down to an integer, which is exact.
    pub(super) fn floor(self) -> Self {
        let head = self.head.floor();
        let (head, tail) = fast_two_sum(head, pick(head == self.head, self.tail.floor(), 0.0));
        if self.head.is_finite() { Self { head, tail } } else { self }
    }

    /// Exact for a power of two that keeps both parts in range.
    #[inline(always)]
    pub(super) fn scaled(self, factor: f64) -> Self {
        Self { head: self.head * factor, tail: self.tail * factor }
    }
}

impl Neg for DoubleWord {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { head: -self.head, tail: -self.tail }
    }
}

impl PartialOrd for DoubleWord {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.parts().partial_cmp(&other.parts())
    }

    #[inline(always)]
    fn lt(&self, other: &Self) -> bool {
        (self.head < other.head) | ((self.head == other.head) & (self.tail < other.tail))
    }

    #[inline(always)]
    fn le(&self, other: &Self) -> bool {
        !other.lt(self)
    }

    #[inline(always)]
    fn gt(&self, other: &Self) -> bool {
        other.lt(self)
    }

    #[inline(always)]
    fn ge(&self, other: &Self) -> bool {
        !self.lt(other)
    }
}
