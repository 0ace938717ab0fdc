//! The width-optimal preconditioner row of Kearfott (1990). Any row would be sound in its place.
//!
//! For `b + A·z = 0` with `|z| ≤ r`, the row `y` for `zᵢ` minimises `|y·b| + Σ |y·Aⱼ|·rⱼ` over
//! `j ≠ i`, while `y·Aᵢ ≥ 1`. The dual of that program maximises `zᵢ` subject to
//! `|Ǎ·z + b̌·u| ≤ rad b + Σ rad Aⱼ·rⱼ + rad Aᵢ·zᵢ` with `|u| ≤ 1`, and its multipliers are `y`.

use super::simplex::{Ending, Simplex};
use crate::function::rows::Rows;
use crate::interval::Interval;

/// An image this many times as wide as its side counts as no preconditioner at all.
const REACH: f64 = 1e3;

#[derive(Clone, Debug, Default)]
pub(crate) struct OptimalRow {
    simplex: Simplex,
    /// Midpoints and radii. That of `b` takes the column of the variable that is held fixed.
    matrix: Rows<[f64; 2]>,
    fixed: usize,
    scales: Vec<f64>,
}

impl OptimalRow {
    pub(crate) fn load<I: Interval>(&mut self, matrix: &Rows<I>, b: &[I], fixed: usize) {
        let ball = |x: &I| [x.mid_f64(), 0.5 * x.width_f64()];
        self.fixed = fixed;
        self.matrix.clear();
        for (row, b) in matrix.rows().zip(b) {
            for (column, entry) in row.iter().filter(|(column, _)| *column != fixed) {
                self.matrix.push(*column, ball(entry));
            }
            self.matrix.push(fixed, ball(b));
            self.matrix.end_row();
        }
    }

    /// A weight per equation; `None` if no row keeps zero out of the diagonal.
    pub(crate) fn weights(&mut self, unknown: usize, radii: &[f64]) -> Option<Vec<f64>> {
        let reach = |column: usize| match column {
            _ if column == self.fixed => 1.0,
            _ if column == unknown => REACH * radii[column],
            _ => radii[column],
        };
        let equations = radii.len() - 1;
        self.simplex.clear(radii.len(), 2 * equations);
        self.scales.clear();
        for row in self.matrix.rows() {
            let (mut size, mut spread, mut own) = (0.0, 0.0, 0.0);
            for &(column, [mid, radius]) in row {
                size += (mid.abs() + radius) * reach(column);
                *(if column == unknown { &mut own } else { &mut spread }) += radius * reach(column);
            }
            let scale = 1.0 / size;
            if !scale.is_normal() {
                return None;
            }
            self.scales.push(scale);
            for sign in [1.0, -1.0] {
                let entries = self.simplex.push_row([-2.0, spread * scale]);
                for &(column, [mid, _]) in row {
                    entries[column] = sign * mid * reach(column) * scale;
                }
                entries[unknown] -= own * scale;
            }
        }
        let ending = self.simplex.maximise(unknown, 1.0);
        let mut weights = vec![0.0; equations];
        for (row, weight) in self.simplex.multipliers(ending) {
            weights[row / 2] += if row % 2 == 0 { weight } else { -weight } * self.scales[row / 2];
        }
        let is_bounded = ending == Ending::Optimal && self.simplex.objective() < 0.999;
        let is_usable = is_bounded && weights.iter().all(|weight| weight.is_finite());
        spoil!(floats, &mut weights);
        is_usable.then_some(weights)
    }
}
