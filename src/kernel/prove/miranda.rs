//! Existence of a root for every value of the parameters, by Miranda's (1940) theorem.
//!
//! **Theorem.** Let `f` be continuous on the box `Y`, with `g(x) = C·f(x) ∈ A·(x - c, 1)` there, and
//! let row `i` have a variable `u(i)` of its own. If the enclosure of each `g_i` is strictly negative
//! on one of the two faces of `Y` across `u(i)` and strictly positive on the other, then for each
//! value in `Y` of the other variables, `f` has a root in `Y`.
//!
//! **Proof.** Fix the other variables. By Miranda's theorem `g` has a root in `Y`, so it remains
//! to show that `C` is regular. Take a real matrix `S̃` from the slope. The affine map
//! `C·(f(c) + S̃·(x - c))` lies in the same enclosures. As the signs are strict, it keeps them when a
//! small vector is added, so by Miranda's theorem again its range holds a ball. Hence `C` has full
//! rank. ∎
//!
//! With interval constants, the enclosures hold for each of their values, and so does the result.
//! Nothing is claimed about uniqueness.

use crate::interval::Interval;
use crate::kernel::linear::LinearForm;

/// Whether the theorem applies to `y`, a box with no empty side.
pub(crate) fn signs_change<I: Interval>(form: &LinearForm<I>, y: &[I]) -> bool {
    // A form exists only where `f` is continuous.
    if !form.is_valid_on(y) || !form.has_full_rank() {
        return false;
    }
    form.unknowns().enumerate().all(|(row, unknown)| {
        let rest = form.rest(row, unknown, y);
        // An unbounded side has an empty face, which is neither positive nor negative.
        let [lower, upper] = [y[unknown].lower(), y[unknown].upper()].map(|face| {
            rest.plus(&form.row(row)[unknown].times(&face.minus(&form.center()[unknown])))
        });
        let is_own = form.unknowns().take(row).all(|earlier| earlier != unknown);
        let rises = lower.is_negative() && upper.is_positive();
        is_own && (rises || (lower.is_positive() && upper.is_negative()))
    })
}
