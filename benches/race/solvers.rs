//! How to start each solver, and how to read its answer.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use num_rational::BigRational;
use serde_json::Value;

use crate::Result;
use crate::run::{Counts, Ending, Run};

/// The default of `boxwise solve`, and so what IBEX is asked for.
const TOLERANCE: &str = "1e-9";

pub struct Peer {
    pub name: &'static str,
    /// The environment variable that holds the path of its program.
    pub variable: &'static str,
    pub takes: fn(model: &Path) -> bool,
    pub run: fn(&Track, program: &Path, model: &Path) -> Result<Run>,
}

pub static PEERS: [Peer; 3] = [
    Peer {
        name: "IBEX",
        variable: "IBEXSOLVE",
        takes: |_| true,
        run: |track, program, model| track.ibex(program, model),
    },
    Peer {
        name: "msolve",
        variable: "MSOLVE",
        takes: |model| model.with_extension("ms").is_file(),
        run: |track, program, model| track.msolve(program, model),
    },
    Peer {
        name: "released",
        variable: "RELEASED",
        takes: |_| true,
        run: |track, program, model| track.boxwise(program, model, &[]),
    },
];

/// What all runs of a race share.
pub struct Track<'a> {
    pub boxwise: &'a Path,
    pub limit: u64,
}

impl Track<'_> {
    pub fn boxwise(&self, program: &Path, model: &Path, flags: &[&str]) -> Result<Run> {
        let mut command = Command::new(program);
        command.arg("solve").arg(model).args(["--json", "--threads", "1"]).args(flags);
        command.args(["--timeout", &self.limit.to_string()]);
        Run::time(&mut command, self.limit, self.patience(), |output| {
            let report: Value = serde_json::from_str(output).ok()?;
            let length = |field: &str| Some(report[field].as_array()?.len() as u64);
            match report["stop"].as_str() {
                Some("timeout") => Some(Ending::Limit),
                Some(_) => None,
                None => Some(Ending::Finished(Counts {
                    solutions: length("roots")?,
                    undecided: length("undecided")?,
                    boxes: Some(report["stats"]["boxes"].as_u64()?),
                })),
            }
        })
    }

    fn ibex(&self, program: &Path, model: &Path) -> Result<Run> {
        let mut command = Command::new(program);
        command.args(["-e", TOLERANCE, "-t", &self.limit.to_string()]);
        // Without `-o`, IBEX writes its result beside the model.
        let result = ResultFile::new();
        command.arg("-o").arg(&result.0).arg(model);
        Run::time(&mut command, self.limit, self.patience(), |output| {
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
                boxes: Some(count("number of cells:")?),
            };
            (count("pending boxes:")? == 0).then_some(Ending::Finished(counts))
        })
    }

    fn msolve(&self, program: &Path, model: &Path) -> Result<Run> {
        let (mut command, result) = (Command::new(program), ResultFile::new());
        command.args(["-t", "1", "-f"]).arg(model.with_extension("ms")).arg("-o").arg(&result.0);
        // It has no clock of its own, so it is killed at the limit.
        Run::time(&mut command, self.limit, self.limit, |_| {
            let Some(domain) = self.domain(model) else {
                eprintln!("{}: `boxwise solve --max-boxes 0` gave no single box", model.display());
                return None;
            };
            let solutions = roots_in(&fs::read_to_string(&result.0).ok()?, &domain)?;
            Some(Ending::Finished(Counts { solutions, undecided: 0, boxes: None }))
        })
    }

    /// A solver looks at its clock only between boxes, and one box can take long.
    fn patience(&self) -> u64 {
        self.limit.saturating_mul(2).saturating_add(10)
    }

    /// The model's box, which is what a search of no boxes leaves pending.
    fn domain(&self, model: &Path) -> Option<Vec<[f64; 2]>> {
        let mut command = Command::new(self.boxwise);
        command.arg("solve").arg(model).args(["--max-boxes", "0", "--json"]);
        let report: Value = serde_json::from_slice(&command.output().ok()?.stdout).ok()?;
        let [pending] = report["pending"].as_array()?.as_slice() else { return None };
        let bound = |value: &Value| value.as_str()?.parse().ok();
        let sides = pending["box"].as_array()?.iter();
        sides.map(|side| Some([bound(&side[0])?, bound(&side[1])?])).collect()
    }
}

/// How many of the enclosures in msolve's `answer` meet `domain`. `None` for a continuum.
fn roots_in(answer: &str, domain: &[[f64; 2]]) -> Option<u64> {
    let words = answer.split(['[', ']', ',', ':']).map(str::trim).filter(|word| !word.is_empty());
    let numbers: Vec<BigRational> = words.map(dyadic).collect::<Option<_>>()?;
    let integer = |n: i32| BigRational::from_integer(n.into());
    if numbers == [integer(-1)] {
        return Some(0);
    }
    // The dimension, the number of lists, and then two bounds for each coordinate of each root.
    let bounds = numbers.strip_prefix(&[integer(0), integer(1)])?;
    let roots = bounds.chunks_exact(2 * domain.len());
    let meets = |root: &&[BigRational]| {
        root.chunks(2).zip(domain).all(|(enclosure, &side)| {
            let [low, high] = side.map(BigRational::from_float);
            low.is_none_or(|low| low <= enclosure[1])
                && high.is_none_or(|high| enclosure[0] <= high)
        })
    };
    roots.remainder().is_empty().then(|| roots.filter(meets).count() as u64)
}

/// Reads `7` or `7 / 2^3`.
fn dyadic(word: &str) -> Option<BigRational> {
    let (numerator, exponent) = word.split_once('/').unwrap_or((word, "2^0"));
    let (base, exponent) = exponent.split_once('^').unwrap_or((exponent, "1"));
    let number = |text: &str| text.trim().parse::<BigRational>().ok();
    Some(number(numerator)? / number(base)?.pow(exponent.parse().ok()?))
}

/// Removed after each run, so that a crash cannot pass for the answer before it.
struct ResultFile(PathBuf);

impl ResultFile {
    fn new() -> Self {
        Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("race-{}", std::process::id())))
    }
}

impl Drop for ResultFile {
    fn drop(&mut self) {
        // A solver that failed or was killed may have written nothing.
        let _ = fs::remove_file(&self.0);
    }
}
