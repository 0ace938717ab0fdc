//! Random families whose branches are known.

use boxwise::Status;
use proptest::prelude::*;

use super::*;

proptest! {
    #![proptest_config(seeded(24))]

    /// Two smooth curves that would cross are pulled apart by `gap`, into an upper and a lower one.
    #[test]
    fn a_trace_stays_on_its_side_of_an_avoided_crossing(
        (a, b, c) in (hundredths(-50..50), hundredths(20..150), hundredths(-40..40)),
        digits in 1..11i32,
        stepping in stepping(),
    ) {
        let equation = format!("(y - {c}*sin(3*x))^2 - ({b}*(x - {a}))^2 = 1e-{}", 2 * digits);
        let model: Model = format!("Variables x in [-1, 1]; y in [-4, 4]; Constraints {equation};").parse().unwrap();
        let upper = |x: f64| c * (3.0 * x).sin() + (b * (x - a)).hypot(10f64.powi(-digits));
        let trace = solver(stepping).trace(&model, model.domain(), &[-0.9, upper(-0.9)]).unwrap();
        prop_assert_eq!(trace.status(), Status::Complete);
        prop_assert!(leaves_at(trace.curve(), &[-1.0, upper(-1.0)]) && leaves_at(trace.curve(), &[1.0, upper(1.0)]));
        for step in trace.curve().steps() {
            let x = step.point()[0].mid_f64();
            prop_assert!(holds(step.point(), &[x, upper(x)]));
        }
    }

    /// A wave in space, with a copy of it a little way off all along.
    #[test]
    fn a_trace_keeps_off_a_branch_that_runs_beside_it(
        (height, rate) in (hundredths(10..90), hundredths(100..600)),
        digits in 1..4,
    ) {
        let wave = format!("(y - {height}*sin({rate}*x))");
        let text = format!(
            "Variables z in [-2, 2]; x in [-1, 1]; y in [-2, 2];
             Constraints {wave}*({wave} - 1e-{digits}) + z - x*y = 0; z = x*y;"
        );
        let model: Model = text.parse().unwrap();
        let on_wave = |x: f64| [x * height * (rate * x).sin(), x, height * (rate * x).sin()];
        let trace = traced(&model, &on_wave(0.0));
        prop_assert_eq!(trace.status(), Status::Complete);
        for step in trace.curve().steps() {
            let (x, y) = (step.point()[1].mid_f64(), step.point()[2].mid_f64());
            prop_assert!((y - on_wave(x)[2]).abs() < 1e-9);
        }
        prop_assert!((-50..=50).all(|k| passes(trace.curve(), &on_wave(f64::from(k) / 50.0))));
        let crests = (rate / std::f64::consts::PI + 0.5).floor() as usize;
        prop_assert_eq!((trace.curve().folds().len(), trace.curve().possible_folds().len()), (2 * crests, 0));
    }
}
