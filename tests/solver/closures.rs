//! Closures over `Expr`, against models and against floats.

use std::cell::Cell;

use boxwise::Error;
use boxwise::prelude::*;
use nalgebra::{DMatrix, Matrix2};

use crate::support::{Random, model, solved, solver};

fn roots<const N: usize>(formulas: &Formulas, range: [f64; 2]) -> Vec<[f64; N]> {
    let found = solver(20_000).solve(formulas, [range; N]).unwrap();
    assert_eq!(found.status(), Status::Complete);
    let middle = |sides: &[F64]| std::array::from_fn(|i| (sides[i].lo() * 1e9).round() / 1e9);
    found.roots().iter().map(|root| middle(root.enclosure())).collect()
}

fn refusal(formulas: &Formulas) -> String {
    formulas.compile::<F64>().unwrap_err().to_string()
}

#[test]
fn a_closure_takes_the_same_search_as_its_model() {
    let closure = system(|[x, y]| [x * x + y * y - 1.0, 2.0 * x - y.sin()]);
    let found = solver(1000).solve(&closure, [[-2.0, 2.0]; 2]).unwrap();
    let text = model("x in [-2, 2]; y in [-2, 2]", "x*x + y*y = 1; 2*x - sin(y) = 0");
    let expected = solved(&solver(1000), &text);
    assert_eq!(found.roots().len(), 2);
    assert_eq!(found.roots()[0].enclosure(), expected.roots()[0].enclosure());
}

#[test]
fn a_float_is_its_decimal_unless_it_is_called_binary() {
    let side = |value: fn() -> Expr| {
        let scaled = system(|[x]| x - (value() - Expr::decimal("0.1")) * 1e17);
        let model = scaled.model(&[("x", [-9.0, 9.0])]).unwrap();
        let answer = Run::new(&model, Solve).precision(106..=106);
        let json: serde_json::Value =
            serde_json::from_str(&answer.finish().unwrap().report().to_json()).unwrap();
        json["roots"][0]["box"][0][0].as_str().unwrap().parse::<f64>().unwrap()
    };
    assert!(side(|| 0.1.into()).abs() < 1e-12);
    assert!((side(|| Expr::binary(0.1)) - 0.555_111_512_312_578).abs() < 1e-12);
}

#[test]
fn a_whole_exponent_takes_any_base() {
    assert_eq!(roots(&system(|[x]| x.powf(Expr::from(3) - 1) - 4), [-5.0, 5.0]), [[-2.0], [2.0]]);
    assert_eq!(roots(&system(|[x]| x.powf(parameter("n", 2)) - 4), [-5.0, 5.0]), [[2.0]]);
}

#[test]
fn a_zero_factor_keeps_a_hole() {
    assert_eq!(roots(&system(|[x]| x * x - 4 + 0.0 * x.ln()), [-5.0, 5.0]), [[2.0]]);
    let triangular = system(|[x]| Matrix2::new(x * x, x.ln(), Expr::zero(), Expr::one()).det() - 4);
    assert_eq!(roots(&triangular, [-5.0, 5.0]), [[2.0]]);
}

#[test]
fn only_the_branch_that_is_taken_must_be_defined() {
    let solved = |body: fn(Expr) -> Expr| roots(&system(|[x]| body(x)), [-5.0, 5.0]);
    assert_eq!(solved(|x| x.at_most(0).choose(-x, x.sqrt()) - 2), [[-2.0], [4.0]]);
    assert_eq!(solved(|x| x.above(1).choose((x - 1).acosh(), x + 1)).len(), 2);
    assert_eq!(solved(|x| x.below(0).choose(x.floor() + 9, x) - 2), [[2.0]]);
    assert_eq!(solved(|x| x.at_most(0).choose(x.ln(), x - 1)), [[1.0]]);
    let at_zero = |strict: bool| {
        let test = |x: Expr| if strict { x.below(0) } else { x.at_most(0) };
        system(|[x]| test(x).choose(1, 2)).eval(&[0.0]).unwrap()
    };
    assert_eq!((at_zero(true), at_zero(false)), (vec![2.0], vec![1.0]));
}

#[test]
fn a_comparison_is_refused_and_not_traced_down_one_branch() {
    assert!(refusal(&system(|[x]| if x == Expr::one() { x } else { -x })).contains("compares"));
    assert!(refusal(&system(|[x]| if x.is_zero() { x } else { -x })).contains("compares"));
}

#[test]
fn only_a_constant_passes_from_one_closure_to_another() {
    let (third, loose) = (Expr::one() / 3, Expr::between(1.0, 2.0));
    assert_eq!(roots(&system(|[x]| x * third - 1), [0.0, 9.0]), [[3.0]]);
    assert!(system(|[x]| x - loose).model(&[("x", [0.0, 1.0])]).unwrap().has_interval_constants());

    let escaped = Cell::new(Expr::zero());
    _ = system(|[x]| escaped.replace(x));
    assert!(refusal(&system(|[y]| y - escaped.get())).contains("outside the closure"));
    _ = system(|[x]| {
        assert!(refusal(&system(|[y]| y - x)).contains("outside the closure"));
        x
    });
    let broken = Expr::from(f64::NAN);
    assert!(refusal(&system(|[x]| x - broken)).contains("outside the closure"));
    assert!(refusal(&system(|[x]| x - f64::NAN)).contains("NaN"));
}

#[test]
fn a_parameter_changes_by_name() {
    let mut square =
        system(|[x]| x * x - parameter("a", 4) * parameter("b", 1) + 0.0 * parameter("a", 4));
    assert_eq!(
        (roots(&square, [0.0, 9.0]), square.eval(&[1.0]).unwrap()),
        (vec![[2.0]], vec![-3.0])
    );
    square.set("b", Expr::from(9) / 4).unwrap();
    assert_eq!(
        (roots(&square, [0.0, 9.0]), square.eval(&[1.0]).unwrap()),
        (vec![[3.0]], vec![-8.0])
    );
    let mut prepared = square.prepared(&solver(1000)).unwrap();
    for (a, root) in [(None, 3.0), (Some(16.0), 6.0)] {
        a.into_iter().for_each(|a| prepared.set("a", a).unwrap());
        assert!(prepared.solve([[0.0, 9.0]]).unwrap().roots()[0].enclosure()[0].contains(root));
    }
    assert!(prepared.set("c", 1.0).is_err() && prepared.set("a", f64::NAN).is_err());
    let undefined = system(|[x]| x - parameter("a", Expr::between(-1.0, 1.0).sqrt()));
    assert!(undefined.prepared(&solver(1)).is_err());
    let unknown = square.set("c", 1).unwrap_err();
    assert!(
        matches!(unknown, Error::UnknownParameter { .. })
            && unknown.to_string().contains("`a`, `b`")
    );
    assert!(
        refusal(&system(|[x]| x + parameter("a", 1) * parameter("a", 2))).contains("two values")
    );
    assert!(refusal(&system(|[x]| parameter("a", x))).contains("outside the closure"));
}

#[test]
fn floats_get_the_values_and_the_jacobian() {
    let formulas = system(|[x, y]| [x * y % 4, x.ln()]);
    assert_eq!(formulas.eval(&[1.0, -7.0]).unwrap(), [-3.0, 0.0]);
    assert_eq!(formulas.jacobian(&[1.0, -7.0]).unwrap(), [[-7.0, 1.0], [1.0, 0.0]]);
    assert!(formulas.eval(&[-1.0, 1.0]).unwrap()[1].is_nan());
    assert!(formulas.eval(&[f64::NAN, 1.0]).unwrap()[0].is_nan());
    assert!(formulas.eval(&[1.0]).is_err());
}

#[test]
fn complex_functions_agree_with_num_complex() {
    macro_rules! pairs {
        ($($name:ident)+) => { [$((stringify!($name), (|z| z.$name()) as fn(Complex<Expr>) -> _, Complex::<f64>::$name as fn(_) -> _)),+] };
    }
    let named =
        pairs!(sqrt exp ln log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh);
    type Map<T> = fn(Complex<T>) -> Complex<T>;
    let powers: [(_, Map<Expr>, Map<f64>); 4] = [
        ("7", |z| z.powf(7), |z| z.powi(7)),
        ("-2", |z| z.powf(-2), |z| z.powi(-2)),
        ("1.5", |z| z.powf(1.5), |z| z.powf(1.5)),
        ("z", |z| z.powc(z), |z| z.powc(z)),
    ];
    let random = &mut Random::new(1);
    for (name, ours, theirs) in named.into_iter().chain(powers) {
        let formulas = system(|[x, y]| ours(Complex::new(x, y)));
        for _ in 0..50 {
            let z = Complex::new(random.between(-3.0, 3.0), random.between(-3.0, 3.0));
            let (value, expected) = (formulas.eval(&[z.re, z.im]).unwrap(), theirs(z));
            let error = (Complex::new(value[0], value[1]) - expected).norm();
            assert!(error < 1e-11 * (1.0 + expected.norm()), "{name} at {z}");
        }
    }
    assert_eq!(system(|[x, y]| Complex::new(x, y).sqrt()).eval(&[0.0, 0.0]).unwrap(), [0.0, 0.0]);
}

#[test]
fn determinants_and_inverses_agree_with_elimination() {
    let random = &mut Random::new(2);
    // The last but one is past the expansion's limit, and the last is not, as it is banded.
    for (n, band) in [(1, 1), (2, 2), (3, 0), (5, 5), (8, 8), (9, 2), (15, 15), (60, 1)] {
        let mut entry = |i: usize, j| match i.abs_diff(j) {
            0 => random.between(2.0, 3.0),
            apart if apart <= band => random.between(-0.5, 0.5),
            _ => 0.0,
        };
        let floats = DMatrix::from_fn(n, n, &mut entry);
        let formulas = system(|[x]| {
            let matrix = floats.map(|entry| entry * x);
            (matrix.det(), if n < 60 { matrix.inv() } else { DMatrix::zeros(0, 0) })
        });
        let values = formulas.eval(&[1.0]).unwrap();
        assert!((values[0] / floats.determinant() - 1.0).abs() < 1e-6, "{n}");
        let inverse = floats.try_inverse().unwrap();
        assert!(values[1..].iter().zip(&inverse).all(|(a, b)| (a - b).abs() < 1e-6), "{n}");
    }
    assert!(refusal(&system(|[x]| DMatrix::repeat(2, 3, x).det())).contains("square"));
}

#[test]
fn a_body_may_differentiate() {
    let saddle = system(|[x, y]| {
        let energy = (x - 1).sqr() * parameter("k", 3) - (y - 2).sqr();
        [energy.diff(x), energy.diff(y)]
    });
    assert_eq!(roots(&saddle, [-5.0, 5.0]), [[1.0, 2.0]]);
    let guarded = system(|[x]| x.at_most(0).choose(x.powi(3), x.sqrt()).diff(x).diff(x));
    assert_eq!([-1.0, 4.0].map(|x| guarded.eval(&[x]).unwrap()), [[-6.0], [-1.0 / 32.0]]);
    assert_eq!(roots(&system(|[x]| x.ln().diff(x).sqr() - 1), [-5.0, 5.0]), [[1.0]]);
    let bessel = system(|[x]| x.besselj(0).diff(x) + x.besselj(1));
    assert!(bessel.eval(&[2.0]).unwrap()[0].abs() < 1e-14);
    assert!(refusal(&system(|[x]| x.besselj(i32::MAX))).contains("order"));
    assert!(refusal(&system(|[x]| x.diff(2 * x))).contains("differentiates by variables"));
}
