//! What each construct means, by evaluating the graph that it becomes.

use std::sync::Arc;

use super::Model;
use crate::function::graph::Node;
use crate::function::taylor::Algebra;
use crate::function::{Arithmetic, Binary, Domain, Function, Unary};
use crate::halt::{Alarm, GRACE, Halt, poll};
use crate::interval::{F64, Interval};

const INFINITY: f64 = f64::INFINITY;

#[track_caller]
fn read(text: &str) -> Model {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

fn enclose(model: &Model, x: &[F64]) -> Vec<F64> {
    let graph = &model.constraints().graph;
    graph.enclose(graph.nodes().len(), &Arithmetic::elementary(), x)
}

fn residuals(model: &Model, point: &[f64]) -> Vec<F64> {
    let point: Vec<_> = point.iter().map(|&x| F64::from_f64(x)).collect();
    let values = enclose(model, &point);
    model.constraints().equations.iter().map(|id| values[id.index()]).collect()
}

const DECLARATIONS: &str = "
    Constants n = 3; A[2][3] = ((1, 2, 3); (4, 5, 6)); *b[2] = (7; 8); ones[2][2] = 1;
    function norm(a, b) s = a^2 + b^2; return sqrt(s); end
    Variables x; y; v[n];
    function swap(p[2]) return (p(2); p(1)) end
    function partial(a, b) return diff(a*b^2, b); end";

/// The entries of an expression at `x = 0.5`, `y = -2`, `v = (1; 2; 4)`.
fn evaluate(expression: &str) -> Vec<F64> {
    let model = read(&format!("{DECLARATIONS} Constraints ({expression}) == 0"));
    residuals(&model, &[0.5, -2.0, 1.0, 2.0, 4.0])
}

#[track_caller]
fn assert_close(found: &[F64], expected: &[f64], context: &str) {
    let close = |(found, expected): (&F64, &f64)| {
        let slack = 1e-12 * expected.abs().max(1.0);
        !found.is_empty() && found.is_subset(&F64::from_f64s(expected - slack, expected + slack))
    };
    let holds = found.len() == expected.len() && found.iter().zip(expected).all(close);
    assert!(holds, "{context}: {found:?}, expected {expected:?}");
}

#[track_caller]
fn assert_values(cases: &[(&str, &[f64])]) {
    for (expression, expected) in cases {
        assert_close(&evaluate(expression), expected, expression);
    }
}

#[test]
fn operators_bind_as_documented() {
    assert_values(&[
        ("1 - 2 - 3 + 2*y/4/2", &[-4.5]),
        ("-y^2, 4^-1*8, 2^3^2, 2^-y^2, y**3, +-+y", &[-4.0, 2.0, 64.0, 0.0625, -8.0, 2.0]),
        ("1/-y*4, -v(3)^2, 2^v(2)", &[2.0, -16.0, 4.0]),
        ("1E-3, .5, 2., 1.e2, 007, #3ff8000000000000", &[0.001, 0.5, 2.0, 100.0, 7.0, 1.5]),
        ("2·y² − 2×10⁻¹ ÷ 2, y³, 1e−2, π, （1＋1）", &[7.9, -8.0, 0.01, std::f64::consts::PI, 2.0]),
    ]);
}

#[test]
fn each_function_is_the_one_it_names() {
    let x = 0.5f64;
    assert_values(&[
        ("sin(x), cos(x), tan(x)", &[x.sin(), x.cos(), x.tan()]),
        ("asin(x), acos(x), atan(x), atan2(x, y)", &[x.asin(), x.acos(), x.atan(), x.atan2(-2.0)]),
        ("sinh(x), cosh(x), tanh(x)", &[x.sinh(), x.cosh(), x.tanh()]),
        ("asinh(x), acosh(-y), atanh(x)", &[x.asinh(), 2f64.acosh(), x.atanh()]),
        ("exp(x), ln(x), log(x), sqrt(x)", &[x.exp(), x.ln(), x.ln(), x.sqrt()]),
        ("cbrt(4*y), log10(1000*x*x*4), hypot(3, 2*y)", &[-2.0, 3.0, 5.0]),
        ("hypot(3e200, 4e200*y/2)/1e200, hypot(3e-200, 4e-200)*1e200", &[5.0, 5.0]),
        ("sqr(y), pow(y, 3), pow(4, x), abs(y), sign(y)", &[4.0, -8.0, 2.0, 2.0, -1.0]),
        ("floor(-x), ceil(x), floor(-7/2), ceil(-7/2), sqrt(9/4)", &[-1.0, 1.0, -4.0, -3.0, 1.5]),
        (
            "min(x, y, 1), max(y, 1, x), chi(y, 1, 2), chi(x, 1, 2), chi(0, 1, 2)",
            &[-2.0, 1.0, 1.0, 2.0, 1.0],
        ),
        ("sinc(x), sinc(y), sinc(0), sinc(y + 2)", &[x.sin() / x, 2f64.sin() / 2.0, 1.0, 1.0]),
        ("atanhc(-x), atanhc(0)", &[x.atanh() / x, 1.0]),
        ("atanhccc(-x), atanhccc(0)", &[(x.atanh() - x) / x.powi(3), 1.0 / 3.0]),
        ("erf(x), erfc(x), gamma(x)^2/pi", &[0.5204998778130465, 0.4795001221869535, 1.0]),
        ("lambertw(x*exp(x)), xlogx(x), xlogx(0)", &[x, x * x.ln(), 0.0]),
        ("besselj(0, 1), besselj(n - 2, y)", &[0.7651976865579666, -0.5767248077568734]),
        ("bessely(0, 1), bessely(-1, -y)", &[0.08825696421567696, 0.10703243154093754]),
        ("inf([1, 4]), mid([1, 4]), sup(-[1, 4])", &[1.0, 2.5, -1.0]),
    ]);
}

#[test]
fn quotients_have_tight_enclosures_around_zero() {
    let model = read("Variables x; Constraints sinc(x) = 1; atanhc(x) = 1; 3*atanhccc(x) = 1");
    let values = enclose(&model, &[F64::from_f64s(-0.01, 0.01)]);
    for id in &model.constraints().equations {
        assert!(values[id.index()].contains_zero() && values[id.index()].mag_f64() < 1e-4);
    }
}

#[test]
fn the_clamps_on_quotients_change_no_value() {
    for x in (1..20).map(|k| format!("({k}/20)")) {
        let forms = "sinc(@) - sin(@)/@, sinc(9*@) - sin(9*@)/(9*@), atanhc(@) - atanh(@)/@, \
                     atanhccc(@) - (atanh(@) - @)/@^3";
        assert_close(&evaluate(&forms.replace('@', &x)), &[0.0; 4], &x);
    }
}

#[test]
fn vectors_and_matrices() {
    assert_values(&[
        ("A*v - b", &[10.0, 30.0]),
        ("v'*v, trace(A*A'), trace(ones)", &[21.0, 91.0, 2.0]),
        ("A'", &[1.0, 4.0, 2.0, 5.0, 3.0, 6.0]),
        ("2*v + v*x - v/2", &[2.0, 4.0, 8.0]),
        (
            "v(1), v[0], v[n-1], v'(2), A(2,1), A[1][2], A(2)(2), x(1)",
            &[1.0, 1.0, 4.0, 2.0, 4.0, 6.0, 5.0, 0.5],
        ),
        ("A(:,2); v(2:3); v[0:1]", &[2.0, 5.0, 2.0, 4.0, 1.0, 2.0]),
        ("A(2,:), A(1,2:3)", &[4.0, 5.0, 6.0, 2.0, 3.0]),
        ("b, A(:,1:2)", &[7.0, 1.0, 2.0, 8.0, 4.0, 5.0]),
        ("cross(v, A(1)')", &[-2.0, 1.0, 0.0]),
        ("v(floor(sqrt(10))), v(0.1*20)", &[4.0, 2.0]),
    ]);
}

#[test]
fn sums_and_calls() {
    assert_values(&[
        ("sum(i=1:n, sum(j=i:n, i*v(j))), sum(i=1:0, x), sum(i=-1:1, 2^i)", &[31.0, 0.0, 3.5]),
        ("sum(i=1:3, A(:,i))", &[6.0, 15.0]),
        ("norm(norm(3, 4), norm(0, 12))", &[13.0]),
        ("swap(b); swap(swap((x, y)))", &[8.0, 7.0, 0.5, -2.0]),
    ]);
}

#[test]
fn loops_temporaries_and_relations() {
    let model = read(
        "Variables v[3]; Constraints
           t = v(2:3) - v(1:2); ((u = 2*t(1)));
           for i=1:2; w = i*t(i); for j=i:2; w + j = u; end; end
           for i=3:1; v(i) = 0; end
           (integer(v(1)/4)); v(1) in [3, 3]; v(1) <= 5; v(2) > 7",
    );
    assert_close(&residuals(&model, &[1.0, 2.0, 4.0]), &[0.0, 1.0, 4.0, 0.25, -2.0], "equations");
    let values = enclose(&model, &[1.0, 2.0, 4.0].map(F64::from_f64));
    let inequalities = model.constraints().inequalities.iter();
    let found: Vec<_> = inequalities
        .map(|i| {
            (
                values[i.expression.index()].mid_f64(),
                i.relation == crate::function::graph::Relation::BelowZero,
            )
        })
        .collect();
    assert_eq!(found, [(-4.0, false), (5.0, true)]);
    let temporaries = model.temporaries().iter();
    let found: Vec<_> =
        temporaries.map(|(name, id)| (&name[..], values[id.index()].mid_f64())).collect();
    assert_eq!(found, [("t(1)", 1.0), ("t(2)", 2.0), ("u", 2.0)]);
}

#[test]
fn a_declared_name_wins_over_a_built_in_one() {
    let model = read("Constants pi = 3; Variables log; Constraints trace = 2*log; pi + trace = 0");
    assert_close(&residuals(&model, &[1.0]), &[5.0], "pi + 2*log");
    let newer = "Constants log10 = 2; function hypot(a, b) return a - b; end Variables x;";
    let model = read(&format!("{newer} Constraints cbrt = log10*x; hypot(cbrt, 5) = 0"));
    assert_close(&residuals(&model, &[1.0]), &[-3.0], "2*x - 5");
}

#[test]
fn diff_agrees_with_difference_quotients() {
    let unary =
        "abs sqr sqrt exp ln sin cos tan asin acos atan sinh cosh tanh asinh atanh sinc atanhc";
    let others = "acosh(1 + @)|-@^5 + @^0 + @^-2|@/(1 + @) - @*@|@^@|2^@|atan2(@, y*@^2)|\
                  erf(@)|erfc(@)|gamma(@)|lambertw(@)|xlogx(@)|besselj(0, @)|bessely(1, 9*@)|\
                  cbrt(-@)|log10(@)|hypot(@, y*@^2)|\
                  min(@, 1)*max(@, 1)|chi(y, @, 0) + chi(-y, 0, @^3)";
    for form in unary
        .split(' ')
        .map(|name| format!("{name}(@^2)"))
        .chain(others.split('|').map(String::from))
    {
        let at = |x: &str| evaluate(&form.replace('@', x))[0].mid_f64();
        let quotient = (at("(x + 1e-6)") - at("(x - 1e-6)")) / 2e-6;
        let derivative = evaluate(&format!("diff({}, x)", form.replace('@', "x")))[0];
        assert!(
            (derivative.mid_f64() - quotient).abs() < 1e-7,
            "{form}: {derivative:?}, {quotient}"
        );
    }
    assert_values(&[
        ("diff((x*y; v'*v), y, v)", &[0.5, 0.0, 0.0, 0.0, 0.0, 2.0, 4.0, 8.0]),
        ("diff(diff(y^4, y), y), partial(y, y), partial(3, 5)", &[48.0, 8.0, 30.0]),
    ]);
}

#[test]
fn no_expression_gains_points_where_it_is_undefined() {
    for expression in [
        "0*sqrt(y)",
        "sqrt(y)^0",
        "(y + 2)/(y + 2)",
        "exp(ln(y))",
        "0*log10(y)",
        "0/0",
        "0^-1",
        "0*(1/0)",
        "y^0.5",
        "(-8)^(1/3)",
        "diff(ln(y), y)",
        "diff(x + sqrt(y), x)",
        "atanhc(y)",
        "0*gamma(y)",
        "diff(bessely(0, y), y)",
        "diff(lambertw(y), y)",
        "atanhc(1)",
        "chi(-1, 0, 1/0)",
        "x^(0*sqrt(-1))",
    ] {
        assert!(evaluate(expression)[0].is_empty(), "{expression}");
    }
}

#[test]
fn exponents_that_are_integers_take_any_base() {
    for exponent in
        ["3", "3.0", "(n)", "(6/2)", "(0.1*30)", "(1/3*9)", "sqrt(9)", "floor(pi)", "[3, 3]"]
    {
        let model = read(&format!("Constants n = 3; Variables x; Constraints x^{exponent} = 0"));
        let root = model.constraints().graph.node(model.constraints().equations[0]);
        assert!(matches!(root, Node::Unary(Unary::Powi(3), _)), "{exponent}: {root:?}");
    }
}

#[test]
fn decimals_stay_exact() {
    assert_eq!(evaluate("0.1 + 0.2 - 0.3"), [F64::from_f64(0.0)]);
    for written in ["0.1", "1e-400", "0.12345678901234567890123456789", "9223372036854775809"] {
        let model = read(&format!("Variables x in [{written}, oo]; Constraints end"));
        let graph = &model.constraints().graph;
        let Node::Number(index) = graph.node(model.bounds()[0][0].unwrap()) else { panic!() };
        assert_eq!(graph.literal(index), &written.parse().unwrap());
    }
    // Fractions that overflow a machine word go on as nodes.
    assert_values(&[("2^62*4/2^63, -(-2^62*2)/2^63, (1/3^39)/3^39*3^78", &[2.0, 1.0, 1.0])]);
}

#[test]
fn each_entry_of_an_interval_constant_is_one_unknown() {
    let model =
        read("Constants c[2] in [0, 1]; Variables x in [0, 1]; Constraints c = 0; c(1) = 0");
    let (graph, roots) = (&model.constraints().graph, &model.constraints().equations);
    assert!(roots[0] != roots[1] && roots[0] == roots[2]);
    assert_eq!(graph.nodes().iter().filter(|node| matches!(node, Node::Between { .. })).count(), 2);
}

#[test]
fn domains_have_exact_ends() {
    for (domain, expected) in [
        ("[-oo, 2*3]", [-INFINITY, 6.0]),
        ("7", [7.0, 7.0]),
        ("c", [-1.0, 2.0]),
        ("[c, c + 1]", [-1.0, 3.0]),
        ("<c, 0.5>", [-1.5, 2.5]),
        ("1 - 2*c", [-3.0, 3.0]),
        ("-3*c", [-6.0, 3.0]),
        ("(0 - 3)*c", [-6.0, 3.0]),
        ("[1, oo]/(-2)", [-INFINITY, -0.5]),
        ("c*[-3, 1]", [-6.0, 3.0]),
        ("4/[1, 2]", [2.0, 4.0]),
        ("[-2, -1]^-2", [0.25, 1.0]),
        ("c^2 + c^3", [-1.0, 12.0]),
        ("abs(c - 5)", [3.0, 6.0]),
        ("sqrt([4, 9]) + 2^c", [2.5, 7.0]),
        ("max(c, 0)", [0.0, 2.0]),
        ("cbrt(4*c - 4) + log10([1, 100])", [-2.0, 2.0 + 4f64.cbrt()]),
    ] {
        let model =
            read(&format!("Constants c in [-1, 2]; Variables x[2] in {domain}; Constraints end"));
        let outer: F64 = model.domain().search_box(Arithmetic::elementary()).unwrap().outer[1];
        for (end, expected) in [outer.lower(), outer.upper()].into_iter().zip(expected) {
            match end.is_empty() {
                false => assert_close(&[end], &[expected], domain),
                true => assert!(expected.is_infinite(), "{domain}"),
            }
        }
    }
    let model = read("Variables x[2] in ([0, oo]; [-oo, 0]), y; Constraints end");
    let finite: Vec<_> = model.bounds().iter().map(|ends| ends.map(|end| end.is_some())).collect();
    assert_eq!(finite, [[true, false], [false, true], [false, false]]);
}

#[test]
fn reading_compiling_and_evaluating_hear_a_stop() {
    let alarm = Alarm { deadline: None, cancel: Some(Arc::new(true.into())) };
    let text = "Variables x; Constraints sum(i=1:20000, sin(i*x)) = 0";
    let (model, x) = (read(text), [F64::new(0.0, 1e-9)]);
    let tape = model.compile::<F64>().unwrap();
    let steps: [&dyn Fn(); 6] = [
        &|| drop(read(text)),
        &|| drop(model.compile::<F64>()),
        &|| drop(tape.values(&x)),
        &|| drop(tape.restricted(&[0], &[])),
        &|| drop(tape.taylor_models(&x, &mut Algebra::new(1, 3, usize::MAX))),
        &|| drop(enclose(&model, &x)),
    ];
    for (index, step) in steps.into_iter().enumerate() {
        let after_the_grace = || {
            poll(usize::MAX);
            std::thread::sleep(GRACE);
            step();
        };
        assert_eq!(alarm.guard(after_the_grace), Err(Halt::Cancelled), "step {index}");
    }
}

/// Saved reports hold it, so it is that of the first release.
#[test]
fn the_fingerprint_of_every_operation_and_derivative_stays() {
    let text = "Variables x in [0.1, 0.9]; Constraints
        diff(sqrt(x) + exp(x)*ln(x) - sin(x)/cos(x) + tan(x)^3 + x^x + atan2(x, x^2), x)
        + diff(asin(x) + acos(x) + atan(x) + sinh(x) + cosh(x) + tanh(x) + asinh(-x), x)
        + diff(diff(acosh(1 + x) + atanh(x), x), x) + min(abs(x), max(sign(x), floor(x)))
        + chi(ceil(x), sinc(x), atanhc(x)) = [1, 2]";
    assert_eq!(read(text).fingerprint().to_string(), "296568309db39985");
}

const ADJUSTABLE: &str = "
    Constants n = 2; a = 3; b[2] = (a; 2*a); c in [1, 2];
    function twice(p) return 2*p; end
    Variables x[n] in [0, a]; y;
    Constraints t = x(1) + a; for k=1:n; x(k) = k*b(2); end y = c;";

#[test]
fn a_setting_gives_the_model_that_editing_the_text_would() {
    let cases = [
        (&[("n", "3")][..], "n = 2", "n = 3"),
        (&[("a", "7"), (" a", "n*pi")], "a = 3", "a = n*pi"),
        (&[("a", "[2, 4]")], "a = 3", "a in [2, 4]"),
        (&[("c", "0.1")], "c in [1, 2]", "c = 0.1"),
        (&[("b(2)", "5")], "2*a)", "5)"),
        (&[("b[1]", "5"), ("b", "(1; 4)")], "(a; 2*a)", "(1; 4)"),
        (&[("b", "1"), ("b(2:2)", "sum(k=1:2, k)")], "(a; 2*a)", "(1; 3)"),
        (&[("y", "[-oo, a]")], " y;", " y in [-oo, a];"),
        (&[("a", "-1"), ("x", "[a, 0]")], "3; b[2] = (a; 2*a);", "-1; b[2] = (a; 2*a);"),
    ];
    for (settings, old, new) in cases {
        let mut edited = ADJUSTABLE.replace(old, new);
        if settings[0].1 == "-1" {
            edited = edited.replace("[0, a]", "[a, 0]");
        }
        let set = read(ADJUSTABLE).with_settings(settings.iter().copied()).unwrap();
        assert_eq!(set.fingerprint(), read(&edited).fingerprint(), "{settings:?}");
    }
    let set = read(ADJUSTABLE).with_settings([("x(3)", "[5, 6]"), ("n", "3")]).unwrap();
    let outer: Vec<F64> = set.domain().search_box(Arithmetic::elementary()).unwrap().outer;
    assert_eq!(outer[1..3], [F64::new(0.0, 3.0), F64::new(5.0, 6.0)]);
}

#[track_caller]
fn assert_shown(model: &Model, point: &[f64], expected: &[(&str, f64)]) {
    let values = enclose(model, &point.iter().map(|&x| F64::from_f64(x)).collect::<Vec<_>>());
    let shown = model.shown().iter().map(|(name, id)| (&**name, values[id.index()].mid_f64()));
    assert_eq!(shown.collect::<Vec<_>>(), expected);
}

#[test]
fn what_is_shown_changes_no_model_and_survives_other_changes() {
    let plain = read(ADJUSTABLE);
    let shown = ["t", "twice(c) + [1, 1]", "x - b", "t"].iter();
    let model = shown.fold(plain.clone(), |model, text| model.showing(text).unwrap());
    assert_eq!(model.fingerprint(), plain.fingerprint());
    assert_eq!((plain.warnings().len(), model.warnings().len()), (1, 0));

    let model = model.with_variable("c").unwrap().with_settings([("a", "5")]).unwrap();
    let model = model.showing("b").unwrap();
    assert_eq!(model.settings().collect::<Vec<_>>(), [("a", "5")]);
    let expected = [
        ("t", 6.0),
        ("twice(c) + [1, 1]", 4.0),
        ("(x - b)(1)", -4.0),
        ("(x - b)(2)", -8.0),
        ("b(1)", 5.0),
        ("b(2)", 10.0),
    ];
    assert_shown(&model, &[1.0, 2.0, 0.0, 1.5], &expected);
    assert!(model.with_settings([("c", "1")]).unwrap_err().cause().contains("needs a range"));
}

#[test]
fn a_model_without_text_shows_expressions_of_its_variables() {
    let mut model = read("Variables x[2]; y; Constraints x(1) = 7*y");
    model.text = None;
    let model = model.showing("x(2)^2 + 0.5*y").unwrap().showing("y").unwrap();
    assert_shown(&model, &[1.0, 3.0, 4.0], &[("x(2)^2 + 0.5*y", 11.0), ("y", 4.0)]);
    assert_eq!(model.showing("x(3)").unwrap_err().argument(), Some("x(3)"));
    assert!(model.with_settings([("y", "[0, 1]")]).is_err());
    for names in [["x(2)", "x(1)", "y"], ["a; b", "c", "d"], ["T [K]", "c", "d"], ["c", "d", "c"]] {
        let mut model = model.clone();
        model.expanded.variables = names.map(String::from).into();
        assert!(model.showing("1").unwrap_err().cause().contains("names"), "{names:?}");
    }
}

/// The entries of an expression, part by part, at `x = 0.5`, `z = 1 + 2i`, `w = (i; 3 - i)`.
#[track_caller]
fn assert_parts(expression: &str, expected: &[f64]) {
    let text = "Constants c = 2 - i; complex minus = -4; u[2] = i;
        function square(a) return a*a; end
        function root(complex a) return sqrt(a); end
        function slope(a) return diff(a^3, a); end
        Variables x; complex z, w[2]; Constraints";
    let model = read(text).showing(expression).unwrap_or_else(|error| panic!("{error}"));
    let values = enclose(&model, &[0.5, 1.0, 2.0, 0.0, 1.0, 3.0, -1.0].map(F64::from_f64));
    let found: Vec<_> = model.shown().iter().map(|(_, id)| values[id.index()]).collect();
    match expected {
        [] => assert!(found.iter().all(F64::is_empty), "{expression}: {found:?}"),
        _ => assert_close(&found, expected, expression),
    }
}

#[test]
fn complex_values_go_wherever_arithmetic_does() {
    assert_parts("(z*c - x, conj(z)*z)", &[3.5, 3.0, 5.0, 0.0]);
    assert_parts(
        "(re(z), im(z), abs(3 + 4*i), arg(i)/pi, arg(-x)/pi, im(x))",
        &[1.0, 2.0, 5.0, 0.5, 1.0, 0.0],
    );
    assert_parts("(w'*w, conj(w)'*w, sum(k=1:2, u(k)*w(k)))", &[7.0, -6.0, 11.0, 0.0, 0.0, 3.0]);
    assert_parts(
        "(square(z), sqrt(minus), root(-x/2), i^2)",
        &[-3.0, 4.0, 0.0, 2.0, 0.0, 0.5, -1.0, 0.0],
    );
    assert_parts("(sum(i=1:2, i), (x, z)(1), (-1)^(x + 0*i))", &[3.0, 0.5, 0.0, 1.0]);
    assert_parts("(if(x > 0, z, ln(0*z)), chi(x, z, 3))", &[1.0, 2.0, 3.0, 0.0]);
    assert_parts(
        "(diff(z^3, z), slope(i), diff(exp(i*x)*z, x)/exp(i*x))",
        &[-9.0, 12.0, -3.0, 0.0, -2.0, 1.0],
    );
    assert_parts(
        "(diff(conj(z), z), diff(abs(z)^2, z), diff(z^2, im(z)))",
        &[0.0, 0.0, 1.0, -2.0, -4.0, 2.0],
    );
    assert_parts("det(((z, i); (2, c)))", &[4.0, 1.0]);
    assert_parts("inv(((z, i); (2, c)))*(z; 2)", &[1.0, 0.0, 0.0, 0.0]);
}

#[test]
fn each_part_of_a_complex_value_keeps_the_holes_of_both() {
    for expression in [
        "re(i*sqrt(-x))",
        "im(sqrt(-x))",
        "im(z + ln(-x))",
        "0*(1/(z - z))",
        "(0*i)*sqrt(-x)",
        "abs(i*ln(-x))",
        "(i*sqrt(-x))^0",
        "arg(0*z)",
        "arg(x - x)",
        "ln(0*i)",
        "1/(0*i)",
        "(0*z)^i",
        "re(exp(i*sqrt(-x)))",
        "det(((1, ln(-x)); (0, 1)))",
        "inv(((x, 1); (1, 2)))",
    ] {
        assert_parts(expression, &[]);
    }
}

#[test]
fn a_complex_variable_is_two_real_ones() {
    let model = read(
        "Variables x; complex z[2] in [-1, 2] + i*[3, oo], w in (1 + i)*2 - i*[0, 1]; complex;
         Constraints z = (w; i*x); z(1)*conj(z(1)) = 1; t = sqrt(x)*z(1); t == 0",
    );
    let names = ["x", "re(z(1))", "im(z(1))", "re(z(2))", "im(z(2))", "re(w)", "im(w)", "complex"];
    assert_eq!(model.variables(), names);
    assert_eq!((model.equations(), model.has_interval_constants()), (7, false));
    let (graph, real_part) = (&model.constraints().graph, model.constraints().equations[5]);
    assert!(matches!(graph.node(real_part), Node::Binary(Binary::Mul, ..)), "a real stays real");

    let model = model.with_settings([("z(2)", "[0, 1] + i*[4, 5]")]).unwrap().showing("w").unwrap();
    let outer: Vec<F64> = model.domain().search_box(Arithmetic::elementary()).unwrap().outer;
    let ends = [[-1.0, 2.0], [3.0, INFINITY], [0.0, 1.0], [4.0, 5.0], [2.0, 2.0], [1.0, 2.0]];
    assert_eq!(outer[1..7], ends.map(|[lo, hi]| F64::from_f64s(lo, hi)));
    assert_shown(&model, &[0.0, 0.0, 0.0, 0.0, 0.0, 6.0, 7.0], &[("re(w)", 6.0), ("im(w)", 7.0)]);
}

#[test]
fn determinants_and_inverses() {
    assert_values(&[
        ("det(y), det(((x, y); (3, 4))), det((v, A'))", &[-2.0, 8.0, -3.0]),
        ("inv(y), inv((v, A'))(1, :)*v", &[-0.5, 1.0]),
        ("inv(((2, x); (y, 3)))*7", &[3.0, -0.5, 2.0, 2.0]),
    ]);
    let model = read("Variables m[8][8]; Constraints det(m) = 0");
    assert!(model.constraints().graph.nodes().len() < 2500);
    // The matrix of min(row, column) has the determinant 1.
    let point: Vec<_> = (0..64).map(|at| f64::from((at / 8).min(at % 8) + 1)).collect();
    assert_close(&residuals(&model, &point), &[1.0], "det");
}
