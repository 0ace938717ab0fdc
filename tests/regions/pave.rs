//! Pavings, against `solve` and against known areas.

use std::f64::consts::PI;

use boxwise::interval::{F64, Interval};
use boxwise::{Error, Paving, Solver, Status, Stop};

use crate::support::{ARM, CIRCLE_HYPERBOLA, Random, model, overlap, solve_at, unknowns};

fn pave(text: &str, parameters: &[usize], resolution: &[f64]) -> Paving {
    let model = model(text);
    Solver::new().threads(1).pave(&model, model.domain(), parameters, resolution).unwrap()
}

/// At a random parameter of each tile, `solve` finds a root in a feasible tile's enclosure, none for
/// an infeasible tile, and none outside a boundary tile's unknowns.
#[track_caller]
fn assert_agrees_with_solve(
    text: &str,
    parameters: &[usize],
    paving: &Paving,
    random: &mut Random,
) {
    let mut roots_in = |tile: &[F64]| {
        let found = solve_at(text, parameters, &random.point_in(tile));
        assert_eq!(found.status(), Status::Complete, "{text} in {tile:?}");
        found.roots().iter().map(|root| unknowns(root.enclosure(), parameters)).collect::<Vec<_>>()
    };
    for tile in paving.feasible() {
        let roots = roots_in(tile.parameters());
        assert!(roots.iter().any(|root| overlap(root, tile.solution())), "{text}: {tile:?}");
    }
    for tile in paving.infeasible() {
        assert!(roots_in(tile.parameters()).is_empty(), "{text}: {tile:?}");
    }
    for tile in paving.boundary() {
        let roots = roots_in(tile.parameters());
        assert!(
            roots.iter().all(|root| overlap(root, tile.unknowns().unwrap())),
            "{text}: {tile:?}"
        );
    }
    let total = paving.feasible_share() + paving.infeasible_share() + paving.boundary_share();
    assert!((total - 1.0).abs() < 1e-9, "{text}: the tiles fill {total}");
}

#[test]
fn random_systems_agree_with_solve() {
    let (random, mut shares) = (&mut Random(5), [0.0; 2]);
    for _ in 0..6 {
        let [a, b, c, d] = [(); 4].map(|()| random.between(0.5, 2.0));
        let text = format!(
            "Variables p in [-2, 2]; x in [-2, 2]; q in [-2, 2]; y in [-1.5, 2];
             Constraints x^2 + {a}*y^2 + p*x = {b} + q; sin({c}*x) + x*y/2 = p; x + y*q <= {d};"
        );
        let paving = pave(&text, &[2, 0], &[0.13]);
        assert_agrees_with_solve(&text, &[2, 0], &paving, random);
        shares = [shares[0] + paving.feasible_share(), shares[1] + paving.infeasible_share()];
    }
    assert!(shares.iter().all(|share| share / 6.0 > 0.15), "{shares:?}");
}

#[test]
fn known_areas_are_approached_from_both_sides() {
    let square =
        |constraints: &str| format!("Variables p in [-1, 1]; q in [-1, 1]; {constraints};");
    let cases = [
        (square("x in [0, 1]; Constraints x = p + q"), 0.375),
        (square("x; Constraints x^2 + p^2 + q^2 = 1"), PI / 4.0),
        (square("x in [-3, 3]; Constraints abs(x) + abs(p) + abs(q) = 1"), 0.5),
        (
            square("x in [-3, 3]; Constraints sqrt(x) = p - q"),
            0.5 - (2.0 - 3f64.sqrt()).powi(2) / 8.0,
        ),
        (square("x in [-3, 3]; Constraints x + sign(x) = 2*p; q <= 0"), 0.25),
        (square("x in [-2, 2]; Constraints p*x = q"), 0.75),
        // One branch of the cusp runs on where the other two fold.
        (square("x in [-3, 3]; Constraints x^3 + p*x + q = 0.3"), 1.0),
    ];
    for (text, share) in cases {
        let paving = pave(&text, &[0, 1], &[0.04]);
        let (feasible, infeasible) = (paving.feasible_share(), paving.infeasible_share());
        assert!(feasible <= share && infeasible <= 1.0 - share, "{text}: {feasible}, {infeasible}");
        assert!(paving.boundary_share() < 0.12, "{text}: {}", paving.boundary_share());
        assert_agrees_with_solve(&text, &[0, 1], &paving, &mut Random(6));
    }
}

#[test]
fn the_boundary_shrinks_with_the_resolution_right_up_to_a_fold() {
    let [coarse, fine] = [0.3, 0.075].map(|width| pave(ARM, &[2, 3], &[width]));
    assert!(fine.feasible_share() <= PI / 8.0 && fine.infeasible_share() <= 1.0 - PI / 8.0);
    assert!(fine.boundary_share() < 0.3 * coarse.boundary_share());
    assert!(fine.stats().boxes < 5 * coarse.stats().boxes);
    assert_agrees_with_solve(ARM, &[2, 3], &coarse, &mut Random(7));

    let paving = pave(CIRCLE_HYPERBOLA, &[2], &[1e-9]);
    assert!(paving.feasible_share() > 1.0 - 1e-8 && paving.stats().boxes < 400);
}

#[test]
fn a_claim_holds_for_every_value_of_an_interval_constant() {
    let text =
        "Constants c in [0.4, 0.6]; Variables x in [-2, 2]; s in [0, 1]; Constraints x^2 + c = s;";
    let paving = pave(text, &[1], &[0.001]);
    assert!(paving.feasible().iter().all(|tile| tile.parameters()[0].lo() >= 0.6));
    assert!(paving.infeasible().iter().all(|tile| tile.parameters()[0].hi() < 0.4));
    assert!(paving.feasible_share() > 0.35 && paving.infeasible_share() > 0.39);
}

#[test]
fn dependent_equations_still_rule_out_parameters() {
    let text =
        "Variables x in [-2, 2]; y in [-2, 2]; s in [0, 1]; Constraints x + y = s; 2*x + 2*y = 1;";
    let paving = pave(text, &[2], &[0.01]);
    assert!(paving.feasible().is_empty() && paving.infeasible_share() > 0.98);
    assert!(
        paving.infeasible().iter().all(|tile| !F64::from_f64(0.5).is_subset(&tile.parameters()[0]))
    );
}

#[test]
fn each_parameter_keeps_to_its_own_resolution() {
    let paving = pave(ARM, &[3, 2], &[0.5, 0.1]);
    assert!(paving.boundary().len() > 50);
    for tile in paving.boundary() {
        assert_eq!(tile.parameters().iter().map(F64::width_f64).collect::<Vec<_>>(), [0.5, 0.0625]);
    }
}

#[test]
fn threads_change_nothing_and_a_limit_loses_nothing() {
    let model = model(ARM);
    let with = |solver: Solver| solver.pave(&model, model.domain(), &[2, 3], 0.2).unwrap();
    let (alone, shared) = (with(Solver::new().threads(1)), with(Solver::new().threads(3)));
    assert_eq!(alone.feasible(), shared.feasible());
    assert_eq!((alone.infeasible(), alone.boundary()), (shared.infeasible(), shared.boundary()));

    let stopped = with(Solver::new().max_boxes(200));
    assert_eq!((stopped.status(), stopped.stop()), (Status::Stopped, Some(Stop::MaxBoxes)));
    let pending: f64 = stopped.pending().iter().map(|x| x[2].width_f64() * x[3].width_f64()).sum();
    let decided = stopped.feasible_share() + stopped.infeasible_share() + stopped.boundary_share();
    assert!(pending > 0.0 && (decided + pending / 64.0 - 1.0).abs() < 1e-12);
}

#[test]
fn a_paving_goes_on_to_a_finer_resolution() {
    let (model, coarse, direct) =
        (model(ARM), pave(ARM, &[2, 3], &[0.6]), pave(ARM, &[2, 3], &[0.15]));
    assert!(!coarse.may_need_precision());
    let solver = Solver::<F64>::new();
    let fine = solver.refine_pave(&model, model.domain(), 0.15, &coarse).unwrap();
    assert!(coarse.feasible().iter().all(|tile| fine.feasible().contains(tile)));
    assert!((fine.boundary_share() / direct.boundary_share() - 1.0).abs() < 0.2);
    assert_agrees_with_solve(ARM, &[2, 3], &fine, &mut Random(8));
}

#[test]
fn a_root_on_the_edge_of_a_strict_inequality_is_no_solution() {
    let paving =
        pave("Variables x in [-1, 1]; s in [0, 1]; Constraints x = 0; x*s > 0;", &[1], &[0.01]);
    assert_eq!(paving.infeasible_share(), 1.0);
}

#[test]
fn a_tile_with_many_unknowns_takes_few_steps_so_that_limits_are_heard() {
    let model = model(
        "Variables x[256] in [-1, 5]; s in [0, 4]; Constraints x(1) = 0; x(256) = 0;
         for i = 2:255; x(i - 1) - 2*x(i) + x(i + 1) + s*exp(x(i))/255^2 = 0; end;",
    );
    let solver = Solver::<F64>::new().max_boxes(1);
    let paving = solver.pave(&model, model.domain(), &[256], 0.1).unwrap();
    assert!(paving.stats().gauss_seidel_steps < 200, "{:?}", paving.stats());
}

#[test]
fn a_bad_question_is_refused() {
    let refusal = |text: &str, parameters: &[usize], resolution: &[f64]| {
        let model = model(text);
        boxwise::pave(&model, model.domain(), parameters, resolution).unwrap_err()
    };
    for width in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e-17] {
        assert!(matches!(refusal(ARM, &[2, 3], &[width]), Error::Setting { .. }), "{width}");
    }
    let unbounded = "Variables x; s; Constraints x = s;";
    assert!(matches!(refusal(unbounded, &[1], &[0.1]), Error::Setting { .. }));
    assert!(matches!(refusal(ARM, &[2, 3], &[]), Error::Length { .. }));
    assert!(matches!(refusal(ARM, &[2], &[0.1]), Error::Shape { .. }));
}

#[cfg(feature = "mpfr")]
#[test]
fn more_precision_comes_closer_to_a_fold() {
    use boxwise::interval::{Mp, U256};

    let model = model("Variables x in [0, 2]; s in [0, 1]; Constraints x^2 + 0.1 = s;");
    let solver = Solver::<Mp<U256>>::new();
    let paving = solver.pave(&model, model.domain(), &[1], 1e-30).unwrap();
    assert!(paving.boundary_share() < 1e-29 && paving.feasible_share() > 0.8999999);
    let region =
        solver.region(&model, model.domain(), &[1], &[1.0, 0.5]).unwrap().into_proof().unwrap();
    assert!(region.mu() < 0.4 && region.solution_at(&[0.5]).unwrap()[0].width_f64() < 1e-70);
}

#[cfg(feature = "mpfr")]
#[test]
fn more_precision_settles_the_tiles_that_rounding_blurs() {
    use boxwise::interval::{Mp, U256};

    let text =
        "Variables x in [0, 2]; s in [0, 1]; Constraints (x + 1e8)^2 - 2e8*x - 1e16 + 0.3 = s;";
    let (model, rough) = (model(text), pave(text, &[1], &[0.04]));
    assert!(rough.may_need_precision() && rough.boundary_share() > 0.5);
    let solver = Solver::<Mp<U256>>::new();
    let paving = solver.refine_pave(&model, model.domain(), 0.04, &rough).unwrap();
    assert!(!paving.may_need_precision());
    assert!((0.6..0.7).contains(&paving.feasible_share()), "{}", paving.feasible_share());
    assert!((0.2..0.3).contains(&paving.infeasible_share()), "{}", paving.infeasible_share());
}
