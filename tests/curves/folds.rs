//! Each turning point of the last variable is counted once, or listed as possible.

use super::*;

#[test]
fn a_fold_at_the_start_is_counted_once() {
    for stepping in STEPPINGS {
        for (equation, folds) in [("x^2 + y^2 = 1", 2), ("y = 1 - x^2", 1)] {
            let model = plane("[-2, 2]", equation);
            let trace = solver(stepping).trace(&model, model.domain(), &[0.0, 1.0]).unwrap();
            let curve = trace.curve();
            assert_eq!(
                (curve.folds().len(), curve.possible_folds().len()),
                (folds, 0),
                "{equation}"
            );
            assert!(
                curve.folds().iter().any(|fold| holds(fold, &[0.0, 1.0]) && width(fold) < 1e-12)
            );
        }
    }
}

#[test]
fn close_folds_are_told_apart() {
    let trace = traced(&plane("[-2, 2]", "y = x^3 - 3e-10*x"), &[1.0, 1.0]);
    let [first, second] = trace.curve().folds() else { panic!("{:?}", trace.curve().folds()) };
    assert!(holds(first, &[-1e-5, 0.0]) && holds(second, &[1e-5, 0.0]));
    let trace = traced(&plane("[-2, 2]", "y = x^3 + 3e-10*x"), &[1.0, 1.0]);
    assert!(trace.curve().folds().is_empty() && trace.curve().possible_folds().is_empty());
}

#[test]
fn many_folds_in_a_thin_curve_are_all_found() {
    let trace = traced(&plane("[-1, 1]", "y = 1e-6*sin(300*x)"), &[0.0, 0.0]);
    assert_eq!((trace.curve().folds().len(), trace.curve().possible_folds().len()), (190, 0));
}

#[test]
fn what_second_derivatives_cannot_settle_is_possible() {
    for equation in ["y = x^3", "y = x^4", "y = x*abs(x)"] {
        let trace = traced(&plane("[-2, 2]", equation), &[1.0, 1.0]);
        let curve = trace.curve();
        let [possible] = curve.possible_folds() else {
            panic!("{equation}: {:?}", curve.possible_folds())
        };
        assert!(
            curve.folds().is_empty() && holds(possible, &[0.0, 0.0]) && width(possible) < 1e-3,
            "{possible:?}"
        );
    }
    let level = traced(&plane("[-2, 2]", "y = 0.5"), &[1.0, 0.5]);
    let [all] = level.curve().possible_folds() else { panic!("one stretch") };
    assert!(holds(all, &[-2.0, 0.5]) && holds(all, &[2.0, 0.5]));
}

#[test]
fn rounding_errors_at_a_crossing_make_no_swarm_of_possible_folds() {
    let trace = traced(&plane("[-2, 2]", "x^2 - 0.6*x - y^2 + 1.4*y = 0.4"), &[-0.7, -0.3]);
    let possible = trace.curve().possible_folds();
    assert!(possible.len() < 30 && possible.iter().all(|x| width(x) < 1e-5), "{possible:?}");
    assert!(trace.stats().verification_steps < 5000, "{:?}", trace.stats());
}

#[test]
fn the_noise_at_a_pitchfork_is_few_possible_folds() {
    // The points of period two of the logistic map branch off at r = 3.
    let model: Model = "Variables x in [0.5, 0.9]; r in [2.5, 3.2];
        Constraints r*(r*x*(1 - x))*(1 - r*x*(1 - x)) = x;"
        .parse()
        .unwrap();
    let trace = traced(&model, &[0.76, 3.1]);
    let possible = trace.curve().possible_folds();
    assert!(trace.curve().folds().is_empty() && possible.len() < 10, "{}", possible.len());
    assert!(possible.iter().all(|x| x[1].is_subset(&F64::new(2.999, 3.001))), "{possible:?}");
}

#[test]
fn flat_places_hide_no_fold_between_them() {
    for (range, height, folds, flats) in
        [("[0.1, 20]", "0.001*sin(10*x)^3", 64, 63), ("[1000000, 1000050]", "sin(x)^3", 16, 16)]
    {
        let text = format!("Variables x in {range}; t in [-2, 2]; Constraints t = {height};");
        let found = all_curves(&text.parse().unwrap());
        let curve = &found.curves()[0];
        assert_eq!((curve.folds().len(), curve.possible_folds().len()), (folds, flats), "{height}");
    }
}
