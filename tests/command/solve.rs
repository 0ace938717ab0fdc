//! What `boxwise solve` prints, and how it ends.

use std::io::Write;

use serde_json::json;

use crate::run::{ROBOT, SQUARE_ROOTS, command, finish, holds, list, run, scratch};

const ROOT_2: &str = "1.41421356237309504880168872420969807856967187537694807317667973799073247846\
                      21070388503875343276415727";

#[test]
fn the_robot_has_sixteen_roots_and_the_verdict_comes_first() {
    let outcome = run(&["solve", ROBOT], "");
    assert_eq!((outcome.code, outcome.stderr.as_str()), (Some(0), ""));
    assert!(outcome.stdout.starts_with("Complete: 16 roots"), "{}", outcome.stdout);
    assert_eq!(outcome.stdout.matches("  root ").count(), 16);
}

#[test]
fn the_text_shows_correctly_rounded_digits() {
    let text = run(&["solve", "-"], SQUARE_ROOTS).stdout;
    let shown: Vec<_> = crate::tables::table(&text)[1..].iter().map(|row| row[1]).collect();
    assert_eq!(shown.len(), 2, "{text}");
    for number in shown.iter().map(|number| number.trim_start_matches('-')) {
        let rounded = ["1.414213562373095", "1.41421356237310", "1.4142135623731"];
        assert!(rounded.contains(&number), "{text}");
    }
}

#[test]
fn the_json_encloses_each_root_within_its_uniqueness_region() {
    let report = run(&["solve", "-", "--json"], SQUARE_ROOTS).report(0);
    let envelope = json!({
        "format": 1, "command": "solve", "status": "complete", "variables": ["x"],
        "precision": 53, "undecided": [], "pending": [],
    });
    for (field, value) in envelope.as_object().unwrap() {
        assert_eq!(&report[field], value, "{field}");
    }
    let minus_root_2 = format!("-{ROOT_2}");
    let [below, above] = list(&report["roots"]) else { panic!("{report}") };
    for (root, own, other) in [(below, &*minus_root_2, ROOT_2), (above, ROOT_2, &*minus_root_2)] {
        let (enclosure, unique_in) = (&root["box"][0], &root["unique_in"][0]);
        assert!(holds(enclosure, own) && !holds(unique_in, other), "{root}");
        assert!(list(enclosure).iter().all(|bound| holds(unique_in, bound.as_str().unwrap())));
        assert_eq!(root["on_boundary"], false);
    }
}

#[test]
fn every_method_proves_the_same_count() {
    for method in ["auto", "componentwise", "gauss-seidel", "krawczyk"] {
        let model = "examples/models/roots/sines-2.mbx";
        let report = run(&["solve", model, "--json", "--method", method], "").report(0);
        assert_eq!(list(&report["roots"]).len(), 5, "{method}");
    }
}

#[test]
fn more_equations_than_variables_are_taken() {
    let model = "Variables x in [0, 1]; Constraints x = 0; x^2 = 0;";
    assert_eq!(list(&run(&["solve", "-", "--json"], model).report(0)["roots"]).len(), 1);
}

#[test]
fn an_empty_box_is_a_complete_answer() {
    let outcome = run(&["solve", "-"], "Variables x in [2, 3]; Constraints x^2 = 2;");
    assert_eq!(outcome.code, Some(0));
    assert!(outcome.stdout.starts_with("Complete: no root"), "{outcome:?}");
}

#[test]
fn a_double_root_is_undecided_and_says_why() {
    let model = "Variables x in [0, 3]; Constraints 1 - cos(x - sqrt(2)) = 0;";
    let report = run(&["solve", "-", "--json"], model).report(3);
    assert_eq!((&report["status"], list(&report["roots"]).len()), (&json!("undecided"), 0));
    let [part] = list(&report["undecided"]) else { panic!("{report}") };
    assert!(holds(&part["box"][0], ROOT_2));
    let text = run(&["solve", "-"], model).stdout;
    assert!(text.starts_with("Undecided: ") && text.contains(part["reason"].as_str().unwrap()));
}

#[test]
fn a_limit_stops_the_search_and_lists_the_rest() {
    for (flag, value, stop) in [("--max-boxes", "2", "max-boxes"), ("--timeout", "0", "timeout")] {
        let report = run(&["solve", ROBOT, "--json", flag, value], "").report(4);
        assert_eq!([&report["status"], &report["stop"]], ["stopped", stop]);
        assert!(!list(&report["pending"]).is_empty());
        assert!(run(&["solve", ROBOT, flag, value], "").stdout.starts_with("Stopped at "));
    }
}

#[test]
fn first_stops_at_so_many_roots_and_resumes() {
    let file = scratch("first").join("report.json");
    let file = file.to_str().unwrap();
    let solve = |flags: &[&str]| {
        run(&[&["solve", ROBOT, "--threads", "1", "--output", file], flags].concat(), "")
    };
    assert!(solve(&["--first", "1"]).stdout.starts_with("Stopped at the number of roots"));
    let report = solve(&["--json", "--first", "5", "--resume", file]).report(4);
    assert_eq!([&report["status"], &report["stop"]], ["stopped", "first"]);
    assert!(
        (5..16).contains(&list(&report["roots"]).len()) && !list(&report["pending"]).is_empty()
    );
    for flags in [["--json", "--resume", file], ["--json", "--first", "17"]] {
        assert_eq!(list(&solve(&flags).report(0)["roots"]).len(), 16);
    }
    solve(&["--first", "0"]).assert_refused("--first");
}

#[test]
fn a_continuum_ends_with_a_hint() {
    let model = "Variables x in [0, 1]; y in [0, 1]; Constraints sin(x - y) = 0; 2*x = 2*y;";
    let outcome = run(&["solve", "-"], model);
    assert!(matches!(outcome.code, Some(3 | 4)) && outcome.stderr.contains("boxwise cover"));
}

#[test]
fn a_warning_names_its_place_and_leaves_the_json_alone() {
    let model = "Variables\n  x, y in [0, 5];\nConstraints x = 1; y = 2;";
    let outcome = run(&["solve", "-", "--json"], model);
    assert!(outcome.stderr.starts_with("<stdin>:2:"), "{outcome:?}");
    assert_eq!(list(&outcome.report(0)["roots"]).len(), 1);
}

#[test]
fn closed_pipes_are_no_failure() {
    for (model, code) in [(SQUARE_ROOTS, 0), ("no model", 2)] {
        let mut child = command(&["solve", "-"]).spawn().unwrap();
        drop((child.stdout.take(), child.stderr.take()));
        child.stdin.take().unwrap().write_all(model.as_bytes()).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(code));
    }
}

#[test]
fn the_version_names_the_kernels_and_features() {
    let version = finish(command(&["--version"]).env("BOXWISE_SIMD", "portable"), "").stdout;
    assert!(version.contains("kernels: portable"), "{version}");
    assert_eq!(version.contains("mpfr"), cfg!(feature = "mpfr"));
}

#[cfg(feature = "mpfr")]
#[test]
fn more_bits_give_more_digits() {
    for (asked, used) in [("54", 106), ("107", 256), ("256", 256)] {
        let report = run(&["solve", "-", "--json", "--precision", asked], SQUARE_ROOTS).report(0);
        assert_eq!(report["precision"], used);
        let side = &report["roots"][1]["box"][0];
        assert!(holds(side, ROOT_2), "{side}");
        let agreed = &ROOT_2[..used / 4];
        assert!(list(side).iter().all(|bound| bound.as_str().unwrap().starts_with(agreed)));
    }
}

#[test]
fn hints_name_the_likely_cause() {
    for (model, hint) in [
        ("Variables x; Constraints sin(x) = 0.5;", "give it a range"),
        ("Variables x in [-1, 1]; Constraints x^2 = [0, 0.1];", "an interval constant"),
        (
            "Variables x in [0, 1]; y in [0, 1]; Constraints sin(x - y) = 0; exp(x) = exp(y); x > y;",
            "a margin",
        ),
    ] {
        let outcome = run(&["solve", "-", "--threads", "1", "--max-boxes", "100000"], model);
        assert!(outcome.stderr.contains(hint), "{model}: {}", outcome.stderr);
        assert!(outcome.stdout.lines().count() < 7000, "{model}");
    }
}
