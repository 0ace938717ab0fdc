//! What several of these tests need.

use boxwise::interval::{Decimal, F64, Interval};
use boxwise::{Model, Solutions, Solver};

pub const CIRCLE_HYPERBOLA: &str =
    include_str!("../../examples/models/regions/circle-hyperbola.mbx");
pub const ARM: &str = include_str!("../../examples/models/regions/two-link-arm.mbx");

pub fn model(text: &str) -> Model {
    text.parse().unwrap()
}

pub fn holds(x: &[F64], point: &[f64]) -> bool {
    x.iter().zip(point).all(|(side, &at)| F64::from_f64(at).is_subset(side))
}

pub fn overlap(x: &[F64], y: &[F64]) -> bool {
    x.iter().zip(y).all(|(x, y)| x.overlaps(y))
}

/// Every root of the model in `text`, with the variables at `parameters` fixed at the point `s`.
pub fn solve_at(text: &str, parameters: &[usize], s: &[F64]) -> Solutions {
    let names = model(text).variables().to_vec();
    let fix =
        |(&m, s): (&usize, &F64)| format!("{} = {};", names[m], Decimal::exact(s.lo()).unwrap());
    let fixed: String = parameters.iter().zip(s).map(fix).collect();
    let model = model(&text.replacen("Constraints", &format!("Constraints {fixed}"), 1));
    Solver::<F64>::new().threads(1).solve(&model, model.domain()).unwrap()
}

/// The sides of `x` that are not at `parameters`.
pub fn unknowns(x: &[F64], parameters: &[usize]) -> Vec<F64> {
    (0..x.len()).filter(|j| !parameters.contains(j)).map(|j| x[j]).collect()
}

/// A linear congruential generator, so that every run draws the same numbers.
pub struct Random(pub u64);

impl Random {
    pub fn between(&mut self, lo: f64, hi: f64) -> f64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (lo + (hi - lo) * (self.0 >> 11) as f64 / 2f64.powi(53)).min(hi)
    }

    pub fn point_in(&mut self, x: &[F64]) -> Vec<F64> {
        x.iter().map(|side| F64::from_f64(self.between(side.lo(), side.hi()))).collect()
    }
}
