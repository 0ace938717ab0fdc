//! An approximate inverse of a matrix's midpoint. Any matrix would be sound in its place.

use super::factor::{Batch, Factors};
use crate::function::matrix::IntervalMatrix;
use crate::halt;
use crate::interval::Interval;
use crate::interval::lanes::{MAX_LANES, Pack, weights_in};

/// Below this relative pivot, floats leave too few digits.
const ILL_CONDITIONED: f64 = 1e-9;
/// The largest matrix that is inverted densely at the working precision.
const PRECISE_LIMIT: usize = 200;

#[derive(Clone, Debug)]
pub(crate) struct Preconditioner<I> {
    factors: Factors,
    /// Some rows of the float inverse, a batch per equation.
    batch: Vec<Batch>,
    /// The equations that have a weight in those rows.
    support: Vec<usize>,
    /// The inverse in points at the working precision, row by row; empty where floats are enough.
    precise: Vec<I>,
    swaps: Vec<usize>,
}

impl<I: Interval> Preconditioner<I> {
    pub(crate) fn new(size: usize) -> Self {
        Self {
            factors: Factors::new(size),
            batch: vec![[0.0; MAX_LANES]; size],
            support: Vec::with_capacity(size),
            precise: Vec::new(),
            swaps: Vec::new(),
        }
    }

    /// Inverts the columns to which `places` gives a place. False if they look singular.
    pub(crate) fn invert(
        &mut self,
        matrix: &impl IntervalMatrix<I>,
        places: &[Option<u32>],
    ) -> bool {
        let size = self.batch.len();
        let square = |row: usize| {
            matrix
                .row_entries(row)
                .filter_map(|(column, entry)| Some((places[column]? as usize, entry)))
        };
        for row in 0..size {
            self.factors
                .set_row(row, || square(row).map(|(column, entry)| (column, entry.mid_f64())));
        }
        let least_pivot = self.factors.factorise();
        self.precise.clear();
        let leaves_floats = |x: &I| !x.is_zero() && !(1e-150..1e150).contains(&x.mag_f64());
        if I::PRECISION <= f64::MANTISSA_DIGITS
            || size > PRECISE_LIMIT
            || (least_pivot > ILL_CONDITIONED
                && !(0..size).flat_map(square).any(|(_, x)| leaves_floats(x)))
        {
            return least_pivot > 0.0;
        }
        self.support.clear();
        self.support.extend(0..size);
        self.precise.resize(size * size, I::zero());
        for row in 0..size {
            square(row).for_each(|(column, entry)| self.precise[row * size + column] = entry.mid());
        }
        invert_in_place(&mut self.precise, size, &mut self.swaps)
    }

    /// The inverse at the working precision, if floats were not enough.
    pub(crate) fn precise(&self) -> &[I] {
        &self.precise
    }

    /// Must be called for `first` = 0, `P::LANES`, `2·P::LANES` and so on, before [`Self::weights`].
    #[inline(always)]
    pub(crate) fn select_rows(&mut self, first: usize) {
        if self.precise.is_empty() && first.is_multiple_of(MAX_LANES) {
            self.factors.inverse_rows(first, &mut self.batch, &mut self.support);
        }
    }

    /// The equations that may have a weight in the selected rows.
    #[inline(always)]
    pub(crate) fn support(&self) -> &[usize] {
        &self.support
    }

    /// The weights of an equation in the rows from `first` on; `None` if all are zero.
    #[inline(always)]
    pub(crate) fn weights<P: Pack<I>>(&self, first: usize, equation: usize) -> Option<P> {
        if self.precise.is_empty() {
            return weights_in(&self.batch[equation], first);
        }
        let size = self.batch.len();
        Some(P::from_lanes(|lane| {
            self.precise[(first + lane).min(size - 1) * size + equation].clone()
        }))
    }
}

/// Gauss-Jordan elimination with row pivoting, on points that are rounded back to points.
pub(crate) fn invert_in_place<I: Interval>(
    matrix: &mut [I],
    size: usize,
    swaps: &mut Vec<usize>,
) -> bool {
    swaps.clear();
    for k in 0..size {
        let entry = |row: usize| matrix[row * size + k].abs().hi();
        let pivot =
            (k..size).fold(k, |best, row| if entry(row) > entry(best) { row } else { best });
        (0..size).for_each(|column| matrix.swap(k * size + column, pivot * size + column));
        swaps.push(pivot);
        halt::poll(size * size);
        let diagonal = std::mem::replace(&mut matrix[k * size + k], I::one());
        if diagonal.contains_zero() {
            return false;
        }
        matrix[k * size..][..size]
            .iter_mut()
            .for_each(|entry| *entry = entry.over(&diagonal).mid());
        for row in (0..size).filter(|&row| row != k) {
            let multiple = std::mem::replace(&mut matrix[row * size + k], I::zero());
            for column in (0..size).filter(|_| !multiple.is_zero()) {
                let step = multiple.times(&matrix[k * size + column]);
                matrix[row * size + column] = matrix[row * size + column].minus(&step).mid();
            }
        }
    }
    for (k, &pivot) in swaps.iter().enumerate().rev() {
        (0..size).for_each(|row| matrix.swap(row * size + k, row * size + pivot));
    }
    let is_whole = !matrix.iter().any(I::is_empty);
    spoil!(intervals, matrix);
    is_whole
}
