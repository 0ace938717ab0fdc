//! Every question with garbage for its guesses: it may get slower or end undecided, and claims nothing
//! false. Each model has solutions in closed form.

use crate::guess::garbage::with_garbage;
use crate::interval::{Elementary, F64, Interval};
use crate::model::Model;
use crate::questions::pave::PaveOptions;
use crate::questions::solve::Solutions;
use crate::run::{Method, Solver, Technique};

/// Runs `check` with every guess spoilt, and with fewer and fewer. It says how much was proved.
fn with_all_rates<I: Elementary>(seeds: u64, mut check: impl FnMut(Solver<I>) -> usize) {
    let (mut proved, mut spoilt) = (0, 0);
    for (seed, rate) in (0..seeds).flat_map(|seed| [1, 3, 20, 200].map(|rate| (seed, rate))) {
        let solver = Solver::new().threads(1).max_boxes(400);
        let (count, garbage) = with_garbage(seed, rate, || check(solver));
        (proved, spoilt) = (proved + count, spoilt + garbage);
    }
    assert!(proved > 0 && spoilt > 10 * seeds, "{proved} proved, {spoilt} spoilt");
}

fn model(text: &str) -> Model {
    text.parse().unwrap()
}

/// The points are only accurate to a few floats.
fn holds<I: Interval>(x: &[I], point: &[f64]) -> bool {
    x.iter().zip(point).all(|(side, at)| side.overlaps(&I::from_f64s(at - 1e-14, at + 1e-14)))
}

fn assert_none_is_lost<I: Interval>(found: &Solutions<I>, roots: &[[f64; 3]]) {
    let open = found.undecided().iter().map(|part| part.enclosure());
    let open: Vec<&[I]> = open.chain(found.pending().iter().map(Vec::as_slice)).collect();
    for root in roots {
        let listed = found.roots().iter().filter(|it| holds(it.enclosure(), root)).count();
        assert!(listed == 1 || (listed == 0 && open.iter().any(|x| holds(x, root))), "{root:?}");
    }
}

fn roots_survive<I: Elementary>(seeds: u64, scale: &str) {
    // The first equation is a block of its own, and a small `scale` makes the others nearly dependent.
    let model = model(&format!(
        "Variables x in [-3, 3]; y in [-3, 3]; z in [-3, 3];
         Constraints x^3 = x; y^2 + z^2 = 5; y^2 + z^2 + {scale}*(y*z - 2) = 5;"
    ));
    let pairs = [[1.0, 2.0], [2.0, 1.0], [-1.0, -2.0], [-2.0, -1.0]];
    let roots = [-1.0, 0.0, 1.0].map(|x| pairs.map(|[y, z]| [x, y, z])).concat();
    for method in [Method::Auto, Method::Componentwise, Method::Krawczyk] {
        with_all_rates::<I>(seeds, |solver| {
            let found = solver.clone().method(method).solve(&model, model.domain()).unwrap();
            assert_none_is_lost(&found, &roots);
            let verified = solver.verify(&model, model.domain(), &[1.1, 0.9, 2.1]).unwrap();
            let proved = found.roots().iter().chain(verified.proof().map(|it| it.root()));
            let count = |x: &[I]| roots.iter().filter(|root| holds(x, &root[..])).count();
            proved
                .inspect(|it| assert_eq!([count(it.enclosure()), count(it.unique_in())], [1, 1]))
                .count()
        });
    }
}

#[test]
fn no_root_is_lost_or_invented() {
    roots_survive::<F64>(12, "1");
}

#[test]
fn no_root_is_lost_or_invented_by_a_census_or_a_symmetry() {
    // With `s` the sum of the variables, each `s + x(i)` is a whole number from -2 to 2.
    let model = model(
        "Variables x[3] in [-4, 4]; function p(u) return u^5 - 5*u^3 + 4*u; end
         Constraints s = x(1) + x(2) + x(3); for i = 1:3; p(s + x(i)) = 0; end",
    );
    let sums = (0..125).map(|k| [k % 5, k / 5 % 5, k / 25].map(|u| f64::from(u - 2)));
    let roots: Vec<_> = sums.map(|u| u.map(|own| own - u.iter().sum::<f64>() / 4.0)).collect();
    let solved = |solver: Solver<F64>| solver.solve(&model, model.domain()).unwrap();
    let boxes = |without: &[Technique]| {
        let solver = without.iter().copied().fold(Solver::new().threads(1), Solver::without);
        solved(solver).stats().boxes
    };
    let [counted, mirrored, plain] = [
        &[Technique::Symmetry][..],
        &[Technique::Census],
        &[Technique::Census, Technique::Symmetry],
    ]
    .map(boxes);
    assert!(counted < plain && mirrored < plain, "{counted}, {mirrored} and {plain} boxes");
    for without in [Technique::Symmetry, Technique::Census] {
        with_all_rates::<F64>(5, |solver| {
            let found = solved(solver.without(without));
            assert_none_is_lost(&found, &roots);
            let count = |x: &[F64]| roots.iter().filter(|root| holds(x, &root[..])).count();
            for root in found.roots() {
                assert_eq!([count(root.enclosure()), count(root.unique_in())], [1, 1]);
            }
            found.roots().len()
        });
    }
}

/// Only here is the preconditioner made of intervals.
#[cfg(feature = "mpfr")]
#[test]
fn no_root_is_lost_or_invented_at_256_bits() {
    roots_survive::<crate::interval::Mp<crate::interval::U256>>(1, "1e-12");
}

const CIRCLE: &str = "Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 = 1;";

fn on_circle() -> impl Iterator<Item = [f64; 2]> {
    (0..100).map(|step| f64::from(step).sin_cos().into())
}

fn meets_circle(x: &[F64]) -> bool {
    (x[0].sqr() + x[1].sqr() - F64::from_f64(1.0)).contains_zero()
}

#[test]
fn a_cover_holds_the_circle() {
    let circle = model(CIRCLE);
    with_all_rates::<F64>(12, |solver| {
        let cover = solver.cover(&circle, circle.domain(), 0.2).unwrap();
        let open = cover.undecided().iter().map(|part| part.enclosure());
        let all = cover.boxes().iter().map(|cell| cell.enclosure()).chain(open);
        let all: Vec<&[F64]> = all.chain(cover.pending().iter().map(Vec::as_slice)).collect();
        assert!(on_circle().all(|point| all.iter().any(|x| holds(x, &point))));
        let proved = cover.boxes().iter().filter(|cell| cell.is_proved());
        proved.inspect(|cell| assert!(meets_circle(cell.enclosure()))).count()
    });
}

#[test]
fn tiles_and_regions_are_true() {
    let circle = model(CIRCLE);
    let is_solved = |y: F64, x: F64| {
        let heights = [y.lower(), y.mid(), y.upper()].map(|y| F64::from_f64(1.0) - y.sqr());
        heights.iter().all(|height| !height.is_negative() && height.overlaps(&x.sqr()))
    };
    with_all_rates::<F64>(6, |solver| {
        let paving =
            solver.clone().max_boxes(40).pave(&circle, circle.domain(), &[1], 0.2).unwrap();
        assert!(paving.infeasible().iter().all(|tile| tile.parameters()[0].abs().lo() > 1.0));
        let attempt = solver.region(&circle, circle.domain(), &[1], &[0.8, 0.6]).unwrap();
        let region = attempt.proof().map(|it| (it.parameters()[0], it.solution()[0]));
        let tiles = paving.feasible().iter().map(|it| (it.parameters()[0], it.solution()[0]));
        tiles.chain(region).inspect(|&(y, x)| assert!(is_solved(y, x), "{y:?} {x:?}")).count()
    });
}

#[test]
fn counts_shadows_and_universal_tiles_are_true() {
    let options = || PaveOptions::new([0.2]);
    let disc = model(&CIRCLE.replace("= 1", "<= 1"));
    let shifted = model(
        "Variables x in [-2, 2]; y in [-2, 2]; c in [-0.5, 0.5]; Constraints x^2 + (y - c)^2 = 1;",
    );
    // Each is feasible just where `y` is within the radius.
    for (model, options, radius, count) in [
        (model(CIRCLE), options().count(), 1.0, Some(2)),
        (disc, options(), 1.0, None),
        (shifted, options().for_all(&[2]), 0.5, None),
    ] {
        with_all_rates::<F64>(2, |solver| {
            let paving =
                solver.max_boxes(30).pave(&model, model.domain(), &[1], options.clone()).unwrap();
            assert!(paving.infeasible().iter().all(|it| it.parameters()[0].abs().lo() > radius));
            for tile in paving.feasible() {
                assert!(
                    tile.parameters()[0].mag_f64() <= radius && tile.count() == count,
                    "{tile:?}"
                );
            }
            paving.feasible().len()
        });
    }
}

#[test]
fn curves_are_true() {
    let circle = model(CIRCLE);
    with_all_rates::<F64>(6, |solver| {
        let found = solver.curves(&circle, circle.domain()).unwrap();
        let steps = found.curves().iter().flat_map(|curve| curve.steps());
        let open = found.undecided().iter().map(|part| part.enclosure());
        let all = steps.map(|step| step.enclosure()).chain(open);
        let all: Vec<&[F64]> = all.chain(found.pending().iter().map(Vec::as_slice)).collect();
        assert!(on_circle().all(|point| all.iter().any(|x| holds(x, &point))));
        let trace = solver.trace(&circle, circle.domain(), &[0.8, 0.6]);
        let curves = found.curves().iter().chain(trace.as_ref().map(|trace| trace.curve()));
        let proved = curves.map(|curve| {
            let holds_point =
                |point: [f64; 2]| curve.steps().iter().any(|it| holds(it.enclosure(), &point));
            assert!(!curve.is_closed() || on_circle().all(holds_point));
            assert!(curve.steps().iter().all(|step| meets_circle(step.point())));
            assert!(curve.folds().iter().all(|x| holds(x, &[0.0, 1.0]) || holds(x, &[0.0, -1.0])));
            curve.steps().len()
        });
        proved.sum()
    });
}

#[test]
fn stability_is_true() {
    // The circle has the eigenvalues `2x` and `x - 0.6 ± i`.
    let system = |p: &str, declared: &str| {
        model(&format!(
            "Variables x in [-2, 2]; u in [-1, 1]; v in [-1, 1]; {declared}
             Constraints x^2 + {p}^2 = 1; (x - 1.6)*u - 2*v = 0; u + (x + 0.4)*v = 0;"
        ))
    };
    let (roots, circle) = (system("0.6", ""), system("p", "p in [-2, 2];"));
    let is_true = |x: F64, count: usize| {
        let range = [(0, [-2.0, 0.0]), (1, [0.0, 0.6]), (3, [0.6, 2.0])];
        range.iter().any(|&(own, [lo, hi])| own == count && lo < x.lo() && x.hi() < hi)
    };
    with_all_rates::<F64>(4, |solver| {
        let solver = solver.stability(true);
        let found = solver.solve(&roots, roots.domain()).unwrap();
        let mut counts: Vec<_> =
            found.roots().iter().map(|root| (root.enclosure()[0], root.unstable())).collect();
        if let Ok(trace) =
            solver.max_boxes(40).trace(&circle, circle.domain(), &[1.0, 0.0, 0.0, 0.1])
        {
            let curve = trace.curve();
            counts.extend(curve.steps().iter().map(|step| (step.point()[0], step.unstable())));
            assert!(curve.hopf().iter().all(|x| holds(x, &[0.6, 0.0, 0.0])));
            for point in
                [0.8, -0.8].map(|p| [0.6, 0.0, 0.0, p]).iter().filter(|_| curve.is_closed())
            {
                assert!(curve.hopf().iter().chain(curve.possible_hopf()).any(|x| holds(x, point)));
            }
        }
        let proved = counts.into_iter().filter_map(|(x, count)| Some((x, count?)));
        proved.inspect(|&(x, count)| assert!(is_true(x, count), "{count} at {x:?}")).count()
    });
}
