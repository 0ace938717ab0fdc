//! Parameter regions, against the paper and against `solve`.

use boxwise::interval::{F64, Interval};
use boxwise::{Error, Obstacle, Predictor, Real, Region, RegionOptions, Status, System};

use crate::support::{ARM, CIRCLE_HYPERBOLA, Random, holds, model, overlap, solve_at, unknowns};

fn region(
    text: &str,
    options: impl Into<RegionOptions>,
    guess: &[f64],
) -> Result<Region, Obstacle> {
    let model = model(text);
    boxwise::region(&model, model.domain(), options, guess).unwrap().into_proof()
}

/// At random parameters and at both extreme corners, `solve` finds a root where the region says
/// there is one, and none where it says there is none.
#[track_caller]
fn assert_agrees_with_solve(text: &str, parameters: &[usize], region: &Region) {
    let (random, whole) = (&mut Random(4), region.parameters());
    let corners = [F64::lower, F64::upper].map(|end| whole.iter().map(end).collect());
    for s in (0..12).map(|_| random.point_in(&whole)).chain(corners) {
        let (found, enclosure) = (solve_at(text, parameters, &s), region.solution_at(&s).unwrap());
        assert_eq!(found.status(), Status::Complete, "{text} at {s:?}");
        let roots = || found.roots().iter().map(|root| unknowns(root.enclosure(), parameters));
        assert!(roots().any(|root| overlap(&root, &enclosure)), "{text}: no root at {s:?}");
        let excluded = region.exclusion_at(&s).unwrap();
        for root in roots().filter(|root| overlap(root, &excluded)) {
            assert!(overlap(&root, &enclosure), "{text}: the root {root:?} at {s:?} is excluded");
        }
    }
}

#[test]
fn section_5_of_the_paper_is_reproduced() {
    let root = 13f64.sqrt();
    for (predictor, mu, radius) in [
        (Predictor::tangent(), 0.343, 0.4509205),
        (Predictor::secant(&[root, root, 0.0]), 0.149, 0.4253179),
    ] {
        let options = RegionOptions::new(&[2]).predictor(predictor);
        let published =
            region(CIRCLE_HYPERBOLA, options.clone().as_published(), &[3.0, 4.0, 1.0]).unwrap();
        let (inclusion, exclusion) = (published.inclusion_radius(), published.exclusion_radius());
        assert!((published.mu() - mu).abs() < 1e-3, "{}", published.mu());
        assert!(radius - 1e-6 < inclusion && inclusion < exclusion && exclusion < radius + 1e-6);
        let s = published.parameters()[0];
        assert!((s.lo() - (1.0 - mu)).abs() < 1e-3 && (s.hi() - (1.0 + mu)).abs() < 1e-3);
        assert_agrees_with_solve(CIRCLE_HYPERBOLA, &[2], &published);

        let sharper = region(CIRCLE_HYPERBOLA, options, &[3.0, 4.0, 1.0]).unwrap();
        assert!(1.4 * mu < sharper.mu() && sharper.mu() < 1.0, "the folds are at 0 and 2");
        assert_agrees_with_solve(CIRCLE_HYPERBOLA, &[2], &sharper);
    }
}

#[test]
fn any_smooth_system_with_any_number_of_parameters_gets_a_region() {
    let kepler = "Variables m in [0, 3]; x in [-9, 9]; e in [0, 1]; Constraints x - e*sin(x) = m;";
    let three = "Variables x in [0.1, 9]; y in [-9, 9]; a in [0, 2]; b in [0, 2]; c in [0, 2];
                 Constraints exp(a*x) + y/x = 3*b; ln(x) + atan(y*c) = 0.3;";
    let unbounded = "Variables x; s; Constraints x^3 + x = s;";
    let limited = "Variables x in [0, 9]; s in [0, 9]; Constraints x^2 = s; x <= 2.2;";
    let cases: [(&str, &[usize], &[f64], f64); 5] = [
        (ARM, &[3, 2], &[1.7, 1.0, 2.0, 0.0], 0.15),
        (kepler, &[0, 2], &[1.0, 1.5, 0.5], 0.15),
        (three, &[2, 3, 4], &[1.0, 0.3, 1.0, 1.0, 1.0], 0.005),
        (unbounded, &[1], &[1.0, 2.0], 0.5),
        (limited, &[1], &[2.0, 4.0], 0.5),
    ];
    for (text, parameters, guess, least) in cases {
        let region = region(text, parameters, guess).unwrap();
        assert!(region.mu() > least, "{text}: {}", region.mu());
        assert_agrees_with_solve(text, parameters, &region);
    }
}

#[test]
fn a_linear_system_is_limited_by_its_search_box_alone() {
    let text = "Variables x in [0, 3]; s in [-10, 10]; Constraints x = 2*s;";
    for options in [RegionOptions::new(&[1]), RegionOptions::new(&[1]).as_published()] {
        let mu = region(text, options, &[1.0, 0.5]).unwrap().mu();
        assert!((0.16..=0.5).contains(&mu), "{mu}");
    }
    let region = region(text, &[1], &[1.0, 0.5]).unwrap();
    assert!(region.mu() > 0.499 && region.inclusion_radius() == 0.0);
}

#[test]
fn the_enclosure_narrows_toward_the_centre_and_ends_with_the_region() {
    let region = region(CIRCLE_HYPERBOLA, &[2], &[2.9, 4.2, 1.0]).unwrap();
    let width = |s: f64| region.solution_at(&[s]).unwrap()[0].width_f64();
    assert!(width(1.0) < 1e-13 && width(1.1) < width(1.5));
    for outside in [&[1.99][..], &[f64::NAN], &[], &[1.0, 1.0]] {
        assert_eq!(region.solution_at(outside), None);
    }
}

#[test]
fn the_scaling_shapes_the_region() {
    let options = RegionOptions::new(&[2, 3]).scaling(&[1.0, 2.0, 1.0, 0.1]);
    let region = region(ARM, options, &[1.7, 1.0, 2.0, 0.0]).unwrap();
    let widths: Vec<f64> = region.parameters().iter().map(F64::width_f64).collect();
    assert!(
        (widths[0] / widths[1] - 10.0).abs() < 1e-9 && (widths[0] / region.mu() - 2.0).abs() < 1e-9
    );
    assert_agrees_with_solve(ARM, &[2, 3], &region);
}

#[test]
fn a_users_predictor_is_followed_however_poor() {
    /// `curvature·s² + 7`. The shift does not matter.
    struct Parabola(f64);
    impl System<1, 1> for Parabola {
        fn eval<T: Real>(&self, [s]: [T; 1]) -> [T; 1] {
            [s.sqr() * self.0 + 7]
        }
    }
    let text = "Variables x in [-5, 5]; s in [-2, 2]; Constraints x + x^3/10 = s^2;";
    let along = |curvature| {
        let predictor = Predictor::custom(Parabola(curvature).compile::<F64>().unwrap());
        let region =
            region(text, RegionOptions::new(&[1]).predictor(predictor), &[0.9, 1.0]).unwrap();
        assert_agrees_with_solve(text, &[1], &region);
        region
    };
    let (good, poor) = (along(0.8), along(-3.0));
    assert!(good.mu() > 2.0 * poor.mu(), "{} and {}", good.mu(), poor.mu());
    let predicted = good.center()[0].mid_f64() + 0.8 * (1.21 - 1.0);
    let enclosure = good.solution_at(&[1.1]).unwrap();
    assert!(holds(&enclosure, &[predicted]) && (enclosure[0].mid_f64() - predicted).abs() < 1e-12);
}

#[test]
fn no_region_is_claimed_where_there_is_none() {
    for (constraints, guess, obstacle) in [
        ("x^2 = s", [0.0, 0.0], Obstacle::Singular),
        ("x^2 = s", [0.3, -1.0], Obstacle::Diverged),
        ("x = s", [0.0, 9.0], Obstacle::Outside),
        ("x = s; x <= 0", [1.0, 1.0], Obstacle::Inequality),
        ("2*x + abs(x) = s", [0.0, 0.0], Obstacle::NotSmooth),
        ("x = 2*s", [2.0, 1.0], Obstacle::NoRoom),
        ("x = s; x <= 1", [1.0, 1.0], Obstacle::NoRoom),
    ] {
        let text = format!("Variables x in [-2, 2]; s in [-2, 2]; Constraints {constraints};");
        assert_eq!(region(&text, &[1], &guess).err(), Some(obstacle), "{constraints}");
    }
    let kink = "Variables x in [-9, 9]; s in [-9, 9]; Constraints abs(x) = s;";
    assert!((0.99..=1.0).contains(&region(kink, &[1], &[1.0, 1.0]).unwrap().mu()));
}

#[test]
fn a_bad_question_is_refused() {
    let model = model(CIRCLE_HYPERBOLA);
    let refusal = |options: RegionOptions| {
        boxwise::region(&model, model.domain(), options, &[3.0, 4.0, 1.0]).unwrap_err()
    };
    let of_s = || RegionOptions::new(&[2]);
    for options in [
        RegionOptions::new(&[]),
        RegionOptions::new(&[3]),
        RegionOptions::new(&[2, 2]),
        of_s().scaling(&[1.0, 0.0, 1.0]),
        of_s().predictor(Predictor::secant(&[4.0, 3.0, 1.0])),
    ] {
        assert!(matches!(refusal(options), Error::Setting { .. }));
    }
    assert!(matches!(refusal(RegionOptions::new(&[1, 2])), Error::Shape { .. }));
    assert!(matches!(refusal(of_s().scaling(&[1.0])), Error::Length { .. }));
    let wrong = Predictor::custom(model.compile::<F64>().unwrap());
    assert!(matches!(refusal(of_s().predictor(wrong)), Error::Length { .. }));
}
