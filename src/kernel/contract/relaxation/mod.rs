//! A polytope around the solutions, from an affine form of each operation.
//!
//! The error term of an operation that several rows share is a column of its own, so that it
//! cancels between them.

mod affine;

use affine::{Affine, affine};

use super::{Contractor, Hc4, Outcome};
use crate::function::tape::Op;
use crate::function::{Tape, TapeScratch};
use crate::interval::Interval;
use crate::kernel::linear::Polytope;

/// The most equations times columns for a dense simplex tableau.
const TABLEAU_LIMIT: usize = 100_000;

/// More columns for shared errors save few boxes, and each slows every simplex step.
const MOST_SHARED: usize = 20;

/// A linear relaxation: after [`Hc4`], encloses the constraints between planes and shrinks the box
/// to the hull of that polytope, with bounds that are checked in intervals (Neumaier and
/// Shcherbina, 2004). It sees what the constraints say together, also far from a root. Beyond about
/// 300 equations it is `Hc4` alone.
pub struct Relaxation<'t, I> {
    hc4: Hc4<I>,
    planes: Option<Planes<'t, I>>,
}

impl<'t, I: Interval> Relaxation<'t, I> {
    /// For the equations and inequalities of `tape`.
    pub fn new(tape: &'t Tape<I>) -> Self {
        Self { hc4: Hc4::new(tape), planes: Planes::new(tape) }
    }
}

impl<I: Interval> Contractor<I> for Relaxation<'_, I> {
    fn contract(&mut self, x: &mut [I]) -> Outcome {
        let remains = self.hc4.load(x);
        self.hc4.store(x);
        Outcome::empty_unless(
            remains && self.planes.as_mut().is_none_or(|planes| planes.contract(&self.hc4, x)),
        )
    }
}

/// The relaxation, for a caller that has propagated already.
pub(crate) struct Planes<'t, I> {
    pub(super) tape: &'t Tape<I>,
    scratch: TapeScratch<I>,
    /// Per operation, its `e`.
    errors: Vec<I>,
    /// Per operation, the column of its `e`, if it has one.
    columns: Vec<Option<usize>>,
    /// The variables, then the shared errors.
    sides: Vec<I>,
    shared_entries: Vec<(usize, I)>,

    polytope: Polytope<I>,
}

impl<'t, I: Interval> Planes<'t, I> {
    /// `None` if the system is too large for a dense tableau.
    pub(crate) fn new(tape: &'t Tape<I>) -> Option<Self> {
        let (code, rows) = (&tape.code, tape.rows.len());
        let room = (TABLEAU_LIMIT / rows.max(2)).checked_sub(code.variables)?;
        let mut users = vec![0usize; code.ops.len()];
        (0..rows).flat_map(|row| tape.sweeps.get(row)).for_each(|&op| users[op as usize] += 1);
        // Only the most widely shared errors get a column.
        let is_nonlinear = |op: &usize| !matches!(code.ops[*op], Op::Sum { .. } | Op::Constant(_));
        let mut shared: Vec<usize> =
            (0..code.ops.len()).filter(|&op| users[op] > 1).filter(is_nonlinear).collect();
        shared.sort_by_key(|&op| std::cmp::Reverse(users[op]));

        shared.truncate(room.min(3 * code.variables + 8).min(MOST_SHARED));
        let (mut columns, width) = (vec![None; code.ops.len()], code.variables + shared.len());
        shared.iter().zip(code.variables..).for_each(|(&op, column)| columns[op] = Some(column));
        let entries = tape.pattern.total() + shared.iter().map(|&op| users[op]).sum::<usize>();
        let mut scratch = TapeScratch::default();
        tape.prepare_sweeps(&mut scratch);
        scratch.values.resize(code.slots(), I::zero());
        Some(Self {
            tape,
            scratch,
            errors: vec![I::zero(); code.ops.len()],
            columns,
            sides: vec![I::zero(); width],
            shared_entries: Vec::with_capacity(width),

            polytope: Polytope::new(entries, rows),
        })
    }

    /// What a contraction may cost, in about nanoseconds.
    pub(crate) fn expected_work(&self) -> f64 {
        let (variables, rows) = (self.tape.code.variables as f64, self.tape.rows.len() as f64);
        self.setup_work() + 10.0 * variables * rows * self.sides.len() as f64
    }

    /// What the last contraction cost, in about nanoseconds.
    pub(crate) fn work(&self) -> f64 {
        self.setup_work() + self.polytope.work() as f64
    }

    fn setup_work(&self) -> f64 {
        50.0 * (self.tape.sweeps.total() + self.tape.pattern.total()) as f64
    }

    /// Sets `x` to a part of the box that `hc4` holds. False if that holds no solution.
    pub(super) fn contract(&mut self, hc4: &Hc4<I>, x: &mut [I]) -> bool {
        hc4.store(x);
        if !self.linearise(hc4) {
            return false;
        }
        self.polytope.clear();
        self.push_rows();
        self.sides[..x.len()].clone_from_slice(x);
        let remains = self.polytope.contract(&mut self.sides, x.len());
        x.clone_from_slice(&self.sides[..x.len()]);
        remains
    }

    fn push_rows(&mut self) {
        let Self { tape, scratch, errors, columns, shared_entries, polytope, .. } = self;
        for row in 0..tape.rows.len() {
            let mut constant = -tape.target(row);
            let on_op = |op: usize, weight: &I| match columns[op] {
                Some(column) => shared_entries.push((column, weight.clone())),
                None => constant = constant.plus(&weight.times(&errors[op])),
            };
            tape.sweep(row, scratch, on_op, |_, column, entry| polytope.push_entry(column, entry));
            shared_entries
                .drain(..)
                .for_each(|(column, weight)| polytope.push_entry(column, weight));
            polytope.finish_row(constant);
        }
    }

    /// Finds the affine form of every operation. False if one has no value at any solution.
    fn linearise(&mut self, hc4: &Hc4<I>) -> bool {
        let (code, ranges) = (&self.tape.code, self.scratch.values.as_mut_slice());
        hc4.store(&mut ranges[..code.variables]);
        for (index, &op) in code.ops.iter().enumerate() {
            let slot = code.variables + index;
            let image = code.value(op, ranges);
            let range = image.intersect(hc4.range(slot));
            if range.is_empty() {
                return false;
            }
            self.errors[index] = if let Op::Sum { constant, .. } = op {
                code.constants[constant as usize].clone()
            } else {
                let is_better = |(_, error): &Affine<I>| {
                    error.is_bounded() && error.width_f64() <= range.width_f64()
                };
                let form = affine(code, op, ranges, [&image, &range]).filter(is_better);
                let (partials, error) =
                    form.unwrap_or_else(|| ([I::zero(), I::zero()], range.clone()));
                self.scratch.partials[index] = partials;
                error
            };
            if let Some(column) = self.columns[index] {
                self.sides[column].clone_from(&self.errors[index]);
            }
            ranges[slot] = range;
        }
        true
    }
}
