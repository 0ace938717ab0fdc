use boxwise::interval::{Elementary, F64, Interval};
use boxwise::{Model, Solver, Status};

use crate::refine::{Fine, assert_roots, both_tiers, exact};

/// `(u - 1)·(u - 2)···(u - degree)`, multiplied out.
fn wilkinson(degree: i128, u: &str) -> String {
    let coefficients = (1..=degree).fold(vec![1], |low_first: Vec<i128>, root| {
        let shifted = [0].into_iter().chain(low_first.clone());
        shifted.zip(low_first.into_iter().chain([0])).map(|(a, b)| a - root * b).collect()
    });
    let terms = coefficients.iter().enumerate().map(|(k, c)| format!("({c})*({u})^{k}"));
    terms.collect::<Vec<_>>().join(" + ")
}

fn assert_solved(text: &str, root: impl Fn(Fine) -> Vec<Fine>, count: u32) {
    let (rough, fine) = both_tiers(text, Solver::new().max_boxes(20_000));
    assert_eq!(rough.status(), Status::Undecided);
    assert!(!rough.suggests_continuum());
    assert_roots(&fine, &(1..=count).map(|k| root(Fine::from_f64(k.into()))).collect::<Vec<_>>());
}

#[test]
fn wilkinsons_polynomial_in_an_exponential() {
    let text = format!("Variables x in [-1, 3]; Constraints {} = 0;", wilkinson(16, "exp(x)"));
    assert_solved(&text, |k| vec![k.ln()], 16);
}

#[test]
fn the_polynomial_itself_needs_no_rise() {
    let text = format!("Variables x in [0, 21]; Constraints {} = 0;", wilkinson(20, "x"));
    let model: Model = text.parse().unwrap();
    let roots: Vec<_> = (1..=20).map(|k| vec![Fine::from_f64(k.into())]).collect();
    assert_roots(&Solver::new().solve(&model, model.domain()).unwrap(), &roots);
    assert_eq!(boxwise::solve(&model, model.domain()).unwrap().status(), Status::Complete);
}

#[test]
fn the_same_in_two_variables() {
    let text = format!(
        "Variables x in [0, 9]; y in [0, 9]; Constraints {} = 0; x - y = sin(pi*(x + y));",
        wilkinson(16, "x + y")
    );
    assert_solved(&text, |k| vec![k * exact("0.5"); 2], 16);
}

#[test]
fn nearly_dependent_equations() {
    let text = "Variables x in [0, 1]; y in [0, 3];
        Constraints y = exp(x); y = exp(x) + 1e-20*(x - 0.25);";
    let (rough, fine) = both_tiers(text, Solver::new().max_boxes(200_000));
    assert!(rough.may_need_precision());
    assert_roots(&fine, &[vec![exact("0.25"), exact("0.25").exp()]]);
}

#[test]
fn the_work_does_not_depend_on_the_threads() {
    let text = format!("Variables x in [-1, 3]; Constraints {} = 0;", wilkinson(20, "exp(x)"));
    let model: Model = text.parse().unwrap();
    let [one, four] = [1, 4].map(|threads| {
        let found = Solver::<F64>::new().threads(threads).solve(&model, model.domain()).unwrap();
        (found.stats().boxes, found.stats().taylor_steps, found.undecided().to_vec())
    });
    assert_eq!(one, four);
}

#[test]
fn an_ordinary_model_takes_no_taylor_step() {
    let model: Model = include_str!("../../examples/models/roots/robot.mbx").parse().unwrap();
    assert_eq!(boxwise::solve(&model, model.domain()).unwrap().stats().taylor_steps, 0);
}
