//! Turns a number of bits into an interval type.

#[cfg(feature = "mpfr")]
use boxwise::interval::Mp;
use boxwise::interval::{Elementary, F64};
use boxwise::report::{Report, Saved};
use boxwise::{MergeError, Model};

use crate::failure::Failure;
use crate::flags::Shared;

/// A command with its flags, which can be answered in any interval type.
pub trait Question {
    fn shared(&self) -> &Shared;

    /// The places of the variables that a plot shows without `--axes`, the horizontal first.
    fn preferred_axes(&self, _model: &Model) -> Vec<usize> {
        vec![0, 1]
    }

    /// This is compiled once per tier, so it should do little besides the library's call.
    fn answer<I: Elementary>(&self, model: &Model) -> Result<Report, Failure>;
}

/// A precision that this build has, in bits.
#[derive(Clone, Copy)]
pub struct Tier(u32);

/// Each tier compiles every solver once more, so there are few. `climb` lists them too.
const TIERS: [u32; 3] = [53, 256, 1024];

impl Tier {
    pub fn at_least(bits: u32) -> Result<Self, Failure> {
        match TIERS.into_iter().find(|&tier| tier >= bits) {
            Some(tier) if tier == TIERS[0] || cfg!(feature = "mpfr") => Ok(Self(tier)),
            Some(_) => Err(Failure::Refused(format!(
                "a precision of {bits} bits needs MPFR, which this build lacks\n  \
                 help: in the source folder, run `cargo install --path . --features mpfr`"
            ))),
            None => Err(Failure::Refused(format!(
                "a precision of {bits} bits is too high: the most is {}",
                TIERS[TIERS.len() - 1]
            ))),
        }
    }

    pub fn merge(self, shards: &[Saved]) -> Result<Report, MergeError> {
        match self.0 {
            53 => Saved::merge::<F64>(shards),
            #[cfg(feature = "mpfr")]
            256 => Saved::merge::<Mp<typenum::U256>>(shards),
            #[cfg(feature = "mpfr")]
            1024 => Saved::merge::<Mp<typenum::U1024>>(shards),
            bits => unreachable!("`at_least` gives no tier of {bits} bits"),
        }
    }

    pub fn answer(self, question: &impl Question, model: &Model) -> Result<Report, Failure> {
        match self.0 {
            53 => question.answer::<F64>(model),
            #[cfg(feature = "mpfr")]
            256 => question.answer::<Mp<typenum::U256>>(model),
            #[cfg(feature = "mpfr")]
            1024 => question.answer::<Mp<typenum::U1024>>(model),
            bits => unreachable!("`at_least` gives no tier of {bits} bits"),
        }
    }
}
