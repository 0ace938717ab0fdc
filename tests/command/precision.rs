//! The precision rises by itself, and only where that helps.

use serde_json::Value;

use crate::run::{ROBOT, SQUARE_ROOTS, holds, list, run, scratch};

const ROOT_2: &str = "1.41421356237309504880168872420969807856967187537694807317667973799073";

fn solve(variables: &str, constraints: &str, flags: &[&str], code: i32) -> Value {
    let model = format!("Variables {variables}; Constraints {constraints};");
    run(&[&["solve", "-", "--json"], flags].concat(), &model).report(code)
}

fn count(report: &Value, field: &str) -> usize {
    list(&report[field]).len()
}

/// How many leading digits the two bounds of a side share.
fn agreed(side: &Value) -> usize {
    let [lo, hi] = [0, 1].map(|end| side[end].as_str().unwrap().bytes());
    lo.zip(hi).take_while(|(a, b)| a == b).filter(|(digit, _)| digit.is_ascii_digit()).count()
}

/// `(u - 1)·(u - 2)···(u - degree) = 0`, multiplied out.
fn wilkinson(degree: i128, u: &str) -> String {
    let mut coefficients = vec![1i128];
    for root in 1..=degree {
        coefficients.insert(0, 0);
        for power in 0..coefficients.len() - 1 {
            coefficients[power] -= root * coefficients[power + 1];
        }
    }
    let terms = coefficients.iter().enumerate().map(|(power, it)| format!("({it})*{u}^{power}"));
    format!("{} = 0", terms.collect::<Vec<_>>().join(" + "))
}

#[test]
fn an_expanded_polynomial_needs_no_more_bits() {
    let report = solve("x in [0, 13]", &wilkinson(12, "x"), &[], 0);
    assert_eq!((count(&report, "roots"), &report["precision"]), (12, &53.into()));
    for (root, place) in list(&report["roots"]).iter().zip(1..) {
        assert!(holds(&root["box"][0], &place.to_string()), "{root}");
    }
}

#[test]
fn terms_that_cancel_rise_unless_that_is_turned_off() {
    let equation = wilkinson(12, "exp(x)");
    let report = solve("x in [-1, 3]", &equation, &[], 0);
    assert_eq!((count(&report, "roots"), &report["precision"]), (12, &106.into()));
    for (root, place) in list(&report["roots"]).iter().zip(1..) {
        let [lo, hi]: [f64; 2] =
            [0, 1].map(|end| root["box"][0][end].as_str().unwrap().parse().unwrap());
        assert!((lo - 1e-15..hi + 1e-15).contains(&f64::from(place).ln()), "{root}");
    }
    let off = solve("x in [-1, 3]", &equation, &["--max-precision", "53"], 3);
    assert!(count(&off, "roots") < 12 && off["precision"] == 53);
}

#[test]
fn a_root_astride_an_edge_or_an_inequality_is_placed() {
    for (range, inequality, roots) in [
        ("[1.41421356237309505, 2]", "x > 0", 0),
        ("[1.41421356237309504, 2]", "x > 0", 1),
        ("[1, 2]", "x >= 1.41421356237309505", 0),
        ("[1, 2]", "x <= 1.41421356237309505", 1),
    ] {
        let (variables, constraints) = (format!("x in {range}"), format!("x^2 = 2; {inequality}"));
        let report = solve(&variables, &constraints, &[], 0);
        assert_eq!(count(&report, "roots"), roots, "{range}, {inequality}");
        assert!(list(&report["roots"]).iter().all(|root| root["on_boundary"] == false));

        let model = format!("Variables {variables}; Constraints {constraints};");
        run(&["verify", "-", "--at", "1.5", "--json"], &model).report(if roots == 0 {
            3
        } else {
            0
        });
    }
}

#[test]
fn what_more_bits_cannot_help_stays_low() {
    let on_the_edge = solve("x in [0, ln(2)]", "sinh(x) = 0.75", &[], 0);
    assert!(on_the_edge["precision"] == 53 && on_the_edge["roots"][0]["on_boundary"] == true);
    let double = solve("x in [0, 3]", "1 - cos(x - sqrt(2)) = 0", &[], 3);
    assert!(double["precision"].as_u64().unwrap() <= 256);
    let blurred = "Constants a in [-0.1, 0.1]; Variables x in [-1, 1]; Constraints x^2 = a;";
    assert_eq!(run(&["solve", "-", "--json"], blurred).report(3)["precision"], 53);

    let highest = boxwise::TIERS.last().unwrap().to_string();
    let line = "Variables x in [-1, 1]; y in [-1, 1]; Constraints sin(x - y) = 0; 2*x - 2*y = 0;";
    let report = run(&["solve", "-", "--json", "--max-precision", &highest], line).report(4);
    assert!(report["stop"] == "continuum" && report["precision"] == 53, "{}", report["stats"]);
}

#[test]
fn nearly_dependent_equations_are_no_continuum() {
    let constraints = "x^2 + y^2 = 5; x^2 + y^2 + 1e-20*(x*y - 2) = 5";
    assert_eq!(count(&solve("x in [-3, 3]; y in [-3, 3]", constraints, &[], 0), "roots"), 4);
}

#[test]
fn a_run_in_stretches_rises_as_one_run_does() {
    let model = format!("Variables x in [-1, 3]; Constraints {};", wilkinson(12, "exp(x)"));
    let file = scratch("rising").join("report.json");
    let file = file.to_str().unwrap();
    let stretch = ["solve", "-", "--json", "--threads", "1", "--max-boxes", "9", "--output", file];
    let mut outcome = run(&stretch, &model);
    while outcome.code == Some(4) {
        outcome = run(&[&stretch[..], &["--resume", file]].concat(), &model);
    }
    let (pieced, whole) = (outcome.report(0), run(&stretch[..3], &model).report(0));
    assert_eq!((count(&pieced, "roots"), &pieced["precision"]), (12, &whole["precision"]));
}

#[test]
fn roots_are_narrowed_to_the_digits_asked_for() {
    for command in [&["solve", "-"][..], &["verify", "-", "--at", "1"]] {
        for (digits, precision) in [("10", 53), ("28", 106)] {
            let report = run(&[command, &["--json", "--digits", digits]].concat(), SQUARE_ROOTS);
            let report = report.report(0);
            let side = &list(&report["roots"]).last().unwrap()["box"][0];
            assert!(
                holds(side, ROOT_2) && agreed(side) >= digits.parse::<usize>().unwrap(),
                "{side}"
            );
            assert_eq!(report["precision"], precision);
        }
    }
    let (plain, narrowed) = (&["solve", ROBOT, "--json"], ["--digits", "25"]);
    let narrowed = run(&[&plain[..], &narrowed].concat(), "").report(0);
    assert_eq!(narrowed["stats"]["boxes"], run(plain, "").report(0)["stats"]["boxes"]);
    let sides = list(&narrowed["roots"]).iter().flat_map(|root| list(&root["box"]));
    assert!(sides.map(agreed).min() >= Some(23) && count(&narrowed, "roots") == 16);
}

#[test]
fn digits_out_of_reach_are_named() {
    let asked = |digits| run(&["solve", "-", "--digits", digits], SQUARE_ROOTS);
    asked("1300").assert_refused("1300 digits need 4321 bits");
    if !cfg!(feature = "mpfr") {
        asked("40").assert_refused("the feature `mpfr`");
    }
    let blurred = "Constants a in [2, 2.0001]; Variables x in [1, 2]; Constraints x^2 = a;";
    let outcome = run(&["solve", "-", "--digits", "20"], blurred);
    assert!(outcome.code == Some(0) && outcome.stderr.contains("fewer digits"), "{outcome:?}");
}

#[cfg(feature = "mpfr")]
#[test]
fn the_range_of_floats_is_no_limit() {
    for (variables, constraints, roots) in [
        ("x in [0, 2]", "x^2 - 2*x + 1 = 1e-700", 2),
        ("x in [0, 2]", "x^2 - 2*x + 1 = -1e-700", 0),
        ("x in [0, 2]; y in [0, 2]", "(x - 1)^2 + (y - 1)^2 = 1e-700; x = y", 2),
        ("y in [-5, 5]", "1e340*y^3 - 7e340*y + 6e340 = 0", 3),
        ("y in [-5, 5]", "1e-340*y^3 - 7e-340*y + 6e-340 = 0", 3),
        ("x in [0, 1e400]", "x^2 = 2e700", 1),
    ] {
        assert_eq!(count(&solve(variables, constraints, &[], 0), "roots"), roots, "{constraints}");
    }
    let report = solve("x in [1, 2]", "x^2 = 2", &["--digits", "1000"], 0);
    assert!(agreed(&report["roots"][0]["box"][0]) >= 1000);
}

#[test]
fn digits_that_constants_blur_cost_verify_no_proof() {
    let model = "Constants c in [1, 2]; Variables x in [-5, 5]; Constraints x^2 = c;";
    let report = run(&["verify", "-", "--at", "1.02", "--digits", "10", "--json"], model).report(0);
    let number = |value: &Value| value.as_str().unwrap().parse::<f64>().unwrap();
    // For c = 1, the other root is -1.
    assert!(
        number(&report["center"][0][0]) - number(&report["exclusion_radius"]) >= -1.0,
        "{report}"
    );
}
