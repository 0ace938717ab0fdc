//! A matrix in another basis.
//!
//! **Theorem.** Let `V` and `W` be any complex matrices, and let each row `i` of `E = I - W·V` have
//! absolute values that sum to at most `eᵢ ≤ e < 1`. Then `V` is regular, and `B = V⁻¹·A·V` solves
//! `B = C + E·B` for `C = W·A·V`. So if `cⱼ` bounds column `j` of `C`, then `cⱼ/(1 - e)` bounds that of
//! `B`, and `|Bᵢⱼ - Cᵢⱼ| ≤ eᵢ·cⱼ/(1 - e)`.

use super::discs::{Entry, Similar, magnitude};
use crate::function::rows::Rows;
use crate::guess::eigen::Basis;
use crate::halt::poll;
use crate::interval::convert::outward;
use crate::interval::{F64, Interval, boxes};

/// A basis that is proved to be one. Where its entries are not single numbers, any one choice is meant.
pub(crate) struct Frame<I> {
    basis: Basis<I>,
    /// Each `eᵢ/(1 - e)`.
    defects: Vec<F64>,
}

impl<I: Interval> Frame<I> {
    /// One in which the first `size` columns of `matrix` should be nearly diagonal.
    pub(crate) fn near(matrix: &Rows<I>, size: usize) -> Option<Self> {
        let basis = Basis::of(matrix, size);
        basis.left.iter().chain(&basis.right).all(|z| boxes::is_bounded(z)).then_some(())?;
        let mut product = multiply(&basis.left, &basis.right, size);
        product.iter_mut().step_by(size + 1).for_each(|[real, _]| *real = real.minus(&I::one()));
        let add = |sum: F64, z: &[I; 2]| sum + F64::from_f64(magnitude(&in_floats(z)));
        let sum = |row: &[[I; 2]]| row.iter().fold(F64::from_f64(0.0), add);
        let sums: Vec<F64> = product.chunks_exact(size).map(sum).collect();
        let worst = sums.iter().map(F64::mag_f64).fold(0.0, f64::max);
        let room = F64::from_f64(1.0) - F64::from_f64(worst);
        let defects = || sums.iter().map(|sum| sum.over(&room)).collect();
        room.is_positive().then(|| Self { basis, defects: defects() })
    }

    /// Encloses `V⁻¹·A·V` for each `A` in the first columns of `matrix`, unless those are unbounded.
    pub(crate) fn express(&self, matrix: &Rows<I>) -> Option<Similar> {
        let size = self.defects.len();
        let mut image = vec![[I::zero(), I::zero()]; size * size];
        for (sums, row) in image.chunks_exact_mut(size).zip(matrix.rows()) {
            poll(2 * size * row.len());
            for (column, entry) in row.iter().filter(|(column, _)| *column < size) {
                entry.is_bounded().then_some(())?;
                for (sum, z) in sums.iter_mut().zip(&self.basis.right[column * size..]) {
                    *sum = [0, 1].map(|part| sum[part].plus(&entry.times(&z[part])));
                }
            }
        }
        let mut entries: Vec<Entry> =
            multiply(&self.basis.left, &image, size).iter().map(in_floats).collect();
        for j in 0..size {
            let bound = entries[j..].iter().step_by(size).map(magnitude).fold(0.0, f64::max);
            for (entry, defect) in entries[j..].iter_mut().step_by(size).zip(&self.defects) {
                let error: F64 = boxes::ball((*defect * F64::from_f64(bound)).mag_f64());
                *entry = entry.map(|part| part + error);
            }
        }
        Similar::new(entries, size)
    }
}

fn in_floats<I: Interval>(z: &[I; 2]) -> Entry {
    z.each_ref().map(outward)
}

fn multiply<I: Interval>(left: &[[I; 2]], right: &[[I; 2]], size: usize) -> Vec<[I; 2]> {
    let mut product = vec![[I::zero(), I::zero()]; size * size];
    for (sums, weights) in product.chunks_exact_mut(size).zip(left.chunks_exact(size)) {
        for ([a, b], row) in weights.iter().zip(right.chunks_exact(size)) {
            if a.is_zero() && b.is_zero() {
                continue;
            }
            poll(8 * size);
            for ([real, imaginary], [c, d]) in sums.iter_mut().zip(row) {
                *real = real.plus(&(a.times(c) - b.times(d)));
                *imaginary = imaginary.plus(&(a.times(d) + b.times(c)));
            }
        }
    }
    product
}
