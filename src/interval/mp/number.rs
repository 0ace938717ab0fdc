//! MPFR numbers that live in our own words. Every call into MPFR is here.
//!
//! A stored number is its kind with its sign, its exponent, and its significand, as in MPFR's
//! custom interface. Words that are all zero are NaN.

use std::cmp::Ordering;
use std::ffi::{CString, c_int, c_long, c_ulong};
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ptr::{NonNull, null_mut};

use gmp_mpfr_sys::mpfr::{self, mpfr_t, rnd_t};
use rug::Float;
use rug::float::{BorrowFloat, Round};

use crate::interval::Decimal;

pub(super) const DOWN: rnd_t = rnd_t::RNDD;
pub(super) const UP: rnd_t = rnd_t::RNDU;

/// The words before the significand.
pub(super) const HEADER: usize = 2;

pub(super) type UnaryFn = unsafe extern "C" fn(*mut mpfr_t, *const mpfr_t, rnd_t) -> c_int;
pub(super) type BinaryFn =
    unsafe extern "C" fn(*mut mpfr_t, *const mpfr_t, *const mpfr_t, rnd_t) -> c_int;

/// # Safety
/// `significand` must have room for `bits` bits, and hold a normalised one if `kind` is regular.
#[inline]
unsafe fn assemble(kind: c_int, exponent: u64, bits: u32, significand: *mut u64) -> mpfr_t {
    let mut raw = MaybeUninit::uninit();
    // SAFETY: this call only fills in every field.
    unsafe {
        mpfr::custom_init_set(raw.as_mut_ptr(), kind, exponent as _, bits as _, significand.cast());
        raw.assume_init()
    }
}

/// A borrowed number, for reading.
#[derive(Clone, Copy)]
pub(super) struct Number<'a> {
    raw: mpfr_t,
    significand: PhantomData<&'a [u64]>,
}

impl<'a> Number<'a> {
    /// `words` must be all zero, or as a [`Slot`] of these `bits` left them.
    #[inline]
    pub(super) fn stored(bits: u32, words: &'a [u64]) -> Self {
        assert!(words.len() == HEADER + bits.div_ceil(64) as usize);
        let significand = words[HEADER..].as_ptr().cast_mut();
        // SAFETY: the size was just checked, and only MPFR writes significands.
        let raw = unsafe { assemble(words[0] as c_int, words[1], bits, significand) };
        Self { raw, significand: PhantomData }
    }

    pub(super) fn zero() -> Self {
        Self::special(mpfr::ZERO_KIND)
    }

    pub(super) fn infinity() -> Self {
        Self::special(mpfr::INF_KIND)
    }

    fn special(kind: c_int) -> Self {
        // SAFETY: MPFR never reads the significand of a zero or an infinity.
        let raw = unsafe { assemble(kind, 0, 1, NonNull::dangling().as_ptr()) };
        Self { raw, significand: PhantomData }
    }

    pub(super) fn of(float: &'a Float) -> Self {
        // SAFETY: a `Float` holds an initialised number, whose significand `'a` keeps alive.
        Self { raw: unsafe { *float.as_raw() }, significand: PhantomData }
    }

    #[inline]
    pub(super) fn float(self) -> BorrowFloat<'a> {
        // SAFETY: the number is initialised, and is not changed during `'a`.
        unsafe { BorrowFloat::from_raw(self.raw) }
    }

    #[inline]
    fn kind(self) -> c_int {
        // SAFETY: the number is initialised.
        unsafe { mpfr::custom_get_kind(&self.raw) }
    }

    #[inline]
    pub(super) fn is_nan(self) -> bool {
        self.kind() == mpfr::NAN_KIND
    }

    #[inline]
    pub(super) fn is_infinite(self) -> bool {
        self.kind().abs() == mpfr::INF_KIND
    }

    /// -1, 0 or 1; NaN has 0.
    #[inline]
    pub(super) fn sign(self) -> c_int {
        if self.kind().abs() == mpfr::ZERO_KIND { 0 } else { self.kind().signum() }
    }

    #[inline]
    pub(super) fn negated(mut self) -> Self {
        self.raw.sign = -self.raw.sign;
        self
    }

    pub(super) fn to_f64(self, direction: Round) -> f64 {
        self.float().to_f64_round(direction)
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
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        *self.float() == *other.float()
    }
}

impl PartialOrd for Number<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.float().partial_cmp(&*other.float())
    }
}

/// The place for a result.
pub(super) struct Slot<'a> {
    bits: u32,
    words: &'a mut [u64],
}

impl<'a> Slot<'a> {
    #[inline]
    pub(super) fn new(bits: u32, words: &'a mut [u64]) -> Self {
        assert!(words.len() == HEADER + bits.div_ceil(64) as usize);
        Self { bits, words }
    }

    pub(super) fn bits(&self) -> u32 {
        self.bits
    }

    #[inline]
    pub(super) fn get(&self) -> Number<'_> {
        Number::stored(self.bits, self.words)
    }

    /// Hands `operation` a valid destination, which it must not resize or free.
    #[inline]
    fn write(&mut self, operation: impl FnOnce(*mut mpfr_t) -> c_int) {
        // SAFETY: `new` checked the size, and NaN has no significand to normalise.
        let mut raw =
            unsafe { assemble(mpfr::NAN_KIND, 0, self.bits, self.words[HEADER..].as_mut_ptr()) };
        operation(&mut raw);
        self.words[0] = Number { raw, significand: PhantomData }.kind() as u64;
        self.words[1] = raw.exp as u64;
    }

    pub(super) fn clear(&mut self) {
        self.words[0] = mpfr::NAN_KIND as u64;
    }

    #[inline]
    pub(super) fn unary(&mut self, function: UnaryFn, x: Number, direction: rnd_t) {
        // SAFETY: an MPFR function, on a valid destination and operand.
        self.write(|result| unsafe { function(result, &x.raw, direction) });
    }

    #[inline]
    pub(super) fn binary(&mut self, function: BinaryFn, x: Number, y: Number, direction: rnd_t) {
        // SAFETY: an MPFR function, on a valid destination and operands.
        self.write(|result| unsafe { function(result, &x.raw, &y.raw, direction) });
    }

    pub(super) fn set(&mut self, x: Number, direction: rnd_t) {
        self.unary(mpfr::set, x, direction);
    }

    pub(super) fn set_f64(&mut self, x: f64, direction: rnd_t) {
        // SAFETY: the destination is valid.
        self.write(|result| unsafe { mpfr::set_d(result, x, direction) });
    }

    pub(super) fn set_pi(&mut self, direction: rnd_t) {
        // SAFETY: the destination is valid.
        self.write(|result| unsafe { mpfr::const_pi(result, direction) });
    }

    pub(super) fn set_decimal(&mut self, decimal: &Decimal, direction: rnd_t) {
        // MPFR may read every digit to round correctly, which for millions takes many seconds.
        let decimal = decimal.rounded(100_000, matches!(direction, rnd_t::RNDU));
        let sign = if decimal.is_negative() { "-" } else { "" };
        let text = format!("{sign}0{}e{}", decimal.digits(), decimal.exponent());
        let text = CString::new(text).expect("digits and signs only");
        // SAFETY: the destination is valid, the text ends in a NUL, and the end pointer may be null.
        self.write(|r| unsafe { mpfr::strtofr(r, text.as_ptr(), null_mut(), 10, direction) });
    }

    pub(super) fn set_power(&mut self, x: Number, exponent: i32, direction: rnd_t) {
        // SAFETY: the destination and the operand are valid.
        self.write(|r| unsafe { mpfr::pow_si(r, &x.raw, c_long::from(exponent), direction) });
    }

    pub(super) fn set_root(&mut self, x: Number, degree: u32, direction: rnd_t) {
        // SAFETY: the destination and the operand are valid.
        self.write(|r| unsafe { mpfr::rootn_ui(r, &x.raw, c_ulong::from(degree), direction) });
    }
}
