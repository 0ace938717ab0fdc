//! The functions that every model knows.

use std::sync::LazyLock;

use hashbrown::HashMap;

use crate::function::operation::{Binary, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Builtin {
    /// The operation at this place among the named ones. A byte keeps an instruction small.
    Unary(u8),
    Binary(u8),
    Sqr,
    Pow,
    Min,
    Max,
    Chi,
    Sinc,
    Atanhc,
    Atanhccc,
    Trace,
    Cross,
    Diff,
    Sum,
    Inf,
    Mid,
    Sup,
    If,
    Det,
    Inv,
    Re,
    Im,
    Conj,
    Arg,
    BesselJ,
    BesselY,
}

/// How many arguments a function takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arity {
    Exactly(u32),
    AtLeast(u32),
}

impl Builtin {
    /// Each with its name. Those that are more than one operation come last, and so take the name.
    pub(super) fn all() -> impl Iterator<Item = (&'static str, Self)> {
        use Builtin::{
            Arg, Atanhc, Atanhccc, BesselJ, BesselY, Chi, Conj, Cross, Det, Diff, If, Im, Inf, Inv,
            Max, Mid, Min, Pow, Re, Sinc, Sqr, Sum, Sup, Trace,
        };
        #[rustfmt::skip]
        const OWN: &[(&str, Builtin)] = &[
            ("sqr", Sqr), ("pow", Pow), ("min", Min), ("max", Max), ("chi", Chi),
            ("sinc", Sinc), ("atanhc", Atanhc), ("atanhccc", Atanhccc),
            ("trace", Trace), ("cross", Cross), ("diff", Diff), ("sum", Sum),
            ("inf", Inf), ("mid", Mid), ("sup", Sup), ("if", If), ("det", Det), ("inv", Inv),
            ("re", Re), ("im", Im), ("conj", Conj), ("arg", Arg),
            ("besselj", BesselJ), ("bessely", BesselY),
        ];
        let unary =
            Unary::NAMED.iter().zip(0..).map(|(entry, place)| (entry.0, Self::Unary(place)));
        let binary =
            Binary::NAMED.iter().zip(0..).map(|(entry, place)| (entry.0, Self::Binary(place)));
        unary.chain(binary).chain(OWN.iter().copied())
    }

    pub(super) fn named(name: &str) -> Option<Self> {
        static BY_NAME: LazyLock<HashMap<&str, Builtin>> =
            LazyLock::new(|| Builtin::all().collect());
        BY_NAME.get(if name == "log" { "ln" } else { name }).copied()
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Unary(place) => Unary::NAMED[usize::from(place)].0,
            _ => Self::all().find(|&(_, builtin)| builtin == self).expect("each has a name").0,
        }
    }

    pub(super) fn arity(self) -> Arity {
        match self {
            Self::Min | Self::Max | Self::Diff => Arity::AtLeast(2),
            Self::Binary(_) | Self::Pow | Self::Cross | Self::BesselJ | Self::BesselY => {
                Arity::Exactly(2)
            }
            Self::Chi | Self::If => Arity::Exactly(3),
            _ => Arity::Exactly(1),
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
        "log2" => "ln(x)/ln(2)",
        "cot" => "cos(x)/sin(x)",
        "sec" => "1/cos(x)",
        "csc" => "1/sin(x)",
        "sind" => "sin(x*pi/180)",
        "cosd" => "cos(x*pi/180)",
        "tand" => "tan(x*pi/180)",
        "mod" | "modulo" => "a - b*floor(a/b)",
        "norm" => "sqrt(x'*x)",
        "real" | "Re" => "re",
        "imag" | "Im" => "im",
        "ifelse" | "piecewise" | "where" => "if(a <= b, u, v)",
        "j0" | "J0" => "besselj(0, x)",
        "j1" | "J1" => "besselj(1, x)",
        "jn" | "jv" => "besselj(n, x)",
        "yn" | "yv" => "bessely(n, x)",
        "factorial" => "gamma(n + 1)",
        "dot" => "x'*y",
        _ => return None,
    })
}
