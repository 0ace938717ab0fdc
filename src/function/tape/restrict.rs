//! The part of a tape that some rows depend on.

use hashbrown::{HashMap, HashSet};

use super::{Code, Op, Slot, Tape, Term};
use crate::function::Function;
use crate::function::matrix::Lists;
use crate::halt::poll;
use crate::interval::Interval;

/// A search from slots down to the variables, in time that follows what it finds.
pub(super) struct Walk<'a, I> {
    code: &'a Code<I>,
    is_seen: Vec<bool>,
    seen: Vec<Slot>,
}

impl<I: Interval> Walk<'_, I> {
    /// Sees the slots under `roots`, and says how many are new.
    pub(super) fn visit(&mut self, roots: &[Slot]) -> usize {
        let (code, first) = (self.code, self.seen.len());
        roots.iter().for_each(|&root| self.see(root));
        let mut next = first;
        while let Some(&slot) = self.seen.get(next) {
            if let Some(op) = code.op_at(slot) {
                poll(1);
                code.operands(op).for_each(|operand| self.see(operand));
            }
            next += 1;
        }
        next - first
    }

    fn see(&mut self, slot: Slot) {
        if !std::mem::replace(&mut self.is_seen[slot as usize], true) {
            self.seen.push(slot);
        }
    }

    /// The operations under `roots` that it has not yet seen, in order.
    pub(super) fn ops_under(&mut self, roots: &[Slot]) -> Vec<u32> {
        let first = self.seen.len();
        self.visit(roots);
        let variables = self.code.variables as u32;
        let mut ops: Vec<u32> =
            self.seen[first..].iter().filter_map(|s| s.checked_sub(variables)).collect();
        ops.sort_unstable();
        ops
    }

    /// The variables that it has seen, in order.
    pub(super) fn variables(&self) -> Vec<Slot> {
        let is_variable = |slot: &Slot| (*slot as usize) < self.code.variables;
        let mut variables: Vec<Slot> = self.seen.iter().copied().filter(is_variable).collect();
        variables.sort_unstable();
        variables
    }

    pub(super) fn forget(&mut self) {
        self.seen.drain(..).for_each(|slot| self.is_seen[slot as usize] = false);
    }
}

impl<I: Interval> Code<I> {
    pub(super) fn walk(&self) -> Walk<'_, I> {
        Walk { code: self, is_seen: vec![false; self.slots()], seen: Vec::new() }
    }

    /// A copy with these variables and operations only, and where `rows` are in it.
    pub(super) fn extract(
        &self,
        variables: &[Slot],
        ops: &[u32],
        rows: &[Slot],
    ) -> (Self, Vec<Slot>) {
        let mut part = Self::new(self.arithmetic, variables.len());
        let mut moved: HashMap<Slot, Slot> = variables.iter().copied().zip(0..).collect();
        for &index in ops {
            poll(1);
            let at = |slot: Slot| moved[&slot];
            let constant = |index: u32| self.constants[index as usize].clone();
            let slot = match self.ops[index as usize] {
                Op::Constant(index) => part.push_constant(constant(index)),
                Op::Sum { constant: index, start, end } => {
                    let term = |term: &Term<I>| Term { slot: at(term.slot), ..term.clone() };
                    part.push_sum(constant(index), self.terms(start..end).iter().map(term))
                }
                Op::Mul(u, v) => part.push(Op::Mul(at(u), at(v))),
                Op::Sqr(u) => part.push(Op::Sqr(at(u))),
                Op::Unary(operation, u) => part.push(Op::Unary(operation, at(u))),
                Op::Binary(operation, u, v) => part.push(Op::Binary(operation, at(u), at(v))),
                Op::Select(test, low, high) => part.push(Op::Select(at(test), at(low), at(high))),
            };
            moved.insert(self.variables as Slot + index, slot);
        }
        (part, rows.iter().map(|row| moved[row]).collect())
    }
}

impl<I: Interval> Tape<I> {
    /// Some of the equations alone, and the variables that they use: first those of `leading`,
    /// then the others in order.
    pub(crate) fn restricted(&self, equations: &[u32], leading: &[u32]) -> (Self, Vec<u32>) {
        debug_assert!(equations.iter().all(|&row| (row as usize) < self.equations()));
        let union = |lists: &Lists| {
            let mut all = HashSet::<u32>::new();
            for list in equations.iter().map(|&row| lists.get(row as usize)) {
                poll(list.len());
                all.extend(list);
            }
            let mut all = Vec::from_iter(all);
            all.sort_unstable();
            all
        };
        let (ops, mut others) = (union(&self.sweeps), union(&self.pattern));
        let first: HashSet<&u32> = leading.iter().collect();
        others.retain(|variable| !first.contains(variable));
        let variables = [leading, &others].concat();
        let rows: Vec<Slot> = equations.iter().map(|&row| self.rows[row as usize]).collect();
        let (code, rows) = self.code.extract(&variables, &ops, &rows);
        let part = Self::from_ordered(code, rows, Vec::new(), ops.len());
        (part, variables)
    }
}
