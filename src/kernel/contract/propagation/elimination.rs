//! Redundant equations, from Gaussian elimination on the linear terms.
//!
//! Propagation along a chain such as `xᵢ₋₁ - 2xᵢ + xᵢ₊₁ + g(xᵢ) = 0` overestimates by a factor at
//! each link. Eliminated from either end, the chain is `a·xᵢ + xᵢ₊₁ + sᵢ = 0` with running sums `s`
//! of the other terms, which does not. The elimination is done in intervals, so each coefficient
//! encloses that of an exact combination of the equations.

use std::collections::BTreeMap;

use crate::function::tape::{Code, Op, Slot, Term};
use crate::function::{Function, Tape};
use crate::halt;
use crate::interval::Interval;

/// The elimination may update this many coefficients per linear term, or is given up.
const FILL: usize = 4;

/// `Σ linear + constant + Σ others = 0`.
#[derive(Clone)]
struct Combination<I> {
    linear: BTreeMap<Slot, I>,
    constant: I,
    others: Vec<(Slot, I)>,
    is_combined: bool,
}

/// Appends to `code`, a copy of the tape's, and gives the new slots that are zero at a solution.
pub(super) fn eliminate<I: Interval>(tape: &Tape<I>, code: &mut Code<I>) -> Option<Vec<Slot>> {
    let rows: Vec<Combination<I>> =
        tape.rows[..tape.equations()].iter().filter_map(|&slot| split(code, slot)).collect();
    let variables = 0..code.variables as Slot;
    let mut zeros = in_order(code, rows.clone(), variables.clone())?;
    zeros.extend(in_order(code, rows, variables.rev())?);
    (!zeros.is_empty()).then_some(zeros)
}

fn split<I: Interval>(code: &Code<I>, slot: Slot) -> Option<Combination<I>> {
    let Op::Sum { constant, start, end } = code.op_at(slot)? else { return None };
    halt::poll((end - start) as usize);
    let terms = code.terms(start..end).iter().map(|term| (term.slot, term.times(&I::one())));
    let (linear, others): (Vec<_>, _) = terms.partition(|&(slot, _)| code.op_at(slot).is_none());
    let constant = code.constants[constant as usize].clone();
    Some(Combination { linear: linear.into_iter().collect(), constant, others, is_combined: false })
}

fn in_order<I: Interval>(
    code: &mut Code<I>,
    mut rows: Vec<Combination<I>>,
    columns: impl Iterator<Item = Slot>,
) -> Option<Vec<Slot>> {
    let mut holders = vec![Vec::new(); code.variables];
    for (index, row) in rows.iter().enumerate() {
        row.linear.keys().for_each(|&column| holders[column as usize].push(index));
    }
    let (mut budget, mut zeros) = (FILL * holders.iter().map(Vec::len).sum::<usize>(), Vec::new());
    for column in columns {
        let mut holding = std::mem::take(&mut holders[column as usize]);
        holding.retain(|&index| rows[index].linear.contains_key(&column));
        let size = |index: usize| rows[index].linear[&column].abs().to_f64s().0;
        let best = holding.iter().copied().max_by(|&a, &b| size(a).total_cmp(&size(b)));
        let Some(index) = best.filter(|&index| size(index) > 0.0) else { continue };
        let (mut linear, others) =
            (std::mem::take(&mut rows[index].linear), std::mem::take(&mut rows[index].others));
        let rest = push_sum(code, rows[index].constant.clone(), others);
        if rows[index].is_combined {
            zeros.push(push_sum(
                code,
                I::zero(),
                linear.clone().into_iter().chain([(rest, I::one())]).collect(),
            ));
        }
        let pivot = linear.remove(&column)?;
        for other in holding {
            let row = &mut rows[other];
            let Some(entry) = row.linear.remove(&column) else { continue };
            halt::poll(linear.len());
            budget = budget.checked_sub(linear.len() + 1)?;
            let multiple = -entry.over(&pivot);
            for (&later, coefficient) in &linear {
                let entry = row.linear.entry(later).or_insert_with(|| {
                    holders[later as usize].push(other);
                    I::zero()
                });
                *entry = entry.plus(&multiple.times(coefficient));
            }
            row.others.push((rest, multiple));
            row.is_combined = true;
        }
    }
    Some(zeros)
}

fn push_sum<I: Interval>(code: &mut Code<I>, constant: I, terms: Vec<(Slot, I)>) -> Slot {
    let terms: Vec<Term<I>> = terms
        .into_iter()
        .filter(|(_, factor)| !factor.is_zero())
        .filter_map(|(slot, factor)| code.term(factor, slot))
        .collect();
    code.push_sum(constant, terms)
}
