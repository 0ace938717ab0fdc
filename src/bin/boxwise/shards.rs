//! `--shard`, and `boxwise merge`, which joins the reports of shards.

use std::path::{Path, PathBuf};

use boxwise::interval::Interval;
use boxwise::report::{ReadError, Saved};
use boxwise::{MergeError, Shard, Solver, Status};
use clap::{Args, value_parser};

use crate::delivery::Delivery;
use crate::failure::Failure;
use crate::output::Destination;
use crate::precision::Tier;
use crate::resume;

const EXAMPLES: &str = "\
Examples:
  parallel boxwise solve robot.mbx --threads 1 --shard {}/4 --output part-{}.json ::: 1 2 3 4
  boxwise merge part-*.json --output robot.json";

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
    pub fn apply<I: Interval>(&self, solver: Solver<I>) -> Solver<I> {
        let solver = self.pieces.into_iter().fold(solver, Solver::pieces_per_shard);
        self.shard.into_iter().fold(solver, Solver::shard)
    }

    /// A resumed report keeps its shard, so the flag may only repeat that.
    pub fn check(&self, earlier: &Saved) -> Result<(), ReadError> {
        let Some(wanted) = self.shard.filter(|&it| Some(it) != earlier.shard()) else {
            return Ok(());
        };
        let found = earlier.shard().map_or("the whole box".to_owned(), |it| format!("shard {it}"));
        Err(ReadError::Mismatch(format!("the report is of {found}, not of shard {wanted}")))
    }
}

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Merge {
    /// The JSON report of each shard, in any order
    #[arg(value_name = "REPORT", required = true)]
    reports: Vec<PathBuf>,

    /// Print the report as JSON, in place of the text
    #[arg(long)]
    json: bool,

    /// Also save the JSON report, atomically
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Merge {
    pub fn run(&self) -> Result<Status, Failure> {
        let file = self.output.as_deref().map(|path| Destination::check(path, Path::new("")));
        let delivery = Delivery { prints_json: self.json, file: file.transpose()?, picture: None };
        let shards = self.reports.iter().map(|path| resume::read(path));
        let shards = shards.collect::<Result<Vec<Saved>, Failure>>()?;
        let tier = Tier::at_least(shards.iter().map(Saved::precision).max().unwrap_or(0))?;
        delivery.deliver(&tier.merge(&shards).map_err(|error| self.refusal(&error))?)
    }

    fn refusal(&self, error: &MergeError) -> Failure {
        let name = |place: usize| self.reports[place].display();
        Failure::Refused(match *error.culprits() {
            [] => error.to_string(),
            [place] => format!("{}: {error}", name(place)),
            [other, .., place] => {
                format!("{}: {error}\n  note: it was compared with {}", name(place), name(other))
            }
        })
    }
}
