//! The forward and backward pass over one segment (Benhamou and others, 1999).

use super::program::Revision;
use crate::function::tape::{Code, Op, Slot, Term};
use crate::function::{Binary, Unary, rules};
use crate::interval::Interval;
use crate::interval::lanes::{Mask, Pack};

/// Computes each step from its operands, and narrows the last one's range. Gives the live lanes.
#[inline(always)]
pub(super) fn forward<I: Interval, P: Pack<I>>(
    code: &Code<I>,
    steps: &[Revision],
    ranges: &mut [P],
    is_narrowed: &mut [bool],
    mut live: Mask,
) -> Mask {
    for (index, step) in steps.iter().enumerate() {
        let at = |slot: Slot| &ranges[slot as usize];
        let mut value = match step.op {
            Op::Sum { constant, start, end } => {
                let mut sum = P::splat(&code.constants[constant as usize]);
                for term in code.terms(start..end) {
                    sum = sum.plus(&scale(term, &term.size, at(term.slot)));
                }
                sum
            }
            Op::Mul(u, v) => at(u).times(at(v)),
            Op::Sqr(u) => at(u).sqr(),
            Op::Unary(Unary::Powi(exponent), u) => at(u).powi(exponent),
            Op::Binary(Binary::Div, u, v) => at(u).over(at(v)),
            Op::Unary(operation, u) => {
                let image = if let Some(function) = operation.vectorised() {
                    at(u).image(function)
                } else {
                    None
                };
                if let Some(image) = image {
                    let mut value = P::splat(&I::entire());
                    live &= !value.narrow(&image).emptied;
                    value
                } else {
                    by_lane(&mut live, &[at(u)], &|[u]| code.arithmetic.unary(operation, u))
                }
            }
            Op::Constant(index) => {
                by_lane(&mut live, &[], &|[]| code.constants[index as usize].clone())
            }
            Op::Binary(operation, u, v) => by_lane(&mut live, &[at(u), at(v)], &|[u, v]| {
                code.arithmetic.binary(operation, u, v)
            }),
            Op::Select(test, low, high) => {
                by_lane(&mut live, &[at(test), at(low), at(high)], &|[t, l, h]| {
                    rules::select(t, l, h)
                })
            }
        };
        is_narrowed[step.slot as usize] = false;
        if index + 1 == steps.len() {
            let narrowed = value.narrow(&ranges[step.slot as usize]);
            live &= !narrowed.emptied;
            is_narrowed[step.slot as usize] = narrowed.changed & live != 0;
        }
        ranges[step.slot as usize] = value;
    }
    live
}

/// Narrows the operands of each step that was narrowed, or that may be undefined on them.
#[inline(always)]
pub(super) fn backward<I: Interval, P: Pack<I>>(
    code: &Code<I>,
    steps: &[Revision],
    ranges: &mut [P],
    sums: &mut [P],
    is_narrowed: &mut [bool],
    mut live: Mask,
) -> Mask {
    macro_rules! at {
        ($slot:expr) => {
            &ranges[$slot as usize]
        };
    }
    macro_rules! narrow {
        ($slot:expr, $allowed:expr) => {{
            let allowed = $allowed;
            let narrowed = ranges[$slot as usize].narrow(&allowed);
            live &= !narrowed.emptied;
            is_narrowed[$slot as usize] |= narrowed.changed & live != 0;
        }};
    }
    for step in steps.iter().rev() {
        if !(is_narrowed[step.slot as usize] || step.is_partial) {
            continue;
        }
        let w = ranges[step.slot as usize].clone();
        match step.op {
            Op::Constant(_) => {}
            Op::Sum { constant, start, end } => {
                // Each term is the result, less the terms before it and those after it.
                let terms = code.terms(start..end);
                let mut rest = w.minus(&P::splat(&code.constants[constant as usize]));
                for (term, without_earlier) in terms.iter().zip(&mut *sums) {
                    *without_earlier = rest.clone();
                    rest = rest.minus(&scale(term, &term.size, at!(term.slot)));
                }
                let mut later = P::splat(&I::zero());
                for (term, without_earlier) in terms.iter().zip(&*sums).rev() {
                    let own = scale(term, &term.size, at!(term.slot));
                    narrow!(
                        term.slot,
                        scale(term, &term.inverse_size, &without_earlier.minus(&later))
                    );
                    later = later.plus(&own);
                }
            }
            Op::Mul(u, v) => {
                narrow!(u, w.mul_rev(at!(v), at!(u)));
                narrow!(v, w.mul_rev(at!(u), at!(v)));
            }
            Op::Sqr(u) => narrow!(u, w.powi_rev(2, at!(u))),
            Op::Unary(Unary::Powi(exponent), u) => narrow!(u, w.powi_rev(exponent, at!(u))),
            Op::Binary(Binary::Div, u, v) => {
                narrow!(u, w.times(at!(v)));
                narrow!(v, at!(u).mul_rev(&w, at!(v)));
            }
            Op::Unary(operation, u) => {
                let packed = if let Some(function) = operation.vectorised() {
                    w.preimage(function, at!(u))
                } else {
                    None
                };
                let reverse = |[w, u]: &[I; 2]| code.arithmetic.unary_rev(operation, w, u);
                narrow!(
                    u,
                    if let Some(packed) = packed {
                        packed
                    } else {
                        by_lane(&mut live, &[&w, at!(u)], &reverse)
                    }
                );
            }
            Op::Binary(operation, u, v) => {
                let reverse = |[w, u, v]: &[I; 3]| code.arithmetic.binary_rev(operation, w, u, v);
                narrow!(
                    u,
                    by_lane(&mut live, &[&w, at!(u), at!(v)], &|operands| reverse(operands).0)
                );
                if !matches!(code.op_at(v), Some(Op::Constant(_))) {
                    narrow!(
                        v,
                        by_lane(&mut live, &[&w, at!(u), at!(v)], &|operands| reverse(operands).1)
                    );
                }
            }
            Op::Select(test, low, high) => {
                for (place, slot) in [test, low, high].into_iter().enumerate() {
                    let reverse =
                        |[w, t, l, h]: &[I; 4]| rules::select_rev(w, [t, l, h])[place].clone();
                    narrow!(
                        slot,
                        by_lane(&mut live, &[&w, at!(test), at!(low), at!(high)], &reverse)
                    );
                }
            }
        }
        if live == 0 {
            break;
        }
    }
    live
}

/// `x` times `size` with the sign of the term.
#[inline(always)]
fn scale<I: Interval, P: Pack<I>>(term: &Term<I>, size: &I, x: &P) -> P {
    let product = if term.is_unit { x.clone() } else { x.scaled(size) };
    if term.is_negative { product.negated() } else { product }
}

/// Applies a scalar operation to each live lane, once per run of equal operands. A lane whose
/// result is empty dies.
#[inline(never)]
fn by_lane<I: Interval, P: Pack<I>, const N: usize>(
    live: &mut Mask,
    operands: &[&P; N],
    operation: &dyn Fn(&[I; N]) -> I,
) -> P {
    let mut last: Option<([I; N], I)> = None;
    P::from_lanes(|lane| {
        if *live >> lane & 1 == 0 {
            return I::zero();
        }
        let operands = operands.map(|pack| pack.lane(lane));
        let result = match &last {
            Some((same, result)) if *same == operands => result.clone(),
            _ if operands.iter().any(I::is_empty) => I::empty(),
            _ => operation(&operands),
        };
        if P::LANES > 1 {
            last = Some((operands, result.clone()));
        }
        if result.is_empty() {
            *live &= !(1 << lane);
            return I::zero();
        }
        result
    })
}
