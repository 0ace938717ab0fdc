//! The precisions of this build, and a result at any of them.

use std::fmt;

use super::builder::{Job, Outcome};
use super::{Stats, Status, Stop};
use crate::error::Error;
use crate::interval::F64;
#[cfg(feature = "mpfr")]
use crate::interval::{Mp, U256, U1024};
use crate::model::Model;

/// The bits of each number type that a [`Run`](super::Run) may use in this build. Each compiles
/// every solver once more, so there are few.
pub const TIERS: &[u32] = if cfg!(feature = "mpfr") { &[53, 256, 1024] } else { &[53] };

/// The first tier with at least so many `bits`.
pub(crate) fn tier_for(bits: u32) -> Result<u32, Error> {
    let most = TIERS[TIERS.len() - 1];
    TIERS.iter().copied().find(|&tier| tier >= bits).ok_or(Error::Precision { bits, most })
}

pub(crate) enum Tiered<J: Job> {
    Bits53(J::Found<F64>),
    #[cfg(feature = "mpfr")]
    Bits256(J::Found<Mp<U256>>),
    #[cfg(feature = "mpfr")]
    Bits1024(J::Found<Mp<U1024>>),
}

/// Evaluates `$body` with `$I` as the type of the first tier with at least `$bits`, or else of the
/// last, and `$wrap` as its variant of [`Tiered`].
macro_rules! at_tier {
    ($bits:expr, <$I:ident> $(|$wrap:ident|)? => $body:expr) => {
        match $bits {
            #[cfg(feature = "mpfr")]
            257.. => {
                type $I = $crate::interval::Mp<$crate::interval::U1024>;
                $(let $wrap = $crate::run::Tiered::Bits1024;)?
                $body
            }
            #[cfg(feature = "mpfr")]
            54.. => {
                type $I = $crate::interval::Mp<$crate::interval::U256>;
                $(let $wrap = $crate::run::Tiered::Bits256;)?
                $body
            }
            _ => {
                type $I = $crate::interval::F64;
                $(let $wrap = $crate::run::Tiered::Bits53;)?
                $body
            }
        }
    };
}

/// Evaluates `$body` on the result in a [`Tiered`], whatever its type.
macro_rules! each_tier {
    ($tiered:expr, $found:ident => $body:expr) => {
        match $tiered {
            $crate::run::Tiered::Bits53($found) => $body,
            #[cfg(feature = "mpfr")]
            $crate::run::Tiered::Bits256($found) => $body,
            #[cfg(feature = "mpfr")]
            $crate::run::Tiered::Bits1024($found) => $body,
        }
    };
}

pub(crate) use {at_tier, each_tier};

impl<J: Job> Tiered<J> {
    pub(super) fn outcome(&self) -> &dyn Outcome {
        each_tier!(self, found => found)
    }

    pub(super) fn resumed(
        self,
        job: &J,
        model: &Model,
        solver: &super::Solver,
    ) -> Result<Self, Error> {
        Ok(match self {
            Self::Bits53(found) => Self::Bits53(job.answer(solver, model, Some(found))?),
            #[cfg(feature = "mpfr")]
            Self::Bits256(found) => {
                Self::Bits256(job.answer(&solver.retyped(), model, Some(found))?)
            }
            #[cfg(feature = "mpfr")]
            Self::Bits1024(found) => {
                Self::Bits1024(job.answer(&solver.retyped(), model, Some(found))?)
            }
        })
    }

    /// What the next tier makes of it, if there is one.
    #[cfg_attr(not(feature = "mpfr"), expect(unused_variables))]
    pub(super) fn raised(
        self,
        job: &J,
        model: &Model,
        solver: &super::Solver,
    ) -> Result<Self, Error> {
        Ok(match self {
            #[cfg(feature = "mpfr")]
            Self::Bits53(found) => Self::Bits256(job.refine(&solver.retyped(), model, &found)?),
            #[cfg(feature = "mpfr")]
            Self::Bits256(found) => Self::Bits1024(job.refine(&solver.retyped(), model, &found)?),
            last => last,
        })
    }
}

/// What a [`Run`](super::Run) found, at the precision that it ended with.
pub struct Answer<'a, J: Job> {
    pub(crate) model: &'a Model,
    pub(crate) job: J,
    pub(crate) found: Tiered<J>,
    pub(super) has_box_limit: bool,
    /// Why the last checkpoint could not be saved.
    pub(super) warning: Option<String>,
}

impl<J: Job> Answer<'_, J> {
    /// How much of the question is answered.
    pub fn status(&self) -> Status {
        self.found.outcome().status()
    }

    /// Why it stopped early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.found.outcome().stop()
    }

    /// The work done, at all precisions.
    pub fn stats(&self) -> &Stats {
        self.found.outcome().stats()
    }

    /// The bits of the last tier that was needed.
    pub fn precision(&self) -> u32 {
        self.found.outcome().precision()
    }

    /// The result, if `I` is the number type of that tier.
    pub fn found<I: crate::interval::Elementary>(&self) -> Option<&J::Found<I>> {
        each_tier!(&self.found, found => <dyn std::any::Any>::downcast_ref(found))
    }

    /// What to try next, in sentences for people.
    pub fn hints(&self) -> Vec<&str> {
        let is_capped = self.stop() == Some(Stop::MaxBoxes) && !self.has_box_limit;
        let is_full = self.stop() == Some(Stop::MaxMemory);
        let mut hints = each_tier!(&self.found, found => self.job.hints(self.model, found));
        hints.extend(is_capped.then_some(self.job.cap_hint()));
        hints.extend(is_full.then_some(
            "the results fill the memory that they may use; ask for less, or raise --max-memory",
        ));
        hints.into_iter().chain(self.warning.as_deref()).collect()
    }
}

impl<J: Job> fmt::Debug for Answer<'_, J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut answer = f.debug_struct("Answer");
        answer.field("status", &self.status()).field("precision", &self.precision());
        answer.finish_non_exhaustive()
    }
}
