//! The flags that the commands share.

use std::path::PathBuf;
use std::time::Duration;

use boxwise::Solver;
use boxwise::interval::Elementary;
use clap::{Args, value_parser};

use crate::resume::Earlier;
use crate::{progress, signals};

/// More threads than any machine has cores only exhaust its memory.
const MOST_THREADS: i64 = 1024;

/// The flags of every command.
#[derive(Args)]
pub struct Shared {
    /// A Minibex file, or `-` for standard input
    pub model: PathBuf,

    /// Print the report as JSON, in place of the text
    #[arg(long)]
    pub json: bool,

    /// Also save the JSON report, atomically
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Draw the result, projected on two variables
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,

    /// The variables or temporaries to plot, the horizontal first
    #[arg(long, value_name = "A,B", requires = "plot")]
    pub axes: Option<String>,

    /// Compute with at least this many bits; over 53 needs a build with the feature `mpfr`
    #[arg(long, value_name = "BITS", default_value_t = 53, value_parser = value_parser!(u32).range(1..))]
    pub precision: u32,

    #[arg(skip)]
    pub earlier: Option<Earlier>,
}

/// The flags of every command that searches.
#[derive(Args)]
pub struct Limits {
    /// A box narrower than T·max(1, magnitude) may be given up as undecided
    /// [default: 1e-9 at 53 bits, finer with more]
    #[arg(long, value_name = "T", value_parser = positive, allow_hyphen_values = true)]
    tolerance: Option<f64>,

    /// Search on this many threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=MOST_THREADS))]
    threads: Option<u16>,

    /// Stop after this long; the report lists what is still pending
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    pub timeout: Option<Duration>,

    /// Stop after this many boxes; the report lists what is still pending
    #[arg(long, value_name = "N")]
    pub max_boxes: Option<u64>,
}

impl Limits {
    pub fn solver<I: Elementary>(&self) -> Solver<I> {
        let mut solver = Solver::new().cancelled_by(signals::cancel());
        if progress::is_wanted() {
            solver = solver.observe(progress::PERIOD, progress::draw);
        }
        if let Some(tolerance) = self.tolerance {
            solver = solver.tolerance(tolerance);
        }
        if let Some(threads) = self.threads {
            solver = solver.threads(threads.into());
        }
        if let Some(timeout) = self.timeout {
            solver = solver.timeout(timeout);
        }
        if let Some(count) = self.max_boxes {
            solver = solver.max_boxes(count);
        }
        solver
    }
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|x: &f64| x.is_finite() && *x > 0.0);
    number.ok_or("expected a number from 1e-323 to 1e308, such as 0.01 or 1e-6")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.parse().ok().filter(|x: &f64| *x >= 0.0);
    let number = number.ok_or("expected a number of seconds, such as 60 or 0.5")?;
    Ok(Duration::try_from_secs_f64(number).unwrap_or(Duration::MAX))
}
