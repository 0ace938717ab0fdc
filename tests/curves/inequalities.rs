//! Curves that inequalities cut, or only touch.

use boxwise::Status;
use proptest::prelude::*;

use super::*;

#[test]
fn a_curve_that_touches_an_edge_or_runs_in_it_goes_on() {
    for inequality in ["x <= 1", "x + y <= sqrt(2)", "x^2 + y^2 <= 1", "x^2 > -1"] {
        let found = all_curves(&plane("[-2, 2]", &format!("x^2 + y^2 = 1; {inequality}")));
        assert_eq!((counts(&found), found.status()), ((1, 0), Status::Complete), "{inequality}");
    }
}

#[test]
fn the_briefest_breach_ends_the_curve() {
    for digits in [3, 7, 12] {
        let model = plane("[-2, 2]", &format!("x^2 + y^2 = 1; 0.6*x + 0.8*y <= 1 - 1e-{digits}"));
        let found = all_curves(&model);
        assert_eq!((counts(&found), found.status()), ((0, 1), Status::Complete), "{digits}");
    }
}

#[test]
fn no_gap_hides_in_a_long_search_or_at_a_corner() {
    let is_loop = |constraints: &str| {
        let model = plane("[-2, 2]", constraints);
        let solver = boxwise::Solver::<F64>::new().max_boxes(60);
        solver.trace(&model, model.domain(), &[-1.0, 0.0]).unwrap().curve().is_closed()
    };
    assert!(is_loop("x^2 + y^2 = 1; x^2 + y^2 <= 1.001"));
    assert!(!is_loop("x^2 + y^2 = 1; x^2 + y^2 + max(0, 0.01 - abs(x - 0.55)) <= 1 + 1e-9"));
    for constraints in
        ["abs(x) + abs(y) = 1; abs(x - 2e-8) >= 1e-8", "max(abs(x), abs(y)) = 1; x < 1"]
    {
        assert_eq!(counts(&all_curves(&plane("[-2, 2]", constraints))).0, 0, "{constraints}");
    }
}

#[test]
fn a_curve_ends_where_it_runs_into_a_strict_edge() {
    let found = all_curves(&plane("[-2, 2]", "y = max(0, x); y > 0"));
    let [curve] = found.curves() else { panic!("{:?}", counts(&found)) };
    assert!(curve.steps().iter().all(|step| step.point()[0].lo() > -1e-3));
}

#[test]
fn a_curve_ends_where_an_inequality_is_undefined() {
    let found = all_curves(&plane("[-2, 2]", "x^2 + y^2 = 1; sqrt(x) <= 2"));
    let [curve] = found.curves() else { panic!("{:?}", counts(&found)) };
    assert!(leaves_at(curve, &[0.0, 1.0]) && leaves_at(curve, &[0.0, -1.0]));
}

#[test]
fn a_branch_in_the_edge_of_a_strict_inequality_is_no_curve() {
    for (relation, open) in [(">", 1), (">=", 3)] {
        let found = all_curves(&plane("[-2, 2]", &format!("x*y = x^3; x {relation} 0")));
        assert_eq!((counts(&found), found.undecided().len()), ((0, open), 1), "{relation}");
    }
}

#[test]
fn a_curve_that_only_touches_from_outside_is_undecided() {
    let found = all_curves(&plane("[-2, 2]", "x^2 + y^2 = 1; x >= 1"));
    let ([], [zone]) = (found.curves(), found.undecided()) else { panic!("{found:?}") };
    assert!(holds(zone.enclosure(), &[1.0, 0.0]) && width(zone.enclosure()) < 1e-6);
}

#[test]
fn a_start_just_outside_is_moved_in() {
    let trace = traced(&plane("[-2, 2]", "x^2 + y^2 = 1; x >= 0.6"), &[0.59, 0.81]);
    assert!(leaves_at(trace.curve(), &[0.6, 0.8]) && leaves_at(trace.curve(), &[0.6, -0.8]));
}

#[test]
fn an_end_holds_the_exit_for_each_value_of_a_constant() {
    let text = "Constants c in [0.49, 0.51]; Variables x in [-1, 1]; y in [-1, 1];
                Constraints y = x; x + y <= 2*c;";
    let trace = traced(&text.parse().unwrap(), &[0.0, 0.0]);
    let x = trace.curve().ends()[1].enclosure();
    assert!(holds(x, &[0.49, 0.49]) && holds(x, &[0.51, 0.51]), "{x:?}");
}

proptest! {
    #![proptest_config(seeded(16))]

    /// Discs around evenly spaced points of a tilted circle each take a bite out of it.
    #[test]
    fn bites_leave_as_many_arcs(
        (bites, turn) in (1..6u8, hundredths(0..600)),
        (radius, tilt) in (hundredths(1..50), hundredths(-90..90)),
        stepping in stepping(),
    ) {
        let bite = |k| {
            let angle = format!("({turn} + 2*pi*{k}/{bites})");
            format!("(x - cos{angle})^2 + (y - sin{angle})^2 {} {radius}^2;", [">=", ">"][usize::from(k % 2 == 1)])
        };
        let text = format!(
            "Variables x in [-2, 2]; y in [-2, 2]; z in [-2, 2];
             Constraints x^2 + y^2 = 1; z = {tilt}*x + 0.3*y; {}",
            (0..bites).map(bite).collect::<String>()
        );
        let model: Model = text.parse().unwrap();
        let found = solver(stepping).curves(&model, model.domain()).unwrap();
        prop_assert_eq!((counts(&found), found.status()), ((0, usize::from(bites)), Status::Complete));
        let (half, pitch) = (2.0 * (0.5 * radius).asin(), std::f64::consts::TAU / f64::from(bites));
        let at = |angle: f64| [angle.cos(), angle.sin(), tilt * angle.cos() + 0.3 * angle.sin()];
        for first in (0..bites).map(|k| turn + pitch * f64::from(k)) {
            let is_arc = |curve: &Curve| {
                leaves_at(curve, &at(first + half))
                    && passes(curve, &at(first + 0.5 * pitch))
                    && leaves_at(curve, &at(first + pitch - half))
            };
            prop_assert!(found.curves().iter().any(is_arc));
        }
    }
}
