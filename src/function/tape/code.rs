//! The operations of a tape, and their values over a box.

use std::ops::Range;

use crate::function::custom::Kept;
use crate::function::listen::{listen, spend};
use crate::function::{Arithmetic, Binary, Regularity, Unary, rules};
use crate::interval::Interval;

/// A value's place: the variables come first, then the result of each operation.
pub(crate) type Slot = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// An index into the constants.
    Constant(u32),
    /// A constant, plus the terms `start..end`, of which there is at least one.
    Sum {
        constant: u32,
        start: u32,
        end: u32,
    },
    Mul(Slot, Slot),
    Sqr(Slot),
    Unary(Unary, Slot),
    Binary(Binary, Slot, Slot),
    Select(Slot, Slot, Slot),
}

/// A slot times a bounded coefficient that is free of zero.
#[derive(Clone, Debug)]
pub(crate) struct Term<I> {
    pub(crate) slot: Slot,
    pub(crate) is_negative: bool,
    /// Whether the coefficient is exactly 1 or -1.
    pub(crate) is_unit: bool,
    pub(crate) size: I,
    pub(crate) inverse_size: I,
}

impl<I: Interval> Term<I> {
    /// `None` unless the coefficient and its inverse are bounded and free of zero.
    pub(crate) fn new(coefficient: &I, slot: Slot) -> Option<Self> {
        let size = coefficient.abs();
        let inverse_size = I::one().over(&size);
        let is_tame = |x: &I| x.is_positive() && x.is_bounded();
        (is_tame(&size) && is_tame(&inverse_size)).then(|| Self {
            slot,
            is_negative: coefficient.is_negative(),
            is_unit: size == I::one(),
            size,
            inverse_size,
        })
    }

    /// The coefficient times `x`.
    #[inline(always)]
    pub(crate) fn times(&self, x: &I) -> I {
        let product = if self.is_unit { x.clone() } else { x.times(&self.size) };
        if self.is_negative { -product } else { product }
    }
}

/// Operations, each after its operands.
#[derive(Clone, Debug)]
pub(crate) struct Code<I> {
    pub(crate) arithmetic: Arithmetic<I>,
    pub(crate) variables: usize,
    pub(crate) ops: Vec<Op>,
    pub(crate) terms: Vec<Term<I>>,
    pub(crate) constants: Vec<I>,
    kept: Kept,
}

impl<I: Interval> Code<I> {
    pub(crate) fn new(arithmetic: Arithmetic<I>, variables: usize) -> Self {
        Self {
            arithmetic,
            variables,
            ops: Vec::new(),
            terms: Vec::new(),
            constants: Vec::new(),
            kept: Kept::default(),
        }
    }

    pub(crate) fn slots(&self) -> usize {
        self.variables + self.ops.len()
    }

    /// The operation that fills `slot`; `None` for a variable.
    pub(crate) fn op_at(&self, slot: Slot) -> Option<Op> {
        (slot as usize).checked_sub(self.variables).map(|index| self.ops[index])
    }

    pub(crate) fn push(&mut self, op: Op) -> Slot {
        if let Op::Unary(Unary::Custom(handle), _) = op {
            self.kept.add(handle);
        }
        self.ops.push(op);
        self.slots() as Slot - 1
    }

    pub(crate) fn push_constant(&mut self, value: I) -> Slot {
        self.constants.push(value);
        self.push(Op::Constant(self.constants.len() as u32 - 1))
    }

    /// Always `Some`. A coefficient that may be zero or infinite stays a product, and so keeps the
    /// slot's holes.
    pub(crate) fn term(&mut self, coefficient: I, slot: Slot) -> Option<Term<I>> {
        Term::new(&coefficient, slot).or_else(|| {
            let factor = self.push_constant(coefficient);
            Term::new(&I::one(), self.push(Op::Mul(factor, slot)))
        })
    }

    pub(crate) fn push_sum(
        &mut self,
        constant: I,
        terms: impl IntoIterator<Item = Term<I>>,
    ) -> Slot {
        let start = self.terms.len() as u32;
        self.terms.extend(terms);
        let end = self.terms.len() as u32;
        if start == end {
            return self.push_constant(constant);
        }
        self.constants.push(constant);
        self.push(Op::Sum { constant: self.constants.len() as u32 - 1, start, end })
    }

    #[inline(always)]
    pub(crate) fn terms(&self, range: Range<u32>) -> &[Term<I>] {
        let terms = &self.terms[range.start as usize..range.end as usize];
        // A loop over the operations counts a short sum as one.
        if terms.len() > 32 {
            spend::<I>(terms.len());
        }
        terms
    }

    pub(crate) fn operands(&self, op: Op) -> impl Iterator<Item = Slot> {
        let (terms, fixed) = match op {
            Op::Constant(_) => (0..0, [None; 3]),
            Op::Sum { start, end, .. } => (start..end, [None; 3]),
            Op::Sqr(u) | Op::Unary(_, u) => (0..0, [Some(u), None, None]),
            Op::Mul(u, v) | Op::Binary(_, u, v) => (0..0, [Some(u), Some(v), None]),
            Op::Select(test, low, high) => (0..0, [Some(test), Some(low), Some(high)]),
        };
        self.terms(terms).iter().map(|term| term.slot).chain(fixed.into_iter().flatten())
    }

    /// Fills `values` with the slots over `x`, up to the operation `end`.
    pub(crate) fn eval(&self, x: &[I], end: usize, values: &mut Vec<I>) -> Regularity {
        assert_eq!(x.len(), self.variables, "a box needs one interval per variable");
        if values.len() != self.slots() {
            values.resize(self.slots(), I::zero());
        }
        let values = values.as_mut_slice();
        values[..x.len()].clone_from_slice(x);
        let mut regularity = Regularity::Smooth;
        for (index, &op) in self.ops[..end].iter().enumerate() {
            listen::<I>(index);
            values[x.len() + index] = self.value(op, values);
            if !matches!(op, Op::Sum { .. } | Op::Mul(..) | Op::Sqr(_)) {
                regularity = regularity.min(self.regularity(index, values));
            }
        }
        regularity
    }

    #[inline(always)]
    pub(crate) fn value(&self, op: Op, values: &[I]) -> I {
        let at = |slot: Slot| &values[slot as usize];
        match op {
            Op::Constant(index) => self.constants[index as usize].clone(),
            Op::Sum { constant, start, end } => {
                let constant = self.constants[constant as usize].clone();
                self.terms(start..end)
                    .iter()
                    .fold(constant, |sum, term| sum + term.times(at(term.slot)))
            }
            Op::Mul(u, v) => at(u).times(at(v)),
            Op::Sqr(u) => at(u).sqr(),
            Op::Unary(operation, u) => self.arithmetic.unary(operation, at(u)),
            Op::Binary(operation, u, v) => self.arithmetic.binary(operation, at(u), at(v)),
            Op::Select(test, low, high) => rules::select(at(test), at(low), at(high)),
        }
    }

    /// What one operation is on the `values` of its operands.
    pub(crate) fn regularity(&self, index: usize, values: &[I]) -> Regularity {
        let (at, w) = (|slot: Slot| &values[slot as usize], &values[self.variables + index]);
        match self.ops[index] {
            _ if w.is_empty() => Regularity::Partial,
            Op::Constant(_) | Op::Sum { .. } | Op::Mul(..) | Op::Sqr(_) => Regularity::Smooth,
            Op::Unary(operation, u) => operation.regularity(at(u), w),
            Op::Binary(operation, u, v) => operation.regularity(at(u), at(v), w),
            Op::Select(test, ..) => {
                Regularity::Defined.or_smooth(rules::choice(at(test)).is_some())
            }
        }
    }
}
