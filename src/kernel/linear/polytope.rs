//! The hull of a box's part in a polytope.
//!
//! A simplex method in floats only chooses how to combine the rows. Each combination is then formed
//! and solved in intervals, so it holds whatever the floats were (Neumaier and Shcherbina, 2004).

use crate::guess::factor::Batch;
use crate::guess::preconditioner::weights_in;
use crate::guess::simplex::{Ending, Simplex};
use crate::halt;
use crate::interval::lanes::{LaneBuffer, LaneTask, MAX_LANES, Pack};
use crate::interval::{F64, Interval};

/// A bound that a feasible point comes this near to, as a share of the radius, is left alone.
const NEAR: f64 = 0.05;
/// No new program starts after this many simplex steps per variable.
const PIVOTS: usize = 20;

/// Rows `constant + Σ coefficient·z[column] = 0`, which hold for some points of their intervals.
pub(crate) struct Polytope<I> {
    entries: Vec<(usize, I)>,
    /// Each row's constant, and where its entries end.
    rows: Vec<(I, usize)>,
    guesses: Guesses,
    lanes: LaneBuffer,
}

/// The float side: the program, and the combinations that it suggests.
#[derive(Default)]
struct Guesses {
    simplex: Simplex,
    /// Per row of the program, the row that it stands for and the factor that it was scaled by.
    sources: Vec<(usize, f64)>,
    /// The midpoint and radius of each column.
    scales: Vec<(f64, f64)>,
    /// Per column, whether its lower and upper bound are still worth a program.
    open: Vec<[bool; 2]>,
    rows: usize,
    /// Per group of combinations, a batch per row.
    weights: Vec<Batch>,
    /// The column that each combination is to be solved for.
    targets: Vec<usize>,
}

impl<I: Interval> Polytope<I> {
    /// With room for this many entries and rows.
    pub(crate) fn new(entries: usize, rows: usize) -> Self {
        let (entries, rows) = (Vec::with_capacity(entries), Vec::with_capacity(rows));
        Self { entries, rows, guesses: Guesses::default(), lanes: LaneBuffer::default() }
    }

    pub(crate) fn clear(&mut self) {
        self.entries.clear();
        self.rows.clear();
    }

    /// Adds to the row in the making, which must not yet have this column.
    #[inline]
    pub(crate) fn push_entry(&mut self, column: usize, coefficient: I) {
        if !coefficient.is_zero() {
            self.entries.push((column, coefficient));
        }
    }

    pub(crate) fn finish_row(&mut self, constant: I) {
        self.rows.push((constant, self.entries.len()));
    }

    /// What the last contraction cost, in about nanoseconds.
    pub(crate) fn work(&self) -> u64 {
        let Guesses { simplex, sources, scales, targets, .. } = &self.guesses;
        let per_pivot = 50 + sources.len() * (3 + scales.len() / 6);
        (simplex.pivots * per_pivot + targets.len() * self.entries.len()) as u64
    }

    /// Shrinks the first `wanted` sides of `z`. False if no point of it satisfies the rows.
    pub(crate) fn contract(&mut self, z: &mut [I], wanted: usize) -> bool {
        if !self.load(z, wanted) {
            return false;
        }
        if self.guesses.sources.is_empty() {
            return true;
        }
        F64::with_lanes(&mut self.guesses);
        self.guesses.targets.is_empty() || I::with_lanes(Check { polytope: self, z })
    }

    /// Scales each column to `[-1, 1]` and each row to a sum of sizes of 1, and leaves out the rows
    /// that are unbounded or cut nothing off. False if one row alone has no solution.
    fn load(&mut self, z: &[I], wanted: usize) -> bool {
        let Guesses { simplex, sources, scales, open, rows, targets, .. } = &mut self.guesses;
        *rows = self.rows.len();
        targets.clear();
        scales.clear();
        scales.extend(z.iter().map(|side| (side.mid_f64(), 0.5 * side.width_f64())));
        open.clear();
        open.resize(wanted, [false; 2]);
        sources.clear();
        sources.reserve(*rows);
        simplex.clear(z.len(), *rows);
        for row in 0..self.rows.len() {
            let entries = row_of(&self.entries, &self.rows, row);
            let (mut at_mid, mut reach) = (0.0, 0.0);
            for (column, coefficient) in entries {
                let ((mid, radius), coefficient) = (scales[*column], coefficient.mid_f64());
                at_mid += coefficient * mid;
                reach += coefficient.abs() * radius;
            }
            let ((lo, hi), scale) = (self.rows[row].0.to_f64s(), 1.0 / reach);
            let bounds = [(-hi - at_mid) * scale, (-lo - at_mid) * scale];
            if !(scale.is_normal() && at_mid.is_finite() && (bounds[0] > -1.0 || bounds[1] < 1.0)) {
                continue;
            }
            let scaled = simplex.push_row(bounds.map(|bound| bound.clamp(-2.0, 2.0)));
            for (column, coefficient) in entries {
                scaled[*column] = coefficient.mid_f64() * scales[*column].1 * scale;
                if let Some(open) = open.get_mut(*column) {
                    *open = [scales[*column].1 > 0.0; 2];
                }
            }
            sources.push((row, scale));
            // Or a stray weight of the wrong sign would bring the infinite bound into a check.
            if !self.rows[row].0.is_bounded() {
                let range = entries
                    .iter()
                    .fold(I::zero(), |sum, (j, coefficient)| sum - coefficient.times(&z[*j]));
                let possible = self.rows[row].0.intersect(&range);
                if possible.is_empty() {
                    return false;
                }
                self.rows[row].0 = possible;
            }
        }
        true
    }
}

#[inline(always)]
fn row_of<'a, I>(entries: &'a [(usize, I)], rows: &[(I, usize)], row: usize) -> &'a [(usize, I)] {
    &entries[row.checked_sub(1).map_or(0, |before| rows[before].1)..rows[row].1]
}

/// A task only to be compiled with the vector instructions.
impl LaneTask<F64> for &mut Guesses {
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

impl Guesses {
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

struct Check<'a, I> {
    polytope: &'a mut Polytope<I>,
    z: &'a mut [I],
}

impl<I: Interval> LaneTask<I> for Check<'_, I> {
    type Output = bool;

    #[inline(always)]
    fn run<P: Pack<I>>(self) -> bool {
        let (Polytope { entries, rows, guesses, lanes }, z) = (self.polytope, self.z);
        let (columns, others) = lanes.packs::<I, P>(2 * z.len()).split_at_mut(z.len());
        let zero = P::splat(&I::zero());
        for (targets, first) in guesses.targets.chunks(P::LANES).zip((0..).step_by(P::LANES)) {
            halt::poll(entries.len());
            columns.fill(zero.clone());
            let mut before = zero.clone();
            for (row, batch) in
                guesses.weights[first / MAX_LANES * rows.len()..][..rows.len()].iter().enumerate()
            {
                let Some(weights) = weights_in::<I, P>(batch, first) else { continue };
                before = before.plus(&weights.times(&P::splat(&rows[row].0)));
                for (column, coefficient) in row_of(entries, rows, row) {
                    columns[*column] =
                        columns[*column].plus(&weights.times(&P::splat(coefficient)));
                }
            }
            // `others[j]` becomes the sum of everything but column `j`.
            let mut after = zero.clone();
            for column in 0..z.len() {
                others[column] = before.clone();
                before = before.plus(&columns[column].times(&P::splat(&z[column])));
            }
            for column in (0..z.len()).rev() {
                others[column] = others[column].plus(&after);
                after = after.plus(&columns[column].times(&P::splat(&z[column])));
            }
            for (lane, &target) in targets.iter().enumerate() {
                z[target] =
                    (-others[target].lane(lane)).mul_rev(&columns[target].lane(lane), &z[target]);
                if z[target].is_empty() {
                    return false;
                }
            }
        }
        true
    }
}
