//! Loops, hard places, limits, the iterator and refusals.

use boxwise::function::{Function, Regularity};
use boxwise::{Error, Reason, Status, Stop};
use nalgebra::Matrix1x2;

use super::*;

fn circle() -> Model {
    plane("[-2, 2]", "x^2 + y^2 = 1")
}

#[test]
fn a_loop_is_gone_round_once() {
    for stepping in STEPPINGS {
        let trace = solver(stepping).trace(&circle(), circle().domain(), &[0.7, 0.8]).unwrap();
        let (curve, steps) = (trace.curve(), trace.curve().steps());
        assert!(curve.is_closed() && trace.status() == Status::Complete);
        assert!((0..100).map(f64::from).all(|angle| passes(curve, &[angle.cos(), angle.sin()])));
        let mut turned = 0.0;
        for (step, next) in steps.iter().zip(steps.iter().cycle().skip(1)) {
            let [[a, b], [c, d]] =
                [step, next].map(|step| [0, 1].map(|j| step.point()[j].mid_f64()));
            assert!((a.hypot(b) - 1.0).abs() < 1e-14 && width(step.point()) < 1e-14);
            assert!(overlap(step.enclosure(), next.enclosure()));
            turned += (a * d - b * c).atan2(a * c + b * d).abs();
        }
        assert!((turned - std::f64::consts::TAU).abs() < 1e-9, "{stepping:?} turned by {turned}");
    }
}

#[test]
fn coming_near_the_start_is_no_loop() {
    let text = "Variables x in [-2, 2]; y in [-2, 2]; z in [0, 2e-11];
                Constraints x = cos(1e12*z); y = sin(1e12*z);";
    let trace = traced(&text.parse().unwrap(), &[1.0, 0.0, 0.0]);
    assert!(
        leaves_at(trace.curve(), &[20f64.cos(), 20f64.sin(), 2e-11]),
        "{:?}",
        trace.curve().ends()
    );
}

#[test]
fn a_hard_place_ends_in_a_small_box_that_the_end_names() {
    for (equation, from, place, reason) in [
        ("x^2 = y^2", [1.0, 1.0], [0.0, 0.0], Reason::Singular),
        ("y^2 = x^3", [1.0, 1.0], [0.0, 0.0], Reason::Singular),
        ("y = sqrt(x)", [1.0, 1.0], [0.0, 0.0], Reason::Irregular),
        ("y = x + sign(x - 0.3)/2", [1.0, 1.5], [0.3, 0.8], Reason::Irregular),
    ] {
        let trace = traced(&plane("[-2, 2]", equation), &from);
        let [zone] = trace.undecided() else { panic!("{equation}: {:?}", trace.undecided()) };
        assert!(
            holds(zone.enclosure(), &place) && width(zone.enclosure()) < 1e-3,
            "{equation}: {zone:?}"
        );
        assert_eq!((trace.status(), zone.reason()), (Status::Undecided, reason), "{equation}");
        let ends: Vec<_> =
            trace.curve().ends().iter().map(|end| (end.reason(), end.undecided())).collect();
        assert_eq!(
            ends,
            [(EndReason::Undecided, Some(0)), (EndReason::Boundary, None)],
            "{equation}"
        );
    }
}

#[test]
fn a_curve_to_infinity_ends() {
    let trace = traced(&"Variables x; y; Constraints y = 2*x;".parse().unwrap(), &[0.0, 0.0]);
    assert_eq!(
        trace.undecided().iter().map(|x| x.reason()).collect::<Vec<_>>(),
        [Reason::Overflow; 2]
    );
}

#[test]
fn variables_of_very_different_sizes_do_not_stall_a_fold() {
    let text = "Variables x in [-1e9, 1e9]; y in [0, 2]; Constraints y = 1 - (1e8*x)^2;";
    let trace = traced(&text.parse().unwrap(), &[0.5e-8, 0.75]);
    assert_eq!((trace.status(), trace.curve().folds().len()), (Status::Complete, 1));
}

#[test]
fn an_interval_constant_gives_one_trace_for_all_its_values() {
    let text = "Constants r in [0.999, 1.001]; Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 = r^2;";
    let trace = traced(&text.parse().unwrap(), &[0.6, 0.8]);
    assert!(trace.curve().is_closed());
    for radius in [0.999, 1.001] {
        assert!(
            (0..50)
                .map(f64::from)
                .all(|a| passes(trace.curve(), &[radius * a.cos(), radius * a.sin()]))
        );
        assert!(trace.curve().folds().iter().any(|fold| holds(fold, &[0.0, radius])));
    }
}

#[test]
fn no_step_is_longer_than_asked() {
    for stepping in STEPPINGS {
        let trace = solver(stepping)
            .max_step(0.03)
            .trace(&circle(), circle().domain(), &[1.0, 0.0])
            .unwrap();
        for pair in trace.curve().steps().windows(2) {
            let moves =
                pair[0].point().iter().zip(pair[1].point()).map(|(a, b)| a.minus(b).mag_f64());
            assert!(moves.fold(0.0, f64::max) <= 0.03 * 1.002);
        }
    }
}

#[test]
fn short_steps_on_request_are_no_singular_point() {
    let solver = Solver::<F64>::new().max_step(1e-7).max_boxes(4100);
    let trace = solver.trace(&circle(), circle().domain(), &[1.0, 0.0]).unwrap();
    assert_eq!((trace.stop(), trace.undecided()), (Some(Stop::MaxBoxes), &[][..]));
}

#[test]
fn a_limit_leaves_stopped_ends() {
    let trace =
        Solver::<F64>::new().max_boxes(3).trace(&circle(), circle().domain(), &[1.0, 0.0]).unwrap();
    assert_eq!(
        (trace.status(), trace.stop(), trace.stats().boxes),
        (Status::Stopped, Some(Stop::MaxBoxes), 3)
    );
    assert_eq!(
        trace.curve().ends().iter().map(|end| end.reason()).collect::<Vec<_>>(),
        [EndReason::Stopped; 2]
    );
}

#[test]
fn the_iterator_goes_either_way_and_only_as_far_as_asked() {
    let model: Model = "Variables x in [-1, oo]; y; Constraints y = sin(x);".parse().unwrap();
    let mut steps = Solver::<F64>::new().steps(&model, model.domain(), &[0.0, 0.0]).unwrap();
    let xs: Vec<f64> = steps.by_ref().take(50).map(|step| step.point()[0].mid_f64()).collect();
    assert!(xs.len() == 50 && xs[0] > 0.0 && xs.is_sorted() && steps.end().is_none());
    let mut back = steps.reversed();
    assert!(back.by_ref().all(|step| step.point()[0].is_negative()));
    assert!(holds(back.end().unwrap().enclosure(), &[-1.0, -(1f64.sin())]));

    let circle = circle();
    let mut round = Solver::<F64>::new().steps(&circle, circle.domain(), &[1.0, 0.0]).unwrap();
    assert_eq!(round.by_ref().last().unwrap().point(), round.start());
    assert!(round.is_closed());
}

#[test]
fn what_cannot_be_traced_is_refused() {
    let refusal =
        |model: &Model, from: &[f64]| boxwise::trace(model, model.domain(), from).unwrap_err();
    assert_eq!(refusal(&plane("[-2, 2]", "x^2 + y^2 = -1"), &[1.0, 0.0]), Error::NoCurve);
    assert_eq!(refusal(&plane("[-9, 9]", "x^2 + y^2 = 1"), &[8.0, 8.0]), Error::NoCurve);
    assert_eq!(refusal(&plane("[-0.5, 0.5]", "x^2 + y^2 = 1"), &[0.6, 0.8]), Error::NoCurve);
    assert_eq!(refusal(&plane("[-2, 2]", "x^2 = y^2"), &[0.0, 0.0]), Error::NoCurve);
    assert!(matches!(refusal(&circle(), &[1.0]), Error::Length { .. }));
    assert!(matches!(refusal(&circle(), &[1.0, f64::NAN]), Error::Setting { .. }));
    assert!(matches!(refusal(&example("torus"), &[0.0; 3]), Error::Shape { .. }));
    assert_eq!(refusal(&plane("[-2, 2]", "x = y; x <= -1.5"), &[1.0, 1.0]), Error::NoCurve);
    assert_eq!(refusal(&plane("[-2, 2]", "x = 0; x > 0"), &[0.0, 1.0]), Error::NoCurve);
    assert!(
        Solver::<F64>::new()
            .max_step(0.0)
            .trace(&circle(), circle().domain(), &[1.0, 0.0])
            .is_err()
    );
}

/// The unit circle, with no tape and no second derivatives.
pub struct ByHand;

impl Function<F64> for ByHand {
    type Jacobian = Matrix1x2<F64>;
    type Slope = Matrix1x2<F64>;
    type Scratch = ();

    fn variables(&self) -> usize {
        2
    }

    fn equations(&self) -> usize {
        1
    }

    fn new_jacobian(&self) -> Matrix1x2<F64> {
        Matrix1x2::zeros()
    }

    fn new_slope(&self) -> Matrix1x2<F64> {
        Matrix1x2::zeros()
    }

    fn eval_into(&self, x: &[F64], values: &mut [F64], (): &mut ()) -> Regularity {
        values[0] = x[0].sqr() + x[1].sqr() - F64::from_f64(1.0);
        Regularity::Smooth
    }

    fn jacobian_into(&self, x: &[F64], jacobian: &mut Matrix1x2<F64>, (): &mut ()) -> Regularity {
        *jacobian = Matrix1x2::new(x[0] + x[0], x[1] + x[1]);
        Regularity::Smooth
    }

    fn slope_into(
        &self,
        center: &[F64],
        x: &[F64],
        at_center: &mut [F64],
        slope: &mut Matrix1x2<F64>,
        (): &mut (),
    ) -> Regularity {
        *slope = Matrix1x2::new(x[0] + center[0], x[1] + center[1]);
        self.eval_into(center, at_center, &mut ())
    }
}

#[test]
fn without_second_derivatives_folds_are_only_possible() {
    let trace = boxwise::trace(&ByHand, [[-2.0, 2.0]; 2], &[0.6, 0.8]).unwrap();
    let curve = trace.curve();
    assert!(curve.is_closed() && curve.folds().is_empty());
    let [top, bottom] = curve.possible_folds() else { panic!("{:?}", curve.possible_folds()) };
    assert!(holds(top, &[0.0, 1.0]) && holds(bottom, &[0.0, -1.0]));
}
