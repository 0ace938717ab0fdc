//! The values of a model's shown expressions at a root.
//!
//! **Theorem.** Let `g` be defined on a box `R` that holds a root `x`. Then `g(x)` lies in `g(R)`. If `g`
//! is continuous on `R`, and `S` holds its slopes over `R` from a point `c` of `R`, then `g(x)` also lies
//! in `g(c) + S·(R − c)`.

use super::root::Root;
use crate::error::Error;
use crate::function::graph::Constraints;
use crate::function::matrix::IntervalMatrix;
use crate::function::{Arithmetic, Function, Regularity, Tape};
use crate::interval::{Elementary, Interval, check_environment};
use crate::model::Model;

/// A model's shown expressions, compiled.
pub(crate) struct Shown<I> {
    /// One for each, so that a hole in one does not count against the others.
    tapes: Vec<Tape<I>>,
}

impl<I: Elementary> Shown<I> {
    pub(crate) fn new(model: &Model) -> Result<Self, Error> {
        check_environment()?;
        let equations = model.shown().iter().map(|(_, node)| *node).collect();
        let rows = Constraints {
            equations,
            inequalities: Vec::new(),
            ..Constraints::clone(model.constraints())
        };
        let all = Tape::<I>::build(&rows.into(), Arithmetic::elementary())?;
        let tapes = all.rows.iter().map(|&row| Tape::assemble(&all.code, &[row], Vec::new()));
        Ok(Self { tapes: tapes.collect::<Result<_, _>>()? })
    }

    /// `None` for an expression that is not proved to be defined at the root.
    pub(crate) fn at(&self, root: &Root<I>) -> Vec<Option<I>> {
        let x = root.enclosure();
        let center: Vec<I> = x.iter().map(I::mid).collect();
        self.tapes.iter().map(|tape| enclose(tape, &center, x)).collect()
    }
}

fn enclose<I: Interval>(tape: &Tape<I>, center: &[I], x: &[I]) -> Option<I> {
    let (values, regularity) = tape.values(x);
    let mut value = values.into_iter().next().filter(|_| regularity >= Regularity::Defined)?;
    if let Some(slope) = tape.slope(center, x) {
        let terms = slope.row_entries(0).map(|(j, entry)| entry.times(&x[j].minus(&center[j])));
        let change = terms.fold(I::zero(), |sum, term| sum + term);
        value = value.intersect(&tape.values(center).0[0].plus(&change));
    }
    Some(value).filter(|value| !value.is_empty())
}

impl<I: Elementary> Root<I> {
    /// Each expression that the `model` is [showing](Model::showing), with an interval around its value
    /// at this root, or `None` if it is not proved to be defined there. A vector gives one for each
    /// entry, and a complex value one for each part.
    ///
    /// This compiles the expressions. For all the roots of a run, [`Answer::values`](crate::Answer::values)
    /// does that once.
    pub fn values<'m>(&self, model: &'m Model) -> Result<Vec<(&'m str, Option<I>)>, Error> {
        Error::check_length("the root", self.enclosure().len(), model.variables().len())?;
        let names = model.shown().iter().map(|(name, _)| name.as_str());
        Ok(names.zip(Shown::new(model)?.at(self)).collect())
    }
}
