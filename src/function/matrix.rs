//! What the solvers ask of a Jacobian or slope matrix.

use std::sync::Arc;

use nalgebra::{Dim, Matrix, RawStorage};

use crate::interval::Interval;

/// A matrix of intervals that can be read row by row. Every nalgebra matrix is one.
pub trait IntervalMatrix<I: Interval> {
    /// The columns and entries of a row, each column at most once. An entry left out is zero.
    fn row_entries(&self, row: usize) -> impl Iterator<Item = (usize, &I)>;

    /// One entry.
    fn entry(&self, row: usize, column: usize) -> I {
        self.row_entries(row).find(|&(j, _)| j == column).map_or_else(I::zero, |(_, x)| x.clone())
    }
}

impl<I: Interval, R: Dim, C: Dim, S: RawStorage<I, R, C>> IntervalMatrix<I> for Matrix<I, R, C, S> {
    #[inline]
    fn row_entries(&self, row: usize) -> impl Iterator<Item = (usize, &I)> {
        (0..self.ncols()).map(move |j| (j, &self[(row, j)])).filter(|(_, x)| !x.is_zero())
    }

    #[inline]
    fn entry(&self, row: usize, column: usize) -> I {
        self[(row, column)].clone()
    }
}

/// Lists of numbers, stored end to end.
#[derive(Clone, Debug)]
pub(crate) struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Default for Lists {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl Lists {
    pub(crate) fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The length of all lists together.
    pub(crate) fn total(&self) -> usize {
        self.items.len()
    }

    #[inline(always)]
    pub(crate) fn range(&self, index: usize) -> std::ops::Range<usize> {
        self.starts[index] as usize..self.starts[index + 1] as usize
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> &[u32] {
        &self.items[self.range(index)]
    }

    /// For each number below `bound`, the lists that hold it.
    pub(crate) fn transposed(&self, bound: usize) -> Self {
        let mut holders = vec![Vec::new(); bound];
        for list in 0..self.len() {
            self.get(list).iter().for_each(|&item| holders[item as usize].push(list as u32));
        }
        let mut transposed = Self::default();
        holders.into_iter().for_each(|lists| transposed.push(lists));
        transposed
    }
}

/// An interval matrix that stores only the entries which can differ from zero.
#[derive(Clone, Debug)]
pub struct SparseMatrix<I> {
    pattern: Arc<Lists>,
    entries: Vec<I>,
}

impl<I: Interval> SparseMatrix<I> {
    /// Zeros, with the columns of each row as in `pattern`.
    pub(crate) fn zeros(pattern: Arc<Lists>) -> Self {
        Self { entries: vec![I::zero(); pattern.total()], pattern }
    }

    /// Row by row, in the order of the pattern.
    pub(crate) fn entries_mut(&mut self) -> &mut [I] {
        &mut self.entries
    }
}

impl<I: Interval> IntervalMatrix<I> for SparseMatrix<I> {
    #[inline]
    fn row_entries(&self, row: usize) -> impl Iterator<Item = (usize, &I)> {
        let columns = self.pattern.get(row).iter().map(|&column| column as usize);
        columns.zip(&self.entries[self.pattern.range(row)])
    }
}
