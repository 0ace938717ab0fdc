//! What the solvers ask of a system of equations.

use super::matrix::IntervalMatrix;
use super::{SecondSlope, Tape};
use crate::interval::Interval;

/// What a function is known to be on the whole of a box. Each level includes those before it, and
/// a lower one is always safe to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Regularity {
    /// Perhaps undefined at some points, as at a pole.
    Partial,
    /// Defined everywhere, but perhaps with jumps.
    Defined,
    /// Continuous, but perhaps with kinks. Slopes and Jacobians mean something from here on.
    Continuous,
    /// With derivatives of every order.
    Smooth,
}

/// Whether a condition holds on a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    /// At no point.
    Nowhere,
    /// Neither of the others is proved.
    Unknown,
    /// At every point.
    Everywhere,
}

/// Equations `f(x) = 0`, and perhaps inequalities, that can be enclosed over a box.
///
/// A box is a slice of one interval per variable, none of them empty. The proofs rely on the law
/// that each method states.
pub trait Function<I: Interval>: Sync {
    /// The matrix that holds a Jacobian.
    type Jacobian: IntervalMatrix<I> + Send;
    /// The matrix that holds a slope.
    type Slope: IntervalMatrix<I> + Send;
    /// Working memory, one per thread; `()` if none is needed.
    type Scratch: Default + Send;

    /// The number of variables.
    fn variables(&self) -> usize;

    /// The number of equations.
    fn equations(&self) -> usize;

    /// A matrix for [`jacobian_into`](Self::jacobian_into) to fill.
    fn new_jacobian(&self) -> Self::Jacobian;

    /// A matrix for [`slope_into`](Self::slope_into) to fill.
    fn new_slope(&self) -> Self::Slope;

    /// Encloses `f` at every point of `x` where it is defined.
    fn eval_into(&self, x: &[I], values: &mut [I], scratch: &mut Self::Scratch) -> Regularity;

    /// Fills `J` so that `f(a) - f(b) ∈ J·(a - b)` for all `a` and `b` in `x`, and `J` holds every
    /// derivative that exists there. `J` is ignored unless the result is at least
    /// [`Continuous`](Regularity::Continuous).
    fn jacobian_into(
        &self,
        x: &[I],
        jacobian: &mut Self::Jacobian,
        scratch: &mut Self::Scratch,
    ) -> Regularity;

    /// Encloses `f` over `center`, a box inside `x`, and fills `S` so that `f(a) - f(c) ∈ S·(a - c)`
    /// for all `a` in `x` and `c` in `center`. The Jacobian over `x` is such an `S`; a true slope is
    /// about half as wide. The result is the regularity on `x`, and both outputs are ignored unless
    /// it is at least [`Continuous`](Regularity::Continuous).
    fn slope_into(
        &self,
        center: &[I],
        x: &[I],
        at_center: &mut [I],
        slope: &mut Self::Slope,
        scratch: &mut Self::Scratch,
    ) -> Regularity;

    /// Fills row `i` of `product` so that it holds `fᵢ''(a)·d`, the Hessian of equation `i` times
    /// `d`, for all `a` in `x` and `d` in `direction`. That is the derivative of the Jacobian along
    /// `d`. The result must be false unless `f` is [`Smooth`](Regularity::Smooth) on `x`, and then
    /// `product` is ignored.
    ///
    /// It is optional. Without it, folds and parameter regions stay undecided, and the regions that
    /// are proved free of other roots are smaller.
    fn hessian_product_into(
        &self,
        _x: &[I],
        _direction: &[I],
        _product: &mut Self::Jacobian,
        _scratch: &mut Self::Scratch,
    ) -> bool {
        false
    }

    /// Quadratic forms `Q` so that `f(a) - f(c) - f'(c)·(a - c) ∈ Q[a - c]` for all `a` in `x` and
    /// `c` in `center`, a box inside `x`. It must be `None` unless `f` is
    /// [`Smooth`](Regularity::Smooth) on `x`, and may be if the forms are too large.
    ///
    /// The default halves the Hessians of [`hessian_product_into`](Self::hessian_product_into); a
    /// true second-order slope is about a third as wide.
    fn second_slope(&self, _center: &[I], x: &[I]) -> Option<SecondSlope<I>> {
        SecondSlope::from_hessians(self, x)
    }

    /// Where in `x` all the inequalities hold. One fails where it is undefined.
    fn inequalities_hold(&self, _x: &[I], _scratch: &mut Self::Scratch) -> Truth {
        Truth::Everywhere
    }

    /// The same equations and inequalities as a tape, if there is one. It lets the solvers
    /// propagate constraints, shave, relax and decompose.
    fn tape(&self) -> Option<&Tape<I>> {
        None
    }

    /// [`eval_into`](Self::eval_into), in new memory.
    fn values(&self, x: &[I]) -> (Vec<I>, Regularity) {
        let mut values = vec![I::zero(); self.equations()];
        let regularity = self.eval_into(x, &mut values, &mut Self::Scratch::default());
        (values, regularity)
    }

    /// The Jacobian over `x`, if `f` is continuous there.
    fn jacobian(&self, x: &[I]) -> Option<Self::Jacobian> {
        let mut jacobian = self.new_jacobian();
        let regularity = self.jacobian_into(x, &mut jacobian, &mut Self::Scratch::default());
        (regularity >= Regularity::Continuous).then_some(jacobian)
    }

    /// [`hessian_product_into`](Self::hessian_product_into), in new memory.
    fn hessian_product(&self, x: &[I], direction: &[I]) -> Option<Self::Jacobian> {
        let (mut product, scratch) = (self.new_jacobian(), &mut Self::Scratch::default());
        self.hessian_product_into(x, direction, &mut product, scratch).then_some(product)
    }

    /// The slope from `center`, a box inside `x`, if `f` is continuous on `x`.
    fn slope(&self, center: &[I], x: &[I]) -> Option<Self::Slope> {
        let (mut slope, mut at_center) = (self.new_slope(), vec![I::zero(); self.equations()]);
        let scratch = &mut Self::Scratch::default();
        let regularity = self.slope_into(center, x, &mut at_center, &mut slope, scratch);
        (regularity >= Regularity::Continuous).then_some(slope)
    }
}
