//! Which variables are parameters, and which are unknowns.

use crate::error::Error;
use crate::function::Function;
use crate::interval::Interval;
use crate::kernel::contract::Newton;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Split {
    parameters: Vec<usize>,
    unknowns: Vec<usize>,
}

impl Split {
    /// Refuses a system that is not square once the parameters are fixed.
    pub(crate) fn new(
        parameters: &[usize],
        equations: usize,
        variables: usize,
    ) -> Result<Self, Error> {
        let mut is_unknown = vec![true; variables];
        let mut claim = |&m: &usize| is_unknown.get_mut(m).is_some_and(std::mem::take);
        if parameters.is_empty() || !parameters.iter().all(&mut claim) {
            let needs = "one or more variables, each listed once";
            return Err(Error::Setting { what: "the parameters", needs });
        }
        if equations == 0 || equations + parameters.len() != variables {
            let needs = "one equation for each variable that is not a parameter, and at least one";
            return Err(Error::Shape { equations, variables, needs });
        }
        let unknowns = (0..variables).filter(|&j| is_unknown[j]).collect();
        Ok(Self { parameters: parameters.to_vec(), unknowns })
    }

    /// For a system that is known to have the right number of equations.
    pub(crate) fn square(parameters: &[usize], variables: usize) -> Result<Self, Error> {
        Self::new(parameters, variables.saturating_sub(parameters.len()), variables)
    }

    /// In the order that the user gave.
    pub(crate) fn parameters(&self) -> &[usize] {
        &self.parameters
    }

    /// The other variables, in their own order.
    pub(crate) fn unknowns(&self) -> &[usize] {
        &self.unknowns
    }

    /// Newton steps that move the unknowns alone.
    pub(crate) fn newton<'f, I: Interval, F: Function<I>>(
        &self,
        function: &'f F,
    ) -> Newton<'f, I, F> {
        let mut newton = Newton::new(function);
        newton.sweeper.set_unknowns(self.unknowns.iter().copied());
        newton
    }

    pub(crate) fn parameters_of<T: Clone>(&self, x: &[T]) -> Vec<T> {
        self.parameters.iter().map(|&m| x[m].clone()).collect()
    }

    pub(crate) fn unknowns_of<T: Clone>(&self, x: &[T]) -> Vec<T> {
        self.unknowns.iter().map(|&j| x[j].clone()).collect()
    }

    /// `x` with the sides `s` for its parameters.
    pub(crate) fn with_parameters<T: Clone>(&self, x: &[T], s: &[T]) -> Vec<T> {
        let mut x = x.to_vec();
        self.parameters.iter().zip(s).for_each(|(&m, side)| x[m] = side.clone());
        x
    }

    /// One entry per variable, from those of the unknowns and of the parameters.
    pub(crate) fn join<T: Clone>(&self, unknowns: &[T], parameters: &[T]) -> Vec<T> {
        let mut x = [unknowns, parameters].concat();
        self.unknowns.iter().zip(unknowns).for_each(|(&j, side)| x[j] = side.clone());
        self.with_parameters(&x, parameters)
    }
}
