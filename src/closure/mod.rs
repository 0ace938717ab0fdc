//! Systems that are closures over [`Expr`].

mod condition;
pub(crate) mod matrices;
mod numeric;
mod rows;

pub use condition::Condition;
pub use rows::Rows;

use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;

use crate::error::Error;
use crate::function::expr::Expr;
use crate::function::graph::{Constraints, Graph, Node};
use crate::function::matrix::IntervalMatrix;
use crate::function::recording::{Constant, Recorded, Style, constant, make, record};
use crate::function::{Arithmetic, Equations, Function, Regularity, Tape, route};
use crate::interval::{Elementary, F64, Interval};
use crate::model::Model;

/// The equations and inequalities that a closure has made, at no precision yet. Every solver takes it.
///
/// If the closure did something that no formula can stand for, each use gives that error.
#[derive(Clone, Debug)]
#[must_use]
pub struct Formulas {
    written: Result<Written, Error>,
    in_floats: OnceLock<Result<Tape<F64>, Error>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Written {
    /// Its last variables are the parameters.
    pub(crate) open: Arc<Constraints>,
    pub(crate) names: Vec<String>,
    pub(crate) values: Vec<Constant>,
}

/// The system of a closure, which runs once. It gives the expressions that are zero at a solution, and
/// any [`Condition`]s, in a shape that [`Rows`] lists.
///
/// ```
/// use boxwise::prelude::*;
///
/// let arc = system(|[x, y]| ([x * x + y * y - 1.0, x.sin() - 2.0 * y], x.at_least(0)));
/// assert_eq!(solve(&arc, [[-2.0, 2.0]; 2])?.roots().len(), 1);
/// # Ok::<(), boxwise::Error>(())
/// ```
pub fn system<const N: usize, R: Rows>(body: impl FnOnce([Expr; N]) -> R) -> Formulas {
    dyn_system(N, |x| body(std::array::from_fn(|index| x[index])))
}

/// As [`system`], with a number of `unknowns` that is known only at run time.
pub fn dyn_system<R: Rows>(unknowns: usize, body: impl FnOnce(&[Expr]) -> R) -> Formulas {
    let recorded = record(unknowns, Style::Lean, |x| {
        let mut rows = rows::List(Vec::new());
        body(x).append_to(&mut rows);
        rows.0
    });
    Formulas { written: recorded.map(Written::new), in_floats: OnceLock::new() }
}

/// Inside a closure, a constant that has this `value` until [`Formulas::set`] or
/// [`Prepared::set`](crate::Prepared::set) gives it another.
pub fn parameter(name: &str, value: impl Into<Expr>) -> Expr {
    let value = constant(value);
    make([], |recording, []| match value {
        Ok(value) => recording.parameter(name, value),
        Err(error) => recording.fail(error),
    })
}

impl Formulas {
    /// Gives a [`parameter`] another value: a number, or any constant [`Expr`]. An `f64` stands for the
    /// shortest decimal that reads back as it. The closure does not run again.
    pub fn set(&mut self, name: &str, value: impl Into<Expr>) -> Result<(), Error> {
        let written = self.written.as_mut().map_err(|error| error.clone())?;
        written.values[Error::find_parameter(name, &written.names)?] = constant(value)?;
        self.in_floats = OnceLock::new();
        Ok(())
    }

    /// The values of the equations at a point, for plots and for other solvers. They are rounded and
    /// prove nothing. The point is read in binary. All are NaN if one may be undefined there.
    pub fn eval(&self, x: &[f64]) -> Result<Vec<f64>, Error> {
        let (tape, x) = self.at(x)?;
        let Some(x) = x else { return Ok(vec![f64::NAN; tape.equations()]) };
        let (values, regularity) = tape.values(&x);
        let is_defined = regularity >= Regularity::Defined;
        Ok(values.iter().map(|value| if is_defined { nearest(value) } else { f64::NAN }).collect())
    }

    /// Likewise the Jacobian, with a row for each equation. It is NaN where the system may jump.
    pub fn jacobian(&self, x: &[f64]) -> Result<Vec<Vec<f64>>, Error> {
        let (tape, point) = self.at(x)?;
        let jacobian = point.and_then(|x| tape.jacobian(&x));
        let entry = |i, j| jacobian.as_ref().map_or(f64::NAN, |it| nearest(&it.entry(i, j)));
        Ok((0..tape.equations()).map(|i| (0..x.len()).map(|j| entry(i, j)).collect()).collect())
    }

    /// The system as a [`Function`], for use without a solver.
    pub fn compile<I: Elementary>(&self) -> Result<Tape<I>, Error> {
        self.prepare(Arithmetic::elementary())
    }

    /// The system with a name and a range for each unknown, so that a [`Run`](crate::Run) takes it. A
    /// bound stands for the shortest decimal that reads back as it, and may be infinite.
    pub fn model(&self, variables: &[(impl AsRef<str>, [f64; 2])]) -> Result<Model, Error> {
        let (names, ranges): (_, Vec<_>) =
            variables.iter().map(|(name, range)| (name.as_ref().to_owned(), *range)).unzip();
        Model::of_constraints(Arc::unwrap_or_clone(self.written()?.filled()), names, &ranges)
    }

    pub(crate) fn written(&self) -> Result<&Written, Error> {
        self.written.as_ref().map_err(Error::clone)
    }

    /// The point is `None` unless it is finite.
    fn at(&self, x: &[f64]) -> Result<(&Tape<F64>, Option<Vec<F64>>), Error> {
        let tape = self.in_floats.get_or_init(|| self.compile()).as_ref().map_err(Error::clone)?;
        Error::check_length("the point", x.len(), tape.variables())?;
        Ok((tape, x.iter().map(|&x| x.is_finite().then(|| F64::from_f64(x))).collect()))
    }
}

/// The middle, an infinity after an overflow, or NaN.
fn nearest(value: &F64) -> f64 {
    let (lo, hi) = value.to_f64s();
    lo.midpoint(hi)
}

impl Written {
    fn new(Recorded { constraints, parameters }: Recorded) -> Self {
        let (names, values) = parameters.into_iter().unzip();
        Self { open: constraints.into(), names, values }
    }

    pub(crate) fn unknowns(&self) -> usize {
        self.open.variables - self.names.len()
    }

    /// With its value in the place of each parameter.
    fn filled(&self) -> Arc<Constraints> {
        if self.values.is_empty() {
            return self.open.clone();
        }
        let replace = |graph: &mut Graph, _, node| {
            let Node::Variable(index) = node else { return None };
            let value = self.values.get((index as usize).checked_sub(self.unknowns())?)?;
            graph.import_constant((&value.graph, value.equations[0]), &mut HashMap::new())
        };
        self.open.substituted(self.unknowns(), replace).0.into()
    }
}

impl<I: Interval> Equations<I, route::Closure> for Formulas {
    type Function = Tape<I>;
    type Prepared<'a> = Tape<I>;

    fn prepare(&self, arithmetic: Arithmetic<I>) -> Result<Tape<I>, Error> {
        Tape::build(&self.written()?.filled(), arithmetic)
    }
}
