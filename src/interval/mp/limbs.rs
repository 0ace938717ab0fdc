//! Sums, products and quotients of up to 256 bits, where a call into MPFR costs more than the work itself.
//!
//! The results are those of MPFR, bit for bit. All is inlined, so that the lengths are constants
//! and the limbs stay in registers.

use std::array;

use gmp_mpfr_sys::mpfr::{self, rnd_t};

use super::number::{HEADER, Number, rounds_away};

/// The most limbs that an operand may have.
pub(super) const LIMBS: usize = 4;

/// The exponents that MPFR allows unless it is told otherwise.
const USUAL_EXPONENTS: std::ops::Range<i64> = 1 - (1 << 30)..1 << 30;

/// A significand, least limb first, with one guard limb. Bits that fall off the end leave the
/// last bit set, so it lies between the same two multiples of 2 as the exact value does.
type Wide = [u64; LIMBS + 1];

/// `sign · 0.significand · 2^exponent`, with the first bit set.
pub(super) struct Unrounded {
    negative: bool,
    exponent: i64,
    significand: Wide,
}

#[inline(always)]
fn widened(x: Number) -> Wide {
    let limbs = x.limbs();
    array::from_fn(|i| (i + limbs.len()).checked_sub(LIMBS + 1).map_or(0, |i| limbs[i]))
}

#[inline(always)]
fn joined(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

#[inline(always)]
fn shifted_right(mut x: Wide, distance: u64) -> Wide {
    let mut lost = 0;
    for _ in 0..(distance / 64).min(x.len() as u64) {
        lost |= x[0];
        x = [x[1], x[2], x[3], x[4], 0];
    }
    let shifted = |high, low| (joined(high, low) >> (distance % 64)) as u64;
    let last = shifted(x[1], x[0]) | u64::from(lost | shifted(x[0], 0) != 0);
    [last, shifted(x[2], x[1]), shifted(x[3], x[2]), shifted(x[4], x[3]), shifted(0, x[4])]
}

/// For a `distance` below 64.
#[inline(always)]
fn shifted_left(x: Wide, distance: u32) -> Wide {
    let shifted = |high, low| (joined(high, low) << (distance % 64) >> 64) as u64;
    array::from_fn(|i| shifted(x[i], if i == 0 { 0 } else { x[i - 1] }))
}

/// Adds or subtracts, as `step` does, and tells whether a carry is left.
#[inline(always)]
fn ripple(x: &mut [u64], y: &[u64], step: impl Fn(u64, u64) -> (u64, bool)) -> bool {
    let mut carry = false;
    for i in 0..x.len() {
        let (partial, first) = step(x[i], y[i]);
        let (limb, second) = step(partial, u64::from(carry));
        (x[i], carry) = (limb, first | second);
    }
    carry
}

/// The sum of two regular numbers; `None` if they cancel.
#[inline(always)]
pub(super) fn sum(a: Number, b: Number) -> Option<Unrounded> {
    let (a, b) = if a.exponent < b.exponent { (b, a) } else { (a, b) };
    let (mut negative, mut exponent, mut x) = (a.kind < 0, a.exponent, widened(a));
    let y = shifted_right(widened(b), (a.exponent - b.exponent) as u64);
    if a.kind == b.kind {
        if ripple(&mut x, &y, u64::overflowing_add) {
            x = shifted_right(x, 1);
            x[LIMBS] |= 1 << 63;
            exponent += 1;
        }
        return Some(Unrounded { negative, exponent, significand: x });
    }
    if ripple(&mut x, &y, u64::overflowing_sub) {
        let complement = std::mem::take(&mut x);
        ripple(&mut x, &complement, u64::overflowing_sub);
        negative = !negative;
    }
    // If `y` lost bits it is so small that `x` moves by one place at most.
    while x[LIMBS] == 0 {
        if x[0] | x[1] | x[2] | x[3] == 0 {
            return None;
        }
        (x, exponent) = ([0, x[0], x[1], x[2], x[3]], exponent - 64);
    }
    let zeros = x[LIMBS].leading_zeros();
    exponent -= i64::from(zeros);
    Some(Unrounded { negative, exponent, significand: shifted_left(x, zeros) })
}

/// One row of a long multiplication: `(total + x · factor) / 2⁶⁴`, for an `x` whose guard is zero.
#[inline(always)]
fn with_row(mut total: Wide, x: Wide, factor: u64) -> Wide {
    let (lost, mut carry) = (total[0], 0);
    for i in 0..LIMBS {
        let term = u128::from(x[i + 1]) * u128::from(factor) + u128::from(total[i + 1]) + carry;
        (total[i], carry) = (term as u64, term >> 64);
    }
    total[LIMBS] = carry as u64;
    total[0] |= u64::from(lost != 0);
    total
}

/// The product of two regular numbers.
#[inline(always)]
pub(super) fn product(a: Number, b: Number) -> Unrounded {
    // Integers and converted floats end in limbs of zero, whose rows are skipped.
    let (a, b) = if a.limbs()[0] == 0 { (b, a) } else { (a, b) };
    let (x, y) = (widened(a), widened(b));
    let mut total = [0; LIMBS + 1];
    if y[1] | y[2] | y[3] != 0 {
        total = with_row(with_row(with_row(total, x, y[1]), x, y[2]), x, y[3]);
    }
    total = with_row(total, x, y[4]);
    let zeros = u32::from(total[LIMBS] >> 63 == 0);
    Unrounded {
        negative: a.kind != b.kind,
        exponent: a.exponent + b.exponent - i64::from(zeros),
        significand: shifted_left(total, zeros),
    }
}

/// The quotient of two regular numbers, by long division (Knuth 1997, 4.3.1).
#[inline(always)]
pub(super) fn quotient(a: Number, b: Number) -> Unrounded {
    let (x, y) = (widened(a), widened(b));
    // Halving a dividend that is not the smaller puts the quotient in [1/2, 1).
    let halved = !ripple(&mut { x }, &y, u64::overflowing_sub);
    let (mut rest, mut digits) = (shifted_right(x, halved.into()), [0; LIMBS + 1]);
    for _ in 0..LIMBS {
        // This guess is never too small, and at most 2 too large.
        let guess = joined(rest[4], rest[3]) / u128::from(y[4]);
        let mut digit = u64::try_from(guess).unwrap_or(u64::MAX);
        let mut overdrawn = ripple(&mut rest, &with_row([0; _], y, digit), u64::overflowing_sub);
        while overdrawn {
            digit -= 1;
            overdrawn = !ripple(&mut rest, &shifted_right(y, 64), u64::overflowing_add);
        }
        rest = [0, rest[0], rest[1], rest[2], rest[3]];
        digits = [0, digit, digits[1], digits[2], digits[3]];
    }
    digits[0] = u64::from(rest[1] | rest[2] | rest[3] | rest[4] != 0);
    Unrounded {
        negative: a.kind != b.kind,
        exponent: a.exponent - b.exponent + i64::from(halved),
        significand: digits,
    }
}

impl Unrounded {
    /// Rounds it into the `words` of a stored number.
    #[inline(always)]
    pub(super) fn store(self, bits: u32, words: &mut [u64], direction: rnd_t) {
        let Self { negative, mut exponent, significand: mut x } = self;
        let away = rounds_away(negative, direction);
        let (dropped, kept) = x.split_at_mut(LIMBS + 1 - (words.len() - HEADER));
        let (unit, top) = (1 << (bits.wrapping_neg() % 64), kept.len() - 1);
        let inexact = dropped.iter().fold(kept[0] & (unit - 1), |any, limb| any | limb) != 0;
        kept[0] &= !(unit - 1);
        if ripple(kept, &[unit * u64::from(away & inexact), 0, 0, 0], u64::overflowing_add) {
            kept[top] = 1 << 63;
            exponent += 1;
        }
        let mut kind = mpfr::REGULAR_KIND;
        if !USUAL_EXPONENTS.contains(&exponent) {
            // SAFETY: these only read the thread's settings.
            let (least, greatest) = unsafe { (mpfr::get_emin() as _, mpfr::get_emax() as _) };
            match (exponent < least, exponent > greatest, away) {
                (true, _, false) => kind = mpfr::ZERO_KIND,
                (_, true, true) => kind = mpfr::INF_KIND,
                (true, _, true) => {
                    kept.fill(0);
                    (kept[top], exponent) = (1 << 63, least);
                }
                (_, true, false) => {
                    kept.fill(u64::MAX);
                    (kept[0], exponent) = (!(unit - 1), greatest);
                }
                _ => {}
            }
        }
        words[0] = if negative { -kind } else { kind } as u64;
        words[1] = exponent as u64;
        words[HEADER..].copy_from_slice(kept);
    }
}
