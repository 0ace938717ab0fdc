//! `trace` and `curves`: that they never jump a branch, lose a curve, or miscount ends and folds.

#[cfg(feature = "cli")]
mod command;
mod corners;
mod crossings;
mod edges;
mod folds;
mod inequalities;
mod paper;
mod planted;
#[cfg(feature = "mpfr")]
mod precision;
mod resume;
mod search;
mod stability;
mod stiff;
mod trace;

use boxwise::interval::{F64, Interval};
use boxwise::{Curve, Curves, EndReason, Model, Solver, Stepping, Trace};
use proptest::prelude::{Strategy, prop};
use proptest::test_runner::{Config, RngSeed};

const STEPPINGS: [Stepping; 3] = [Stepping::Parallelotope, Stepping::Box, Stepping::ShapeVector];

/// One equation in `x` and `y`, each in the same range.
fn plane(range: &str, equation: &str) -> Model {
    format!("Variables x in {range}; y in {range}; Constraints {equation};").parse().unwrap()
}

fn example(name: &str) -> Model {
    let path = format!("{}/examples/models/curves/{name}.mbx", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap().parse().unwrap()
}

fn solver(stepping: Stepping) -> Solver {
    Solver::<F64>::new().threads(1).stepping(stepping)
}

fn all_curves(model: &Model) -> Curves {
    solver(Stepping::Parallelotope).curves(model, model.domain()).unwrap()
}

/// How many curves are closed, and how many open.
fn counts<I>(found: &Curves<I>) -> (usize, usize) {
    let closed = found.curves().iter().filter(|curve| curve.is_closed()).count();
    (closed, found.curves().len() - closed)
}

fn traced(model: &Model, from: &[f64]) -> Trace {
    boxwise::trace(model, model.domain(), from).unwrap()
}

/// Whether `x` holds a point that is known to about twelve digits.
fn holds<I: Interval>(x: &[I], point: &[f64]) -> bool {
    x.iter().zip(point).all(|(side, &at)| side.overlaps(&I::from_f64s(at - 1e-12, at + 1e-12)))
}

fn width<I: Interval>(x: &[I]) -> f64 {
    x.iter().map(I::width_f64).fold(0.0, f64::max)
}

fn overlap<I: Interval>(x: &[I], y: &[I]) -> bool {
    x.iter().zip(y).all(|(x, y)| x.overlaps(y))
}

fn passes<I: Interval>(curve: &Curve<I>, point: &[f64]) -> bool {
    curve.steps().iter().any(|step| holds(step.enclosure(), point))
}

/// Whether the curve leaves the box at `point`, which is enclosed tightly.
fn leaves_at<I: Interval>(curve: &Curve<I>, point: &[f64]) -> bool {
    let mut ends = curve.ends().iter().filter(|end| end.reason() == EndReason::Boundary);
    ends.any(|end| holds(end.enclosure(), point) && width(end.enclosure()) < 1e-9)
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

/// Hundredths, which are exact in a model and near enough in floats.
fn hundredths(range: std::ops::Range<i32>) -> impl Strategy<Value = f64> {
    range.prop_map(|count| f64::from(count) / 100.0)
}

fn stepping() -> impl Strategy<Value = Stepping> {
    prop::sample::select(&STEPPINGS[..])
}
