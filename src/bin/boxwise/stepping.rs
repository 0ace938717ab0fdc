//! The flags that `trace` and `curves` share.

use boxwise::interval::Elementary;
use boxwise::{Model, Solver, Stepping, Stop};
use clap::{Args, ValueEnum};

use crate::console;
use crate::flags::{Limits, positive};

#[derive(Args)]
pub struct Steps {
    /// The shape of a step
    #[arg(long, value_name = "NAME", default_value = "parallelotope")]
    method: MethodName,

    /// No variable changes by more than this in one step
    #[arg(long, value_name = "S", value_parser = positive, allow_hyphen_values = true)]
    max_step: Option<f64>,

    #[command(flatten)]
    pub limits: Limits,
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
    pub fn solver<I: Elementary>(&self) -> Solver<I> {
        let solver = self.limits.solver().stepping(match self.method {
            MethodName::Parallelotope => Stepping::Parallelotope,
            MethodName::Box => Stepping::Box,
            MethodName::ShapeVector => Stepping::ShapeVector,
        });
        self.max_step.into_iter().fold(solver, Solver::max_step)
    }

    /// Explains a stop at a limit that the user did not set.
    pub fn explain(&self, stop: Option<Stop>) {
        if stop == Some(Stop::MaxBoxes) && self.limits.max_boxes.is_none() {
            console::note(
                "hint: the steps were stopped to save memory, since a curve may be endless; choose \
                 a smaller box or a longer --max-step, or set --max-boxes to go further",
            );
        }
    }
}

/// In the plane, both variables in order. Else the last, in which folds are counted, runs across,
/// as in a bifurcation diagram.
pub fn preferred_axes(model: &Model) -> Vec<usize> {
    match model.variables().len() {
        ..=2 => vec![0, 1],
        count => vec![count - 1, 0],
    }
}
