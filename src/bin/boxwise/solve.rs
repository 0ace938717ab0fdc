//! `boxwise solve`: every root of a square system.

use boxwise::interval::Elementary;
use boxwise::report::Report;
use boxwise::{Method, Model};
use clap::{Args, ValueEnum};

use crate::console;
use crate::failure::Failure;
use crate::flags::{Limits, Shared};
use crate::precision::Question;

const EXAMPLES: &str = "\
Examples:
  boxwise solve robot.mbx
  boxwise solve robot.mbx --timeout 60 --output robot.json
  boxwise solve robot.mbx --method componentwise --json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Solve {
    #[command(flatten)]
    shared: Shared,

    /// How boxes are narrowed
    #[arg(long, value_name = "NAME", default_value = "auto")]
    method: MethodName,

    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    Auto,
    Componentwise,
    GaussSeidel,
    Krawczyk,
}

impl Question for Solve {
    fn shared(&self) -> &Shared {
        &self.shared
    }

    fn answer<I: Elementary>(&self, model: &Model) -> Result<Report, Failure> {
        let solver = self.limits.solver::<I>().method(match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::Componentwise => Method::Componentwise,
            MethodName::GaussSeidel => Method::GaussSeidel,
            MethodName::Krawczyk => Method::Krawczyk,
        });
        let found = solver
            .solve(model, model.domain())
            .map_err(|error| Failure::of_model(&self.shared.model, &error))?;
        if found.suggests_continuum() {
            console::note(
                "hint: the solutions seem to form a curve or a surface, so they cannot be listed \
                 one by one; `boxwise cover` encloses them in boxes",
            );
        }
        Ok(Report::of_solutions(model.variables(), &found))
    }
}
