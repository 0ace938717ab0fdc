//! Equations in a complex unknown, with roots planted near, on and away from the branch cuts. The
//! functions of num-complex judge them, and share nothing with the reader's.

use boxwise::interval::{F64, Interval};
use boxwise::{Solutions, Status};
use nalgebra::Complex;

use crate::support::{Random, exact, holds, listed, mean_over_seeds, model, solved, solver};

type Number = Complex<f64>;
type Function = fn(Number) -> Number;

const FUNCTIONS: [(&str, Function); 24] = [
    ("@^3 - 2*i*@", |z| z * z * z - 2.0 * Number::I * z),
    ("@^-2", |z| (z * z).inv()),
    ("(@ + 7)/(i*@ - 9)", |z| (z + 7.0) / (Number::I * z - 9.0)),
    ("2*conj(@) + abs(@) + i*im(@)", |z| 2.0 * z.conj() + z.norm() + Number::I * z.im),
    ("@^1.5", |z| z.powf(1.5)),
    ("@^(1 + i/2)", |z| z.powc(Number::new(1.0, 0.5))),
    ("2^@", |z| z.expf(2.0)),
    ("sqrt(@)", Number::sqrt),
    ("exp(@)", Number::exp),
    ("ln(@)", Number::ln),
    ("log10(@)", Number::log10),
    ("abs(@) + i*arg(@)", |z| Number::new(z.norm(), z.arg())),
    ("sin(@)", Number::sin),
    ("cos(@)", Number::cos),
    ("tan(@)", Number::tan),
    ("sinh(@)", Number::sinh),
    ("cosh(@)", Number::cosh),
    ("tanh(@)", Number::tanh),
    ("asin(@)", Number::asin),
    ("acos(@)", Number::acos),
    ("atan(@)", Number::atan),
    ("asinh(@)", Number::asinh),
    ("acosh(@)", Number::acosh),
    ("atanh(@)", Number::atanh),
];

fn solutions(equation: &str, max_boxes: u64) -> Solutions {
    solved(&solver(max_boxes), &model("complex z in [-3, 3] + i*[-3, 3]", equation))
}

fn middle(x: &[F64]) -> Number {
    Number::new(x[0].mid_f64(), x[1].mid_f64())
}

/// Off both axes, or just beside one, or on it. Every cut lies on an axis.
fn coordinates(random: &mut Random) -> [String; 2] {
    let mut far =
        || format!("{}{}.{}7", random.pick(&["", "-"]), random.below(3), random.below(10));
    let (along, across) = (far(), far());
    let across = random.pick(&[&*across, &across, "1e-5", "-1e-5", "1e-30", "-1e-30", "0"]).into();
    if random.below(2) == 0 { [along, across] } else { [across, along] }
}

#[test]
fn no_complex_root_is_lost_or_invented() {
    let mut functions = FUNCTIONS.iter().cycle();
    let proved = mean_over_seeds(24, |random| {
        let (form, function) = functions.next().unwrap();
        let [re, im] = coordinates(random);
        let value = form.replace('@', &format!("({re} + i*{im})"));
        let equation = format!("{} = {value}", form.replace('@', "z"));
        let found = solutions(&equation, 400);
        let point = [exact(&re), exact(&im)];
        assert!(listed(&found).any(|x| holds(x, &point)), "lost: {equation}\n{found:?}");

        let planted = Number::new(re.parse().unwrap(), im.parse().unwrap());
        for root in found.roots() {
            let is_planted = holds(root.enclosure(), &point);
            assert!(is_planted || !holds(root.unique_in(), &point), "{equation}\n{found:?}");
            let residual = function(middle(root.enclosure())) - function(planted);
            assert!(is_planted || residual.norm() < 1e-8, "invented: {equation}\n{root:?}");
        }
        found.roots().iter().filter(|root| holds(root.enclosure(), &point)).count()
    });
    assert!(proved > 0.7, "{proved}");
}

#[test]
fn each_function_has_its_principal_value_and_its_derivative() {
    let mut random = Random::new(18);
    for (form, function) in FUNCTIONS {
        let f = form.replace('@', "z");
        let tape = model("complex z", &format!("{f} = 0; diff({f}, z) = 0")).compile().unwrap();
        for _ in 0..20 {
            let z = Number::new(random.between(-3.0, 3.0), random.between(-3.0, 3.0));
            let slope = |h: Number| (function(z + h) - function(z - h)) / (2.0 * h);
            let wirtinger = (slope(1e-6.into()) + slope(1e-6 * Number::I)) / 2.0;
            let (values, _) =
                boxwise::function::Function::values(&tape, &[z.re, z.im].map(F64::from_f64));
            for (found, expected) in values.chunks(2).zip([function(z), wirtinger]) {
                let error = (middle(found) - expected).norm() / (1.0 + expected.norm());
                assert!(error < 1e-7, "{f} at {z}: {found:?}, expected {expected}");
            }
        }
    }
}

#[test]
fn a_cut_is_a_jump_that_takes_the_value_from_above() {
    for (equation, root) in [
        ("sqrt(z) = 1.5*i", Some(["-2.25", "0"])),
        ("ln(z) = i*pi", Some(["-1", "0"])),
        ("sqrt(z) = 0", Some(["0", "0"])),
        ("sqrt(z) = -1.5*i", None),
        ("ln(z) = -i*pi", None),
    ] {
        let found = solutions(equation, 20_000);
        match root {
            Some(root) => assert!(listed(&found).any(|x| holds(x, &root.map(exact))), "{equation}"),
            None => assert!(found.roots().is_empty(), "{equation}: {found:?}"),
        }
    }
    for equation in ["sqrt(z) = -1", "sqrt(z) = -0.1 + i", "ln(z) = 4*i", "z + 0*ln(z - z) = 1"] {
        let found = solutions(equation, 200);
        assert!(found.roots().is_empty(), "{equation}: {found:?}");
        assert!(found.status() == Status::Complete || equation.contains("z - z"), "{equation}");
    }
}

#[test]
fn a_real_unknown_may_lie_on_a_cut() {
    let text = "Constants complex one = 1; Variables x in [-9, 9]; Constraints
                re(sqrt(one*x)) + 2*im(sqrt(one*x)) = 2";
    let found = solved(&solver(1000), &text.parse().unwrap());
    let roots: Vec<_> = found.roots().iter().map(|root| root.enclosure()).collect();
    assert_eq!((found.status(), roots.len()), (Status::Complete, 2));
    assert!(holds(roots[0], &[exact("-1")]) && holds(roots[1], &[exact("4")]), "{roots:?}");
}
