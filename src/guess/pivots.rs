//! The preconditioner of Neumaier (1988) for a system of any shape: an approximate inverse of
//! columns that are chosen by pivoting. For guesses only: any matrix would be sound in its place.

/// An entry that has lost this much to cancellation is taken for zero.
const NOISE: f64 = 1e-13;

#[derive(Clone, Debug)]
pub(crate) struct Pivots {
    columns: usize,
    /// `(A | C)`, row by row. Elimination turns `(A | 1)` into `(C·A | C)`.
    table: Vec<f64>,
    /// Per row, its pivot's column; `None` if it depends on the rows before it.
    chosen: Vec<Option<usize>>,
    /// Per row, its greatest scaled entry before elimination.
    sizes: Vec<f64>,
}

impl Pivots {
    pub(crate) fn new(rows: usize, columns: usize) -> Self {
        let table = vec![0.0; rows * (columns + rows)];
        Self { columns, table, chosen: vec![None; rows], sizes: vec![0.0; rows] }
    }

    /// Sets a row of the matrix. Entries left out are zero.
    pub(crate) fn set_row(&mut self, row: usize, entries: impl Iterator<Item = (usize, f64)>) {
        let stride = self.columns + self.chosen.len();
        let target = &mut self.table[row * stride..][..stride];
        target.fill(0.0);
        target[self.columns + row] = 1.0;
        entries.for_each(|(column, entry)| target[column] = entry);
    }

    /// Gauss-Jordan elimination. Each row's pivot is its greatest entry times the column's scale.
    pub(crate) fn eliminate(&mut self, scales: &[f64]) {
        let stride = self.columns + self.chosen.len();
        let greatest = |row: &[f64]| {
            let sizes = row.iter().zip(scales).map(|(entry, scale)| entry.abs() * scale);
            sizes.enumerate().fold((0, 0.0), |best, next| if next.1 > best.1 { next } else { best })
        };
        for (size, row) in self.sizes.iter_mut().zip(self.table.chunks(stride)) {
            *size = greatest(row).1;
        }
        for row in 0..self.chosen.len() {
            let (before, rest) = self.table.split_at_mut(row * stride);
            let (pivot_row, after) = rest.split_at_mut(stride);
            let (column, size) = greatest(pivot_row);
            let inverse = 1.0 / pivot_row[column];
            let is_usable = size > NOISE * self.sizes[row] && inverse.is_normal();
            self.chosen[row] = is_usable.then_some(column);
            if !is_usable {
                continue;
            }
            pivot_row.iter_mut().for_each(|entry| *entry *= inverse);
            for other in before.chunks_mut(stride).chain(after.chunks_mut(stride)) {
                let multiple = other[column];
                if multiple != 0.0 {
                    other.iter_mut().zip(&*pivot_row).for_each(|(a, b)| *a -= multiple * b);
                    other[column] = 0.0;
                }
            }
        }
        spoil!(floats, &mut self.table);
        spoil!(places, (self.chosen.iter_mut().flatten(), self.columns));
    }

    pub(crate) fn chosen(&self) -> &[Option<usize>] {
        &self.chosen
    }

    /// A row of the preconditioner, without its zeros and without what overflowed.
    pub(crate) fn weights(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let rows = self.chosen.len();
        let weights = &self.table[row * (self.columns + rows) + self.columns..][..rows];
        weights.iter().copied().enumerate().filter(|(_, weight)| weight.is_normal())
    }
}
