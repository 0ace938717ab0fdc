//! `curves`: each component once, nothing lost, and singular places in one small box each.

use boxwise::{Status, Stop};
use proptest::prelude::*;

use super::*;

/// Every box of the result.
fn listed(found: &Curves) -> Vec<&[F64]> {
    let steps = found.curves().iter().flat_map(|curve| curve.steps()).map(|step| step.enclosure());
    let undecided = found.undecided().iter().map(|part| part.enclosure());
    steps.chain(undecided).chain(found.pending().iter().map(Vec::as_slice)).collect()
}

/// Each box in which `cover` proves a solution must meet a box of the result.
fn assert_agrees_with_cover(model: &Model, found: &Curves, resolution: f64) {
    let (cover, listed) =
        (solver(Stepping::Box).cover(model, model.domain(), resolution).unwrap(), listed(found));
    for cell in cover.boxes().iter().filter(|cell| cell.is_proved()) {
        assert!(listed.iter().any(|x| overlap(x, cell.enclosure())), "lost {:?}", cell.enclosure());
    }
}

#[test]
fn the_examples_of_kearfott_and_kim_take_fewer_steps_than_there() {
    for (name, expected, paper) in [
        ("ellipsoid-plane", (1, 0), 201),
        ("brown-2", (0, 2), 128),
        ("watson-2", (0, 1), 318),
        ("snyder", (2, 4), 2351),
    ] {
        for stepping in STEPPINGS {
            let model = example(name);
            let found = solver(stepping).curves(&model, model.domain()).unwrap();
            assert_eq!(
                (found.status(), counts(&found)),
                (Status::Complete, expected),
                "{name} {stepping:?}"
            );
            let steps: usize = found.curves().iter().map(|curve| curve.steps().len()).sum();
            assert!(
                steps <= paper || stepping == Stepping::ShapeVector,
                "{name} {stepping:?}: {steps} steps"
            );
            assert_agrees_with_cover(&model, &found, 0.02);
        }
    }
}

#[test]
fn small_close_and_cut_curves_are_counted_right() {
    for (range, equation, expected) in [
        ("[-2, 2]", "(x^2 + y^2 - 1)*((x - 0.3)^2 + (y - 0.2)^2 - 0.25e-10) = 0", (2, 0)),
        ("[-2, 2]", "(x^2 + y^2 - 1)*((x - 1.00002)^2 + y^2 - 1e-10) = 0", (2, 0)),
        ("[-3, 3]", "(x^2 + y^2 - 1)*((x - 0.900003)^2 + (y - 1.200004)^2 - 0.25) = 0", (2, 0)),
        ("[-2, 2]", "(x^2 + y^2 - 1)*(x^2 + y^2 - 1.02) = 0", (2, 0)),
        ("[-2, 2]", "x^2 - y^2 = 1e-14", (0, 2)),
        ("[-1, 1]", "x^2 + y^2 = 1", (1, 0)),
        ("[-0.999999, 0.999999]", "x^2 + y^2 = 1", (0, 4)),
        ("[-0.9, 2]", "x^2 + y^2 = 1", (0, 2)),
        ("[0, 1]", "y*(y - 0.5) = 0", (0, 2)),
        ("[-2, 2]", "abs(x) + abs(y) = 1", (1, 0)),
        ("[-2, 2]", "y = 1/x", (0, 2)),
        ("[-oo, oo]", "x^2 + y^2 = 1", (1, 0)),
        ("[-2, 2]", "x^2 + y^2 = -1", (0, 0)),
    ] {
        let found = all_curves(&plane(range, equation));
        assert_eq!(
            (found.status(), counts(&found)),
            (Status::Complete, expected),
            "{equation} in {range}: {:?}",
            found.undecided()
        );
    }
}

#[test]
fn a_singular_place_is_one_small_box_that_its_arcs_name() {
    for (equation, place, arcs, ends) in [
        ("(x - 0.3)^2 = (y - 0.7)^2", [0.3, 0.7], 4, 4),
        ("x^2 - 0.6*x - y^2 + 1.4*y = 0.4", [0.3, 0.7], 4, 4),
        ("(y - x)^2 = (x + y)^3", [0.0, 0.0], 2, 2),
        ("(x^2 + y^2)^2 = x^2 - y^2", [0.0, 0.0], 2, 4),
        ("((x - 0.3)^2 + y^2)*(x + 1) = 0", [0.3, 0.0], 1, 0),
        ("(y - x)*(y - x - x^2) = 0", [0.0, 0.0], 4, 4),
        ("x^4 - 4*x^3 + 6*x^2 - 4*x + 1 + y^4 = 0", [1.0, 0.0], 0, 0),
        ("x + y = 4", [2.0, 2.0], 0, 0),
        ("y = 2 + x^2", [0.0, 2.0], 0, 0),
    ] {
        let model = plane("[-2, 2]", equation);
        let found = all_curves(&model);
        let [part] = found.undecided() else { panic!("{equation}: {:?}", found.undecided()) };
        assert!(
            holds(part.enclosure(), &place) && width(part.enclosure()) < 1e-2,
            "{equation}: {part:?}"
        );
        let all_ends = found.curves().iter().flat_map(|curve| curve.ends());
        let named = all_ends.filter(|end| end.undecided() == Some(0)).count();
        assert_eq!(
            (found.status(), counts(&found), named),
            (Status::Undecided, (0, arcs), ends),
            "{equation}"
        );
        assert_agrees_with_cover(&model, &found, 0.02);
    }
}

#[test]
fn a_curve_of_singular_points_ends_the_search_but_hides_no_other() {
    let model = plane("[-2, 2]", "(x^2 + y^2 - 1)^2*((x + y)^2 - 9) = 0");
    let found = all_curves(&model);
    assert_eq!((found.stop(), counts(&found)), (Some(Stop::Continuum), (0, 2)));
    let listed = listed(&found);
    assert!((0..50).map(f64::from).all(|a| listed.iter().any(|x| holds(x, &[a.cos(), a.sin()]))));
}

#[test]
fn a_line_on_which_an_equation_is_unbounded_is_one_thin_box() {
    for (equation, arcs, on_curve) in
        [("y = x*ln(x)", 1, [1.0, 0.0]), ("y = x*ln(abs(x))", 2, [-1.0, 0.0])]
    {
        let found = all_curves(&plane("[-2, 2]", equation));
        let [part] = found.undecided() else { panic!("{equation}: {:?}", found.undecided()) };
        let side = &part.enclosure()[0];
        assert!(side.contains_zero() && side.width_f64() < 1e-2, "{equation}: {part:?}");
        assert_eq!((found.status(), counts(&found)), (Status::Undecided, (0, arcs)), "{equation}");
        assert!(found.curves().iter().any(|curve| passes(curve, &on_curve)), "{equation}");
    }
}

#[test]
fn an_arc_between_two_walls_is_listed() {
    assert_eq!(counts(&all_curves(&plane("[0, 2]", "x*ln(x) + y*ln(y) = -0.3"))), (0, 2));
}

#[test]
fn a_long_search_box_costs_no_more_for_each_loop() {
    let boxes_a_loop = |columns: u64| {
        let text = format!(
            "Variables x in [-1, 2*{columns} - 1]; y in [-1, 3]; Constraints cos(pi*x) + cos(pi*y) = 1;"
        );
        all_curves(&text.parse().unwrap()).stats().boxes / (2 * columns)
    };
    assert!(boxes_a_loop(60) <= 2 * boxes_a_loop(2), "{}", boxes_a_loop(60));
}

#[test]
fn a_search_along_an_asymptote_ends() {
    let model: Model =
        "Variables x in [0, 1]; y in [1e300, oo]; Constraints x*y = 1;".parse().unwrap();
    let solver = solver(Stepping::Parallelotope).max_boxes(1_000_000);
    let found = solver.curves(&model, model.domain()).unwrap();
    assert_ne!(found.stop(), Some(Stop::MaxBoxes));
    assert!(listed(&found).iter().any(|x| holds(x, &[1e-305, 1e305])));
}

#[test]
fn a_stopped_search_loses_nothing() {
    let model = example("snyder");
    for boxes in [0, 1, 7, 60, 300, 600] {
        let found = solver(Stepping::Parallelotope)
            .max_boxes(boxes)
            .curves(&model, model.domain())
            .unwrap();
        assert_eq!((found.status(), found.stop()), (Status::Stopped, Some(Stop::MaxBoxes)));
        assert!(found.stats().boxes <= boxes);
        assert_agrees_with_cover(&model, &found, 0.02);
    }
}

#[test]
fn the_threads_change_nothing() {
    let model = plane("[-1, 13]", "cos(pi*x) + cos(pi*y) = 1");
    let [one, four] = [1, 4].map(|threads| {
        Solver::<F64>::new().threads(threads).curves(&model, model.domain()).unwrap()
    });
    assert_eq!((counts(&one), one.stats().boxes), ((49, 0), four.stats().boxes));
    assert!(one.curves() == four.curves());
}

#[test]
fn a_function_by_hand_is_searched_too() {
    let found = boxwise::curves(&trace::ByHand, [[-2.0, 2.0], [-0.5, 0.5]]).unwrap();
    assert_eq!((found.status(), counts(&found)), (Status::Complete, (0, 2)));
}

/// Circles `(x, y, radius)` in thousandths, inside the square from -1 to 1 or cut by its sides.
fn circles() -> impl Strategy<Value = Vec<[f64; 3]>> {
    let circle = (-1000..1000, -1000..1000, prop_oneof![1..10, 10..500]);
    prop::collection::vec(
        circle.prop_map(|(x, y, r)| [x, y, r].map(|k: i32| f64::from(k) / 1e3)),
        0..6,
    )
}

/// How many arcs of the circle are inside the square; `None` if it is whole. No side is tangent.
fn arcs_inside([x, y, radius]: [f64; 3]) -> Option<usize> {
    let crossings = |(across, along): (f64, f64)| {
        let half = |side: f64| (radius * radius - (side - across) * (side - across)).sqrt();
        let hits =
            [-1.0, 1.0].into_iter().flat_map(|side| [along - half(side), along + half(side)]);
        hits.filter(|hit| hit.abs() < 1.0).count()
    };
    Some((crossings((x, y)) + crossings((y, x))) / 2).filter(|&arcs| arcs > 0)
}

proptest! {
    #![proptest_config(seeded(24))]

    /// The lines are parallel, so that they never meet, and a circle is left out if it would touch
    /// anything.
    #[test]
    fn disjoint_circles_and_lines_are_counted_exactly(
        candidates in circles(),
        (slope, heights) in (-200..200, prop::collection::btree_set(-90..90, 0..3)),
        stepping in prop::sample::select(&STEPPINGS[..]),
    ) {
        let (slope, heights): (f64, Vec<f64>) = (f64::from(slope) / 100.0, heights.into_iter().map(|k| f64::from(k) / 100.0).collect());
        let mut kept: Vec<[f64; 3]> = Vec::new();
        for [x, y, r] in candidates {
            let is_clear = |&[a, b, s]: &[f64; 3]| {
                let distance = (x - a).hypot(y - b);
                distance > r + s + 1e-3 || distance < (r - s).abs() - 1e-2
            };
            let off_lines = heights.iter().all(|height| (y - slope * x - height).abs() / slope.hypot(1.0) > r + 1e-3);
            let (u, v) = (1.0 - x.abs(), 1.0 - y.abs());
            if off_lines && kept.iter().all(is_clear) && [u, v, u.hypot(v)].iter().all(|gap| (gap - r).abs() > 1e-6) {
                kept.push([x, y, r]);
            }
        }
        let lines = heights.iter().map(|height| format!("(y - ({slope})*x - ({height}))*"));
        let rings = kept.iter().map(|[x, y, r]| format!("((x - ({x}))^2 + (y - ({y}))^2 - {r}^2)*"));
        let model = plane("[-1, 1]", &format!("{}(x + y + 3) = 0", lines.chain(rings).collect::<String>()));
        let found = solver(stepping).curves(&model, model.domain()).unwrap();

        let closed = kept.iter().filter(|&&circle| arcs_inside(circle).is_none()).count();
        let open = heights.len() + kept.iter().filter_map(|&circle| arcs_inside(circle)).sum::<usize>();
        prop_assert_eq!((found.status(), counts(&found)), (Status::Complete, (closed, open)));
        assert_agrees_with_cover(&model, &found, 0.02);
    }

    /// Small whole coefficients make crossings, cusps and isolated points common.
    #[test]
    fn no_solution_of_a_random_cubic_is_lost(coefficients in prop::array::uniform9(-2..3i32)) {
        let terms = ["x", "y", "x^2", "x*y", "y^2", "x^3", "x^2*y", "x*y^2", "y^3"];
        let sum: String = coefficients.iter().zip(terms).map(|(k, term)| format!(" + ({k})*{term}")).collect();
        let model = plane("[-2, 2]", &format!("0{sum} = 0"));
        let found = solver(Stepping::Parallelotope).max_boxes(10_000).curves(&model, model.domain()).unwrap();
        assert_agrees_with_cover(&model, &found, 0.02);
    }
}
