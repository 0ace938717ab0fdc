//! Intervals with their precision as a value, so that an operation is compiled once for all. The
//! frequent ones are inlined instead, which makes their precision a constant.

use std::cmp::Ordering;

use super::number::{DOWN, Number, Slot, UP, UnaryFn};

/// The words of a stored number or interval. An interval is its lower bound and then its upper
/// one, and both are NaN if it is empty.
#[derive(Clone, Copy)]
pub(super) struct Stored<'a> {
    pub(super) bits: u32,
    pub(super) words: &'a [u64],
}

impl<'a> Stored<'a> {
    #[inline(always)]
    pub(super) fn number(self) -> Number<'a> {
        Number::stored(self.bits, self.words)
    }

    #[inline(always)]
    pub(super) fn span(self) -> Span<'a> {
        let (lo, hi) = self.words.split_at(self.words.len() / 2);
        Span { lo: Number::stored(self.bits, lo), hi: Number::stored(self.bits, hi) }
    }

    /// The order of two stored numbers.
    #[inline(always)]
    pub(super) fn compare(self, other: Self) -> Option<Ordering> {
        self.number().partial_cmp(&other.number())
    }

    /// The signs of the bounds of a stored interval, unless it is empty.
    #[inline(always)]
    pub(super) fn signs(self) -> Option<(i32, i32)> {
        let Span { lo, hi } = self.span();
        (!lo.is_nan()).then(|| (lo.sign(), hi.sign()))
    }
}

/// Relations of stored intervals. Every comparison with the NaN of an empty one is false.
impl Stored<'_> {
    #[inline(always)]
    pub(super) fn is_point(self) -> bool {
        let Span { lo, hi } = self.span();
        lo == hi
    }

    #[inline(always)]
    pub(super) fn is_bounded(self) -> bool {
        let Span { lo, hi } = self.span();
        !(lo.is_nan() || lo.is_infinite() || hi.is_infinite())
    }

    #[inline(always)]
    pub(super) fn is_subset(self, other: Self) -> bool {
        let (x, y) = (self.span(), other.span());
        x.lo.is_nan() || (y.lo <= x.lo && x.hi <= y.hi)
    }

    #[inline(always)]
    pub(super) fn is_interior(self, other: Self) -> bool {
        let (x, y) = (self.span(), other.span());
        y.lo < x.lo && x.hi < y.hi
    }

    #[inline(always)]
    pub(super) fn overlaps(self, other: Self) -> bool {
        let (x, y) = (self.span(), other.span());
        x.lo <= y.hi && y.lo <= x.hi
    }
}

/// An operand.
#[derive(Clone, Copy)]
pub(super) struct Span<'a> {
    pub(super) lo: Number<'a>,
    pub(super) hi: Number<'a>,
}

impl<'a> Span<'a> {
    #[inline(always)]
    pub(super) fn negated(self) -> Self {
        Self { lo: self.hi.negated(), hi: self.lo.negated() }
    }

    #[inline(always)]
    pub(super) fn abs(self) -> Self {
        match (self.lo.sign(), self.hi.sign()) {
            (1, _) => self,
            (_, -1) => self.negated(),
            _ if self.hi < self.lo.negated() => {
                Self { lo: self.lo.zeroed(), hi: self.lo.negated() }
            }
            _ => Self { lo: self.lo.zeroed(), hi: self.hi },
        }
    }

    /// Its part from `lo` to `hi`, if there is one.
    #[inline(always)]
    pub(super) fn within(self, lo: Number<'a>, hi: Number<'a>) -> Option<Self> {
        let lo = if lo < self.lo { self.lo } else { lo };
        let hi = if self.hi < hi { self.hi } else { hi };
        (lo <= hi).then_some(Span { lo, hi })
    }

    pub(super) fn nonnegative_part(self) -> Option<Self> {
        let lo = if self.lo.sign() > 0 { self.lo } else { Number::zero() };
        (self.hi.sign() >= 0).then_some(Self { lo, hi: self.hi })
    }
}

/// A result, which is empty until it is written.
pub(super) struct Output<'a> {
    pub(super) lo: Slot<'a>,
    pub(super) hi: Slot<'a>,
    /// Room for a candidate bound.
    pub(super) spare: Slot<'a>,
}

impl<'a> Output<'a> {
    /// Divides the zeroed words of three numbers.
    #[inline(always)]
    pub(super) fn new(bits: u32, words: &'a mut [u64]) -> Self {
        let size = words.len() / 3;
        let (lo, rest) = words.split_at_mut(size);
        let (hi, spare) = rest.split_at_mut(size);
        Self { lo: Slot::new(bits, lo), hi: Slot::new(bits, hi), spare: Slot::new(bits, spare) }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, x: Span) {
        self.lo.set(x.lo, DOWN);
        self.hi.set(x.hi, UP);
    }

    #[inline(always)]
    pub(super) fn set_f64s(&mut self, lo: f64, hi: f64) {
        // The difference is NaN for two equal infinities.
        if hi - lo >= 0.0 {
            self.lo.set_f64(lo, DOWN);
            self.hi.set_f64(hi, UP);
        }
    }

    pub(super) fn set_entire(&mut self) {
        self.set_f64s(f64::NEG_INFINITY, f64::INFINITY);
    }

    /// The image of `x`, if there is an `x`, under an increasing function.
    pub(super) fn increasing<'b>(&mut self, function: UnaryFn, x: impl Into<Option<Span<'b>>>) {
        let Some(x) = x.into() else { return };
        let exact = self.lo.unary(function, x.lo, DOWN);
        if x.lo != x.hi || exact {
            self.hi.unary(function, x.hi, UP);
        } else {
            // MPFR rounds correctly, so the value at a point is below the next float.
            self.hi.set_next_above(self.lo.get());
        }
    }

    /// Lowers the lower bound to the spare number, if that is lower.
    #[inline(always)]
    pub(super) fn extend_down(&mut self) {
        if self.spare.get() < self.lo.get() {
            self.lo.set(self.spare.get(), DOWN);
        }
    }

    /// Raises the upper bound to the spare number, if that is higher.
    #[inline(always)]
    pub(super) fn extend_up(&mut self) {
        if self.hi.get() < self.spare.get() {
            self.hi.set(self.spare.get(), UP);
        }
    }

    /// Empties a result whose bounds have no real number between them.
    pub(super) fn drop_if_hollow(&mut self) {
        if !holds_a_number(self.lo.get(), self.hi.get()) {
            self.lo.clear();
            self.hi.clear();
        }
    }
}

#[inline(always)]
pub(super) fn holds_a_number(lo: Number, hi: Number) -> bool {
    if lo.is_infinite() { lo < hi } else { lo <= hi }
}
