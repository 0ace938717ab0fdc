//! Polynomials in one variable with whole coefficients. Only their roots matter here, so each stands
//! for all its multiples.

use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::polynomial::{Atom, Polynomial};
use crate::halt;

/// Isolation takes time by the square of the degree.
const MOST_DEGREE: u32 = 2000;

/// The divisor of longer numbers takes seconds, and hears no alarm.
const MOST_BITS: usize = 1 << 20;

/// The coefficients from the constant up. The last is not zero, and there is one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Univariate(pub(super) Vec<IBig>);

impl Univariate {
    /// `None` if it is zero, has another atom, or has too high a degree.
    pub(crate) fn new(polynomial: &Polynomial, variable: Atom) -> Option<Self> {
        let is_fit =
            polynomial.degree() <= MOST_DEGREE && polynomial.atoms().all(|it| it == variable);
        (is_fit && !polynomial.is_zero()).then_some(())?;
        let mut coefficients = vec![IBig::ZERO; polynomial.degree() as usize + 1];
        for (monomial, coefficient) in polynomial.clone().primitive().terms() {
            coefficients[monomial.degree() as usize] = coefficient.numerator().clone();
        }
        Some(Self(coefficients))
    }

    pub(crate) fn degree(&self) -> usize {
        self.0.len() - 1
    }

    fn primitive(self) -> Self {
        let sizes = self.0.iter().filter(|it| !it.is_zero()).map(UnsignedAbs::unsigned_abs);
        let content = sizes.reduce(Gcd::gcd).unwrap_or(UBig::ONE);
        Self(self.0.into_iter().map(|coefficient| coefficient / &content).collect())
    }

    /// With the same roots. They are simple, unless [`common_factor`](Self::common_factor) missed.
    pub(crate) fn square_free(&self) -> Self {
        let derivative = self.0.iter().zip(0usize..).skip(1).map(|(it, power)| it * power);
        let derivative = Some(Self(derivative.collect())).filter(|_| self.degree() > 0);
        // A root of order k has order k - 1 in the derivative, so the quotient keeps it.
        let quotient = derivative.and_then(|it| self.over(&self.common_factor(&it)?));
        quotient.unwrap_or_else(|| self.clone())
    }

    /// The greatest common divisor by the method of Char, Geddes and Gonnet (1989): that of the values
    /// at a large power of two, read as digits. `None` if that keeps failing.
    pub(crate) fn common_factor(&self, other: &Self) -> Option<Self> {
        let longest = self.0.iter().chain(&other.0).map(BitTest::bit_len).max()?;
        (0..5)
            .map(|attempt| (longest + 16) << attempt)
            .take_while(|bits| bits * self.0.len() <= MOST_BITS)
            .find_map(|bits| {
                halt::poll(bits * (self.0.len() + other.0.len()));
                let value =
                    |it: &Self| it.0.iter().rev().fold(IBig::ZERO, |sum, c| (sum << bits) + c);
                let (mut rest, mut digits) =
                    (IBig::from(value(self).gcd(value(other))), Vec::new());
                while !rest.is_zero() {
                    let higher = (&rest + (IBig::ONE << (bits - 1))) >> bits;
                    digits.push(rest - (&higher << bits));
                    rest = higher;
                }
                let factor = Self(digits).primitive();
                self.over(&factor).and(other.over(&factor)).map(|_| factor)
            })
    }

    /// The quotient, if the division is exact.
    pub(crate) fn over(&self, divisor: &Self) -> Option<Self> {
        let (mut rest, degree) = (self.0.clone(), divisor.degree());
        let mut quotient =
            vec![IBig::ZERO; (self.degree() + 1).checked_sub(degree).filter(|&it| it > 0)?];
        for (place, share) in quotient.iter_mut().enumerate().rev() {
            halt::poll(16 * divisor.0.len());
            let (whole, left) = (&rest[place + degree]).div_rem(&divisor.0[degree]);
            left.is_zero().then_some(())?;
            rest[place..].iter_mut().zip(&divisor.0).for_each(|(rest, it)| *rest -= it * &whole);
            *share = whole;
        }
        rest.iter().all(IBig::is_zero).then_some(Self(quotient))
    }
}
