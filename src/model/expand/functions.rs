//! The built-in functions, in terms of the graph's operations.

use super::Machine;
use super::array::{Array, Shape};
use super::builder::{Builder, Scalar};
use super::range::Ends;
use crate::function::Binary::{self, Add, Div, Max, Min, Mul, Sub};
use crate::function::Unary;
use crate::model::builtin::Builtin;
use crate::model::error::{ErrorKind, Fault};

/// Each order costs a step of a recurrence in every evaluation.
const MOST_ORDER: u64 = 10_000;

impl Machine<'_> {
    /// Takes the arguments off the stack. `count` is set if their number can vary.
    pub(super) fn apply(&mut self, builtin: Builtin, count: u32) -> Result<Array, Fault> {
        let name = builtin.name();
        let scalar = match builtin {
            Builtin::Pow => return self.power().map(Array::Number),
            Builtin::Unary(place) => {
                let operation = Unary::NAMED[usize::from(place)].1;
                match self.pop_complex(name)? {
                    z if z.is_complex() => {
                        let value = self.builder.complex_unary(operation, z);
                        value.ok_or_else(|| self.builder.no_complex_form(name))?
                    }
                    x => self.builder.unary(operation, x),
                }
            }
            Builtin::Binary(place) => {
                let (b, a) = (self.pop_scalar(name)?, self.pop_scalar(name)?);
                self.builder.binary(Binary::NAMED[usize::from(place)].1, a, b)
            }
            Builtin::Sqr => {
                let a = self.pop_complex(name)?;
                self.builder.unary(Unary::Powi(2), a)
            }
            Builtin::Min | Builtin::Max => {
                let operation = if builtin == Builtin::Min { Min } else { Max };
                self.builder.charge(u64::from(count) - 2)?;
                let mut extreme = self.pop_scalar(name)?;
                for _ in 1..count {
                    let earlier = self.pop_scalar(name)?;
                    extreme = self.builder.binary(operation, earlier, extreme);
                }
                extreme
            }
            Builtin::Chi => self.chi()?,
            Builtin::Re | Builtin::Im | Builtin::Conj => {
                let array = self.pop_array()?;
                return self.builder.map(&array, |this, entry| Ok(this.take_apart(builtin, entry)));
            }
            Builtin::Arg => {
                let z = self.pop_complex(name)?;
                self.builder.take_apart(builtin, z)
            }
            Builtin::BesselJ | Builtin::BesselY => {
                let x = self.pop_scalar(name)?;
                let order =
                    self.pop_integer("the order of a Bessel function, which comes first,")?;
                if order.unsigned_abs() > MOST_ORDER {
                    let cause = "the order of a Bessel function must be 10,000 at most";
                    return Err(self.builder.fault(ErrorKind::Value, cause));
                }
                let kind =
                    if builtin == Builtin::BesselJ { Unary::BesselJ } else { Unary::BesselY };
                self.builder.unary(kind(order as i32), x)
            }
            Builtin::Det => {
                let matrix = self.pop_array()?;
                self.builder.determinant(&matrix)?
            }
            Builtin::Inv => {
                let matrix = self.pop_array()?;
                return self.builder.inverse(&matrix);
            }
            Builtin::Sinc | Builtin::Atanhc | Builtin::Atanhccc => {
                let x = self.pop_scalar(name)?;
                self.builder.cardinal(builtin, x)?
            }
            Builtin::Inf | Builtin::Mid | Builtin::Sup => self.end_or_middle(builtin)?,
            Builtin::Trace => {
                let matrix = self.pop_array()?;
                self.builder.trace(&matrix)?
            }
            Builtin::Cross => {
                let (b, a) = (self.pop_array()?, self.pop_array()?);
                return self.builder.cross(&a, &b);
            }
            Builtin::Diff => {
                let arguments = self.pop_arrays(count)?;
                return self.builder.jacobian(&arguments[0], &arguments[1..]);
            }
            Builtin::Sum | Builtin::If => unreachable!("these have instructions of their own"),
        };
        Ok(Array::Number(scalar))
    }

    pub(super) fn power(&mut self) -> Result<Scalar, Fault> {
        let (exponent, base) = (self.pop_complex("^")?, self.pop_complex("^")?);
        self.builder.power(base, exponent)
    }

    fn end_or_middle(&mut self, builtin: Builtin) -> Result<Scalar, Fault> {
        match (builtin, self.pop_range(Ends::Outer, "the argument")?) {
            (Builtin::Inf, [Some(end), _]) | (Builtin::Sup, [_, Some(end)]) => Ok(end),
            (Builtin::Mid, [Some(lo), Some(hi)]) => {
                let sum = self.builder.binary(Add, lo, hi);
                Ok(self.builder.binary(Div, sum, Scalar::whole(2)))
            }
            _ => {
                let cause = format!("`{}` of this interval is not finite", builtin.name());
                Err(self.builder.fault(ErrorKind::Value, cause))
            }
        }
    }
}

impl Builder {
    /// `sin(x)/x`, `atanh(x)/x` or `(atanh(x) - x)/x³`, each with its limit at zero.
    ///
    /// The quotient has no useful enclosure near zero, so it is clamped between two bounds that it
    /// always keeps, which changes no value. With `c + k·x²` as the start of its series, that is
    /// the lower bound. The rest of the series is at most `x⁴/120` for `sinc`; and for the other
    /// two, whose coefficients fall, at most the geometric series `k·x⁴/(1 - x²)`. Each bound is
    /// moved out by `x²/12`, since one within rounding of the quotient looks like a kink.
    fn cardinal(&mut self, builtin: Builtin, x: Scalar) -> Result<Scalar, Fault> {
        self.charge(19)?;
        let [size, square, fourth] =
            [Unary::Abs, Unary::Powi(2), Unary::Powi(4)].map(|operation| self.unary(operation, x));
        let (function, [over_c, over_k]) = match builtin {
            Builtin::Sinc => (Unary::Sin, [1, -6].map(Scalar::whole)),
            Builtin::Atanhc => (Unary::Atanh, [1, 3].map(Scalar::whole)),
            _ => (Unary::Atanh, [3, 5].map(Scalar::whole)),
        };
        let (limit, second) =
            (self.binary(Div, Scalar::ONE, over_c), self.binary(Div, square, over_k));
        let start = self.binary(Add, limit, second);
        let slack = self.binary(Div, square, Scalar::whole(12));
        let lo = self.binary(Sub, start, slack);
        let over_rest = if builtin == Builtin::Sinc {
            Scalar::whole(120)
        } else {
            let gap = self.binary(Sub, Scalar::ONE, square);
            self.binary(Mul, over_k, gap)
        };
        let rest = self.binary(Div, fourth, over_rest);
        let margin = self.binary(Add, rest, slack);
        let hi = self.binary(Add, start, margin);

        let mut numerator = self.unary(function, x);
        let mut divisor = self.select(size, Scalar::ONE, x);
        if builtin == Builtin::Atanhccc {
            numerator = self.binary(Sub, numerator, x);
            divisor = self.unary(Unary::Powi(3), divisor);
        }
        let quotient = self.binary(Div, numerator, divisor);
        let value = self.select(size, limit, quotient);
        let raised = self.binary(Max, value, lo);
        Ok(self.binary(Min, raised, hi))
    }

    pub(super) fn square_size(&self, matrix: &Array, name: &str) -> Result<usize, Fault> {
        let shape = matrix.shape();
        if shape.rows != shape.columns {
            let cause = format!("`{name}` needs a square matrix, not {shape}");
            return Err(self.fault(ErrorKind::Shape, cause));
        }
        Ok(shape.rows)
    }

    fn trace(&mut self, matrix: &Array) -> Result<Scalar, Fault> {
        let size = self.square_size(matrix, "trace")?;
        self.charge(size as u64)?;
        let rest = (1..size).map(|i| matrix.entry(i, i));
        Ok(rest.fold(matrix.entry(0, 0), |sum, entry| self.binary(Add, sum, entry)))
    }

    fn cross(&mut self, a: &Array, b: &Array) -> Result<Array, Fault> {
        let (&[_, _, _], &[_, _, _]) = (a.entries(), b.entries()) else {
            let cause = format!("`cross` needs vectors of 3, not {} and {}", a.shape(), b.shape());
            return Err(self.fault(ErrorKind::Shape, cause));
        };
        self.charge(5)?;
        self.tabulate(a.shape(), |this, row, column| {
            let (j, k) = ((row + column + 1) % 3, (row + column + 2) % 3);
            let plus = this.binary(Mul, a.entries()[j], b.entries()[k]);
            let minus = this.binary(Mul, a.entries()[k], b.entries()[j]);
            Ok(this.binary(Sub, plus, minus))
        })
    }

    /// A row for each entry of `y`, and a column for each entry of the `variables`.
    fn jacobian(&mut self, y: &Array, variables: &[Array]) -> Result<Array, Fault> {
        if y.shape().rows > 1 && y.shape().columns > 1 {
            let cause = format!("`diff` needs a number or a vector, not {}", y.shape());
            return Err(self.fault(ErrorKind::Shape, cause));
        }
        self.charge(variables.iter().map(|array| array.shape().size()).sum())?;
        let by: Vec<_> = variables.iter().flat_map(Array::entries).collect();
        let shape = Shape { rows: y.entries().len(), columns: by.len() };
        self.tabulate(shape, |this, row, column| {
            this.complex_derivative(y.entries()[row], *by[column])
        })
    }
}
