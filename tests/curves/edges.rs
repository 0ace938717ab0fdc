//! Where a curve leaves the box, and where it only seems to.

use super::*;

#[test]
fn touching_the_edge_is_not_leaving() {
    for stepping in STEPPINGS {
        let model = plane("[-1, 1]", "x^2 + y^2 = 1");
        for from in [[0.6, 0.8], [1.0, 0.0], [0.0, 1.0]] {
            let trace = solver(stepping).trace(&model, model.domain(), &from).unwrap();
            assert!(
                trace.curve().is_closed() && trace.curve().folds().len() == 2,
                "{stepping:?} {from:?}"
            );
        }
    }
}

#[test]
fn the_briefest_excursion_ends_the_curve() {
    for stepping in STEPPINGS {
        for digits in [3, 6, 9, 12] {
            let model = plane(&format!("[-2, 1 - 1e-{digits}]"), "x^2 + y^2 = 1");
            let trace = solver(stepping).trace(&model, model.domain(), &[0.6, 0.8]).unwrap();
            let gap = 10f64.powi(-digits);
            let (inner, outer) = ((gap * (2.0 - gap)).sqrt(), 1.0 - gap);
            let ends = trace.curve().ends();
            assert!(
                ends.len() == 2 && holds(ends[0].enclosure(), &[outer, inner]),
                "{stepping:?} {ends:?}"
            );
            assert!(
                holds(ends[1].enclosure(), &[inner, outer]) && width(ends[1].enclosure()) < 1e-8
            );
            assert!(trace.curve().folds().is_empty() && trace.curve().possible_folds().is_empty());
        }
    }
}

#[test]
fn a_curve_leaves_through_a_corner_or_along_the_edge() {
    assert!(leaves_at(traced(&plane("[-0.1, 0.1]", "x = y"), &[0.0, 0.0]).curve(), &[0.1, 0.1]));
    let text = "Variables x in [-1, 1]; y in [0.3, 2]; Constraints y = 0.3 + (x - 0.1)^3;";
    let trace = traced(&text.parse().unwrap(), &[0.6, 0.4]);
    let end = &trace.curve().ends()[0];
    assert!(end.reason() == EndReason::Boundary && holds(end.enclosure(), &[0.1, 0.3]), "{end:?}");
    assert!(width(end.enclosure()) < 1e-3, "{end:?}");
}

#[test]
fn a_curve_in_a_face_goes_on() {
    let text = "Variables z in [0, 1]; x in [-2, 2]; y in [-2, 2];
                Constraints x^2 + y^2 + z = 1; x^2 + y^2 - z = 1;";
    assert!(traced(&text.parse().unwrap(), &[0.0, 0.6, 0.8]).curve().is_closed());
}

#[test]
fn a_start_on_the_edge_is_an_end() {
    for from in [[0.0, 0.0], [-0.01, 0.02]] {
        let trace = traced(&plane("[0, 1]", "y = 0.5*x + 0.25*x^2"), &from);
        assert!(leaves_at(trace.curve(), &[0.0, 0.0]) && leaves_at(trace.curve(), &[1.0, 0.75]));
    }
}

#[test]
fn an_excursion_at_the_rounding_errors_lists_no_arc_twice() {
    for floats in 0..12 {
        let model = plane(&format!("[-2, 1 - {floats}*2^-53]"), "x^2 + 0.3*x*y + y^2 = 0.9775");
        let found = all_curves(&model);
        for point in [[0.0, -(0.9775f64.sqrt())], [0.9775f64.sqrt(), 0.0]] {
            let steps = found.curves().iter().flat_map(|curve| curve.steps());
            assert!(
                (1..=2).contains(&steps.filter(|step| holds(step.enclosure(), &point)).count())
            );
            assert_eq!(found.curves().iter().filter(|curve| passes(curve, &point)).count(), 1);
        }
        assert_eq!(found.stop(), None);
    }
}

#[test]
fn an_end_in_a_corner_holds_the_exit_through_either_face() {
    let text = "Constants c in [-0.01, 0.01]; Variables x in [-1, 1]; y in [-1, 1]; Constraints y = x + c;";
    let model: Model = text.parse().unwrap();
    for stepping in STEPPINGS {
        let trace = solver(stepping).trace(&model, model.domain(), &[0.0, 0.0]).unwrap();
        for (end, sign) in trace.curve().ends().iter().zip([-1.0, 1.0]) {
            let x = end.enclosure();
            assert!(holds(x, &[sign, 0.99 * sign]) && holds(x, &[0.99 * sign, sign]), "{x:?}");
            assert!(width(x) < 0.05 || stepping != Stepping::Parallelotope, "{x:?}");
        }
    }
    // It leaves through the top, a hair before the right side.
    let trace = traced(&plane("[-1, 1]", "y = x + 1e-20"), &[0.0, 0.0]);
    let x = trace.curve().ends()[1].enclosure();
    assert!(x[0].lo() < 1.0 && width(x) < 1e-14, "{x:?}");
}

#[test]
fn a_curve_that_runs_in_a_face_ends_at_a_narrow_bulge() {
    for bulge in ["1e-4*exp(-1e6*(x - 0.3)^2)", "max(0, 1e-5 - (x - 0.3)^2)"] {
        let trace = traced(&plane("[-1, 1]", &format!("y = 1 + {bulge}")), &[0.0, 1.0]);
        assert!(
            passes(trace.curve(), &[0.29, 1.0]) && !passes(trace.curve(), &[0.31, 1.0]),
            "{bulge}"
        );
    }
}

#[test]
fn a_curve_that_may_never_enter_the_box_is_undecided() {
    for equation in ["y = 1 + 1e-20 + x^2", "x + y = 2 + 1e-20"] {
        let from = if equation.contains('^') { [0.0, 1.0] } else { [1.0, 1.0] };
        let trace = traced(&plane("[-1, 1]", equation), &from);
        let [zone] = trace.undecided() else { panic!("{equation}: {:?}", trace.undecided()) };
        assert!(holds(zone.enclosure(), &from) && width(zone.enclosure()) < 1e-6, "{zone:?}");
    }
}
