//! `boxwise region`: a box of parameters around one solution.

use boxwise::interval::{Decimal, Elementary};
use boxwise::report::Report;
use boxwise::{Attempt, Model, Predictor, RegionOptions, Solver};
use clap::Args;

use crate::climb::{Ceiling, Climber};
use crate::failure::Failure;
use crate::flags::{Shared, positive};
use crate::parameters::{Parameters, check_per_variable, coordinate};
use crate::precision::Question;

const EXAMPLES: &str = "\
Examples:
  boxwise region circle-hyperbola.mbx --parameters s --at 3,4,1 --plot region.svg
  boxwise region circle-hyperbola.mbx --parameters s --at 3,4,1 --secant 3.6056,3.6056,0
  boxwise region two-link-arm.mbx --parameters px,py --at 1.75,1,2,0";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Region {
    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    ceiling: Ceiling,

    #[command(flatten)]
    parameters: Parameters,

    /// A guess at a solution: one number per variable, in the order declared, parameters included
    #[arg(long, value_name = "X", required = true, value_delimiter = ',')]
    #[arg(value_parser = coordinate, allow_hyphen_values = true, action = clap::ArgAction::Set)]
    at: Vec<Decimal>,

    /// Predict along the secant through this second solution, not along the tangent
    #[arg(long, value_name = "X", value_delimiter = ',')]
    #[arg(value_parser = coordinate, allow_hyphen_values = true, action = clap::ArgAction::Set)]
    secant: Option<Vec<Decimal>>,

    /// The unit in which radii are measured, one per variable [default: ones]
    #[arg(long, value_name = "V", value_delimiter = ',')]
    #[arg(value_parser = positive, allow_hyphen_values = true, action = clap::ArgAction::Set)]
    scaling: Option<Vec<f64>>,

    /// Take the coarser bounds of Ponleitner and Schichl, to reproduce their figures
    #[arg(long)]
    as_published: bool,
}

impl Question for Region {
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

impl Climber for Region {
    type Found<I: Elementary> = Attempt<boxwise::Region<I>, I>;

    fn search<I: Elementary, Lower: Elementary>(
        &self,
        model: &Model,
        _: Option<Self::Found<Lower>>,
    ) -> Result<Self::Found<I>, Failure> {
        let mut options = RegionOptions::new(&self.parameters.places(model)?);
        check_per_variable("--at", self.at.len(), model)?;
        if let Some(point) = &self.secant {
            check_per_variable("--secant", point.len(), model)?;
            options = options.predictor(Predictor::secant(point));
        }
        if let Some(scaling) = &self.scaling {
            check_per_variable("--scaling", scaling.len(), model)?;
            options = options.scaling(scaling);
        }
        if self.as_published {
            options = options.as_published();
        }
        (Solver::<I>::new().region(model, model.domain(), options, &self.at))
            .map_err(|error| Failure::of_model(&self.shared.model, &error))
    }

    fn may_need_precision<I: Elementary>(found: &Self::Found<I>) -> bool {
        found.may_need_precision()
    }

    fn report<I: Elementary>(&self, model: &Model, attempt: &Self::Found<I>) -> Report {
        Report::of_region(model.variables(), attempt)
    }
}
