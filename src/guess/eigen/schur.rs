//! The complex Schur form, by plane rotations and the QR iteration with Wilkinson's shifts (Golub and
//! Van Loan, 2013, chapter 7).

use super::number::{Rounded, Z};
use crate::halt::poll;

/// `A = Uᴴ·T·U` with `U` unitary. Both are stored row by row.
pub(super) struct Schur<T> {
    size: usize,
    pub(super) triangle: Vec<Z<T>>,
    pub(super) unitary: Vec<Z<T>>,
}

impl<T: Rounded> Schur<T> {
    /// Of a matrix whose greatest entries are near 1.
    pub(super) fn of(matrix: Vec<Z<T>>, size: usize) -> Self {
        let mut schur = Self { size, triangle: matrix, unitary: super::identity(size) };
        for column in 0..size.saturating_sub(2) {
            (column + 2..size).for_each(|row| schur.clear(row, column, size));
        }
        let (mut last, mut sweeps) = (size.saturating_sub(1), 0);
        while last > 0 {
            let first = (1..=last).rev().find(|&row| schur.splits_above(row)).unwrap_or(0);
            if first == last || sweeps > 60 + T::BITS {
                (last, sweeps) = (last - 1, 0);
                continue;
            }
            sweeps += 1;
            let head = schur.at(first, first) - &schur.shift(last, sweeps % 10 == 0);
            let below = schur.at(first + 1, first).clone();
            schur.rotate([first, first + 1], [head, below], first, (first + 3).min(last + 1));
            for row in first + 2..=last {
                schur.clear(row, row - 2, (row + 2).min(last + 1));
            }
        }
        schur
    }

    fn at(&self, row: usize, column: usize) -> &Z<T> {
        &self.triangle[row * self.size + column]
    }

    /// Whether the entry left of the diagonal is negligible, or no number.
    fn splits_above(&self, row: usize) -> bool {
        let epsilon = 0.5f64.powi(T::BITS.min(900) as i32);
        let beside = self.at(row, row).size() + self.at(row - 1, row - 1).size();
        let entry = self.at(row, row - 1).size();
        entry <= epsilon * beside.max(epsilon) || entry.is_nan()
    }

    /// The eigenvalue of the last 2×2 block that is nearer to its last entry. An odd one breaks a cycle.
    fn shift(&self, last: usize, is_odd: bool) -> Z<T> {
        let (corner, below) = (self.at(last, last), self.at(last, last - 1).floats());
        let half = (self.at(last - 1, last - 1) - corner).floats().scaled(&0.5);
        let product = &self.at(last - 1, last).floats() * &below;
        let root = (&(&half * &half) + &product).root();
        let (sum, difference) = (&half + &root, &half - &root);
        let divisor = if sum.size() >= difference.size() { sum } else { difference };
        let Z(real, imaginary) = match divisor.size() > 0.0 {
            _ if is_odd => Z(0.7, 0.4).scaled(&below.size()),
            true => product.over(&divisor),
            false => divisor,
        };
        corner - &Z(T::of(real), T::of(imaginary))
    }

    /// Makes an entry zero with the one just below the diagonal in its column.
    fn clear(&mut self, row: usize, column: usize, height: usize) {
        let pair = [column + 1, row].map(|row| self.at(row, column).clone());
        self.rotate([column + 1, row], pair, column, height);
        self.triangle[row * self.size + column] = Z::real(0.0);
    }

    /// The similarity by the rotation that takes `[a, b]` to the first axis. The two rows are zero
    /// before `start`, and the two columns from `height` on.
    fn rotate(&mut self, [p, q]: [usize; 2], [a, b]: [Z<T>; 2], start: usize, height: usize) {
        if b.size() < f64::MIN_POSITIVE {
            return;
        }
        let (size, scale) = (self.size, T::of(1.0 / (a.size() + b.size())));
        poll(16 * size);
        let (a, b) = (a.scaled(&scale), b.scaled(&scale));
        let scale = a.norm().plus(&b.norm()).inverse_root();
        let of_columns = [a.scaled(&scale), b.scaled(&scale)];
        let of_rows = of_columns.each_ref().map(Z::conjugate);
        let turn = |matrix: &mut [Z<T>], [i, j]: [usize; 2], [by, bar]: [&[Z<T>; 2]; 2]| {
            let (x, y) = (&matrix[i], &matrix[j]);
            (matrix[i], matrix[j]) =
                (&(&by[0] * x) + &(&by[1] * y), &(&bar[0] * y) - &(&bar[1] * x));
        };
        for (matrix, start) in [(&mut self.triangle, start), (&mut self.unitary, 0)] {
            for column in start..size {
                turn(matrix, [p * size + column, q * size + column], [&of_rows, &of_columns]);
            }
        }
        for row in 0..height {
            turn(&mut self.triangle, [row * size + p, row * size + q], [&of_columns, &of_rows]);
        }
    }
}
