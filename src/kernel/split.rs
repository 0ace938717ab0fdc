//! Which variables are parameters, and which are unknowns.

use crate::error::Error;
use crate::function::Function;
use crate::interval::Interval;
use crate::kernel::contract::Newton;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Split {
    parameters: Vec<usize>,
    unknowns: Vec<usize>,
    /// Those of the unknowns for each value of which a paving asks for a solution.
    universal: Vec<usize>,
}

impl Split {
    /// Refuses a system that is not square once the parameters are fixed.
    pub(crate) fn new(
        parameters: &[usize],
        equations: usize,
        variables: usize,
    ) -> Result<Self, Error> {
        let split = Self::of(parameters, &[], variables)?;
        if equations == 0 || equations + parameters.len() != variables {
            let needs = "one equation for each variable that is not a parameter, and at least one";
            return Err(Error::Shape { equations, variables, needs });
        }
        Ok(split)
    }

    /// For any number of equations.
    pub(crate) fn of(
        parameters: &[usize],
        universal: &[usize],
        variables: usize,
    ) -> Result<Self, Error> {
        let mut is_unknown = vec![true; variables];
        let claim = |is_free: &mut [bool], places: &[usize]| {
            places.iter().all(|&m| is_free.get_mut(m).is_some_and(std::mem::take))
        };
        if parameters.is_empty() || !claim(&mut is_unknown, parameters) {
            let needs = "one or more variables, each listed once";
            return Err(Error::Setting { what: "the parameters", needs });
        }
        let unknowns = (0..variables).filter(|&j| is_unknown[j]).collect();
        if !claim(&mut is_unknown, universal) {
            let needs = "variables that are not parameters, each listed once";
            return Err(Error::Setting { what: "the universal variables", needs });
        }
        let mut universal = universal.to_vec();
        universal.sort_unstable();
        Ok(Self { parameters: parameters.to_vec(), unknowns, universal })
    }

    /// With the universal variables as its last parameters. Refuses a system that is then not square, unless it
    /// has inequalities alone.
    pub(crate) fn of_patches(&self, equations: usize) -> Result<Self, Error> {
        let parameters = [&self.parameters[..], &self.universal].concat();
        let variables = self.parameters.len() + self.unknowns.len();
        match equations {
            0 => Self::of(&parameters, &[], variables),
            _ => Self::new(&parameters, equations, variables),
        }
    }

    pub(super) fn has_patches(&self, patches: &Self) -> bool {
        patches.universal.is_empty()
            && patches.parameters.iter().eq(self.parameters.iter().chain(&self.universal))
    }

    /// In their own order.
    pub(crate) fn universal(&self) -> &[usize] {
        &self.universal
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
