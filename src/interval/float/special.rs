//! The special functions of `f64` intervals. Their series lose bits, which only a narrow
//! argument would show: for that they are summed in double words.

use super::F64;
use crate::interval::{DoubleDouble, Interval};

/// `fine` and `coarse` are the same function.
pub(super) fn by_width(
    x: F64,
    fine: &dyn Fn(&DoubleDouble) -> DoubleDouble,
    coarse: &dyn Fn(&F64) -> F64,
) -> F64 {
    // Double words reduce no larger angle.
    if x.is_empty() || x.mag_f64() > 1e14 || x.width_f64() > 1e-9 * x.mag_f64() {
        return coarse(&x);
    }
    let image = fine(&DoubleDouble::from_f64s(x.lo(), x.hi()));
    let (lo, hi) = image.to_f64s();
    if image.is_empty() { F64::EMPTY } else { F64::new(lo, hi) }
}
