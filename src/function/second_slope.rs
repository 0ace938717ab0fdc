//! Second-order slopes: what is left of a function once its tangent is taken away.

use std::collections::BTreeMap;

use super::Function;
use super::listen::spend;
use crate::function::matrix::IntervalMatrix;
use crate::interval::Interval;

/// The most products that one second-order slope may take.
pub(crate) const PRODUCT_LIMIT: usize = 5_000_000;

/// One sparse quadratic form per equation. [`Function::second_slope`] states what it encloses.
#[derive(Clone, Debug)]
pub struct SecondSlope<I> {
    rows: Vec<BTreeMap<[usize; 2], I>>,
}

impl<I: Interval> SecondSlope<I> {
    /// A form of zero for each equation.
    pub fn zeros(equations: usize) -> Self {
        Self { rows: vec![BTreeMap::new(); equations] }
    }

    /// Adds `coefficient·dⱼ·dₖ` to the form of an equation.
    ///
    /// # Panics
    ///
    /// If there is no such equation.
    pub fn add(&mut self, equation: usize, [j, k]: [usize; 2], coefficient: I) {
        if !coefficient.is_zero() {
            let sum = self.rows[equation].entry([j.min(k), j.max(k)]).or_insert_with(I::zero);
            *sum = sum.plus(&coefficient);
        }
    }

    /// The pairs `[j, k]` with `j ≤ k`, each at most once, and the coefficients of `dⱼ·dₖ`.
    ///
    /// # Panics
    ///
    /// If there is no such equation.
    pub fn terms(&self, equation: usize) -> impl Iterator<Item = ([usize; 2], &I)> {
        self.rows[equation].iter().map(|(&pair, coefficient)| (pair, coefficient))
    }

    /// Half the Hessians over `x`, a column at a time. By Taylor's theorem that is a second-order
    /// slope from every centre in `x`.
    pub(super) fn from_hessians<F: Function<I> + ?Sized>(function: &F, x: &[I]) -> Option<Self> {
        let mut forms = Self::zeros(function.equations());
        let (mut columns, mut scratch) = (function.new_jacobian(), F::Scratch::default());
        let (mut direction, mut products) = (vec![I::zero(); x.len()], 0);
        for k in 0..x.len() {
            direction[k] = I::from_f64(0.5);
            if products > PRODUCT_LIMIT
                || !function.hessian_product_into(x, &direction, &mut columns, &mut scratch)
            {
                return None;
            }
            direction[k] = I::zero();
            for equation in 0..function.equations() {
                spend::<I>(1);
                for (j, entry) in columns.row_entries(equation) {
                    forms.add(equation, [j, k], entry.clone());
                    products += 1;
                }
            }
        }
        Some(forms)
    }
}
