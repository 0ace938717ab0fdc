//! Elementary functions of a point, by series in fixed point: slow, plain, and far more accurate
//! than the type that they judge.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::exact::Fraction;
use crate::function::operation::{Binary, Unary};

/// A lower and an upper bound.
pub(super) type Bracket = [Fraction; 2];

/// A number is an integer, with the binary point `places` from its end.
///
/// Arguments are zero or of a size from 2⁻⁶⁰ to 2⁶⁰, with about `bits` bits. Cancellation at the
/// end of a domain or near a pole then costs about `bits` places, and reducing an argument under
/// a hundred more, which leaves a result far inside its bracket.
pub(super) struct FixedPoint {
    pub(super) bits: u64,
    places: u64,
    pub(super) one: BigInt,
    pub(super) pi: BigInt,
    ln_2: BigInt,
}

impl FixedPoint {
    pub(super) fn new(bits: u64) -> Self {
        let bits = bits.max(53);
        let places = 2 * bits + 400;
        let one = BigInt::from(1) << places;
        let mut series = Self { bits, places, one, pi: BigInt::ZERO, ln_2: BigInt::ZERO };
        series.pi = series.atan(&series.one) * 4;
        series.ln_2 = series.odd_powers(&(&series.one / 3), 1) * 2;
        series
    }

    /// Whether an argument of about this size is served.
    pub(super) fn serves(roughly: f64) -> bool {
        roughly == 0.0 || (1e-18..1e18).contains(&roughly.abs())
    }

    pub(super) fn pi(&self) -> Bracket {
        self.bracket(self.pi.clone())
    }

    /// The function at `x`; `None` where it is undefined or too large to compute, and for one that
    /// is checked in exact arithmetic.
    pub(super) fn unary(&self, operation: Unary, x: &Fraction) -> Option<Bracket> {
        let (x, one) = (x.scaled(self.places), &self.one);
        let (size, square) = (x.abs(), self.mul(&x, &x));
        let cosine = || self.sin(&(&x + (&self.pi >> 1)));
        let growth = || (size <= one * 800).then(|| self.exp(&size));
        let asin = || self.atan(&self.div(&x, &(one + self.sqrt(&(one - &square))))) * 2;
        Some(self.bracket(
            match operation {
                Unary::Exp => return self.exp_bracket(&x),
                Unary::Sqrt if !x.is_negative() => self.sqrt(&x),
                Unary::Ln if x.is_positive() => self.ln(&x),
                Unary::Log10 if x.is_positive() => self.div(&self.ln(&x), &self.ln(&(one * 10))),
                Unary::XLogX if x.is_positive() => self.mul(&x, &self.ln(&x)),
                Unary::XLogX if x.is_zero() => BigInt::ZERO,
                Unary::Erf => self.erf(&x)?,
                Unary::Erfc => one - self.erf(&x)?,
                Unary::Gamma => self.gamma(&x)?,
                Unary::LambertW => self.lambertw(&x)?,
                Unary::BesselJ(order) => self.bessel(order, &x, false)?,
                Unary::BesselY(order) => self.bessel(order, &x, true)?,
                // A type overrides neither.
                Unary::Polygamma(_) | Unary::Custom(_) => return None,
                Unary::Cbrt => (&x << (2 * self.places)).cbrt(),
                Unary::Sin => self.sin(&x),
                Unary::Cos => cosine(),
                Unary::Tan => self.div(&self.sin(&x), &cosine()),
                Unary::Asin if size <= *one => asin(),
                Unary::Acos if size <= *one => (&self.pi >> 1) - asin(),
                Unary::Atan => self.atan(&x),
                Unary::Sinh => growth().map(|e| (&e - self.div(one, &e)) * x.signum() / 2)?,
                Unary::Cosh => growth().map(|e| (&e + self.div(one, &e)) / 2)?,
                Unary::Tanh => {
                    growth().map(|e| {
                        (one - self.div(one, &(self.mul(&e, &e) + one)) * 2) * x.signum()
                    })?
                }
                Unary::Asinh => self.ln(&(&size + self.sqrt(&(&square + one)))) * x.signum(),
                Unary::Acosh if x >= *one => self.ln(&(&x + self.sqrt(&(&square - one)))),
                Unary::Atanh if size < *one => (self.ln(&(one + &x)) - self.ln(&(one - &x))) / 2,
                Unary::Sqrt
                | Unary::Ln
                | Unary::Log10
                | Unary::XLogX
                | Unary::Asin
                | Unary::Acos
                | Unary::Acosh
                | Unary::Atanh => return None,
                Unary::Neg
                | Unary::Abs
                | Unary::Sign
                | Unary::Floor
                | Unary::Ceil
                | Unary::Powi(_) => return None,
            },
        ))
    }

    /// Likewise.
    pub(super) fn binary(&self, operation: Binary, x: &Fraction, y: &Fraction) -> Option<Bracket> {
        match operation {
            Binary::Pow => self.pow(x, y),
            Binary::Hypot => Some((&(x * x) + &(y * y)).root(2, self.bits + 100)),
            Binary::Atan2 => self.atan2(x, y),
            Binary::Add | Binary::Sub | Binary::Mul | Binary::Div | Binary::Min | Binary::Max => {
                None
            }
        }
    }

    fn pow(&self, base: &Fraction, exponent: &Fraction) -> Option<Bracket> {
        let (base, exponent) = (base.scaled(self.places), exponent.scaled(self.places));
        if base.is_positive() {
            return self.exp_bracket(&self.mul(&exponent, &self.ln(&base)));
        }
        (base.is_zero() && exponent.is_positive()).then(|| [0.0, 0.0].map(Fraction::of))
    }

    fn atan2(&self, y: &Fraction, x: &Fraction) -> Option<Bracket> {
        let (y, x) = (y.scaled(self.places), x.scaled(self.places));
        let half_turn = if y.is_negative() { -&self.pi } else { self.pi.clone() };
        if x.is_zero() {
            return (!y.is_zero()).then(|| self.bracket(half_turn / 2));
        }
        let angle = self.atan(&self.div(&y, &x));
        Some(self.bracket(if x.is_negative() { angle + half_turn } else { angle }))
    }

    fn bracket(&self, value: BigInt) -> Bracket {
        let error = (value.abs() + &self.one) >> (self.bits + 100);
        [&value - &error, &value + &error].map(|end| Fraction::dyadic(end, -(self.places as i64)))
    }

    /// Keeps its relative accuracy where the value is tiny, to judge underflow.
    fn exp_bracket(&self, x: &BigInt) -> Option<Bracket> {
        let [least, most] =
            (x.abs() <= &self.one * 800).then(|| self.bracket(self.exp(&x.abs())))?;
        Some(if x.is_negative() { [most.powi(-1), least.powi(-1)] } else { [least, most] })
    }

    /// Rounds toward zero, so that the terms of a series end.
    pub(super) fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        BigInt::from_biguint(a.sign() * b.sign(), (a.magnitude() * b.magnitude()) >> self.places)
    }

    pub(super) fn div(&self, a: &BigInt, b: &BigInt) -> BigInt {
        (a << self.places) / b
    }

    pub(super) fn sqrt(&self, x: &BigInt) -> BigInt {
        (x << self.places).sqrt()
    }

    /// The sum of `term`, `next(term, 1)`, and so on, until they vanish.
    pub(super) fn sum(mut term: BigInt, next: impl Fn(&BigInt, u64) -> BigInt) -> BigInt {
        let (mut sum, mut index) = (BigInt::ZERO, 0);
        while !term.is_zero() {
            sum += &term;
            index += 1;
            term = next(&term, index);
        }
        sum
    }

    pub(super) fn exp(&self, x: &BigInt) -> BigInt {
        const HALVINGS: u32 = 24;
        let small = x >> HALVINGS;
        let root = Self::sum(self.one.clone(), |term, k| self.mul(term, &small) / k);
        (0..HALVINGS).fold(root, |value, _| self.mul(&value, &value))
    }

    fn sin(&self, x: &BigInt) -> BigInt {
        let angle = x % (&self.pi * 2);
        let square = self.mul(&angle, &angle);
        Self::sum(angle, |term, k| -self.mul(term, &square) / (2 * k * (2 * k + 1)))
    }

    /// `x + sign x³/3 + x⁵/5 + …`: the inverse hyperbolic tangent for 1, and the inverse tangent
    /// for -1.
    fn odd_powers(&self, x: &BigInt, sign: i8) -> BigInt {
        let ratio = self.mul(x, x) * sign;
        Self::sum(x.clone(), |term, k| self.mul(term, &ratio) * (2 * k - 1) / (2 * k + 1))
    }

    fn atan(&self, x: &BigInt) -> BigInt {
        const HALVINGS: u32 = 4;
        let of_half_angle =
            |t: BigInt, _| self.div(&t, &(&self.one + self.sqrt(&(self.mul(&t, &t) + &self.one))));
        self.odd_powers(&(0..HALVINGS).fold(x.clone(), of_half_angle), -1) << HALVINGS
    }

    pub(super) fn ln(&self, x: &BigInt) -> BigInt {
        let power = BigInt::from(1) << (x.bits() - 1);
        let doublings = x.bits() as i64 - 1 - self.places as i64;
        self.odd_powers(&self.div(&(x - &power), &(x + &power)), 1) * 2 + &self.ln_2 * doublings
    }
}
