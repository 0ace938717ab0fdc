//! Streaming, limits, threads, refusals, and the ends of the number type.

use std::ops::ControlFlow;

use boxwise::function::{Function, Regularity};
use boxwise::interval::{F64, Interval};
use boxwise::{Cover, CoverOptions, Error, Model, Reason, Solver, Status, Stop};
use nalgebra::SMatrix;

use crate::{CIRCLE, cover_of, example, proved};

/// Every box of a result, whatever its list.
fn all_boxes(cover: &Cover) -> Vec<&[F64]> {
    let kept = cover.boxes().iter().map(|cell| cell.enclosure());
    let undecided = cover.undecided().iter().map(|piece| piece.enclosure());
    kept.chain(undecided).chain(cover.pending().iter().map(Vec::as_slice)).collect()
}

/// Each point is known only as an enclosure a few floats wide, which some box must meet.
#[track_caller]
fn assert_holds_the_circle(boxes: &[&[F64]]) {
    for step in -200..=200 {
        let x = F64::from_f64(f64::from(step) / 200.0);
        let y = (F64::from_f64(1.0) - x.sqr()).root(2);
        for y in [y, -y] {
            assert!(boxes.iter().any(|b| b[0].overlaps(&x) && b[1].overlaps(&y)), "lost {x:?}");
        }
    }
}

#[test]
fn a_stream_gives_the_same_boxes_and_keeps_none() {
    let (model, mut streamed): (Model, _) = (CIRCLE.parse().unwrap(), Vec::new());
    let rest = Solver::<F64>::new().cover_each(&model, model.domain(), 0.01, |cell| {
        streamed.push(cell);
        ControlFlow::Continue(())
    });
    let (rest, kept) = (rest.unwrap(), cover_of(CIRCLE, 0.01));
    assert_eq!((rest.status(), rest.boxes().len()), (Status::Complete, 0));
    assert_eq!(streamed.len(), kept.boxes().len());
    assert!(streamed.iter().all(|cell| kept.boxes().contains(cell)));
}

#[test]
fn a_break_ends_the_calls_and_leaves_the_rest_pending() {
    let (model, mut streamed): (Model, _) = (CIRCLE.parse().unwrap(), Vec::new());
    let rest = Solver::<F64>::new().cover_each(&model, model.domain(), 1e-4, |cell| {
        streamed.push(cell);
        if streamed.len() < 1000 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let rest = rest.unwrap();
    assert_eq!((streamed.len(), rest.stop()), (1000, Some(Stop::Cancelled)));
    let mut boxes = all_boxes(&rest);
    boxes.extend(streamed.iter().map(|cell| cell.enclosure()));
    assert_holds_the_circle(&boxes);
}

#[test]
fn a_limit_on_boxes_loses_nothing() {
    let model: Model = CIRCLE.parse().unwrap();
    for limit in [0, 1, 7, 60] {
        let cover =
            Solver::<F64>::new().max_boxes(limit).cover(&model, model.domain(), 1e-3).unwrap();
        assert_eq!((cover.status(), cover.stop()), (Status::Stopped, Some(Stop::MaxBoxes)));
        assert_holds_the_circle(&all_boxes(&cover));
    }
}

#[test]
fn threads_change_nothing() {
    let model: Model = example("curves/torus").parse().unwrap();
    let [one, four] = [1, 4].map(|threads| {
        Solver::<F64>::new().threads(threads).cover(&model, model.domain(), 0.2).unwrap()
    });
    assert!(one.boxes().len() > 1000 && one.boxes() == four.boxes());
}

#[test]
fn a_resolution_below_the_precision_ends_undecided() {
    let cover = cover_of(CIRCLE, 1e-20);
    assert_eq!(cover.status(), Status::Undecided);
    assert!(cover.undecided().iter().all(|piece| piece.reason() == Reason::Precision));
    assert_holds_the_circle(&all_boxes(&cover));
}

#[test]
fn refining_keeps_the_boxes_and_searches_the_rest() {
    let model: Model = CIRCLE.parse().unwrap();
    let solver = Solver::<F64>::new().threads(1);
    let begun = solver.clone().max_boxes(30).cover(&model, model.domain(), 0.05).unwrap();
    assert!(!begun.boxes().is_empty() && !begun.may_need_precision());
    let cover = solver.refine_cover(&model, model.domain(), 0.05, &begun).unwrap();
    let direct = cover_of(CIRCLE, 0.05);
    assert_eq!((cover.boxes(), cover.stats().boxes), (direct.boxes(), direct.stats().boxes));
    assert!(cover_of(CIRCLE, 1e-20).may_need_precision());
}

#[cfg(feature = "mpfr")]
#[test]
fn more_precision_resolves_the_undecided_boxes() {
    use boxwise::interval::{Mp, U256};

    let text = "Variables x in [-1, 2]; Constraints x*(x^2 - 2) = 0;";
    let (model, rough) = (text.parse::<Model>().unwrap(), cover_of(text, 1e-30));
    assert!(rough.may_need_precision());
    let solver = Solver::<Mp<U256>>::new();
    let cover = solver.refine_cover(&model, model.domain(), 1e-30, &rough).unwrap();
    assert_eq!(cover.status(), Status::Complete);
    let last = cover.boxes().last().unwrap();
    assert!(last.is_proved() && last.enclosure()[0].width_f64() < 1e-30);
    assert!(Mp::from_f64(2.0).is_subset(&last.enclosure()[0].sqr()));
    assert!(cover.boxes()[0].enclosure()[0].contains_zero());
}

#[test]
fn an_unbounded_search_box_ends() {
    let cover = cover_of("Variables x; y; Constraints x^2 + y^2 = 1;", 0.05);
    assert_eq!(cover.status(), Status::Complete);
    assert_holds_the_circle(&all_boxes(&cover));
    let cover = cover_of("Variables x; Constraints x^4 - exp(x^2) + 5 = 0;", 0.05);
    assert_eq!((proved(&cover), cover.status()), (2, Status::Undecided));
    assert!(cover.undecided().iter().all(|piece| piece.reason() == Reason::Overflow));
}

#[test]
fn bad_settings_are_refused() {
    let model: Model = CIRCLE.parse().unwrap();
    let refusal =
        |options: CoverOptions| boxwise::cover(&model, model.domain(), options).unwrap_err();
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(refusal([0.1, bad].into()), Error::Setting { .. }));
        assert!(matches!(refusal(CoverOptions::from(0.1).residual(bad)), Error::Setting { .. }));
    }
    assert!(matches!(refusal([0.1; 3].into()), Error::Length { found: 3, expected: 2, .. }));
    assert!(matches!(refusal([].into()), Error::Length { found: 0, .. }));
}

/// The circle with slopes by hand, and so with no tape to propagate on.
struct ByHand;

type Row = SMatrix<F64, 1, 2>;

impl Function<F64> for ByHand {
    type Jacobian = Row;
    type Slope = Row;
    type Scratch = ();

    fn variables(&self) -> usize {
        2
    }

    fn equations(&self) -> usize {
        1
    }

    fn new_jacobian(&self) -> Row {
        Row::zeros()
    }

    fn new_slope(&self) -> Row {
        Row::zeros()
    }

    fn eval_into(&self, x: &[F64], values: &mut [F64], (): &mut ()) -> Regularity {
        values[0] = x[0].sqr() + x[1].sqr() - F64::from_f64(1.0);
        Regularity::Smooth
    }

    fn jacobian_into(&self, x: &[F64], jacobian: &mut Row, (): &mut ()) -> Regularity {
        self.slope_into(x, x, &mut [F64::empty()], jacobian, &mut ())
    }

    fn slope_into(
        &self,
        c: &[F64],
        x: &[F64],
        at_c: &mut [F64],
        slope: &mut Row,
        (): &mut (),
    ) -> Regularity {
        *slope = Row::new(x[0] + c[0], x[1] + c[1]);
        self.eval_into(c, at_c, &mut ())
    }
}

#[test]
fn a_function_written_by_hand_is_covered() {
    let cover = boxwise::cover(&ByHand, [[-2.0, 2.0]; 2], 0.01).unwrap();
    assert!(proved(&cover) * 100 >= cover.boxes().len() * 95 && cover.boxes().len() < 1000);
    assert_holds_the_circle(&all_boxes(&cover));
}
