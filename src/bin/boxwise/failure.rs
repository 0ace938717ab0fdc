//! Why a run ends without its result delivered.

use std::fmt::Display;
use std::path::Path;

use boxwise::Error;

use crate::input::name_of;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// A bad model or flag, found before the search.
    #[error("{0}")]
    Refused(String),
    /// The search ran, but its result could not be saved or printed.
    #[error("{0}")]
    Unwritten(String),
}

impl Failure {
    pub fn of_report(path: &Path, error: &dyn Display) -> Self {
        Self::Refused(format!("{}: {error}", path.display()))
    }

    /// The library's refusal of the model at `path`, or of the `report` to go on from.
    pub fn of_run(path: &Path, report: Option<&Path>, error: &Error) -> Self {
        match (error, report) {
            (Error::Saved { .. } | Error::OtherProblem { .. }, Some(report)) => {
                return Self::of_report(report, error);
            }
            (Error::Precision { .. } | Error::Digits { .. }, _) if !cfg!(feature = "mpfr") => {
                let help = "in the source folder, run `cargo install --path . --features mpfr`";
                return Self::Refused(format!("{error}\n  help: {help}"));
            }
            (Error::Precision { .. } | Error::Digits { .. } | Error::Environment(_), _) => {
                return Self::Refused(error.to_string());
            }
            _ => {}
        }
        // The fault is the whole model's, so the place is its start.
        let mut message = format!("{}:1:1: {error}", name_of(path));
        if let Error::Shape { equations, variables, .. } = *error {
            message += &format!("\n  help: {}", fitting_commands(equations, variables));
        }
        Self::Refused(message)
    }

    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Refused(_) => 2,
            Self::Unwritten(_) => 1,
        }
    }
}

fn fitting_commands(equations: usize, variables: usize) -> &'static str {
    match variables.checked_sub(equations) {
        _ if equations == 0 => {
            "`boxwise cover` encloses the solution set of inequalities, and `boxwise pave` projects it"
        }
        Some(0) => "`boxwise solve` finds every root of a square system",
        Some(1) => {
            "with one more unknown than equations, the solutions form curves: `boxwise curves` \
             finds them all, `boxwise trace` follows one, and `boxwise cover` encloses them in boxes"
        }
        Some(_) => {
            "`boxwise cover` encloses the solution set of any system; if the extra unknowns are \
             parameters, use `boxwise region` or `boxwise pave`"
        }
        None => "`boxwise cover` encloses the solution set of any system",
    }
}
