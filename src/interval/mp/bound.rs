//! A bound of an MPFR interval.

use std::cmp::Ordering;
use std::{fmt, slice};

use rug::Float;

use super::number::HEADER;
use super::precision::{Precision, Words};
use super::span::Stored;

/// A bound of an [`Mp`](super::Mp): a float of `P` bits, or an infinity.
#[repr(C)]
pub struct MpBound<P: Precision> {
    header: [u64; HEADER],
    significand: P::Significand,
}

impl<P: Precision> MpBound<P> {
    pub(super) const NAN: Self = {
        assert!(P::U64 >= 2 && P::U64 <= 1 << 20, "the precision must be from 2 to 2^20 bits");
        Self { header: [0; HEADER], significand: Words::ZERO }
    };

    /// Its exact value.
    pub fn to_float(&self) -> Float {
        Float::clone(&self.stored().number().float())
    }

    #[inline(always)]
    fn stored(&self) -> Stored<'_> {
        Self::stored_in(slice::from_ref(self))
    }

    #[inline(always)]
    pub(super) fn stored_in(bounds: &[Self]) -> Stored<'_> {
        // SAFETY: a bound is `repr(C)` and made of `u64` alone, so it has no padding.
        let words =
            unsafe { slice::from_raw_parts(bounds.as_ptr().cast(), size_of_val(bounds) / 8) };
        Stored { bits: P::U32, words }
    }

    #[inline(always)]
    pub(super) fn words_mut(bounds: &mut [Self]) -> &mut [u64] {
        // SAFETY: as in `stored_in`, and any bits make a valid `u64`.
        unsafe { slice::from_raw_parts_mut(bounds.as_mut_ptr().cast(), size_of_val(bounds) / 8) }
    }
}

impl<P: Precision> Clone for MpBound<P> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<P: Precision> Copy for MpBound<P> {}

impl<P: Precision> PartialEq for MpBound<P> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl<P: Precision> PartialOrd for MpBound<P> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.stored().compare(other.stored())
    }
}

impl<P: Precision> fmt::Debug for MpBound<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.to_float(), f)
    }
}
