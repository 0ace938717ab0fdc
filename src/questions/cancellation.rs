//! When Taylor models are worth their cost. Any choice would be sound.

use crate::function::matrix::IntervalMatrix;
use crate::function::{Function, Regularity};
use crate::interval::Interval;
use crate::interval::size::Size;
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
    let error = Size::half_to_the(I::PRECISION.saturating_sub(LOST_BITS).into());
    let mut has_derivative = false;
    for (row, value) in at_center.iter().enumerate() {
        if Size::width(value) <= error * Size::magnitude(value) {
            continue;
        }
        let doubt = weighted(slope, row, x, Size::width);
        if doubt <= weighted(slope, row, x, Size::magnitude) {
            continue;
        }
        has_derivative = has_derivative
            || function.jacobian_into(center, jacobian, scratch) >= Regularity::Continuous;
        // A derivative that is itself lost in rounding errors counts as zero.
        let least = |entry: &I| {
            let size = Size::magnitude(entry);
            size * Size::new((1.0 - (Size::width(entry) / size).get()).max(0.0))
        };
        if has_derivative && doubt > Size::new(OVERESTIMATE) * weighted(jacobian, row, x, least) {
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
    measure: impl Fn(&I) -> Size<I>,
) -> Size<I> {
    matrix.row_entries(row).map(|(column, entry)| measure(entry) * Size::width(&x[column])).sum()
}
