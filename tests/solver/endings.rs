//! Models on which solvers go wrong or never end, each with the right answer.

use boxwise::interval::{F64, Interval};
use boxwise::{Method, Reason, Solutions, Status, Stop, Technique};

use crate::support::{model, on_every_kernel, solved, solver};

const LINE: &str = "x in [-3, 3]";
const PLANE: &str = "x in [-2, 2]; y in [-2, 2]";

/// Fails once, with every case whose answer is not right.
fn check<T>(max_boxes: u64, cases: &[(&str, &str, T)], is_right: impl Fn(&Solutions, &T) -> bool) {
    let mut wrong = Vec::new();
    on_every_kernel(|kernels| {
        for (variables, constraints, expected) in cases {
            let found = solved(&solver(max_boxes), &model(variables, constraints));
            if !is_right(&found, expected) {
                let (roots, stop, boxes) = (found.roots().len(), found.stop(), found.stats().boxes);
                let undecided = &found.undecided()[..found.undecided().len().min(3)];
                wrong.push(format!(
                    "{constraints} on {kernels}: {roots} roots, {stop:?}, {boxes} boxes, {undecided:?}"
                ));
            }
        }
    });
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn proves_all(cases: &[(&str, &str, usize)]) {
    check(2_000, cases, |found, &roots| {
        found.status() == Status::Complete && found.roots().len() == roots
    });
}

#[test]
fn holes_poles_kinks_and_jumps_hide_and_fake_no_root() {
    proves_all(&[
        (LINE, "x + 0*sqrt(x - 1) = 0", 0),
        (LINE, "x*ln(x) = 0", 1),
        (LINE, "acos(x) = x", 1),
        (LINE, "1/x + 1/(x - 1) = 0", 1),
        (LINE, "abs(x - 1) + abs(x + 0.5) = 2", 2),
        (LINE, "max(x, x) = 1", 1),
        (LINE, "chi(x, x + 1, x - 1) = 0", 2),
        (LINE, "x - floor(x) = 0.25", 6),
        (LINE, "x = 0; x > 0", 0),
        (LINE, "x^2 = 1; sqrt(x) >= 0", 1),
        (PLANE, "abs(x) + abs(y) = 1; max(x, y) = 0.75", 4),
        (PLANE, "atan2(y, x) = 3; x^2 + y^2 = 1", 1),
        (PLANE, "sqrt(1 - x^2 - y^2) = 0.5; x = y", 2),
    ]);
}

#[test]
fn unbounded_boxes_are_decided() {
    proves_all(&[
        ("x; y; z", "x + y + z = 6; x - y + 2*z = 5; 2*x + y - z = 1", 1),
        ("x; y", "x + y = 1; 2*x + 2*y = 3", 0),
        ("x; y", "x*y = 1; x + y = 3", 2),
        ("x; y", "x^2 + y^2 = 1; y = x^2", 2),
        ("x", "exp(x) = x + 2", 2),
        ("x", "sinh(x) = 2*x", 3),
        ("x", "(x - 1)*(x - 2)*(x - 3) = x", 1),
        ("x", "tanh(x) = 1", 0),
    ]);
}

#[test]
fn what_overflows_is_given_up_quickly() {
    let cases = [
        ("x", "x/(1 + x^2) = 0.25", 2),
        ("x", "exp(x) = x^2", 1),
        ("x in [-1000, 1000]", "exp(x)/(1 + exp(x)) = 0.3", 1),
    ];
    check(2_000, &cases, |found, &roots| {
        found.stop().is_none()
            && found.roots().len() == roots
            && found.undecided().iter().all(|piece| piece.reason() == Reason::Overflow)
    });
}

#[test]
fn underflow_is_no_continuum() {
    let cases = [("x in [-9, 1000]", "exp(-x) = exp(-2*x)", 1)];
    check(2_000, &cases, |found, &roots| {
        found.roots().len() == roots && !found.suggests_continuum()
    });
}

#[test]
fn bad_scaling_needs_no_help() {
    let concentrations = "h in [0, 1]; o in [0, 1]; a in [0, 1]; b in [0, 1]";
    proves_all(&[
        ("v; i", "i = 1e-14*(exp(v/0.025) - 1); 5 - v = 1000*i", 1),
        (concentrations, "h*o = 1e-14; h*a = 1.8e-5*b; a + b = 0.1; h = a + o", 1),
        (PLANE, "x*y = 1e-28; x + y = 3e-14", 2),
        (LINE, "x^2 - 3e-14*x + 2e-28 = 0", 2),
        (LINE, "x^2 = 1e-100", 2),
        (LINE, "ln(x) = -100", 1),
    ]);
}

#[test]
fn roots_are_proved_for_wide_interval_constants() {
    proves_all(&[
        (LINE, "x^2 = [1, 4]", 2),
        ("x", "[1, 2]*x = 1", 1),
        ("x in [0, 7]", "sin(x) = [0.2, 0.3]", 3),
        (LINE, "x^3 - x = [-0.1, 0.1]", 3),
        ("x in [-3, 3]; y in [-3, 3]", "x^2 + y^2 = [0.9, 1.1]; y = x^2", 2),
        (PLANE, "x^2 + y^2 = [0.99, 1.01]; y = x", 2),
    ]);
}

#[test]
fn a_multiple_root_of_one_polynomial_is_proved() {
    proves_all(&[
        (LINE, "x^2 - 0.2*x + 0.01 = 0", 1),
        (LINE, "x^3 - 3*x^2 + 3*x - 1 = 0", 1),
        (LINE, "x^4 - 4*x^3 + 6*x^2 - 4*x + 1 = 0", 1),
        (LINE, "x^6 - 4*x^4 + 4*x^2 = 0", 3),
    ]);
}

#[test]
fn a_singular_root_gives_one_small_box() {
    let cases = [
        (LINE, "exp(3*x) - 6*exp(2*x) + 12*exp(x) = 8", (1, 1e-4)),
        (LINE, "cos(x - sqrt(2)) + (x - sqrt(2))^2/2 = 1", (1, 5e-3)),
        (PLANE, "x^2 + y^2 = 2; x*y = 1", (2, 1e-6)),
        (PLANE, "x^3 - 3*x*y^2 = 0; 3*x^2*y - y^3 = 0", (1, 1e-6)),
        (PLANE, "y = sin(x); y = x", (1, 1e-6)),
        // However many there are, they are no continuum.
        ("x in [0, 10000]", "sin(x) = 1", (1592, 1e-4)),
    ];
    check(100_000, &cases, |found, &(count, width)| {
        let is_small = |side: &F64| side.width_f64() < width;
        (found.stop(), found.roots().len(), found.undecided().len()) == (None, 0, count)
            && !found.suggests_continuum()
            && found.undecided().iter().all(|piece| piece.enclosure().iter().all(is_small))
    });
}

#[test]
fn a_continuum_ends_by_itself_and_is_named() {
    let cases = [
        (LINE, "x - x = 0", ()),
        (LINE, "floor(x) = 2", ()),
        (LINE, "abs(x) = x", ()),
        (LINE, "sin(x)^2 + cos(x)^2 = 1", ()),
        (PLANE, "x*y = 0; x*(y - 1) = 0", ()),
        ("x in [0, 1e-6]; y in [0, 1e-6]", "x = y; 2*x = 2*y", ()),
    ];
    check(500_000, &cases, |found, ()| {
        found.suggests_continuum() && found.stop() != Some(Stop::MaxBoxes)
    });
}

#[test]
fn a_long_continuum_stops_the_search() {
    let identity = model(LINE, "(x + 1)^2 = x^2 + 2*x + 1");
    let circle = model(PLANE, "x^2 + y^2 = 1; 2*x^2 + 2*y^2 = 2");
    for model in [identity, circle] {
        let found = solved(&solver(1_000_000).method(Method::GaussSeidel), &model);
        assert_eq!(found.stop(), Some(Stop::Continuum), "{:?}", found.stats());
    }
}

#[test]
fn a_continuum_hides_no_isolated_root() {
    // Two liquid phases of a Margules mixture: each x = y is a solution, and so are two splits.
    let phases = "ln(x) + 3*(1 - x)^2 = ln(y) + 3*(1 - y)^2; ln(1 - x) + 3*x^2 = ln(1 - y) + 3*y^2";
    let found = solved(&solver(1_000_000), &model("x in [0, 1]; y in [0, 1]", phases));
    assert_eq!((found.stop(), found.roots().len()), (Some(Stop::Continuum), 2));

    let beside_circle = "(x^2 + y^2 - 1)*(x - 1.5) = 0; (x^2 + y^2 - 1)*(y - 0.8) = 0";
    assert_eq!(solved(&solver(1_000_000), &model(PLANE, beside_circle)).roots().len(), 1);
}

#[test]
fn roots_far_out_are_proved_despite_the_rounding_of_a_sum() {
    let arm = "cos(a) + cos(a + b) = 1.2; sin(a) + sin(a + b) = 1";
    proves_all(&[("a in [-44181510, -44181500]; b in [-220, -210]", arm, 3)]);
}

#[test]
fn an_exact_point_is_not_blamed_on_rounding() {
    for (variables, constraints, reason) in [
        (PLANE, "cos(x) + cos(x + y) = 2; sin(x) + sin(x + y) = 0", Reason::Singular),
        ("x in [0, 0.2]", "x = 3*x - floor(3*x)", Reason::Irregular),
    ] {
        proves_all(&[(variables, constraints, 1)]);
        on_every_kernel(|_| {
            let found =
                solved(&solver(2_000).without(Technique::Cases), &model(variables, constraints));
            assert!(matches!(found.undecided(), [piece] if piece.reason() == reason), "{found:?}");
        });
    }
}

#[test]
fn a_root_with_many_zero_coordinates_is_proved() {
    // Katsura's spin glass, with a variable for each square. Only every seventh spin is not zero.
    let spin = |i: i32| format!("u({})", i.abs() + 1);
    let product = |i: i32, j: i32| match i.abs() == j.abs() {
        true => format!("v({})", i.abs() + 1),
        false => format!("{}*{}", spin(i), spin(j)),
    };
    let mut constraints = String::from("for i = 1:15; v(i) = u(i)^2; end ");
    for m in 0..14 {
        let terms: Vec<String> = (m - 14..=14).map(|i| product(i, m - i)).collect();
        constraints += &format!("{} = {}; ", terms.join(" + "), spin(m));
    }
    constraints += &((-14..=14).map(spin).collect::<Vec<_>>().join(" + ") + " = 1");
    let model = model("u[15] in [-1, 1]; v[15] in [-1, 1]", &constraints);
    let mut guess = [0.0; 30];
    for (i, u) in [(0, 0.226540919660986), (7, 0.113270459830493), (14, 0.27345908033901)] {
        (guess[i], guess[15 + i]) = (u, u * u);
    }
    on_every_kernel(|_| {
        let attempt = boxwise::verify(&model, model.domain(), &guess).unwrap();
        assert!(attempt.proof().unwrap().root().enclosure()[1].contains_zero());
    });
}

#[test]
fn a_root_at_the_origin_is_proved_though_its_noise_has_many_scales() {
    let equations = "x = z*z; 0.7*y + 0.7*exp(y) + x*z = 0.7; 2*z + 0.3*exp(y) + x*y = 0.3";
    proves_all(&[("x in [-0.1, 0.1]; y in [0, 0.1]; z in [-0.1, 0.1]", equations, 1)]);
    for equations in ["3*x = y*y; 3*y + 2*exp(y) = 2", "x = y*y; 0.3*y + 0.3*exp(y) + y*x = 0.3"] {
        let model = model(PLANE, equations);
        for guess in [[1e-6, 1e-6], [0.01, -0.001]] {
            let attempt = boxwise::verify(&model, model.domain(), &guess).unwrap();
            assert!(attempt.proof().is_ok(), "{equations} from {guess:?}");
        }
    }
}

#[test]
fn a_zero_of_a_huge_variable_is_proved_before_it_is_cut_into_its_noise() {
    let variables = "w in [-6e7, 5e7]; x in [-0.2325, -0.1125]; y in [-0.4, 0.9]; z in [-0.8, 0.5]";
    let equations = "-2*(w/1e8) - 3*(x/0.1) = 6.375;
        -1.7*(x/0.1) - 1.6*z + 2.7*z*(x/0.1) + 2.2*exp(x/0.1 + 2.125) = 5.8125;
        -1.4*y + 0.3*exp(x/0.1 + 2.125) = 0.3; -1.1*z + 0.9*(w/1e8)*(w/1e8) = 0";
    proves_all(&[(variables, equations, 2)]);
}
