//! The functions that every model knows.

use crate::function::Unary;

macro_rules! builtins {
    ($($name:literal $variant:ident $($unary:ident)?,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Builtin { $($variant),* }

        impl Builtin {
            pub(super) const NAMES: &[&str] = &[$($name),*];

            pub(super) fn named(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    "log" => Some(Self::Ln),
                    _ => None,
                }
            }

            pub(super) fn name(self) -> &'static str {
                Self::NAMES[self as usize]
            }

            /// Its node, if it is a function of one number that has one.
            pub(super) fn unary(self) -> Option<Unary> {
                match self {
                    Self::Sqr => Some(Unary::Powi(2)),
                    $($(Self::$variant => Some(Unary::$unary),)?)*
                    _ => None,
                }
            }
        }
    };
}

builtins! {
    "abs" Abs Abs, "sign" Sign Sign, "floor" Floor Floor, "ceil" Ceil Ceil,
    "sqr" Sqr, "sqrt" Sqrt Sqrt, "exp" Exp Exp, "ln" Ln Ln, "pow" Pow,
    "sin" Sin Sin, "cos" Cos Cos, "tan" Tan Tan,
    "asin" Asin Asin, "acos" Acos Acos, "atan" Atan Atan, "atan2" Atan2,
    "sinh" Sinh Sinh, "cosh" Cosh Cosh, "tanh" Tanh Tanh,
    "asinh" Asinh Asinh, "acosh" Acosh Acosh, "atanh" Atanh Atanh,
    "min" Min, "max" Max, "chi" Chi,
    "sinc" Sinc, "atanhc" Atanhc, "atanhccc" Atanhccc,
    "trace" Trace, "cross" Cross, "diff" Diff, "sum" Sum,
    "inf" Inf, "mid" Mid, "sup" Sup,
}

impl Builtin {
    /// The least number of arguments, and whether it takes more.
    pub(super) fn arity(self) -> (u32, bool) {
        match self {
            Self::Min | Self::Max | Self::Diff => (2, true),
            Self::Pow | Self::Atan2 | Self::Cross => (2, false),
            Self::Chi => (3, false),
            _ => (1, false),
        }
    }
}

/// How to write what other languages have a name for.
pub(super) fn spelling_here(name: &str) -> Option<&'static str> {
    Some(match name {
        "e" => "exp(1)",
        "Inf" | "INF" | "infinity" | "Infinity" | "infty" => "oo",
        "arcsin" => "asin",
        "arccos" => "acos",
        "arctan" => "atan",
        "log10" => "ln(x)/ln(10)",
        "log2" => "ln(x)/ln(2)",
        "cot" => "cos(x)/sin(x)",
        "sec" => "1/cos(x)",
        "csc" => "1/sin(x)",
        "sind" => "sin(x*pi/180)",
        "cosd" => "cos(x*pi/180)",
        "tand" => "tan(x*pi/180)",
        "mod" | "modulo" => "a - b*floor(a/b)",
        "norm" => "sqrt(x'*x)",
        "dot" => "x'*y",
        "hypot" => "sqrt(x^2 + y^2)",
        _ => return None,
    })
}
