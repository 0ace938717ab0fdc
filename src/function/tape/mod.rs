//! Equations as a flat list of operations at the working precision.

mod along;
mod build;
mod code;
mod derive;
mod hessian;
mod pieces;
mod quadratic;
mod restrict;
mod source;

use std::sync::Arc;

pub(crate) use code::{Code, Op, Slot, Term};
pub use derive::TapeScratch;
use source::Provenance;

use super::graph::Relation;
use super::listen::spend;
use super::{Function, Regularity, SecondSlope, Truth};
use crate::error::Error;
use crate::function::matrix::{Lists, SparseMatrix};
use crate::interval::Interval;

/// The most operations that the rows of a Jacobian may take together.
const SWEEP_LIMIT: usize = 50_000_000;

/// Compiled equations and inequalities, sized at run time, with shared subexpressions and a sparse
/// Jacobian.
#[derive(Clone, Debug)]
pub struct Tape<I> {
    pub(crate) code: Code<I>,
    /// The slot of each row: the equations, then the inequalities.
    pub(crate) rows: Vec<Slot>,
    /// Per inequality.
    pub(crate) relations: Vec<Relation>,
    /// Per row, the operations that it depends on, last first.
    pub(crate) sweeps: Lists,
    /// Per row, the variables that it depends on, in order.
    pub(crate) pattern: Arc<Lists>,
    /// The equations need the operations before this one, and no others.
    pub(crate) equation_ops: usize,
    /// What it was compiled from, unless it is a part of another tape.
    source: Option<Provenance>,
}

impl<I: Interval> Tape<I> {
    /// Keeps only the operations that the rows need, those of the equations first, so that a hole
    /// in an inequality does not count against the equations.
    pub(crate) fn assemble(
        code: &Code<I>,
        rows: &[Slot],
        relations: Vec<Relation>,
    ) -> Result<Self, Error> {
        let (equations, inequalities) = rows.split_at(rows.len() - relations.len());
        let mut walk = code.walk();
        let mut order = walk.ops_under(equations);
        let equation_ops = order.len();
        order.extend(walk.ops_under(inequalities));
        let variables: Vec<Slot> = (0..code.variables as Slot).collect();
        let (code, rows) = code.extract(&variables, &order, rows);
        // Counting first refuses a huge Jacobian before it takes the memory.
        if rows.len().saturating_mul(code.slots()) > SWEEP_LIMIT {
            let (mut walk, mut room) = (code.walk(), SWEEP_LIMIT);
            for &row in &rows {
                walk.forget();
                let left = room.checked_sub(walk.visit(&[row]));
                room = left.ok_or(Error::TooLarge { limit: SWEEP_LIMIT })?;
            }
        }
        Ok(Self::from_ordered(code, rows, relations, equation_ops))
    }

    fn from_ordered(
        code: Code<I>,
        rows: Vec<Slot>,
        relations: Vec<Relation>,
        equation_ops: usize,
    ) -> Self {
        let (mut sweeps, mut pattern) = (Lists::default(), Lists::default());
        let mut walk = code.walk();
        for &row in &rows {
            walk.forget();
            sweeps.push(walk.ops_under(&[row]).into_iter().rev());
            pattern.push(walk.variables());
        }
        Self {
            code,
            rows,
            relations,
            sweeps,
            pattern: Arc::new(pattern),
            equation_ops,
            source: None,
        }
    }

    /// Its operations and terms.
    pub(crate) fn size(&self) -> usize {
        self.code.ops.len() + self.code.terms.len()
    }

    /// The values that a row may take at a solution.
    pub(crate) fn target(&self, row: usize) -> I {
        match row.checked_sub(self.equations()).map(|place| self.relations[place]) {
            Some(Relation::AtMostZero | Relation::BelowZero) => -I::nonnegative(),
            _ => I::zero(),
        }
    }
}

impl<I: Interval> Function<I> for Tape<I> {
    type Jacobian = SparseMatrix<I>;
    type Slope = SparseMatrix<I>;
    type Scratch = TapeScratch<I>;

    fn variables(&self) -> usize {
        self.code.variables
    }

    fn equations(&self) -> usize {
        self.rows.len() - self.relations.len()
    }

    fn new_jacobian(&self) -> SparseMatrix<I> {
        SparseMatrix::zeros(self.pattern.clone())
    }

    fn new_slope(&self) -> SparseMatrix<I> {
        self.new_jacobian()
    }

    fn eval_into(&self, x: &[I], values: &mut [I], scratch: &mut TapeScratch<I>) -> Regularity {
        let regularity = self.code.eval(x, self.equation_ops, &mut scratch.values);
        self.read_equations(&scratch.values, values);
        regularity
    }

    fn jacobian_into(
        &self,
        x: &[I],
        jacobian: &mut SparseMatrix<I>,
        scratch: &mut TapeScratch<I>,
    ) -> Regularity {
        let entries = jacobian.entries_mut();
        self.jacobian_with(x, scratch, |index, _, entry| entries[index] = entry)
    }

    fn slope_into(
        &self,
        center: &[I],
        x: &[I],
        at_center: &mut [I],
        slope: &mut SparseMatrix<I>,
        scratch: &mut TapeScratch<I>,
    ) -> Regularity {
        let entries = slope.entries_mut();
        self.slope_with(center, x, at_center, scratch, |index, _, entry| entries[index] = entry)
    }

    fn hessian_product_into(
        &self,
        x: &[I],
        direction: &[I],
        product: &mut SparseMatrix<I>,
        scratch: &mut TapeScratch<I>,
    ) -> bool {
        let entries = product.entries_mut();
        let write = &mut |index, _, entry| entries[index] = entry;
        self.hessian_product_with(x, direction, scratch, write)
    }

    fn second_slope(&self, center: &[I], x: &[I]) -> Option<SecondSlope<I>> {
        self.quadratic_forms(center, x)
    }

    fn inequalities_hold(&self, x: &[I], scratch: &mut TapeScratch<I>) -> Truth {
        if self.relations.is_empty() {
            return Truth::Everywhere;
        }
        let values = &mut scratch.values;
        self.code.eval(x, self.code.ops.len(), values);
        let truths = self.relations.iter().zip(self.equations()..).map(|(relation, row)| {
            spend::<I>(self.sweeps.get(row).len());
            let is_defined =
                |&op: &u32| self.code.regularity(op as usize, values) >= Regularity::Defined;
            match relation.truth(&values[self.rows[row] as usize]) {
                Truth::Everywhere if !self.sweeps.get(row).iter().all(is_defined) => Truth::Unknown,
                truth => truth,
            }
        });
        truths.min().unwrap_or(Truth::Everywhere)
    }

    fn tape(&self) -> Option<&Self> {
        Some(self)
    }
}
