//! How the solution is expected to move with the parameters. Any predictor would be sound.

use std::sync::Arc;

use crate::error::Error;
use crate::function::matrix::IntervalMatrix;
use crate::function::{Coordinate, Function, checked_point, enclose};
use crate::interval::{F64, Interval};
use crate::kernel::prove::{Anchor, Estimate, Path};
use crate::kernel::split::Split;

/// An estimate of the unknowns as a function of the parameters. The better it is, the larger the
/// region; a poor one proves nothing false.
#[derive(Clone, Debug)]
pub struct Predictor<I = F64>(Choice<I>);

#[derive(Clone, Debug)]
enum Choice<I> {
    Tangent,
    Secant(Vec<I>),
    Custom(Arc<dyn Estimate<I>>),
}

impl<I: Interval> Predictor<I> {
    /// The tangent to the solutions at the centre.
    pub fn tangent() -> Self {
        Self(Choice::Tangent)
    }

    /// The secant through a second solution, with one coordinate per variable. Across the line to
    /// its parameters, it is the tangent.
    pub fn secant(point: &[impl Coordinate<I>]) -> Self {
        Self(Choice::Secant(enclose(point)))
    }

    /// Your own continuous function from the parameters to the unknowns, such as a compiled
    /// [`System`](crate::System). It is shifted to pass through the centre.
    pub fn custom(function: impl Function<I> + Send + 'static) -> Self {
        Self(Choice::Custom(Arc::new(function)))
    }

    /// Refuses a predictor that does not fit the system, or the parameters of `guess`.
    pub(crate) fn check(&self, split: &Split, guess: &[I]) -> Result<(), Error> {
        match &self.0 {
            Choice::Tangent => Ok(()),
            Choice::Secant(point) => {
                let (what, needs) = ("the secant's point", "at other parameters than the guess");
                let point = checked_point(what, point, guess.len())?;
                let differs = split.parameters_of(&point) != split.parameters_of(guess);
                if differs { Ok(()) } else { Err(Error::Setting { what, needs }) }
            }
            Choice::Custom(estimate) => {
                let [parameters, unknowns] = estimate.shape();
                Error::check_length("the predictor's input", parameters, split.parameters().len())?;
                Error::check_length("the predictor's output", unknowns, split.unknowns().len())
            }
        }
    }

    /// The predictor through the centre of `anchor`, after a [`check`](Self::check).
    pub(crate) fn through<F: Function<I>>(
        &self,
        function: &F,
        split: &Split,
        anchor: &Anchor<'_, I, F>,
    ) -> Option<Path<I>> {
        Some(match &self.0 {
            Choice::Tangent => Path::Affine(tangent(function, split, anchor)?),
            Choice::Secant(point) => {
                let change: Vec<I> =
                    point.iter().zip(anchor.center()).map(|(a, b)| a.mid().minus(b)).collect();
                Path::Affine(secant(tangent(function, split, anchor)?, split, &change))
            }
            Choice::Custom(estimate) => Path::Custom(estimate.clone()),
        })
    }
}

/// `-C·∂H/∂s`, (5.6).
fn tangent<I: Interval, F: Function<I>>(
    function: &F,
    split: &Split,
    anchor: &Anchor<'_, I, F>,
) -> Option<Vec<Vec<I>>> {
    let jacobian = function.jacobian(anchor.center())?;
    let column = |&m: &usize| {
        let rates: Vec<I> = (0..split.unknowns().len()).map(|row| jacobian.entry(row, m)).collect();
        anchor.inverse().rows().map(|weights| dot(weights, &rates).negated().mid()).collect()
    };
    Some(split.parameters().iter().map(column).collect())
}

/// The least change to `columns` that maps the parameters of `change` to its unknowns. With one
/// parameter that is (5.7).
fn secant<I: Interval>(mut columns: Vec<Vec<I>>, split: &Split, change: &[I]) -> Vec<Vec<I>> {
    let step = split.parameters_of(change);
    for (place, &j) in split.unknowns().iter().enumerate() {
        let row: Vec<I> = columns.iter().map(|column| column[place].clone()).collect();
        let miss = change[j].minus(&dot(&row, &step)).over(&dot(&step, &step));
        for (column, step) in columns.iter_mut().zip(&step) {
            column[place] = column[place].plus(&miss.times(step)).mid();
        }
    }
    columns
}

fn dot<I: Interval>(a: &[I], b: &[I]) -> I {
    a.iter().zip(b).fold(I::zero(), |sum, (a, b)| sum + a.times(b))
}
