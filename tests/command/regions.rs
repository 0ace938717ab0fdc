//! `verify`, `region` and `pave`: their reports, pictures and refusals.

use std::fs;

use crate::run::{SQUARE_ROOTS, holds, list, run, scratch};

const CIRCLE_HYPERBOLA: &str = "examples/models/regions/circle-hyperbola.mbx";
const ARM: &str = "examples/models/regions/two-link-arm.mbx";

#[test]
fn verify_reports_the_root_and_its_region() {
    let report = run(&["verify", "-", "--at", "-1", "--json"], SQUARE_ROOTS).report(0);
    let root = &report["roots"][0];
    assert!(holds(&root["box"][0], "-1.4142135623730950488"));
    assert!(
        holds(&root["unique_in"][0], "1.41")
            && !holds(&root["unique_in"][0], "1.4142135623730950489")
    );
    let text = run(&["verify", "-", "--at", "-1"], SQUARE_ROOTS).stdout;
    assert!(text.contains("1  -1.41421356237") && text.contains("no other root in"), "{text}");
}

#[test]
fn a_guess_that_proves_nothing_is_undecided_with_a_reason() {
    let report = run(&["verify", "-", "--at", "0", "--json"], SQUARE_ROOTS).report(3);
    assert!(list(&report["roots"]).is_empty());
    assert!(report["undecided"][0]["reason"].as_str().unwrap().contains("singular"));
    let arguments = ["region", ARM, "--parameters", "px,py", "--at", "1,1,3.5,0", "--json"];
    let report = run(&arguments, "").report(3);
    assert!(report["region"].is_null() && list(&report["undecided"]).len() == 1);
}

#[test]
fn region_reproduces_the_paper_on_request() {
    let arguments = ["region", CIRCLE_HYPERBOLA, "--parameters", "s", "--at", "3,4,1"];
    let report = run(&[&arguments[..], &["--as-published", "--json"]].concat(), "").report(0);
    let region = &report["region"];
    assert!(region["mu"].as_str().unwrap().starts_with("0.343"));
    assert!(region["inclusion_radius"].as_str().unwrap().starts_with("0.45092"));
    assert!(holds(&region["parameters"][0], "0.657") && !holds(&region["parameters"][0], "0.656"));
    assert!(holds(&region["predictor"][0][1], "-0.14285714285714285"));
}

#[test]
fn pave_gives_shares_and_takes_a_vector_of_parameters() {
    let model = "Variables x in [0, 2]; p[2] in [-1, 1]; Constraints x = p(1) + 1e-9*p(2);";
    let arguments = ["pave", "-", "--parameters", "p", "--resolution", "0.25"];
    let text = run(&arguments, model).stdout;
    assert!(text.contains("feasible    43.75%") && text.contains("boundary    14.07%"), "{text}");
    let report = run(&[&arguments[..], &["--json"]].concat(), model).report(0);
    assert_eq!(report["parameter_names"], serde_json::json!(["p(1)", "p(2)"]));
    let stopped = run(&[&arguments[..], &["--json", "--max-boxes", "2"]].concat(), model).report(4);
    assert_eq!(list(&stopped["pending"][0]["box"]).len(), 3);
}

#[test]
fn counts_and_universal_variables_survive_a_stop_and_a_merge() {
    let model =
        "Constants c in [0, 0.5]; Variables x in [-2, 2]; s in [-1, 2]; Constraints x^2 + c = s;";
    let folder = scratch("maps");
    let [file, first, second] =
        ["stopped", "1", "2"].map(|it| folder.join(it).display().to_string());
    let pave = |flags: &[&str]| {
        let start = ["pave", "-", "--parameters", "s", "--resolution", "0.05", "--threads", "1"];
        run(&[&start, flags].concat(), model)
    };
    for (flag, count, text) in [
        ("--count", serde_json::json!(2), "2 solutions"),
        ("--for-all=c", serde_json::Value::Null, "a solution at every c is proved"),
    ] {
        let whole = pave(&[flag, "--json"]).report(0);
        assert!(list(&whole["feasible"]).iter().all(|tile| tile["count"] == count));
        assert!(pave(&[flag]).stdout.contains(text));
        assert_eq!(pave(&[flag, "--max-boxes", "9", "--output", &file]).code, Some(4));
        pave(&["--resume", &file]).assert_refused("");
        let resumed = pave(&[flag, "--resume", &file, "--json"]).report(0);
        pave(&[flag, "--shard", "1/2", "--output", &first]);
        pave(&[flag, "--shard", "2/2", "--output", &second]);
        let merged = run(&["merge", &first, &second, "--json"], "").report(0);
        for field in ["feasible", "infeasible", "boundary", "for_all"] {
            assert_eq!([&resumed[field], &merged[field]], [&whole[field]; 2], "{flag}: {field}");
        }
    }
    assert!(pave(&["--count", "--csv"]).stdout.lines().nth(1).unwrap().ends_with(",2,,"));
    pave(&["--for-all", "s"]).assert_refused("`s` is a parameter too");
    pave(&["--for-all", "d"]).assert_refused("--for-all: `d` is no variable");
    pave(&["--for-all", "x"]).assert_refused("and --for-all name 2");
    pave(&["--for-all", "c", "--count"]).assert_refused("cannot be used with");
}

#[test]
fn a_picture_shows_the_parameters_first() {
    let file = scratch("parameters").join("picture.svg");
    let cases: [(&[&str], &[&str]); 4] = [
        (
            &["pave", ARM, "--parameters", "px,py", "--resolution", "0.3"],
            &["px", "py", "infeasible"],
        ),
        (
            &["pave", CIRCLE_HYPERBOLA, "--parameters", "s", "--resolution", "0.1"],
            &["s", "x1", "feasible"],
        ),
        (
            &["region", CIRCLE_HYPERBOLA, "--parameters", "s", "--at", "3,4,1"],
            &["s", "x1", "exclusion region"],
        ),
        (&["verify", "-", "--at", "1"], &["x", "no other root"]),
    ];
    for (arguments, labels) in cases {
        let outcome = run(&[arguments, &["--plot", file.to_str().unwrap()]].concat(), SQUARE_ROOTS);
        assert_eq!(outcome.code, Some(0), "{outcome:?}");
        let picture = fs::read_to_string(&file).unwrap();
        for label in labels {
            assert!(picture.contains(&format!(">{label}<")), "no {label} for {arguments:?}");
        }
    }
}

#[test]
fn wrong_flags_and_shapes_are_refused_by_name() {
    let cases: [(&[&str], &str); 9] = [
        (&["verify", "-", "--at", "1,2"], "--at has 2 number(s)"),
        (&["verify", "-", "--at", "one"], "expected a number"),
        (&["verify", "-", "--at", "1e999"], "finite"),
        (&["verify", ARM, "--at", "1,1,1,1"], "`boxwise region`"),
        (&["pave", "-", "--parameters", "x", "--resolution", "1"], "`boxwise solve`"),
        (&["pave", ARM, "--parameters", "pz", "--resolution", "1"], "`pz` is no variable"),
        (&["pave", ARM, "--parameters", "px,px", "--resolution", "1"], "listed twice"),
        (&["pave", ARM, "--parameters", "px", "--resolution", "1"], "leave 2 free"),
        (&["pave", ARM, "--parameters", "px,py", "--resolution", "1,1,1"], "has 3 widths"),
    ];
    for (arguments, cause) in cases {
        run(arguments, SQUARE_ROOTS).assert_refused(cause);
    }
}
