//! The special functions and a user's own, in a search.

use boxwise::function::{Custom, Function, Regularity};
use boxwise::interval::DoubleDouble;
use boxwise::prelude::*;

use crate::support::{listed, model, solved, solver};

/// Each root must be proved, and hold its value.
fn assert_roots(found: &boxwise::Solutions, expected: &[f64]) {
    assert_eq!((found.status(), found.roots().len()), (Status::Complete, expected.len()));
    for &x in expected {
        let near = F64::new(x - 1e-12, x + 1e-12);
        assert!(found.roots().iter().any(|root| root.enclosure()[0].overlaps(&near)), "{x}");
    }
}

#[test]
fn roots_of_special_functions_are_proved() {
    let cases: [(_, _, &[f64]); 7] = [
        ("[-oo, oo]", "erf(x) = 0.5", &[0.476_936_276_204_469_9]),
        ("[-1, 5]", "lambertw(x) = 0.5", &[0.824_360_635_350_064_1]),
        (
            "[-6, 6]",
            "besselj(0, x) = 0",
            &[
                -5.520_078_110_286_311,
                -2.404_825_557_695_773,
                2.404_825_557_695_773,
                5.520_078_110_286_311,
            ],
        ),
        ("[-1, 5]", "bessely(0, x) = 0", &[0.893_576_966_279_167_5, 3.957_678_419_314_858]),
        ("[0.5, 9]", "diff(gamma(x), x) = 0", &[1.461_632_144_968_362_3]),
        (
            "[0, 1]",
            "xlogx(x) + xlogx(1 - x) = -0.5",
            &[0.199_709_902_553_977_2, 0.800_290_097_446_022_8],
        ),
        (
            "[-2.9, 5]",
            "gamma(x) = 4",
            &[
                -1.852_082_116_406_774_6,
                -1.244_724_852_146_295_6,
                0.227_814_641_242_585_5,
                3.664_032_797_206_446,
            ],
        ),
    ];
    for (range, equation, roots) in cases {
        println!("{equation}");
        assert_roots(&solved(&solver(2000), &model(&format!("x in {range}"), equation)), roots);
    }
}

#[test]
fn xlogx_has_a_value_at_zero_and_the_product_has_none() {
    let at_zero = |equation| {
        let found = solved(&solver(2000), &model("x in [0, 0.5]", equation));
        (found.roots().len(), listed(&found).any(|x| x[0].contains(0.0)))
    };
    assert!(at_zero("xlogx(x) = 0").1);
    assert_eq!(at_zero("x*ln(x) = 0").0, 0);
    assert_eq!(at_zero("xlogx(x) - x*ln(x) + x = 0").0, 0);
}

#[test]
fn holes_are_reported() {
    let regularity = |expression: &str, lo, hi| {
        let tape = model("x", &format!("{expression} = 0")).compile::<F64>().unwrap();
        tape.values(&[F64::new(lo, hi)]).1
    };
    for (expression, lo, hi) in [
        ("gamma(x)", 0.0, 1.0),
        ("gamma(x)", -3.0, -2.5),
        ("gamma(x)", -7.1, -6.9),
        ("gamma(x)", -1e300, -1e300),
        ("bessely(1, x)", 0.0, 1.0),
        ("lambertw(x)", -0.367_879_441_171_442_33, 0.0),
        ("x*ln(x)", 0.0, 1.0),
    ] {
        assert_eq!(regularity(expression, lo, hi), Regularity::Partial, "{expression} from {lo}");
    }
    assert_eq!(regularity("xlogx(x)", 0.0, 1.0), Regularity::Continuous);
    assert_eq!(regularity("gamma(x)", -2.999, -2.001), Regularity::Smooth);
    assert_eq!(regularity("lambertw(x)", -0.367_879_441_171_442_1, 0.0), Regularity::Smooth);
}

/// The broken line through `(k, heights[k])`.
fn table(name: &str, heights: Vec<f64>) -> Custom {
    let last = (heights.len() - 1) as f64;
    let over_pieces = move |x: F64, of: fn(F64, F64, F64) -> F64| {
        heights.windows(2).zip(0..).fold(F64::empty(), |all, (pair, k)| {
            let [from, to, k] = [pair[0], pair[1], f64::from(k)].map(F64::from_f64);
            let part = (x - k).intersect(&F64::new(0.0, 1.0));
            if part.is_empty() { all } else { all.hull(&of(from, to - from, part)) }
        })
    };
    let slopes = over_pieces.clone();
    let value = move |x| over_pieces(x, |from, slope, part| from + slope * part);
    Custom::new(name, value, move |x| slopes(x, |_, slope, _| slope))
        .defined_on(F64::new(0.0, last))
}

#[test]
fn a_table_stands_in_a_system_after_it_is_dropped() {
    // The third root lies on a kink.
    let formulas = system(|[x]| [table("table", vec![0.0, 4.0, 0.0, 1.0, 3.0]).of(x) - 1.0]);
    assert_roots(&solver(2000).solve(&formulas, [[-9.0, 9.0]]).unwrap(), &[0.25, 1.75, 3.0]);
    let tape = formulas.compile::<DoubleDouble>().unwrap();
    drop(formulas);
    let (values, regularity) = tape.values(&[DoubleDouble::from_f64(0.5)]);
    assert_eq!((values[0].to_f64s(), regularity), ((1.0, 1.0), Regularity::Continuous));
}

#[test]
fn functions_of_one_name_stay_apart_in_a_system() {
    let [f, g] = [1.0, 3.0].map(|top| table("table", vec![0.0, top]));
    let formulas = system(|[x]| [g.of(x) - f.of(x) - 1.0]);
    assert_roots(&solver(2000).solve(&formulas, [[0.0, 1.0]]).unwrap(), &[0.5]);
}

#[test]
fn a_result_knows_a_function_by_its_name() {
    let named = |name| system(|[x]| [table(name, vec![-1.0, 1.0]).of(x)]);
    let (solver, range) = (solver(2000), [[0.0, 1.0]]);
    let found = solver.solve(&named("a"), range).unwrap();
    assert!(solver.refine_solve(&named("a"), range, &found).is_ok());
    assert!(solver.refine_solve(&named("b"), range, &found).is_err());
}

#[test]
fn a_jump_is_no_root_and_nan_loses_none() {
    let half = F64::from_f64(0.5);
    let step = Custom::new("step", move |x| x + x.floor() + half, |_| F64::one())
        .with_breaks(|x| !x.floor().is_point());
    let found = solver(2000).solve(&system(|[x]| [step.of(x)]), [[-0.9, 0.9]]).unwrap();
    assert!(found.roots().is_empty());

    let careless = |x: F64| F64::new(x.lo() + 0.0 * x.lo(), x.hi() + 0.0 * x.hi());
    let identity = Custom::new("identity", careless, |_| F64::one());
    let found = solver(2000).solve(&system(|[x]| [identity.of(x) - 2.0]), [F64::entire()]).unwrap();
    assert!(listed(&found).any(|x| x[0].contains(2.0)));
}

#[test]
fn a_root_of_a_derivative_is_proved_only_with_the_next() {
    let cosine = Custom::new("cosine", |x| x.cos(), |x| -x.sin());
    let turns = |f: &Custom| solver(2000).solve(&system(|[x]| [f.of(x).diff(x)]), [[2.0, 4.0]]);
    let found = turns(&cosine).unwrap();
    assert!(found.roots().is_empty() && listed(&found).any(|x| F64::pi().is_subset(&x[0])));
    let found = turns(&cosine.with_next_derivative(|x| -x.cos())).unwrap();
    assert_roots(&found, &[std::f64::consts::PI]);
}

#[test]
fn breaks_and_domains_add_up() {
    let line = Custom::new("line", |x| x, |_| F64::one());
    let line = line.with_breaks(|x| x.contains(1.0)).with_breaks(|x| x.contains(2.0));
    let line = line.defined_on(F64::new(0.0, 9.0)).defined_on(F64::new(-9.0, 5.0));
    let tape = system(|[x]| line.of(x)).compile::<F64>().unwrap();
    let is_continuous = |x| tape.values(&[F64::from_f64(x)]).1 >= Regularity::Continuous;
    assert_eq!([-1.0, 1.0, 2.0, 3.0, 6.0].map(is_continuous), [false, false, false, true, false]);
}
