//! The sizes past which a model is refused.

use super::error::{ErrorKind, Fault};

/// A size that a model must stay within.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// 64 MiB of text.
    Text,
    /// Brackets and loops 1,000 deep.
    Nesting,
    /// 100,000 variables.
    Variables,
    /// 10 million operations, once loops and functions are expanded.
    Operations,
}

pub(super) const TEXT_BYTES: usize = 64 << 20;
pub(super) const NESTING: usize = 1_000;
pub(super) const VARIABLES: u64 = 100_000;
/// Lower for the fuzzer, which would otherwise spend its time building large, valid models.
pub(super) const OPERATIONS: u64 = if cfg!(fuzzing) { 20_000 } else { 10_000_000 };

/// Bounds the work that is not arithmetic, such as indexing, calls and the turns of a loop.
const STEPS: u64 = 4 * OPERATIONS;

impl Limit {
    #[cold]
    pub(super) fn exceeded(self, at: u32) -> Fault {
        let cause = match self {
            Self::Text => "the model is past the limit of 64 MiB of text",
            Self::Nesting => "the nesting of brackets and loops is past the limit of 1,000 levels",
            Self::Variables => "the model is past the limit of 100,000 variables",
            Self::Operations => {
                "the model is past the limit of 10 million operations, once loops and functions \
                 are expanded"
            }
        };
        let fault = Fault::new(ErrorKind::Limit(self), at, cause);
        match self {
            Self::Text => fault.fix("write what repeats with `for`, `sum` or a function"),
            Self::Nesting => fault.fix("name an inner part as a temporary: `t = ...;`"),
            Self::Variables | Self::Operations => fault,
        }
    }
}

/// The work done so far, or about to be.
#[derive(Clone, Copy, Default)]
pub(super) struct Work {
    pub(super) operations: u64,
    pub(super) steps: u64,
}

impl Work {
    #[inline]
    pub(super) fn add(&mut self, operations: u64, steps: u64, at: u32) -> Result<(), Fault> {
        self.operations = self.operations.saturating_add(operations);
        self.steps = self.steps.saturating_add(steps);
        if self.operations > OPERATIONS || self.steps > STEPS {
            return Err(Limit::Operations.exceeded(at));
        }
        Ok(())
    }
}
