//! What several of these tests need.

use boxwise::interval::{F64, Interval};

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
