//! What a report says besides its findings.

use boxwise::interval::F64;
use boxwise::report::Report;
use boxwise::{Model, Solver};

use crate::run::{ROBOT, SQUARE_ROOTS, list, run, scratch};

#[test]
fn every_undecided_box_has_a_kind() {
    for (command, model, kind) in [
        (
            "solve - --max-precision 53",
            "Variables x in [0, 1]; Constraints sqrt(cos(x) - x) = x - cos(x);",
            "irregular",
        ),
        ("verify - --at 1", "Variables x in [0, 1]; Constraints x = 2;", "outside"),
        (
            "region - --parameters p --at 2,1",
            "Variables x in [0, 1]; p; Constraints x = 2*p;",
            "outside",
        ),
    ] {
        let arguments: Vec<_> = command.split(' ').chain(["--json"]).collect();
        assert_eq!(run(&arguments, model).report(3)["undecided"][0]["kind"], kind, "{command}");
    }
}

#[test]
fn a_stopped_run_says_how_much_is_done_and_how_to_go_on() {
    let stopped = |flags: &[&str]| {
        run(&[&["solve", ROBOT, "--max-boxes", "11", "--threads", "1"], flags].concat(), "")
    };
    let outcome = stopped(&["--json"]);
    let report = outcome.report(4);
    let left: f64 = list(&report["pending_shares"]).iter().map(|it| it.as_f64().unwrap()).sum();
    assert!(left > 0.0 && report["share_done"] == 1.0 - left, "{report}");
    assert!(outcome.stderr.contains("add `--output FILE`"), "{outcome:?}");

    let file = scratch("go-on").join("report.json");
    let outcome = stopped(&["--output", file.to_str().unwrap()]);
    let done = format!("{:.2}% of the box is done", ((1.0 - left) * 1e4).floor() / 100.0);
    assert!(outcome.stdout.contains(&done), "{outcome:?}");
    assert!(outcome.stderr.contains(&format!("`--resume {}`", file.display())), "{outcome:?}");
    assert!(run(&["solve", ROBOT, "--json"], "").report(0).get("share_done").is_none());
}

#[test]
fn the_shares_of_a_paving_agree_with_its_verdict() {
    let text = |constraint: &str| {
        let model = format!("Variables x in [-9, 9]; p in [0, 3]; Constraints {constraint};");
        run(&["pave", "-", "--parameters", "p", "--resolution", "1e-7"], &model).stdout
    };
    let all = text("x^3 + x = sin(9*p)");
    assert!(all.contains("every parameter") && all.contains("feasible   100.00%"), "{all}");
    let most = text("x^2 = p - 1e-5");
    assert!(most.contains("99.99% of the parameter box, and ruled out for <0.01%"), "{most}");
}

#[test]
fn the_wrong_number_of_names_is_refused() {
    let model = |text: &str| text.parse::<Model>().unwrap();
    let (square, line) = (
        model(SQUARE_ROOTS),
        model("Variables x in [0, 1]; p in [0, 1]; Constraints x = p/2 + 0.25;"),
    );
    let (solver, names) = (Solver::<F64>::new(), ["a", "b", "c"]);
    let reports: [&dyn Fn() -> Report; 7] = [
        &|| Report::of_solutions(&names, &solver.solve(&square, square.domain()).unwrap()),
        &|| {
            Report::of_verification(
                &names,
                &solver.verify(&square, square.domain(), &[1.0]).unwrap(),
            )
        },
        &|| Report::of_cover(&names, &solver.cover(&line, line.domain(), 0.5).unwrap()),
        &|| Report::of_paving(&names, &solver.pave(&line, line.domain(), &[1], 0.5).unwrap()),
        &|| {
            Report::of_region(
                &names,
                &solver.region(&line, line.domain(), &[1], &[0.5; 2]).unwrap(),
            )
        },
        &|| Report::of_trace(&names, &boxwise::trace(&line, line.domain(), &[0.5; 2]).unwrap()),
        &|| Report::of_curves(&names, &boxwise::curves(&line, line.domain()).unwrap()),
    ];
    for report in reports {
        let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(report)).unwrap_err();
        assert!(panic.downcast_ref::<String>().unwrap().contains("one name for each of"));
    }
}
