//! A preconditioner that is stored whole, for bounds that apply it to many matrices.

use super::preconditioner::Preconditioner;
use crate::function::matrix::IntervalMatrix;
use crate::halt;
use crate::interval::Interval;
use crate::interval::lanes::Single;

/// The most unknowns for which a dense inverse is formed.
const SIZE_LIMIT: usize = 2000;

/// Encloses one real matrix, near the inverse of a midpoint. Any matrix would be sound in its place.
#[derive(Clone, Debug)]
pub(crate) struct Inverse<I> {
    size: usize,
    /// Row by row.
    entries: Vec<I>,
}

impl<I: Interval> Inverse<I> {
    /// Whether a matrix of this size may be inverted.
    pub(crate) fn fits(size: usize) -> bool {
        size <= SIZE_LIMIT
    }

    /// Inverts the `size` columns to which `places` gives a place, unless they look singular or do
    /// not [fit](Self::fits).
    pub(crate) fn new(
        matrix: &impl IntervalMatrix<I>,
        places: &[Option<u32>],
        size: usize,
    ) -> Option<Self> {
        let mut preconditioner = Self::fits(size).then(|| Preconditioner::new(size))?;
        if !preconditioner.invert(matrix, places) {
            return None;
        }
        let mut entries = Vec::with_capacity(size * size);
        for row in 0..size {
            halt::poll(size * size / 64);
            preconditioner.select_rows(row);
            entries.extend((0..size).map(|equation| {
                preconditioner.weights::<Single<I>>(row, equation).map_or_else(I::zero, |x| x.0)
            }));
        }
        spoil!(intervals, &mut entries);
        Some(Self { size, entries })
    }

    /// Each row, with one weight per equation.
    pub(crate) fn rows(&self) -> impl Iterator<Item = &[I]> {
        self.entries.chunks(self.size)
    }
}
