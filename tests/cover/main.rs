//! `cover`: that it loses no solution and proves nothing false, what it costs, and its pictures.

#[cfg(feature = "cli")]
mod command;
mod contractor;
mod inner;
mod limits;
mod paper;
mod planted;
mod plots;
mod proofs;

use boxwise::interval::{F64, Interval};
use boxwise::{Cover, CoverOptions, Model, Solver};
use proptest::test_runner::{Config, RngSeed};

const CIRCLE: &str = "Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 = 1;";

fn cover_of(text: &str, resolution: impl Into<CoverOptions>) -> Cover {
    let model: Model = text.parse().unwrap();
    Solver::<F64>::new().threads(1).cover(&model, model.domain(), resolution).unwrap()
}

fn example(name: &str) -> String {
    let path = format!("{}/examples/models/{name}.mbx", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap()
}

fn proved<I>(cover: &Cover<I>) -> usize {
    cover.boxes().iter().filter(|cell| cell.is_proved()).count()
}

fn holds<I: Interval>(x: &[I], point: &[f64]) -> bool {
    x.iter().zip(point).all(|(side, &at)| I::from_f64(at).is_subset(side))
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() }
}
