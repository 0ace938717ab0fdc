//! Newton's method in plain floats, from a start that may be far from any root.

use crate::function::tape::{Op, Slot};
use crate::function::{Binary, Function, Tape};
use crate::interval::{F64, Interval};

const MOST_STEPS: usize = 40;
const MOST_HALVINGS: i32 = 5;
/// A step below this, relative to the point, is the last.
const CONVERGED: f64 = 1e-9;

pub(crate) struct Descent<'t> {
    tape: &'t Tape<F64>,
    /// Of the tape's terms.
    coefficients: Vec<f64>,
    values: Vec<f64>,
    adjoints: Vec<f64>,
    /// Of each operation, by its operands.
    partials: Vec<[f64; 2]>,
    /// The Jacobian, each row followed by its value.
    matrix: Vec<f64>,
}

impl<'t> Descent<'t> {
    /// For a square system.
    pub(crate) fn new(tape: &'t Tape<F64>) -> Self {
        let (code, one) = (&tape.code, F64::from_f64(1.0));
        Self {
            tape,
            coefficients: code.terms.iter().map(|term| term.times(&one).mid_f64()).collect(),
            values: vec![0.0; code.slots()],
            adjoints: vec![0.0; code.slots()],
            partials: Vec::new(),
            matrix: vec![0.0; code.variables * (code.variables + 1)],
        }
    }

    /// Moves `point` within `fence`, and says whether it has come to a root.
    pub(crate) fn approach(&mut self, point: &mut [f64], fence: &[F64]) -> bool {
        let (width, mut residual) = (point.len() + 1, self.evaluate(point));
        let mut from = point.to_vec();
        for _ in 0..MOST_STEPS {
            crate::halt::poll(self.tape.sweeps.total() + self.matrix.len() * width / 8);
            self.differentiate();
            eliminate(&mut self.matrix, width);
            from.copy_from_slice(point);
            let step = |matrix: &[f64], j: usize| matrix[j * width + width - 1];
            let is_last = (0..from.len())
                .all(|j| step(&self.matrix, j).abs() <= CONVERGED * (1.0 + from[j].abs()));
            let is_better = (0..=MOST_HALVINGS).any(|halving| {
                for (j, (lo, hi)) in fence.iter().map(F64::to_f64s).enumerate() {
                    point[j] =
                        (from[j] - 0.5f64.powi(halving) * step(&self.matrix, j)).max(lo).min(hi);
                }
                let new = self.evaluate(point);
                // A step may rise a little, to get over a ridge.
                let is_better = is_last || new < residual * if halving == 0 { 2.0 } else { 0.98 };
                residual = if is_better { new } else { residual };
                is_better
            });
            if is_last || !is_better || *point == *from {
                spoil!(floats, &mut *point);
                return is_last;
            }
        }
        false
    }

    /// The likely multiplicity `m` of a root at `point`, if it is above 1: toward such a root, each of Newton's
    /// steps is `1 - 1/m` of the one before.
    pub(crate) fn order(&mut self, point: &[f64]) -> Option<u32> {
        let offset = |(x, k): (&f64, u32)| {
            x + 0.01 * x.abs().max(1.0) * (0.5 + (0.618_034 * f64::from(k)).fract())
        };
        let (mut point, width) =
            (point.iter().zip(0..).map(offset).collect::<Vec<f64>>(), point.len() + 1);
        let mut lengths = [0.0; 3];
        for _ in 0..7 {
            self.evaluate(&point);
            self.differentiate();
            eliminate(&mut self.matrix, width);
            let step = self.matrix.chunks(width).map(|row| row[width - 1]);
            point.iter_mut().zip(step.clone()).for_each(|(x, step)| *x -= step);
            lengths = [lengths[1], lengths[2], step.map(f64::abs).sum()];
        }
        let orders = [0, 1].map(|k| 1.0 / (1.0 - lengths[k + 1] / lengths[k]));
        let order = orders[1].round();
        ((2.0..20.0).contains(&order) && orders.iter().all(|it| (it - order).abs() < 0.2))
            .then_some(order as u32)
    }

    /// Fills the values, and gives the sum of the equations' squares.
    fn evaluate(&mut self, point: &[f64]) -> f64 {
        let Self { tape: Tape { code, rows, equation_ops, .. }, coefficients, values, .. } = self;
        values[..point.len()].copy_from_slice(point);
        for (index, &op) in code.ops[..*equation_ops].iter().enumerate() {
            let at = |slot: Slot| values[slot as usize];
            values[point.len() + index] = match op {
                Op::Constant(constant) => code.constants[constant as usize].mid_f64(),
                Op::Sum { constant, start, end } => (start as usize..end as usize)
                    .map(|term| coefficients[term] * at(code.terms[term].slot))
                    .fold(code.constants[constant as usize].mid_f64(), |sum, term| sum + term),
                Op::Mul(u, v) => at(u) * at(v),
                Op::Sqr(u) => at(u) * at(u),
                Op::Binary(Binary::Div, u, v) => at(u) / at(v),
                Op::Unary(operation, u) => {
                    middle(code.arithmetic.unary(operation, &F64::from_f64(at(u))))
                }
                Op::Binary(operation, u, v) => middle(code.arithmetic.binary(
                    operation,
                    &F64::from_f64(at(u)),
                    &F64::from_f64(at(v)),
                )),
                Op::Select(test, low, high) => at(if at(test) > 0.0 { high } else { low }),
            };
        }
        rows[..point.len()].iter().map(|&row| values[row as usize].powi(2)).sum()
    }

    /// Fills the matrix at the last point, by one backward sweep per row.
    fn differentiate(&mut self) {
        let Self { tape, coefficients, values, adjoints, partials, matrix } = self;
        let (code, count) = (&tape.code, tape.variables());
        let at = |slot: Slot| F64::from_f64(values[slot as usize]);
        let own = |(index, &op): (usize, &Op)| match (op, at((count + index) as Slot)) {
            (Op::Mul(u, v), _) => [values[v as usize], values[u as usize]],
            (Op::Sqr(u), _) => [2.0 * values[u as usize], 0.0],
            (Op::Binary(Binary::Div, _, v), _) => {
                [1.0, -values[count + index]].map(|it| it / values[v as usize])
            }
            (Op::Unary(operation, u), w) => {
                [middle(code.arithmetic.derivative(operation, &at(u), &w)), 0.0]
            }
            (Op::Binary(operation, u, v), w) => {
                code.arithmetic.partials(operation, &at(u), &at(v), &w).map(middle)
            }
            (Op::Select(test, ..), _) if values[test as usize] > 0.0 => [0.0, 1.0],
            _ => [1.0, 0.0],
        };
        partials.clear();
        partials.extend(code.ops[..tape.equation_ops].iter().enumerate().map(own));
        for (row, entries) in matrix.chunks_exact_mut(count + 1).enumerate() {
            adjoints[tape.rows[row] as usize] = 1.0;
            for &index in tape.sweeps.get(row) {
                let adjoint = std::mem::take(&mut adjoints[count + index as usize]);
                let mut add =
                    |slot: Slot, partial: f64| adjoints[slot as usize] += adjoint * partial;
                match (code.ops[index as usize], partials[index as usize]) {
                    (Op::Constant(_), _) => {}
                    (Op::Sum { start, end, .. }, _) => {
                        (start as usize..end as usize)
                            .for_each(|term| add(code.terms[term].slot, coefficients[term]));
                    }
                    (Op::Sqr(u) | Op::Unary(_, u), [by_u, _]) => add(u, by_u),
                    (Op::Mul(u, v) | Op::Binary(_, u, v) | Op::Select(_, u, v), [by_u, by_v]) => {
                        add(u, by_u);
                        add(v, by_v);
                    }
                }
            }
            entries[..count].copy_from_slice(&adjoints[..count]);
            adjoints[..count].fill(0.0);
            entries[count] = values[tape.rows[row] as usize];
        }
    }
}

fn middle(x: F64) -> f64 {
    if x.is_bounded() { x.mid_f64() } else { f64::NAN }
}

/// Gauss-Jordan elimination on rows of this `width`, which leaves the solution in the last column.
fn eliminate(matrix: &mut [f64], width: usize) {
    for column in 0..width - 1 {
        let size = |row: &usize| matrix[row * width + column].abs();
        let best = (column..width - 1).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(column);
        (column..width).for_each(|j| matrix.swap(column * width + j, best * width + j));
        let (above, rest) = matrix.split_at_mut(column * width);
        let (pivot, below) = rest.split_at_mut(width);
        let inverse = 1.0 / pivot[column];
        pivot[column..].iter_mut().for_each(|entry| *entry *= inverse);
        for row in above.chunks_exact_mut(width).chain(below.chunks_exact_mut(width)) {
            let multiple = row[column];
            if multiple != 0.0 {
                row[column..]
                    .iter_mut()
                    .zip(&pivot[column..])
                    .for_each(|(entry, it)| *entry -= multiple * it);
            }
        }
    }
}
