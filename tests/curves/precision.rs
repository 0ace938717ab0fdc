//! More bits where steps shrink to the precision, and only there.

use boxwise::Status;
use boxwise::interval::{Mp, U256};

use super::*;

type Fine = Mp<U256>;

fn refined(model: &Model, from: &[f64]) -> Trace<Fine> {
    let rough = traced(model, from);
    assert!(rough.may_need_precision());
    Solver::<Fine>::new().refine_trace(model, model.domain(), &rough).unwrap()
}

#[test]
fn the_precision_rises_for_a_hard_stretch_and_comes_down_after() {
    let trace = refined(&example("hyperbola-1e-40"), &[0.4, 0.1]);
    assert!(trace.status() == Status::Complete && leaves_at(trace.curve(), &[0.5, 1.0]));
    let mut bits: Vec<u32> = trace.curve().steps().iter().map(|step| step.precision()).collect();
    bits.dedup();
    assert_eq!(bits, [53, 256, 53]);
    assert!(trace.curve().steps().iter().all(|step| step.point()[0].is_positive()));
}

#[test]
fn a_loop_closes_through_two_hard_places() {
    // An oval of Cassini whose waist is 1e-30 wide.
    let model = plane("[-2, 2]", "(x^2 + y^2)^2 - 2*(x^2 - y^2) = 1e-60");
    let trace = refined(&model, &[1.4, 0.1]);
    assert!(trace.curve().is_closed() && trace.status() == Status::Complete);
    assert_eq!((trace.curve().folds().len(), trace.curve().possible_folds().len()), (6, 0));
}

#[test]
fn a_true_singular_point_stays_undecided_in_a_smaller_box() {
    let trace = refined(&plane("[-2, 2]", "x^2 = y^2"), &[1.0, 1.0]);
    let [zone] = trace.undecided() else { panic!("{:?}", trace.undecided()) };
    assert!(zone.enclosure().iter().all(Fine::contains_zero) && width(zone.enclosure()) < 1e-40);
}

#[test]
fn ends_and_folds_have_all_the_digits() {
    let model = plane("[-0.6, 2]", "x^2 + y^2 + x*y = 1");
    let trace = Solver::<Fine>::new().trace(&model, model.domain(), &[1.0, 0.0]).unwrap();
    let curve = trace.curve();
    assert!(curve.folds().len() == 1 && width(&curve.folds()[0]) < 1e-70, "{:?}", curve.folds());
    assert!(curve.ends().iter().all(|end| width(end.enclosure()) < 1e-70));
}

#[test]
fn a_search_parts_what_floats_cannot_and_keeps_the_rest() {
    for (model, expected) in [
        (example("hyperbola-1e-40"), (0, 2)),
        (plane("[-2, 2]", "(x^2 + y^2 - 1)*((x - 0.3)^2 + (y - 0.2)^2 - 1e-50) = 0"), (2, 0)),
        (plane("[-2, 2]", "(x^2 + y^2)^2 - 2*(x^2 - y^2) = -1e-60"), (2, 0)),
    ] {
        let rough = all_curves(&model);
        assert!(rough.may_need_precision());
        let found = Solver::<Fine>::new().refine_curves(&model, model.domain(), &rough).unwrap();
        assert_eq!((found.status(), counts(&found)), (Status::Complete, expected));
        let steps = || found.curves().iter().flat_map(|curve| curve.steps());
        assert!(
            steps().filter(|step| step.precision() > 53).all(|step| width(step.enclosure()) < 1e-8)
        );
    }
}

#[test]
fn equations_that_floats_cannot_tell_apart_are_inverted_at_the_working_precision() {
    // The difference of the two is y = s².
    let model: Model = "Variables x in [-3, 3]; y in [-1, 2]; s in [-1, 1];
        Constraints x + y = s; x + (1 + 1e-30)*y = s + 1e-30*s^2;"
        .parse()
        .unwrap();
    let solver = Solver::<Fine>::new().max_boxes(500);
    let trace = solver.trace(&model, model.domain(), &[0.25, 0.25, 0.5]).unwrap();
    assert_eq!(trace.status(), Status::Complete);
    for step in trace.curve().steps() {
        let [_, y, s] = step.point() else { panic!("there are three variables") };
        assert!(y.overlaps(&s.sqr()) && y.width_f64() < 1e-40);
    }
}
