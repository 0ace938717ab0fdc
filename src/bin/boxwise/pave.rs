//! `boxwise pave`: for which parameters a solution exists.

use boxwise::interval::Elementary;
use boxwise::report::{Origin, ReadError, Report, Saved};
use boxwise::{Model, Paving, Stop};
use clap::Args;

use crate::climb::{Ceiling, Climber};
use crate::console;
use crate::failure::Failure;
use crate::flags::{Limits, Shared, positive};
use crate::parameters::Parameters;
use crate::precision::Question;
use crate::resume::{Resumable, Resume};
use crate::shards::Sharding;

const EXAMPLES: &str = "\
Examples:
  boxwise pave two-link-arm.mbx --parameters px,py --resolution 0.02 --plot workspace.svg
  boxwise pave circle-hyperbola.mbx --parameters s --resolution 0.001 --json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Pave {
    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    ceiling: Ceiling,

    #[command(flatten)]
    parameters: Parameters,

    /// The greatest width of a boundary box: one number, or one per parameter
    #[arg(long, value_name = "W", required = true, value_delimiter = ',')]
    #[arg(value_parser = positive, allow_hyphen_values = true, action = clap::ArgAction::Set)]
    resolution: Vec<f64>,

    #[command(flatten)]
    limits: Limits,

    #[command(flatten)]
    resume: Resume,

    #[command(flatten)]
    sharding: Sharding,
}

impl Question for Pave {
    fn shared(&self) -> &Shared {
        &self.shared
    }

    fn preferred_axes(&self, model: &Model) -> Vec<usize> {
        self.parameters.axes(model)
    }

    fn answer<I: Elementary>(&self, model: &Model) -> Result<Report, Failure> {
        self.ceiling.climb(self, model)
    }
}

impl Climber for Pave {
    type Found<I: Elementary> = Paving<I>;

    fn search<I: Elementary, Lower: Elementary>(
        &self,
        model: &Model,
        earlier: Option<Self::Found<Lower>>,
    ) -> Result<Self::Found<I>, Failure> {
        let (places, solver) =
            (self.places(model)?, self.sharding.apply(self.limits.solver::<I>()));
        let widths = &self.resolution[..];
        let paving = match earlier {
            None => match self.shared.earlier(Saved::paving)? {
                None => solver.pave(model, model.domain(), &places, widths),
                Some(saved) => solver.resume_pave(model, model.domain(), widths, saved),
            },
            Some(earlier) => solver.refine_pave(model, model.domain(), widths, &earlier),
        };
        paving.map_err(|error| Failure::of_model(&self.shared.model, &error))
    }

    fn may_need_precision<I: Elementary>(found: &Self::Found<I>) -> bool {
        found.may_need_precision()
    }

    fn report<I: Elementary>(&self, model: &Model, paving: &Self::Found<I>) -> Report {
        if paving.stop() == Some(Stop::MaxBoxes) && self.limits.max_boxes.is_none() {
            console::note(
                "hint: the paving was stopped to save memory; choose a coarser --resolution or a \
                 smaller box, or set --max-boxes to go further",
            );
        }
        Report::of_paving(model.variables(), paving)
    }
}

impl Pave {
    fn places(&self, model: &Model) -> Result<Vec<usize>, Failure> {
        let (places, widths) = (self.parameters.places(model)?, self.resolution.len());
        if widths != 1 && widths != places.len() {
            return Err(Failure::Refused(format!(
                "--resolution has {widths} widths, but there are {} parameter(s)\n  \
                 help: give one width, or one per parameter",
                places.len()
            )));
        }
        Ok(places)
    }
}

impl Resumable for Pave {
    const COMMAND: &str = "pave";

    fn flags(&mut self) -> (&mut Shared, &mut Limits, &Resume) {
        (&mut self.shared, &mut self.limits, &self.resume)
    }

    fn origin(&self, model: &Model) -> Result<Origin, Failure> {
        let names = self.places(model)?.into_iter().map(|place| &model.variables()[place]);
        Ok(Origin::new(model).with("parameters", names).with("resolution", &self.resolution))
    }

    fn check(&self, earlier: &Saved) -> Result<(), ReadError> {
        self.sharding.check(earlier)
    }
}
