//! The `boxwise` command: flags, files and exit codes around the library's calls.

mod boxes;
mod console;
mod curves;
mod delivery;
mod failure;
mod flags;
mod guesses;
mod input;
mod merge;
mod parameters;
mod picture;
mod progress;
mod session;
mod signals;

use std::process::ExitCode;

use boxwise::Status;
use boxwise::interval::Kernels;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use failure::Failure;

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
    Solve(boxes::Solve),
    /// Enclose the whole solution set of any system in small boxes
    Cover(boxes::Cover),
    /// Follow the curve of n equations in n+1 unknowns through a point, never jumping a branch
    Trace(curves::Trace),
    /// Find every curve of n equations in n+1 unknowns, and prove that there are no more
    Curves(curves::Curves),
    /// Refine a guess to a proved root, and find how far around it there is no other
    Verify(guesses::Verify),
    /// Prove a solution for every parameter in a box around a known one
    Region(guesses::Region),
    /// Split the box of parameters into where a solution exists, where none does, and the boundary
    Pave(boxes::Pave),
    /// Join the reports of all the shards of a run into one
    Merge(merge::Merge),
    /// Print the script with which a shell completes these commands and flags
    #[command(
        after_help = "Example:\n  boxwise completions bash > ~/.local/share/bash-completion/completions/boxwise"
    )]
    Completions { shell: clap_complete::Shell },
}

fn main() -> ExitCode {
    let matches = Arguments::command().version(version()).try_get_matches();
    let matches = matches.unwrap_or_else(|error| explained(error).exit());
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let outcome = match &arguments.command {
        Command::Solve(command) => session::run(command),
        Command::Cover(command) => session::run(command),
        Command::Verify(command) => session::run(command),
        Command::Region(command) => session::run(command),
        Command::Pave(command) => session::run(command),
        Command::Merge(merge) => merge.run(),
        Command::Completions { shell } => print_completions(*shell),
        Command::Trace(command) => session::run(command),
        Command::Curves(command) => session::run(command),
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

/// Says why a command lacks `--set` or `--show`, where clap would guess at a misspelling.
fn explained(error: clap::Error) -> clap::Error {
    let flag = match (error.kind(), error.get(ContextKind::InvalidArg)) {
        (ErrorKind::UnknownArgument, Some(ContextValue::String(flag))) => flag.as_str(),
        _ => "",
    };
    let cause = match flag {
        "--set" => {
            "--set follows a command that reads a model\n  \
             help: `merge` keeps the settings of its shards, which must all have the same\n"
        }
        "--show" => {
            "--show gives a value at each root, so it follows `solve` or `verify`\n  \
             help: `merge` keeps the values of its shards, and --axes plots a temporary along a curve\n"
        }
        _ => return error,
    };
    clap::Error::raw(ErrorKind::UnknownArgument, cause)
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
