//! Systems written once in generic Rust.

use super::{Arithmetic, Equations, Fixed, Real, Tape};
use crate::error::Error;
use crate::interval::Elementary;

/// `M` equations in `N` variables. Values, Jacobians, slopes and contraction, at any precision, all
/// come from the one body of [`eval`](Self::eval), which runs once per solve.
///
/// ```
/// use boxwise::function::{Function, Real, System};
/// use boxwise::interval::{F64, Interval};
///
/// struct CircleParabola;
///
/// impl System<2, 2> for CircleParabola {
///     fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 2] {
///         [x.sqr() + y.sqr() - 1, x.sqr() - y]
///     }
/// }
///
/// let function = CircleParabola.compile::<F64>()?;
/// let jacobian = function.jacobian(&[F64::new(1.0, 2.0), F64::new(3.0, 4.0)]).unwrap();
/// assert_eq!(jacobian[(0, 1)], F64::new(6.0, 8.0));
/// # Ok::<(), boxwise::Error>(())
/// ```
pub trait System<const N: usize, const M: usize> {
    /// The expressions that are zero at a solution.
    fn eval<T: Real>(&self, x: [T; N]) -> [T; M];

    /// The expressions that are at most zero at a solution.
    fn inequalities<T: Real>(&self, _x: [T; N]) -> Vec<T> {
        Vec::new()
    }

    /// The system as a [`Function`](super::Function), for use without a solver.
    fn compile<I: Elementary>(&self) -> Result<Fixed<I, N, M>, Error>
    where
        Self: Sized,
    {
        Equations::<I, super::route::Generic<N, M>>::prepare(self, Arithmetic::elementary())
    }
}

/// A [`System`] whose size is known only at run time.
pub trait DynSystem {
    /// The number of variables.
    fn variables(&self) -> usize;

    /// The expressions that are zero at a solution.
    fn eval<T: Real>(&self, x: &[T]) -> Vec<T>;

    /// The expressions that are at most zero at a solution.
    fn inequalities<T: Real>(&self, _x: &[T]) -> Vec<T> {
        Vec::new()
    }

    /// The system as a [`Function`](super::Function), for use without a solver.
    fn compile<I: Elementary>(&self) -> Result<Tape<I>, Error>
    where
        Self: Sized,
    {
        Equations::<I, super::route::Dynamic>::prepare(self, Arithmetic::elementary())
    }
}
