//! `boxwise verify`: from a guess to a proved root.

use boxwise::interval::{Decimal, Elementary};
use boxwise::report::Report;
use boxwise::{Attempt, Model, Solver, Verified};
use clap::Args;

use crate::climb::{Ceiling, Climber};
use crate::failure::Failure;
use crate::flags::Shared;
use crate::parameters::{check_per_variable, coordinate};
use crate::precision::Question;

const EXAMPLES: &str = "\
Examples:
  boxwise verify sines-2.mbx --at 0.4,0.3
  boxwise verify sines-2.mbx --at 0.4,0.3 --precision 256 --json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Verify {
    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    ceiling: Ceiling,

    /// The guess: one number per variable, in the order declared
    #[arg(long, value_name = "X", required = true, value_delimiter = ',')]
    #[arg(value_parser = coordinate, allow_hyphen_values = true, action = clap::ArgAction::Set)]
    at: Vec<Decimal>,
}

impl Question for Verify {
    fn shared(&self) -> &Shared {
        &self.shared
    }

    fn answer<I: Elementary>(&self, model: &Model) -> Result<Report, Failure> {
        self.ceiling.climb(self, model)
    }
}

impl Climber for Verify {
    type Found<I: Elementary> = Attempt<Verified<I>, I>;

    fn search<I: Elementary, Lower: Elementary>(
        &self,
        model: &Model,
        _: Option<Self::Found<Lower>>,
    ) -> Result<Self::Found<I>, Failure> {
        // The wrong shape of system is the first thing to say.
        if model.equations() == model.variables().len() {
            check_per_variable("--at", self.at.len(), model)?;
        }
        (Solver::<I>::new().verify(model, model.domain(), &self.at))
            .map_err(|error| Failure::of_model(&self.shared.model, &error))
    }

    fn may_need_precision<I: Elementary>(found: &Self::Found<I>) -> bool {
        found.may_need_precision()
    }

    fn report<I: Elementary>(&self, model: &Model, attempt: &Self::Found<I>) -> Report {
        Report::of_verification(model.variables(), attempt)
    }
}
