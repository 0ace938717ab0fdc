//! Why a box resists, judged from the last slope. For guesses only: no box is discarded here.

use crate::function::matrix::IntervalMatrix;
use crate::function::{Function, Regularity};
use crate::guess::cut::cut_point;
use crate::interval::size::Size;
use crate::interval::{Interval, boxes};
use crate::kernel::contract::{Linearisation, Newton};
use crate::kernel::undecided::Reason;

/// From about here on, the square of an `f64` overflows.
const VAST: f64 = 1e150;

/// What is known of a box on which contraction has stalled.
#[derive(Default)]
pub(super) struct Stall {
    /// It is the first of its line to be as small as a family.
    pub(super) is_small: bool,
    pub(super) is_below_tolerance: bool,
    /// A root is wider than the box. That stalls Newton's method, though a proof may be at hand.
    pub(super) is_thick: bool,
    /// It is unbounded, and the slopes are not.
    pub(super) is_linear: bool,
    pub(super) is_sharp: bool,
    /// Taylor models show only rounding errors.
    pub(super) is_drowned: bool,
    /// Why cutting cannot help.
    pub(super) hopeless: Option<Reason>,
}

impl Stall {
    /// Adds what the last slope shows. `point` is working memory.
    pub(super) fn judge<I: Interval, F: Function<I>>(
        self,
        newton: &mut Newton<'_, I, F>,
        x: &[I],
        tolerance: f64,
        point: &mut Vec<I>,
    ) -> Self {
        let is_open =
            |side: &I| boxes::relative_width(side) > tolerance && cut_point(side).is_some();
        // Taylor models would give up on a box with several wide roots, which cuts can part.
        let is_drowned = self.is_drowned && thick_rows(newton, x, tolerance).next().is_none();
        Self {
            is_small: self.is_small,
            is_below_tolerance: !x.iter().any(is_open),
            is_thick: is_thick(newton, x, tolerance),
            is_linear: !boxes::is_bounded(x) && has_bounded_slope(newton),
            is_sharp: is_sharp(&newton.at_center, x, tolerance),
            is_drowned,
            hopeless: if is_drowned { Some(Reason::Precision) } else { hopeless(newton, x, point) },
        }
    }

    pub(super) fn is_worth_a_proof(&self) -> bool {
        let is_last_chance = self.hopeless.is_some() || self.is_below_tolerance;
        is_last_chance || self.is_small || self.is_linear || self.is_thick
    }
}

/// Whether a root is wider than `x`, by the last slope.
pub(super) fn is_thick<I: Interval, F: Function<I>>(
    newton: &Newton<'_, I, F>,
    x: &[I],
    tolerance: f64,
) -> bool {
    thick_rows(newton, x, tolerance).any(|row| is_noise(newton, x, row))
}

/// Whether the value of an equation at the last centre is all rounding error.
pub(super) fn is_drowned<I: Interval, F: Function<I>>(newton: &Newton<'_, I, F>) -> bool {
    newton.at_center.iter().any(|value| value.contains_zero() && value.width_f64() > 1e-6)
}

fn has_bounded_slope<I: Interval, F: Function<I>>(newton: &Newton<'_, I, F>) -> bool {
    let is_bounded = |row: usize| newton.slope.row_entries(row).all(|(_, s)| s.is_bounded());
    newton.regularity >= Regularity::Continuous && (0..newton.at_center.len()).all(is_bounded)
}

/// Whether an equation changes over `x` by no more than it is uncertain at the centre.
fn is_noise<I: Interval, F: Function<I>>(newton: &Newton<'_, I, F>, x: &[I], row: usize) -> bool {
    let value = &newton.at_center[row];
    let spread =
        newton.slope.row_entries(row).map(|(j, s)| Size::magnitude(s) * Size::width(&x[j]));
    value.contains_zero() && value.is_bounded() && spread.sum::<Size<I>>() <= Size::width(value)
}

/// The equations that are far more uncertain than rounding explains, as with an interval constant.
fn thick_rows<I: Interval, F: Function<I>>(
    newton: &Newton<'_, I, F>,
    x: &[I],
    tolerance: f64,
) -> impl Iterator<Item = usize> {
    (0..newton.at_center.len()).filter(move |&row| {
        let terms =
            newton.slope.row_entries(row).map(|(j, s)| Size::magnitude(s) * Size::magnitude(&x[j]));
        newton.regularity >= Regularity::Continuous
            && (Size::width(&newton.at_center[row]) / terms.sum()).squeezed() > tolerance
    })
}

/// Why cutting `x` cannot help, if the last slope shows that. `point` is working memory.
fn hopeless<I: Interval, F: Function<I>>(
    newton: &mut Newton<'_, I, F>,
    x: &[I],
    point: &mut Vec<I>,
) -> Option<Reason> {
    // No rounding error hides anything where a single point solves the equations exactly.
    let is_exact = x.iter().all(I::is_point) && newton.at_center.iter().all(I::is_zero);
    if newton.regularity < Regularity::Continuous || is_exact {
        return None;
    }
    if (0..newton.at_center.len()).all(|row| is_noise(newton, x, row)) {
        return Some(Reason::Precision);
    }
    overflows_throughout(newton, x, point).then_some(Reason::Overflow)
}

/// Judged at the centre, two opposite corners and the middle of each face.
fn overflows_throughout<I: Interval, F: Function<I>>(
    newton: &mut Newton<'_, I, F>,
    x: &[I],
    point: &mut Vec<I>,
) -> bool {
    // An overflow on the way may end in a bounded value, as in `x / (1 + x²)`.
    let is_vast = x.iter().any(|side| side.abs().to_f64s().0 > VAST);
    let overflows = |values: &[I]| {
        values.iter().any(|value| value.contains_zero() && !value.is_bounded())
            || (is_vast && values.iter().all(I::contains_zero))
    };
    if !overflows(&newton.at_center) {
        return false;
    }
    [None].into_iter().chain((0..x.len()).map(Some)).all(|face| {
        [I::lower, I::upper].into_iter().all(|end| {
            let coordinate = |(variable, side): (usize, &I)| {
                let is_at_end = face.is_none_or(|face| face == variable) && !end(side).is_empty();
                if is_at_end { end(side) } else { side.mid() }
            };
            point.clear();
            point.extend(x.iter().enumerate().map(coordinate));
            newton.function.eval_into(point, &mut newton.at_center, &mut newton.scratch);
            overflows(&newton.at_center)
        })
    })
}

/// Whether the values at the centre of `x` are sharp, and not just by underflow. A large box that
/// is all noise even so is full of solutions.
fn is_sharp<I: Interval>(at_center: &[I], x: &[I], tolerance: f64) -> bool {
    let underflows = |value: &I| !value.is_zero() && value.mag_f64() < 1e-300;
    let is_tiny = |side: &I| side.mag_f64() < 1.0 / VAST;
    at_center.iter().all(|value| Size::width(value).squeezed() <= tolerance)
        && (!at_center.iter().any(underflows) || x.iter().any(is_tiny))
}

/// Why a box that is too small to cut is still undecided. `wider` is working memory.
pub(super) fn diagnose<I: Interval, F: Function<I>>(
    newton: &mut Newton<'_, I, F>,
    x: &[I],
    wider: &mut Vec<I>,
) -> Reason {
    if !boxes::is_bounded(x) {
        return Reason::Overflow;
    }
    // Contraction may have left only the regular side of the trouble.
    let margin = |side: &I| boxes::ball(side.width_f64() + 1e-15 * side.mag_f64() + 1e-300);
    wider.clear();
    wider.extend(x.iter().map(|side| side.plus(&margin(side))));
    newton.expand(wider, Linearisation::Slope);
    if has_bounded_slope(newton) { Reason::Singular } else { Reason::Irregular }
}
