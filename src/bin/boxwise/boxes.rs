//! `solve`, `cover` and `pave`: the commands that search boxes, and can be split into shards.

use boxwise::contract::Center;
use boxwise::{CoverOptions, Method, Model, PaveOptions, Run, ask};
use clap::{Args, ValueEnum};

use crate::failure::Failure;
use crate::flags::{Narrowing, Search, Sharding, Shared, positive};
use crate::parameters::{Parameters, with_variables};
use crate::session::Command;

const SOLVE: &str = "\
Examples:
  boxwise solve robot.mbx
  boxwise solve robot.mbx --timeout 60 --output robot.json
  boxwise solve acid.mbx --set total=0.002 --show pH --csv
  boxwise solve robot.mbx --method componentwise --json";

#[derive(Args)]
#[command(after_help = SOLVE)]
pub struct Solve {
    #[command(flatten)]
    shared: Shared,

    /// How boxes are narrowed
    #[arg(long, value_name = "NAME", default_value = "auto")]
    method: MethodName,

    /// Stop once this many roots are proved; the report lists what is still pending
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    first: Option<u32>,

    #[command(flatten)]
    narrowing: Narrowing,

    #[command(flatten)]
    search: Search,

    #[command(flatten)]
    sharding: Sharding,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    Auto,
    Componentwise,
    GaussSeidel,
    Krawczyk,
}

impl Command for Solve {
    type Job = ask::Solve;

    const NAME: &str = "solve";

    fn shared(&self) -> &Shared {
        &self.shared
    }

    fn search(&self) -> Option<&Search> {
        Some(&self.search)
    }

    fn shown(&self) -> &[String] {
        &self.narrowing.show
    }

    fn job(&self, _: &Model) -> Result<Self::Job, Failure> {
        Ok(ask::Solve)
    }

    fn configure<'a>(&self, run: Run<'a, Self::Job>) -> Run<'a, Self::Job> {
        let run = self.first.into_iter().fold(run, |run, roots| run.first(roots as usize));
        self.narrowing.configure(self.sharding.configure(run)).method(match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::Componentwise => Method::Componentwise,
            MethodName::GaussSeidel => Method::GaussSeidel,
            MethodName::Krawczyk => Method::Krawczyk,
        })
    }
}

const COVER: &str = "\
Examples:
  boxwise cover tunnel-diode.mbx --resolution 0.01 --plot diode.svg
  boxwise cover cubic.mbx --resolution 0.02,0.05 --output cubic.json
  boxwise cover torus.mbx --resolution 0.1 --plot torus.svg --axes x,z";

#[derive(Args)]
#[command(after_help = COVER)]
pub struct Cover {
    #[command(flatten)]
    shared: Shared,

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
    search: Search,

    #[command(flatten)]
    sharding: Sharding,
}

#[derive(Clone, Copy, ValueEnum)]
enum CenterName {
    Midpoint,
    Corner,
}

impl Command for Cover {
    type Job = CoverOptions;

    const NAME: &str = "cover";

    fn shared(&self) -> &Shared {
        &self.shared
    }

    fn search(&self) -> Option<&Search> {
        Some(&self.search)
    }

    fn job(&self, model: &Model) -> Result<Self::Job, Failure> {
        check_widths(&self.resolution, model.variables().len(), "the model has", "variable")?;
        let options = CoverOptions::new(self.resolution.clone()).center(match self.center {
            CenterName::Midpoint => Center::Midpoint,
            CenterName::Corner => Center::Corner,
        });
        Ok(self.residual.into_iter().fold(options, CoverOptions::residual))
    }

    fn configure<'a>(&self, run: Run<'a, Self::Job>) -> Run<'a, Self::Job> {
        self.sharding.configure(run)
    }
}

const PAVE: &str = "\
Examples:
  boxwise pave two-link-arm.mbx --parameters px,py --resolution 0.02 --plot workspace.svg
  boxwise pave switch.mbx --parameters a,b --resolution 0.05 --count
  boxwise pave platform.mbx --parameters x,y --for-all angle --resolution 0.1
  boxwise pave circle-hyperbola.mbx --parameters s --resolution 0.001 --json";

#[derive(Args)]
#[command(after_help = PAVE)]
pub struct Pave {
    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    parameters: Parameters,

    /// The greatest width of a boundary box: one number, or one per parameter
    #[arg(long, value_name = "W", required = true, value_delimiter = ',')]
    #[arg(value_parser = positive, allow_hyphen_values = true, action = clap::ArgAction::Set)]
    resolution: Vec<f64>,

    /// Prove how many solutions each feasible box has
    #[arg(long, conflicts_with = "for_all")]
    count: bool,

    /// Feasible means a solution for every value of these variables or interval constants
    #[arg(long, value_name = "Q")]
    for_all: Option<String>,

    #[command(flatten)]
    search: Search,

    #[command(flatten)]
    sharding: Sharding,
}

impl Command for Pave {
    type Job = ask::Pave;

    const NAME: &str = "pave";

    fn shared(&self) -> &Shared {
        &self.shared
    }

    fn search(&self) -> Option<&Search> {
        Some(&self.search)
    }

    fn adapt(&self, model: Model) -> Model {
        self.for_all.as_deref().into_iter().fold(self.parameters.adapt(model), with_variables)
    }

    fn job(&self, model: &Model) -> Result<Self::Job, Failure> {
        let (places, universal) = self.parameters.places_beside(self.for_all.as_deref(), model)?;
        check_widths(&self.resolution, places.len(), "there are", "parameter")?;
        let options = PaveOptions::new(&self.resolution[..]).for_all(&universal);
        Ok(ask::Pave::new(&places, if self.count { options.count() } else { options }))
    }

    fn configure<'a>(&self, run: Run<'a, Self::Job>) -> Run<'a, Self::Job> {
        self.sharding.configure(run)
    }

    fn preferred_axes(&self, model: &Model) -> Vec<usize> {
        self.parameters.axes(model)
    }
}

/// Refuses a resolution that has neither one width nor one per `item`.
fn check_widths(widths: &[f64], count: usize, verb: &str, item: &str) -> Result<(), Failure> {
    let widths = widths.len();
    if widths == 1 || widths == count {
        return Ok(());
    }
    Err(Failure::Refused(format!(
        "--resolution has {widths} widths, but {verb} {count} {item}(s)\n  \
         help: give one width, or one per {item}"
    )))
}
