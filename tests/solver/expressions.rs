//! Random expressions over every operation, as text and as values.

use boxwise::interval::{Elementary, Interval};

use crate::support::{Oracle, Random, exact};

const FUNCTIONS: [&str; 23] = [
    "-", "abs", "sign", "floor", "ceil", "sqr", "sqrt", "exp", "ln", "sin", "cos", "tan", "asin",
    "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "cbrt", "log10",
];
const OPERATORS: [&str; 13] =
    ["+", "+", "-", "-", "*", "*", "*", "/", "min", "max", "pow", "atan2", "hypot"];
const NUMBERS: [&str; 10] = ["0", "1", "2", "3", "0.5", "0.1", "0.3", "1.7", "-1", "-0.7"];

#[derive(Clone, Debug)]
pub enum Expression {
    Variable(usize),
    Number(&'static str),
    Power(Box<Self>, i32),
    Call(&'static str, Vec<Self>),
}

/// Why an expression has no value on a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// It is undefined at every point.
    Undefined,
    /// It may have a hole or a jump.
    Irregular,
}

use Expression::{Call, Number, Power, Variable};

impl Expression {
    pub fn random(random: &mut Random, variables: usize, depth: u32) -> Self {
        let operand = |random: &mut Random| Self::random(random, variables, depth - 1);
        match if depth == 0 { random.below(4) } else { random.below(24) } {
            0 => Number(random.pick(&NUMBERS)),
            1..4 => Variable(random.below(variables)),
            4..7 => Power(operand(random).into(), random.pick(&[-3, -2, -1, 0, 1, 2, 3, 4, 5, 9])),
            7..14 => Call(random.pick(&FUNCTIONS), vec![operand(random)]),
            14 => Call("chi", vec![operand(random), operand(random), operand(random)]),
            // An operand that occurs twice is shared on the tape, and may be factored out.
            15 => {
                let shared = operand(random);
                let product = Call("*", vec![shared.clone(), operand(random)]);
                Call("-", vec![product, Power(shared.into(), random.pick(&[1, 2, 3]))])
            }
            _ => match random.pick(&OPERATORS) {
                // The exponent is never an integer, which would make it another operation.
                "pow" => {
                    let exponent = Call("+", vec![operand(random), Number("0.3137")]);
                    Call("pow", vec![operand(random), exponent])
                }
                name => Call(name, vec![operand(random), operand(random)]),
            },
        }
    }

    /// With these names or numbers for the variables.
    pub fn text(&self, x: &[String]) -> String {
        match self {
            Variable(index) => format!("({})", x[*index]),
            Number(decimal) => format!("({decimal})"),
            Power(base, exponent) => format!("({}^({exponent}))", base.text(x)),
            Call(name, operands) => {
                let operands: Vec<String> = operands.iter().map(|u| u.text(x)).collect();
                if name.len() == 1 && operands.len() == 2 {
                    format!("({})", operands.join(name))
                } else {
                    format!("({name}({}))", operands.join(","))
                }
            }
        }
    }

    /// Its values on a box where it is proved to be continuous.
    pub fn value(&self, x: &[Oracle]) -> Result<Oracle, Doubt> {
        let (value, is_continuous) = match self {
            Variable(index) => (x[*index], true),
            Number(decimal) => (exact(decimal), true),
            Power(base, exponent) => {
                let base = base.value(x)?;
                (base.powi(*exponent), *exponent >= 0 || !base.contains_zero())
            }
            Call(name, operands) => {
                let operands: Result<Vec<_>, _> = operands.iter().map(|u| u.value(x)).collect();
                apply(name, &operands?)
            }
        };
        match (value.is_empty(), is_continuous) {
            (true, _) => Err(Doubt::Undefined),
            (_, true) => Ok(value),
            _ => Err(Doubt::Irregular),
        }
    }
}

/// The result, and whether the operation is continuous on its operands.
fn apply(name: &str, operands: &[Oracle]) -> (Oracle, bool) {
    let range = Oracle::from_f64s;
    let step = |value: Oracle| (value, value.is_point());
    match (name, operands) {
        ("-", [u]) => (-*u, true),
        ("abs", [u]) => (u.abs(), true),
        ("sign", [u]) => step(u.sign()),
        ("floor", [u]) => step(u.floor()),
        ("ceil", [u]) => step(u.ceil()),
        ("sqr", [u]) => (u.sqr(), true),
        ("sqrt", [u]) => (u.sqrt(), u.is_subset(&Oracle::nonnegative())),
        ("exp", [u]) => (u.exp(), true),
        ("ln", [u]) => (u.ln(), u.is_positive()),
        ("cbrt", [u]) => (u.root(3).hull(&-u.negated().root(3)), true),
        ("log10", [u]) => (u.ln().over(&range(10.0, 10.0).ln()), u.is_positive()),
        ("hypot", [u, v]) => ((u.sqr() + v.sqr()).sqrt(), true),
        ("sin", [u]) => (u.sin(), true),
        ("cos", [u]) => (u.cos(), true),
        ("tan", [u]) => (u.tan(), !u.cos().contains_zero()),
        ("asin", [u]) => (u.asin(), u.is_subset(&range(-1.0, 1.0))),
        ("acos", [u]) => (u.acos(), u.is_subset(&range(-1.0, 1.0))),
        ("atan", [u]) => (u.atan(), true),
        ("sinh", [u]) => (u.sinh(), true),
        ("cosh", [u]) => (u.cosh(), true),
        ("tanh", [u]) => (u.tanh(), true),
        ("asinh", [u]) => (u.asinh(), true),
        ("acosh", [u]) => (u.acosh(), u.is_subset(&range(1.0, f64::INFINITY))),
        ("atanh", [u]) => (u.atanh(), u.is_interior(&range(-1.0, 1.0))),
        ("+", [u, v]) => (u.plus(v), true),
        ("-", [u, v]) => (u.minus(v), true),
        ("*", [u, v]) => (u.times(v), true),
        ("/", [u, v]) => (u.over(v), !v.contains_zero()),
        ("min", [u, v]) => (u.min(v), true),
        ("max", [u, v]) => (u.max(v), true),
        ("pow", [u, v]) => {
            (u.pow(v), u.is_positive() || (u.is_subset(&Oracle::nonnegative()) && v.is_positive()))
        }
        ("atan2", [y, x]) => (y.atan2(x), !y.contains_zero() || x.is_positive()),
        ("chi", [test, _, high]) if test.is_positive() => (*high, true),
        ("chi", [test, low, _]) => (*low, test.is_subset(&range(f64::NEG_INFINITY, 0.0))),
        _ => panic!("no operation {name} of {} operands", operands.len()),
    }
}

pub fn names(variables: usize) -> Vec<String> {
    (0..variables).map(|index| format!("x{index}")).collect()
}
