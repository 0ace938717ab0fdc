//! Numbers, vectors and matrices, and their algebra entry by entry.

use std::fmt;
use std::rc::Rc;

use super::builder::{Builder, Scalar};
use crate::function::Binary;
use crate::halt::poll;
use crate::model::error::{ErrorKind, Fault};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Shape {
    pub(super) rows: usize,
    pub(super) columns: usize,
}

impl Shape {
    pub(super) const NUMBER: Self = Self { rows: 1, columns: 1 };

    pub(super) fn size(self) -> u64 {
        (self.rows as u64).saturating_mul(self.columns as u64)
    }

    pub(super) fn transposed(self) -> Self {
        Self { rows: self.columns, columns: self.rows }
    }

    pub(super) fn is_vector(self) -> bool {
        (self.rows == 1) != (self.columns == 1)
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.rows, self.columns) {
            (1, 1) => write!(f, "a number"),
            (rows, 1) => write!(f, "a column of {rows}"),
            (1, columns) => write!(f, "a row of {columns}"),
            (rows, columns) => write!(f, "a {rows} by {columns} matrix"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    SideBySide,
    Stacked,
}

/// A matrix has two entries or more, row by row.
#[derive(Clone)]
pub(super) enum Array {
    Number(Scalar),
    Matrix(Rc<(Shape, Vec<Scalar>)>),
}

impl Array {
    pub(super) fn shape(&self) -> Shape {
        match self {
            Self::Number(_) => Shape::NUMBER,
            Self::Matrix(matrix) => matrix.0,
        }
    }

    pub(super) fn entries(&self) -> &[Scalar] {
        match self {
            Self::Number(scalar) => std::slice::from_ref(scalar),
            Self::Matrix(matrix) => &matrix.1,
        }
    }

    pub(super) fn entry(&self, row: usize, column: usize) -> Scalar {
        self.entries()[row * self.shape().columns + column]
    }

    pub(super) fn is_complex(&self) -> bool {
        self.entries().iter().any(|entry| entry.is_complex())
    }

    /// The shape of both, or of one if the other is 0.
    pub(super) fn common_shape(&self, other: &Self) -> Option<Shape> {
        match (self, other) {
            (Self::Number(Scalar::ZERO), array) | (array, Self::Number(Scalar::ZERO)) => {
                Some(array.shape())
            }
            _ => Some(self.shape()).filter(|&shape| shape == other.shape()),
        }
    }

    /// As `entry`, with a number standing for every entry.
    pub(super) fn spread(&self, row: usize, column: usize) -> Scalar {
        if let Self::Number(scalar) = self { *scalar } else { self.entry(row, column) }
    }
}

impl Builder {
    /// Makes each entry from its row and column. A matrix meets the limit before it takes memory.
    #[inline]
    pub(super) fn tabulate(
        &mut self,
        shape: Shape,
        mut entry: impl FnMut(&mut Self, usize, usize) -> Result<Scalar, Fault>,
    ) -> Result<Array, Fault> {
        if shape == Shape::NUMBER {
            return entry(self, 0, 0).map(Array::Number);
        }
        self.charge(shape.size())?;
        let mut entries = Vec::with_capacity(shape.size() as usize);
        for row in 0..shape.rows {
            for column in 0..shape.columns {
                poll(1);
                entries.push(entry(self, row, column)?);
            }
        }
        Ok(Array::Matrix(Rc::new((shape, entries))))
    }

    #[inline]
    pub(super) fn map(
        &mut self,
        array: &Array,
        mut function: impl FnMut(&mut Self, Scalar) -> Result<Scalar, Fault>,
    ) -> Result<Array, Fault> {
        self.tabulate(array.shape(), |this, row, column| function(this, array.entry(row, column)))
    }

    pub(super) fn transpose(&mut self, array: &Array) -> Result<Array, Fault> {
        self.tabulate(array.shape().transposed(), |_, row, column| Ok(array.entry(column, row)))
    }

    /// `+`, `-`, `*` or `/`, where an operand is a vector or a matrix.
    pub(super) fn algebra(&mut self, op: Binary, a: &Array, b: &Array) -> Result<Array, Fault> {
        let (left, right) = (a.shape(), b.shape());
        let shape = match op {
            Binary::Add | Binary::Sub if left == right => left,
            Binary::Mul | Binary::Div if right == Shape::NUMBER => left,
            Binary::Mul if left == Shape::NUMBER => right,
            Binary::Mul if left.columns == right.rows => return self.matrix_product(a, b),
            Binary::Add => return Err(self.mismatch("add", left, "and", right)),
            Binary::Sub => return Err(self.mismatch("subtract", right, "from", left)),
            Binary::Mul => {
                let dot =
                    (left == right && left.columns == 1).then_some("write a dot product as `a'*b`");
                return Err(self.mismatch("multiply", left, "by", right).fix_if(dot));
            }
            _ => return Err(self.mismatch("divide", left, "by", right)),
        };
        self.tabulate(shape, |this, i, j| Ok(this.binary(op, a.spread(i, j), b.spread(i, j))))
    }

    #[cold]
    pub(super) fn mismatch(&self, verb: &str, a: Shape, link: &str, b: Shape) -> Fault {
        let turned = a.is_vector() && a == b.transposed();
        self.fault(ErrorKind::Shape, format!("cannot {verb} {a} {link} {b}"))
            .fix_if(turned.then_some(ROW_OR_COLUMN))
    }

    fn matrix_product(&mut self, a: &Array, b: &Array) -> Result<Array, Fault> {
        let shape = Shape { rows: a.shape().rows, columns: b.shape().columns };
        let terms = a.shape().columns;
        self.charge(shape.size().saturating_mul(2 * (terms as u64 - 1)))?;
        self.tabulate(shape, |this, row, column| {
            poll(terms);
            let first = this.binary(Binary::Mul, a.entry(row, 0), b.entry(0, column));
            Ok((1..terms).fold(first, |sum, k| {
                let term = this.binary(Binary::Mul, a.entry(row, k), b.entry(k, column));
                this.binary(Binary::Add, sum, term)
            }))
        })
    }

    pub(super) fn join(&mut self, parts: &[Array], layout: Layout) -> Result<Array, Fault> {
        let side_by_side = layout == Layout::SideBySide;
        let turned = |shape: Shape| if side_by_side { shape.transposed() } else { shape };
        let first = parts[0].shape();
        let mut whole = Shape { rows: 0, ..turned(first) };
        for part in parts {
            if turned(part.shape()).columns != whole.columns {
                let link = if side_by_side { "beside" } else { "above" };
                return Err(self.mismatch("put", first, link, part.shape()));
            }
            whole.rows = whole.rows.saturating_add(turned(part.shape()).rows);
        }
        let shape = turned(whole);
        self.charge(shape.size())?;
        let mut entries = Vec::with_capacity(shape.size() as usize);
        // Parts that stand one under the other are copied whole, as one long row.
        let rows = if side_by_side { shape.rows } else { 1 };
        for row in 0..rows {
            for part in parts {
                let length = part.entries().len() / rows;
                entries.extend_from_slice(&part.entries()[row * length..][..length]);
            }
        }
        Ok(Array::Matrix(Rc::new((shape, entries))))
    }
}

pub(super) const ROW_OR_COLUMN: &str =
    "`(a; b)` is a column and `(a, b)` is a row; `'` turns one into the other";
