//! Races `boxwise solve --threads 1` against other solvers, turn about, on a folder of models.
//!
//! ```sh
//! cargo bench --bench race -- --generate FOLDER --seed 1
//! MSOLVE=/path/to/msolve cargo bench --features mpfr --bench race -- FOLDER
//! ```
//!
//! The environment names the peers: `IBEXSOLVE` is IBEX's `ibexsolve`, `RELEASED` an earlier
//! `boxwise`, and `MSOLVE` is `msolve`, which runs on the models that have a `.ms` file beside them.

mod expand;
mod families;
mod generate;
mod run;
mod solvers;
mod table;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use crate::run::{Ending, Run};
use crate::solvers::{PEERS, Track};
use crate::table::Row;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The precision that settles a difference in the counts.
const SETTLING_BITS: &str = "256";

/// Compares boxwise with the programs that IBEXSOLVE, MSOLVE and RELEASED name in the environment.
#[derive(Parser)]
struct Options {
    /// A folder of Minibex models (.bch, .mbx), searched with its subfolders
    folder: Option<PathBuf>,

    /// A run is stopped after this long, and counts as this long
    #[arg(long, value_name = "SECONDS", default_value_t = 300)]
    limit: u64,

    /// Run each program this often on each model, and keep its fastest run
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,

    /// Only the models whose name contains this; may be repeated
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,

    /// The boxwise to time
    #[arg(long, value_name = "PATH", default_value = env!("CARGO_BIN_EXE_boxwise"))]
    boxwise: PathBuf,

    /// Do not race, but write a few members of each family of coupled systems here
    #[arg(long, value_name = "FOLDER", conflicts_with = "folder")]
    generate: Option<PathBuf>,

    /// Chooses the members that --generate writes
    #[arg(long, value_name = "N", default_value_t = 1, conflicts_with = "folder")]
    seed: u64,

    /// Cargo passes this to every benchmark.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<ExitCode> {
    let options = Options::parse();
    if let Some(folder) = &options.generate {
        generate::write(folder, families::members(options.seed))?;
        return Ok(ExitCode::SUCCESS);
    }
    let peers: Vec<_> = (PEERS.iter())
        .filter_map(|peer| Some((peer, PathBuf::from(std::env::var_os(peer.variable)?))))
        .collect();
    let Some(folder) = options.folder.as_ref().filter(|_| !peers.is_empty()) else {
        println!("skipped: set IBEXSOLVE, MSOLVE or RELEASED, and name a folder of models");
        return Ok(ExitCode::SUCCESS);
    };
    let track = Track { boxwise: &options.boxwise, limit: options.limit };
    let models = options.models(folder)?;
    table::print_head();
    let (mut rows, mut remarks) = (Vec::new(), Vec::new());
    for model in models {
        let name = model.strip_prefix(folder)?.with_extension("").display().to_string();
        let entrants: Vec<_> = peers.iter().filter(|(peer, _)| (peer.takes)(&model)).collect();
        if entrants.is_empty() {
            continue;
        }
        let turn = || -> Result<Vec<Run>> {
            let ours = track.boxwise(track.boxwise, &model, &[]);
            let theirs = entrants.iter().map(|(peer, program)| (peer.run)(&track, program, &model));
            std::iter::once(ours).chain(theirs).collect()
        };
        let mut runs = turn()?;
        for _ in 1..options.rounds {
            runs = runs.into_iter().zip(turn()?).map(|(run, again)| run.or_faster(again)).collect();
        }
        let first = rows.len();
        for ((peer, _), &theirs) in entrants.iter().zip(&runs[1..]) {
            let row = Row { peer: peer.name, ours: runs[0], theirs };
            row.print(&name);
            remarks.extend(row.remark().map(|remark| format!("{name}: {remark}")));
            rows.push(row);
        }
        if rows[first..].iter().any(|row| row.different_counts().is_some()) {
            remarks.push(format!("{name}: at {SETTLING_BITS} bits {}", settle(&track, &model)?));
        }
    }
    println!();
    peers.iter().for_each(|(peer, _)| table::print_summary(peer.name, &rows));
    remarks.iter().for_each(|remark| println!("- {remark}"));
    let any_ratio = rows.iter().any(|row| row.ratio().is_some());
    Ok(if any_ratio { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

impl Options {
    fn models(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let mut models = Vec::new();
        for entry in fs::read_dir(folder).map_err(|e| format!("{}: {e}", folder.display()))? {
            let path = entry?.path();
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let wanted = self.only.is_empty() || self.only.iter().any(|part| name.contains(part));
            if path.is_dir() {
                models.extend(self.models(&path)?);
            } else if wanted && (name.ends_with(".bch") || name.ends_with(".mbx")) {
                models.push(path);
            }
        }
        models.sort();
        Ok(models)
    }
}

/// What more precision says of a model on which the counts differ.
fn settle(track: &Track, model: &Path) -> Result<String> {
    Ok(match track.boxwise(track.boxwise, model, &["--precision", SETTLING_BITS])?.ending {
        Ending::Finished(counts) if counts.undecided == 0 => {
            format!("it is settled: there are {counts}")
        }
        Ending::Finished(counts) => format!("it is not settled: {counts}"),
        Ending::Limit => "the limit is reached first".to_owned(),
        Ending::Failed => "boxwise fails; was it built with `--features mpfr`?".to_owned(),
    })
}
