//! The stopped reports of `trace` and `curves` as the library's types.

use super::{ReadError, Saved, damaged};
use crate::function::Arithmetic;
use crate::interval::{Elementary, Interval};
use crate::questions::curve::{Curves, Trace};
use crate::run::Findings;

const UNREADABLE: &str = "its `state` is not one that this version writes";

impl Saved {
    /// The result of a stopped `trace`. `I` must have exactly the report's precision.
    pub fn trace<I: Elementary>(&self) -> Result<Trace<I>, ReadError> {
        let (listed, state) = self.state("trace")?;
        Trace::from_state(state, self.variables().len(), &listed, Arithmetic::elementary())
            .ok_or_else(|| damaged(UNREADABLE))
    }

    /// The result of a stopped `curves`. `I` must have exactly the report's precision.
    pub fn curves<I: Interval>(&self) -> Result<Curves<I>, ReadError> {
        let (listed, state) = self.state("curves")?;
        Curves::from_state(state, self.variables().len(), &listed)
            .ok_or_else(|| damaged(UNREADABLE))
    }

    fn state<I: Interval>(&self, command: &str) -> Result<(Findings<I>, &str), ReadError> {
        let (listed, bits) = (self.findings(command)?, self.precision());
        Err(ReadError::Mismatch(match &self.0.state {
            Some(state) if bits == I::PRECISION => return Ok((listed, state)),
            Some(_) => format!("a curve resumes only at the {bits} bits with which it was stopped"),
            None if self.stop().is_none() => "the run is finished, so nothing is left to do".into(),
            None => "the report's number type could not be saved exactly".into(),
        }))
    }
}
