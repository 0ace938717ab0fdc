//! The bifurcation diagram of a stirred-tank reactor. Continuation from a short residence time finds
//! one branch, on which little reacts. `curves` also finds the isola above it, and proves that there
//! is nothing else.
//!
//! ```sh
//! cargo run --example stirred_tank -- diagram.svg
//! ```

use std::error::Error;

use boxwise::Model;
use boxwise::interval::Interval;
use boxwise::report::{Axes, Report};

const REACTOR: &str = include_str!("models/curves/stirred-tank.mbx");

fn main() -> Result<(), Box<dyn Error>> {
    let model: Model = REACTOR.parse()?;
    let trace = boxwise::trace(&model, model.domain(), &[0.02, 1.0, 1.0])?;
    println!("From one start: a branch with {} folds.", trace.curve().folds().len());

    let found = boxwise::curves(&model, model.domain())?;
    println!("In the whole box: {} curves ({:?}).", found.curves().len(), found.status());
    for isola in found.curves().iter().filter(|curve| curve.is_closed()) {
        for fold in isola.folds() {
            println!("The isola turns at a residence time of {:.10}.", fold[2].mid_f64());
        }
    }
    if let Some(path) = std::env::args().nth(1) {
        let axes = Axes::of_model(&model, &["residence", "b"])?;
        std::fs::write(path, Report::of_curves(model.variables(), &found).plot(&axes).to_string())?;
    }
    Ok(())
}

#[test]
fn only_the_search_finds_the_isola() {
    let model: Model = REACTOR.parse().unwrap();
    let trace = boxwise::trace(&model, model.domain(), &[0.02, 1.0, 1.0]).unwrap();
    assert!(!trace.curve().is_closed() && trace.curve().folds().is_empty());
    let found = boxwise::curves(&model, model.domain()).unwrap();
    let mut kinds: Vec<_> =
        found.curves().iter().map(|curve| (curve.is_closed(), curve.folds().len())).collect();
    kinds.sort_unstable();
    assert_eq!((found.status(), kinds), (boxwise::Status::Complete, vec![(false, 0), (true, 2)]));
}

// Added to run it as a test.
use super::std_with_an_argument as std;
test_main!();
