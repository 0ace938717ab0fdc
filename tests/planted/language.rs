//! What the language has beyond the tape's operations, as text and as values. The derivatives and
//! series here share nothing with the reader's.

use boxwise::interval::Interval;

use crate::expressions::Expression::{Call, Number, Power, Variable};
use crate::expressions::{Doubt, Expression};
use crate::support::{Oracle, Random, exact};

const QUOTIENTS: [&str; 3] = ["sinc", "atanhc", "atanhccc"];
/// Other ways to write what [`meaning`] says, of operands `$0` and `$1`.
const FORMS: [&str; 6] = [
    "log($0) + $1",
    "max($0, $1, 0.5)",
    "trace((($0, 1); (2, $1)))",
    "(0, 0, 1)*cross(($0; 1; 0), (2; $1; 0))",
    "sum($i=1:2, $i*$0) + $1",
    "inf([2, 5])*$0 + mid([1, 5])*$1 - sup([0, 1])",
];

pub fn call<const N: usize>(name: &'static str, operands: [Expression; N]) -> Expression {
    Call(name, operands.into())
}

/// Puts derivatives, quotients and other forms into `e`. `zeros[i]` is a difference of variable `i`
/// that is zero at the planted point, which is where a quotient's value is patched in.
pub fn enriched(e: &Expression, zeros: &[Expression], random: &mut Random) -> Expression {
    let e = match e {
        Power(base, exponent) => Power(enriched(base, zeros, random).into(), *exponent),
        // The exponent must stay no integer.
        Call("pow", ab) => call("pow", [enriched(&ab[0], zeros, random), ab[1].clone()]),
        Call(name, all) => Call(name, all.iter().map(|u| enriched(u, zeros, random)).collect()),
        leaf => leaf.clone(),
    };
    let by = random.below(zeros.len());
    let (e, diffs) = match random.below(20) {
        0 => (call(random.pick(&FORMS), [e, Variable(by)]), 0),
        1 => (call(random.pick(&QUOTIENTS), [e]), random.below(3)),
        2 | 3 => {
            let zero = zeros[by].clone();
            let argument = if random.below(2) == 0 { zero } else { call("*", [zero, e]) };
            (call(random.pick(&QUOTIENTS), [argument]), random.below(4))
        }
        4 | 5 => (e, 1 + random.below(2)),
        _ => (e, 0),
    };
    (0..diffs).fold(e, |e, _| {
        let by = if random.below(4) == 0 { random.below(zeros.len()) } else { by };
        call("diff", [e, Variable(by)])
    })
}

pub fn text(e: &Expression, symbols: &[String]) -> String {
    match e {
        Power(base, n) => Power(Variable(0).into(), *n).text(&[text(base, symbols)]),
        Call(name, operands) => {
            let texts: Vec<String> = operands.iter().map(|u| text(u, symbols)).collect();
            if !FORMS.contains(name) {
                return of_slots(name, texts.len()).text(&texts);
            }
            // An inner sum is shorter, so it has another index.
            let form = name.replace("$i", &format!("i{}", texts[0].len()));
            format!("({})", form.replace("$0", &texts[0]).replace("$1", &texts[1]))
        }
        leaf => leaf.text(symbols),
    }
}

fn of_slots(name: &'static str, operands: usize) -> Expression {
    Call(name, (0..operands).map(Variable).collect())
}

/// The expression for [`value`], without forms and `diff`. `None` if it differentiates a jump,
/// which the language refuses, or more than four times, which makes it too large.
pub fn meaning(e: &Expression) -> Option<Expression> {
    let (name, operands) = match e {
        _ if nested_diffs(e) > 4 => return None,
        Power(base, exponent) => return Some(Power(meaning(base)?.into(), *exponent)),
        Call(name, operands) => (*name, operands.iter().map(meaning).collect::<Option<Vec<_>>>()?),
        leaf => return Some(leaf.clone()),
    };
    let (a, b) = (operands[0].clone(), operands[operands.len() - 1].clone());
    let times = |factor, u| call("*", [Number(factor), u]);
    Some(match (name, FORMS.iter().position(|form| *form == name), &b) {
        ("diff", _, Variable(by)) => call("where", [a.clone(), derivative(&a, *by)?]),
        (_, Some(0), _) => call("+", [call("ln", [a]), b]),
        (_, Some(1), _) => call("max", [call("max", [a, b]), Number("0.5")]),
        (_, Some(2), _) => call("+", [a, b]),
        (_, Some(3), _) => call("-", [call("*", [a, b]), Number("2")]),
        (_, Some(4), _) => call("+", [times("3", a), b]),
        (_, Some(5), _) => call("-", [call("+", [times("2", a), times("3", b)]), Number("1")]),
        _ => Call(name, operands),
    })
}

fn nested_diffs(e: &Expression) -> usize {
    match e {
        Power(base, _) => nested_diffs(base),
        Call(name, all) => {
            usize::from(*name == "diff") + all.iter().map(nested_diffs).max().unwrap_or(0)
        }
        _ => 0,
    }
}

fn mentions(e: &Expression, variable: usize) -> bool {
    match e {
        Variable(index) => *index == variable,
        Number(_) => false,
        Power(base, _) => mentions(base, variable),
        Call(_, operands) => operands.iter().any(|u| mentions(u, variable)),
    }
}

/// It brings three operations of its own:
/// - `where(f, g)` is `g` where `f` is defined;
/// - `branch(t, a, b)` is `a` where `t < 0` and `b` where `t > 0`, and left open at a tie;
/// - a quotient with `k` more operands, which are not read, is its `k`th derivative.
fn derivative(e: &Expression, by: usize) -> Option<Expression> {
    let d = |u: &Expression| derivative(u, by);
    let [plus, minus, times, over] =
        ["+", "-", "*", "/"].map(|name| move |a, b| call(name, [a, b]));
    let (one, sqr) = (|| Number("1"), |u| call("sqr", [u]));
    let (name, operands) = match e {
        _ if !mentions(e, by) => return Some(Number("0")),
        Power(u, n) => {
            let size = (0..n.abs()).fold(Number("0"), |sum, _| plus(sum, one()));
            let factor = if *n < 0 { call("-", [size]) } else { size };
            return Some(times(times(factor, Power(u.clone(), n - 1)), d(u)?));
        }
        Call(name, operands) => (*name, operands.as_slice()),
        _ => return Some(one()),
    };
    let (u, y) = (operands[0].clone(), e.clone());
    let outer = match (name, operands) {
        _ if QUOTIENTS.contains(&name) => Call(name, [operands, &[one()]].concat()),
        ("where", [f, g]) => return d(f).and(Some(call("where", [y, d(g)?]))),
        ("chi" | "branch", [_, a, b]) => return d(&u).and(Some(call("branch", [u, d(a)?, d(b)?]))),
        (_, [_, v]) => {
            let (du, dv, v) = (d(&u)?, d(v)?, v.clone());
            return Some(match name {
                "+" | "-" => call(name, [du, dv]),
                "*" => plus(times(du, v), times(u, dv)),
                "/" => over(minus(times(du, v.clone()), times(u, dv)), sqr(v)),
                "min" => call("branch", [minus(u, v), du, dv]),
                "max" => call("branch", [minus(v, u), du, dv]),
                "pow" => times(y, plus(times(dv, call("ln", [u.clone()])), over(times(v, du), u))),
                "hypot" => over(plus(times(u, du), times(v, dv)), y),
                "atan2" => {
                    let norm = plus(sqr(u.clone()), sqr(v.clone()));
                    over(minus(times(v, du), times(u, dv)), norm)
                }
                _ => panic!("no derivative of {name}"),
            });
        }
        ("sign" | "floor" | "ceil", _) => return None,
        ("-", _) => Number("-1"),
        ("abs", _) => call("branch", [u, Number("-1"), one()]),
        ("sqr", _) => times(Number("2"), u),
        ("sqrt", _) => over(Number("0.5"), y),
        ("cbrt", _) => over(y, times(Number("3"), u)),
        ("exp", _) => y,
        ("log10", _) => over(one(), times(u, call("ln", [Number("10")]))),
        ("ln", _) => over(one(), u),
        ("sin", _) => call("cos", [u]),
        ("cos", _) => call("-", [call("sin", [u])]),
        ("tan", _) => Power(call("cos", [u]).into(), -2),
        ("asin", _) => over(one(), call("cos", [y])),
        ("acos", _) => over(Number("-1"), call("sin", [y])),
        ("atan", _) => sqr(call("cos", [y])),
        ("sinh", _) => call("cosh", [u]),
        ("cosh", _) => call("sinh", [u]),
        ("tanh", _) => Power(call("cosh", [u]).into(), -2),
        ("asinh", _) => over(one(), call("cosh", [y])),
        ("acosh", _) => over(one(), call("sinh", [y])),
        ("atanh", _) => over(one(), minus(one(), sqr(u))),
        _ => panic!("no derivative of {name}"),
    };
    Some(times(outer, d(&operands[0])?))
}

/// The values of a [`meaning`] on a box where it is proved to be continuous.
pub fn value(e: &Expression, x: &[Oracle]) -> Result<Oracle, Doubt> {
    let (name, operands) = match e {
        Power(base, n) => return Power(Variable(0).into(), *n).value(&[value(base, x)?]),
        // A formula may fail where the derivative exists, so that proves nothing.
        Call("where", fg) => {
            return value(&fg[0], x).and(value(&fg[1], x).or(Err(Doubt::Irregular)));
        }
        Call(name, operands) => (*name, operands),
        leaf => return leaf.value(x),
    };
    let values = operands.iter().map(|u| value(u, x)).collect::<Result<Vec<_>, _>>()?;
    match name {
        "branch" if values[0].contains_zero() => Err(Doubt::Irregular),
        "branch" => of_slots("chi", 3).value(&values),
        _ if QUOTIENTS.contains(&name) => quotient(name, values.len() - 1, values[0]),
        _ => of_slots(name, values.len()).value(&values),
    }
}

/// The derivative of this order, up to 4, of `sinc`, `atanhc` or `atanhccc`.
fn quotient(name: &str, order: usize, u: Oracle) -> Result<Oracle, Doubt> {
    if u.mag_f64() > 0.25 {
        let x = || Variable(0);
        let formula = match name {
            "sinc" => call("/", [call("sin", [x()]), x()]),
            "atanhc" => call("/", [call("atanh", [x()]), x()]),
            _ => call("/", [call("-", [call("atanh", [x()]), x()]), Power(x().into(), 3)]),
        };
        return value(&(0..order).fold(formula, |f, _| derivative(&f, 0).unwrap()), &[u]);
    }
    // No coefficient exceeds 1, so the terms from degree 60 on add up to less than 2·60⁴/4⁵⁶.
    let mut sum = Oracle::from_f64s(-1e-25, 1e-25);
    let (whole, mut of_sinc) = (|n: usize| Oracle::from_f64(n as f64), exact("1"));
    for degree in (0..60).step_by(2) {
        let coefficient = match name {
            "sinc" => of_sinc,
            "atanhc" => whole(1) / whole(degree + 1),
            _ => whole(1) / whole(degree + 3),
        };
        if let Some(left) = degree.checked_sub(order) {
            let factor = coefficient * whole((left + 1..=degree).product());
            sum = sum.plus(&(factor * u.powi(left as i32)));
        }
        of_sinc = -of_sinc / whole((degree + 2) * (degree + 3));
    }
    Ok(sum)
}
