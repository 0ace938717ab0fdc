//! Elementary functions of a narrow interval: an identity that makes it small, and then a series.
//!
//! Floats only choose among identities that always hold, and how many terms to take.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, LN_2, LOG2_E, SQRT_2};
use std::sync::LazyLock;

use num_traits::One;

use super::DoubleDouble as I;
use super::arithmetic::fused;
use super::word::{DoubleWord, LEAST, U, two_sum, two_to_the};
use crate::interval::{Elementary, Interval};

/// A float, and an enclosure of what it leaves of a number: about 159 bits in all.
type Constant = LazyLock<(f64, I)>;

/// Each float is the nearest to what those before it leave.
const HALF_PI_PARTS: [f64; 3] = [FRAC_PI_2, 6.123233995736766e-17, -1.4973849048591698e-33];
const LN_TWO_PARTS: [f64; 3] = [LN_2, 2.3190468138462996e-17, 5.707708438416212e-34];

pub(super) static HALF_PI: Constant = LazyLock::new(|| constant(HALF_PI_PARTS));
static LN_TWO: Constant = LazyLock::new(|| constant(LN_TWO_PARTS));

fn constant([first, second, third]: [f64; 3]) -> (f64, I) {
    (first, point(second) + I::between(third.next_down(), third.next_up()))
}

/// Coefficients that start at 1, are positive and never grow.
type Coefficients = LazyLock<[Ball; 28]>;

static EXPM1: Coefficients = LazyLock::new(|| reciprocals(|k| factorial(k + 1)));
static SINE: Coefficients = LazyLock::new(|| reciprocals(|k| factorial(2 * k + 1)));
static COSINE: Coefficients = LazyLock::new(|| reciprocals(|k| factorial(2 * k)));
static ODD: Coefficients = LazyLock::new(|| reciprocals(|k| point(f64::from(2 * k + 1))));

fn factorial(n: u32) -> I {
    (1..=n).fold(I::one(), |product, k| product * point(k.into()))
}

fn reciprocals(of: fn(u32) -> I) -> [Ball; 28] {
    std::array::from_fn(|k| ball(I::one() / of(k as u32)))
}

/// A center and a radius.
type Ball = (DoubleWord, f64);

/// For a bounded `x`.
fn ball(x: I) -> Ball {
    let center = x.mid();
    (center.hi, (x - center).mag_f64())
}

/// For a finite `x`.
pub(super) const fn point(x: f64) -> I {
    I::between(x, x)
}

/// `Σ cₖ zᵏ`, with the terms below `tolerance` only bounded.
///
/// This is Horner's rule with the error of each step carried along in a second float (Graillat,
/// Langlois and Louvet, 2009). The sum so far always lies within `radius` of `lead + rest`.
fn series(coefficients: &[Ball], z: I, tolerance: f64) -> I {
    let size = z.mag_f64();
    if z.is_empty() || size > 0.66 {
        return I::entire();
    }
    if size == 0.0 {
        return I::one();
    }
    let (mut last, mut power) = (0, 1.0);
    while last + 1 < coefficients.len() && power * coefficients[last].0.head > tolerance {
        (last, power) = (last + 1, power * size);
    }
    // The terms after the last add up to at most |z| / (1 - |z|) < 1.95 times its size.
    let (mut lead, mut rest) = (coefficients[last].0.head, 0.0);
    let mut radius = 2.0 * lead;
    let (z, z_radius) = (z.hi, z.hi.add_up(z.minus_lo).float_above());
    fused!(for &(c, c_radius) in coefficients[..last].iter().rev() {
        let product = lead * z.head;
        let (sum, error) = two_sum(product, c.head);
        let terms = [lead.mul_add(z.head, -product), error, c.tail, lead * z.tail, rest * z.head];
        let [a, b, c, d, e] = terms;
        // No term meets more than three roundings, and `rest · z.tail` is at most `u·e`.
        let rounding = 4.0 * U * (a.abs() + b.abs() + c.abs() + d.abs() + e.abs());
        radius = radius * size + ((lead.abs() + rest.abs()) * z_radius + c_radius + rounding);
        (lead, rest) = (sum, ((a + b) + c) + (d + e));
    });
    // Room for terms of second order, for rounding the radius itself, and for underflow.
    let radius = radius * 1.001 + 1e-300;
    let (head, tail) = two_sum(lead, rest);
    point(head) + I::between((tail - radius).next_down(), (tail + radius).next_up())
}

const TOLERANCE: f64 = two_to_the(-108);

/// `x + count · constant`. The first product is exact, so cancellation costs no digits.
pub(super) fn plus_multiple(x: I, count: f64, constant: &Constant) -> I {
    let (first, rest) = **constant;
    if count == 0.0 { x } else { x + point(count) * point(first) + point(count) * rest }
}

/// `x · 2^exponent`, for an exponent of a size below 2,000.
fn doubled(x: I, exponent: i64) -> I {
    match exponent {
        0 => x,
        -1000..1000 => x * point(two_to_the(exponent)),
        _ => x * point(two_to_the(exponent / 2)) * point(two_to_the(exponent - exponent / 2)),
    }
}

pub(super) fn exp(x: I) -> I {
    if x.lo().head > 710.0 {
        return I::between(f64::MAX, f64::INFINITY);
    }
    if x.hi.head < -746.0 {
        return I::between(0.0, LEAST);
    }
    let twos = (x.mid_f64() * LOG2_E).round().clamp(-1100.0, 1100.0);
    let rest = plus_multiple(x, -twos, &LN_TWO);
    doubled(I::one() + rest * series(&*EXPM1, rest, TOLERANCE), twos as i64)
}

/// `eˣ - 1`.
pub(super) fn exp_m1(x: I) -> I {
    if x.mag_f64() < 0.5 { x * series(&*EXPM1, x, TOLERANCE) } else { exp(x) - I::one() }
}

/// For a positive `x`.
pub(super) fn ln(x: I) -> I {
    let twos = x.hi.head.log2().round().clamp(-1100.0, 1100.0);
    plus_multiple(small_ln_1p(doubled(x, -twos as i64) - I::one()), twos, &LN_TWO)
}

/// `ln(1 + x)`, for an `x` that is not negative.
pub(super) fn ln_1p(x: I) -> I {
    if x.mag_f64() < SQRT_2 - 1.0 { small_ln_1p(x) } else { ln(I::one() + x) }
}

/// `ln(1 + x) = 2 atanh(x / (2 + x))`.
fn small_ln_1p(x: I) -> I {
    let twice = x / (I::one() + x * point(0.5));
    twice * series(&*ODD, twice.sqr() * point(0.25), TOLERANCE)
}

/// For an `x` that is not negative, or else of a size below 0.42.
pub(super) fn atan(x: I) -> I {
    let one = I::one();
    match x.mid_f64() {
        -0.2..0.2 => x * series(&*ODD, -x.sqr(), TOLERANCE),
        // The tangent of half the angle.
        ..0.42 => atan(x / (one + (one + x.sqr()).sqrt())) * point(2.0),
        ..2.4 => plus_multiple(atan((x - one) / (x + one)), 0.5, &HALF_PI),
        _ => plus_multiple(-atan(one / x), 1.0, &HALF_PI),
    }
}

/// An angle as `quarters · π/2 + rest`.
#[derive(Clone, Copy)]
pub(super) struct Angle {
    pub(super) quarters: i64,
    /// Of a size below 1.
    pub(super) rest: I,
}

impl Angle {
    /// `None` if it is too large for floats to count its turns.
    pub(super) fn of(x: I) -> Option<Self> {
        let quarters = (x.mid_f64() * FRAC_2_PI).round();
        let rest = plus_multiple(x, -quarters, &HALF_PI);
        (!x.is_empty() && rest.mag_f64() < 1.0).then_some(Self { quarters: quarters as i64, rest })
    }

    /// The sine, some quarter turns further on.
    pub(super) fn sin(self, further: i64) -> I {
        let (quarters, z) = (self.quarters + further, -self.rest.sqr());
        let size = match quarters & 1 {
            0 => self.rest * series(&*SINE, z, TOLERANCE),
            _ => series(&*COSINE, z, TOLERANCE),
        };
        if quarters & 2 == 0 { size } else { -size }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// At full precision, rounding outward would hide a remainder that is a little too small.
    #[test]
    fn a_series_cut_anywhere_holds_its_sum() {
        for coefficients in [&EXPM1, &SINE, &COSINE, &ODD] {
            for z in [-0.65, -0.04, 0.04, 0.65].map(point) {
                let sum = series(&**coefficients, z, TOLERANCE);
                for bits in 0..50 {
                    assert!(sum.is_subset(&series(&**coefficients, z, two_to_the(-bits))));
                }
            }
        }
    }

    #[test]
    fn a_series_holds_its_sum_for_each_value_of_a_coefficient() {
        let coefficients = [point(1.0), I::between(0.25, 0.75), point(0.0)].map(ball);
        assert!(I::between(1.125, 1.375).is_subset(&series(&coefficients, point(0.5), TOLERANCE)));
    }

    #[cfg(feature = "mpfr")]
    #[test]
    fn the_constants_are_those_of_mpfr() {
        use rug::Float;
        use rug::float::Constant::{Log2, Pi};

        let exact = [Float::with_val(400, Pi) / 2, Float::with_val(400, Log2)];
        for (mut rest, parts) in exact.into_iter().zip([HALF_PI_PARTS, LN_TWO_PARTS]) {
            for part in parts {
                assert_eq!(part, rest.to_f64());
                rest -= part;
            }
        }
    }
}
