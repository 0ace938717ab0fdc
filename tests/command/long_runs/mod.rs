//! Runs that are stopped, killed, resumed, split and merged.

mod curves;
mod interrupts;
mod reading;
mod resources;
mod resume;
mod shards;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::run::{Outcome, list, run, scratch};

/// A few hundred roots and a thousand boxes.
const WAVES: &str = "Variables x in [-12, 12]; y in [-12, 12];
    Constraints sin(x + 2*y) = 0.3*cos(x); sin(2*x - y) = 0.2*cos(y);";
const TWO_CIRCLES: &str = "Variables x in [-3, 3]; y in [-3, 3];
    Constraints (x^2 + y^2 - 4) * (x^2 + y^2 - 0.25) = 0;";
const RING: &str =
    "Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 <= 3; x^2 + y^2 >= 1;";
const SPHERE: &str =
    "Variables x in [-1.3, 1.1]; y in [-1.2, 1.4]; z in [-2, 2]; Constraints x^2 + y^2 + z^2 = 1;";

/// A command on a model, with a folder for its files.
struct Job {
    folder: PathBuf,
    arguments: Vec<String>,
}

impl Job {
    fn new(name: &str, command: &str, model: &str) -> Self {
        let mut job = Self { folder: scratch(name), arguments: Vec::new() };
        fs::write(job.file("model.mbx"), model).unwrap();
        job.arguments = command.split(' ').map(String::from).collect();
        job.arguments.insert(1, job.file("model.mbx"));
        job
    }

    fn file(&self, name: &str) -> String {
        self.folder.join(name).to_str().unwrap().to_owned()
    }

    fn with<'a>(&'a self, flags: &[&'a str]) -> Vec<&'a str> {
        self.arguments.iter().map(String::as_str).chain(flags.iter().copied()).collect()
    }

    fn run(&self, flags: &[&str]) -> Outcome {
        run(&self.with(flags), "")
    }

    /// The report of one run to its end.
    fn plain(&self) -> Value {
        self.run(&["--json"]).report(0)
    }
}

fn read(path: impl AsRef<Path>) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

/// A box as floats, which keeps the order of its bounds.
fn floats(x: &Value) -> Vec<[f64; 2]> {
    let bound = |bound: &Value| bound.as_str().unwrap().parse().unwrap();
    list(x).iter().map(|side| [bound(&side[0]), bound(&side[1])]).collect()
}

fn boxes(entries: &Value, field: &str) -> Vec<Vec<[f64; 2]>> {
    list(entries).iter().map(|entry| floats(&entry[field])).collect()
}

fn is_within(x: &[[f64; 2]], y: &[[f64; 2]]) -> bool {
    x.iter().zip(y).all(|(x, y)| y[0] <= x[0] && x[1] <= y[1])
}

/// Each root of one report is proved to be exactly one of the other's.
#[track_caller]
fn assert_same_roots(found: &Value, plain: &Value) {
    assert_eq!(found["status"], plain["status"]);
    assert_eq!(list(&found["roots"]).len(), list(&plain["roots"]).len());
    let enclosures = boxes(&found["roots"], "box");
    for region in boxes(&plain["roots"], "unique_in") {
        assert_eq!(enclosures.iter().filter(|x| is_within(x, &region)).count(), 1, "{region:?}");
    }
}

/// The tiles of a paving of [`SPHERE`] fill the box, and each is on its side of the unit circle.
#[track_caller]
fn assert_paves_the_disc(paving: &Value, resolution: f64) {
    let kinds = [("feasible", "parameters"), ("infeasible", "box"), ("boundary", "box")];
    let [feasible, infeasible, boundary] = kinds.map(|(kind, field)| boxes(&paving[kind], field));
    let far = |[lo, hi]: &[f64; 2]| lo.abs().max(hi.abs()).powi(2);
    let near = |[lo, hi]: &[f64; 2]| 0f64.clamp(*lo, *hi).powi(2);
    assert!(feasible.iter().all(|x| x.iter().map(far).sum::<f64>() <= 1.0));
    assert!(infeasible.iter().all(|x| x.iter().map(near).sum::<f64>() > 1.0));
    assert!(boundary.iter().flatten().all(|[lo, hi]| hi - lo <= resolution));
    let area = |tiles: &[Vec<[f64; 2]>]| -> f64 {
        tiles.iter().map(|x| x.iter().map(|[lo, hi]| hi - lo).product::<f64>()).sum()
    };
    let total = area(&feasible) + area(&infeasible) + area(&boundary);
    assert!((total - 2.4 * 2.6).abs() < 1e-9, "{total}");
    assert!(area(&boundary) < 20.0 * resolution);
}

/// A xorshift generator of numbers from 1 to `most`.
fn random(mut state: u64) -> impl FnMut(u64) -> u64 {
    move |most| {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        1 + state % most
    }
}
