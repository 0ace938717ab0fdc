//! Why a question could not be asked.

use crate::interval::Unsound;

/// A problem that a solver refuses. A hard problem is no error: it ends undecided.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The numbers of equations and variables do not fit the question.
    #[error("{equations} equation(s) in {variables} variable(s), but this needs {needs}")]
    #[non_exhaustive]
    Shape {
        /// How many equations there are.
        equations: usize,
        /// How many variables there are.
        variables: usize,
        /// The shape that would fit, in words.
        needs: &'static str,
    },
    /// A list has not one entry per variable.
    #[error("{what} has {found} entries, but there must be {expected}")]
    #[non_exhaustive]
    Length {
        /// The list, in words.
        what: &'static str,
        /// Its length.
        found: usize,
        /// The length that it needs.
        expected: usize,
    },
    /// The range of a variable holds no number.
    #[error("the range of variable {} is empty or not made of numbers", variable + 1)]
    #[non_exhaustive]
    EmptyRange {
        /// The variable, from 0.
        variable: usize,
    },
    /// A setting or an argument is out of range.
    #[error("{what} must be {needs}")]
    #[non_exhaustive]
    Setting {
        /// The setting, in words.
        what: &'static str,
        /// What it may be, in words.
        needs: &'static str,
    },
    /// No point of a curve could be proved near the start of a trace.
    #[error(
        "no curve was found near the start: it is far from any in the box, or on a singular point"
    )]
    NoCurve,
    /// A system written in Rust has a constant that is no real number.
    #[error("the constant `{written}` is not a real number or a range of them")]
    #[non_exhaustive]
    Constant {
        /// The constant, as it was given.
        written: String,
    },
    /// The equations use an elementary function, and the solver was made for the four operations.
    #[error("`{function}` needs an interval type with elementary functions, and `Solver::new`")]
    #[non_exhaustive]
    NeedsElementary {
        /// The name of the function.
        function: String,
    },
    /// So many equations share such long expressions that the Jacobian would not fit in memory.
    #[error("the Jacobian takes more than {limit} operations, which is the limit")]
    #[non_exhaustive]
    TooLarge {
        /// The most operations that it may take.
        limit: usize,
    },
    /// A result can be resumed or refined only with the problem that it came from.
    #[error("the earlier result is of another problem: {what} differ")]
    #[non_exhaustive]
    OtherProblem {
        /// What differs, in words.
        what: &'static str,
    },
    /// This build has no number type with so many bits.
    #[error("a precision of {bits} bits {}", beyond(*bits, *most))]
    #[non_exhaustive]
    Precision {
        /// The bits that were asked for.
        bits: u32,
        /// The most that this build has.
        most: u32,
    },
    /// A saved report cannot be resumed.
    #[error("{cause}")]
    #[non_exhaustive]
    Saved {
        /// Why not, in words.
        cause: String,
    },
    /// The floating-point arithmetic of the thread is not what the proofs assume.
    #[error(transparent)]
    Environment(#[from] Unsound),
}

impl Error {
    /// Refuses a system without as many equations as variables, at least one.
    pub(crate) fn check_square(equations: usize, variables: usize) -> Result<(), Self> {
        let shape = Self::Shape { equations, variables, needs: "as many equations as variables" };
        if equations == variables && variables > 0 { Ok(()) } else { Err(shape) }
    }

    /// Refuses a list of the wrong length.
    pub(crate) fn check_length(
        what: &'static str,
        found: usize,
        expected: usize,
    ) -> Result<(), Self> {
        if found == expected { Ok(()) } else { Err(Self::Length { what, found, expected }) }
    }
}

fn beyond(bits: u32, most: u32) -> String {
    const MOST_WITH_MPFR: u32 = 1024;
    if most < MOST_WITH_MPFR && bits <= MOST_WITH_MPFR {
        "needs MPFR, which this build lacks: it is the feature `mpfr`".to_owned()
    } else {
        format!("is too high: the most is {MOST_WITH_MPFR}")
    }
}
