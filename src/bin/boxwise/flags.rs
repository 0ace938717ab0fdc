//! The flags that the commands share.

use std::ops::Bound::{self, Included, Unbounded};
use std::path::PathBuf;
use std::time::Duration;

use boxwise::{Job, Run, Shard};
use clap::{Args, value_parser};

use crate::failure::Failure;

/// More threads than any machine has cores only exhaust its memory.
const MOST_THREADS: i64 = 1024;

/// What goes to standard output.
#[derive(Args, Clone, Copy)]
pub struct Printing {
    /// Print the report as JSON, in place of the text
    #[arg(long)]
    pub json: bool,

    /// Print one row for each root, step, box or tile, in place of the text
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
}

/// The flags of every command that takes a model.
#[derive(Args)]
pub struct Shared {
    /// A Minibex file, or `-` for standard input
    pub model: PathBuf,

    /// Replace a constant by a number or by [lo,hi], or a variable's range by [lo,hi]; repeatable
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = setting)]
    pub settings: Vec<(String, String)>,

    #[command(flatten)]
    pub printing: Printing,

    /// Also save the JSON report, atomically
    #[arg(long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Draw the result, projected on two variables
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,

    /// The variables or temporaries to plot, the horizontal first
    #[arg(long, value_name = "A,B", requires = "plot")]
    pub axes: Option<String>,

    /// The axes of the plot that are logarithmic, by name
    #[arg(long, value_name = "A,B", requires = "plot")]
    pub log: Option<String>,

    /// Compute with at least this many bits; over 106 needs a build with the feature `mpfr`
    #[arg(long, value_name = "BITS", default_value_t = 53, value_parser = value_parser!(u32).range(1..))]
    pub precision: u32,

    /// Raise the precision where it runs out, up to at least this many bits; 53 turns that off
    /// [default: the most that this build has]
    #[arg(long, value_name = "BITS", value_parser = value_parser!(u32).range(1..))]
    max_precision: Option<u32>,

    /// Stop after this long; the report lists what is still pending
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    pub timeout: Option<Duration>,
}

impl Shared {
    pub fn precision(&self) -> Result<(Bound<u32>, Bound<u32>), Failure> {
        match (self.precision, self.max_precision) {
            (first, Some(last)) if last < first => Err(Failure::Refused(format!(
                "--max-precision {last} is below the starting precision of {first} bits"
            ))),
            (first, last) => Ok((Included(first), last.map_or(Unbounded, Included))),
        }
    }
}

/// The flags of the commands that prove roots.
#[derive(Args)]
pub struct Narrowing {
    /// After the search, narrow each root to this many digits
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    digits: Option<u32>,

    /// Also enclose a temporary, or any expression, at each root; repeatable
    #[arg(long, value_name = "EXPR", value_parser = expression, allow_hyphen_values = true)]
    pub show: Vec<String>,

    /// Read equation i as dx(i)/dt = left side - right side, and count each root's unstable directions
    #[arg(long)]
    stability: bool,
}

impl Narrowing {
    pub fn configure<'a, J: Job>(&self, run: Run<'a, J>) -> Run<'a, J> {
        self.digits.into_iter().fold(run, Run::digits).stability(self.stability)
    }
}

/// The flags of every command that searches.
#[derive(Args)]
pub struct Search {
    /// A box narrower than T·max(1, magnitude) may be given up as undecided
    /// [default: 1e-9 at 53 bits, finer with more]
    #[arg(long, value_name = "T", value_parser = positive, allow_hyphen_values = true)]
    tolerance: Option<f64>,

    /// Search on this many threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=MOST_THREADS))]
    threads: Option<u16>,

    /// Stop after this many boxes; the report lists what is still pending
    #[arg(long, value_name = "N")]
    max_boxes: Option<u64>,

    /// Stop once the results take this much memory, such as 500M or 8G
    /// [default: half of what the process may use]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    max_memory: Option<u64>,

    /// Go on from a stopped report of the same model; the limits count from now
    #[arg(long, value_name = "REPORT")]
    pub resume: Option<PathBuf>,

    /// How often --output is saved while the search runs
    #[arg(long, value_name = "SECONDS", default_value = "60", requires = "output")]
    #[arg(value_parser = seconds, allow_hyphen_values = true)]
    checkpoint_every: Duration,
}

impl Search {
    pub fn configure<'a, J: Job>(&self, mut run: Run<'a, J>) -> Run<'a, J> {
        run = self.tolerance.into_iter().fold(run, Run::tolerance);
        run = self.threads.map(usize::from).into_iter().fold(run, Run::threads);
        run = self.max_boxes.into_iter().fold(run, Run::max_boxes);
        run = self.max_memory.into_iter().fold(run, Run::max_memory);
        run.checkpoint_every(self.checkpoint_every)
    }
}

/// The flag of every command whose reports can be merged.
#[derive(Args)]
pub struct Sharding {
    /// Search only part K of N, counted from 1; `boxwise merge` joins the reports
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,

    /// How many pieces each shard gets; more even out the load, but every shard cuts them all
    /// [default: 64]
    #[arg(long, value_name = "N", requires = "shard", value_parser = value_parser!(u32).range(1..))]
    pieces: Option<u32>,
}

impl Sharding {
    pub fn configure<'a, J: Job>(&self, run: Run<'a, J>) -> Run<'a, J> {
        let run = self.pieces.into_iter().fold(run, Run::pieces_per_shard);
        self.shard.into_iter().fold(run, Run::shard)
    }
}

/// Each unit is 1,024 of the one before, as for Slurm and Docker.
fn bytes(text: &str) -> Result<u64, &'static str> {
    let text = text.to_ascii_uppercase();
    let text = text.strip_suffix("IB").or(text.strip_suffix('B')).unwrap_or(&text);
    let unit = "KMGT".chars().zip(1..).find(|(letter, _)| text.ends_with(*letter));
    let (number, power) = unit.map_or((text, 0), |(_, power)| (&text[..text.len() - 1], power));
    let size = number.trim().parse().ok().map(|number: f64| number * 1024f64.powi(power));
    size.filter(|size| *size >= 1.0)
        .map(|size| size as u64)
        .ok_or("expected a size, such as 500M or 8G")
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let parts = text.split_once('=').map(|(name, value)| (name.trim(), value.trim()));
    let parts = parts.filter(|(name, value)| !name.is_empty() && !value.is_empty());
    let parts = parts.ok_or("expected a name and a value, such as k=0.5 or 'x=[0,2]'")?;
    Ok((parts.0.to_owned(), parts.1.to_owned()))
}

/// It may start with a minus, so a flag would pass for one that was left out.
fn expression(text: &str) -> Result<String, &'static str> {
    let is_flag = text.strip_prefix("--").is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    (!is_flag).then(|| text.to_owned()).ok_or("expected an expression, such as pH or '2*x'")
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|x: &f64| x.is_finite() && *x > 0.0);
    number.ok_or("expected a number from 1e-323 to 1e308, such as 0.01 or 1e-6")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.parse().ok().filter(|x: &f64| *x >= 0.0);
    let number = number.ok_or("expected a number of seconds, such as 60 or 0.5")?;
    Ok(Duration::try_from_secs_f64(number).unwrap_or(Duration::MAX))
}
