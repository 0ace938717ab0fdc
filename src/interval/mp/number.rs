//! MPFR numbers that live in our own words. What is frequent and simple is done on the
//! words, and the rest by MPFR.
//!
//! A stored number is its kind with its sign, its exponent, and its significand, as in MPFR's
//! custom interface. Words that are all zero are NaN.

use std::cmp::Ordering;
use std::ffi::{CString, c_int, c_long, c_ulong};
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ptr::null_mut;
use std::slice;

use gmp_mpfr_sys::gmp;
use gmp_mpfr_sys::mpfr::{self, mpfr_t, rnd_t};
use num_traits::float::FloatCore;
use rug::Float;
use rug::float::{BorrowFloat, Round};

use super::limbs;
use crate::interval::{Decimal, Direction};

pub(super) const DOWN: rnd_t = rnd_t::RNDD;
pub(super) const UP: rnd_t = rnd_t::RNDU;

/// The words before the significand.
pub(super) const HEADER: usize = 2;

/// Whether our words are MPFR's limbs. If not, only MPFR can read a significand.
const WORDS_ARE_LIMBS: bool = gmp::LIMB_BITS == 64;

/// Whether rounding in this direction makes a number of this sign larger in size.
#[inline(always)]
pub(super) fn rounds_away(negative: bool, direction: rnd_t) -> bool {
    negative == matches!(direction, rnd_t::RNDD)
}

pub(super) type UnaryFn = unsafe extern "C" fn(*mut mpfr_t, *const mpfr_t, rnd_t) -> c_int;
type BinaryFn = unsafe extern "C" fn(*mut mpfr_t, *const mpfr_t, *const mpfr_t, rnd_t) -> c_int;

/// A borrowed number, for reading.
#[derive(Clone, Copy)]
pub(super) struct Number<'a> {
    pub(super) kind: c_int,
    /// It has a meaning only if the kind is regular, as has the significand.
    pub(super) exponent: i64,
    bits: u64,
    significand: *const u64,
    borrowed: PhantomData<&'a [u64]>,
}

impl<'a> Number<'a> {
    /// `words` must be all zero, or as a [`Slot`] of these `bits` left them.
    #[inline(always)]
    pub(super) fn stored(bits: u32, words: &'a [u64]) -> Self {
        assert!(words.len() == HEADER + bits.div_ceil(64) as usize);
        let (kind, exponent, significand) =
            (words[0] as _, words[1] as _, words[HEADER..].as_ptr());
        Self { kind, exponent, bits: bits.into(), significand, borrowed: PhantomData }
    }

    pub(super) fn zero() -> Self {
        Self::stored(1, &[mpfr::ZERO_KIND as u64, 0, 0])
    }

    pub(super) fn infinity() -> Self {
        Self::stored(1, &[mpfr::INF_KIND as u64, 0, 0])
    }

    pub(super) fn of(float: &'a Float) -> Self {
        // SAFETY: a `Float` holds an initialised number, whose significand `'a` keeps alive.
        let (raw, kind) = unsafe { (*float.as_raw(), mpfr::custom_get_kind(float.as_raw())) };
        let (exponent, bits, significand) = (raw.exp as _, raw.prec as _, raw.d.as_ptr().cast());
        Self { kind, exponent, bits, significand, borrowed: PhantomData }
    }

    #[inline]
    fn raw(self) -> mpfr_t {
        let (mut raw, limbs) = (MaybeUninit::uninit(), self.significand.cast_mut().cast());
        let Self { kind, exponent, bits, .. } = self;
        // SAFETY: this call only fills in every field.
        unsafe {
            mpfr::custom_init_set(raw.as_mut_ptr(), kind, exponent as _, bits as _, limbs);
            raw.assume_init()
        }
    }

    #[inline]
    pub(super) fn float(self) -> BorrowFloat<'a> {
        // SAFETY: the number is initialised, and is not changed during `'a`.
        unsafe { BorrowFloat::from_raw(self.raw()) }
    }

    /// Whether it is finite and not zero, with limbs that we can read.
    #[inline(always)]
    fn has_limbs(self) -> bool {
        WORDS_ARE_LIMBS && self.kind.abs() == mpfr::REGULAR_KIND
    }

    /// The significand, least limb first.
    #[inline(always)]
    pub(super) fn limbs(self) -> &'a [u64] {
        assert!(self.has_limbs());
        // SAFETY: a regular number has this many initialised limbs, which `'a` keeps alive.
        unsafe { slice::from_raw_parts(self.significand, self.bits.div_ceil(64) as usize) }
    }

    /// The same number without its last limbs of zero, which MPFR would divide by like any others.
    fn trimmed(self) -> Self {
        if !self.has_limbs() {
            return self;
        }
        let zeros = self.limbs().iter().take_while(|&&limb| limb == 0).count();
        let kept = &self.limbs()[zeros..];
        Self { bits: self.bits.min(64 * kept.len() as u64), significand: kept.as_ptr(), ..self }
    }

    #[inline(always)]
    pub(super) fn is_nan(self) -> bool {
        self.kind == mpfr::NAN_KIND
    }

    #[inline(always)]
    pub(super) fn is_infinite(self) -> bool {
        self.kind.abs() == mpfr::INF_KIND
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.kind.abs() == mpfr::ZERO_KIND
    }

    /// -1, 0 or 1; NaN has 0.
    #[inline(always)]
    pub(super) fn sign(self) -> c_int {
        if self.is_zero() { 0 } else { self.kind.signum() }
    }

    #[inline(always)]
    pub(super) fn negated(self) -> Self {
        Self { kind: -self.kind, ..self }
    }

    /// Zero, at the same precision.
    #[inline(always)]
    pub(super) fn zeroed(self) -> Self {
        Self { kind: mpfr::ZERO_KIND, ..self }
    }

    #[inline(always)]
    pub(super) fn to_f64(self, direction: rnd_t) -> f64 {
        let size = if self.has_limbs() && (-1021..=1024).contains(&self.exponent) {
            let (top, rest) = self.limbs().split_last().expect("a limb at least");
            let inexact = top << 53 != 0 || rest.iter().any(|&limb| limb != 0);
            let step = u64::from(inexact & rounds_away(self.kind < 0, direction));
            // The leading bit and any carry raise the exponent field, at most to infinity.
            f64::from_bits((((self.exponent + 1021) as u64) << 52) + (top >> 11) + step)
        } else if self.is_zero() {
            0.0
        } else {
            // SAFETY: the number is initialised.
            return unsafe { mpfr::get_d(&self.raw(), direction) };
        };
        if self.kind < 0 { -size } else { size }
    }

    /// Enough digits to tell it from its neighbours; `None` if it is not finite.
    pub(super) fn to_decimal(self, direction: Round) -> Option<Decimal> {
        let float = self.float();
        float.is_finite().then(|| {
            let (negative, digits, order) = float.to_sign_string_exp_round(10, None, direction);
            let exponent = i64::from(order.unwrap_or(0)) - digits.len() as i64;
            Decimal::from_digits(negative, &digits, exponent)
        })
    }
}

impl PartialEq for Number<'_> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Number<'_> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if !WORDS_ARE_LIMBS || self.bits != other.bits {
            return self.float().partial_cmp(&*other.float());
        }
        if self.kind != other.kind || !self.has_limbs() {
            let rank = |x: &Self| x.sign() << u8::from(x.is_infinite());
            return (!self.is_nan() && !other.is_nan()).then(|| rank(self).cmp(&rank(other)));
        }
        let (x, y) = (self.limbs(), other.limbs());
        let (mut by_size, mut i) = (self.exponent.cmp(&other.exponent), x.len());
        while by_size.is_eq() && i > 0 {
            i -= 1;
            by_size = x[i].cmp(&y[i]);
        }
        Some(if self.kind < 0 { by_size.reverse() } else { by_size })
    }

    // The defaults are not always inlined, and then lose the constant length.

    #[inline(always)]
    fn lt(&self, other: &Self) -> bool {
        self.partial_cmp(other).is_some_and(Ordering::is_lt)
    }

    #[inline(always)]
    fn le(&self, other: &Self) -> bool {
        self.partial_cmp(other).is_some_and(Ordering::is_le)
    }
}

/// The place for a result.
pub(super) struct Slot<'a> {
    bits: u32,
    words: &'a mut [u64],
}

impl<'a> Slot<'a> {
    #[inline(always)]
    pub(super) fn new(bits: u32, words: &'a mut [u64]) -> Self {
        assert!(words.len() == HEADER + bits.div_ceil(64) as usize);
        Self { bits, words }
    }

    pub(super) fn bits(&self) -> u32 {
        self.bits
    }

    #[inline(always)]
    pub(super) fn get(&self) -> Number<'_> {
        Number::stored(self.bits, self.words)
    }

    /// Hands `operation` a valid destination, which it must not resize or free. Tells whether
    /// the result is exact.
    #[inline]
    fn write(&mut self, operation: impl FnOnce(*mut mpfr_t) -> c_int) -> bool {
        let significand = self.words[HEADER..].as_mut_ptr();
        let (bits, borrowed) = (self.bits.into(), PhantomData);
        let mut raw =
            Number { kind: mpfr::NAN_KIND, exponent: 0, bits, significand, borrowed }.raw();
        let error = operation(&mut raw);
        // SAFETY: the number is initialised.
        self.set_kind(unsafe { mpfr::custom_get_kind(&raw) });
        self.words[1] = raw.exp as u64;
        error == 0
    }

    #[inline(always)]
    fn set_kind(&mut self, kind: c_int) {
        self.words[0] = kind as u64;
    }

    pub(super) fn clear(&mut self) {
        self.set_kind(mpfr::NAN_KIND);
    }

    /// Tells whether the result is exact.
    #[inline]
    pub(super) fn unary(&mut self, function: UnaryFn, x: Number, direction: rnd_t) -> bool {
        // SAFETY: an MPFR function, on a valid destination and operand.
        self.write(|result| unsafe { function(result, &x.raw(), direction) })
    }

    #[inline]
    fn binary(&mut self, function: BinaryFn, x: Number, y: Number, direction: rnd_t) {
        // SAFETY: an MPFR function, on a valid destination and operands.
        self.write(|result| unsafe { function(result, &x.raw(), &y.raw(), direction) });
    }

    #[inline(always)]
    pub(super) fn set(&mut self, x: Number, direction: rnd_t) {
        if !WORDS_ARE_LIMBS || x.bits != u64::from(self.bits) {
            self.unary(mpfr::set, x, direction);
            return;
        }
        self.set_kind(x.kind);
        if x.has_limbs() {
            self.words[1] = x.exponent as u64;
            self.words[HEADER..].copy_from_slice(x.limbs());
        }
    }

    /// The float after `x`, which has this precision.
    pub(super) fn set_next_above(&mut self, x: Number) {
        // SAFETY: the destination and the operand are valid.
        self.write(|result| unsafe {
            mpfr::set(result, &x.raw(), UP);
            mpfr::nextabove(result);
            0
        });
    }

    /// Whether [`limbs`] can compute it from these operands.
    #[inline(always)]
    fn is_short(&self, x: Number, y: Number) -> bool {
        let bits = u64::from(self.bits);
        WORDS_ARE_LIMBS && bits <= 64 * limbs::LIMBS as u64 && x.bits == bits && y.bits == bits
    }

    /// Neither operand is NaN, and they are not opposite infinities.
    #[inline(always)]
    pub(super) fn set_sum(&mut self, x: Number, y: Number, direction: rnd_t) {
        let cancelled =
            if matches!(direction, rnd_t::RNDD) { -mpfr::ZERO_KIND } else { mpfr::ZERO_KIND };
        if !self.is_short(x, y) {
            self.binary(mpfr::add, x, y, direction);
        } else if x.has_limbs() && y.has_limbs() {
            match limbs::sum(x, y) {
                Some(sum) => sum.store(self.bits, self.words, direction),
                None => self.set_kind(cancelled),
            }
        } else if x.kind == -y.kind {
            self.set_kind(cancelled);
        } else {
            self.set(if x.is_infinite() || y.is_zero() { x } else { y }, direction);
        }
    }

    /// Neither operand is NaN. An infinite bound is not a point, so zero times it is zero.
    #[inline(always)]
    pub(super) fn set_product(&mut self, x: Number, y: Number, direction: rnd_t) {
        if self.is_short(x, y) && x.has_limbs() && y.has_limbs() {
            limbs::product(x, y).store(self.bits, self.words, direction);
        } else if x.is_zero() || y.is_zero() {
            self.set_kind(mpfr::ZERO_KIND);
        } else if self.is_short(x, y) {
            self.set_kind(x.sign() * y.sign() * mpfr::INF_KIND);
        } else if x.significand == y.significand && x.kind == y.kind {
            self.unary(mpfr::sqr, x, direction);
        } else {
            self.binary(mpfr::mul, x, y, direction);
        }
    }

    #[inline(always)]
    pub(super) fn set_quotient(&mut self, x: Number, y: Number, direction: rnd_t) {
        if self.is_short(x, y) && x.has_limbs() && y.has_limbs() {
            limbs::quotient(x, y).store(self.bits, self.words, direction);
        } else {
            self.binary(mpfr::div, x, y.trimmed(), direction);
        }
    }

    /// `x` is not NaN.
    #[inline(always)]
    pub(super) fn set_f64(&mut self, x: f64, direction: rnd_t) {
        if !WORDS_ARE_LIMBS || self.bits < f64::MANTISSA_DIGITS {
            // SAFETY: the destination is valid.
            self.write(|result| unsafe { mpfr::set_d(result, x, direction) });
            return;
        }
        let sign = if x.is_sign_negative() { -1 } else { 1 };
        if x == 0.0 || x.is_infinite() {
            return self.set_kind(sign * if x == 0.0 { mpfr::ZERO_KIND } else { mpfr::INF_KIND });
        }
        let (integer, scale, _) = x.integer_decode();
        let zeros = integer.leading_zeros();
        self.set_kind(sign * mpfr::REGULAR_KIND);
        self.words[1] = (i64::from(scale) + 64 - i64::from(zeros)) as u64;
        self.words[HEADER..].fill(0);
        self.words[self.words.len() - 1] = integer << zeros;
    }

    pub(super) fn set_pi(&mut self, direction: rnd_t) {
        // SAFETY: the destination is valid.
        self.write(|result| unsafe { mpfr::const_pi(result, direction) });
    }

    pub(super) fn set_decimal(&mut self, decimal: &Decimal, direction: rnd_t) {
        // MPFR may read every digit to round correctly, which for millions takes many seconds.
        let way = if matches!(direction, rnd_t::RNDU) { Direction::Up } else { Direction::Down };
        let decimal = decimal.rounded(100_000, way);
        let sign = if decimal.is_negative() { "-" } else { "" };
        let text = format!("{sign}0{}e{}", decimal.digits(), decimal.exponent());
        let text = CString::new(text).expect("digits and signs only");
        // SAFETY: the destination is valid, the text ends in a NUL, and the end pointer may be null.
        self.write(|r| unsafe { mpfr::strtofr(r, text.as_ptr(), null_mut(), 10, direction) });
    }

    pub(super) fn set_power(&mut self, x: Number, exponent: i32, direction: rnd_t) {
        // SAFETY: the destination and the operand are valid.
        self.write(|r| unsafe { mpfr::pow_si(r, &x.raw(), c_long::from(exponent), direction) });
    }

    pub(super) fn set_root(&mut self, x: Number, degree: u32, direction: rnd_t) {
        // SAFETY: the destination and the operand are valid.
        self.write(|r| unsafe { mpfr::rootn_ui(r, &x.raw(), c_ulong::from(degree), direction) });
    }
}
