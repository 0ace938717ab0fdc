//! A run that is stopped and resumed, however often, ends as one run does.

use std::time::Duration;

use boxwise::report::{Report, Saved};
use boxwise::{Cancel, Status, Stop};

use super::*;

const NAMES: [&str; 2] = ["x", "y"];

fn reread(report: &Report) -> Saved {
    Saved::from_json(report.to_json().as_bytes()).unwrap()
}

/// A loop, kinks, two exits, a crossing, and a curve that touches the edge.
const TRACES: [(&str, [f64; 2]); 6] = [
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

/// Bratu's problem, whose last variable is the parameter.
fn bratu(unknowns: usize) -> Model {
    let (n, h) = (unknowns, (unknowns + 1).pow(2));
    let text = format!(
        "Variables u[{n}] in [-1, 2]; s in [0, 4]; Constraints s*exp(u(1))/{h} - 2*u(1) + u(2) = 0;
         for i = 2:{n} - 1; s*exp(u(i))/{h} + u(i-1) - 2*u(i) + u(i+1) = 0; end
         s*exp(u({n}))/{h} + u({n} - 1) - 2*u({n}) = 0;"
    );
    text.parse().unwrap()
}

#[test]
fn a_trace_that_is_halted_within_its_start_or_a_step_takes_the_same_steps() {
    let (model, from, cancel) = (bratu(80), [0.0; 81], Cancel::new());
    cancel.cancel();
    let halted = Solver::<F64>::new().cancelled_by(&cancel);
    let mut trace = halted.trace(&model, model.domain(), &from).unwrap();
    assert_eq!((trace.status(), trace.stop()), (Status::Stopped, Some(Stop::Cancelled)));
    assert!(trace.curve().steps().is_empty() && !trace.curve().is_closed());
    let mut steps = halted.steps(&model, model.domain(), &from).unwrap();
    assert!(steps.next().is_none() && steps.end().unwrap().reason() == EndReason::Stopped);

    trace = reread(&Report::of_trace(model.variables(), &trace)).trace().unwrap();
    let mut timeout = Duration::from_micros(50);
    while trace.stop().is_some() {
        trace = Solver::new().timeout(timeout).resume_trace(&model, model.domain(), trace).unwrap();
        timeout = timeout.mul_f64(1.2);
    }
    assert!(trace.curve() == traced(&model, &from).curve());
}
