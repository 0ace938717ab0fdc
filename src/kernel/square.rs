//! More equations than unknowns.
//!
//! **Theorem.** The [square system](crate::algebra::square) has the same solutions, and every root. So its regions
//! of uniqueness hold, and each of its roots that is proved to be a solution is one of the given system.

use super::problem::Problem;
use crate::algebra::square::squared;
use crate::error::Error;
use crate::function::{Function, Tape};
use crate::interval::Interval;

/// The square system of one problem.
pub(crate) struct Square<'a, I, F> {
    of: Problem<'a, I, F>,
    tape: Tape<I>,
}

impl<'a, I: Interval, F: Function<I>> Square<'a, I, F> {
    /// `None` if the problem is square itself. Too few equations are refused, and so are too many unless
    /// they are known as they were written.
    pub(crate) fn new(of: Problem<'a, I, F>) -> Result<Option<Self>, Error> {
        let (equations, variables) = (of.function.equations(), of.function.variables());
        match of.function.tape().zip(of.source()).filter(|_| equations > variables && variables > 0)
        {
            Some((tape, source)) => Ok(Some(Self {
                of,
                tape: Tape::build(&squared(source).into(), tape.code.arithmetic)?,
            })),
            None => Error::check_square(equations, variables).map(|()| None),
        }
    }

    /// What stands in for `problem`.
    pub(crate) fn standing_for(&self, problem: Problem<'_, I, F>) -> Problem<'_, I, Tape<I>> {
        problem.check(self.of.function);
        Problem::new(&self.tape, self.of.domain)
    }
}
