//! The stopped reports of `trace` and `curves` as the library's types.

use std::borrow::Cow;

use serde::de::DeserializeOwned;

use super::{ReadError, Saved, damaged, released};
use crate::function::Arithmetic;
use crate::interval::{Elementary, Interval};
use crate::kernel::claims::Claims;
use crate::kernel::curve::{Zone, saved};
use crate::questions::curve::{Curves, Trace};
use crate::run::Findings;

const UNREADABLE: &str = "its `state` is not one that this version writes";

impl Saved {
    /// The result of a stopped `trace`. `I` must have exactly the report's precision.
    pub fn trace<I: Elementary>(&self) -> Result<Trace<I>, ReadError> {
        let (listed, state) = self.state("trace")?;
        let variables = self.variables().len();
        let phase = restored(released::trace(state), variables)?;
        Ok(Trace::from_state(phase, variables, &listed, Arithmetic::elementary()))
    }

    /// The result of a stopped `curves`. `I` must have exactly the report's precision.
    pub fn curves<I: Interval>(&self) -> Result<Curves<I>, ReadError> {
        let (listed, state) = self.state("curves")?;
        let (variables, undecided) = (self.variables().len(), listed.undecided().to_vec());
        // The first release kept the boxes that were given up only as its report lists them.
        let (tracing, given_up): (_, Option<Vec<Zone<I>>>) =
            restored(released::curves(state), variables)?;
        let given_up = given_up.map(|zones| zones.into_iter().map(Zone::undecided).collect());
        let claims =
            Claims { undecided: given_up.unwrap_or(undecided.clone()), ..Claims::default() };
        let ending = (listed.stop(), listed.stats().clone());
        let searched = Findings::restore(claims, listed.pending().to_vec(), ending, None);
        Ok(Curves::from_state(tracing, variables, searched, undecided))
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

fn restored<T: DeserializeOwned>(
    state: Option<Cow<'_, str>>,
    variables: usize,
) -> Result<T, ReadError> {
    state.and_then(|state| saved::restore(&state, variables)).ok_or_else(|| damaged(UNREADABLE))
}
