//! Gaussian elimination in intervals.
//!
//! **Theorem** (Neumaier, 1990, 4.5.1). If no pivot holds zero, the result holds the solution of each
//! real system within the given one, since it holds each step of that system's own elimination.
//!
//! Without a preconditioner it suits only matrices that are nearly points. For those its error
//! shrinks with their width, at any precision, and it keeps a band a band.

use std::collections::BTreeMap;

use crate::function::matrix::IntervalMatrix;
use crate::halt;
use crate::interval::Interval;

/// Encloses each `d` with `A·d = b`, for the leading square of `matrix`. `None` if it may be singular.
pub(crate) fn solve<I: Interval>(matrix: &impl IntervalMatrix<I>, b: &[I]) -> Option<Vec<I>> {
    let size = b.len();
    // The rows, by the column of their first entry. The right side is one more column.
    let mut waiting: Vec<Vec<BTreeMap<usize, I>>> = vec![Vec::new(); size + 1];
    for (index, right) in b.iter().enumerate() {
        let entries = matrix.row_entries(index).filter(|(_, entry)| !entry.is_zero());
        let row: BTreeMap<_, _> =
            entries.chain([(size, right)]).map(|(column, entry)| (column, entry.clone())).collect();
        waiting[*row.first_key_value()?.0].push(row);
    }
    let mut pivots = Vec::with_capacity(size);
    for column in 0..size {
        let mut rows = std::mem::take(&mut waiting[column]);
        let least = |row: usize| rows[row][&column].abs().lo();
        let best = (0..rows.len()).reduce(|a, b| if least(b) > least(a) { b } else { a })?;
        let mut pivot = rows.swap_remove(best);
        let diagonal = pivot.remove(&column).filter(|entry| !entry.contains_zero())?;
        let reciprocal = I::one().over(&diagonal);
        for mut row in rows {
            halt::poll(pivot.len() * I::PRECISION as usize / 8);
            let multiple = row.remove(&column)?.times(&reciprocal);
            for (&other, entry) in &pivot {
                let own = row.entry(other).or_insert_with(I::zero);
                *own = own.minus(&multiple.times(entry));
            }
            waiting[*row.first_key_value()?.0].push(row);
        }
        pivots.push((reciprocal, pivot));
    }
    let mut solution = vec![I::zero(); size];
    for (column, (reciprocal, mut row)) in pivots.into_iter().enumerate().rev() {
        let right = row.remove(&size)?;
        let rest = row.iter().fold(right, |rest, (&j, entry)| rest - entry.times(&solution[j]));
        solution[column] = rest.times(&reciprocal);
    }
    Some(solution)
}

/// For a dense square matrix. `None` if it may be singular.
pub(crate) fn has_negative_determinant<I: Interval>(mut rows: Vec<Vec<I>>) -> Option<bool> {
    let mut is_negative = false;
    for column in 0..rows.len() {
        let least = |row: usize| rows[row][column].abs().lo();
        let best = (column..rows.len()).reduce(|a, b| if least(b) > least(a) { b } else { a })?;
        rows.swap(column, best);
        let (pivot, below) =
            rows[column..].split_first_mut().filter(|it| !it.0[column].contains_zero())?;
        is_negative ^= (best != column) ^ pivot[column].is_negative();
        for row in below {
            let multiple = row[column].over(&pivot[column]);
            row.iter_mut()
                .zip(&*pivot)
                .for_each(|(entry, above)| *entry = entry.minus(&multiple.times(above)));
        }
    }
    Some(is_negative)
}
