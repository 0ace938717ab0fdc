//! When Taylor models are worth their cost. Any choice would be sound.

use crate::function::matrix::IntervalMatrix;
use crate::function::{Function, Regularity};
use crate::interval::Interval;
use crate::kernel::contract::Newton;

/// Evaluating an equation at a point must lose this many bits.
const LOST_BITS: u32 = 16;
/// Its slope must be this many times wider than its derivative is large.
const OVERESTIMATE: f64 = 8.0;

/// Whether the last slope, over about `x`, shows an equation whose terms cancel so much that
/// first-order forms say nothing. Nearly every box of an ordinary model fails the first test.
pub(super) fn swamps_slopes<I: Interval, F: Function<I>>(
    newton: &mut Newton<'_, I, F>,
    x: &[I],
) -> bool {
    let Newton { function, scratch, jacobian, slope, center, at_center, regularity, .. } = newton;
    if *regularity < Regularity::Continuous {
        return false;
    }
    let error = const { half_to_the(I::PRECISION.saturating_sub(LOST_BITS)) };
    let mut has_derivative = false;
    for (row, value) in at_center.iter().enumerate() {
        if value.width_f64() <= error * value.mag_f64() {
            continue;
        }
        let doubt = weighted(slope, row, x, I::width_f64);
        if doubt <= weighted(slope, row, x, I::mag_f64) {
            continue;
        }
        has_derivative = has_derivative
            || function.jacobian_into(center, jacobian, scratch) >= Regularity::Continuous;
        // A derivative that is itself lost in rounding errors counts as zero.
        let least = |entry: &I| (entry.mag_f64() - entry.width_f64()).max(0.0);
        if has_derivative && doubt > OVERESTIMATE * weighted(jacobian, row, x, least) {
            return true;
        }
    }
    false
}

/// The sum over a row of a measure of each entry, times the width of its variable.
fn weighted<I: Interval>(
    matrix: &impl IntervalMatrix<I>,
    row: usize,
    x: &[I],
    measure: impl Fn(&I) -> f64,
) -> f64 {
    matrix.row_entries(row).map(|(column, entry)| measure(entry) * x[column].width_f64()).sum()
}

/// No smaller than the least normal float.
const fn half_to_the(power: u32) -> f64 {
    f64::from_bits((if power < 1023 { 1023 - power as u64 } else { 1 }) << 52)
}
