//! From a guess to a root and the region around it.

use boxwise::interval::{F64, Interval};
use boxwise::{Error, Obstacle, Status, Verified};

use crate::support::{Random, holds, model, overlap};

const PAPER: &str = "Variables x in [0, 5]; y in [0, 5]; Constraints x^2 + y^2 = 25; x*y = 12;";

fn verify(text: &str, guess: &[f64]) -> Result<Verified, Obstacle> {
    let model = model(text);
    boxwise::verify(&model, model.domain(), guess).unwrap().into_proof()
}

#[test]
fn the_papers_example_has_radii_zero_and_one() {
    let verified = verify(PAPER, &[3.0, 4.0]).unwrap();
    assert_eq!(verified.root().enclosure(), [3.0, 4.0].map(F64::from_f64));
    assert_eq!(verified.inclusion_radius(), Some(0.0));
    assert!((1.0 - 1e-14..1.0).contains(&verified.exclusion_radius().unwrap()));
    let region = verified.root().unique_in();
    assert!(holds(region, &[2.000001, 3.000001]) && holds(region, &[3.999999, 4.999999]));
    assert!(!holds(region, &[4.0, 3.0]), "the other root is on the corner of the open region");
}

#[test]
fn a_rough_guess_is_refined() {
    for (text, guess, root) in [
        (PAPER, &[2.9, 4.2][..], &[3.0, 4.0][..]),
        // Undamped, Newton's method diverges from here, and leaves the domain from there.
        ("Variables x; Constraints atan(x - 1) = 0;", &[30.0], &[1.0]),
        ("Variables x in [0, 100]; Constraints ln(x) = 0;", &[50.0], &[1.0]),
        // The first step leads to the root at -π, outside the box.
        ("Variables x in [-0.5, 3]; Constraints sin(x) = 0;", &[1.35], &[0.0]),
    ] {
        let verified = verify(text, guess).unwrap();
        let enclosure = verified.root().enclosure();
        assert!(holds(enclosure, root), "{text}: {enclosure:?}");
        assert!(enclosure.iter().all(|side| side.width_f64() < 1e-13), "{text}: {enclosure:?}");
    }
}

#[test]
fn a_guess_that_leads_nowhere_says_why() {
    for (constraints, guess, obstacle) in [
        ("x^2 + 1 = 0", 0.7, Obstacle::Diverged),
        ("x^2 = 2", 0.0, Obstacle::Singular),
        ("(x - 1)^2 = 0", 2.0, Obstacle::Blurred),
        ("sqrt(x) = 1", -1.0, Obstacle::Undefined),
        ("sign(x) + x = 0.5", 0.0, Obstacle::Diverged),
        ("x = 7", 1.0, Obstacle::Outside),
        ("x^2 = 4; x <= 0", 1.5, Obstacle::Inequality),
    ] {
        let text = format!("Variables x in [-5, 5]; Constraints {constraints};");
        assert_eq!(verify(&text, &[guess]).err(), Some(obstacle), "{constraints}");
    }
}

#[test]
fn a_root_on_an_edge_is_marked() {
    for (text, on_boundary) in [
        ("Variables x in [0, 0.1]; Constraints 10*x = 1;", true),
        ("Variables x in [0, 2]; Constraints x^2 = 2; x^2 <= 2;", true),
        ("Variables x in [0, 2]; Constraints x^2 = 2; x <= 1.5;", false),
    ] {
        assert_eq!(verify(text, &[1.0]).unwrap().root().on_boundary(), on_boundary, "{text}");
    }
}

#[test]
fn the_region_stops_short_of_a_root_behind_a_kink_or_a_pole() {
    for (equation, other) in
        [("abs(x) = 0.5", -0.5), ("1/x^2 = 4", -0.5), ("x = floor(x) + 0.5", 1.5)]
    {
        let verified = verify(&format!("Variables x; Constraints {equation};"), &[0.45]).unwrap();
        let region = verified.root().unique_in();
        assert!(holds(region, &[0.3]) && holds(region, &[0.7]), "{equation}: {region:?}");
        assert!(!holds(region, &[other]), "{equation}: {region:?}");
    }
}

#[test]
fn a_linear_system_has_no_other_root_anywhere() {
    let verified =
        verify("Variables x; y; Constraints x + y = 3; x - y = 1;", &[0.0, 0.0]).unwrap();
    assert_eq!(verified.root().unique_in(), [F64::entire(); 2]);
    assert_eq!(verified.exclusion_radius(), Some(f64::INFINITY));
}

#[test]
fn unknowns_of_very_different_sizes_each_get_a_fitting_region() {
    let text = "Variables x; y; Constraints x^2 = 1e-12; y^2 = 1e12;";
    let verified = verify(text, &[2e-6, 2e6]).unwrap();
    let region = verified.root().unique_in();
    assert!(holds(region, &[2.5e-6, 2.5e6]) && region[0].lo() > -1e-6 && region[1].lo() > -1e6);
}

#[test]
fn an_interval_constant_is_covered_for_each_value() {
    let text = "Constants c in [3.9, 4.1]; Variables x in [-5, 5]; Constraints x^2 = c;";
    let verified = verify(text, &[1.0]).unwrap();
    let root = verified.root();
    assert!(holds(root.enclosure(), &[3.9f64.sqrt()]) && holds(root.enclosure(), &[4.1f64.sqrt()]));
    assert!(root.unique_in()[0].lo() > -3.9f64.sqrt() && root.unique_in()[0].lo() < 0.0);
}

#[test]
fn no_region_holds_another_root_that_solve_finds() {
    let (random, mut pairs) = (&mut Random(3), 0);
    for _ in 0..40 {
        let [a, b, c, d] = [(); 4].map(|()| random.between(0.5, 2.0));
        let text = format!(
            "Variables x in [-3, 3]; y in [-3, 3];
             Constraints sin({a}*x*y + x) = y/({b} + x^2); x^3 - {c}*x*y + exp(y/2) = {d};"
        );
        let found = boxwise::solve(&model(&text), model(&text).domain()).unwrap();
        assert_eq!(found.status(), Status::Complete, "{text}");
        for root in found.roots() {
            let guess: Vec<f64> = root.enclosure().iter().map(|x| x.mid_f64() + 1e-5).collect();
            let verified = verify(&text, &guess).unwrap();
            assert!(overlap(verified.root().enclosure(), root.enclosure()), "{text}");
            assert!(verified.exclusion_radius().unwrap() > 1e-4, "{text}");
            for other in found.roots().iter().filter(|other| *other != root) {
                assert!(!overlap(verified.root().unique_in(), other.enclosure()), "{text}");
                pairs += 1;
            }
        }
    }
    assert!(pairs > 50, "only {pairs} pairs of roots");
}

#[test]
fn a_bad_question_is_refused() {
    let (square, wide) = (model(PAPER), model("Variables x; y; Constraints x = y;"));
    let refusal = |model: &boxwise::Model, guess: &[f64]| {
        boxwise::verify(model, model.domain(), guess).unwrap_err()
    };
    assert!(matches!(refusal(&square, &[1.0]), Error::Length { .. }));
    assert!(matches!(refusal(&square, &[1.0, f64::NAN]), Error::Setting { .. }));
    assert!(matches!(refusal(&wide, &[1.0, 1.0]), Error::Shape { .. }));
}

#[cfg(feature = "mpfr")]
#[test]
fn more_precision_proves_a_root_of_wilkinsons_polynomial() {
    use boxwise::interval::{Mp, U256};

    let mut coefficients = vec![1i128];
    for root in 1..=20 {
        coefficients.push(0);
        (1..coefficients.len()).rev().for_each(|k| coefficients[k] -= root * coefficients[k - 1]);
    }
    let terms: Vec<String> =
        (0..=20).map(|k| format!("({})*x^{}", coefficients[k], 20 - k)).collect();
    let text = format!("Variables x in [0, 21]; Constraints {} = 0;", terms.join(" + "));
    assert_eq!(verify(&text, &[15.001]).err(), Some(Obstacle::Blurred));

    let model = model(&text);
    let attempt = boxwise::Solver::<Mp<U256>>::new().verify(&model, model.domain(), &[15.001]);
    let verified = attempt.unwrap().into_proof().unwrap();
    let (root, region) = (&verified.root().enclosure()[0], &verified.root().unique_in()[0]);
    assert!(Mp::from_f64(15.0).is_subset(root) && root.width_f64() < 1e-50);
    assert!((1e-8..2.0).contains(&region.width_f64()), "{region:?}");
}
