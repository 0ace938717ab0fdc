//! One system, solved again and again.

use std::borrow::Borrow;

use super::Solutions;
use crate::closure::Formulas;
use crate::error::Error;
use crate::function::recording::Constant;
use crate::function::{Coordinate, Domain, Equations, Function, Regularity, Tape, enclose};
use crate::interval::{F64, Interval};
use crate::run::Solver;

/// A system that is compiled once, to be solved for many boxes and many values of its constants.
///
/// ```
/// use boxwise::{Real, Solver, System, interval::F64};
///
/// /// A circle and a parabola. The radius comes after the unknowns.
/// struct CircleParabola;
///
/// impl System<3, 2> for CircleParabola {
///     fn eval<T: Real>(&self, [x, y, radius]: [T; 3]) -> [T; 2] {
///         [x.sqr() + y.sqr() - radius.sqr(), x.sqr() - y]
///     }
/// }
///
/// let mut prepared = Solver::<F64>::new().prepare(&CircleParabola, 2)?;
/// for (radius, roots) in [(1.0, 2), (1.5, 2), (9.0, 0)] {
///     prepared.set_constants(&[radius])?;
///     assert_eq!(prepared.solve([[-2.0, 2.0]; 2])?.roots().len(), roots);
/// }
/// # Ok::<(), boxwise::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Prepared<I = F64> {
    solver: Solver<I>,
    tape: Tape<I>,
    /// Those of its constants, if they are the parameters of a closure.
    names: Vec<String>,
}

impl<I: Interval> Solver<I> {
    /// Compiles a system whose first variables are so many `unknowns`. Any others are its constants.
    pub fn prepare<Route, E: Equations<I, Route>>(
        &self,
        equations: &E,
        unknowns: usize,
    ) -> Result<Prepared<I>, Error> {
        crate::interval::check_environment()?;
        let compiled = equations.prepare(self.arithmetic)?;
        let function: &E::Function = compiled.borrow();
        if !(1..=function.variables()).contains(&unknowns) {
            return Err(Error::Setting {
                what: "the unknowns",
                needs: "some or all of the variables",
            });
        }
        let refusal = Error::Setting {
            what: "a prepared system",
            needs: "a model or a system, not a function by hand",
        };
        let tape = function.tape().and_then(|tape| tape.with_constants(unknowns)).ok_or(refusal)?;
        Ok(Prepared { solver: self.clone(), tape, names: Vec::new() })
    }
}

impl Formulas {
    /// Compiles the system once. Its constants are its [`parameter`](crate::parameter)s, which start
    /// with their present values.
    pub fn prepared<I: Interval>(&self, solver: &Solver<I>) -> Result<Prepared<I>, Error> {
        let (written, arithmetic) = (self.written()?, solver.arithmetic);
        let mut prepared =
            solver.prepare(&Tape::build(&written.open, arithmetic)?, written.unknowns())?;
        let value = |constant: &Constant| {
            let (mut values, regularity) =
                Tape::build(&constant.clone().into(), arithmetic)?.values(&[]);
            Ok(if regularity >= Regularity::Defined { values.swap_remove(0) } else { I::empty() })
        };
        let values: Result<Vec<I>, Error> = written.values.iter().map(value).collect();
        prepared.set_constants(&values?)?;
        Ok(Prepared { names: written.names.clone(), ..prepared })
    }
}

impl<I: Interval> Prepared<I> {
    /// Gives one [`parameter`](crate::parameter) a number or an interval. An `f64` stands for the
    /// shortest decimal that reads back as it.
    pub fn set(&mut self, name: &str, value: impl Coordinate<I>) -> Result<(), Error> {
        let mut values = self.tape.settable().to_vec();
        values[Error::find_parameter(name, &self.names)?] = value.enclosure();
        self.set_constants(&values)
    }

    /// Gives each constant a number or an interval, in order. With intervals, each claim holds for all
    /// their values.
    pub fn set_constants(&mut self, values: &[impl Coordinate<I>]) -> Result<(), Error> {
        Error::check_length("the list of constants", values.len(), self.tape.settable().len())?;
        let values = enclose(values);
        check_constants(&values).map(|()| self.tape.set(&values))
    }

    /// As [`Solver::solve`], with a range for each unknown. A short search starts no thread.
    pub fn solve(&self, domain: impl Domain<I>) -> Result<Solutions<I>, Error> {
        check_constants(self.tape.settable())?;
        self.solver.solve(&self.tape, domain)
    }

    /// As [`Solver::resume_solve`]. Other constants are refused.
    pub fn resume(
        &self,
        domain: impl Domain<I>,
        earlier: Solutions<I>,
    ) -> Result<Solutions<I>, Error> {
        self.solver.resume_solve(&self.tape, domain, earlier)
    }
}

fn check_constants<I: Interval>(values: &[I]) -> Result<(), Error> {
    let refusal =
        Error::Setting { what: "each constant", needs: "set to a finite number or range" };
    values.iter().all(I::is_bounded).then_some(()).ok_or(refusal)
}
