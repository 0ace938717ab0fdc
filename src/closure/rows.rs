//! What a closure may give back.

use nalgebra::{Complex, Dim, Matrix, RawStorage};

use super::condition::Condition;
use crate::function::expr::Expr;
use crate::function::recording::Row;

/// No other crate can name it, and so none can implement [`Rows`].
#[derive(Debug)]
pub struct List(pub(super) Vec<Row>);

/// Equations and inequalities: an [`Expr`] that must be zero, a `Complex` of them, which is two
/// equations, a [`Condition`], or an array, `Vec`, nalgebra matrix or tuple of any of these.
pub trait Rows {
    #[doc(hidden)]
    fn append_to(&self, rows: &mut List);
}

impl Rows for Expr {
    fn append_to(&self, rows: &mut List) {
        rows.0.push((*self, None));
    }
}

impl Rows for Condition {
    fn append_to(&self, rows: &mut List) {
        rows.0.push((self.excess, Some(self.relation)));
    }
}

impl Rows for Complex<Expr> {
    fn append_to(&self, rows: &mut List) {
        [self.re, self.im].append_to(rows);
    }
}

impl<T: Rows, const N: usize> Rows for [T; N] {
    fn append_to(&self, rows: &mut List) {
        self.iter().for_each(|item| item.append_to(rows));
    }
}

impl<T: Rows> Rows for Vec<T> {
    fn append_to(&self, rows: &mut List) {
        self.iter().for_each(|item| item.append_to(rows));
    }
}

/// Column by column.
impl<T: Rows, R: Dim, C: Dim, S: RawStorage<T, R, C>> Rows for Matrix<T, R, C, S> {
    fn append_to(&self, rows: &mut List) {
        self.iter().for_each(|item| item.append_to(rows));
    }
}

macro_rules! tuples {
    ($(($($name:ident $place:tt),+))+) => {$(
        impl<$($name: Rows),+> Rows for ($($name,)+) {
            fn append_to(&self, rows: &mut List) {
                $(self.$place.append_to(rows);)+
            }
        }
    )+};
}
tuples!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3));
