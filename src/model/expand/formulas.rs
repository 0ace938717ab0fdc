//! The builder as the formulas for complex numbers and determinants see it.

use std::cell::RefCell;

use super::array::{Array, Shape};
use super::builder::{Builder, Scalar, Symbolic};
use crate::function::complex::Complexes;
use crate::function::determinant::{LARGEST_FULL, determinant, inverse};
use crate::function::operation::{Binary, Calculus, Unary};
use crate::function::symbolic::{self, Field};
use crate::model::Limit;
use crate::model::error::{ErrorKind, Fault};

/// It counts each operation toward the limit, which the next instruction checks.
pub(super) struct Formulas<'a>(RefCell<&'a mut Builder>);

impl Calculus for Formulas<'_> {
    type Number = Scalar;

    fn integer(&self, integer: i32) -> Scalar {
        Scalar::whole(integer.into())
    }

    /// A part that is zero leaves nothing behind: `exp(i*x)` is `cos(x) + i*sin(x)`.
    fn of_one(&self, operation: Unary, u: &Scalar) -> Scalar {
        let mut builder = self.0.borrow_mut();
        builder.work.operations += 1;
        match (operation, *u) {
            (Unary::Exp | Unary::Cos | Unary::Cosh, Scalar::ZERO) => Scalar::ONE,
            (Unary::Sin | Unary::Sinh | Unary::Tanh, Scalar::ZERO) => Scalar::ZERO,
            _ => builder.unary(operation, *u),
        }
    }

    fn of_two(&self, operation: Binary, u: &Scalar, v: &Scalar) -> Scalar {
        match (operation, *u, *v) {
            (Binary::Hypot, Scalar::ZERO, x) | (Binary::Hypot, x, Scalar::ZERO) => {
                self.of_one(Unary::Abs, &x)
            }
            (Binary::Atan2, Scalar::ZERO, x) => self.angle_of_real(x),
            _ => {
                let mut builder = self.0.borrow_mut();
                builder.work.operations += 1;
                builder.binary(operation, *u, *v)
            }
        }
    }
}

impl Formulas<'_> {
    /// `atan2(0, x)`, in a form that does not seem to jump all along the cut.
    fn angle_of_real(&self, x: Scalar) -> Scalar {
        let mut builder = self.0.borrow_mut();
        builder.work.operations += 3;
        let pi = builder.pi();
        let angle = match x {
            Scalar::Exact(_) if builder.exceeds(x, Scalar::ZERO) => Scalar::ZERO,
            _ => builder.select(x, pi, Scalar::ZERO),
        };
        let hole = builder.unary(Unary::Powi(-1), x);
        drop(builder);
        self.with_holes_of(&angle, &hole)
    }
}

impl symbolic::Symbolic for Formulas<'_> {
    fn is_integer(&self, u: &Scalar, integer: i32) -> bool {
        *u == self.integer(integer)
    }

    fn may_be_undefined(&self, u: &Scalar) -> bool {
        self.0.borrow().may_be_undefined(*u)
    }

    fn select(&self, test: &Scalar, low: &Scalar, high: &Scalar) -> Scalar {
        self.0.borrow_mut().select(*test, *low, *high)
    }
}

impl Builder {
    pub(super) fn formulas(&mut self) -> Formulas<'_> {
        Formulas(RefCell::new(self))
    }

    /// A pass that only counts says no, and so never counts too much.
    pub(super) fn may_be_undefined(&self, real: Scalar) -> bool {
        matches!(real, Scalar::Symbolic(Symbolic::Built(id)) if self.graph().may_be_undefined(id))
    }

    pub(super) fn determinant(&mut self, matrix: &Array) -> Result<Scalar, Fault> {
        let n = self.order(matrix, "det")?;
        let value = match self.complex_entries(matrix) {
            Some(entries) => determinant(&Complexes(&self.formulas()), n, &entries)
                .map(|parts| self.complex(parts)),
            None => determinant(&self.formulas(), n, matrix.entries()),
        };
        value.ok_or_else(|| self.too_full("det"))
    }

    pub(super) fn inverse(&mut self, matrix: &Array) -> Result<Array, Fault> {
        let n = self.order(matrix, "inv")?;
        let entries = match self.complex_entries(matrix) {
            Some(entries) => inverse(&Complexes(&self.formulas()), n, &entries)
                .map(|entries| entries.into_iter().map(|parts| self.complex(parts)).collect()),
            None => inverse(&self.formulas(), n, matrix.entries()),
        };
        let entries = entries.ok_or_else(|| self.too_full("inv"))?;
        self.tabulate(Shape { rows: n, columns: n }, |_, row, column| Ok(entries[row * n + column]))
    }

    fn order(&mut self, matrix: &Array, name: &str) -> Result<usize, Fault> {
        self.work.add(0, matrix.shape().size(), self.at)?;
        self.square_size(matrix, name)
    }

    fn complex_entries(&self, matrix: &Array) -> Option<Vec<[Scalar; 2]>> {
        let entries = matrix.entries().iter();
        matrix.is_complex().then(|| entries.map(|&entry| self.both_parts(entry)).collect())
    }

    fn too_full(&self, name: &str) -> Fault {
        let cause =
            format!("`{name}` is past its limit of {LARGEST_FULL} rows, for a matrix this full");
        self.fault(ErrorKind::Limit(Limit::Operations), cause)
            .fix("declare a vector of unknowns `v`, and state `m*v = b`")
    }
}
