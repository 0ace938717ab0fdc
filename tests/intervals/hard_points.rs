//! The arguments at which implementations of elementary functions tend to fail.

use std::f64::consts::{FRAC_PI_2, LN_2};

use boxwise::interval::{F64, Mp, U128};

use crate::against_mpfr::{Operand, assert_encloses, assert_tight};
use crate::support::{ELEMENTARY, on_every_kernel};

/// Checks the floats next to `centre` and `-centre`, alone and as intervals from there.
fn check_around(names: &[&str], centre: f64) {
    let unused = Operand::point(0.0);
    let near = [centre.next_down().next_down(), centre.next_down(), centre, centre.next_up()];
    for point in near.into_iter().filter(|x| x.is_finite()).flat_map(|x| [x, -x]) {
        let beyond = Operand { lo: point, point, hi: point.next_up() };
        for (name, x) in
            names.iter().flat_map(|name| [(name, Operand::point(point)), (name, beyond)])
        {
            assert_encloses::<F64>(name, x, unused, 0);
            assert_encloses::<Mp<U128>>(name, x, unused, 0);
            assert_tight(name, x, unused, 0);
        }
    }
}

const PERIODIC: [&str; 3] = ["sin", "cos", "tan"];

#[test]
fn near_multiples_of_half_pi() {
    let large = (7..62).flat_map(|bits| [(1u64 << bits) - 1, 1 << bits, (1 << bits) / 3]);
    // The last range is where `F64` starts to reduce an angle before it counts turns.
    for multiple in (0..100).chain(large).chain(667_540..667_550) {
        check_around(&PERIODIC, multiple as f64 * FRAC_PI_2);
    }
    // The float nearest to a multiple of π/2 of all.
    check_around(&PERIODIC, 6_381_956_970_095_103.0 * 2f64.powi(797));
}

#[test]
fn from_subnormals_to_huge_arguments() {
    for exponent in (-1074..-60).step_by(29).chain(-60..70).chain((70..1024).step_by(17)) {
        let power = 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
        check_around(&ELEMENTARY, power);
    }
    check_around(&PERIODIC, 1e22);
}

#[test]
fn edges_of_domains_and_of_overflow() {
    let overflow = f64::MAX.ln();
    let underflow = [f64::MIN_POSITIVE.ln(), 1074.0 * LN_2, 1075.0 * LN_2];
    let edges = [0.0, 1.0, f64::MIN_POSITIVE, f64::MAX, overflow, overflow + LN_2, 27.5 * LN_2];
    on_every_kernel(|_| {
        for edge in edges.into_iter().chain(underflow) {
            check_around(&ELEMENTARY, edge);
            check_around(&["sqrt", "sqr", "recip"], edge);
        }
    });
}

#[test]
fn pairs_of_extreme_operands() {
    let sizes = [0.0, 5e-324, 1e-308, 1e-160, 0.5, 1f64.next_down(), 1.0, 3.0, 1e160, f64::MAX];
    let points = || sizes.into_iter().flat_map(|x| [x, -x]).map(Operand::point);
    on_every_kernel(|_| {
        for (x, y) in points().flat_map(|x| points().map(move |y| (x, y))) {
            for name in ["add", "sub", "mul", "div", "pow", "atan2"] {
                assert_encloses::<F64>(name, x, y, 0);
                assert_tight(name, x, y, 0);
            }
        }
    });
}

#[test]
fn inputs_that_other_libraries_got_wrong() {
    let (base, exponent) = (Operand::point(1.000000165283302), Operand::point(3841421737.7279005));
    assert_encloses::<F64>("pow", base, exponent, 0);
    assert_encloses::<Mp<U128>>("pow", base, exponent, 0);
    check_around(&["tan"], 1072893.1611090843);
}
