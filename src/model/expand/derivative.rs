//! `diff`: the derivative of an expression, as an expression.
//!
//! `abs`, `min`, `max`, `if` and `chi` take a branch by the sign of a test. Where a test is zero, the
//! branch that is taken need not have the derivative of the whole: `chi(abs(x), 0, x)` is `x`.
//!
//! **Theorem.** Points arbitrarily near `p` share some choice of branches `g`, which the tests at
//! `p` allow if a zero test may go either way. If `g` is smooth at `p`, each derivative that the
//! expression has there is that of `g`, since the two agree on a sequence that tends to `p`.
//!
//! So each test is left *open*: at zero it takes both branches, and may be undefined. Only a jump,
//! as in `sinc`, or an `if` can hide that `g` is not smooth, and the derivative may then be anything.
//!
//! The formulas are those of each operation's entry. The few that are spelt out here have a test to
//! open, or a form that the fingerprints of saved reports depend on.

use std::cell::RefCell;

use hashbrown::{HashMap, HashSet};

use super::builder::{Builder, Nature, Scalar, Symbolic};
use super::enclosure;
use crate::function::Binary::{self, Add, Div, Mul, Sub};
use crate::function::Regularity;
use crate::function::graph::{Node, NodeId};
use crate::function::operation::{Calculus, Unary};
use crate::interval::{F64, Interval};
use crate::model::Limit;
use crate::model::error::{ErrorKind, Fault};

/// A part of the expression, with its tests left open.
#[derive(Clone, Copy)]
struct Dual {
    value: Scalar,
    slope: Scalar,
    /// Whether the value takes a branch by a test that moves with the variable.
    jumps: bool,
}

/// A test, and its branch (0 or 1) on which a part does not move. No function of that part moves there,
/// even one whose own derivative has no value, as for `sqrt(max(x, 0))` below zero.
type Flat = (NodeId, usize);

/// A counting pass cannot see what `diff` costs, so it gets a limit that is quick to reach.
const MOST_DIFFERENTIATED: u64 = 1_000_000;

impl Builder {
    /// The derivative of `y` by `x`, which is a variable or an argument of the current function.
    pub(super) fn derivative(&mut self, y: Scalar, x: Scalar) -> Result<Scalar, Fault> {
        let by = match x {
            Scalar::Symbolic(Symbolic::Counted(_) | Symbolic::Valued(_)) => None,
            Scalar::Symbolic(Symbolic::Built(id))
                if matches!(self.graph().node(id), Node::Variable(_))
                    || self.aliases.contains(&id) =>
            {
                Some(id)
            }
            _ => {
                let cause = "`diff` differentiates by variables, or by the arguments of a function";
                return Err(self.fault(ErrorKind::Value, cause));
            }
        };
        let root = match y {
            Scalar::Exact(_) => return Ok(Scalar::ZERO),
            Scalar::Symbolic(Symbolic::Built(id)) => id,
            Scalar::Symbolic(_) => return Ok(Scalar::Symbolic(Symbolic::Counted(self.nature(y)))),
        };
        let parts = self.parts(root, |_| true);
        self.differentiated += parts.len() as u64;
        if self.differentiated > MOST_DIFFERENTIATED {
            let cause = "`diff` is past its limit of a million operations to differentiate";
            return Err(self.fault(ErrorKind::Limit(Limit::Operations), cause));
        }

        // The parts that move with `x`, and the tests by which they jump.
        let (mut duals, mut tests) = (HashMap::<NodeId, Dual>::new(), Vec::new());
        let (mut total, mut patched, mut steep) = (true, false, false);
        // Those of them in which an operation that moves may not be smooth.
        let (mut rough, mut flats) = (HashSet::new(), HashMap::<NodeId, Flat>::new());
        for &id in &parts {
            let node = self.as_written(id);
            let is_total = self.is_total(node);
            total &= is_total;
            let is_plain = is_total && !has_corner(node);
            steep |= if is_total { !is_plain } else { is_steep(node) };
            let fixed = |id| Dual { value: Scalar::built(id), slope: Scalar::ZERO, jumps: false };
            let of = |id| duals.get(&id).copied().unwrap_or(fixed(id));
            let mut dual = match (node, self.tests.get(&id)) {
                _ if Some(id) == by => Dual { slope: Scalar::ONE, ..fixed(id) },
                (_, Some(&test)) if duals.contains_key(&test) => {
                    Dual { value: self.open(of(test).value), slope: Scalar::ZERO, jumps: true }
                }
                _ if !node.operands().any(|id| duals.contains_key(&id)) => continue,
                _ if self.steep_holes.get(&id).is_some_and(|&other| other != by) => continue,
                (Node::Unary(operation, a), _) => {
                    let Dual { value: a, slope, jumps } = of(a);
                    patched |= jumps && !is_plain;
                    let value = if jumps { self.unary(operation, a) } else { Scalar::built(id) };
                    let outer = self.unary_slope(operation, a, value)?;
                    Dual { value, slope: self.product(outer, slope), jumps }
                }
                (Node::Binary(operation, a, b), _) => {
                    let (a, b) = (of(a), of(b));
                    let jumps = a.jumps || b.jumps;
                    patched |= !is_plain && if operation == Div { b.jumps } else { jumps };
                    let value = match jumps {
                        true => self.binary(operation, a.value, b.value),
                        false => Scalar::built(id),
                    };
                    let values = [a.value, b.value, value];
                    let slope = self.binary_slope(operation, values, [a.slope, b.slope]);
                    Dual { value, slope, jumps }
                }
                (Node::Select(a, b, c), _) => {
                    let hides = self.is_if(id) && (rough.contains(&b) || rough.contains(&c));
                    let (moves, mut test, b, c) =
                        (duals.contains_key(&a), of(a).value, of(b), of(c));
                    if moves {
                        patched |= hides;
                        tests.push((id, of(self.tests.get(&a).copied().unwrap_or(a)).value));
                        test = self.open(test);
                    }
                    let value = self.select_like(id, [test, b.value, c.value])?;
                    let slope = self.select_like(id, [test, b.slope, c.slope])?;
                    Dual { value, slope, jumps: moves || b.jumps || c.jumps }
                }
                _ => continue,
            };
            let mut moving = node.operands().filter(|id| duals.contains_key(id));
            let inherited = moving.next().and_then(|first| flats.get(&first).copied());
            let inherited = inherited.filter(|flat| moving.all(|id| flats.get(&id) == Some(flat)));
            if let Some((test, side)) = inherited.filter(|_| self.may_be_vertical(node)) {
                let mut branches = [dual.slope; 2];
                branches[side] = Scalar::ZERO;
                dual.slope = self.branch(Scalar::built(test), branches[0], branches[1])?;
            }
            flats.extend(inherited.or_else(|| self.flat_branch(dual.slope)).map(|flat| (id, flat)));
            if dual.slope != Scalar::ZERO || dual.jumps {
                duals.insert(id, dual);
                if !is_plain || node.operands().any(|operand| rough.contains(&operand)) {
                    rough.insert(id);
                }
            }
        }
        let mut slope = duals.get(&root).map_or(Scalar::ZERO, |dual| dual.slope);
        let tests = match patched {
            true if parts.iter().any(|&id| self.is_if(id)) => {
                Vec::from_iter(self.nearest_tie(&parts, &tests.into_iter().collect())?)
            }
            true => tests.into_iter().map(|(_, test)| test).collect(),
            false => Vec::new(),
        };
        for test in tests {
            if self.may_be_zero(test) {
                let (size, anything) = (self.unary(Unary::Abs, test), self.unknown([None; 2]));
                let at_zero = self.select(size, anything, Scalar::ZERO);
                slope = self.sum(slope, at_zero);
            }
        }
        if total {
            return Ok(slope);
        }
        // Adding `0*y` keeps the derivative of `ln(x)` undefined where `ln(x)` is.
        let hole = self.binary(Mul, Scalar::ZERO, y);
        if let (true, Scalar::Symbolic(Symbolic::Built(hole))) = (steep, hole) {
            self.steep_holes.insert(hole, by);
        }
        Ok(self.binary(Add, slope, hole))
    }

    /// One test that is zero where any of the `tests` is, each given under its selection. A test in a
    /// branch of an `if` counts, and must be defined, only where that branch is taken.
    fn nearest_tie(
        &mut self,
        parts: &[NodeId],
        tests: &HashMap<NodeId, Scalar>,
    ) -> Result<Option<Scalar>, Fault> {
        let mut ties = HashMap::<NodeId, Scalar>::new();
        for &id in parts {
            let of = |id: NodeId| ties.get(&id).copied();
            let mut near: Vec<_> = match (self.as_written(id), self.tests.get(&id)) {
                (_, Some(&test)) => of(test).into_iter().collect(),
                (Node::Select(test, low, high), _)
                    if self.is_if(id) && of(low).or(of(high)).is_some() =>
                {
                    let [low, high] = [low, high].map(|id| of(id).unwrap_or(Scalar::ONE));
                    of(test)
                        .into_iter()
                        .chain([self.branch(Scalar::built(test), low, high)?])
                        .collect()
                }
                (node, _) => node.operands().filter_map(of).collect(),
            };
            near.extend(tests.get(&id).map(|&test| self.unary(Unary::Abs, test)));
            near.dedup();
            let nearest = near.into_iter().reduce(|a, b| self.binary(Binary::Min, a, b));
            ties.extend(nearest.map(|tie| (id, tie)));
        }
        Ok(parts.last().and_then(|root| ties.get(root)).copied())
    }

    fn flat_branch(&self, slope: Scalar) -> Option<Flat> {
        let Scalar::Symbolic(Symbolic::Built(id)) = slope else { return None };
        let Node::Select(test, low, high) = self.as_written(id) else { return None };
        let is_zero = |&id: &NodeId| match self.graph().node(id) {
            Node::Number(index) => self.graph().literal(index).digits().is_empty(),
            _ => false,
        };
        Some((test, [low, high].iter().position(is_zero)?))
    }

    /// Whether the operation may have a value where its derivative has none.
    fn may_be_vertical(&mut self, node: Node) -> bool {
        match node {
            Node::Binary(Binary::Pow, _, exponent) => {
                self.enclose(Scalar::built(exponent)).is_none_or(|it| it.values.lo() <= 1.0)
            }
            _ => is_steep(node) || has_corner(node),
        }
    }

    fn may_be_zero(&mut self, test: Scalar) -> bool {
        self.nature(test) == Nature::Varying
            || self.enclose(test).is_none_or(|test| test.values.contains_zero())
    }

    /// `1/(sign(test) + θ)` for an unknown `θ` within ±1/2. It has the sign of `test`; where that is
    /// zero, it has either sign or no value.
    fn open(&mut self, test: Scalar) -> Scalar {
        let id = match test {
            Scalar::Symbolic(Symbolic::Built(id)) if !self.tests.contains_key(&id) => id,
            _ => return test,
        };
        if let Some(&known) = self.open_forms.get(&id) {
            return known;
        }
        if !self.may_be_zero(test) {
            return test;
        }
        let ends = [-1, 1].map(|end| Some(self.binary(Div, Scalar::whole(end), Scalar::whole(2))));
        let (sign, theta) = (self.unary(Unary::Sign, test), self.unknown(ends));
        let divisor = self.binary(Add, sign, theta);
        let open = self.binary(Div, Scalar::ONE, divisor);
        self.open_forms.insert(id, open);
        if let Scalar::Symbolic(Symbolic::Built(open)) = open {
            self.tests.insert(open, id);
        }
        open
    }

    /// Whether the node is defined wherever its operands are.
    fn is_total(&self, node: Node) -> bool {
        match node {
            Node::Unary(operation, _) => enclosure::unary(operation, F64::entire()).1,
            Node::Binary(Div, _, b) => match self.graph().node(b) {
                Node::Number(index) => !self.graph().literal(index).digits().is_empty(),
                _ => false,
            },
            Node::Binary(operation, ..) => {
                enclosure::binary(operation, F64::entire(), F64::entire()).1
            }
            _ => true,
        }
    }

    fn product(&mut self, a: Scalar, b: Scalar) -> Scalar {
        match (a, b) {
            (Scalar::ZERO, _) | (_, Scalar::ONE) => a,
            (_, Scalar::ZERO) | (Scalar::ONE, _) => b,
            _ => self.binary(Mul, a, b),
        }
    }

    fn sum(&mut self, a: Scalar, b: Scalar) -> Scalar {
        match (a, b) {
            (_, Scalar::ZERO) => a,
            (Scalar::ZERO, _) => b,
            _ => self.binary(Add, a, b),
        }
    }

    /// The derivative of `y = operation(x)`.
    fn unary_slope(&mut self, operation: Unary, x: Scalar, y: Scalar) -> Result<Scalar, Fault> {
        Ok(match operation {
            Unary::Abs => {
                let test = self.open(x);
                self.select(test, Scalar::whole(-1), Scalar::ONE)
            }
            Unary::Tanh => {
                let square = self.unary(Unary::Powi(2), y);
                self.binary(Sub, Scalar::ONE, square)
            }
            _ if operation.regularity(&F64::entire(), &F64::entire()) == Regularity::Defined => {
                let cause = "`diff` cannot differentiate `sign`, `floor` or `ceil`, which jump";
                return Err(self.fault(ErrorKind::Unsupported, cause));
            }
            _ => operation.derivative(&RefCell::new(self), [&x, &y]),
        })
    }

    /// The derivative of `y = operation(a, b)`, from those of `a` and `b`.
    fn binary_slope(
        &mut self,
        operation: Binary,
        [a, b, y]: [Scalar; 3],
        [da, db]: [Scalar; 2],
    ) -> Scalar {
        match operation {
            Add => self.sum(da, db),
            Sub => self.difference(da, db),
            Mul => {
                let (left, right) = (self.product(da, b), self.product(a, db));
                self.sum(left, right)
            }
            Div => {
                let right = self.product(y, db);
                let numerator = self.difference(da, right);
                self.binary(Div, numerator, b)
            }
            Binary::Min | Binary::Max => {
                let excess = self.binary(Sub, a, b);
                let [low, high] = if operation == Binary::Min { [da, db] } else { [db, da] };
                let test = self.open(excess);
                self.select(test, low, high)
            }
            // At the tip of the cone, a slope in any direction is within ±1.
            Binary::Hypot => {
                let divisor = self.select(y, Scalar::ONE, y);
                let [left, right] = [(a, da), (b, db)].map(|(side, slope)| {
                    let at_tip = self.unknown([-1, 1].map(|end| Some(Scalar::whole(end))));
                    let elsewhere = self.binary(Div, side, divisor);
                    let partial = self.select(y, at_tip, elsewhere);
                    self.product(partial, slope)
                });
                self.sum(left, right)
            }
            Binary::Atan2 => {
                let (left, right) = (self.product(b, da), self.product(a, db));
                let [a2, b2] = [a, b].map(|side| self.unary(Unary::Powi(2), side));
                let (numerator, divisor) = (self.difference(left, right), self.binary(Add, a2, b2));
                self.binary(Div, numerator, divisor)
            }
            _ => {
                let partials = operation.partials(&RefCell::new(&mut *self), [&a, &b, &y]);
                let [by_a, by_b] =
                    partials.unwrap_or_else(|| [(); 2].map(|()| self.unknown([None; 2])));
                let (left, right) = (self.product(by_a, da), self.product(by_b, db));
                self.sum(left, right)
            }
        }
    }
}

/// Whether an operation that is defined everywhere is not smooth, and has no test to leave open.
fn has_corner(node: Node) -> bool {
    let all = &F64::entire();
    let regularity = match node {
        Node::Unary(Unary::Abs, _) | Node::Binary(Binary::Min | Binary::Max | Div, ..) => {
            return false;
        }
        Node::Unary(operation, _) => operation.regularity(all, all),
        Node::Binary(operation, ..) => operation.regularity(all, all, all),
        _ => return false,
    };
    regularity == Regularity::Continuous
}

/// Whether the operation has a value at an end of its domain, where its derivative has none.
fn is_steep(node: Node) -> bool {
    let is_defined = |(values, defined): (F64, bool)| defined && !values.is_empty();
    let (zero, half) = (F64::from_f64(0.0), F64::from_f64(0.5));
    match node {
        Node::Unary(operation, _) => [-1.0, 0.0, 1.0].map(F64::from_f64).iter().any(|&end| {
            let is_defined_within =
                |reach: f64| is_defined(enclosure::unary(operation, end + F64::new(-reach, reach)));
            is_defined_within(0.0) && !is_defined_within(0.25)
        }),
        Node::Binary(operation, ..) => {
            is_defined(enclosure::binary(operation, zero, half))
                && !is_defined(enclosure::binary(operation, -half, half))
        }
        _ => false,
    }
}

impl Calculus for RefCell<&mut Builder> {
    type Number = Scalar;

    fn integer(&self, integer: i32) -> Scalar {
        Scalar::whole(integer.into())
    }

    fn of_one(&self, operation: Unary, u: &Scalar) -> Scalar {
        self.borrow_mut().unary(operation, *u)
    }

    fn of_two(&self, operation: Binary, u: &Scalar, v: &Scalar) -> Scalar {
        self.borrow_mut().binary(operation, *u, *v)
    }
}
