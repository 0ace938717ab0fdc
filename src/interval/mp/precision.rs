//! Storage whose size follows from a precision in the type.

use std::ops::{Add, Shr};

use typenum::{B0, B1, Shright, Sum, U6, U63, UInt, UTerm, Unsigned};

/// A number of bits, as a [`typenum`] integer such as [`U256`](typenum::U256). Every such integer
/// implements it.
pub trait Precision: Unsigned + Send + Sync + 'static {
    /// Room for that many bits.
    #[doc(hidden)]
    type Significand: Words;
}

impl<P> Precision for P
where
    P: Unsigned + Send + Sync + 'static + Add<U63>,
    Sum<P, U63>: Shr<U6>,
    Shright<Sum<P, U63>, U6>: WordCount,
{
    type Significand = <Shright<Sum<P, U63>, U6> as WordCount>::Array;
}

/// A type that is laid out as an array of `u64`. No other crate can name or implement it.
pub trait Words: Copy + Send + Sync + 'static {
    const ZERO: Self;
}

/// Two equal runs of words and then a third.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Doubled<Half, Rest>([Half; 2], Rest);

impl<const N: usize> Words for [u64; N] {
    const ZERO: Self = [0; N];
}

impl<Half: Words, Rest: Words> Words for Doubled<Half, Rest> {
    const ZERO: Self = Self([Half::ZERO; 2], Rest::ZERO);
}

/// Builds an array from the binary digits of its length.
pub trait WordCount {
    type Array: Words;
}

impl WordCount for UTerm {
    type Array = [u64; 0];
}

impl<N: WordCount> WordCount for UInt<N, B0> {
    type Array = Doubled<N::Array, [u64; 0]>;
}

impl<N: WordCount> WordCount for UInt<N, B1> {
    type Array = Doubled<N::Array, [u64; 1]>;
}
