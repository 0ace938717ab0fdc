//! What the tests of every interval type share.

use std::sync::{Mutex, PoisonError};

use boxwise::interval::{Elementary, Kernels};

/// Runs `test` with each set of kernels. The choice holds for the whole process, so tests that
/// make it take turns.
pub fn on_every_kernel(mut test: impl FnMut(Kernels)) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    for kernels in Kernels::available() {
        assert!(kernels.activate());
        test(kernels);
    }
}

/// The most floats by which a bound of `outer` lies outside that of `inner`; `None` if it does not
/// contain `inner`. An interval is its bounds, or `None` if it is empty.
pub fn excess(outer: Option<(f64, f64)>, inner: Option<(f64, f64)>) -> Option<u64> {
    let rank = |x: f64| x.abs().to_bits() as i64 * if x < 0.0 { -1 } else { 1 };
    match (outer, inner) {
        (None, None) => Some(0),
        (None, Some(_)) => None,
        (Some(_), None) => Some(u64::MAX),
        (Some(outer), Some(inner)) => (outer.0 <= inner.0 && inner.1 <= outer.1).then(|| {
            rank(outer.0).abs_diff(rank(inner.0)).max(rank(outer.1).abs_diff(rank(inner.1)))
        }),
    }
}

pub fn bounds(x: &impl Elementary) -> Option<(f64, f64)> {
    (!x.is_empty()).then(|| x.to_f64s())
}

/// A forward operation by its name in IEEE 1788; `None` if we offer none. `n` is the integer
/// operand of `pown` and `rootn`.
pub fn forward<I: Elementary>(name: &str, operands: &[I], n: i32) -> Option<I> {
    Some(match (name, operands) {
        ("neg", [x]) => x.negated(),
        ("recip", [x]) => I::one().over(x),
        ("sqr", [x]) => x.sqr(),
        ("sqrt", [x]) => x.sqrt(),
        ("abs", [x]) => x.abs(),
        ("sign", [x]) => x.sign(),
        ("floor", [x]) => x.floor(),
        ("ceil", [x]) => x.ceil(),
        ("pown", [x]) => x.powi(n),
        ("rootn", [x]) => x.root(n.unsigned_abs().max(1)),
        ("exp", [x]) => x.exp(),
        ("log", [x]) => x.ln(),
        ("sin", [x]) => x.sin(),
        ("cos", [x]) => x.cos(),
        ("tan", [x]) => x.tan(),
        ("asin", [x]) => x.asin(),
        ("acos", [x]) => x.acos(),
        ("atan", [x]) => x.atan(),
        ("sinh", [x]) => x.sinh(),
        ("cosh", [x]) => x.cosh(),
        ("tanh", [x]) => x.tanh(),
        ("asinh", [x]) => x.asinh(),
        ("acosh", [x]) => x.acosh(),
        ("atanh", [x]) => x.atanh(),
        ("add", [x, y]) => x.plus(y),
        ("sub", [x, y]) => x.minus(y),
        ("mul", [x, y]) => x.times(y),
        ("div", [x, y]) => x.over(y),
        ("min", [x, y]) => x.min(y),
        ("max", [x, y]) => x.max(y),
        ("intersection", [x, y]) => x.intersect(y),
        ("convexHull", [x, y]) => x.hull(y),
        ("atan2", [y, x]) => y.atan2(x),
        ("pow", [x, y]) => x.pow(y),
        _ => return None,
    })
}

pub const ELEMENTARY: [&str; 14] = [
    "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh",
    "acosh", "atanh",
];

/// How many floats a bound of `F64` may lie outside the tightest one; `None` for the operations
/// that chain several roundings.
pub fn allowed_excess(name: &str) -> Option<u64> {
    match name {
        _ if ELEMENTARY.contains(&name) || name == "atan2" => Some(2),
        _ if name.starts_with("pow") || name == "rootn" || name.contains("Rev") => None,
        _ => Some(1),
    }
}
