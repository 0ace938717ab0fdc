//! The `boxwise` command: flags, files and exit codes around the library's calls.

mod climb;
mod console;
mod cover;
mod curves;
mod delivery;
mod failure;
mod flags;
mod input;
mod output;
mod parameters;
mod pave;
mod picture;
mod precision;
mod progress;
mod region;
mod resume;
mod shards;
mod signals;
mod solve;
mod stepping;
mod trace;
mod verify;

use std::process::ExitCode;

use boxwise::Status;
use boxwise::interval::Kernels;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use delivery::Delivery;
use failure::Failure;
use precision::{Question, Tier};

const AFTER_HELP: &str = "\
Examples:
  boxwise solve robot.mbx
  echo 'Variables x in [0, 2]; Constraints x^2 = 2;' | boxwise solve -

Exit codes:
  0  complete: all of the box is decided
  3  undecided: some small boxes could be neither proved nor excluded
  4  stopped at a limit, or by Ctrl-C
  2  bad model or flags
  1  the result could not be written";

/// Solves nonlinear equations with proof.
#[derive(Parser)]
#[command(name = "boxwise", after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find every root of n equations in n unknowns, each proved to exist and to be unique
    Solve(solve::Solve),
    /// Enclose the whole solution set of any system in small boxes
    Cover(cover::Cover),
    /// Follow the curve of n equations in n+1 unknowns through a point, never jumping a branch
    Trace(trace::Trace),
    /// Find every curve of n equations in n+1 unknowns, and prove that there are no more
    Curves(curves::Curves),
    /// Refine a guess to a proved root, and find how far around it there is no other
    Verify(verify::Verify),
    /// Prove a solution for every parameter in a box around a known one
    Region(region::Region),
    /// Split the box of parameters into where a solution exists, where none does, and the boundary
    Pave(pave::Pave),
    /// Join the reports of all the shards of a run into one
    Merge(shards::Merge),
    /// Print the script with which a shell completes these commands and flags
    #[command(
        after_help = "Example:\n  boxwise completions bash > ~/.local/share/bash-completion/completions/boxwise"
    )]
    Completions { shell: clap_complete::Shell },
}

fn main() -> ExitCode {
    let matches = Arguments::command().version(version()).get_matches();
    let mut arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let outcome = match &mut arguments.command {
        Command::Solve(question) => resume::run(question),
        Command::Cover(question) => resume::run(question),
        Command::Verify(question) => run(question),
        Command::Region(question) => run(question),
        Command::Pave(question) => resume::run(question),
        Command::Merge(merge) => merge.run(),
        Command::Completions { shell } => print_completions(*shell),
        Command::Trace(question) => resume::run(question),
        Command::Curves(question) => resume::run(question),
    };
    ExitCode::from(match outcome {
        Ok(Status::Complete) => 0,
        Ok(Status::Undecided) => 3,
        Ok(_) => 4,
        Err(failure) => {
            console::note(&failure);
            failure.exit_code()
        }
    })
}

fn run(question: &impl Question) -> Result<Status, Failure> {
    let (model, delivery) = Delivery::prepare(question)?;
    delivery.deliver(&Tier::at_least(question.shared().precision)?.answer(question, &model)?)
}

fn print_completions(shell: clap_complete::Shell) -> Result<Status, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "boxwise", &mut script);
    console::print(&String::from_utf8_lossy(&script)).map(|()| Status::Complete)
}

fn version() -> &'static str {
    let features = if cfg!(feature = "mpfr") { "mpfr" } else { "none" };
    let number = env!("CARGO_PKG_VERSION");
    format!("{number} (kernels: {}; features: {features})", Kernels::active()).leak()
}
