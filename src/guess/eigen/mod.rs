//! A basis in which a matrix is diagonal, but for a triangle among eigenvalues that lie close together.
//! So it stays well conditioned where they are repeated or defective.

mod number;
mod schur;

use number::{Middle, Rounded, Z};
use schur::Schur;

use crate::function::rows::Rows;
use crate::halt::poll;
use crate::interval::Interval;

/// The largest matrix that is decomposed at a working precision above that of floats.
const PRECISE_LIMIT: usize = 100;
/// Two eigenvalues are close if their distance is below this share of that from the imaginary axis.
const CLOSE: f64 = 0.25;

/// Two complex matrices, row by row, each entry as its real and its imaginary part.
pub(crate) struct Basis<I> {
    /// Its columns are the basis.
    pub(crate) right: Vec<[I; 2]>,
    /// Near the inverse of `right`.
    pub(crate) left: Vec<[I; 2]>,
}

impl<I: Interval> Basis<I> {
    /// For the midpoints of the first `size` columns of as many rows.
    pub(crate) fn of(matrix: &Rows<I>, size: usize) -> Self {
        let [right, left] = if I::PRECISION > f64::MANTISSA_DIGITS && size <= PRECISE_LIMIT {
            decompose(matrix, size, |x| Middle(x.mid()), |x| x.0.clone())
        } else {
            decompose(matrix, size, I::mid_f64, |&x| I::from_f64(x))
        };
        #[cfg_attr(not(test), expect(unused_mut))]
        let mut basis = Self { right, left };
        spoil!(intervals, basis.right.as_flattened_mut());
        spoil!(intervals, basis.left.as_flattened_mut());
        basis
    }
}

fn decompose<I: Interval, T: Rounded>(
    matrix: &Rows<I>,
    size: usize,
    read: fn(&I) -> T,
    write: fn(&T) -> I,
) -> [Vec<[I; 2]>; 2] {
    let mut dense = vec![Z::<T>::real(0.0); size * size];
    for (row, entries) in matrix.rows().enumerate() {
        for (column, entry) in entries.iter().filter(|(column, _)| *column < size) {
            dense[row * size + column].0 = read(entry);
        }
    }
    let units = balance(&mut dense, size);
    let Schur { triangle, mut unitary, .. } = Schur::of(dense, size);
    let mixing = separate(triangle, size);
    // The basis is `Uᴴ·X`, and its inverse `X⁻¹·U`, for the unit triangle `X`.
    let mut right = vec![Z::<T>::real(0.0); size * size];
    for k in (0..size).rev() {
        poll(4 * size * size);
        for i in 0..size {
            let weight = unitary[k * size + i].conjugate();
            for j in k..size {
                right[i * size + j] = &right[i * size + j] + &(&weight * &mixing[k * size + j]);
            }
        }
        for j in k + 1..size {
            for i in 0..size {
                let known = &mixing[k * size + j] * &unitary[j * size + i];
                unitary[k * size + i] = &unitary[k * size + i] - &known;
            }
        }
    }
    let mut left = unitary;
    for j in 0..size {
        let length = (0..size).map(|i| right[i * size + j].norm().float()).sum::<f64>().sqrt();
        for (i, unit) in units.iter().enumerate() {
            let factor = unit / power_of_two(length);
            right[i * size + j] = right[i * size + j].scaled(&T::of(factor));
            left[j * size + i] = left[j * size + i].scaled(&T::of(1.0 / factor));
        }
    }
    [right, left].map(|matrix| matrix.iter().map(|z| [write(&z.0), write(&z.1)]).collect())
}

fn identity<T: Rounded>(size: usize) -> Vec<Z<T>> {
    (0..size * size).map(|place| Z::real(f64::from(place % (size + 1) == 0))).collect()
}

/// The one nearest to `x` by ratio; 1 if `x` is zero, or out of range.
fn power_of_two(x: f64) -> f64 {
    let power = f64::from_bits((x * std::f64::consts::SQRT_2).to_bits() >> 52 << 52);
    if power.is_normal() { power } else { 1.0 }
}

/// Gives each variable the unit that evens out its row and its column (Osborne, 1960), and returns
/// those. It also scales the whole matrix, so that its greatest entries are near 1.
fn balance<T: Rounded>(matrix: &mut [Z<T>], size: usize) -> Vec<f64> {
    let mut units = vec![1.0; size];
    for _ in 0..100 {
        poll(2 * size * size);
        let mut is_even = true;
        for i in 0..size {
            let others = || (0..size).filter(|&j| j != i);
            let row: f64 = others().map(|j| matrix[i * size + j].size()).sum();
            let column: f64 = others().map(|j| matrix[j * size + i].size()).sum();
            // Where nothing leads back, the diagonal says how small is small enough.
            let or_own = |sum: f64| if sum > 0.0 { sum } else { matrix[i * size + i].size() };
            let factor = power_of_two(or_own(row).sqrt() / or_own(column).sqrt());
            if column * factor + row / factor < 0.9 * (column + row) {
                for j in others() {
                    matrix[i * size + j] = matrix[i * size + j].scaled(&T::of(1.0 / factor));
                    matrix[j * size + i] = matrix[j * size + i].scaled(&T::of(factor));
                }
                (units[i], is_even) = (units[i] * factor, false);
            }
        }
        if is_even {
            break;
        }
    }
    let scale = T::of(1.0 / power_of_two(matrix.iter().map(Z::size).fold(0.0, f64::max)));
    matrix.iter_mut().for_each(|entry| *entry = entry.scaled(&scale));
    units
}

/// The unit triangle `X` for which `X⁻¹·T·X` keeps, above its diagonal, only the entries between close
/// eigenvalues that it would take a large `X` to remove.
fn separate<T: Rounded>(triangle: Vec<Z<T>>, size: usize) -> Vec<Z<T>> {
    let (mut mixing, at) = (identity::<T>(size), |i: usize, j: usize| &triangle[i * size + j]);
    let mut kept = Vec::new();
    for j in 0..size {
        poll(4 * j * j);
        kept.clear();
        for i in (0..j).rev() {
            let add = |sum: Z<T>, k: usize| &sum + &(at(i, k) * &mixing[k * size + j]);
            let take =
                |sum: Z<T>, (k, entry): &(usize, Z<T>)| &sum - &(&mixing[i * size + k] * entry);
            let entry = kept.iter().fold((i + 1..=j).fold(Z::real(0.0), add), take);
            let gap = at(j, j) - at(i, i);
            let reach = at(i, i).0.float().abs().max(at(j, j).0.float().abs());
            if gap.size() > entry.size().min(CLOSE * reach) {
                mixing[i * size + j] = entry.over(&gap);
            } else {
                kept.push((i, entry));
            }
        }
    }
    mixing
}
