//! Curves through the kinks of `min`, `max` and `abs`.

use boxwise::Status;
use proptest::prelude::*;

use super::*;

#[test]
fn a_corner_is_passed_though_no_variable_moves_one_way() {
    for stepping in STEPPINGS {
        // In the second box the curve runs in two faces.
        for (range, from) in
            [("[-1, 1]", [0.0, 0.5]), ("[-1, 1]", [0.0, 0.0]), ("[0, 1]", [0.5, 0.0])]
        {
            let model = plane(range, "min(x, y) = 0");
            let trace = solver(stepping).trace(&model, model.domain(), &from).unwrap();
            assert!(leaves_at(trace.curve(), &[0.0, 1.0]) && leaves_at(trace.curve(), &[1.0, 0.0]));
            let found = solver(stepping).curves(&model, model.domain()).unwrap();
            assert_eq!((counts(&found), found.status()), ((0, 1), Status::Complete), "{range}");
        }
    }
}

#[test]
fn a_turn_at_a_kink_is_a_proved_fold() {
    for (range, equation, from, folds) in [
        ("[-2, 2]", "abs(x) + abs(y) = 1", [0.3, 0.7], &[[0.0, 1.0], [0.0, -1.0]][..]),
        ("[-2, 2]", "y = max(x, -x)", [1.0, 1.0], &[[0.0, 0.0]]),
        ("[0, 2]", "y = abs(x - 1)", [0.5, 0.5], &[[1.0, 0.0]]),
        ("[-2, 2]", "y = abs(x) + max(0, x) - min(x, 0)", [0.5, 1.0], &[[0.0, 0.0]]),
        ("[-2, 2]", "y = x + 0.5*abs(x)", [1.0, 1.5], &[]),
    ] {
        let trace = traced(&plane(range, equation), &from);
        let curve = trace.curve();
        assert_eq!(
            (curve.folds().len(), curve.possible_folds()),
            (folds.len(), &[][..]),
            "{equation}"
        );
        assert!(
            folds.iter().all(|at| curve.folds().iter().any(|x| holds(x, at) && width(x) < 1e-12))
        );
    }
}

#[test]
fn a_curve_may_leave_at_a_corner_or_just_before_it() {
    let model = plane("[-1, 1]", "min(x - 0.2, 1 - y) + 0.5*(y - 1) = 0");
    let found = all_curves(&model);
    assert_eq!(found.status(), Status::Complete);
    assert!(
        found.curves().iter().any(|curve| passes(curve, &[0.9, 1.0]) && passes(curve, &[0.7, 0.0]))
    );
    // The arms meet on the edge of the inequality, and only one is inside it.
    let found = all_curves(&plane("[-1, 1]", "min(x - 0.3, y - 0.1) = 0; x <= y + 0.2"));
    assert_eq!((counts(&found), found.status()), ((0, 1), Status::Complete));
    assert!(leaves_at(&found.curves()[0], &[0.3, 0.1]), "{:?}", found.curves()[0].ends());
    // The tip sticks out of the box.
    let found = all_curves(&plane("[-1, 1]", "y = 1 + 1e-9 - abs(x)"));
    assert_eq!((counts(&found), found.status()), ((0, 2), Status::Complete));
}

#[test]
fn stability_changes_at_a_corner() {
    // The slope by `x` is 2 on one arm, and -1 on the other.
    let model = plane("[-1, 1]", "max(2*x, -x) - y = 0");
    let solver = solver(Stepping::Parallelotope).stability(true);
    let trace = solver.trace(&model, model.domain(), &[0.25, 0.5]).unwrap();
    for step in trace.curve().steps() {
        let x = &step.enclosure()[0];
        let is_right = match step.unstable() {
            Some(count) => x.is_positive() == (count == 1) && !x.contains_zero(),
            None => x.mag_f64() < 1e-5,
        };
        assert!(is_right, "{step:?}");
    }
    assert!(trace.curve().folds().len() == 1 && trace.curve().possible_hopf().is_empty());
}

#[test]
fn branches_that_meet_on_a_kink_are_no_corner() {
    for equation in ["abs(x) = abs(y)", "y^2 = abs(x)^2", "min(x, -x) + min(y, -y) = 0"] {
        let found = all_curves(&plane("[-1, 1]", equation));
        let [zone] = found.undecided() else { panic!("{equation}: {:?}", found.undecided()) };
        assert!(holds(zone.enclosure(), &[0.0, 0.0]) && width(zone.enclosure()) < 1e-4);
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    /// A convex polygon around the origin, in bent coordinates, with a smaller copy inside.
    #[test]
    fn polygons_close_with_every_vertex(
        (sides, turn) in (3..7u8, hundredths(5..45)),
        bend in hundredths(-20..20),
        stepping in stepping(),
    ) {
        let angle = |k: f64| turn + std::f64::consts::TAU * k / f64::from(sides);
        let side = |k| {
            let angle = format!("({turn} + 2*pi*{k}/{sides})");
            format!("cos{angle}*(x + {bend}*y^2) + sin{angle}*y")
        };
        let gauge = (0..sides).map(side).reduce(|all, next| format!("max({all}, {next})")).unwrap();
        let model = plane("[-3, 3]", &format!("g = {gauge}; (g - 1)*(g - 0.5) = 0"));
        let found = solver(stepping).curves(&model, model.domain()).unwrap();
        prop_assert_eq!((counts(&found), found.status()), ((2, 0), Status::Complete));
        for size in [1.0, 0.5] {
            let radius = size / (std::f64::consts::PI / f64::from(sides)).cos();
            let vertex = |k: u8| {
                let (sin, cos) = angle(f64::from(k) + 0.5).sin_cos();
                [radius * cos - bend * (radius * sin).powi(2), radius * sin]
            };
            let curve = found.curves().iter().find(|it| (0..sides).all(|k| passes(it, &vertex(k))));
            let folds = curve.expect("a polygon is lost").folds();
            prop_assert_eq!(folds.len(), 2);
            prop_assert!(folds.iter().all(|x| (0..sides).any(|k| holds(x, &vertex(k)))));
        }
    }

    /// A generator holds its voltage until its reactive power meets a limit. Past 1 that is on the
    /// lower half of the nose, and the load turns back at the corner itself.
    #[test]
    fn a_generator_meets_its_limit(limit in hundredths(10..180), stepping in stepping()) {
        prop_assume!(limit != 1.0);
        let text = format!(
            "Variables V in [0.1, 1.2]; Q in [-1, 2]; P in [0, 3];
             Constraints (0.5*P)^2 + (V^2 - 0.5*Q)^2 = V^2; min({limit} - Q, 1 - V) = 0;"
        );
        let model: Model = text.parse().unwrap();
        let trace = solver(stepping).trace(&model, model.domain(), &[1.0, 0.0, 0.0]).unwrap();
        let at = |squared: f64| {
            [squared.sqrt(), limit, 2.0 * (squared - (squared - 0.5 * limit).powi(2)).sqrt()]
        };
        let curve = trace.curve();
        prop_assert!(trace.status() == Status::Complete && passes(curve, &at(1.0)));
        prop_assert!(curve.folds().len() == 1 && curve.possible_folds().is_empty());
        prop_assert!(holds(&curve.folds()[0], &at((0.5 + 0.5 * limit).min(1.0))));
    }
}
