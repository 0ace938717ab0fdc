//! A dense dual simplex method for small programs in which every variable has both bounds. Its
//! results are guesses, which [`Polytope`](super::Polytope) checks.
//!
//! With both bounds, any basis is dual feasible once each nonbasic variable sits at the right one,
//! so each new objective starts from the last basis.

use super::factor::Batch;
use crate::interval::lanes::MAX_LANES;

const FEASIBLE: f64 = 1e-9;
const PIVOT: f64 = 1e-11;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Optimal,
    /// No values of the nonbasic variables bring this row of the tableau within its bounds.
    Infeasible(usize),
    /// Out of steps. The multipliers still give a bound.
    Unfinished,
}

/// The variables are the columns, each in `[-1, 1]`, and then one per row, `rᵢ = Σ aᵢⱼ·zⱼ`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Simplex {
    columns: usize,
    /// Batches per row.
    stride: usize,
    /// Each basic variable in terms of the nonbasic ones.
    tableau: Vec<Batch>,
    /// The objective in the same terms.
    costs: Vec<Batch>,
    basic: Vec<usize>,
    basic_values: Vec<f64>,
    nonbasic: Vec<usize>,
    values: Vec<Batch>,
    /// The step from a nonbasic variable's bound to its other one.
    flips: Vec<Batch>,
    bounds: Vec<[f64; 2]>,
    ratios: Vec<Batch>,
    pivot_row: Vec<Batch>,
    /// Since the last `clear`.
    pub(crate) pivots: usize,
}

impl Simplex {
    /// Starts a program with no rows and room for `rows`.
    pub(crate) fn clear(&mut self, columns: usize, rows: usize) {
        (self.columns, self.stride) = (columns, columns.div_ceil(MAX_LANES));
        for vector in [
            &mut self.costs,
            &mut self.values,
            &mut self.flips,
            &mut self.ratios,
            &mut self.pivot_row,
        ] {
            vector.clear();
            vector.resize(self.stride, [0.0; MAX_LANES]);
        }
        self.pivots = 0;
        self.tableau.clear();
        self.tableau.reserve(rows * self.stride);
        self.basic.clear();
        self.basic.reserve(rows);
        self.basic_values.clear();
        self.basic_values.resize(rows, 0.0);
        self.nonbasic.clear();
        self.nonbasic.extend(0..columns);
        self.bounds.clear();
        self.bounds.reserve(columns + rows);
        self.bounds.resize(columns, [-1.0, 1.0]);
        self.values.as_flattened_mut()[..columns].fill(-1.0);
    }

    /// Adds a row of zeros for the caller to fill.
    pub(crate) fn push_row(&mut self, bounds: [f64; 2]) -> &mut [f64] {
        self.basic.push(self.bounds.len());
        self.bounds.push(bounds);
        let start = self.tableau.len();
        self.tableau.resize(start + self.stride, [0.0; MAX_LANES]);
        self.tableau[start..].as_flattened_mut()
    }

    /// Maximises `sign` times a column.
    #[inline(always)]
    pub(crate) fn maximise(&mut self, column: usize, sign: f64) -> Ending {
        self.set_objective(column, sign);
        for _ in 0..self.basic.len().min(self.columns) * 3 + 20 {
            let Some((row, excess)) = self.worst_row() else { return Ending::Optimal };
            let Some(entering) = self.ratio_test(row, excess) else {
                return Ending::Infeasible(row);
            };
            self.pivot(row, entering, excess > 0.0);
        }
        Ending::Unfinished
    }

    #[inline(always)]
    fn set_objective(&mut self, column: usize, sign: f64) {
        let costs = self.costs.as_flattened_mut();
        if let Some(row) = self.basic.iter().position(|&variable| variable == column) {
            let row = self.tableau[row * self.stride..].as_flattened();
            costs.iter_mut().zip(row).for_each(|(cost, entry)| *cost = sign * entry);
        } else {
            costs
                .iter_mut()
                .zip(&self.nonbasic)
                .for_each(|(cost, &v)| *cost = if v == column { sign } else { 0.0 });
        }
        let (values, flips) = (self.values.as_flattened_mut(), self.flips.as_flattened_mut());
        for (place, &variable) in self.nonbasic.iter().enumerate() {
            let [lo, hi] = self.bounds[variable];
            let is_high =
                if costs[place] == 0.0 { values[place] == hi } else { costs[place] > 0.0 };
            (values[place], flips[place]) = if is_high { (hi, lo - hi) } else { (lo, hi - lo) };
        }
        for (row, value) in self.tableau.chunks_exact(self.stride).zip(&mut self.basic_values) {
            *value = dot(row, &self.values);
        }
    }

    /// The basic variable that is furthest out of bounds, and how far above them it is.
    #[inline(always)]
    fn worst_row(&self) -> Option<(usize, f64)> {
        let (mut worst, mut most) = (None, FEASIBLE);
        for (row, (&variable, &value)) in self.basic.iter().zip(&self.basic_values).enumerate() {
            let [lo, hi] = self.bounds[variable];
            let (above, below) = (value - hi, lo - value);
            let excess = if above > below { above } else { below };
            if excess > most {
                (worst, most) = (Some(row), excess);
            }
        }
        worst.map(|row| {
            (
                row,
                if self.basic_values[row] > self.bounds[self.basic[row]][1] { most } else { -most },
            )
        })
    }

    /// Flips the cheapest nonbasic variables until one would overshoot, and gives that one.
    #[inline(always)]
    fn ratio_test(&mut self, row: usize, excess: f64) -> Option<usize> {
        let entries = self.tableau[row * self.stride..][..self.stride].as_flattened();
        let (values, flips) = (self.values.as_flattened_mut(), self.flips.as_flattened_mut());
        let sign = excess.signum();
        let batches = self.tableau[row * self.stride..]
            .iter()
            .zip(flips.as_chunks::<MAX_LANES>().0)
            .zip(&self.costs);
        for (ratios, ((entries, flips), costs)) in self.ratios.iter_mut().zip(batches) {
            *ratios = std::array::from_fn(|lane| {
                let helps =
                    (sign * entries[lane] * flips[lane] < 0.0) & (entries[lane].abs() > PIVOT);
                let ratio = (costs[lane].abs() + 1e-13) / entries[lane].abs();
                if helps { ratio } else { f64::INFINITY }
            });
        }
        let (ratios, mut left) = (self.ratios.as_flattened_mut(), excess.abs());
        loop {
            // The bits of a positive float are in its order, and the lowest make room for its place.
            let keys =
                ratios.iter().zip(0..).map(|(ratio, place)| ratio.to_bits() & !0xffff | place);
            let place = (keys.fold(u64::MAX, u64::min) & 0xffff) as usize;
            if !ratios[place].is_finite() {
                return None;
            }
            left -= (entries[place] * flips[place]).abs();
            if left <= FEASIBLE {
                return Some(place);
            }
            values[place] = self.bounds[self.nonbasic[place]][usize::from(flips[place] > 0.0)];
            (flips[place], ratios[place]) = (-flips[place], f64::INFINITY);
        }
    }

    #[inline(always)]
    fn pivot(&mut self, row: usize, entering: usize, leaves_high: bool) {
        self.pivots += 1;
        let [lo, hi] = self.bounds[self.basic[row]];
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[entering]);
        let (value, flip) = if leaves_high { (hi, lo - hi) } else { (lo, hi - lo) };
        self.values.as_flattened_mut()[entering] = value;
        self.flips.as_flattened_mut()[entering] = flip;

        let old = self.tableau[row * self.stride..][..self.stride].as_flattened();
        let (new, inverse) = (self.pivot_row.as_flattened_mut(), 1.0 / old[entering]);
        new.iter_mut().zip(old).for_each(|(new, old)| *new = -old * inverse);
        // Adding a row's entry times this then replaces that entry too.
        new[entering] = inverse - 1.0;

        let rows = self.tableau.chunks_exact_mut(self.stride).zip(&mut self.basic_values);
        for (index, (entries, value)) in rows.enumerate() {
            if index == row {
                entries.copy_from_slice(&self.pivot_row);
                entries.as_flattened_mut()[entering] = inverse;
            } else {
                substitute(entries, entering, &self.pivot_row);
            }
            *value = dot(entries, &self.values);
        }
        substitute(&mut self.costs, entering, &self.pivot_row);
    }

    /// The value of each column at the current vertex.
    #[inline(always)]
    pub(crate) fn vertex(&self) -> impl Iterator<Item = (usize, f64)> {
        let nonbasic = self.nonbasic.iter().zip(self.values.as_flattened());
        let all = nonbasic.chain(self.basic.iter().zip(&self.basic_values));
        all.map(|(&variable, &value)| (variable, value))
            .filter(|&(variable, _)| variable < self.columns)
    }

    /// The objective at the current vertex.
    #[inline(always)]
    pub(crate) fn objective(&self) -> f64 {
        dot(&self.costs, &self.values)
    }

    /// The rows, with their weights in the combination that shows the `ending`.
    pub(crate) fn multipliers(&self, ending: Ending) -> impl Iterator<Item = (usize, f64)> {
        let (relation, own) = match ending {
            Ending::Infeasible(row) => {
                (&self.tableau[row * self.stride..], Some((self.basic[row], -1.0)))
            }
            _ => (&self.costs[..], None),
        };
        let weights = self.nonbasic.iter().copied().zip(relation.as_flattened().iter().copied());
        weights
            .chain(own)
            .filter_map(|(variable, weight)| Some((variable.checked_sub(self.columns)?, weight)))
    }
}

#[inline(always)]
fn substitute(row: &mut [Batch], column: usize, pivot_row: &[Batch]) {
    let multiple = row.as_flattened()[column];
    if multiple != 0.0 {
        for (entries, pivots) in row.iter_mut().zip(pivot_row) {
            *entries = std::array::from_fn(|lane| entries[lane] + multiple * pivots[lane]);
        }
    }
}

#[inline(always)]
fn dot(a: &[Batch], b: &[Batch]) -> f64 {
    let mut sums = [0.0; MAX_LANES];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    let halves: [f64; 4] = std::array::from_fn(|lane| sums[lane] + sums[lane + 4]);
    (halves[0] + halves[2]) + (halves[1] + halves[3])
}
