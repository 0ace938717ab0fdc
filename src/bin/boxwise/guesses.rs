//! `verify` and `region`: the commands that start from a guess.

use boxwise::interval::Decimal;
use boxwise::{Model, Run, ask};
use clap::Args;

use crate::failure::Failure;
use crate::flags::{Narrowing, Shared, positive};
use crate::parameters::{Parameters, check_per_variable, coordinate};
use crate::session::Command;

const VERIFY: &str = "\
Examples:
  boxwise verify sines-2.mbx --at 0.4,0.3
  boxwise verify sines-2.mbx --at 0.4,0.3 --precision 256 --json";

#[derive(Args)]
#[command(after_help = VERIFY)]
pub struct Verify {
    #[command(flatten)]
    shared: Shared,

    /// The guess: one number per variable, in the order declared
    #[arg(long, value_name = "X", required = true, value_delimiter = ',')]
    #[arg(value_parser = coordinate, allow_hyphen_values = true, action = clap::ArgAction::Set)]
    at: Vec<Decimal>,

    #[command(flatten)]
    narrowing: Narrowing,
}

impl Command for Verify {
    type Job = ask::Verify;

    const NAME: &str = "verify";

    fn shared(&self) -> &Shared {
        &self.shared
    }

    fn shown(&self) -> &[String] {
        &self.narrowing.show
    }

    fn job(&self, model: &Model) -> Result<Self::Job, Failure> {
        // The wrong shape of system is the first thing to say.
        if model.equations() == model.variables().len() {
            check_per_variable("--at", self.at.len(), model)?;
        }
        Ok(ask::Verify::at(&self.at))
    }

    fn configure<'a>(&self, run: Run<'a, Self::Job>) -> Run<'a, Self::Job> {
        self.narrowing.configure(run)
    }
}

const REGION: &str = "\
Examples:
  boxwise region circle-hyperbola.mbx --parameters s --at 3,4,1 --plot region.svg
  boxwise region circle-hyperbola.mbx --parameters s --at 3,4,1 --secant 3.6056,3.6056,0
  boxwise region two-link-arm.mbx --parameters px,py --at 1.75,1,2,0";

#[derive(Args)]
#[command(after_help = REGION)]
pub struct Region {
    #[command(flatten)]
    shared: Shared,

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

impl Command for Region {
    type Job = ask::FindRegion;

    const NAME: &str = "region";

    fn shared(&self) -> &Shared {
        &self.shared
    }

    fn adapt(&self, model: Model) -> Model {
        self.parameters.adapt(model)
    }

    fn job(&self, model: &Model) -> Result<Self::Job, Failure> {
        let mut job = ask::FindRegion::at(&self.parameters.places(model)?, &self.at);
        check_per_variable("--at", self.at.len(), model)?;
        if let Some(point) = &self.secant {
            check_per_variable("--secant", point.len(), model)?;
            job = job.secant(point);
        }
        if let Some(scaling) = &self.scaling {
            check_per_variable("--scaling", scaling.len(), model)?;
            job = job.scaling(scaling);
        }
        Ok(if self.as_published { job.as_published() } else { job })
    }

    fn preferred_axes(&self, model: &Model) -> Vec<usize> {
        self.parameters.axes(model)
    }
}
