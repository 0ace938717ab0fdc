//! Decimals on their way into and out of `f64` intervals.

use boxwise::interval::{Decimal, F64, Interval};

use crate::support::on_every_kernel;

#[test]
fn a_decimal_gets_the_nearest_float_on_each_side() {
    let long = format!("1.{}1", "0".repeat(2000));
    let cases = [
        ("0", 0.0, 0.0),
        ("-0.375", -0.375, -0.375),
        ("0.1", 0.1f64.next_down(), 0.1),
        ("-0.3", (-0.3f64).next_down(), -0.3),
        ("1e22", 1e22, 1e22),
        ("1e23", 1e23, 1e23f64.next_up()),
        ("9007199254740993", 9007199254740992.0, 9007199254740994.0),
        (&long, 1.0, 1f64.next_up()),
        ("1e999999999", f64::MAX, f64::INFINITY),
        ("-1e-999999999", -5e-324, 0.0),
    ];
    on_every_kernel(|_| {
        for (text, lo, hi) in cases {
            assert_eq!(F64::from_decimal(&text.parse().unwrap()), F64::new(lo, hi), "{text}");
        }
    });
}

#[test]
fn printed_bounds_lie_outside() {
    let printed = |x: F64| x.outer_decimals().map(|bound| bound.map(|bound| bound.to_string()));
    let [lo, hi] = printed(F64::from_f64(-0.1));
    assert_eq!([lo.unwrap(), hi.unwrap()], ["-0.10000000000000001", "-0.1"]);
    assert_eq!(printed(F64::nonnegative()), [Some("0".to_owned()), None]);
}

#[test]
fn malformed_text_is_refused() {
    for text in ["", ".", "-", "1e", "e5", "1.2.3", "--1", "inf", "1 ", "1e1000000000", "٣"] {
        assert!(text.parse::<Decimal>().is_err(), "{text}");
    }
}

#[test]
fn a_decimal_of_any_length_gets_the_same_floats() {
    let enclosed = |text: String| F64::from_decimal(&text.parse().unwrap());
    let third = F64::new(1.0 / 3.0, (1.0f64 / 3.0).next_up());
    for length in [19, 20, 21, 800, 65_536, 655_360, 3_000_000] {
        let [threes, zeros, nines] = ["3", "0", "9"].map(|digit| digit.repeat(length));
        assert_eq!(enclosed(format!("0.{threes}")), third, "{length}");
        assert_eq!(enclosed(format!("-{threes}e-{length}")), -third, "{length}");
        assert_eq!(enclosed(format!("0.{nines}")), F64::new(1f64.next_down(), 1.0), "{length}");
        assert_eq!(enclosed(format!("1.{zeros}1")), F64::new(1.0, 1f64.next_up()), "{length}");
        assert_eq!(enclosed(format!("0.{zeros}5e{length}")), F64::from_f64(0.5), "{length}");
        assert_eq!(enclosed(format!("{threes}e400")), F64::new(f64::MAX, f64::INFINITY));
    }
}

#[test]
fn an_interval_prints_outward() {
    use boxwise::interval::{F64, Interval};

    let mut x = F64::new(1.0, 2.0);
    x /= F64::from_f64(-3.0);
    assert_eq!(
        format!("{x:.3}|{x:15.1}|{x:<15.1}|"),
        "[-0.667, -0.333]|   [-0.7, -0.3]|[-0.7, -0.3]   |"
    );
    assert_eq!(F64::from_f64(0.1).to_string(), "[0.1, 0.10000000000000001]");
    assert_eq!(format!("{} {}", F64::nonnegative(), F64::empty()), "[0, inf] [empty]");
    assert!(x.contains(-0.5) && !x.contains(0.0) && !x.contains(f64::NAN));
    assert!(!F64::entire().contains(f64::INFINITY) && !F64::empty().contains(0.0));
    x = F64::new(1.0, 2.0);
    x += F64::from_f64(3.0);
    x *= F64::from_f64(2.0);
    x -= F64::from_f64(1.0);
    assert!(x.contains(7.0) && x.contains(9.0) && x.width_f64() < 2.001);
}
