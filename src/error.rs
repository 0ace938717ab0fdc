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
    /// A closure did something that no formula can stand for, such as comparing an unknown.
    #[error("{cause}")]
    #[non_exhaustive]
    Closure {
        /// What it did, and what to write instead.
        cause: String,
    },
    /// The system has no parameter of that name.
    #[error("there is no parameter `{name}`; the system has {}", listed(known))]
    #[non_exhaustive]
    UnknownParameter {
        /// The name that was given.
        name: String,
        /// The names that there are.
        known: Vec<String>,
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
    /// The highest precision that may be used has not so many digits.
    #[error("{digits} digits need {} bits, but {}", bits_for(*digits), short_of(bits_for(*digits), *most))]
    #[non_exhaustive]
    Digits {
        /// The digits that were asked for.
        digits: u32,
        /// The bits of the highest precision.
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

    /// The place of `name` among the `known` parameters.
    pub(crate) fn find_parameter(name: &str, known: &[String]) -> Result<usize, Self> {
        let unknown = || Self::UnknownParameter { name: name.to_owned(), known: known.to_vec() };
        known.iter().position(|it| it == name).ok_or_else(unknown)
    }

    /// Refuses more digits than `most` bits hold.
    pub(crate) fn check_digits(digits: u32, most: u32) -> Result<(), Self> {
        if bits_for(digits) <= most { Ok(()) } else { Err(Self::Digits { digits, most }) }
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

const MOST_WITH_MPFR: u32 = 4096;

/// With two more for the rounding of the bounds.
fn bits_for(digits: u32) -> u32 {
    (f64::from(digits) * std::f64::consts::LOG2_10 + 2.0).ceil() as u32
}

fn short_of(bits: u32, most: u32) -> String {
    let has_feature = cfg!(feature = "mpfr") || bits > MOST_WITH_MPFR;
    let help = if has_feature { "" } else { "; the feature `mpfr` has more" };
    format!("the precision goes up to {most}{help}")
}

fn beyond(bits: u32, most: u32) -> String {
    if most < MOST_WITH_MPFR && bits <= MOST_WITH_MPFR {
        "needs MPFR, which this build lacks: it is the feature `mpfr`".to_owned()
    } else {
        format!("is too high: the most is {MOST_WITH_MPFR}")
    }
}

fn listed(names: &[String]) -> String {
    if names.is_empty() { "none".to_owned() } else { format!("`{}`", names.join("`, `")) }
}
