//! Complex values. Each stands for two real expressions, and is defined where both are.

use super::builder::{Builder, Scalar, Symbolic};
use crate::function::complex::Complexes;
use crate::function::graph::Node;
use crate::function::operation::{Binary, Unary};
use crate::function::symbolic::Field;
use crate::model::builtin::Builtin;
use crate::model::error::{ErrorKind, Fault};

const TAKE_A_PART: &str = "take a real number from it with `re`, `im`, `abs` or `arg`";

#[derive(Default)]
pub(super) struct Pairs {
    parts: Vec<[Scalar; 2]>,
    /// Whether one has met a function that is not holomorphic. Until then, every expression is
    /// holomorphic in each complex variable, wherever it is smooth.
    is_taken_apart: bool,
}

impl Scalar {
    #[inline]
    pub(super) fn is_complex(self) -> bool {
        matches!(self, Self::Symbolic(Symbolic::Complex(_)))
    }
}

impl Builder {
    pub(super) fn complex(&mut self, parts: [Scalar; 2]) -> Scalar {
        // What is only counted is mostly alike, and so takes no memory.
        if self.pairs.parts.last() != Some(&parts) {
            self.pairs.parts.push(parts);
        }
        Scalar::Symbolic(Symbolic::Complex(self.pairs.parts.len() as u32 - 1))
    }

    /// The real and the imaginary part, neither of which has the other's holes.
    pub(super) fn both_parts(&self, scalar: Scalar) -> [Scalar; 2] {
        match scalar {
            Scalar::Symbolic(Symbolic::Complex(index)) => self.pairs.parts[index as usize],
            real => [real, Scalar::ZERO],
        }
    }

    /// A real value under its name, or the parts of a complex one under theirs.
    pub(super) fn named_parts(
        &mut self,
        name: String,
        scalar: Scalar,
    ) -> impl Iterator<Item = (String, Scalar)> + use<> {
        let parts = match scalar.is_complex() {
            true => {
                let [re, im] = part_names(&name);
                [Some((re, self.part(scalar, 0))), Some((im, self.part(scalar, 1)))]
            }
            false => [Some((name, scalar)), None],
        };
        parts.into_iter().flatten()
    }

    pub(super) fn promoted(&mut self, scalar: Scalar) -> Scalar {
        self.complex(self.both_parts(scalar))
    }

    /// Applies to reals as they are; or else, to all the real parts and to all the imaginary ones.
    pub(super) fn part_by_part<const N: usize>(
        &mut self,
        operands: [Scalar; N],
        mut function: impl FnMut(&mut Self, [Scalar; N]) -> Result<Scalar, Fault>,
    ) -> Result<Scalar, Fault> {
        if !operands.iter().any(|operand| operand.is_complex()) {
            return function(self, operands);
        }
        let [re, im] = [0, 1].map(|place| operands.map(|it| self.both_parts(it)[place]));
        let parts = [function(self, re)?, function(self, im)?];
        Ok(self.complex(parts))
    }

    #[inline]
    pub(super) fn real(&self, scalar: Scalar, what: &str) -> Result<Scalar, Fault> {
        match scalar.is_complex() {
            true => Err(self.not_real(format!("{what} must be real, but is complex"))),
            false => Ok(scalar),
        }
    }

    #[cold]
    pub(super) fn not_real(&self, cause: impl Into<String>) -> Fault {
        self.fault(ErrorKind::Value, cause).fix(TAKE_A_PART)
    }

    #[cold]
    pub(super) fn no_complex_form(&self, name: &str) -> Fault {
        self.not_real(format!("`{name}` takes real numbers, not complex ones")).fix_if(match name {
            "cbrt" => Some("write the principal cube root as `z^(1/3)`"),
            _ => None,
        })
    }

    /// `re`, `im`, `conj` or `arg`, of a real value too.
    pub(super) fn take_apart(&mut self, builtin: Builtin, scalar: Scalar) -> Scalar {
        let z = self.both_parts(scalar);
        self.pairs.is_taken_apart |= scalar.is_complex();
        match builtin {
            Builtin::Re => self.part(scalar, 0),
            Builtin::Im => self.part(scalar, 1),
            Builtin::Arg => Complexes(&self.formulas()).argument(&z),
            _ if !scalar.is_complex() => scalar,
            _ => {
                let parts = Complexes(&self.formulas()).conjugate(&z);
                self.complex(parts)
            }
        }
    }

    fn part(&mut self, scalar: Scalar, place: usize) -> Scalar {
        let z = self.both_parts(scalar);
        Complexes(&self.formulas()).part(&z, place)
    }

    /// `None` if the function has no complex form.
    pub(super) fn complex_unary(&mut self, operation: Unary, scalar: Scalar) -> Option<Scalar> {
        let z = self.both_parts(scalar);
        let parts = Complexes(&self.formulas()).unary(operation, &z)?;
        if operation == Unary::Abs {
            self.pairs.is_taken_apart = true;
            return Some(parts[0]);
        }
        Some(self.complex(parts))
    }

    /// `+`, `-`, `*`, `/` or a power, of which an operand is complex.
    #[cold]
    pub(super) fn complex_binary(&mut self, operation: Binary, a: Scalar, b: Scalar) -> Scalar {
        let (z, w) = (self.both_parts(a), self.both_parts(b));
        let is_norm = z[0] == w[0] && (self.negates(z[1], w[1]) || self.negates(w[1], z[1]));
        let reals = self.formulas();
        let complexes = Complexes(&reals);
        let parts = match operation {
            Binary::Add => complexes.plus(&z, &w),
            Binary::Sub => complexes.minus(&z, &w),
            // Its imaginary part would be an equation that always holds.
            Binary::Mul if is_norm => complexes.real(complexes.squared_modulus(&z)),
            Binary::Mul => complexes.times(&z, &w),
            Binary::Div => complexes.over(&z, &w),
            Binary::Pow => complexes.pow(&z, &w),
            _ => unreachable!("a function of two numbers takes real ones"),
        };
        self.complex(parts)
    }

    /// Whether these are the parts of one variable, which an expression can reach only together.
    fn is_declared_complex(&self, re: Scalar, im: Scalar) -> bool {
        let name = |part, prefix| {
            let Scalar::Symbolic(Symbolic::Built(id)) = part else { return None };
            let Node::Variable(index) = self.graph().node(id) else { return None };
            self.model.variables.get(index as usize)?.strip_prefix(prefix)
        };
        // An entry of a real vector that is called `re` goes on with a digit.
        name(re, "re(")
            .is_some_and(|it| !it.starts_with(char::is_numeric) && name(im, "im(") == Some(it))
    }

    fn negates(&self, a: Scalar, b: Scalar) -> bool {
        matches!([a, b], [Scalar::Symbolic(Symbolic::Built(a)), Scalar::Symbolic(Symbolic::Built(b))]
            if self.graph().node(a) == Node::Unary(Unary::Neg, b))
    }

    /// By a complex `x = a + i·b` it is Wirtinger's `(∂/∂a - i·∂/∂b)/2`, which for a holomorphic `y`
    /// is `∂/∂a`, by the equations of Cauchy and Riemann.
    pub(super) fn complex_derivative(&mut self, y: Scalar, x: Scalar) -> Result<Scalar, Fault> {
        let [a, b] = self.both_parts(x);
        let by_a = self.part_by_part([y], |this, [part]| this.derivative(part, a))?;
        if !x.is_complex() {
            return Ok(by_a);
        }
        if !self.pairs.is_taken_apart && self.is_declared_complex(a, b) {
            return Ok(self.promoted(by_a));
        }
        let by_b = self.part_by_part([y], |this, [part]| this.derivative(part, b))?;
        let i = self.complex([Scalar::ZERO, Scalar::ONE]);
        let turned = self.binary(Binary::Mul, i, by_b);
        let twice = self.binary(Binary::Sub, by_a, turned);
        Ok(self.binary(Binary::Div, twice, Scalar::whole(2)))
    }
}

pub(super) fn part_names(name: &str) -> [String; 2] {
    ["re", "im"].map(|part| format!("{part}({name})"))
}
