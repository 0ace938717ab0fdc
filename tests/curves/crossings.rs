//! Branches that cross, some of them in a face of the box.

use proptest::prelude::*;

use super::*;

/// The search ends with so many open curves, and a small undecided box at each crossing only.
#[track_caller]
fn assert_crossings<const N: usize>(text: &str, open: usize, crossings: &[[f64; N]]) {
    let found = all_curves(&text.parse().unwrap());
    let undecided = found.undecided();
    assert_eq!((found.stop(), counts(&found)), (None, (0, open)), "{text}");
    assert_eq!(undecided.len(), crossings.len(), "{text}: {undecided:?}");
    for at in crossings {
        let is_around = |x: &[F64]| holds(x, at) && width(x) < 1e-3;
        assert!(undecided.iter().any(|it| is_around(it.enclosure())), "{text}: {undecided:?}");
    }
}

#[test]
fn a_reef_has_seven_branches() {
    let text = "Variables m in [0, 1]; c in [0, 0.9]; g in [0.05, 0.8];
        Constraints t = 1 - m - c;
        0.2*m*c - g*m/(m + t) + 0.7*m*t = 0; t*c - 0.4*c - 0.2*m*c = 0;";
    assert_crossings(text, 7, &[[0.0, 0.6, 0.16], [0.0, 0.0, 0.7], [0.5, 0.0, 0.35]]);
}

proptest! {
    #![proptest_config(seeded(4))]

    /// The second species invades the first at one rate, and drives it out at another.
    #[test]
    fn competitors_exchange_branches((a, b) in (hundredths(30..90), hundredths(50..95))) {
        let text = format!(
            "Variables x in [0, 3]; y in [0, 3]; r in [0.1, 2.5];
             Constraints x*(r - x - {a}*y) = 0; y - y^2 - {b}*x*y = 0;"
        );
        assert_crossings(&text, 6, &[[0.0, 1.0, a], [1.0 / b, 0.0, 1.0 / b]]);
    }

    /// An endemic branch leaves the healthy one where each case causes one more.
    #[test]
    fn an_epidemic_has_one_threshold((onset, recovery) in (hundredths(10..90), hundredths(5..90))) {
        let text = format!(
            "Variables S in [0, 1]; E in [0, 1]; I in [0, 1]; b in [0, 2];
             Constraints 0.02 - b*S*I - 0.02*S = 0; b*S*I = ({onset} + 0.02)*E;
             {onset}*E = ({recovery} + 0.02)*I;"
        );
        assert_crossings(&text, 3, &[[1.0, 0.0, 0.0, (onset + 0.02) * (recovery + 0.02) / onset]]);
    }
}
