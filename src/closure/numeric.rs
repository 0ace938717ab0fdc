//! The traits of num-traits, through which other crates compute with an [`Expr`].

use std::ops::{Rem, RemAssign};

use num_traits::{FromPrimitive, Inv, MulAdd, Num, One, Pow, Zero};

use crate::error::Error;
use crate::function::expr::Expr;
use crate::function::graph::{Constraints, Graph, Node};
use crate::function::recording::read;
use crate::function::{Arithmetic, Function, Real, Regularity, Tape};
use crate::interval::{Decimal, F64, Interval};

/// An answer that could differ from point to point fails the system, so no branch is taken silently.
impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        read([*self, *other], |recording, [u, v]| {
            let is_number = |id| matches!(recording.graph.node(id), Node::Number(_));
            if u != v && !(is_number(u) && is_number(v)) {
                recording.refuse(
                    "the closure compares an expression, by `==` or `is_zero`, but the answer may \
                     differ from point to point; write `x.at_most(y).choose(u, v)`",
                );
            }
            u == v
        })
    }
}

impl Default for Expr {
    fn default() -> Self {
        Self::zero()
    }
}

impl Zero for Expr {
    fn zero() -> Self {
        0.into()
    }

    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }
}

impl One for Expr {
    fn one() -> Self {
        1.into()
    }
}

/// With the sign of the dividend, as for `f64`.
impl<Right: Into<Self>> Rem<Right> for Expr {
    type Output = Self;

    fn rem(self, right: Right) -> Self {
        let size = right.into().abs();
        self - self.sign() * (self.abs() / size).floor() * size
    }
}

impl<Right: Into<Self>> RemAssign<Right> for Expr {
    fn rem_assign(&mut self, right: Right) {
        *self = *self % right;
    }
}

impl Num for Expr {
    type FromStrRadixErr = Error;

    /// In base 10 only, and exactly.
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Error> {
        let decimal = text.parse::<Decimal>().ok().filter(|_| radix == 10);
        decimal.map(Self::from).ok_or_else(|| Error::Constant { written: text.to_owned() })
    }
}

impl FromPrimitive for Expr {
    fn from_i64(integer: i64) -> Option<Self> {
        Some(Decimal::from(integer).into())
    }

    fn from_u64(integer: u64) -> Option<Self> {
        Some(Self::decimal(&integer.to_string()))
    }

    /// The shortest decimal that reads back as it, as for `f32` once that is widened.
    fn from_f64(x: f64) -> Option<Self> {
        Decimal::shortest(x).map(Self::from)
    }

    fn from_f32(x: f32) -> Option<Self> {
        Self::from_f64(x.into())
    }
}

impl Inv for Expr {
    type Output = Self;

    fn inv(self) -> Self {
        self.powi(-1)
    }
}

impl MulAdd for Expr {
    type Output = Self;

    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }
}

impl Pow<i32> for Expr {
    type Output = Self;

    fn pow(self, exponent: i32) -> Self {
        self.powi(exponent)
    }
}

impl Expr {
    /// A power, as in a model: of any base if the exponent is a constant whole number. Any other, and a
    /// [`parameter`](crate::parameter) whatever its value, needs a base that is not negative.
    pub fn powf(self, exponent: impl Into<Self>) -> Self {
        let exponent = exponent.into();
        match exponent.whole() {
            Some(whole) => self.powi(whole),
            None => Real::pow(self, exponent),
        }
    }

    pub(super) fn whole(self) -> Option<i32> {
        let mut alone = Graph::default();
        let id =
            read([self], |it, [id]| alone.import_constant((&it.graph, id), &mut <_>::default()))?;
        let constant = Constraints { graph: alone, equations: vec![id], ..<_>::default() };
        let (values, regularity) =
            Tape::build(&constant.into(), Arithmetic::elementary()).ok()?.values(&[]);
        let near = F64::lo(&values[0]) as i32;
        (regularity >= Regularity::Defined && values == [F64::from_f64(near.into())])
            .then_some(near)
    }
}
