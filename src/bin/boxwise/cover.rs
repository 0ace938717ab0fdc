//! `boxwise cover`: small boxes around the whole solution set of any system.

use boxwise::contract::Center;
use boxwise::interval::Elementary;
use boxwise::report::{Origin, ReadError, Report, Saved};
use boxwise::{CoverOptions, Model, Stop};
use clap::{Args, ValueEnum};

use crate::climb::{Ceiling, Climber};
use crate::console;
use crate::failure::Failure;
use crate::flags::{Limits, Shared, positive};
use crate::precision::Question;
use crate::resume::{Resumable, Resume};
use crate::shards::Sharding;

const EXAMPLES: &str = "\
Examples:
  boxwise cover tunnel-diode.mbx --resolution 0.01 --plot diode.svg
  boxwise cover cubic.mbx --resolution 0.02,0.05 --output cubic.json
  boxwise cover torus.mbx --resolution 0.1 --plot torus.svg --axes x,z";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Cover {
    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    ceiling: Ceiling,

    /// The greatest width of a box: one number, or one per variable
    #[arg(long, value_name = "W", required = true, value_delimiter = ',')]
    #[arg(value_parser = positive, allow_hyphen_values = true, action = clap::ArgAction::Set)]
    resolution: Vec<f64>,

    /// Also keep a wider box, if no equation exceeds this in size anywhere on it
    #[arg(long, value_name = "R", value_parser = positive, allow_hyphen_values = true)]
    residual: Option<f64>,

    /// The point of a box from which slopes are taken
    #[arg(long, value_name = "NAME", default_value = "midpoint")]
    center: CenterName,

    #[command(flatten)]
    limits: Limits,

    #[command(flatten)]
    resume: Resume,

    #[command(flatten)]
    sharding: Sharding,
}

#[derive(Clone, Copy, ValueEnum)]
enum CenterName {
    Midpoint,
    Corner,
}

impl Question for Cover {
    fn shared(&self) -> &Shared {
        &self.shared
    }

    fn answer<I: Elementary>(&self, model: &Model) -> Result<Report, Failure> {
        self.ceiling.climb(self, model)
    }
}

impl Climber for Cover {
    type Found<I: Elementary> = boxwise::Cover<I>;

    fn search<I: Elementary, Lower: Elementary>(
        &self,
        model: &Model,
        earlier: Option<Self::Found<Lower>>,
    ) -> Result<Self::Found<I>, Failure> {
        let (solver, options) =
            (self.sharding.apply(self.limits.solver::<I>()), self.options(model)?);
        let cover = match earlier {
            None => match self.shared.earlier(Saved::cover)? {
                None => solver.cover(model, model.domain(), options),
                Some(saved) => solver.resume_cover(model, model.domain(), options, saved),
            },
            Some(earlier) => solver.refine_cover(model, model.domain(), options, &earlier),
        };
        cover.map_err(|error| Failure::of_model(&self.shared.model, &error))
    }

    fn may_need_precision<I: Elementary>(found: &Self::Found<I>) -> bool {
        found.may_need_precision()
    }

    fn report<I: Elementary>(&self, model: &Model, cover: &Self::Found<I>) -> Report {
        if cover.stop() == Some(Stop::MaxBoxes) && self.limits.max_boxes.is_none() {
            console::note(
                "hint: the cover was stopped to save memory; choose a coarser --resolution or a \
                 smaller box, or set --max-boxes to go further",
            );
        }
        Report::of_cover(model.variables(), cover)
    }
}

impl Cover {
    fn options(&self, model: &Model) -> Result<CoverOptions, Failure> {
        let (widths, variables) = (self.resolution.len(), model.variables().len());
        if widths != 1 && widths != variables {
            return Err(Failure::Refused(format!(
                "--resolution has {widths} widths, but the model has {variables} variable(s)\n  \
                 help: give one width, or one per variable"
            )));
        }
        let options = CoverOptions::new(self.resolution.clone()).center(match self.center {
            CenterName::Midpoint => Center::Midpoint,
            CenterName::Corner => Center::Corner,
        });
        Ok(self.residual.into_iter().fold(options, CoverOptions::residual))
    }
}

impl Resumable for Cover {
    const COMMAND: &str = "cover";

    fn flags(&mut self) -> (&mut Shared, &mut Limits, &Resume) {
        (&mut self.shared, &mut self.limits, &self.resume)
    }

    fn origin(&self, model: &Model) -> Result<Origin, Failure> {
        Ok(Origin::new(model).with("resolution", &self.resolution).with("residual", self.residual))
    }

    fn check(&self, earlier: &Saved) -> Result<(), ReadError> {
        self.sharding.check(earlier)
    }
}
