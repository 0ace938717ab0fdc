//! One way in for every kind of system.

use std::borrow::Borrow;

use super::expr::Expr;
use super::graph::{Constraints, Relation};
use super::recording::{Style, record};
use super::{Arithmetic, DynSystem, Fixed, Function, System, Tape};
use crate::error::Error;
use crate::interval::Interval;

/// The values of `Route`, which tell the implementations of [`Equations`] apart.
pub(crate) mod route {
    #[derive(Debug)]
    pub struct ByHand;
    #[derive(Debug)]
    pub struct Generic<const N: usize, const M: usize>;
    #[derive(Debug)]
    pub struct Dynamic;
    #[derive(Debug)]
    pub struct Parsed;
    #[derive(Debug)]
    pub struct Closure;
}

/// What a solver takes as its equations: a [`System`], a [`DynSystem`], a closure's
/// [`Formulas`](crate::Formulas), a model, or a [`Function`].
///
/// The compiler infers `Route`. Implement one of those traits, not this one.
pub trait Equations<I: Interval, Route> {
    /// What the solver runs on.
    #[doc(hidden)]
    type Function: Function<I>;

    /// It, or a reference to it.
    #[doc(hidden)]
    type Prepared<'a>: Borrow<Self::Function> + Send
    where
        Self: 'a;

    #[doc(hidden)]
    fn prepare(&self, arithmetic: Arithmetic<I>) -> Result<Self::Prepared<'_>, Error>;
}

impl<I: Interval, F: Function<I>> Equations<I, route::ByHand> for F {
    type Function = F;
    type Prepared<'a>
        = &'a F
    where
        F: 'a;

    fn prepare(&self, _: Arithmetic<I>) -> Result<&F, Error> {
        Ok(self)
    }
}

impl<I: Interval, S: System<N, M>, const N: usize, const M: usize>
    Equations<I, route::Generic<N, M>> for S
{
    type Function = Fixed<I, N, M>;
    type Prepared<'a>
        = Fixed<I, N, M>
    where
        S: 'a;

    fn prepare(&self, arithmetic: Arithmetic<I>) -> Result<Fixed<I, N, M>, Error> {
        Tape::build(&of_system(self)?.into(), arithmetic).map(Fixed::new)
    }
}

impl<I: Interval, S: DynSystem> Equations<I, route::Dynamic> for S {
    type Function = Tape<I>;
    type Prepared<'a>
        = Tape<I>
    where
        S: 'a;

    fn prepare(&self, arithmetic: Arithmetic<I>) -> Result<Tape<I>, Error> {
        Tape::build(&of_dyn_system(self)?.into(), arithmetic)
    }
}

pub(crate) fn of_system<const N: usize, const M: usize>(
    system: &impl System<N, M>,
) -> Result<Constraints, Error> {
    trace(N, &|x| {
        let x = std::array::from_fn(|index| x[index]);
        [system.eval(x).into(), system.inequalities(x)]
    })
}

pub(crate) fn of_dyn_system(system: &impl DynSystem) -> Result<Constraints, Error> {
    trace(system.variables(), &|x| [system.eval(x), system.inequalities(x)])
}

/// Records the equations and inequalities that `body` makes of the variables.
fn trace(variables: usize, body: &dyn Fn(&[Expr]) -> [Vec<Expr>; 2]) -> Result<Constraints, Error> {
    let recorded = record(variables, Style::AsWritten, |x| {
        let [equations, inequalities] = body(x);
        let inequalities = inequalities.into_iter().map(|row| (row, Some(Relation::AtMostZero)));
        equations.into_iter().map(|row| (row, None)).chain(inequalities).collect()
    });
    recorded.map(|recorded| recorded.constraints)
}
