//! The stopped reports of `trace` and `curves` as the library's types.

use super::sides::Reader;
use super::{ReadError, Saved, damaged};
use crate::function::Arithmetic;
use crate::interval::{Elementary, Interval};
use crate::{Curves, Trace};

const UNREADABLE: &str = "its `state` is not one that this version writes";

impl Saved {
    /// The result of a stopped `trace`. `I` must have exactly the report's precision.
    pub fn trace<I: Elementary>(&self) -> Result<Trace<I>, ReadError> {
        let (reader, state) = self.state::<I>("trace")?;
        let (undecided, ending) = (self.undecided(reader)?, (self.stop(), self.stats().clone()));
        Trace::from_state((state, reader.sides), undecided, ending, Arithmetic::elementary())
            .ok_or_else(|| damaged(UNREADABLE))
    }

    /// The result of a stopped `curves`. `I` must have exactly the report's precision.
    pub fn curves<I: Interval>(&self) -> Result<Curves<I>, ReadError> {
        let (reader, state) = self.state::<I>("curves")?;
        let open = (self.undecided(reader)?, self.pending(reader)?);
        Curves::from_state((state, reader.sides), open, (self.stop(), self.stats().clone()))
            .ok_or_else(|| damaged(UNREADABLE))
    }

    fn state<I: Interval>(&self, command: &str) -> Result<(Reader, &str), ReadError> {
        let (reader, bits) = (self.reader::<I>(command)?, self.precision());
        Err(ReadError::Mismatch(match &self.0.state {
            Some(state) if bits == I::PRECISION => return Ok((reader, state)),
            Some(_) => format!("a curve resumes only at the {bits} bits with which it was stopped"),
            None if self.stop().is_none() => "the run is finished, so nothing is left to do".into(),
            None => "the report's number type could not be saved exactly".into(),
        }))
    }
}
