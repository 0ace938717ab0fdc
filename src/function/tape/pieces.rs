//! The inequalities as rows of their own, and the slopes of just some rows.

use super::derive::Change;
use super::{Code, Op, Slot, Tape, TapeScratch, Term};
use crate::function::graph::Relation;
use crate::function::listen::{listen, spend};
use crate::function::{Binary, Function, Regularity, Unary};
use crate::interval::Interval;

/// The most pieces of one inequality.
const MOST_PIECES: usize = 8;

impl<I: Interval> Code<I> {
    /// Two slots whose greater is `slot`, and that are both defined just where it is.
    fn halves(&mut self, slot: Slot) -> Option<[Slot; 2]> {
        let (constant, terms) = match self.op_at(slot)? {
            Op::Sum { constant, start, end } => {
                (self.constants[constant as usize].clone(), self.terms(start..end).to_vec())
            }
            _ => (I::zero(), vec![Term::new(&I::one(), slot)?]),
        };
        let (place, choices) = terms.iter().enumerate().find_map(|(place, term)| {
            match (self.op_at(term.slot)?, term.is_negative) {
                (Op::Unary(Unary::Abs, u), false) => Some((place, [(u, false), (u, true)])),
                (Op::Binary(Binary::Max, u, v), false) => Some((place, [(u, false), (v, false)])),
                (Op::Binary(Binary::Min, u, v), true) => Some((place, [(u, true), (v, true)])),
                _ => None,
            }
        })?;
        Some(choices.map(|(slot, is_negative)| {
            let mut terms = terms.clone();
            terms[place] = Term { slot, is_negative, ..terms[place].clone() };
            self.push_sum(constant.clone(), terms)
        }))
    }
}

impl<I: Interval> Tape<I> {
    /// A tape whose equations' sides have these relations just where the inequalities hold. A bound on an
    /// `abs` or a `max` becomes two rows without the kink. `None` if there are none, or too many.
    pub(crate) fn inequality_pieces(&self) -> Option<(Self, Vec<Relation>)> {
        self.relations.first()?;
        let (mut code, mut rows, mut relations) = (self.code.clone(), Vec::new(), Vec::new());
        for (&row, &relation) in self.rows[self.equations()..].iter().zip(&self.relations) {
            let (mut next, end) = (rows.len(), rows.len() + MOST_PIECES);
            rows.push(row);
            while next < rows.len() && rows.len() < end && !relation.is_equation() {
                match code.halves(rows[next]) {
                    Some(halves) => drop(rows.splice(next..=next, halves)),
                    None => next += 1,
                }
            }
            relations.resize(rows.len(), relation);
        }
        Some((Self::assemble(&code, &rows, Vec::new()).ok()?, relations))
    }

    /// What one row is on the box whose `values` these are.
    pub(crate) fn row_regularity(&self, row: usize, values: &[I]) -> Regularity {
        spend::<I>(self.sweeps.get(row).len());
        let each = self.sweeps.get(row).iter().map(|&op| self.code.regularity(op as usize, values));
        each.min().unwrap_or(Regularity::Smooth)
    }

    /// Readies `scratch` to [`sweep`](Self::sweep) the slopes of `rows` from `center`. It must hold the values
    /// over a box around that, on which those rows are continuous. `is_needed` is working memory.
    pub(crate) fn prepare_slopes(
        &self,
        rows: &[usize],
        center: &[I],
        scratch: &mut TapeScratch<I>,
        is_needed: &mut Vec<bool>,
    ) {
        is_needed.clear();
        is_needed.resize(self.code.ops.len(), false);
        for &op in rows.iter().flat_map(|&row| self.sweeps.get(row)) {
            is_needed[op as usize] = true;
        }
        self.prepare_sweeps(scratch);
        let TapeScratch { values, centers, partials, .. } = scratch;
        centers.resize(values.len(), I::zero());
        centers[..center.len()].clone_from_slice(center);
        for (index, &op) in self.code.ops.iter().enumerate().filter(|it| is_needed[it.0]) {
            listen::<I>(index);
            centers[center.len() + index] = self.code.value(op, centers);
            self.write_partials(index, Change::FromCenter, [values, centers], &mut partials[index]);
        }
    }
}
