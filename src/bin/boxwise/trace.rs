//! `boxwise trace`: the curve through a point.

use boxwise::interval::{Decimal, Elementary};
use boxwise::report::{Origin, Report, Saved};
use boxwise::{Error, Model};
use clap::Args;

use crate::climb::{Ceiling, Climber};
use crate::failure::Failure;
use crate::flags::{Limits, Shared};
use crate::parameters::coordinate;
use crate::precision::Question;
use crate::resume::{Resumable, Resume};
use crate::stepping::{Steps, preferred_axes};

const EXAMPLES: &str = "\
Examples:
  boxwise trace watson-2.mbx --from 0,0,0 --plot watson.svg
  boxwise trace brown-2.mbx --from 0,0,0 --method box --max-step 0.02
  boxwise trace hyperbola-1e-40.mbx --from 0.4,0.1 --max-precision 512";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Trace {
    #[command(flatten)]
    shared: Shared,

    /// A point on or near the curve: one number per variable, in the order declared
    #[arg(long, value_name = "X", required = true, value_delimiter = ',')]
    #[arg(value_parser = coordinate, allow_hyphen_values = true, action = clap::ArgAction::Set)]
    from: Vec<Decimal>,

    #[command(flatten)]
    ceiling: Ceiling,

    #[command(flatten)]
    steps: Steps,

    #[command(flatten)]
    resume: Resume,
}

impl Question for Trace {
    fn shared(&self) -> &Shared {
        &self.shared
    }

    fn preferred_axes(&self, model: &Model) -> Vec<usize> {
        preferred_axes(model)
    }

    fn answer<I: Elementary>(&self, model: &Model) -> Result<Report, Failure> {
        self.ceiling.climb(self, model)
    }
}

impl Climber for Trace {
    type Found<I: Elementary> = boxwise::Trace<I>;

    fn search<I: Elementary, Lower: Elementary>(
        &self,
        model: &Model,
        earlier: Option<boxwise::Trace<Lower>>,
    ) -> Result<boxwise::Trace<I>, Failure> {
        let solver = self.steps.solver::<I>();
        let trace = match earlier {
            None => match self.shared.earlier(Saved::trace)? {
                None => solver.trace(model, model.domain(), &self.from),
                Some(saved) => solver.resume_trace(model, model.domain(), saved),
            },
            Some(earlier) => solver.refine_trace(model, model.domain(), &earlier),
        };
        trace.map_err(|error| self.refusal(&error))
    }

    fn may_need_precision<I: Elementary>(trace: &boxwise::Trace<I>) -> bool {
        trace.may_need_precision()
    }

    fn report<I: Elementary>(&self, model: &Model, trace: &boxwise::Trace<I>) -> Report {
        self.steps.explain(trace.stop());
        Report::of_trace(model.variables(), trace)
    }
}

impl Trace {
    fn refusal(&self, error: &Error) -> Failure {
        match error {
            Error::Length { found, expected, .. } => Failure::Refused(format!(
                "--from has {found} number(s), but the model has {expected} variables\n  \
                 help: give one number per variable, in the order declared"
            )),
            Error::NoCurve => Failure::Refused(format!(
                "--from: {error}\n  help: start nearer to a smooth part of the curve, or let \
                 `boxwise curves` find every curve in the box"
            )),
            _ => Failure::of_model(&self.shared.model, error),
        }
    }
}

impl Resumable for Trace {
    const COMMAND: &str = "trace";

    fn flags(&mut self) -> (&mut Shared, &mut Limits, &Resume) {
        (&mut self.shared, &mut self.steps.limits, &self.resume)
    }

    fn origin(&self, model: &Model) -> Result<Origin, Failure> {
        Ok(Origin::new(model).with("from", &self.from))
    }
}
