//! `boxwise curves`: every curve in the box.

use boxwise::interval::Elementary;
use boxwise::report::{Report, Saved};
use boxwise::{Model, Reason, Stop};
use clap::Args;

use crate::climb::{Ceiling, Climber};
use crate::console;
use crate::failure::Failure;
use crate::flags::{Limits, Shared};
use crate::precision::Question;
use crate::resume::{Resumable, Resume};
use crate::stepping::{Steps, preferred_axes};

const EXAMPLES: &str = "\
Examples:
  boxwise curves snyder.mbx --plot snyder.svg
  boxwise curves stirred-tank.mbx --plot isola.svg
  boxwise curves hyperbola-1e-40.mbx --max-precision 256 --json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Curves {
    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    ceiling: Ceiling,

    #[command(flatten)]
    steps: Steps,

    #[command(flatten)]
    resume: Resume,
}

impl Question for Curves {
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

impl Climber for Curves {
    type Found<I: Elementary> = boxwise::Curves<I>;

    fn search<I: Elementary, Lower: Elementary>(
        &self,
        model: &Model,
        earlier: Option<boxwise::Curves<Lower>>,
    ) -> Result<boxwise::Curves<I>, Failure> {
        let solver = self.steps.solver::<I>();
        let found = match earlier {
            None => match self.shared.earlier(Saved::curves)? {
                None => solver.curves(model, model.domain()),
                Some(saved) => solver.resume_curves(model, model.domain(), saved),
            },
            Some(earlier) => solver.refine_curves(model, model.domain(), &earlier),
        };
        found.map_err(|error| Failure::of_model(&self.shared.model, &error))
    }

    fn may_need_precision<I: Elementary>(found: &boxwise::Curves<I>) -> bool {
        found.may_need_precision()
    }

    fn report<I: Elementary>(&self, model: &Model, found: &boxwise::Curves<I>) -> Report {
        self.steps.explain(found.stop());
        let overflows = found.undecided().iter().any(|part| part.reason() == Reason::Overflow);
        if found.stop() == Some(Stop::Continuum) && overflows {
            console::note(
                "hint: a curve runs beyond the range of the numbers; bound the variables",
            );
        } else if found.stop() == Some(Stop::Continuum) {
            console::note(
                "hint: the equations seem to be singular all along a curve or a surface, as with a \
                 repeated factor or dependent equations; `boxwise cover` encloses such a set in boxes",
            );
        }
        Report::of_curves(model.variables(), found)
    }
}

impl Resumable for Curves {
    const COMMAND: &str = "curves";

    fn flags(&mut self) -> (&mut Shared, &mut Limits, &Resume) {
        (&mut self.shared, &mut self.steps.limits, &self.resume)
    }
}
