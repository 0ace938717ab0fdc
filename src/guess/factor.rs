//! Gaussian elimination in floats, on rows that store only the stretch between their outer entries.
//! A band stays a band, and a dense matrix costs what it would anyway. For guesses only.

mod substitute;

use crate::halt;
use crate::interval::lanes::MAX_LANES;

/// One float for each of several rows of the inverse.
pub(crate) type Batch = [f64; MAX_LANES];

#[derive(Clone, Debug, Default)]
struct SparseRow {
    start: usize,
    entries: Vec<f64>,
    /// The inverse of its largest entry, so that pivoting ignores how equations are scaled.
    weight: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Factors {
    rows: Vec<SparseRow>,
    /// The row that eliminated each column.
    pivots: Vec<usize>,
    /// `(row, pivot row, multiple)`, in the order subtracted.
    steps: Vec<(u32, u32, f64)>,
    /// Per column, where its steps end.
    step_ends: Vec<usize>,
    /// The nonzero entries of each pivot row after its pivot, end to end.
    uppers: Vec<(usize, f64)>,
    /// Per column, the inverse of its pivot and where its row's entries end.
    diagonal: Vec<(f64, usize)>,
    by_start: Vec<usize>,
    candidates: Vec<usize>,
    /// All zero between calls.
    by_column: Vec<Batch>,
}

impl Factors {
    pub(crate) fn new(size: usize) -> Self {
        let room = size.min(32);
        let row = |_| SparseRow { entries: Vec::with_capacity(room), ..SparseRow::default() };
        Self {
            rows: (0..size).map(row).collect(),
            pivots: vec![0; size],
            steps: Vec::with_capacity(room * room / 2),
            uppers: Vec::with_capacity(room * room / 2),
            step_ends: vec![0; size],
            diagonal: vec![(0.0, 0); size],
            by_start: (0..size).collect(),
            candidates: Vec::with_capacity(size),
            by_column: vec![[0.0; MAX_LANES]; size],
        }
    }

    /// Sets a row from its columns and entries, which `entries` must give alike each time.
    #[inline]
    pub(crate) fn set_row<T: Iterator<Item = (usize, f64)>>(
        &mut self,
        row: usize,
        entries: impl Fn() -> T,
    ) {
        let span = |(start, end): (usize, usize), (column, _): (usize, f64)| {
            (start.min(column), end.max(column + 1))
        };
        let (start, end) = entries().fold((self.pivots.len(), 0), span);
        let row = &mut self.rows[row];
        row.start = start;
        row.entries.clear();
        row.entries.resize(end.saturating_sub(start), 0.0);
        let mut largest = 0f64;
        for (column, entry) in entries() {
            row.entries[column - start] = entry;
            largest = largest.max(entry.abs());
        }
        row.weight = 1.0 / largest;
    }

    /// Eliminates, and gives the least pivot relative to its row: zero if the matrix is singular.
    pub(crate) fn factorise(&mut self) -> f64 {
        let Self { rows, pivots, steps, step_ends, uppers, diagonal, by_start, candidates, .. } =
            self;
        by_start.sort_unstable_by_key(|&row| (rows[row].start, row));
        steps.clear();
        uppers.clear();
        candidates.clear();
        let (mut waiting, mut least) = (by_start.iter().copied().peekable(), 1f64);
        for (column, pivot_of_column) in pivots.iter_mut().enumerate() {
            candidates
                .extend(std::iter::from_fn(|| waiting.next_if(|&row| rows[row].start <= column)));
            let entry =
                |row: &SparseRow| row.entries.get(column - row.start).copied().unwrap_or(0.0);
            let (mut best, mut best_size) = (0, 0.0);
            for (place, &row) in candidates.iter().enumerate() {
                let size = entry(&rows[row]).abs() * rows[row].weight;
                if size > best_size {
                    (best, best_size) = (place, size);
                }
            }
            if best_size == 0.0 {
                return 0.0;
            }
            least = least.min(best_size);
            let pivot = candidates.swap_remove(best);
            *pivot_of_column = pivot;
            let pivot_row = std::mem::take(&mut rows[pivot]);
            let (inverse, rest) =
                (1.0 / entry(&pivot_row), &pivot_row.entries[column - pivot_row.start + 1..]);
            uppers.extend(
                (column + 1..).zip(rest.iter().copied()).filter(|&(_, entry)| entry != 0.0),
            );
            diagonal[column] = (inverse, uppers.len());
            halt::poll(candidates.len() * rest.len() / 16);
            for &index in candidates.iter() {
                let row = &mut rows[index];
                let multiple = entry(row) * inverse;
                if multiple != 0.0 {
                    let from = column - row.start + 1;
                    if row.entries.len() < from + rest.len() {
                        row.entries.resize(from + rest.len(), 0.0);
                    }
                    row.entries[from..].iter_mut().zip(rest).for_each(|(a, b)| *a -= multiple * b);
                    steps.push((index as u32, pivot as u32, multiple));
                }
            }
            step_ends[column] = steps.len();
            rows[pivot] = pivot_row;
        }
        spoil!(floats, [&mut least]);
        least
    }

    /// The rows of the inverse from `first` on, one per lane, with a batch per equation, in time
    /// that follows the equations they depend on. `result` must be zero outside the equations
    /// `support`, and is so again after. An entry that would not be finite, or would slow the
    /// processor by being subnormal, is zero.
    #[inline(always)]
    pub(crate) fn inverse_rows(
        &mut self,
        first: usize,
        result: &mut [Batch],
        support: &mut Vec<usize>,
    ) {
        support.drain(..).for_each(|equation| result[equation] = [0.0; MAX_LANES]);
        let pending = self.by_column.as_mut_slice();
        for (lane, batch) in pending[first..].iter_mut().take(MAX_LANES).enumerate() {
            batch[lane] = 1.0;
        }
        let (mut column, mut end) = (first, pending.len().min(first + MAX_LANES));
        while column < end {
            let mut solved = std::mem::take(&mut pending[column]);
            if scale(&mut solved, self.diagonal[column].0) {
                let start = column.checked_sub(1).map_or(0, |before| self.diagonal[before].1);
                for &(later, entry) in &self.uppers[start..self.diagonal[column].1] {
                    subtract(&mut pending[later], entry, &solved);
                    end = end.max(later + 1);
                }
                result[self.pivots[column]] = solved;
            }
            column += 1;
        }
        // A row takes part in no step before the column that it starts at.
        let mut earliest = first;
        while column > earliest {
            column -= 1;
            let (pivot, start) = (
                self.pivots[column],
                column.checked_sub(1).map_or(0, |before| self.step_ends[before]),
            );
            let mut sum = result[pivot];
            for &(row, _, multiple) in &self.steps[start..self.step_ends[column]] {
                subtract(&mut sum, multiple, &result[row as usize]);
            }
            if scale(&mut sum, 1.0) {
                earliest = earliest.min(self.rows[pivot].start);
                support.push(pivot);
            }
            result[pivot] = sum;
        }
        spoil!(floats, result.as_flattened_mut());
    }
}

#[inline(always)]
fn subtract(target: &mut Batch, multiple: f64, source: &Batch) {
    for (target, source) in target.iter_mut().zip(source) {
        *target -= multiple * source;
    }
}

/// Whether any lane is left that is not zero.
#[inline(always)]
fn scale(batch: &mut Batch, factor: f64) -> bool {
    let mut any = false;
    for entry in batch {
        let product = *entry * factor;
        let is_kept = (1e-305..f64::INFINITY).contains(&product.abs());
        *entry = if is_kept { product } else { 0.0 };
        any |= is_kept;
    }
    any
}
