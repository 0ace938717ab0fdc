use super::reading::resumed;
use super::resume::in_stretches;
use super::*;

/// Loops, and curves that the edges cut open.
pub(super) const ISLANDS: &str =
    "Variables x in [0.2, 20]; y in [0.2, 20]; Constraints sin(x) + sin(y) = 1.2;";
pub(super) const LONG_LOOP: &str = "Variables x in [-99, 99]; y in [-9, 9];
    Constraints (x/20)^2 + (y - sin(x))^2 = 1;";
const LONG_WAVE: &str = "Variables x in [0, 200]; y in [-9, 9]; Constraints y = sin(x);";

/// The same curves: each step's point of one report lies in a step of its twin in the other.
#[track_caller]
pub(super) fn assert_same_curves(found: &Value, plain: &Value) {
    assert_eq!(found["status"], plain["status"]);
    assert_eq!(list(&found["curves"]).len(), list(&plain["curves"]).len());
    let steps = |curve: &Value| boxes(&curve["steps"], "box");
    let all_steps: Vec<_> = list(&found["curves"]).iter().map(steps).collect();
    for curve in list(&plain["curves"]) {
        let points = boxes(&curve["steps"], "point");
        let meets = |x: &[[f64; 2]], y: &[[f64; 2]]| {
            x.iter().zip(y).all(|(x, y)| x[0] <= y[1] && y[0] <= x[1])
        };
        let holds_all = |steps: &Vec<Vec<_>>| {
            points.iter().all(|point| steps.iter().any(|step| meets(point, step)))
        };
        let twin = &found["curves"][all_steps.iter().position(holds_all).expect("a curve is lost")];
        assert_eq!(twin["closed"], curve["closed"]);
        for field in ["ends", "folds", "possible_folds"] {
            assert_eq!(list(&twin[field]).len(), list(&curve[field]).len(), "{field}");
        }
    }
}

#[test]
fn trace_follows_the_same_curve_after_a_hundred_stops() {
    for (model, command) in [(LONG_LOOP, "trace --from 0,1"), (LONG_WAVE, "trace --from 50,-0.26")]
    {
        let (found, plain) = in_stretches(&Job::new("stops-trace", command, model), 100);
        assert_same_curves(&found, &plain);
    }
}

#[test]
fn curves_finds_the_same_components_after_a_hundred_stops() {
    let (found, plain) = in_stretches(&Job::new("stops-curves", "curves", ISLANDS), 100);
    assert_eq!(list(&plain["curves"]).len(), 16);
    assert_same_curves(&found, &plain);
}

#[test]
fn a_crossing_stays_undecided_wherever_the_search_is_stopped() {
    let model = "Variables x in [-2, 2]; y in [-2, 2]; Constraints y^2 = x^2 * (x + 1);";
    let job = Job::new("stops-crossing", "curves --json --threads 1", model);
    let (plain, file) = (job.run(&[]).report(3), job.file("report.json"));
    let total = plain["stats"]["boxes"].as_u64().unwrap();
    for tenths in 0..10 {
        job.run(&["--max-boxes", &(total * tenths / 10).to_string(), "--output", &file]).report(4);
        let found = job.run(&["--resume", &file]).report(3);
        assert_eq!(list(&found["curves"]).len(), list(&plain["curves"]).len(), "{tenths}");
        let undecided = boxes(&found["undecided"], "box");
        assert!(undecided.len() == 1 && is_within(&[[0.0; 2]; 2], &undecided[0]), "{undecided:?}");
    }
}

#[test]
fn a_curve_that_misses_the_box_by_a_hair_is_not_listed_after_a_stop() {
    let model = "Variables x in [-1, 1]; y in [-1, 1]; Constraints y = 1 + 1e-17 + x^2;";
    let job = Job::new("stops-graze", "curves --json --threads 1 --max-precision 53", model);
    let file = job.file("report.json");
    for boxes in 0..job.run(&[]).report(3)["stats"]["boxes"].as_u64().unwrap().min(8) {
        job.run(&["--max-boxes", &boxes.to_string(), "--output", &file]).report(4);
        assert!(list(&job.run(&["--resume", &file]).report(3)["curves"]).is_empty(), "{boxes}");
    }
}

#[test]
fn a_checkpoint_leaves_no_curve_without_its_sleeves() {
    let model = "Variables x in [-1, 1]; y in [-1, 1];
        Constraints (x^2 + y^2 - 0.25) * (x^2 + y^2 - 0.26) = 0;";
    let job = Job::new("checkpoints-curves", "curves --json --threads 1", model);
    let (plain, file) = (job.run(&[]).report(0), job.file("report.json"));
    for milliseconds in 2..14 {
        let every = format!("{milliseconds}e-3");
        let found = job.run(&["--checkpoint-every", &every, "--output", &file]).report(0);
        assert_same_curves(&found, &plain);
    }
}

/// These reports are never written again: every later version must go on from them.
#[test]
fn curves_of_format_1_resume() {
    for command in ["trace --from 0.9,0.3", "curves"] {
        let (job, outcome) = resumed(command);
        assert_same_curves(&outcome.report(0), &job.plain());
        let finished = job.file("finished.json");
        fs::write(&finished, outcome.stdout).unwrap();
        job.run(&["--resume", &finished]).assert_refused("the run is finished");
    }
}

#[cfg(feature = "mpfr")]
#[test]
fn a_curve_resumes_at_its_own_precision() {
    let job = Job::new("stops-curves-256", "curves --json", TWO_CIRCLES);
    let file = job.file("report.json");
    job.run(&["--precision", "256", "--max-boxes", "30", "--output", &file]).report(4);
    assert_same_curves(&job.run(&["--resume", &file]).report(0), &job.run(&[]).report(0));
    job.run(&["--resume", &file, "--precision", "1024"]).assert_refused("only at the 256 bits");
}
