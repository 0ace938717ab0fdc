//! What the machine's stack holds, and how each kind of operand is taken off it.

use super::Machine;
use super::array::{Array, Shape};
use super::builder::{Range, Scalar};
use super::index::{MISSING_TIMES, Span};
use super::range::Ends;
use crate::model::error::{ErrorKind, Fault};

#[derive(Clone)]
pub(super) enum Value {
    Array(Array),
    /// `[lo, hi]`, which becomes an unknown constant only if it is used as a number.
    Interval(Box<Range>),
    Infinity {
        negative: bool,
    },
    Span(Span),
}

impl Machine<'_> {
    #[inline]
    pub(super) fn push(&mut self, scalar: Scalar) {
        self.stack.push(Value::Array(Array::Number(scalar)));
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Value {
        self.stack.pop().expect("the parser emits operands before their operator")
    }

    #[inline]
    pub(super) fn as_array(&mut self, value: Value) -> Result<Array, Fault> {
        match value {
            Value::Array(array) => Ok(array),
            Value::Interval(range) => self.builder.between(*range).map(Array::Number),
            Value::Infinity { .. } => Err(self
                .builder
                .fault(ErrorKind::Value, "`oo` is not a number, and can only end an interval")
                .fix("write, for example, `[0, oo]`")),
            Value::Span(_) => unreachable!("a span is emitted only as an index or a loop's range"),
        }
    }

    #[inline]
    pub(super) fn pop_array(&mut self) -> Result<Array, Fault> {
        let value = self.pop();
        self.as_array(value)
    }

    /// In the order written.
    pub(super) fn pop_arrays(&mut self, count: u32) -> Result<Vec<Array>, Fault> {
        let mut arrays = (0..count).map(|_| self.pop_array()).collect::<Result<Vec<_>, _>>()?;
        arrays.reverse();
        Ok(arrays)
    }

    /// A real operand of the function called `name`.
    #[inline]
    pub(super) fn pop_scalar(&mut self, name: &str) -> Result<Scalar, Fault> {
        let scalar = self.pop_complex(name)?;
        if scalar.is_complex() { Err(self.builder.no_complex_form(name)) } else { Ok(scalar) }
    }

    /// A real or complex operand of the function or operator called `name`.
    #[inline]
    pub(super) fn pop_complex(&mut self, name: &str) -> Result<Scalar, Fault> {
        match self.pop_array()? {
            Array::Number(scalar) => Ok(scalar),
            array => {
                let cause = format!("`{name}` takes numbers, not {}", array.shape());
                Err(self.builder.fault(ErrorKind::Shape, cause))
            }
        }
    }

    #[inline]
    fn as_number(&mut self, value: Value, what: &str) -> Result<Scalar, Fault> {
        match self.as_array(value)? {
            Array::Number(scalar) => self.builder.real(scalar, what),
            array => {
                let cause = format!("{what} must be a number, not {}", array.shape());
                Err(self.builder.fault(ErrorKind::Shape, cause))
            }
        }
    }

    #[inline]
    pub(super) fn pop_number(&mut self, what: &str) -> Result<Scalar, Fault> {
        let value = self.pop();
        self.as_number(value, what)
    }

    #[inline]
    pub(super) fn pop_integer(&mut self, what: &str) -> Result<i64, Fault> {
        let scalar = self.pop_number(what)?;
        self.builder.integer(scalar, what)
    }

    pub(super) fn pop_range(&mut self, ends: Ends, what: &str) -> Result<Range, Fault> {
        match self.pop() {
            Value::Interval(range) if ends == Ends::Written => Ok(*range),
            Value::Interval(range) => self.builder.hull(*range),
            value => {
                let scalar = self.as_number(value, what)?;
                self.builder.range(scalar, ends, what)
            }
        }
    }

    #[inline]
    fn pop_index(&mut self) -> Result<Span, Fault> {
        if let Some(&Value::Span(span)) = self.stack.last() {
            self.stack.pop();
            return Ok(span);
        }
        self.pop_integer("an index").map(|index| Some((index, index)))
    }

    #[inline]
    pub(super) fn index(&mut self, indices: u8, base: i64) -> Result<Array, Fault> {
        let second = if indices == 2 { Some(self.pop_index()?) } else { None };
        let first = self.pop_index();
        let array = match (&first, self.pop_array()) {
            (Err(_), Ok(Array::Number(_))) => {
                return Err(first.expect_err("just matched").fix(MISSING_TIMES));
            }
            (_, array) => array?,
        };
        self.builder.pick(&array, first?, second, base)
    }

    /// The declared shape, from this many dimensions.
    pub(super) fn pop_shape(&mut self, dimensions: u8) -> Result<Shape, Fault> {
        let mut sizes = [1; 2];
        for size in sizes[..usize::from(dimensions)].iter_mut().rev() {
            let integer = self.pop_integer("a dimension")?;
            if integer < 1 {
                let cause = format!("a dimension must be 1 or more, but is {integer}");
                return Err(self.builder.fault(ErrorKind::Shape, cause));
            }
            *size = usize::try_from(integer).unwrap_or(usize::MAX);
        }
        Ok(Shape { rows: sizes[0], columns: sizes[1] })
    }
}
