//! Equations with the same roots, in which fewer share a nonlinear term.
//!
//! **Theorem.** Adding a multiple of one equation to another keeps every root and adds none. It also
//! keeps the kernel and the rank of the Jacobian. The multiples are taken in intervals, so each
//! coefficient encloses that of an exact combination. A term leaves a row only while another row has
//! it, so the new equations are defined, continuous and smooth where the old ones are. Equations that are
//! defined everywhere may be multiplied out first, which changes no value.
//!
//! Intervals take each occurrence of a term as independent. Where a large one cancels between rows, as
//! a diode's current does between two nodes, no preconditioner undoes that.

use std::collections::BTreeMap;

use crate::algebra::expansion::Expansion;
use crate::function::local::{Evaluator, Local};
use crate::function::matrix::IntervalMatrix;
use crate::function::tape::{Code, Op, Slot};
use crate::function::{Function, Tape};
use crate::halt::poll;
use crate::interval::Interval;

const MOST_EQUATIONS: usize = 256;
/// The most terms that are compared.
const FUEL: usize = 200_000;
const PASSES: usize = 8;
/// A coefficient that falls to this share has as good as cancelled.
const CANCELLED: f64 = 1e-2;
/// A relatively wider coefficient is an interval constant, which a combination would count twice.
const THIN: f64 = 1e-9;

/// Gradients at a smaller angle may belong to equations that are nearly the same but written differently.
/// Only so many are compared.
const PARALLEL: f64 = 1e-3;
const MOST_GRADIENTS: usize = 32;

/// The [`combined`] equations of a function, if it has any.
pub(super) struct Combined<'f, I: Interval>(Option<Box<dyn Local<I> + 'f>>);

impl<'f, I: Interval> Combined<'f, I> {
    pub(super) fn new(tape: Option<&Tape<I>>) -> Self {
        Self(tape.and_then(combined).map(|it| Box::new(Evaluator::<I, Tape<I>, _>::new(it)) as _))
    }

    /// The equations that prove the most about the roots of `function`. Their Jacobian may have other
    /// eigenvalues.
    pub(super) fn or<'a>(
        &'a mut self,
        function: &'a mut Box<dyn Local<I> + 'f>,
    ) -> &'a mut dyn Local<I> {
        &mut **self.0.as_mut().unwrap_or(function)
    }
}

/// `constant + Σ coefficient·slot`, where no slot is a sum.
#[derive(Clone)]
struct Row<I> {
    constant: I,
    terms: BTreeMap<Slot, I>,
    /// How many more nonlinear terms it has lost than gained.
    gain: usize,
}

/// The equations of `tape` alone, combined. `None` unless some row loses half its nonlinear terms.
pub(crate) fn combined<I: Interval>(tape: &Tape<I>) -> Option<Tape<I>> {
    ((2..=MOST_EQUATIONS).contains(&tape.equations()) && tape.size() <= FUEL).then_some(())?;
    let direct = combine(tape);
    let multiplied_out = || {
        let source = tape.source()?;
        (!source.equations.iter().any(|&row| source.graph.may_be_undefined(row))).then_some(())?;
        let equations = Expansion::new(source)?.multiplied_out();
        combine(&Tape::build(&equations.into(), tape.code.arithmetic).ok()?)
            .filter(|it| !has_parallel_gradients(it))
    };
    let is_dependent = has_parallel_gradients(direct.as_ref().unwrap_or(tape));
    is_dependent.then(multiplied_out).flatten().or(direct)
}

/// A guess, from one arbitrary point.
fn has_parallel_gradients<I: Interval>(tape: &Tape<I>) -> bool {
    let (rows, variables) = (tape.equations(), tape.variables());
    let x = || (0..variables).map(|j| I::from_f64(1.0 / (j as f64 + 1.618))).collect::<Vec<I>>();
    let Some(jacobian) = (rows <= MOST_GRADIENTS).then(|| tape.jacobian(&x())).flatten() else {
        return false;
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let gradient = |row| {
        let mut gradient = vec![0.0; variables];
        jacobian.row_entries(row).for_each(|(j, entry)| gradient[j] = entry.mid_f64());
        gradient
    };
    let all: Vec<Vec<f64>> = (0..rows).map(gradient).collect();
    let is_parallel = |a: &[f64], b: &[f64]| {
        dot(a, b).powi(2) > (1.0 - PARALLEL * PARALLEL) * dot(a, a) * dot(b, b)
    };
    (0..rows).any(|row| all[..row].iter().any(|other| is_parallel(&all[row], other)))
}

fn combine<I: Interval>(tape: &Tape<I>) -> Option<Tape<I>> {
    let (code, slots) = (&tape.code, &tape.rows[..tape.equations()]);
    let (first, mut fuel) = (code.variables as Slot, FUEL);
    let mut rows: Vec<Row<I>> =
        slots.iter().map(|&slot| Row::of(code, slot, &mut fuel)).collect::<Option<_>>()?;
    let counts: Vec<usize> = rows.iter().map(|row| row.terms.range(first..).count()).collect();
    (0..PASSES).try_for_each(|_| eliminate(&mut rows, first, &mut fuel));
    rows.iter()
        .zip(counts)
        .any(|(row, count)| row.gain > 0 && 2 * row.gain >= count)
        .then_some(())?;

    let mut code = code.clone();
    let mut write = |(row, &old): (Row<I>, &Slot)| {
        if row.gain == 0 {
            return old;
        }
        let terms: Vec<_> =
            row.terms.into_iter().filter_map(|(slot, factor)| code.term(factor, slot)).collect();
        code.push_sum(row.constant, terms)
    };
    let slots: Vec<Slot> = rows.into_iter().zip(slots).map(&mut write).collect();
    Tape::assemble(&code, &slots, Vec::new()).ok()
}

/// One pass over all pairs of rows. The slots from `first` on are nonlinear. `None` if another pass
/// would do nothing.
fn eliminate<I: Interval>(rows: &mut [Row<I>], first: Slot, fuel: &mut usize) -> Option<()> {
    let mut has_gained = false;
    for place in 0..rows.len() {
        let Some(source) = Some(&rows[place]).filter(|row| row.is_thin()).cloned() else {
            continue;
        };
        for (_, row) in rows.iter_mut().enumerate().filter(|(other, _)| *other != place) {
            poll(source.terms.len());
            *fuel = fuel.checked_sub(source.terms.len())?;
            if let Some((pivot, gain)) = row.best_pivot(&source, first) {
                row.cancel(&source, pivot);
                (row.gain, has_gained) = (row.gain + gain, true);
            }
        }
    }
    has_gained.then_some(())
}

fn is_thin<I: Interval>(x: &I) -> bool {
    x.is_bounded() && x.width_f64() <= THIN * x.mag_f64()
}

impl<I: Interval> Row<I> {
    fn of(code: &Code<I>, root: Slot, fuel: &mut usize) -> Option<Self> {
        let mut row = Self { constant: I::zero(), terms: BTreeMap::new(), gain: 0 };
        // Users come after their operands, so the last slot that waits has all its weight.
        let mut waiting = BTreeMap::from([(root, I::one())]);
        while let Some((slot, weight)) = waiting.pop_last() {
            let Some(Op::Sum { constant, start, end }) = code.op_at(slot) else {
                row.terms.insert(slot, weight);
                continue;
            };
            *fuel = fuel.checked_sub((end - start) as usize)?;
            row.constant = row.constant.plus(&weight.times(&code.constants[constant as usize]));
            for term in code.terms(start..end) {
                let sum = waiting.entry(term.slot).or_insert_with(I::zero);
                *sum = sum.plus(&term.times(&weight));
            }
        }
        Some(row)
    }

    /// What is left of a coefficient that has cancelled counts as thin too.
    fn is_thin(&self) -> bool {
        let all = || self.terms.values().chain([&self.constant]);
        let largest = all().map(I::mag_f64).fold(0.0, f64::max);
        let is_residue = |x: &I| self.gain > 0 && x.width_f64() <= THIN * largest;
        largest.is_finite() && all().all(|x| is_thin(x) || is_residue(x))
    }

    /// The nonlinear term to cancel by `source`, if that cancels more than it adds, and how many more.
    /// It is the one with the least multiple, so no coefficient more than doubles.
    fn best_pivot(&self, source: &Self, first: Slot) -> Option<(Slot, usize)> {
        let pairs = || source.terms.range(first..).map(|(at, its)| (*at, self.terms.get(at), its));
        let ratios = pairs().filter_map(|(slot, own, its)| {
            let own =
                own.filter(|own| [own, its].iter().all(|x| is_thin(*x) && !x.contains_zero()));
            Some((slot, own?.mid_f64() / its.mid_f64())).filter(|(_, ratio)| ratio.is_normal())
        });
        let (pivot, ratio) = ratios.min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
        let cancels = |own: &I, its: &I| {
            (own.mid_f64() - ratio * its.mid_f64()).abs() < CANCELLED * own.mid_f64().abs()
        };
        let lost = pairs().filter(|(_, own, its)| own.is_some_and(|own| cancels(own, its))).count();
        let added = pairs().filter(|(_, own, _)| own.is_none()).count();
        (lost > added).then(|| (pivot, lost - added))
    }

    /// Adds the multiple of `source` that cancels `pivot` exactly, whose coefficient there is not zero.
    fn cancel(&mut self, source: &Self, pivot: Slot) {
        let Some(own) = self.terms.remove(&pivot) else { return };
        let multiple = -own.over(&source.terms[&pivot]);
        self.constant = self.constant.plus(&multiple.times(&source.constant));
        for (&slot, its) in source.terms.iter().filter(|(slot, _)| **slot != pivot) {
            let sum = self.terms.remove(&slot).unwrap_or_else(I::zero) + multiple.times(its);
            self.terms.extend((!sum.is_zero()).then_some((slot, sum)));
        }
    }
}
