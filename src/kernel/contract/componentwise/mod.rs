//! The componentwise interval Newton method of Herbort and Ratz (1997).

mod lists;
mod rows;
#[cfg(test)]
mod tests;

use std::mem::replace;

pub use lists::IndexLists;

use super::{Contractor, GaussSeidel, Outcome};
use crate::error::Error;
use crate::function::Function;
use crate::interval::Interval;
use rows::Partials;

/// Newton steps in one variable of one equation at a time, with the other variables left as
/// intervals (Herbort and Ratz, 1997). It inverts no matrix, so it works on wide boxes and on
/// singular systems of any shape. It ignores inequalities.
///
/// ```
/// use boxwise::contract::{Componentwise, IndexLists, Outcome};
/// use boxwise::function::{Real, System};
/// use boxwise::interval::{F64, Interval};
///
/// struct Square;
///
/// impl System<1, 1> for Square {
///     fn eval<T: Real>(&self, [x]: [T; 1]) -> [T; 1] {
///         [x.sqr() - 4]
///     }
/// }
///
/// let function = Square.compile::<F64>()?;
/// let mut x = [F64::new(-4.0, 4.0)];
/// let mut step = Componentwise::new(&function, IndexLists::new(&function, &x, 1));
/// let mut parts = Vec::new();
/// assert_eq!(step.split(&mut x, |part| parts.push(part[0])), Outcome::Unknown);
/// assert_eq!((x[0], parts), (F64::new(-4.0, -0.5), vec![F64::new(0.5, 4.0)]));
/// # Ok::<(), boxwise::Error>(())
/// ```
pub struct Componentwise<'f, I: Interval, F: Function<I>> {
    pub(super) function: &'f F,
    rows: Partials<'f, I, F>,
    lists: IndexLists,
    gauss_seidel: Option<GaussSeidel<'f, I, F>>,
    /// Per variable, its equation in the second list, while that derivative may still hold zero.
    extended: Vec<Option<usize>>,
    /// How many single equations it has evaluated.
    pub(crate) values: u64,
    /// How many single derivatives it has evaluated.
    pub(crate) derivatives: u64,
}

impl<'f, I: Interval, F: Function<I>> Componentwise<'f, I, F> {
    /// With the index lists of the same function.
    pub fn new(function: &'f F, lists: IndexLists) -> Self {
        Self {
            function,
            rows: Partials::new(function),
            lists,
            gauss_seidel: None,
            extended: vec![None; function.variables()],
            values: 0,
            derivatives: 0,
        }
    }

    /// Follows each step that leaves a single box with a [`GaussSeidel`] step, which does well on
    /// nearly linear systems, where this operator does badly. The system must be square.
    pub fn with_gauss_seidel(self) -> Result<Self, Error> {
        Ok(Self { gauss_seidel: Some(GaussSeidel::new(self.function)?), ..self })
    }

    /// The operator itself: the part of `x[variable]` that can belong to a root of `equation` in
    /// `x`, as a lower and an upper piece. With no gap, the second is empty.
    ///
    /// # Panics
    ///
    /// If an index is out of range, or `x` has not one interval per variable.
    pub fn operator(&mut self, x: &[I], equation: usize, variable: usize) -> [I; 2] {
        if self.is_empty(x) {
            return [I::empty(), I::empty()];
        }
        match self.derivative(x, equation, variable) {
            Some(derivative) => self.pieces(&mut x.to_vec(), (equation, variable), &derivative),
            None => [x[variable].clone(), I::empty()],
        }
    }

    /// One step that splits at gaps. `split_off` gets each part above a gap, and `x` keeps the
    /// rest, which is all that the outcome speaks of. Together they hold every solution.
    ///
    /// # Panics
    ///
    /// If `x` has not one interval per variable.
    pub fn split(&mut self, x: &mut [I], mut split_off: impl FnMut(&[I])) -> Outcome {
        let mut is_split = false;
        let remains = self.step(x, |x, variable, [lower, upper]| {
            x[variable] = upper;
            split_off(x);
            is_split = true;
            lower
        });
        if is_split { Outcome::empty_unless(remains) } else { self.finish(x, remains) }
    }

    /// The range test of Algorithm 5.3, then Algorithm 5.6. `at_gap` turns two pieces of a side
    /// into the one to go on with. False if nothing is left of `x`.
    fn step(&mut self, x: &mut [I], mut at_gap: impl FnMut(&mut [I], usize, [I; 2]) -> I) -> bool {
        if self.is_empty(x)
            || (0..self.function.equations()).any(|i| !self.value(x, i).contains_zero())
        {
            return false;
        }
        for &(equation, variable) in self.lists.extended() {
            self.extended[variable] = Some(equation);
        }
        for index in 0..self.lists.ordinary().len() {
            let (equation, variable) = self.lists.ordinary()[index];
            let derivative = self.derivative(x, equation, variable);
            let Some(derivative) = derivative.filter(|d| !d.contains_zero()) else { continue };
            // It stays free of zero as the box shrinks, which is what the paper's UseL2 saves on.
            self.extended[variable].take_if(|listed| *listed == equation);
            let [lower, upper] = self.pieces(x, (equation, variable), &derivative);
            x[variable] = lower.hull(&upper);
            if x[variable].is_empty() {
                return false;
            }
        }
        for variable in 0..x.len() {
            let Some(equation) = self.extended[variable] else { continue };
            let derivative = self.derivative(x, equation, variable);
            let Some(derivative) = derivative.filter(I::contains_zero) else { continue };
            x[variable] = match self.pieces(x, (equation, variable), &derivative) {
                [only, none] if none.is_empty() => only,
                pieces => at_gap(x, variable, pieces),
            };
            if x[variable].is_empty() {
                return false;
            }
        }
        true
    }

    fn finish(&mut self, x: &mut [I], remains: bool) -> Outcome {
        match &mut self.gauss_seidel {
            Some(gauss_seidel) if remains => gauss_seidel.contract(x),
            _ => Outcome::empty_unless(remains),
        }
    }

    /// Theorem 3.2: with the other variables held at those of a root, the mean value theorem gives
    /// `derivative · (c - xⱼ) ∋ fᵢ(x with c for xⱼ)`. `x` is as before on return.
    fn pieces(
        &mut self,
        x: &mut [I],
        (equation, variable): (usize, usize),
        derivative: &I,
    ) -> [I; 2] {
        let center = x[variable].mid();
        let side = replace(&mut x[variable], center);
        let value = self.value(x, equation);
        let center = replace(&mut x[variable], side);
        let [upper, lower] =
            value.div_pieces(derivative).map(|step| center.minus(&step).intersect(&x[variable]));
        if lower.is_empty() || upper.is_empty() || lower.overlaps(&upper) {
            [lower.hull(&upper), I::empty()]
        } else {
            [lower, upper]
        }
    }

    fn is_empty(&self, x: &[I]) -> bool {
        assert_eq!(x.len(), self.function.variables(), "a box needs one interval per variable");
        x.iter().any(I::is_empty)
    }

    fn value(&mut self, x: &[I], equation: usize) -> I {
        self.values += 1;
        self.rows.value(x, equation)
    }

    fn derivative(&mut self, x: &[I], equation: usize, variable: usize) -> Option<I> {
        self.derivatives += 1;
        self.rows.derivative(x, equation, variable)
    }
}

impl<I: Interval, F: Function<I>> Contractor<I> for Componentwise<'_, I, F> {
    /// One step that keeps the hull of the pieces around a gap.
    fn contract(&mut self, x: &mut [I]) -> Outcome {
        let remains = self.step(x, |_, _, [lower, upper]| lower.hull(&upper));
        self.finish(x, remains)
    }
}
