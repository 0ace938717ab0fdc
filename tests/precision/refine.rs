use std::time::Duration;

use boxwise::interval::{Interval, Mp, U256};
use boxwise::{Model, Solutions, Solver, Status, Stop};

pub type Fine = Mp<U256>;

/// A simple root at -2, and two that are 2e-20 apart.
pub const CLOSE: &str = "Variables x in [-5, 5]; Constraints (x + 2)*(x^2 - 2*x + 1 - 1e-40) = 0;";

/// The search in `f64`, and the one that goes on from it.
pub fn both_tiers(text: &str, solver: Solver<Fine>) -> (Solutions, Solutions<Fine>) {
    let model: Model = text.parse().unwrap();
    let rough = Solver::new().max_boxes(100_000).solve(&model, model.domain()).unwrap();
    let fine = solver.refine_solve(&model, model.domain(), &rough).unwrap();
    (rough, fine)
}

/// The search must be complete, with just these roots.
#[track_caller]
pub fn assert_roots(found: &Solutions<Fine>, expected: &[Vec<Fine>]) {
    assert_eq!((found.status(), found.roots().len()), (Status::Complete, expected.len()));
    for (root, point) in found.roots().iter().zip(expected) {
        assert!(root.enclosure().iter().zip(point).all(|(side, x)| side.overlaps(x)), "{root:?}");
    }
}

pub fn exact(decimal: &str) -> Fine {
    Fine::from_decimal(&decimal.parse().unwrap())
}

#[test]
fn only_the_open_boxes_go_on() {
    let (rough, fine) = both_tiers(CLOSE, Solver::new());
    assert!(rough.may_need_precision() && !fine.may_need_precision());
    let roots = ["-2", "0.99999999999999999999", "1.00000000000000000001"];
    assert_roots(&fine, &roots.map(|root| vec![exact(root)]));
    let [before, after] =
        [rough.roots()[0].unique_in()[0].to_f64s(), fine.roots()[0].unique_in()[0].to_f64s()];
    assert_eq!(before, after);
    assert!(
        fine.stats().boxes > rough.stats().boxes && fine.stats().seconds > rough.stats().seconds
    );
}

#[test]
fn limits_span_the_tiers() {
    let spent = both_tiers(CLOSE, Solver::new()).0.stats().boxes;
    let (_, fine) = both_tiers(CLOSE, Solver::new().max_boxes(spent));
    assert_eq!((fine.stop(), fine.stats().boxes), (Some(Stop::MaxBoxes), spent));
    assert!(!fine.may_need_precision());
    assert!(fine.pending().iter().any(|x| exact("1.00000000000000000001").is_subset(&x[0])));

    let model: Model = CLOSE.parse().unwrap();
    let rough = boxwise::solve(&model, model.domain()).unwrap();
    let solver = Solver::<Fine>::new().timeout(Duration::from_secs_f64(rough.stats().seconds));
    let fine = solver.refine_solve(&model, model.domain(), &rough).unwrap();
    assert_eq!((fine.stop(), fine.stats().boxes), (Some(Stop::Timeout), spent));
}

#[test]
fn roots_are_listed_once_wherever_the_first_search_stopped() {
    let model: Model = "Variables x in [-9, 9]; Constraints sin(x*pi/2) = 0;".parse().unwrap();
    let expected: Vec<_> = (-4..=4).map(|k| vec![Fine::from_f64(f64::from(2 * k))]).collect();
    for boxes in 0..20 {
        let rough =
            Solver::<boxwise::interval::F64>::new().max_boxes(boxes).solve(&model, model.domain());
        let fine = Solver::new().refine_solve(&model, model.domain(), &rough.unwrap());
        assert_roots(&fine.unwrap(), &expected);
    }
}

#[test]
fn a_double_root_stays_undecided_in_a_smaller_box() {
    let (_, fine) =
        both_tiers("Variables x in [0, 3]; Constraints 1 - cos(x - sqrt(2)) = 0;", Solver::new());
    let [piece] = fine.undecided() else { panic!("{fine:?}") };
    let side = &piece.enclosure()[0];
    assert!(
        fine.roots().is_empty() && exact("2").root(2).overlaps(side) && side.width_f64() < 1e-30
    );
}

#[test]
fn the_answer_for_another_system_is_refused() {
    let (rough, _) = both_tiers(CLOSE, Solver::new());
    let other: Model = "Variables x; y; Constraints x = 1; y = 2;".parse().unwrap();
    let error = Solver::<Fine>::new().refine_solve(&other, other.domain(), &rough).unwrap_err();
    assert!(error.to_string().contains("earlier search"), "{error}");
}
