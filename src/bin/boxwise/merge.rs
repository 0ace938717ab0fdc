//! `merge`, which joins the reports of shards.

use std::path::PathBuf;

use boxwise::report::{Report, Saved};
use boxwise::{MergeError, Status};
use clap::Args;

use crate::delivery::{Delivery, destination};
use crate::failure::Failure;
use crate::flags::Printing;
use crate::input;

const EXAMPLES: &str = "\
Examples:
  parallel boxwise solve robot.mbx --threads 1 --shard {}/4 --output part-{}.json ::: 1 2 3 4
  boxwise merge part-*.json --output robot.json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Merge {
    /// The JSON report of each shard, in any order
    #[arg(value_name = "REPORT", required = true)]
    reports: Vec<PathBuf>,

    #[command(flatten)]
    printing: Printing,

    /// Also save the JSON report, atomically
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Merge {
    pub fn run(&self) -> Result<Status, Failure> {
        let file = self.output.as_deref().map(|path| destination(path, None));
        let delivery = Delivery { printing: self.printing, file: file.transpose()?, picture: None };
        let shards = self.reports.iter().map(|path| input::read_report(path));
        let shards = shards.collect::<Result<Vec<Saved>, Failure>>()?;
        delivery.deliver(&Report::merge(&shards).map_err(|error| self.refusal(&error))?)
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
