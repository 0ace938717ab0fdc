//! The examples of Kearfott and Xing (1994), and their counts of steps.

use boxwise::Status;

use super::*;

fn from_origin(solver: &Solver, name: &str) -> Curve {
    let model = example(name);
    let trace = solver.trace(&model, model.domain(), &vec![0.0; model.variables().len()]).unwrap();
    assert_eq!(trace.status(), Status::Complete, "{name}");
    trace.curve().clone()
}

/// The benchmark checks the larger ones.
#[test]
fn boxes_take_at_most_twice_the_steps_of_the_paper_and_parallelotopes_fewer() {
    for (name, paper) in [("brown-2", 119), ("brown-5", 403), ("brown-10", 163), ("watson-2", 110)]
    {
        let default = from_origin(&solver(Stepping::Parallelotope), name);
        assert!(default.steps().len() <= paper / 3, "{name}: {} steps", default.steps().len());
        for stepping in [Stepping::Box, Stepping::ShapeVector] {
            let boxes = from_origin(&solver(stepping).max_step(0.02), name);
            assert!(boxes.steps().len() <= 2 * paper, "{name}: {} steps", boxes.steps().len());
            assert!(overlap(boxes.ends()[1].enclosure(), default.ends()[1].enclosure()), "{name}");
            assert_eq!(boxes.folds().len(), default.folds().len(), "{name}");
        }
    }
}

#[test]
fn the_fold_of_the_bratu_problem_is_enclosed() {
    for stepping in STEPPINGS {
        let curve = from_origin(&solver(stepping), "bratu-10");
        let [fold] = curve.folds() else { panic!("{:?}", curve.folds()) };
        assert!(holds(&fold[9..], &[0.997_175_384_191_086]) && width(fold) < 1e-10);
    }
    assert!(from_origin(&solver(Stepping::Parallelotope), "bratu-60").steps().len() <= 23);
}

#[test]
fn no_turn_of_the_topologists_sine_is_skipped() {
    for stepping in STEPPINGS {
        let model = example("topologist-sine");
        let trace = solver(stepping).trace(&model, model.domain(), &[0.019, 0.7]).unwrap();
        assert_eq!(trace.curve().folds().len(), 36);
        assert!(leaves_at(trace.curve(), &[0.006, -0.161_545_010_109_387]));
    }
}
