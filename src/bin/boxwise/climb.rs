//! `--max-precision`: each tier takes over what the one below it left open.

use boxwise::Model;
use boxwise::interval::{Elementary, F64};
#[cfg(feature = "mpfr")]
use boxwise::interval::{Mp, U256, U1024};
use boxwise::report::Report;
use clap::{Args, value_parser};

use crate::failure::Failure;
use crate::precision::{Question, Tier};

/// A question whose answer a higher precision can go on from.
pub trait Climber: Question {
    type Found<I: Elementary>;

    /// Starts afresh, or goes on from the tier below.
    fn search<I: Elementary, Lower: Elementary>(
        &self,
        model: &Model,
        earlier: Option<Self::Found<Lower>>,
    ) -> Result<Self::Found<I>, Failure>;

    fn may_need_precision<I: Elementary>(found: &Self::Found<I>) -> bool;

    /// Called once, on the last tier's answer.
    fn report<I: Elementary>(&self, model: &Model, found: &Self::Found<I>) -> Report;
}

/// The flag of every command that is a [`Climber`].
#[derive(Args)]
pub struct Ceiling {
    /// Start at --precision, and raise it where it runs out, until it has at least this many bits
    #[arg(long, value_name = "BITS", value_parser = value_parser!(u32).range(1..))]
    max_precision: Option<u32>,
}

impl Ceiling {
    /// The body of a climber's [`Question::answer`].
    pub fn climb<Q: Climber>(&self, question: &Q, model: &Model) -> Result<Report, Failure> {
        let first = question.shared().precision;
        let last = self.max_precision.unwrap_or(first);
        if last < first {
            return Err(Failure::Refused(format!(
                "--max-precision {last} is below the starting precision of {first} bits"
            )));
        }
        Tier::at_least(last)?;

        let first = question.shared().least_bits();
        let last = last.max(first);
        let climb = Climb { question, model, first, last };
        let rung = climb.step::<F64, F64>(Rung::Open(None))?;
        #[cfg(feature = "mpfr")]
        let rung = climb.step::<Mp<U256>, F64>(rung)?;
        #[cfg(feature = "mpfr")]
        let rung = climb.step::<Mp<U1024>, Mp<U256>>(rung)?;
        match rung {
            Rung::Done(report) => Ok(*report),
            Rung::Open(_) => unreachable!("`at_least` found a tier of {last} bits"),
        }
    }
}

enum Rung<Found> {
    /// What the tiers so far have found, if any has run.
    Open(Option<Found>),
    Done(Box<Report>),
}

struct Climb<'a, Q> {
    question: &'a Q,
    model: &'a Model,
    first: u32,
    last: u32,
}

impl<Q: Climber> Climb<'_, Q> {
    fn step<I: Elementary, Lower: Elementary>(
        &self,
        below: Rung<Q::Found<Lower>>,
    ) -> Result<Rung<Q::Found<I>>, Failure> {
        let found = match below {
            Rung::Done(report) => return Ok(Rung::Done(report)),
            Rung::Open(_) if I::PRECISION < self.first => return Ok(Rung::Open(None)),
            Rung::Open(earlier) => self.question.search::<I, Lower>(self.model, earlier)?,
        };
        Ok(if I::PRECISION < self.last && Q::may_need_precision::<I>(&found) {
            Rung::Open(Some(found))
        } else {
            Rung::Done(Box::new(self.question.report::<I>(self.model, &found)))
        })
    }
}
