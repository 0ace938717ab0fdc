//! Which combinations of a polytope's rows give the best bounds on its columns, by the simplex method.

use super::factor::Batch;
use super::simplex::{Ending, Simplex};
use crate::halt;
use crate::interval::lanes::{LaneTask, MAX_LANES, Pack};
use crate::interval::{F64, Interval};

/// A bound that a feasible point comes this near to, as a share of the radius, is left alone.
const NEAR: f64 = 0.05;
/// No new program starts after this many simplex steps per variable.
const PIVOTS: usize = 20;

#[derive(Default)]
pub(crate) struct Combinations {
    simplex: Simplex,
    /// Per row of the program, the row that it stands for and the factor that it was scaled by.
    sources: Vec<(usize, f64)>,
    /// The midpoint and radius of each column.
    scales: Vec<(f64, f64)>,
    /// Per column, whether its lower and upper bound are still worth a program.
    open: Vec<[bool; 2]>,
    rows: usize,
    /// Per group of combinations, a batch per row.
    pub(crate) weights: Vec<Batch>,
    /// The column that each combination is to be solved for.
    pub(crate) targets: Vec<usize>,
}

impl Combinations {
    /// Starts a program of so many `rows` over the box `z`, for its first `wanted` sides.
    pub(crate) fn start<I: Interval>(&mut self, z: &[I], wanted: usize, rows: usize) {
        self.rows = rows;
        self.targets.clear();
        self.scales.clear();
        self.scales.extend(z.iter().map(|side| (side.mid_f64(), 0.5 * side.width_f64())));
        self.open.clear();
        self.open.resize(wanted, [false; 2]);
        self.sources.clear();
        self.sources.reserve(rows);
        self.simplex.clear(z.len(), rows);
    }

    /// Adds a row, with each column scaled to `[-1, 1]` and the row to a sum of sizes of 1. False if
    /// it is left out, as unbounded or cutting nothing off.
    pub(crate) fn add<I: Interval>(
        &mut self,
        row: usize,
        entries: &[(usize, I)],
        constant: &I,
    ) -> bool {
        let (mut at_mid, mut reach) = (0.0, 0.0);
        for (column, coefficient) in entries {
            let ((mid, radius), coefficient) = (self.scales[*column], coefficient.mid_f64());
            at_mid += coefficient * mid;
            reach += coefficient.abs() * radius;
        }
        let ((lo, hi), scale) = (constant.to_f64s(), 1.0 / reach);
        let bounds = [(-hi - at_mid) * scale, (-lo - at_mid) * scale];
        if !(scale.is_normal() && at_mid.is_finite() && (bounds[0] > -1.0 || bounds[1] < 1.0)) {
            return false;
        }
        let scaled = self.simplex.push_row(bounds.map(|bound| bound.clamp(-2.0, 2.0)));
        for (column, coefficient) in entries {
            scaled[*column] = coefficient.mid_f64() * self.scales[*column].1 * scale;
            if let Some(open) = self.open.get_mut(*column) {
                *open = [self.scales[*column].1 > 0.0; 2];
            }
        }
        self.sources.push((row, scale));
        true
    }

    /// Fills `weights` and `targets`.
    pub(crate) fn choose(&mut self) {
        if !self.sources.is_empty() {
            F64::with_lanes(&mut *self);
        }
        spoil!(floats, self.weights.as_flattened_mut());
    }

    /// What the last choice cost, in about nanoseconds.
    pub(crate) fn work(&self) -> usize {
        self.simplex.pivots * (50 + self.sources.len() * (3 + self.scales.len() / 6))
    }

    fn record(&mut self, ending: Ending, target: usize) {
        let lane = self.targets.len() % MAX_LANES;
        if lane == 0 {
            self.weights.resize(self.weights.len() + self.rows, [0.0; MAX_LANES]);
        }
        self.targets.push(target);
        let group = self.weights.len() - self.rows;
        for (row, weight) in self.simplex.multipliers(ending) {
            let (source, scale) = self.sources[row];
            let weight = weight * scale;
            self.weights[group + source][lane] = if weight.is_finite() { weight } else { 0.0 };
        }
    }
}

/// A task only to be compiled with the vector instructions.
impl LaneTask<F64> for &mut Combinations {
    type Output = ();

    #[inline(always)]
    fn run<P: Pack<F64>>(self) {
        self.targets.reserve(2 * self.open.len());
        self.weights.clear();
        self.weights.reserve((2 * self.open.len()).div_ceil(MAX_LANES) * self.rows);
        let mut next =
            (0..self.open.len()).find(|&column| self.open[column][0]).map(|column| (column, 0));
        while let Some((column, side)) = next {
            halt::poll(self.rows * self.scales.len());
            self.open[column][side] = false;
            let ending = self.simplex.maximise(column, [-1.0, 1.0][side]);
            let is_infeasible = matches!(ending, Ending::Infeasible(_));
            if is_infeasible || self.simplex.objective() < 1.0 - NEAR {
                self.record(ending, column);
            }
            if is_infeasible || self.simplex.pivots > PIVOTS * self.open.len() {
                return;
            }
            // The nearest open bound is likely the fewest steps away (Baharev, Achterberg and
            // Rév, 2009).
            let mut nearest = f64::INFINITY;
            next = None;
            for (column, value) in self.simplex.vertex() {
                let Some(open) = self.open.get_mut(column) else { continue };
                for (side, distance) in [value + 1.0, 1.0 - value].into_iter().enumerate() {
                    open[side] &= ending != Ending::Optimal || distance > NEAR;
                    if open[side] && distance < nearest {
                        (next, nearest) = (Some((column, side)), distance);
                    }
                }
            }
        }
    }
}
