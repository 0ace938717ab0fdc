//! Reports that release 0.1.0 wrote, resumed and merged, against one whole run of today's command.
//!
//! Each folder of fixtures has a `model.mbx`, a `command`, reports `after-N.json` that were stopped
//! after N boxes, and reports `shard-K.json`, finished or stopped. They are never written again.
//! The comparisons allow a later version to cut and to step differently.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::notice::notice;
use crate::run::{Outcome, list, run, scratch};

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/release-0.1.0");

struct Job {
    folder: PathBuf,
    command: String,
}

impl Job {
    /// Those that this build can run.
    fn all(command: &str) -> Vec<Self> {
        let job = |folder: String| Self {
            command: fs::read_to_string(Path::new(&folder).join("command")).unwrap(),
            folder: folder.into(),
        };
        let mut jobs: Vec<Self> = files(FIXTURES, command).into_iter().map(job).collect();
        jobs.retain(|job| {
            let is_skipped = !cfg!(feature = "mpfr") && job.command.contains("precision");
            if is_skipped {
                notice(&format!("skipped the reports of `{}`: it needs mpfr", job.command.trim()));
            }
            !is_skipped
        });
        jobs
    }

    fn run(&self, flags: &[&str]) -> Outcome {
        let model = self.folder.join("model.mbx");
        let mut arguments: Vec<&str> = self.command.split_whitespace().collect();
        arguments.insert(1, model.to_str().unwrap());
        run(&[&arguments, &["--json", "--threads", "1"][..], flags].concat(), "")
    }
}

/// The paths of the entries whose names start so.
fn files(folder: impl AsRef<Path>, start: &str) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let named = entries.filter(|entry| entry.file_name().to_str().unwrap().starts_with(start));
    let mut paths: Vec<String> = named.map(|entry| entry.path().to_str().unwrap().into()).collect();
    paths.sort();
    paths
}

#[track_caller]
fn finished(outcome: Outcome) -> Value {
    outcome.report(if outcome.code == Some(3) { 3 } else { 0 })
}

fn merge(parts: &[String]) -> Outcome {
    let parts = parts.iter().map(String::as_str);
    run(&["merge", "--json"].into_iter().chain(parts).collect::<Vec<_>>(), "")
}

/// Takes every report of `command` to its end, and counts the stopped runs and the sharded ones.
fn check(command: &str, assert_same_findings: fn(&Value, &Value)) -> (usize, usize) {
    let (mut stopped, mut sharded) = (0, 0);
    for job in Job::all(command) {
        let whole = finished(job.run(&[]));
        let assert_same = |source: &str, outcome: Outcome| {
            println!("{source}");
            let found = finished(outcome);
            let whole = if source.contains("shard-") {
                as_decided_by(&found, &whole)
            } else {
                whole.clone()
            };
            assert_eq!(found["status"], whole["status"]);
            assert!(list(&found["pending"]).is_empty());
            assert_pair_off(&boxes(&found["undecided"], "box"), &boxes(&whole["undecided"], "box"));
            assert_same_findings(&found, &whole);
        };
        for report in files(&job.folder, "after-") {
            assert_same(&report, job.run(&["--resume", &report]));
            stopped += 1;
        }

        let mut parts = files(&job.folder, "shard-");
        let Some(first) = parts.first().cloned() else { continue };
        let folder = scratch(&format!("released-{command}"));
        let saved = |name: &str, outcome: Outcome| {
            fs::write(folder.join(name), outcome.stdout).unwrap();
            folder.join(name).to_str().unwrap().to_owned()
        };
        let merged = merge(&parts);
        if merged.code == Some(4) {
            assert_same(&first, job.run(&["--resume", &saved("merged.json", merged)]));
            // And the other way round, with new reports among the old.
            for (index, part) in parts.iter_mut().enumerate() {
                let old: Value = fs::read_to_string(&part).unwrap().parse().unwrap();
                if old["status"] == "stopped" {
                    *part = saved(&format!("{index}.json"), job.run(&["--resume", part]));
                }
            }
        }
        assert_same(&first, merge(&parts));
        sharded += 1;
    }
    (stopped, sharded)
}

/// A merge searches nothing, so a multiple root that the stored shards left undecided stays so. Then
/// `whole` gets that box in place of the one root in it.
fn as_decided_by(merged: &Value, whole: &Value) -> Value {
    let mut whole = whole.clone();
    for (entry, x) in list(&merged["undecided"]).iter().zip(boxes(&merged["undecided"], "box")) {
        let Some(roots) = whole.get("roots").map(|roots| boxes(roots, "box")) else { break };
        if let Some(place) = roots.iter().position(|root| meets(root, &x)) {
            whole["roots"].as_array_mut().unwrap().remove(place);
            whole["undecided"].as_array_mut().unwrap().push(entry.clone());
            whole["status"] = "undecided".into();
        }
    }
    whole
}

type Sides = Vec<[f64; 2]>;

/// Rounding to floats keeps the order of the bounds.
fn boxes(entries: &Value, field: &str) -> Vec<Sides> {
    let bound = |bound: &Value| bound.as_str().unwrap().parse().unwrap();
    let sides = |x: &Value| list(x).iter().map(|side| [bound(&side[0]), bound(&side[1])]).collect();
    list(entries).iter().map(|entry| sides(&entry[field])).collect()
}

fn boxes_with(entries: &Value, field: &str, value: impl Into<Value>) -> Vec<Sides> {
    let value = value.into();
    boxes(&list(entries).iter().filter(|entry| entry[field] == value).cloned().collect(), "box")
}

fn meets(x: &Sides, y: &Sides) -> bool {
    x.iter().zip(y).all(|(x, y)| x[0] <= y[1] && y[0] <= x[1])
}

fn each_meets_one_of(these: &[Sides], those: &[Sides]) -> bool {
    these.iter().all(|x| those.iter().any(|y| meets(x, y)))
}

#[track_caller]
fn assert_pair_off(these: &[Sides], those: &[Sides]) {
    let both_ways = each_meets_one_of(these, those) && each_meets_one_of(those, these);
    assert!(these.len() == those.len() && both_ways, "{these:?} against {those:?}");
}

fn assert_same_roots(found: &Value, whole: &Value) {
    assert!(!list(&whole["roots"]).is_empty());
    assert_pair_off(&boxes(&found["roots"], "box"), &boxes(&whole["roots"], "box"));
}

/// Both fixtures have the unit circle among their solutions.
fn assert_same_cover(found: &Value, whole: &Value) {
    let on_circle = |k| [f64::cos, f64::sin].map(|f| f(f64::from(k))).map(|x| [x - 1e-9, x + 1e-9]);
    let points: Vec<Sides> = (0..500).map(|k| on_circle(k).into()).collect();
    for (one, other) in [(found, whole), (whole, found)] {
        let proved = boxes_with(&one["boxes"], "proved", true);
        let cells = boxes(&other["boxes"], "box");
        assert!(!proved.is_empty() && each_meets_one_of(&proved, &cells));
        assert!(each_meets_one_of(&points, &cells));
    }
}

fn assert_same_paving(found: &Value, whole: &Value) {
    let kinds = [("feasible", "parameters"), ("infeasible", "box"), ("boundary", "box")];
    let [found, whole] = [found, whole].map(|it| kinds.map(|(kind, at)| boxes(&it[kind], at)));
    let size = |tiles: &[Sides]| -> f64 {
        tiles.iter().map(|x| x.iter().map(|[lo, hi]| hi - lo).product::<f64>()).sum()
    };
    assert!((size(&found.concat()) - size(&whole.concat())).abs() < 1e-9);
    assert!(size(&found[2]) <= 2.0 * size(&whole[2]));
    for ([feasible, ..], [_, infeasible, _]) in [(&found, &whole), (&whole, &found)] {
        assert!(!feasible.is_empty());
        assert!(!feasible.iter().any(|x| infeasible.iter().any(|y| meets(x, y))));
    }
}

fn assert_same_curves(found: &Value, whole: &Value) {
    let (curves, zones) = (list(&found["curves"]), boxes(&found["undecided"], "box"));
    assert_eq!(curves.len(), list(&whole["curves"]).len());
    for curve in list(&whole["curves"]) {
        let is_twin = |twin: &&Value| {
            let reach = [boxes(&twin["steps"], "box"), zones.clone()].concat();
            each_meets_one_of(&boxes(&curve["steps"], "point"), &reach)
        };
        let twin = curves.iter().find(is_twin).expect("a curve is lost");
        assert_eq!(twin["closed"], curve["closed"]);
        for field in ["folds", "possible_folds"] {
            assert_pair_off(&boxes(&twin[field], "box"), &boxes(&curve[field], "box"));
        }
        // Where a walk gives up depends on its steps, but where it leaves the box does not.
        let [exits, twins] = [curve, twin].map(|it| boxes_with(&it["ends"], "reason", "boundary"));
        assert_pair_off(&exits, &twins);
        let steps = boxes(&twin["steps"], "box");
        assert!(steps.windows(2).all(|pair| meets(&pair[0], &pair[1])), "steps out of order");
    }
}

/// Jobs at more than 53 bits add to these counts.
#[track_caller]
fn assert_at_least(counts: (usize, usize), stopped: usize, sharded: usize) {
    assert!(counts.0 >= stopped && counts.1 >= sharded, "fixtures are missing: {counts:?}");
}

#[test]
fn solve_resumes_and_merges() {
    assert_at_least(check("solve", assert_same_roots), 4, 3);
}

#[test]
fn cover_resumes_and_merges() {
    assert_at_least(check("cover", assert_same_cover), 3, 2);
}

#[test]
fn pave_resumes_and_merges() {
    assert_at_least(check("pave", assert_same_paving), 3, 2);
}

#[test]
fn trace_resumes() {
    assert_at_least(check("trace", assert_same_curves), 9, 0);
}

#[test]
fn curves_resumes() {
    assert_at_least(check("curves", assert_same_curves), 11, 0);
}
