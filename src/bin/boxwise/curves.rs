//! `trace` and `curves`: the commands that follow curves.

use boxwise::interval::Decimal;
use boxwise::{Error, Job, Model, Run, Stepping, ask};
use clap::{Args, ValueEnum};

use crate::failure::Failure;
use crate::flags::{Search, Shared, positive};
use crate::parameters::coordinate;
use crate::session::Command;

const TRACE: &str = "\
Examples:
  boxwise trace watson-2.mbx --from 0,0,0 --plot watson.svg
  boxwise trace brown-2.mbx --from 0,0,0 --method box --max-step 0.02
  boxwise trace hyperbola-1e-40.mbx --from 0.4,0.1 --max-precision 512";

#[derive(Args)]
#[command(after_help = TRACE)]
pub struct Trace {
    #[command(flatten)]
    shared: Shared,

    /// A point on or near the curve: one number per variable, in the order declared
    #[arg(long, value_name = "X", required = true, value_delimiter = ',')]
    #[arg(value_parser = coordinate, allow_hyphen_values = true, action = clap::ArgAction::Set)]
    from: Vec<Decimal>,

    #[command(flatten)]
    steps: Steps,

    #[command(flatten)]
    search: Search,
}

impl Command for Trace {
    type Job = ask::TraceCurve;

    const NAME: &str = "trace";

    fn shared(&self) -> &Shared {
        &self.shared
    }

    fn search(&self) -> Option<&Search> {
        Some(&self.search)
    }

    fn job(&self, _: &Model) -> Result<Self::Job, Failure> {
        Ok(ask::TraceCurve::through(&self.from))
    }

    fn configure<'a>(&self, run: Run<'a, Self::Job>) -> Run<'a, Self::Job> {
        self.steps.configure(run)
    }

    fn preferred_axes(&self, model: &Model) -> Vec<usize> {
        preferred_axes(model)
    }

    fn refusal(&self, error: &Error) -> Option<Failure> {
        Some(match error {
            Error::Length { found, expected, .. } => Failure::Refused(format!(
                "--from has {found} number(s), but the model has {expected} variables\n  \
                 help: give one number per variable, in the order declared"
            )),
            Error::NoCurve => Failure::Refused(format!(
                "--from: {error}\n  help: start nearer to a smooth part of the curve, or let \
                 `boxwise curves` find every curve in the box"
            )),
            _ => return None,
        })
    }
}

const CURVES: &str = "\
Examples:
  boxwise curves snyder.mbx --plot snyder.svg
  boxwise curves stirred-tank.mbx --plot isola.svg
  boxwise curves reactor.mbx --stability --plot reactor.svg
  boxwise curves hyperbola-1e-40.mbx --max-precision 256 --json";

#[derive(Args)]
#[command(after_help = CURVES)]
pub struct Curves {
    #[command(flatten)]
    shared: Shared,

    #[command(flatten)]
    steps: Steps,

    #[command(flatten)]
    search: Search,
}

impl Command for Curves {
    type Job = ask::FindCurves;

    const NAME: &str = "curves";

    fn shared(&self) -> &Shared {
        &self.shared
    }

    fn search(&self) -> Option<&Search> {
        Some(&self.search)
    }

    fn job(&self, _: &Model) -> Result<Self::Job, Failure> {
        Ok(ask::FindCurves)
    }

    fn configure<'a>(&self, run: Run<'a, Self::Job>) -> Run<'a, Self::Job> {
        self.steps.configure(run)
    }

    fn preferred_axes(&self, model: &Model) -> Vec<usize> {
        preferred_axes(model)
    }
}

#[derive(Args)]
struct Steps {
    /// The shape of a step
    #[arg(long, value_name = "NAME", default_value = "parallelotope")]
    method: MethodName,

    /// No variable changes by more than this in one step
    #[arg(long, value_name = "S", value_parser = positive, allow_hyphen_values = true)]
    max_step: Option<f64>,

    /// Read equation i as dx(i)/dt = left side - right side, with the last variable as the parameter;
    /// count each step's unstable directions, and enclose the Hopf points
    #[arg(long)]
    stability: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// Along the tangent, which allows the longest steps
    Parallelotope,
    /// Axis-aligned, sized as by Kearfott and Kim (2004)
    Box,
    /// Axis-aligned, sized as by Kearfott and Xing (1994)
    ShapeVector,
}

impl Steps {
    fn configure<'a, J: Job>(&self, run: Run<'a, J>) -> Run<'a, J> {
        let run = run.stepping(match self.method {
            MethodName::Parallelotope => Stepping::Parallelotope,
            MethodName::Box => Stepping::Box,
            MethodName::ShapeVector => Stepping::ShapeVector,
        });
        self.max_step.into_iter().fold(run, Run::max_step).stability(self.stability)
    }
}

/// In the plane, both variables in order. Else the last, in which folds are counted, runs across,
/// as in a bifurcation diagram.
fn preferred_axes(model: &Model) -> Vec<usize> {
    match model.variables().len() {
        ..=2 => vec![0, 1],
        count => vec![count - 1, 0],
    }
}
