//! Compiled systems whose size is part of their type.

use nalgebra::SMatrix;

use super::{Function, Regularity, SecondSlope, Tape, TapeScratch, Truth};
use crate::interval::Interval;

/// A compiled [`System`](super::System) of `M` equations in `N` variables, with dense matrices that
/// need no heap.
#[derive(Clone, Debug)]
pub struct Fixed<I, const N: usize, const M: usize>(Tape<I>);

impl<I, const N: usize, const M: usize> Fixed<I, N, M> {
    pub(super) fn new(tape: Tape<I>) -> Self {
        Self(tape)
    }
}

impl<I: Interval, const N: usize, const M: usize> Function<I> for Fixed<I, N, M> {
    type Jacobian = SMatrix<I, M, N>;
    type Slope = SMatrix<I, M, N>;
    type Scratch = TapeScratch<I>;

    fn variables(&self) -> usize {
        N
    }

    fn equations(&self) -> usize {
        M
    }

    fn new_jacobian(&self) -> SMatrix<I, M, N> {
        SMatrix::zeros()
    }

    fn new_slope(&self) -> SMatrix<I, M, N> {
        SMatrix::zeros()
    }

    fn eval_into(&self, x: &[I], values: &mut [I], scratch: &mut TapeScratch<I>) -> Regularity {
        self.0.eval_into(x, values, scratch)
    }

    fn jacobian_into(
        &self,
        x: &[I],
        jacobian: &mut SMatrix<I, M, N>,
        scratch: &mut TapeScratch<I>,
    ) -> Regularity {
        jacobian.fill(I::zero());
        self.0.jacobian_with(x, scratch, |_, place, entry| jacobian[place] = entry)
    }

    fn slope_into(
        &self,
        center: &[I],
        x: &[I],
        at_center: &mut [I],
        slope: &mut SMatrix<I, M, N>,
        scratch: &mut TapeScratch<I>,
    ) -> Regularity {
        slope.fill(I::zero());
        self.0.slope_with(center, x, at_center, scratch, |_, place, entry| slope[place] = entry)
    }

    fn hessian_product_into(
        &self,
        x: &[I],
        direction: &[I],
        product: &mut SMatrix<I, M, N>,
        scratch: &mut TapeScratch<I>,
    ) -> bool {
        product.fill(I::zero());
        let write = &mut |_, place: (usize, usize), entry| product[place] = entry;
        self.0.hessian_product_with(x, direction, scratch, write)
    }

    fn second_slope(&self, center: &[I], x: &[I]) -> Option<SecondSlope<I>> {
        self.0.second_slope(center, x)
    }

    fn inequalities_hold(&self, x: &[I], scratch: &mut TapeScratch<I>) -> Truth {
        self.0.inequalities_hold(x, scratch)
    }

    fn tape(&self) -> Option<&Tape<I>> {
        Some(&self.0)
    }
}
