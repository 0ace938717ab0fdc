//! Random systems whose roots are all known.

use proptest::collection::{SizeRange, btree_set, vec};
use proptest::prelude::*;

use crate::function::{DynSystem, Real};

/// A square polynomial system with integer coefficients, whose real roots are regular and known.
#[derive(Clone, Debug)]
pub struct PlantedSystem {
    rows: Vec<Row>,
}

/// `uᵢ = xᵢ + shear·xᵢ₋₁ + bend·x₀²` is a bijection, since `u₀ = x₀`. With `gᵢ = ∏(uᵢ - level)`, the
/// equations are `gᵢ + mix·xᵢ·gᵢ₊₁`. From the last one up, they are zero just where every `gᵢ` is.
#[derive(Clone, Debug)]
struct Row {
    shear: i32,
    bend: i32,
    mix: i32,
    levels: Vec<i32>,
}

/// Systems with the given numbers of unknowns, and up to 3ⁿ roots for n of them.
pub fn planted_systems(unknowns: impl Into<SizeRange>) -> impl Strategy<Value = PlantedSystem> {
    let row = (-1..=1, -1..=1, -2..=2, btree_set(-3..=3, 1..=3)).prop_map(
        |(shear, bend, mix, levels)| Row { shear, bend, mix, levels: levels.into_iter().collect() },
    );
    vec(row, unknowns).prop_map(|rows| PlantedSystem { rows })
}

impl PlantedSystem {
    /// Every real root, exactly, in rising order.
    pub fn roots(&self) -> Vec<Vec<f64>> {
        self.rows.iter().fold(vec![Vec::new()], |starts, row| {
            let extended = |x: &Vec<f64>, level: i32| {
                let shift = x.last().map_or(0.0, |last| {
                    f64::from(row.shear) * last + f64::from(row.bend) * x[0] * x[0]
                });
                [&x[..], &[f64::from(level) - shift]].concat()
            };
            starts.iter().flat_map(|x| row.levels.iter().map(|&level| extended(x, level))).collect()
        })
    }

    /// A box with every root well inside it.
    pub fn domain(&self) -> Vec<[f64; 2]> {
        let roots = self.roots();
        let range = |variable: usize| {
            let values = || roots.iter().map(|root| root[variable]);
            [values().fold(f64::MAX, f64::min) - 1.0, values().fold(f64::MIN, f64::max) + 1.0]
        };
        (0..self.rows.len()).map(range).collect()
    }
}

impl DynSystem for PlantedSystem {
    fn variables(&self) -> usize {
        self.rows.len()
    }

    fn eval<T: Real>(&self, x: &[T]) -> Vec<T> {
        let factor = |(i, row): (usize, &Row)| {
            let u = if i == 0 { x[0] } else { x[i] + x[i - 1] * row.shear + x[0].sqr() * row.bend };
            row.levels.iter().map(|&level| u - level).product::<T>()
        };
        let g: Vec<T> = self.rows.iter().enumerate().map(factor).collect();
        let mixed =
            |i: usize| g.get(i + 1).map_or(g[i], |&next| g[i] + x[i] * next * self.rows[i].mix);
        (0..g.len()).map(mixed).collect()
    }
}
