//! The examples of Neumaier (1988), and the cost in boxes.

use boxwise::interval::{F64, Interval};
use boxwise::{CoverOptions, Model, Solver, Status};

use crate::{CIRCLE, cover_of, example, holds, proved};

#[test]
fn a_curve_takes_under_three_boxes_per_box_kept() {
    for name in ["cubic", "tunnel-diode", "hippopede", "aircraft", "snyder"] {
        let cover = cover_of(&example(&format!("curves/{name}")), 0.02);
        let (examined, kept) = (cover.stats().boxes as usize, cover.boxes().len());
        assert_eq!(cover.status(), Status::Complete);
        assert!(examined < 3 * kept, "{name}: {examined} for {kept}");
        assert!(proved(&cover) * 100 >= kept * 95, "{name}: {} of {kept}", proved(&cover));
    }
}

#[test]
fn the_robot_has_one_proved_box_per_root() {
    let cover = cover_of(&example("roots/robot"), 0.001);
    assert_eq!((cover.boxes().len(), proved(&cover)), (16, 16));
    assert!(cover.stats().boxes <= 240);
}

#[test]
fn the_hippopede_keeps_its_isolated_point() {
    let cover = cover_of(&example("curves/hippopede"), 0.02);
    assert!(cover.boxes().iter().any(|cell| holds(cell.enclosure(), &[0.0; 3])));
}

#[test]
fn a_regular_piece_is_refined_without_a_search() {
    let [coarse, fine] = [1e-3, 1e-3 / 16.0].map(|width| cover_of(CIRCLE, width));
    assert!(fine.boxes().len() <= 17 * coarse.boxes().len());
    assert!(fine.stats().boxes <= 6 * coarse.stats().boxes);
    assert!(fine.stats().boxes as usize * 10 < fine.boxes().len());
}

/// A slope that holds zero bounds no tube, however wide the box.
#[test]
fn a_wide_box_is_bisected_and_not_sliced() {
    let model: Model = example("curves/snyder").parse().unwrap();
    let cover = Solver::<F64>::new().max_boxes(5).cover(&model, model.domain(), 0.02).unwrap();
    assert!((1..=6).contains(&cover.pending().len()));
}

#[test]
fn each_variable_has_its_own_resolution() {
    let cover = cover_of(CIRCLE, [0.01, 0.2]);
    let widest = |j: usize| {
        cover.boxes().iter().map(|cell| cell.enclosure()[j].width_f64()).fold(0.0, f64::max)
    };
    assert!((0.005..=0.01).contains(&widest(0)) && (0.05..=0.2).contains(&widest(1)));
}

#[test]
fn a_small_residual_ends_the_cutting() {
    let cover = cover_of(CIRCLE, CoverOptions::from(1e-6).residual(0.05));
    assert!(cover.boxes().len() < 2000);
    assert!(cover.boxes().iter().any(|cell| holds(cell.enclosure(), &[0.0, -1.0])));
    for cell in cover.boxes() {
        let [x, y] = cell.enclosure() else { panic!("two variables") };
        let (least, most) = (x.sqr() + y.sqr()).to_f64s();
        assert!(cell.has_small_residual() && least >= 0.9499 && most <= 1.0501, "{cell:?}");
    }
}
