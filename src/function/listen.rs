//! How the long loops over intervals hear a stop.

use crate::halt::poll;
use crate::interval::Interval;

/// So many steps of a loop are reported at once.
const STRIDE: usize = 64;

/// Reports so many operations, which weigh more at a higher precision.
#[inline(always)]
pub(crate) fn spend<I: Interval>(operations: usize) {
    poll(operations.saturating_mul((I::PRECISION as usize / 50).clamp(1, 100)));
}

/// For each `step` of a loop, counted from zero. Most calls cost one test of its low bits.
#[inline(always)]
pub(crate) fn listen<I: Interval>(step: usize) {
    if step.is_multiple_of(STRIDE) {
        spend::<I>(STRIDE);
    }
}
