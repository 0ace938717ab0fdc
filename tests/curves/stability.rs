//! Stability at roots and along curves, against spectra that are planted or have a closed form.

use std::f64::consts::PI;

use boxwise::ask::{Solve, TraceCurve, Verify};
use boxwise::interval::DoubleDouble;
use boxwise::report::{Report, Saved};
use boxwise::{Cancel, Error, Root, Run, Status, Step, Stop};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::*;

fn model(variables: &str, constraints: &str) -> Model {
    let text = format!("Variables {variables}; Constraints {constraints};");
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn labelling() -> Solver {
    Solver::<F64>::new().threads(1).stability(true)
}

fn counts_at_roots(model: &Model) -> Vec<Option<usize>> {
    labelling().solve(model, model.domain()).unwrap().roots().iter().map(Root::unstable).collect()
}

fn branch(model: &Model, from: &[f64]) -> Curve {
    let trace = labelling().trace(model, model.domain(), from).unwrap();
    assert_eq!(trace.status(), Status::Complete);
    trace.curve().clone()
}

/// The counts along a curve, each once for each run of steps that have it.
fn runs<I: Interval>(curve: &Curve<I>) -> Vec<Option<usize>> {
    let mut runs: Vec<_> = curve.steps().iter().map(Step::unstable).collect();
    runs.dedup();
    runs
}

/// The origin of `x'' = force`, for `p` in a range.
fn oscillator(range: &str, force: &str) -> Model {
    model(&format!("x in [-1, 1]; y in [-1, 1]; p in {range}"), &format!("y = 0; {force} = 0"))
}

struct Dice(TestRng);

impl Dice {
    fn new(seed: u8) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]))
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Takes each of the `matrices` to one other basis, exactly.
    fn mix(&mut self, matrices: &mut [&mut Vec<Vec<i128>>]) {
        let size = matrices[0].len();
        for _ in 0..2 * size {
            let (i, j, sign) = (self.below(size), self.below(size), self.pick(&[-1, 1]));
            for matrix in matrices.iter_mut().filter(|_| i != j) {
                (0..size).for_each(|k| matrix[i][k] += sign * matrix[j][k]);
                (0..size).for_each(|k| matrix[k][j] -= sign * matrix[k][i]);
            }
        }
    }
}

/// Planted matrices count in units of 1e-13.
const ONE: i128 = 10_000_000_000_000;

/// A linear system with real and complex, repeated and defective eigenvalues, in badly chosen units,
/// and its count. The real part of the first is `nearest`, of either sign.
fn planted(dice: &mut Dice, nearest: i128) -> (Model, Option<usize>) {
    let mut blocks = Vec::new();
    for place in 0..1 + dice.below(4) {
        let size = if place == 0 { nearest } else { dice.pick(&[ONE / 8, ONE, 3 * ONE, 20 * ONE]) };
        let turn = if size == 0 { ONE } else { dice.pick(&[0, ONE, 2 * ONE]) };
        let (real, copies) = (size * dice.pick(&[-1, 1]), if place == 0 { 1 } else { 3 });
        let link = dice.pick(&[0, ONE]);
        blocks.extend(
            (0..1 + dice.below(copies)).map(|copy| (real, turn, link * i128::from(copy > 0))),
        );
    }
    let width = |turn: i128| if turn == 0 { 1 } else { 2 };
    let size = blocks.iter().map(|block| width(block.1)).sum();
    let (mut matrix, mut at, mut count) = (vec![vec![0; size]; size], 0, 0);
    for (real, turn, link) in blocks {
        for i in at..at + width(turn) {
            matrix[i][i] = real;
            if link != 0 {
                matrix[i - width(turn)][i] = link;
            }
        }
        if turn != 0 {
            (matrix[at][at + 1], matrix[at + 1][at]) = (turn, -turn);
        }
        (at, count) = (at + width(turn), count + usize::from(real > 0) * width(turn));
    }
    dice.mix(&mut [&mut matrix]);
    let units: Vec<i32> = (0..size).map(|_| dice.pick(&[0, 0, 0, -6, 5])).collect();
    let term =
        |i: usize, j: usize| format!("({}e{})*x[{j}]", matrix[i][j], units[i] - units[j] - 13);
    let row = |i| (0..size).map(|j| term(i, j)).collect::<Vec<_>>().join(" + ") + " = 0";
    let rows: Vec<_> = (0..size).map(row).collect();
    (model(&format!("x[{size}] in [-1, 1]"), &rows.join("; ")), (nearest != 0).then_some(count))
}

#[test]
fn no_planted_spectrum_gets_a_false_count_and_most_get_the_true_one() {
    const CASES: u8 = 40;
    // The real part that is nearest to the axis, and how many counts floats alone must find.
    for (nearest, least) in [(ONE, 40), (ONE / 1_000_000, 40), (10, 36), (1, 30), (0, 0)] {
        let (mut in_floats, mut in_all) = (0, 0);
        for seed in 0..CASES {
            let (model, truth) = planted(&mut Dice::new(seed), nearest);
            let origin = Verify::at(&vec![0; model.variables().len()]);
            let answer =
                Run::new(&model, origin).precision(53..=106).stability(true).finish().unwrap();
            let rough = answer.found::<F64>().and_then(|it| it.proof().ok()?.root().unstable());
            let fine =
                answer.found::<DoubleDouble>().and_then(|it| it.proof().ok()?.root().unstable());
            assert!(rough.or(fine).is_none_or(|count| Some(count) == truth), "{nearest} {seed}");
            in_floats += u8::from(rough.is_some());
            in_all += u8::from(rough.or(fine).is_some());
        }
        assert!(in_floats >= least && in_all == if nearest == 0 { 0 } else { CASES }, "{nearest}");
    }
}

#[test]
fn planted_hopf_points_are_all_found() {
    for seed in 0..12 {
        // Each pair has the real part `slope·(p - place/100)`, and the last eigenvalue is fixed.
        let mut dice = Dice::new(seed);
        let pairs: Vec<(i128, i128)> = (0..1 + dice.below(3) as i128)
            .map(|k| (dice.pick(&[-2, -1, 1, 3]), 60 * k - 90 + dice.below(59) as i128))
            .collect();
        let (size, last) = (2 * pairs.len() + 1, dice.pick(&[-500, -30, 70]));
        let [mut fixed, mut moving] = [(); 2].map(|()| vec![vec![0; size]; size]);
        for (&(slope, place), at) in pairs.iter().zip((0..).step_by(2)) {
            let turn = 100 + 35 * at as i128;
            (fixed[at][at + 1], fixed[at + 1][at]) = (turn, -turn);
            (at..at + 2).for_each(|i| (fixed[i][i], moving[i][i]) = (-slope * place, 100 * slope));
        }
        fixed[size - 1][size - 1] = last;
        dice.mix(&mut [&mut fixed, &mut moving]);
        let term = |i: usize, j: usize| {
            format!("(({}) + ({})*p)/100*(x[{j}] - {j}*p^2/10)", fixed[i][j], moving[i][j])
        };
        let row = |i| (0..size).map(|j| term(i, j)).collect::<Vec<_>>().join(" + ") + " = 0";
        let rows: Vec<_> = (0..size).map(row).collect();
        let model = model(&format!("x[{size}] in [-1, 1]; p in [-1, 1]"), &rows.join("; "));
        let curve = branch(&model, &vec![0.0; size + 1]);
        let truth = |p: f64| {
            let is_right = |pair: &&(i128, i128)| pair.0 as f64 * (p - pair.1 as f64 / 100.0) > 0.0;
            2 * pairs.iter().filter(is_right).count() + usize::from(last > 0)
        };
        for step in curve.steps() {
            let p = step.enclosure()[size];
            match step.unstable() {
                Some(count) => assert_eq!([truth(p.lo()), truth(p.hi())], [count; 2], "{seed}"),
                None => assert!(p.width_f64() < 1e-9, "{seed}"),
            }
        }
        assert_eq!((curve.hopf().len(), curve.possible_hopf().len()), (pairs.len(), 0), "{seed}");
        for (_, place) in pairs {
            assert!(
                curve.hopf().iter().any(|x| holds(&x[size..], &[place as f64 / 100.0])),
                "{seed}"
            );
        }
    }
}

#[test]
fn the_equations_count_in_the_order_and_with_the_signs_that_they_are_written() {
    for (constraints, count) in [
        ("x = 0; y = 0", 2),
        ("0 = x; y = 0", 1),
        ("0 = x; 1 = 1 + y", 0),
        ("y = 0; x = 0", 1),
        // The trace changes its sign with the scale of an equation.
        ("x - 2*y = 0; 3*x - 2*y = 0", 0),
        ("3*(x - 2*y) = 0; 3*x - 2*y = 0", 2),
        // `solve` may eliminate with these.
        ("x + y^3 - y = 0; 5*x + y^3 - 3*y = 0", 0),
    ] {
        let model = model("x in [-0.1, 0.1]; y in [-0.1, 0.1]", constraints);
        assert_eq!(counts_at_roots(&model), [Some(count)], "{constraints}");
    }
    // A symmetry of the roots need not be one of the flow.
    assert_eq!(counts_at_roots(&model("x in [-2, 2]", "x^2 = 1")), [Some(0), Some(1)]);
}

#[test]
fn a_count_holds_on_every_side_of_a_kink_and_for_every_constant() {
    for (constraints, count) in [("abs(x) - 2*x = 0", Some(0)), ("abs(x) + 2*x = 0", Some(1))] {
        assert_eq!(counts_at_roots(&model("x in [-1, 1]", constraints)), [count]);
    }
    let damped = |damping: &str| {
        let text = format!(
            "Constants c in {damping}; Variables x in [-1, 1]; y in [-1, 1];
             Constraints y = 0; -x - c*y = 0;"
        );
        counts_at_roots(&text.parse().unwrap())
    };
    assert_eq!(
        ["[0.9, 1.1]", "[-0.3, -0.2]", "[0, 0.1]"].map(damped),
        [[Some(0)], [Some(2)], [None]]
    );
    let switched = model("x in [-1, 1]; y in [-1, 1]", "y = 0; -x + 0.1*abs(y) = 0");
    assert_eq!(counts_at_roots(&switched), [None]);
}

#[test]
fn stiff_and_badly_scaled_systems_get_their_counts() {
    let stiff = "1e12*(y - x^3/3 + x) = 0; p - x = 0";
    let scaled = "1e-9*(y/1e6 - (1e9*x)^3/3 + 1e9*x) = 0; 1e6*(p - 1e9*x) = 0";
    for (ranges, constraints) in
        [("x in [-3, 3]; y in [-3, 3]", stiff), ("x in [-3e-9, 3e-9]; y in [-3e6, 3e6]", scaled)]
    {
        let curve = branch(&model(&format!("{ranges}; p in [-2, 2]"), constraints), &[0.0; 3]);
        assert_eq!(runs(&curve), [Some(0), None, Some(2), None, Some(0)]);
        assert!(holds(&curve.hopf()[0][2..], &[-1.0]) && holds(&curve.hopf()[1][2..], &[1.0]));
    }
    assert_eq!(runs(&branch(&oscillator("[1, 2]", "-p*x - 1e-4*y"), &[0.0, 0.0, 1.5])), [Some(0)]);
}

#[test]
fn the_precision_rises_for_a_count_but_not_for_a_centre() {
    let force = |damping: &str| format!("-x/3 - (0.1 + {damping})*y + 0.1*y");
    for (damping, bits, count) in [("1e-22", 106, Some(0)), ("0", 53, None)] {
        let square = model("x in [-1, 1]; y in [-1, 1]", &format!("y = 0; {} = 0", force(damping)));
        let answer = Run::new(&square, Solve).stability(true).finish().unwrap();
        let found = answer.found::<DoubleDouble>().and_then(|it| it.roots()[0].unstable());
        assert_eq!((answer.precision(), found), (bits, count));

        let line = oscillator("[1, 2]", &force(damping));
        let answer =
            Run::new(&line, TraceCurve::through(&[0, 0, 1])).stability(true).finish().unwrap();
        let found = answer.found::<DoubleDouble>().map(|it| runs(it.curve()));
        assert_eq!((answer.precision(), found), (bits, count.map(|it| vec![Some(it)])));
    }
}

#[test]
fn the_reactor_has_one_hopf_point_and_its_folds_leave_no_doubt() {
    let reactor = example("reactor");
    let found = labelling().curves(&reactor, reactor.domain()).unwrap();
    let [curve] = found.curves() else { panic!("{found:?}") };
    let mut counts: Vec<_> = runs(curve).into_iter().flatten().collect();
    counts.sort_unstable();
    assert_eq!(
        (counts, curve.folds().len(), curve.possible_hopf().len()),
        (vec![0, 0, 1, 2], 2, 0)
    );
    let [hopf] = curve.hopf() else { panic!("{curve:?}") };
    assert!(holds(hopf, &[0.124_553_600_714_674, 379.610_628_455_856_4, 306.219_868_929_223_2]));
    let open = curve.steps().iter().filter(|step| step.unstable().is_none());
    assert!(open.map(Step::enclosure).all(|x| width(x) < 1e-9));
}

#[test]
fn the_brusselator_oscillates_where_its_closed_form_says() {
    let text = include_str!("../../examples/models/curves/brusselator.mbx");
    let model: Model = text.replace("n = 50", "n = 5").replace("5.3]", "5.7]").parse().unwrap();
    let curve = branch(&model, &[[2.0; 10].as_slice(), &[4.01]].concat());
    assert_eq!(runs(&curve), [Some(0), None, Some(2), None, Some(4)]);
    assert_eq!((curve.hopf().len(), curve.possible_hopf().len()), (2, 0));
    for (x, mode) in curve.hopf().iter().zip([1.0, 2.0]) {
        let b = 5.0 + 0.012 * 144.0 * (mode * PI / 12.0).sin().powi(2);
        assert!(holds(&x[10..], &[b]) && width(x) < 1e-10);
    }
}

#[test]
fn what_is_no_simple_crossing_is_only_possible() {
    let from = [0.0, 0.0, 0.0];
    let centre = branch(&oscillator("[-0.5, 0.5]", "-(1 + p)*x"), &from);
    assert_eq!((runs(&centre), centre.hopf().len()), (vec![None], 0));
    assert!(centre.possible_hopf()[0][2].width_f64() >= 1.0);

    let touching = branch(&oscillator("[-1, 1]", "-x - (p - 0.3)^2*y"), &from);
    let at_the_end = branch(&oscillator("[-1, 0.3]", "-x + (p - 0.3)*y"), &from);
    let two_pairs = model(
        "x[4] in [-1, 1]; p in [-1, 1]",
        "q = p - 0.3; q*x(1) - x(2) = 0; x(1) + q*x(2) = 0; q*x(3) - 2*x(4) = 0; x(3) + q*x(4) = 0",
    );
    for curve in [touching, at_the_end, branch(&two_pairs, &[0.0; 5])] {
        let ([], [x]) = (curve.hopf(), curve.possible_hopf()) else { panic!("{curve:?}") };
        assert!(holds(&x[x.len() - 1..], &[0.3]) && width(x) < 1e-5, "{x:?}");
    }
}

#[test]
fn crossings_that_are_close_or_blurred_or_at_the_start_are_each_listed_once() {
    let close = branch(&oscillator("[-1, 1]", "-x - ((p - 0.3)^2 - 1e-12)*y"), &[0.0; 3]);
    assert_eq!((close.hopf().len(), close.possible_hopf().len()), (2, 0));
    let at_start = branch(&oscillator("[-1, 1]", "-x + p*y"), &[0.0; 3]);
    assert_eq!((at_start.hopf().len(), at_start.possible_hopf().len()), (1, 0));
    let text = "Constants c in [0.299, 0.301]; Variables x in [-1, 1]; y in [-1, 1]; p in [-1, 1];
                Constraints y = 0; -x + (p - c)*y = 0;";
    let blurred = branch(&text.parse().unwrap(), &[0.0; 3]);
    let [x] = blurred.hopf() else { panic!("{blurred:?}") };
    assert!(F64::new(0.299, 0.301).is_subset(&x[2]) && width(x) < 0.01);
}

const LOOP: [&str; 2] = [
    "x in [-3, 3]; u in [-1, 1]; v in [-1, 1]; p in [-2, 2]",
    "x^2 + p^2 = 1; (x - 0.6)*u - v = 0; u + (x - 0.6)*v = 0",
];

#[test]
fn a_loop_has_the_same_hopf_points_from_any_start_and_by_any_method() {
    let model = model(LOOP[0], LOOP[1]);
    for (stepping, [x, p]) in STEPPINGS.into_iter().zip([[0.6, 0.8], [0.0, 1.0], [-1.0, 0.0]]) {
        let trace = labelling().stepping(stepping).trace(&model, model.domain(), &[x, 0.0, 0.0, p]);
        let curve = trace.unwrap().curve().clone();
        assert_eq!((curve.hopf().len(), curve.possible_hopf().len()), (2, 0), "{stepping:?}");
        for p in [0.8, -0.8] {
            assert!(curve.hopf().iter().any(|x| holds(x, &[0.6, 0.0, 0.0, p])));
        }
    }
}

#[test]
fn stability_survives_a_report_and_is_unknown_where_it_was_not_asked_for() {
    let (model, from) = (model(LOOP[0], LOOP[1]), [0.5, 0.0, 0.0, 0.87]);
    let slow = labelling().max_boxes(4);
    let mut trace = slow.trace(&model, model.domain(), &from).unwrap();
    while trace.stop().is_some() {
        let json = Report::of_trace(model.variables(), &trace).to_json();
        let saved = Saved::from_json(json.as_bytes()).unwrap().trace().unwrap();
        trace = slow.resume_trace(&model, model.domain(), saved).unwrap();
    }
    assert!(*trace.curve() == branch(&model, &from));

    let begun = slow.stability(false).max_boxes(12).trace(&model, model.domain(), &from).unwrap();
    assert!(!begun.curve().has_stability());
    let mixed = labelling().resume_trace(&model, model.domain(), begun.clone()).unwrap();
    for step in begun.curve().steps() {
        let is_open = |x: &Vec<F64>| overlap(x, step.point());
        assert!(mixed.curve().possible_hopf().iter().any(is_open));
    }
}

#[test]
fn a_stop_before_the_last_count_is_reported_and_can_be_resumed() {
    // The roots are found first, so that only their counts are left to be cancelled.
    let model = model(
        "x[24] in [-1, 1]",
        "for i = 1:23; x(i + 1) - 0.1*x(i) = 0; end; -x(1) - 0.1*x(24) = 0",
    );
    let plain = Solver::<F64>::new().solve(&model, model.domain()).unwrap();
    let cancel = Cancel::new();
    cancel.cancel();
    let stopped =
        labelling().cancelled_by(&cancel).resume_solve(&model, model.domain(), plain).unwrap();
    assert_eq!((stopped.status(), stopped.stop()), (Status::Stopped, Some(Stop::Cancelled)));
    assert!(stopped.roots()[0].has_stability() && stopped.roots()[0].unstable().is_none());
    let json = Report::of_solutions(model.variables(), &stopped).to_json();
    let saved = Saved::from_json(json.as_bytes()).unwrap();
    assert_eq!(saved.solutions::<F64>().unwrap().status(), Status::Stopped);
    let found =
        labelling().resume_solve(&model, model.domain(), saved.solutions().unwrap()).unwrap();
    // The eigenvalues are -0.1 plus the roots of `z^24 = -1`.
    let is_right = |k: &i32| (f64::from(2 * k + 1) * PI / 24.0).cos() > 0.1;
    let count = (0..24).filter(is_right).count();
    assert_eq!((found.status(), found.roots()[0].unstable()), (Status::Complete, Some(count)));
}

#[test]
fn equations_that_are_not_one_rate_for_each_variable_are_refused() {
    let surplus = model("x in [0, 2]", "x = 1; x^2 = 1");
    let refusal = labelling().solve(&surplus, surplus.domain()).unwrap_err();
    assert!(matches!(refusal, Error::Setting { .. }) && refusal.to_string().contains("rate"));
}
