//! Second forms of polynomial sums, by Horner's rule and by completing squares.
//!
//! They are far tighter on wide and unbounded boxes, where `x³ - 5x²` is `∞ - ∞`. Each is an
//! identity for every value of the coefficients, and is propagated beside the sum as written.

use std::collections::BTreeMap;

use crate::function::Unary;
use crate::function::tape::{Code, Op, Slot, Term};
use crate::halt;
use crate::interval::Interval;

/// Limits that keep the work linear and the recursion shallow.
const MOST_TERMS: usize = 128;
const MOST_FACTORS: usize = 16;
const MOST_DEPTH: usize = 64;

struct Summand<I> {
    term: Term<I>,
    /// Each base with its positive exponent; `term.slot` is their product until one is taken out.
    powers: BTreeMap<Slot, i32>,
    is_whole: bool,
}

/// Appends the second forms, and gives each sum with its twin, both in rising order.
pub(super) fn factor_sums<I: Interval>(code: &mut Code<I>) -> Vec<(Slot, Slot)> {
    let mut twins = Vec::new();
    for sum in code.variables as Slot..code.slots() as Slot {
        let Some(Op::Sum { constant, start, end }) = code.op_at(sum) else { continue };
        if !(2..=MOST_TERMS).contains(&((end - start) as usize)) {
            continue;
        }
        halt::poll(8 * (end - start) as usize);
        let monomial = |term: &Term<I>| Summand {
            term: term.clone(),
            powers: powers(code, term.slot),
            is_whole: true,
        };
        let monomials: Vec<Summand<I>> = code.terms(start..end).iter().map(monomial).collect();
        if commonest(&monomials).is_some() {
            let constant = code.constants[constant as usize].clone();
            twins.push((sum, horner(code, constant, monomials, 0)));
        }
    }
    twins
}

fn powers<I: Interval>(code: &Code<I>, product: Slot) -> BTreeMap<Slot, i32> {
    let (mut powers, mut pending, mut splits) = (BTreeMap::new(), vec![(product, 1)], 1);
    while let Some((slot, outer)) = pending.pop() {
        let (base, exponent) = match code.op_at(slot) {
            Some(Op::Mul(u, v)) if splits < MOST_FACTORS => {
                splits += 1;
                pending.extend([(u, outer), (v, outer)]);
                continue;
            }
            Some(Op::Sqr(base)) => (base, 2),
            Some(Op::Unary(Unary::Powi(exponent @ 1..=1000), base)) => (base, exponent),
            _ => (slot, 1),
        };
        match code.op_at(base) {
            Some(Op::Mul(..)) if outer == 1 && exponent > 1 => pending.push((base, exponent)),
            _ => *powers.entry(base).or_default() += outer * exponent,
        }
    }
    powers
}

/// The base that the most monomials share, if any two do.
fn commonest<I>(monomials: &[Summand<I>]) -> Option<Slot> {
    let mut counts: BTreeMap<Slot, (usize, i32)> = BTreeMap::new();
    for (&base, exponent) in monomials.iter().flat_map(|monomial| &monomial.powers) {
        let count = counts.entry(base).or_default();
        *count = (count.0 + 1, count.1 + exponent);
    }
    counts
        .into_iter()
        .filter(|(_, count)| count.0 > 1)
        .max_by_key(|&(_, count)| count)
        .map(|(base, _)| base)
}

/// A new slot for `constant + Σ monomials`.
fn horner<I: Interval>(
    code: &mut Code<I>,
    mut constant: I,
    mut monomials: Vec<Summand<I>>,
    depth: usize,
) -> Slot {
    let mut terms = Vec::new();
    while let Some(base) = commonest(&monomials).filter(|_| depth < MOST_DEPTH) {
        let mut group: Vec<Summand<I>> =
            monomials.extract_if(.., |m| m.powers.contains_key(&base)).collect();
        if let Some((square, shift)) = complete_square(code, base, &group) {
            constant = constant + shift;
            terms.push(square);
            continue;
        }
        let least = group.iter().map(|monomial| monomial.powers[&base]).min().unwrap_or(1);
        for monomial in &mut group {
            monomial.powers.entry(base).and_modify(|exponent| *exponent -= least);
            monomial.powers.retain(|_, exponent| *exponent > 0);
            monomial.is_whole = false;
        }
        let (factor, rest) = (power(code, base, least), horner(code, I::zero(), group, depth + 1));
        terms.extend(Term::new(&I::one(), code.push(Op::Mul(factor, rest))));
    }
    for Summand { term, powers, is_whole } in monomials {
        if is_whole {
            terms.push(term);
            continue;
        }
        let factors: Vec<Slot> =
            powers.into_iter().map(|(base, exponent)| power(code, base, exponent)).collect();
        match factors.into_iter().reduce(|u, v| code.push(Op::Mul(u, v))) {
            Some(slot) => terms.push(Term { slot, ..term }),
            None => constant = constant + term.times(&I::one()),
        }
    }
    code.push_sum(constant, terms)
}

fn power<I: Interval>(code: &mut Code<I>, base: Slot, exponent: i32) -> Slot {
    match exponent {
        1 => base,
        2 => code.push(Op::Sqr(base)),
        _ => code.push(Op::Unary(Unary::Powi(exponent), base)),
    }
}

/// `a·x² + b·x` as a term `a·(x + b/2a)²` and the constant `-b²/4a`, if that is what `group` is.
fn complete_square<I: Interval>(
    code: &mut Code<I>,
    base: Slot,
    group: &[Summand<I>],
) -> Option<(Term<I>, I)> {
    let of_degree = |degree: i32| {
        let is_it =
            |m: &&Summand<I>| group.len() == 2 && m.powers.len() == 1 && m.powers[&base] == degree;
        group.iter().find(is_it).map(|monomial| &monomial.term)
    };
    let (square, linear) = (of_degree(2)?, of_degree(1)?);
    let a = square.times(&I::one());
    let shift = linear.times(&I::one()).over(&a.plus(&a));
    let shifted = code.push_sum(shift.clone(), Term::new(&I::one(), base));
    Some((
        Term { slot: code.push(Op::Sqr(shifted)), ..square.clone() },
        -square.times(&shift.sqr()),
    ))
}
