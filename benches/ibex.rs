//! Times `boxwise solve --threads 1` against IBEX's `ibexsolve`, turn about, on a folder of models.
//!
//! ```sh
//! IBEXSOLVE=/path/to/ibexsolve cargo bench --features mpfr --bench ibex -- FOLDER
//! ```
//!
//! Both are timed as whole processes, from start to exit, so reading the model counts for both.

use std::error::Error;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{fmt, fs, thread};

use clap::Parser;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The default of `boxwise solve`, and so what IBEX is asked for.
const TOLERANCE: &str = "1e-9";

/// The precision that settles a difference in the counts.
const SETTLING_BITS: &str = "256";

/// Compares boxwise with the `ibexsolve` that the environment variable IBEXSOLVE names.
#[derive(Parser)]
struct Options {
    /// A folder of Minibex models (.bch, .mbx)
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

    /// Cargo passes this to every benchmark.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy)]
struct Seconds {
    cpu: f64,
    wall: f64,
}

/// What a search that reached its end says.
#[derive(Clone, Copy)]
struct Counts {
    solutions: u64,
    undecided: u64,
    boxes: u64,
}

#[derive(Clone, Copy)]
enum Ending {
    Finished(Counts),
    Limit,
    /// A crash or a refusal. Its time says nothing, so it gives no ratio.
    Failed,
}

#[derive(Clone, Copy)]
struct Run {
    ending: Ending,
    seconds: Seconds,
}

fn main() -> Result<ExitCode> {
    let options = Options::parse();
    let (Some(ibexsolve), Some(folder)) = (std::env::var_os("IBEXSOLVE"), &options.folder) else {
        println!("skipped: set IBEXSOLVE to the path of ibexsolve, and name a folder of models");
        return Ok(ExitCode::SUCCESS);
    };
    println!(
        "| model | solutions | IBEX | boxes | IBEX | CPU s | IBEX | CPU ratio | wall ratio |\n\
         |---|--:|--:|--:|--:|--:|--:|--:|--:|"
    );
    let (mut ratios, mut remarks) = (Vec::new(), Vec::new());
    for model in options.models(folder)? {
        let name = model.file_stem().unwrap_or_default().to_string_lossy();
        let turn = || -> Result<_> {
            Ok([options.run_boxwise(&model, &[])?, options.run_ibex(ibexsolve.as_ref(), &model)?])
        };
        let [mut ours, mut theirs] = turn()?;
        for _ in 1..options.rounds {
            let again = turn()?;
            [ours, theirs] = [ours.or_faster(again[0]), theirs.or_faster(again[1])];
        }
        let ratio = theirs.times_as_long_as(ours);
        print_row(&name, ours, theirs, ratio);
        ratios.extend(ratio);
        remarks.extend(options.remark(&model, ours, theirs)?.map(|text| format!("{name}: {text}")));
    }
    print_summary(&ratios);
    remarks.iter().for_each(|remark| println!("- {remark}"));
    Ok(if ratios.is_empty() { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

impl Options {
    fn models(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let mut models = Vec::new();
        for entry in fs::read_dir(folder).map_err(|e| format!("{}: {e}", folder.display()))? {
            let path = entry?.path();
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let wanted = self.only.is_empty() || self.only.iter().any(|part| name.contains(part));
            if wanted && (name.ends_with(".bch") || name.ends_with(".mbx")) {
                models.push(path);
            }
        }
        models.sort();
        Ok(models)
    }

    fn run_boxwise(&self, model: &Path, flags: &[&str]) -> Result<Run> {
        let mut command = Command::new(&self.boxwise);
        command.arg("solve").arg(model).args(["--json", "--threads", "1"]).args(flags);
        self.time(command.args(["--timeout", &self.limit.to_string()]), |output| {
            let report: serde_json::Value = serde_json::from_str(output).ok()?;
            let length = |field: &str| Some(report[field].as_array()?.len() as u64);
            match report["stop"].as_str() {
                Some("timeout") => Some(Ending::Limit),
                Some(_) => None,
                None => Some(Ending::Finished(Counts {
                    solutions: length("roots")?,
                    undecided: length("undecided")?,
                    boxes: report["stats"]["boxes"].as_u64()?,
                })),
            }
        })
    }

    fn run_ibex(&self, ibexsolve: &Path, model: &Path) -> Result<Run> {
        let mut command = Command::new(ibexsolve);
        // Without `-o`, IBEX writes its result beside the model.
        let result = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ibex.cov");
        command.args(["-e", TOLERANCE, "-t", &self.limit.to_string(), "-o"]).arg(result).arg(model);
        self.time(&mut command, |output| {
            let count = |label: &str| match output.split_once(label)?.1.split_whitespace().next()? {
                "--" => Some(0),
                number => number.parse::<u64>().ok(),
            };
            if output.contains("time limit") {
                return Some(Ending::Limit);
            }
            let counts = Counts {
                solutions: count("solution boxes:")? + count("boundary boxes:")?,
                undecided: count("unknown boxes:")?,
                boxes: count("number of cells:")?,
            };
            (count("pending boxes:")? == 0).then_some(Ending::Finished(counts))
        })
    }

    /// Runs a solver to its end, and lets `read` make sense of what it printed.
    fn time(&self, command: &mut Command, read: impl Fn(&str) -> Option<Ending>) -> Result<Run> {
        let (cpu_before, start) = (children_cpu_seconds(), Instant::now());
        let mut child = (command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn())
            .map_err(|error| format!("{}: {error}", command.get_program().display()))?;
        let stdout = child.stdout.take().expect("asked for a pipe");
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || sender.send(io::read_to_string(stdout)));
        // A solver looks at its clock only between boxes, and one box can take long.
        let output = receiver.recv_timeout(Duration::from_secs(self.limit.saturating_mul(2) + 10));
        if output.is_err() {
            child.kill()?;
        }
        child.wait()?;
        let wall = start.elapsed().as_secs_f64();
        let cpu = children_cpu_seconds().zip(cpu_before).map_or(wall, |(now, then)| now - then);
        let ending = match output {
            Ok(output) => read(&output?).unwrap_or(Ending::Failed),
            Err(_) => Ending::Limit,
        };
        let limit = self.limit as f64;
        let seconds = match ending {
            Ending::Limit => Seconds { cpu: limit, wall: limit },
            _ => Seconds { cpu: cpu.min(limit), wall: wall.min(limit) },
        };
        Ok(Run { ending, seconds })
    }

    /// What a reader must know about this pair of runs, if anything.
    fn remark(&self, model: &Path, ours: Run, theirs: Run) -> Result<Option<String>> {
        let (ours, theirs) = match (ours.ending, theirs.ending) {
            (Ending::Failed, _) => return Ok(Some("boxwise FAILED; no ratio".to_owned())),
            (_, Ending::Failed) => return Ok(Some("IBEX FAILED; no ratio".to_owned())),
            (Ending::Finished(ours), Ending::Finished(theirs)) => (ours, theirs),
            _ => return Ok(None),
        };
        if (ours.solutions, ours.undecided) == (theirs.solutions, theirs.undecided) {
            return Ok(None);
        }
        let verdict = match self.run_boxwise(model, &["--precision", SETTLING_BITS])?.ending {
            Ending::Finished(Counts { solutions, undecided: 0, .. }) => {
                format!("it is settled: there are {solutions}")
            }
            Ending::Finished(counts) => format!("it is not settled: {counts}"),
            Ending::Limit => "the limit is reached first".to_owned(),
            Ending::Failed => "boxwise fails; was it built with `--features mpfr`?".to_owned(),
        };
        Ok(Some(format!(
            "COUNTS DIFFER: boxwise has {ours}, IBEX {theirs}. At {SETTLING_BITS} bits {verdict}"
        )))
    }
}

impl Run {
    /// A failure in any round stands.
    fn or_faster(self, other: Self) -> Self {
        match (self.ending, other.ending) {
            (Ending::Failed, _) => self,
            (_, Ending::Failed) => other,
            _ if other.seconds.cpu < self.seconds.cpu => other,
            _ => self,
        }
    }

    fn times_as_long_as(self, other: Self) -> Option<Seconds> {
        let failed = [self, other].iter().any(|run| matches!(run.ending, Ending::Failed));
        let (slow, fast) = (self.seconds, other.seconds);
        (!failed).then_some(Seconds { cpu: slow.cpu / fast.cpu, wall: slow.wall / fast.wall })
    }

    /// The table's cells for the solutions and for the boxes.
    fn cells(self) -> [String; 2] {
        match self.ending {
            Ending::Finished(counts) => [counts.to_string(), counts.boxes.to_string()],
            Ending::Limit => ["limit".to_owned(), String::new()],
            Ending::Failed => ["failed".to_owned(), String::new()],
        }
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.undecided {
            0 => write!(f, "{}", self.solutions),
            undecided => write!(f, "{} + {undecided} undecided", self.solutions),
        }
    }
}

fn print_row(name: &str, ours: Run, theirs: Run, ratio: Option<Seconds>) {
    let ([solutions, boxes], [their_solutions, their_boxes]) = (ours.cells(), theirs.cells());
    let ratio = ratio.map_or("|".to_owned(), |r| format!("{:.1} | {:.1}", r.cpu, r.wall));
    println!(
        "| {name} | {solutions} | {their_solutions} | {boxes} | {their_boxes} | {:.4} | {:.3} | {ratio} |",
        ours.seconds.cpu, theirs.seconds.cpu
    );
}

fn print_summary(ratios: &[Seconds]) {
    if ratios.is_empty() {
        return println!("\nNo model gave a ratio.");
    }
    let mean = |clock: fn(&Seconds) -> f64| {
        (ratios.iter().map(|ratio| clock(ratio).ln()).sum::<f64>() / ratios.len() as f64).exp()
    };
    let lowest = ratios.iter().map(|ratio| ratio.cpu).fold(f64::INFINITY, f64::min);
    println!(
        "\nGeometric mean over {} models: {:.1} by CPU time, {:.1} by wall time. Lowest: {lowest:.1}.",
        ratios.len(),
        mean(|ratio| ratio.cpu),
        mean(|ratio| ratio.wall),
    );
}

/// The user and system time of all the children that have been waited for.
#[cfg(unix)]
fn children_cpu_seconds() -> Option<f64> {
    // SAFETY: `rusage` is plain integers, so zeros are valid, and the call only writes to it.
    let (status, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage), usage)
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + 1e-6 * time.tv_usec as f64;
    (status == 0).then(|| seconds(usage.ru_utime) + seconds(usage.ru_stime))
}

#[cfg(not(unix))]
fn children_cpu_seconds() -> Option<f64> {
    None
}
