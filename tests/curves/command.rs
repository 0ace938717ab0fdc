//! The commands: their text, JSON, pictures and refusals.

#[allow(dead_code, reason = "it serves the tests of the other commands too")]
#[path = "../command/run.rs"]
mod run;

use run::{holds, list, run, scratch};

const ARC: &str = "Variables x in [-0.6, 0.8]; y in [0, 2]; Constraints x^2 + y^2 = 1;";
const CROSS: &str = "Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 = y^2;";

#[test]
fn a_trace_reports_its_steps_ends_and_folds() {
    for method in ["parallelotope", "box", "shape-vector"] {
        let report =
            run(&["trace", "-", "--from", "-0.3,1", "--method", method, "--json"], ARC).report(0);
        let curve = &report["curves"][0];
        assert_eq!((&report["command"], &curve["closed"]), (&"trace".into(), &false.into()));
        let [first, last] = list(&curve["ends"]) else { panic!("{curve}") };
        assert!(
            holds(&first["box"][1], "0.8")
                && holds(&last["box"][1], "0.6")
                && last["reason"] == "boundary"
        );
        assert!(
            holds(&curve["folds"][0]["box"][0], "0") && list(&curve["possible_folds"]).is_empty()
        );
        assert!(holds(&curve["steps"][0]["box"][0], "-0.6"));
    }
}

#[test]
fn the_text_and_the_plot_name_folds_and_ends() {
    let file = scratch("trace").join("arc.svg");
    let text = run(&["trace", "-", "--from", "0,1", "--plot", file.to_str().unwrap()], ARC).stdout;
    assert!(
        text.starts_with("Complete: the curve is proved from edge to edge of the box."),
        "{text}"
    );
    assert!(
        text.contains("with 1 fold in y") && text.contains("last end, where it leaves the box"),
        "{text}"
    );
    let picture = std::fs::read_to_string(file).unwrap();
    assert!(["curve 1", ">fold<", "leaves the box"].iter().all(|label| picture.contains(label)));
}

#[test]
fn a_trace_that_cannot_finish_says_so_in_its_exit_code() {
    let report = run(&["trace", "-", "--from", "1,1", "--json"], CROSS).report(3);
    assert_eq!(report["curves"][0]["ends"][0]["undecided"], 0);
    let report =
        run(&["trace", "-", "--from", "1,1", "--max-boxes", "2", "--json"], CROSS).report(4);
    assert_eq!(
        (&report["stop"], &report["curves"][0]["ends"][0]["reason"]),
        (&"max-boxes".into(), &"stopped".into())
    );
}

#[test]
fn a_bad_trace_is_refused_with_its_cause() {
    run(&["trace", "-", "--from", "0,0"], CROSS)
        .assert_refused("no curve was found near the start");
    run(&["trace", "-", "--from", "1"], CROSS).assert_refused("--from has 1 number");
    run(&["trace", "-", "--from", "1,nan"], CROSS).assert_refused("expected a number");
    run(&["trace", "-", "--from", "1,1", "--max-step", "0"], CROSS)
        .assert_refused("expected a number");
    run(&["trace", "-", "--from", "1"], run::SQUARE_ROOTS).assert_refused("boxwise solve");
}

#[test]
fn a_search_leads_with_its_verdict_and_draws_each_curve() {
    let file = scratch("curves").join("snyder.svg");
    let outcome =
        run(&["curves", "examples/models/curves/snyder.mbx", "--plot", file.to_str().unwrap()], "");
    let verdict = "Complete: 6 curves: 2 closed, 4 open; nothing else in the box.";
    assert!(outcome.code == Some(0) && outcome.stdout.starts_with(verdict), "{outcome:?}");
    assert!(std::fs::read_to_string(file).unwrap().contains("curve 6"));
}

#[test]
fn each_arc_of_a_crossing_names_its_undecided_box() {
    let report = run(&["curves", "-", "--json"], CROSS).report(3);
    assert_eq!((&report["command"], list(&report["undecided"]).len()), (&"curves".into(), 1));
    let ends = list(&report["curves"]).iter().flat_map(|curve| list(&curve["ends"]));
    assert_eq!(ends.filter(|end| end["reason"] == "undecided" && end["undecided"] == 0).count(), 4);
    assert!(
        !list(&run(&["curves", "-", "--max-boxes", "5", "--json"], CROSS).report(4)["pending"])
            .is_empty()
    );
    run(&["curves", "examples/models/curves/torus.mbx"], "").assert_refused("boxwise cover");
}
