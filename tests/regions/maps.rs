//! Pavings with planted answers: counts, folds, projections and universal variables.

use boxwise::interval::{F64, Interval};
use boxwise::{Error, PaveOptions, Paving, Solver};

use crate::support::{Random, holds, model};

/// Over the first two variables.
fn pave(text: &str, options: PaveOptions) -> Paving {
    let model = model(text);
    Solver::new().threads(1).pave(&model, model.domain(), &[0, 1], options).unwrap()
}

fn over_square(rest: &str) -> String {
    format!("Variables p in [-1, 1]; q in [-1, 1]; {rest};")
}

/// Just inside each corner, and one point at random.
fn samples(tile: &[F64], random: &mut Random) -> Vec<[f64; 2]> {
    let shares = [0, 1, 2, 3].map(|k| [k % 2, k / 2].map(|end| (f64::from(end) - 1e-9).abs()));
    let shares = shares.into_iter().chain([[(); 2].map(|()| random.between(0.0, 1.0))]);
    shares.map(|at| [0, 1].map(|m| tile[m].lo() + at[m] * tile[m].width_f64())).collect()
}

/// `answer` is the number of solutions, or 1 for any.
#[track_caller]
fn assert_true(
    text: &str,
    paving: &Paving,
    most_boundary: f64,
    answer: impl Fn([f64; 2]) -> usize,
) {
    let random = &mut Random(1);
    for tile in paving.feasible() {
        for count in samples(tile.parameters(), random).into_iter().map(&answer) {
            assert!(count > 0 && tile.count().is_none_or(|it| it == count), "{text}: {tile:?}");
        }
    }
    for tile in paving.infeasible() {
        let is_true = samples(tile.parameters(), random).into_iter().all(|at| answer(at) == 0);
        assert!(is_true, "{text}: {tile:?}");
    }
    let boundary = paving.boundary_share();
    assert!((paving.feasible_share() + paving.infeasible_share() + boundary - 1.0).abs() < 1e-9);
    assert!(boundary <= most_boundary, "{text}: {boundary} is boundary");
}

#[test]
fn planted_counts_are_proved() {
    let (random, mut seen) = (&mut Random(19), [0.0; 4]);
    for _ in 0..6 {
        let [a, b, c, d, e] = [(); 5].map(|()| random.between(-0.8, 0.8));
        let text = over_square(&format!(
            "x in [-1.5, 1.25]; y in [-3, 3]; Constraints u = x + ({a})*y;
             (u^2 - p - ({b})*q)*(u - ({c})*p - q - ({d})) = 0; y = ({e})*u^2 + p/4; x + q <= 1.5"
        ));
        let solutions = |[p, q]: [f64; 2]| {
            let all = [(p + b * q).sqrt(), -(p + b * q).sqrt(), c * p + q + d];
            let points = all.map(|u| [u - a * (e * u * u + p / 4.0), e * u * u + p / 4.0]);
            let is_inside =
                |[x, y]: &[f64; 2]| (-1.5..=1.25).contains(x) && y.abs() <= 3.0 && x + q <= 1.5;
            points.into_iter().filter(is_inside).collect::<Vec<_>>()
        };
        let counted = pave(&text, PaveOptions::new([0.07]).count());
        assert_true(&text, &counted, 0.35, |at| solutions(at).len());
        for tile in counted.feasible() {
            let all = solutions(samples(tile.parameters(), random)[4]);
            assert!(tile.count().is_some() && all.iter().all(|it| holds(tile.solution(), it)));
        }
        (0..4).for_each(|count| seen[count] += counted.share_with_count(count));

        let plain = pave(&text, PaveOptions::new([0.13]));
        assert_true(&text, &plain, 0.12, |at| solutions(at).len());
        for tile in plain.feasible() {
            let all = solutions(samples(tile.parameters(), random)[4]);
            assert!(all.iter().any(|it| holds(tile.solution(), it)), "{text}: {tile:?}");
        }
    }
    assert!(seen.iter().all(|&share| share > 0.01), "{seen:?}");
}

#[test]
fn a_count_stops_at_kinks_jumps_holes_and_double_roots() {
    type Answer = fn([f64; 2]) -> usize;
    let cases: [(&str, f64, Answer); 6] = [
        ("abs(x - q) = p", 0.15, |[p, _]| 2 * usize::from(p > 0.0)),
        ("x + sign(x)/2 = p", 0.4, |[p, _]| usize::from(p.abs() > 0.5)),
        ("x - sign(x)/2 = p", 0.4, |[p, _]| 1 + usize::from(p.abs() < 0.5) + usize::from(p == 0.0)),
        ("(x - p)*(x - 2 + 0*sqrt(q)) = 0", 0.15, |[_, q]| 2 * usize::from(q >= 0.0)),
        ("(x - p)^2 = 1e-30", 1.0, |_| 2),
        ("(x - p)^2*(x - 2) = 0", 1.0, |_| 2),
    ];
    for (equation, boundary, answer) in cases {
        let text = over_square(&format!("x in [-3, 3]; Constraints {equation}"));
        assert_true(&text, &pave(&text, PaveOptions::new([0.13]).count()), boundary, answer);
    }
}

#[test]
fn a_solution_for_every_parameter_is_proved_across_folds() {
    for system in [
        "x in [-3, 3]; Constraints x^3 + p*x + q = 0",
        "x in [-3, 3]; y in [-3, 3]; Constraints x^3 + p*x + y = 0; y + x*y^2/50 = q",
        // The complex square root: an even number of roots, of one sign.
        "x in [-2, 2]; y in [-2, 2]; Constraints x^2 - y^2 = p; 2*x*y = q",
        // One root leaves the box just after the other has entered.
        "x in [0, 1.0625]; Constraints (x - p - 0.05)*(x - p - 1.05) = q/1000",
    ] {
        let paving = pave(&over_square(system), PaveOptions::new([0.3]));
        assert_eq!(paving.feasible_share(), 1.0, "{system}: {:?}", paving.boundary());
    }
    // Two roots of opposite signs vanish in a hole that no corner of a tile shows.
    let text = over_square("x in [-2, 2]; Constraints x^2 + 1e-6 = (p - 0.3)^2 + (q - 0.3)^2");
    let paving = pave(&text, PaveOptions::new([0.3]));
    assert!(!paving.feasible().iter().any(|tile| holds(tile.parameters(), &[0.3, 0.3])));
    assert!(paving.feasible_share() > 0.95);
}

#[test]
fn planted_shadows_are_proved() {
    let random = &mut Random(20);
    for _ in 0..5 {
        let [a, b, c] = [(); 3].map(|()| random.between(-0.9, 0.9));
        // A sheared ball, cut to a slab that is far thinner than a tile, or to its two caps.
        for (cut, least) in [("abs(z) <= 0.001", 0.0), ("z^2 >= 0.25", 0.25), ("z >= 0.3", 0.09)] {
            let text = over_square(&format!(
                "x in [-4, 4]; y in [-4, 4]; Constraints z = x - ({a})*p - ({b})*q;
                 p^2 + q^2 + z^2 + (y - ({c})*p)^2 < 0.8; {cut}"
            ));
            let paving = pave(&text, PaveOptions::new([0.13]));
            assert_true(&text, &paving, 0.3, |[p, q]| usize::from(p * p + q * q + least < 0.8));
        }
    }
    let all = over_square("Constraints p*q + p^2 - p*(p + q) + p <= 0.3");
    assert_true(&all, &pave(&all, PaveOptions::new([0.13])), 0.13, |[p, _]| usize::from(p <= 0.3));
    for nowhere in ["x - x < 0", "x >= 0.7 + 1e-30", "sqrt(-1e-30 - (x - p)^2) >= 0"] {
        let text = over_square(&format!("x in [-1, 0.7]; Constraints {nowhere}"));
        assert!(pave(&text, PaveOptions::new([1.0])).feasible().is_empty(), "{nowhere}");
    }
}

#[test]
fn planted_sets_hold_for_all_values() {
    let random = &mut Random(21);
    for _ in 0..3 {
        let [hand, short, long] =
            [(0.05, 0.2), (0.1, 0.2), (0.9, 1.1)].map(|(a, b)| random.between(a, b));
        let ring =
            |[p, q]: [f64; 2]| usize::from((short + hand..=long - hand).contains(&p.hypot(q)));
        let reach = format!("(p - {hand}*cos(a))^2 + (q - {hand}*sin(a))^2");
        for rest in [
            format!("l in [{short}, {long}]; Constraints {reach} = l^2"),
            format!("Constraints {reach} >= {short}^2; {reach} <= {long}^2"),
        ] {
            let text = over_square(&format!("a in [-pi, pi]; {rest}"));
            assert_true(&text, &pave(&text, PaveOptions::new([0.13]).for_all(&[2])), 0.4, ring);
        }

        // The worst case is at a corner of two variables.
        let [a, b] = [(); 2].map(|()| random.between(-0.6, 0.6));
        let text = over_square(&format!(
            "s in [-0.1, 0.3]; t in [0, 1]; x in [-0.5, 0.5]; Constraints abs(p + ({a})*s + ({b})*q*t - x) <= 0.2"
        ));
        let corners = [[-0.1, 0.0], [-0.1, 1.0], [0.3, 0.0], [0.3, 1.0]];
        assert_true(
            &text,
            &pave(&text, PaveOptions::new([0.13]).for_all(&[3, 2])),
            0.25,
            |[p, q]| usize::from(corners.iter().all(|[s, t]| (p + a * s + b * q * t).abs() <= 0.7)),
        );
    }
}

#[test]
fn a_universal_variable_has_its_exact_range() {
    let with = |rest: &str| pave(&over_square(rest), PaveOptions::new([1.0]).for_all(&[2]));
    assert!(with("t in [0, 0.1]; Constraints t < 0.1").feasible().is_empty());
    assert!(with("t in [0, 0.1]; Constraints t <= 0.1").infeasible().is_empty());
    assert!(with("t in [0.1, 0.1]; Constraints t >= 0.1").infeasible().is_empty());
    assert!(with("t in [0, 1]; x; Constraints x*(3*t - 1) = 1").feasible().is_empty());
    assert_eq!(
        with("t in [0, 1]; x in [-3, 3]; Constraints x^3 + p*x + q = t").feasible_share(),
        1.0
    );
}

#[test]
fn a_paving_goes_on_only_with_its_own_universal_variables() {
    let model = model(&over_square("t in [0, 1]; Constraints p + q*t <= 0"));
    let (plain, solver) = (PaveOptions::new([0.2]), Solver::<F64>::new);
    let for_all = plain.clone().for_all(&[2]);
    let pave = |solver: Solver, options: &PaveOptions| {
        solver.pave(&model, model.domain(), &[0, 1], options.clone())
    };
    let whole = pave(solver().threads(3), &for_all).unwrap();
    for boxes in [0, 20] {
        let begun = pave(solver().max_boxes(boxes), &for_all).unwrap();
        let resume = |it: &PaveOptions| {
            solver().resume_pave(&model, model.domain(), it.clone(), begun.clone())
        };
        assert!(matches!(resume(&plain), Err(Error::OtherProblem { .. })));
        assert_eq!(resume(&for_all).unwrap().feasible(), whole.feasible());
    }
    for bad in
        [for_all.count(), plain.clone().count(), plain.clone().for_all(&[1]), plain.for_all(&[3])]
    {
        assert!(matches!(pave(solver(), &bad), Err(Error::Setting { .. })), "{bad:?}");
    }
}
