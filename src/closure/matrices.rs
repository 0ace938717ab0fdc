//! What num-complex and nalgebra offer only for numbers that have an order.

use nalgebra::allocator::Allocator;
use nalgebra::{Complex, DefaultAllocator, Dim, Matrix, OMatrix, RawStorage, Scalar};

use crate::function::Unary;
use crate::function::complex::Complexes;
use crate::function::determinant::{LARGEST_FULL, determinant, inverse};
use crate::function::expr::{Expr, Recorder};
use crate::function::recording::make;
use crate::function::symbolic::Field;

const COMPLEXES: Complexes<'static, Recorder> = Complexes(&Recorder);

/// An entry of a matrix. No other crate can name it.
pub trait Entry: Scalar + Copy {
    #[doc(hidden)]
    fn parts(self) -> [Expr; 2];
    #[doc(hidden)]
    fn from_parts(parts: [Expr; 2]) -> Self;
}

impl Entry for Expr {
    fn parts(self) -> [Expr; 2] {
        COMPLEXES.real(self)
    }

    fn from_parts(parts: [Expr; 2]) -> Self {
        parts[0]
    }
}

impl Entry for Complex<Expr> {
    fn parts(self) -> [Expr; 2] {
        [self.re, self.im]
    }

    fn from_parts([re, im]: [Expr; 2]) -> Self {
        Self::new(re, im)
    }
}

macro_rules! complex_functions {
    ($($name:ident $operation:ident $what:literal,)+) => {
        /// The elementary functions of a `Complex<Expr>`. Each is the principal value, and jumps at
        /// its branch cut, as in a model.
        pub trait ComplexMath: Entry {
            $(
                #[doc = $what]
                fn $name(self) -> Self {
                    let value = COMPLEXES.unary(Unary::$operation, &self.parts());
                    Self::from_parts(value.expect("it has a complex form"))
                }
            )+

            /// The modulus.
            fn norm(self) -> Expr {
                COMPLEXES.modulus(&self.parts())
            }

            /// The argument, in (-π, π]. It is undefined at zero.
            fn arg(self) -> Expr {
                COMPLEXES.argument(&self.parts())
            }

            /// A real power.
            fn powf(self, exponent: impl Into<Expr>) -> Self {
                self.powc(Self::from_parts(exponent.into().parts()))
            }

            /// A complex power.
            fn powc(self, exponent: Self) -> Self {
                let (z, w) = (self.parts(), exponent.parts());
                let whole = w[0].whole().filter(|_| Recorder.vanishes(&w[1]));
                let power = whole.and_then(|whole| COMPLEXES.unary(Unary::Powi(whole), &z));
                Self::from_parts(power.unwrap_or_else(|| COMPLEXES.pow(&z, &w)))
            }
        }
    };
}

complex_functions! {
    sqrt Sqrt "The square root.",
    exp Exp "The exponential.",
    ln Ln "The natural logarithm.",
    log10 Log10 "The logarithm to the base 10.",
    sin Sin "The sine.",
    cos Cos "The cosine.",
    tan Tan "The tangent.",
    asin Asin "The inverse sine.",
    acos Acos "The inverse cosine.",
    atan Atan "The inverse tangent.",
    sinh Sinh "The hyperbolic sine.",
    cosh Cosh "The hyperbolic cosine.",
    tanh Tanh "The hyperbolic tangent.",
    asinh Asinh "The inverse hyperbolic sine.",
    acosh Acosh "The inverse hyperbolic cosine.",
    atanh Atanh "The inverse hyperbolic tangent.",
}

impl ComplexMath for Complex<Expr> {}

/// For a square matrix of [`Expr`] or of `Complex<Expr>`. Any other shape makes the system an error.
pub trait MatrixMath<T: Entry, R: Dim, C: Dim> {
    /// The determinant.
    fn det(&self) -> T;

    /// The inverse, which is undefined where the matrix is singular.
    fn inv(&self) -> OMatrix<T, R, C>
    where
        DefaultAllocator: Allocator<R, C>;
}

impl<T: Entry, R: Dim, C: Dim, S: RawStorage<T, R, C>> MatrixMath<T, R, C> for Matrix<T, R, C, S> {
    fn det(&self) -> T {
        let value = of_square(self, |n, entries| determinant(&COMPLEXES, n, entries));
        T::from_parts(value.unwrap_or_else(refused))
    }

    fn inv(&self) -> OMatrix<T, R, C>
    where
        DefaultAllocator: Allocator<R, C>,
    {
        let entries = of_square(self, |n, entries| inverse(&COMPLEXES, n, entries));
        let (rows, columns) = self.shape_generic();
        OMatrix::from_fn_generic(rows, columns, |i, j| {
            T::from_parts(entries.as_ref().map_or_else(refused, |it| it[j * rows.value() + i]))
        })
    }
}

/// The entries go column by column, so `function` works on the transpose.
fn of_square<T: Entry, R: Dim, C: Dim, S: RawStorage<T, R, C>, Value>(
    matrix: &Matrix<T, R, C, S>,
    function: fn(usize, &[[Expr; 2]]) -> Option<Value>,
) -> Option<Value> {
    let entries: Vec<_> = matrix.iter().map(|entry| entry.parts()).collect();
    function(Some(matrix.nrows()).filter(|&n| n == matrix.ncols())?, &entries)
}

fn refused() -> [Expr; 2] {
    let cause = format!(
        "`det` and `inv` need a square matrix, of at most {LARGEST_FULL} rows unless it is banded"
    );
    [make([], |recording, []| recording.refuse(cause)); 2]
}
