//! An interval matrix that is refilled row by row, in whatever pattern its source has.

use super::matrix::IntervalMatrix;
use crate::interval::Interval;

#[derive(Clone, Debug)]
pub(crate) struct Rows<I> {
    starts: Vec<usize>,
    entries: Vec<(usize, I)>,
}

impl<I> Default for Rows<I> {
    fn default() -> Self {
        Self { starts: vec![0], entries: Vec::new() }
    }
}

impl<I> Rows<I> {
    pub(crate) fn clear(&mut self) {
        self.starts.truncate(1);
        self.entries.clear();
    }

    /// Adds an entry to the row that is open.
    #[inline]
    pub(crate) fn push(&mut self, column: usize, entry: I) {
        self.entries.push((column, entry));
    }

    pub(crate) fn end_row(&mut self) {
        self.starts.push(self.entries.len());
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[(usize, I)] {
        &self.entries[self.starts[row]..self.starts[row + 1]]
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[(usize, I)]> {
        self.starts.windows(2).map(|ends| &self.entries[ends[0]..ends[1]])
    }
}

impl<I: Interval> Rows<I> {
    pub(crate) fn copy(&mut self, matrix: &impl IntervalMatrix<I>, rows: usize) {
        self.clear();
        for row in 0..rows {
            matrix.row_entries(row).for_each(|(column, entry)| self.push(column, entry.clone()));
            self.end_row();
        }
    }

    pub(crate) fn times(&self, x: &[I]) -> Vec<I> {
        let dot = |row: &[(usize, I)]| {
            row.iter().fold(I::zero(), |sum, (column, entry)| sum + entry.times(&x[*column]))
        };
        self.rows().map(dot).collect()
    }
}

impl<I: Interval> IntervalMatrix<I> for Rows<I> {
    fn row_entries(&self, row: usize) -> impl Iterator<Item = (usize, &I)> {
        self.row(row).iter().map(|(column, entry)| (*column, entry))
    }
}
