//! The IEEE 1788 test vectors of ITF1788, read from the shared directory if there is one.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::{env, fs};

use boxwise::interval::{DoubleDouble, Elementary, F64};

use crate::support::{allowed_excess, bounds, excess, forward, on_every_kernel};

type Bounds = Option<(f64, f64)>;

/// Vectors that expect more than the hull of the solutions, with that hull, which we test against.
/// For a base from 1/4 to 1, a power of at least 2 takes an exponent of at most -1/2. The others
/// are a float or two too wide, which only a type with more bits can show.
const TOO_WIDE: [&str; 10] = [
    "powRev2 [0.25, 0.5] [2.0, infinity] [entire] = [-infinity, -0.5]",
    "powRev2 [0.25, 1.0] [2.0, infinity] [entire] = [-infinity, -0.5]",
    "pownRev [0X0P+0,0X0.0000000000001P-1022] -7 = [0x1.588cea3f093bdp+153,infinity]",
    "pownRev [-0X0.0000000000001P-1022,-0X0P+0] -7 = [-infinity,-0x1.588cea3f093bdp+153]",
    "sinRevBin [0X1.FFFFFFFFFFFFFP-1,0X1P+0] [1.57,1.58 ] = \
        [0x1.921fb50442d18p+0,0x1.921fb58442d19p+0]",
    "cosRevBin [-1.0,-1.0] [3.14,3.15] = [0x1.921fb54442d18p+1,0x1.921fb54442d19p+1]",
    "cosRevBin [-0X1P+0,-0X1.FFFFFFFFFFFFFP-1] [3.14,3.15] = \
        [0x1.921fb52442d18p+1,0x1.921fb56442d19p+1]",
    "cosRevBin [-0X1P+0,-0X1.FFFFFFFFFFFFFP-1] [-3.15,-3.14] = \
        [-0x1.921fb56442d19p+1,-0x1.921fb52442d18p+1]",
    "tanRevBin [0X1.D02967C31CDB4P+53,0X1.D02967C31CDB5P+53] [-1.5708,1.5708] = \
        [-0x1.921fb54442d19p+0,0x1.921fb54442d19p+0]",
    "tanRevBin [0X1.72CECE675D1FCP-52,0X1.72CECE675D1FDP-52] [-3.15,3.15] = \
        [-0x1.921fb54442d18p+1,0x1.921fb54442d1ap+1]",
];

/// For operations that chain roundings: room for those, and none for a piece that holds no solution.
const CHAINED_LIMIT: u64 = 1000;

struct Vector {
    text: String,
    name: String,
    operands: Vec<Bounds>,
    integer: i32,
    expected: Vec<Bounds>,
}

/// A decimal stands for the nearest float, and a hexadecimal one is exact.
fn number(text: &str) -> f64 {
    let text = text.trim().to_ascii_lowercase();
    let Some((sign, hexadecimal)) = text.split_once("0x") else {
        return text.parse().unwrap_or_else(|_| panic!("`{text}` is no number"));
    };
    let (mantissa, exponent) = hexadecimal.split_once('p').unwrap();
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = u128::from_str_radix(&[whole, fraction].concat(), 16).unwrap() as f64;
    let exponent = exponent.parse::<i32>().unwrap() - 4 * fraction.len() as i32;
    let size = digits * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
    if sign == "-" { -size } else { size }
}

fn intervals(text: &str) -> Vec<Bounds> {
    let interval = |inside: &str| match (inside.trim(), inside.split_once(',')) {
        ("empty", _) => None,
        ("entire", _) => Some((f64::NEG_INFINITY, f64::INFINITY)),
        (_, Some((lo, hi))) => Some((number(lo), number(hi))),
        (point, None) => Some((number(point), number(point))),
    };
    text.split('[').skip(1).map(|rest| interval(rest.split_once(']').unwrap().0)).collect()
}

/// `None` for a vector with decorations, which we do not have.
fn vector(line: &str) -> Option<Vector> {
    if line.contains("]_") || line.contains("nai") {
        return None;
    }
    let (call, result) = line.split_once('=')?;
    let hull =
        TOO_WIDE.iter().find_map(|vector| vector.strip_prefix(call.trim())?.strip_prefix(" ="));
    let result = hull.unwrap_or(result);
    Some(Vector {
        text: line.to_owned(),
        name: call.split_whitespace().next()?.to_owned(),
        operands: intervals(call),
        integer: call.rsplit(']').next()?.trim().parse().unwrap_or(0),
        expected: intervals(result),
    })
}

/// Every statement of every file.
fn statements() -> Option<Vec<String>> {
    let beside = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../shared");
    let directory =
        env::var_os("BOXWISE_SHARED").map_or_else(beside, PathBuf::from).join("itf1788");
    let Ok(entries) = fs::read_dir(&directory) else {
        crate::notice::notice(&format!(
            "skipped every ITF1788 vector: there is no {}",
            directory.display()
        ));
        return None;
    };
    let mut statements = Vec::new();
    for path in entries.map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension == "itl") {
            let text = fs::read_to_string(path).unwrap();
            let code = text.split("/*").map(|part| part.split_once("*/").map_or(part, |p| p.1));
            let lines =
                code.flat_map(str::lines).map(|line| line.split("//").next().unwrap().trim());
            statements.extend(lines.filter(|line| line.ends_with(';')).map(str::to_owned));
        }
    }
    Some(statements)
}

fn evaluate<I: Elementary>(vector: &Vector) -> Option<Vec<I>> {
    let interval = |bounds: &Bounds| bounds.map_or(I::empty(), |(lo, hi)| I::from_f64s(lo, hi));
    let mut operands: Vec<I> = vector.operands.iter().map(interval).collect();
    if vector.name.ends_with("Rev") {
        operands.push(I::entire());
    }
    let name = vector.name.trim_end_matches("Bin").trim_end_matches("Ten");
    let result = match (name, &operands[..]) {
        ("mulRevToPair", [factor, z]) => return Some(z.div_pieces(factor).into()),
        ("mulRev", [factor, z, x]) => z.mul_rev(factor, x),
        ("absRev", [z, x]) => z.abs_rev(x),
        ("sqrRev", [z, x]) => z.powi_rev(2, x),
        ("pownRev", [z, x]) => z.powi_rev(vector.integer, x),
        ("sinRev", [z, x]) => z.sin_rev(x),
        ("cosRev", [z, x]) => z.cos_rev(x),
        ("tanRev", [z, x]) => z.tan_rev(x),
        ("coshRev", [z, x]) => z.cosh_rev(x),
        ("powRev1", [exponent, z, base]) => z.pow_rev_base(exponent, base),
        ("powRev2", [base, z, exponent]) => z.pow_rev_exponent(base, exponent),
        _ => forward(name, &operands, vector.integer)?,
    };
    Some(vec![result])
}

/// Runs the vectors, and prints the counts and each operation's worst excess in floats.
fn run<I: Elementary>(label: &str, allowed: impl Fn(&str) -> Option<u64>) {
    let Some(statements) = statements() else { return };
    let (mut ran, mut failures) = (0, Vec::new());
    let mut worst = BTreeMap::<String, u64>::new();
    for vector in statements.iter().filter_map(|line| vector(line)) {
        let Some(results) = evaluate::<I>(&vector) else { continue };
        assert_eq!(results.len(), vector.expected.len(), "{}", vector.text);
        ran += 1;
        for (ours, theirs) in results.iter().zip(&vector.expected) {
            let limit = allowed(&vector.name).unwrap_or(CHAINED_LIMIT);
            match excess(bounds(ours), *theirs) {
                Some(floats) if floats <= limit => {
                    let entry = worst.entry(vector.name.clone()).or_default();
                    *entry = floats.max(*entry);
                }
                _ => failures.push(format!("{} gave {ours:?}", vector.text)),
            }
        }
    }
    worst.retain(|_, floats| *floats > 0);
    crate::notice::notice(&format!(
        "{label}: ran {ran} vectors, skipped {}",
        statements.len() - ran
    ));
    crate::notice::notice(&format!("{label}: worst excess of a bound, in floats: {worst:?}"));
    assert!(failures.is_empty(), "{label}:\n{}", failures.join("\n"));
    assert!(ran > 4000, "the vectors were not all read");
}

#[test]
fn f64_intervals_contain_the_expected_results_tightly() {
    on_every_kernel(|kernels| run::<F64>(&kernels.to_string(), allowed_excess));
}

#[test]
fn double_double_intervals_contain_the_expected_results_tightly() {
    run::<DoubleDouble>("106 bits", |_| Some(6));
}

#[cfg(feature = "mpfr")]
#[test]
fn mpfr_intervals_of_53_bits_give_the_tightest_results() {
    let allowed = |name: &str| allowed_excess(name).filter(|_| name != "atan2").map(|_| 0);
    run::<boxwise::interval::Mp<typenum::U53>>("53 bits", allowed);
}
