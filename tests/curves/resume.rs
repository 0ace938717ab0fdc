//! A run that is stopped and resumed, however often, ends as one run does.

use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use boxwise::function::{Function, Regularity};
use boxwise::report::{Report, Saved};
use boxwise::{Cancel, Error, Status, Stop};
use nalgebra::DMatrix;

use super::*;

const NAMES: [&str; 2] = ["x", "y"];

fn reread(report: &Report) -> Saved {
    Saved::from_json(report.to_json().as_bytes()).unwrap()
}

/// A loop, kinks, two exits, a crossing, a curve that touches the edge, and one that runs in an inequality's.
const TRACES: [(&str, [f64; 2]); 7] = [
    ("min(x, y) = 0; x >= 0; x + y <= 1", [0.0, 0.5]),
    ("x^2 + 3*y^2 + x*y = 1", [1.0, 0.0]),
    ("abs(x) + abs(y) = 1", [0.5, 0.5]),
    ("y = max(0.3*x, -20*x)", [1.0, 0.3]),
    ("y = sin(3*x)", [0.0, 0.0]),
    ("y^2 = x^2*(x + 1)", [1.0, 1.4]),
    ("x^2 + y^2 = 4", [1.2, 1.6]),
];

#[test]
fn a_trace_resumed_after_each_try_takes_the_steps_of_one_run() {
    for (stepping, (equation, from)) in STEPPINGS.into_iter().flat_map(|s| TRACES.map(|t| (s, t))) {
        let model = plane("[-2, 2]", equation);
        let plain = solver(stepping).trace(&model, model.domain(), &from).unwrap();
        let slow = solver(stepping).max_boxes(1);
        let mut trace = slow.trace(&model, model.domain(), &from).unwrap();
        for stops in 0..=plain.stats().boxes {
            if trace.stop().is_some() {
                if stops < 40 || stops % 13 == 0 {
                    trace = reread(&Report::of_trace(&NAMES, &trace)).trace().unwrap();
                }
                trace = slow.resume_trace(&model, model.domain(), trace).unwrap();
            }
        }
        assert!(trace.curve() == plain.curve(), "{equation} {stepping:?}");
        assert_eq!((trace.undecided(), trace.stop()), (plain.undecided(), None));
        assert_eq!(trace.stats().boxes, plain.stats().boxes);
    }
}

/// The parabola `x[i] = t²` for each `i`. From some evaluation on it is cancelled, and slow.
struct Stalling {
    evaluations_left: AtomicU32,
    cancel: Cancel,
}

const UNKNOWNS: usize = 130;

impl Function<F64> for Stalling {
    type Jacobian = DMatrix<F64>;
    type Slope = DMatrix<F64>;
    type Scratch = ();

    fn variables(&self) -> usize {
        UNKNOWNS + 1
    }

    fn equations(&self) -> usize {
        UNKNOWNS
    }

    fn new_jacobian(&self) -> DMatrix<F64> {
        DMatrix::identity(UNKNOWNS, UNKNOWNS + 1)
    }

    fn new_slope(&self) -> DMatrix<F64> {
        self.new_jacobian()
    }

    fn eval_into(&self, x: &[F64], values: &mut [F64], (): &mut ()) -> Regularity {
        values.iter_mut().zip(x).for_each(|(value, own)| *value = *own - x[UNKNOWNS].sqr());
        Regularity::Smooth
    }

    fn jacobian_into(&self, x: &[F64], jacobian: &mut DMatrix<F64>, (): &mut ()) -> Regularity {
        let count_down = |left: u32| left.checked_sub(1);
        if self
            .evaluations_left
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, count_down)
            .is_err()
        {
            self.cancel.cancel();
            std::thread::sleep(Duration::from_millis(350));
        }
        jacobian.column_mut(UNKNOWNS).fill(-(x[UNKNOWNS] + x[UNKNOWNS]));
        Regularity::Smooth
    }

    fn slope_into(
        &self,
        center: &[F64],
        x: &[F64],
        at_center: &mut [F64],
        slope: &mut DMatrix<F64>,
        (): &mut (),
    ) -> Regularity {
        slope.column_mut(UNKNOWNS).fill(-(x[UNKNOWNS] + center[UNKNOWNS]));
        self.eval_into(center, at_center, &mut ())
    }
}

#[test]
fn a_trace_that_is_halted_within_its_start_or_a_step_takes_the_same_steps() {
    let stalling =
        |after| Stalling { evaluations_left: AtomicU32::new(after), cancel: Cancel::new() };
    let (domain, from, names) =
        ([[-1.0, 1.0]; UNKNOWNS + 1], [0.3; UNKNOWNS + 1], ["x"; UNKNOWNS + 1]);
    let quick = stalling(u32::MAX);
    let plain = boxwise::trace(&quick, domain, &from).unwrap();
    for evaluations in [0, 30, 41] {
        let slow = stalling(evaluations);
        let begun = Solver::new().cancelled_by(&slow.cancel).trace(&slow, domain, &from).unwrap();
        assert_eq!((begun.status(), begun.stop()), (Status::Stopped, Some(Stop::Cancelled)));
        assert_eq!(begun.curve().steps().is_empty(), evaluations == 0);
        assert!(!begun.curve().is_closed());
        let begun = reread(&Report::of_trace(&names, &begun)).trace().unwrap();
        let trace = Solver::new().resume_trace(&quick, domain, begun).unwrap();
        assert!(trace.curve() == plain.curve() && trace.stats().boxes == plain.stats().boxes);
    }
    let slow = stalling(0);
    let mut steps = Solver::new().cancelled_by(&slow.cancel).steps(&slow, domain, &from).unwrap();
    assert!(steps.next().is_none() && steps.end().unwrap().reason() == EndReason::Stopped);
}

#[track_caller]
fn assert_same(found: &Curves, plain: &Curves, what: &str) {
    assert_eq!((found.stop(), found.stats().boxes), (plain.stop(), plain.stats().boxes), "{what}");
    assert_eq!(found.undecided(), plain.undecided(), "{what}");
    assert!(found.curves() == plain.curves(), "{what}");
}

#[test]
fn a_search_resumed_in_small_steps_ends_as_one_run() {
    // The last touches itself, so that families of small boxes run out of their budget.
    for (equation, boxes) in [
        ("(x^2 + y^2 - 1)*(x^2 + y^2 - 2) = 0", 1),
        ("abs(x) + abs(y) = 1", 1),
        ("x^2 + y^2 = 5", 1),
        ("y = 2 + 1e-17 + x^2", 1),
        ("y^2 = x^2*(x + 1)", 1),
        ("y*(y - x^2) = 0", 2999),
    ] {
        let (model, slow) = (plane("[-2, 2]", equation), Solver::new().max_boxes(boxes));
        let (plain, mut found) = (all_curves(&model), slow.curves(&model, model.domain()).unwrap());
        for stops in 0..=plain.stats().boxes / boxes {
            if found.stop().is_some() {
                if stops < 10 || stops % 23 == 0 {
                    found = reread(&Report::of_curves(&NAMES, &found)).curves().unwrap();
                }
                found = slow.resume_curves(&model, model.domain(), found).unwrap();
            }
        }
        assert_same(&found, &plain, equation);
    }
}

#[test]
fn threads_and_stops_together_change_nothing() {
    for equation in ["cos(pi*x) + cos(pi*y) = 1", "sin(x + y)*sin(x - y) = 0", "sin(2*x + y) = 0.3"]
    {
        let model = plane("[-0.2, 9]", equation);
        let plain = all_curves(&model);
        for (threads, stretches) in [(2, 1), (5, 1), (3, 7)] {
            let solver =
                Solver::new().threads(threads).max_boxes(plain.stats().boxes / stretches + 1);
            let mut found = solver.curves(&model, model.domain()).unwrap();
            while found.stop().is_some() {
                found = solver.resume_curves(&model, model.domain(), found).unwrap();
            }
            assert_same(&found, &plain, equation);
        }
    }
}

#[test]
fn another_model_or_box_is_refused() {
    let (model, from) = (plane("[-2, 2]", "x^2 = y^2"), [1.0, 1.0]);
    let is_refused = |error| matches!(error, Some(Error::OtherProblem { .. }));
    for solver in [Solver::<F64>::new().max_boxes(3), Solver::new()] {
        let trace = solver.trace(&model, model.domain(), &from).unwrap();
        let found = solver.curves(&model, model.domain()).unwrap();
        for other in [plane("[-2, 2]", "x^2 = y^2 + 1"), plane("[-2, 3]", "x^2 = y^2")] {
            assert!(is_refused(solver.resume_trace(&other, other.domain(), trace.clone()).err()));
            assert!(is_refused(solver.refine_trace(&other, other.domain(), &trace).err()));
            assert!(is_refused(solver.resume_curves(&other, other.domain(), found.clone()).err()));
            assert!(is_refused(solver.refine_curves(&other, other.domain(), &found).err()));
        }
    }
}

#[test]
fn steps_stop_at_the_memory_limit_and_go_on_with_more() {
    let (model, from) = (plane("[-40, 40]", "y = sin(x)"), [0.0, 0.0]);
    let (tight, roomy) = (Solver::<F64>::new().max_memory(30_000), Solver::new());
    let trace = tight.trace(&model, model.domain(), &from).unwrap();
    let found = tight.curves(&model, model.domain()).unwrap();
    assert_eq!([trace.stop(), found.stop()], [Some(Stop::MaxMemory); 2]);
    let trace = roomy.resume_trace(&model, model.domain(), trace).unwrap();
    assert!(trace.curve() == traced(&model, &from).curve());
    let found = roomy.resume_curves(&model, model.domain(), found).unwrap();
    assert_same(&found, &all_curves(&model), "a sine");
}

/// The report with another `state`, and the checksum that fits.
fn with_state(report: &Report, state: &str) -> Saved {
    let json = report.to_json();
    let old = serde_json::from_str::<serde_json::Value>(&json).unwrap()["state"].to_string();
    let json = json.replace(&old, &serde_json::Value::from(state).to_string());
    let (content, rest) = json.split_at(json.rfind("\"checksum").unwrap());
    let rest = &rest[rest.find(',').unwrap()..];
    let bytes = content.bytes().filter(|byte| !byte.is_ascii_whitespace());
    let sum = bytes.fold(0xcbf2_9ce4_8422_2325, |sum: u64, byte| {
        (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    Saved::from_json(format!("{content}\"checksum\": \"{sum:016x}\"{rest}").as_bytes()).unwrap()
}

/// Copies of `value`, each with one number out of range, one list cut short or one part missing.
fn damages(value: &serde_json::Value) -> Vec<serde_json::Value> {
    use serde_json::{Value, json};
    let mut all = match value {
        Value::Number(_) => vec![json!(2), json!(u32::MAX), json!(u64::MAX)],
        Value::Array(list) if !list.is_empty() => vec![json!(list[1..])],
        Value::String(_) => vec![json!("1 0"), json!("-inf inf")],
        Value::Bool(flag) => vec![json!(!flag)],
        _ => vec![Value::Null],
    };
    let places: Vec<String> = match value {
        Value::Array(list) => (0..list.len().min(2)).map(|place| format!("/{place}")).collect(),
        Value::Object(fields) => fields.keys().map(|name| format!("/{name}")).collect(),
        _ => Vec::new(),
    };
    for place in places {
        for damage in damages(value.pointer(&place).unwrap()) {
            all.push(value.clone());
            *all.last_mut().unwrap().pointer_mut(&place).unwrap() = damage;
        }
    }
    all
}

#[test]
fn a_damaged_state_is_refused_or_resumed_without_a_panic() {
    let (model, mut refusals) = (plane("[-2, 2]", "x^2 + y^2 = 5"), 0);
    let states = |report: &Report| {
        let fields: serde_json::Value = report.to_json().parse().unwrap();
        damages(&fields["state"].as_str().unwrap().parse().unwrap())
    };
    for stepping in STEPPINGS {
        let solver = solver(stepping).max_boxes(3);
        let trace = solver.trace(&model, model.domain(), &[1.5, 1.5]).unwrap();
        let report = Report::of_trace(&NAMES, &trace);
        for state in states(&report) {
            match with_state(&report, &state.to_string()).trace() {
                Ok(trace) => _ = solver.resume_trace(&model, model.domain(), trace).unwrap(),
                Err(_) => refusals += 1,
            }
        }
    }
    let solver = solver(Stepping::Parallelotope).max_boxes(20);
    let report = Report::of_curves(&NAMES, &solver.curves(&model, model.domain()).unwrap());
    for state in states(&report) {
        match with_state(&report, &state.to_string()).curves() {
            Ok(found) => _ = solver.resume_curves(&model, model.domain(), found).unwrap(),
            Err(_) => refusals += 1,
        }
    }
    assert!(refusals > 100, "{refusals}");
}
