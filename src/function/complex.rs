//! Complex expressions, each a real and an imaginary part.
//!
//! Every branch cut comes from `atan2`, which jumps there and takes the value from above. The
//! formulas have no other jump, and each is undefined only where its function is.

use super::operation::{Binary, Calculus, Unary};
use super::symbolic::{Field, Symbolic};

/// Complex arithmetic on the real expressions of `S`. The four operations are those of [`Field`].
pub(crate) struct Complexes<'a, S>(pub(crate) &'a S);

type Parts<S> = [<S as Calculus>::Number; 2];

impl<S: Symbolic> Field for Complexes<'_, S> {
    type Element = Parts<S>;

    fn whole(&self, integer: i32) -> Parts<S> {
        self.real(self.0.integer(integer))
    }

    fn plus(&self, [a, b]: &Parts<S>, [c, d]: &Parts<S>) -> Parts<S> {
        [self.0.plus(a, c), self.0.plus(b, d)]
    }

    fn minus(&self, [a, b]: &Parts<S>, [c, d]: &Parts<S>) -> Parts<S> {
        [self.0.minus(a, c), self.0.minus(b, d)]
    }

    fn times(&self, z: &Parts<S>, w: &Parts<S>) -> Parts<S> {
        let (s, [a, b], [c, d]) = (self.0, self.needed(z), self.needed(w));
        let term = |u: Option<_>, v| u.zip(v).map_or_else(|| s.integer(0), |(u, v)| s.times(u, v));
        [s.minus(&term(a, c), &term(b, d)), s.plus(&term(a, d), &term(b, c))]
    }

    fn over(&self, z: &Parts<S>, w: &Parts<S>) -> Parts<S> {
        match self.0.vanishes(&w[1]) {
            true => self.divided(z, &w[0]),
            false => self.divided(&self.times(z, &self.conjugate(w)), &self.squared_modulus(w)),
        }
    }

    fn vanishes(&self, z: &Parts<S>) -> bool {
        z.iter().all(|part| self.0.vanishes(part))
    }

    fn with_holes_of(&self, [a, b]: &Parts<S>, [c, d]: &Parts<S>) -> Parts<S> {
        [self.0.with_holes_of(a, c), self.0.with_holes_of(b, d)]
    }
}

impl<S: Symbolic> Complexes<'_, S> {
    pub(crate) fn real(&self, x: S::Number) -> Parts<S> {
        [x, self.0.integer(0)]
    }

    /// The real part at 0 and the imaginary at 1, undefined wherever the other is.
    pub(crate) fn part(&self, z: &Parts<S>, place: usize) -> S::Number {
        self.0.with_holes_of(&z[place], &z[1 - place])
    }

    pub(crate) fn conjugate(&self, [x, y]: &Parts<S>) -> Parts<S> {
        [x.clone(), self.negated(y)]
    }

    pub(crate) fn modulus(&self, [x, y]: &Parts<S>) -> S::Number {
        self.0.of_two(Binary::Hypot, x, y)
    }

    /// In (-π, π], and undefined at zero.
    pub(crate) fn argument(&self, [x, y]: &Parts<S>) -> S::Number {
        self.0.of_two(Binary::Atan2, y, x)
    }

    /// The principal value; `None` for a function that has no complex form.
    pub(crate) fn unary(&self, operation: Unary, z: &Parts<S>) -> Option<Parts<S>> {
        let (s, [x, y]) = (self.0, z);
        let product = |f, g| s.times(&s.of_one(f, x), &s.of_one(g, y));
        let one = || self.whole(1);
        // f(z) = -i·g(i·z)
        let turned = |g| Some(self.turned_back(&self.unary(g, &self.turned(z))?));
        Some(match operation {
            Unary::Neg => [self.negated(x), self.negated(y)],
            Unary::Abs => self.real(self.modulus(z)),
            Unary::Powi(exponent) => self.powi(z, exponent),
            Unary::Sqrt => self.sqrt(z),
            Unary::Exp => self.polar(&s.of_one(Unary::Exp, x), y),
            Unary::Ln => self.ln(z),
            Unary::Log10 => self.divided(&self.ln(z), &s.of_one(Unary::Ln, &s.integer(10))),
            Unary::Sin => [product(Unary::Sin, Unary::Cosh), product(Unary::Cos, Unary::Sinh)],
            Unary::Cos => {
                [product(Unary::Cos, Unary::Cosh), self.negated(&product(Unary::Sin, Unary::Sinh))]
            }
            Unary::Sinh => [product(Unary::Sinh, Unary::Cos), product(Unary::Cosh, Unary::Sin)],
            Unary::Cosh => [product(Unary::Cosh, Unary::Cos), product(Unary::Sinh, Unary::Sin)],
            Unary::Tan => self.tan(z),
            Unary::Tanh => turned(Unary::Tan)?,
            Unary::Asinh => self.ln(&self.plus(z, &self.sqrt(&self.plus(&self.sqr(z), &one())))),
            Unary::Asin => turned(Unary::Asinh)?,
            Unary::Acos => {
                let right_angle = self.argument(&self.turned(&one()));
                self.minus(&self.real(right_angle), &self.unary(Unary::Asin, z)?)
            }
            Unary::Acosh => {
                let [above, below] = [self.plus(z, &one()), self.minus(z, &one())];
                self.ln(&self.plus(z, &self.times(&self.sqrt(&above), &self.sqrt(&below))))
            }
            Unary::Atanh => {
                let [above, below] = [self.plus(&one(), z), self.minus(&one(), z)];
                self.divided(&self.minus(&self.ln(&above), &self.ln(&below)), &s.integer(2))
            }
            Unary::Atan => turned(Unary::Atanh)?,
            _ => return None,
        })
    }

    /// The principal value of `z^w`. At `z = 0` it is defined only for a positive `w` whose
    /// imaginary part is zero as written. Use [`Unary::Powi`] for an integer, which has no cut.
    pub(crate) fn pow(&self, z: &Parts<S>, w: &Parts<S>) -> Parts<S> {
        let s = self.0;
        if s.vanishes(&w[1]) {
            let size = s.of_two(Binary::Pow, &self.modulus(z), &w[0]);
            return self.polar(&size, &s.times(&w[0], &self.argument_or_zero(z)));
        }
        let [x, y] = self.times(w, &self.ln(z));
        self.polar(&s.of_one(Unary::Exp, &x), &y)
    }

    /// By repeated squaring.
    fn powi(&self, z: &Parts<S>, exponent: i32) -> Parts<S> {
        let Some(top) = exponent.unsigned_abs().checked_ilog2() else {
            return self.with_holes_of(&self.whole(1), z);
        };
        let base = if exponent < 0 { self.over(&self.whole(1), z) } else { z.clone() };
        (0..top).rev().fold(base.clone(), |power, bit| match exponent.unsigned_abs() >> bit & 1 {
            0 => self.sqr(&power),
            _ => self.times(&self.sqr(&power), &base),
        })
    }

    fn sqr(&self, [x, y]: &Parts<S>) -> Parts<S> {
        let s = self.0;
        [s.minus(&self.square(x), &self.square(y)), s.times(&s.integer(2), &s.times(x, y))]
    }

    /// In polar form, since the algebraic one has a kink along the positive axis.
    fn sqrt(&self, z: &Parts<S>) -> Parts<S> {
        let half = self.0.over(&self.argument_or_zero(z), &self.0.integer(2));
        self.polar(&self.0.of_one(Unary::Sqrt, &self.modulus(z)), &half)
    }

    fn ln(&self, z: &Parts<S>) -> Parts<S> {
        [self.0.of_one(Unary::Ln, &self.modulus(z)), self.argument(z)]
    }

    /// `(sin 2x + i·sinh 2y) / (2·cos²x + 2·sinh²y)`, with both divided by `cosh²y`, so that far
    /// from the axis no large numbers meet.
    fn tan(&self, [x, y]: &Parts<S>) -> Parts<S> {
        let s = self.0;
        let (cosine, tanh) = (s.of_one(Unary::Cos, x), s.of_one(Unary::Tanh, y));
        let small = s.of_one(Unary::Powi(-2), &s.of_one(Unary::Cosh, y));
        let divisor = s.plus(&s.times(&self.square(&cosine), &small), &self.square(&tanh));
        let real = s.times(&s.times(&s.of_one(Unary::Sin, x), &cosine), &small);
        self.divided(&[real, tanh], &divisor)
    }

    fn argument_or_zero(&self, z: &Parts<S>) -> S::Number {
        let x = self.0.select(&self.modulus(z), &self.0.integer(1), &z[0]);
        self.argument(&[x, z[1].clone()])
    }

    fn polar(&self, size: &S::Number, angle: &S::Number) -> Parts<S> {
        [Unary::Cos, Unary::Sin].map(|f| self.0.times(size, &self.0.of_one(f, angle)))
    }

    fn divided(&self, z: &Parts<S>, divisor: &S::Number) -> Parts<S> {
        self.needed(z)
            .map(|part| part.map_or_else(|| self.0.integer(0), |x| self.0.over(x, divisor)))
    }

    /// Its parts, less one that is zero. The other stays, to carry the holes of whatever it meets.
    fn needed<'z>(&self, [x, y]: &'z Parts<S>) -> [Option<&'z S::Number>; 2] {
        match (self.0.vanishes(x), self.0.vanishes(y)) {
            (_, true) => [Some(x), None],
            (true, _) => [None, Some(y)],
            _ => [Some(x), Some(y)],
        }
    }

    /// `i·z`
    fn turned(&self, [x, y]: &Parts<S>) -> Parts<S> {
        [self.negated(y), x.clone()]
    }

    /// `-i·z`
    fn turned_back(&self, [x, y]: &Parts<S>) -> Parts<S> {
        [y.clone(), self.negated(x)]
    }

    pub(crate) fn squared_modulus(&self, [x, y]: &Parts<S>) -> S::Number {
        self.0.plus(&self.square(x), &self.square(y))
    }

    fn square(&self, x: &S::Number) -> S::Number {
        if self.0.vanishes(x) { x.clone() } else { self.0.of_one(Unary::Powi(2), x) }
    }

    fn negated(&self, x: &S::Number) -> S::Number {
        self.0.minus(&self.0.integer(0), x)
    }
}
