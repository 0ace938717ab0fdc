//! The precisions of this build, and a result at any of them.

use super::job::{Job, JobResult};
use crate::error::Error;
use crate::interval::{DoubleDouble, Elementary, F64};
#[cfg(feature = "mpfr")]
use crate::interval::{Mp, U256, U1024, U4096};

/// The bits of each number type that a [`Run`](super::Run) may use in this build. Each compiles
/// every solver once more, so there are few.
pub const TIERS: &[u32] =
    if cfg!(feature = "mpfr") { &[53, 106, 256, 1024, 4096] } else { &[53, 106] };

pub(super) const HIGHEST: u32 = TIERS[TIERS.len() - 1];

/// The first tier with at least so many `bits`.
pub(crate) fn tier_for(bits: u32) -> Result<u32, Error> {
    TIERS.iter().copied().find(|&tier| tier >= bits).ok_or(Error::Precision { bits, most: HIGHEST })
}

/// The number type of a tier.
pub(crate) trait Tier: Elementary {
    /// The highest is its own.
    type Next: Tier;

    fn tiered<J: Job>(found: J::Found<Self>) -> Tiered<J>;
}

macro_rules! tiers {
    ($($name:ident: $number:ty => $next:ty;)+) => {
        pub(crate) enum Tiered<J: Job> {
            $($name(J::Found<$number>),)+
        }

        $(impl Tier for $number {
            type Next = $next;

            fn tiered<J: Job>(found: J::Found<Self>) -> Tiered<J> {
                Tiered::$name(found)
            }
        })+
    };
}

#[cfg(not(feature = "mpfr"))]
tiers! {
    Bits53: F64 => DoubleDouble;
    Bits106: DoubleDouble => DoubleDouble;
}

#[cfg(feature = "mpfr")]
tiers! {
    Bits53: F64 => DoubleDouble;
    Bits106: DoubleDouble => Mp<U256>;
    Bits256: Mp<U256> => Mp<U1024>;
    Bits1024: Mp<U1024> => Mp<U4096>;
    Bits4096: Mp<U4096> => Mp<U4096>;
}

/// Evaluates `$body` with `$I` as the type of the first tier with at least `$bits`, or else of the
/// last.
macro_rules! at_tier {
    ($bits:expr, <$I:ident> => $body:expr) => {{
        use $crate::interval as numbers;
        match $bits {
            #[cfg(feature = "mpfr")]
            1025.. => {
                type $I = numbers::Mp<numbers::U4096>;
                $body
            }
            #[cfg(feature = "mpfr")]
            257.. => {
                type $I = numbers::Mp<numbers::U1024>;
                $body
            }
            #[cfg(feature = "mpfr")]
            107.. => {
                type $I = numbers::Mp<numbers::U256>;
                $body
            }
            54.. => {
                type $I = numbers::DoubleDouble;
                $body
            }
            _ => {
                type $I = numbers::F64;
                $body
            }
        }
    }};
}

/// Evaluates `$body` on the result in a [`Tiered`], with `$I` as its number type.
macro_rules! each_tier {
    ($tiered:expr, <$I:ident> $found:ident => $body:expr) => {{
        use $crate::{interval as numbers, run::tiers::Tiered};
        match $tiered {
            Tiered::Bits53($found) => {
                type $I = numbers::F64;
                $body
            }
            Tiered::Bits106($found) => {
                type $I = numbers::DoubleDouble;
                $body
            }
            #[cfg(feature = "mpfr")]
            Tiered::Bits256($found) => {
                type $I = numbers::Mp<numbers::U256>;
                $body
            }
            #[cfg(feature = "mpfr")]
            Tiered::Bits1024($found) => {
                type $I = numbers::Mp<numbers::U1024>;
                $body
            }
            #[cfg(feature = "mpfr")]
            Tiered::Bits4096($found) => {
                type $I = numbers::Mp<numbers::U4096>;
                $body
            }
        }
    }};
}

pub(crate) use {at_tier, each_tier};

impl<J: Job> Tiered<J> {
    pub(super) fn outcome(&self) -> &dyn JobResult {
        each_tier!(self, <I> found => found as &J::Found<I>)
    }
}
