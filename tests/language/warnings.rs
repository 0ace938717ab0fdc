//! What is read as IBEX reads it, but may surprise.

use boxwise::model::WarningKind::{self, *};

use crate::{read, with_constraints};

fn kinds(text: &str) -> Vec<WarningKind> {
    read(text).warnings().iter().map(|warning| warning.kind()).collect()
}

#[test]
fn surprises_in_constraints_warn_once() {
    for (constraints, kind) in [
        ("x = 2^3^2", ChainedPower),
        ("x = 4^-1*8", SignedOperand),
        ("x = 1/-speed^2/3", SignedOperand),
        ("x = 12/+2*3", SignedOperand),
        ("x = 12/--2*3", SignedOperand),
        ("x = 12/-+-2/3", SignedOperand),
        ("x = 2^+3*4", SignedOperand),
        ("x = 2^+3^2", SignedOperand),
        ("x = 1/-2^-3^2*5", SignedOperand),
        ("x' = 2", TransposedNumber),
        ("x = 7//2;", CommentAsDivision),
        ("x = 7 // 2", CommentAsDivision),
        ("x = (7) // speed;\n - 1", CommentAsDivision),
        ("sped = 1", UnusedTemporary),
        ("for i=1:3; t = v(i); end", UnusedTemporary),
        ("chi(x, -x, sqrt(x)) = 1", UnguardedBranch),
        ("x^0.5 = 1", NegativeBase),
        ("(-2)^x = 1", NegativeBase),
        ("x^2.0000000000000000000000001 = 1", NegativeBase),
        ("for i=1:3; pow(v(i), 1/3) = 1; end", NegativeBase),
    ] {
        assert_eq!(kinds(&with_constraints(constraints)), [kind], "{constraints}");
    }
}

#[test]
fn plain_constraints_do_not_warn() {
    let plain = "x = (2^3)^2 + 2^(3^2) + 2^-1 + 2*-x/3 - x^2*3; t = x; x^(4/2) = t; \
                 speed^0.5 = (x^2 + 1)^x + abs(x)^(1/3) + 2^x; x = 2*+x/3 + 1/(-2)*3 + 2^-3^2; \
                 v'*v = 1 // 1st part\n + 2; //2;\n x=<1, 2>";
    assert_eq!(kinds(&with_constraints(plain)), []);
    let guarded = "chi(x, sqrt(speed), 1/(x + 2)) = if(x > 0, x^1.5 + chi(speed, ln(x), 0), 0)";
    assert_eq!(kinds(&with_constraints(guarded)), []);
}

#[test]
fn surprises_in_declarations() {
    let in_model = |declarations| kinds(&format!("{declarations} Constraints end"));
    assert_eq!(in_model("Variables a, b, c in [0, 5];"), [UnboundedVariable; 2]);
    assert_eq!(in_model("Variables a, b; c in [0, 5], d;"), []);
    assert_eq!(in_model("Constants c = 1/0; Variables x;"), [UndefinedConstant]);
    assert_eq!(in_model("Constants c in [1, 2]; Variables x in [0, c]; y in c;"), [UncertainEnd]);
    let hiding = "Constants c = 1; function f(a) c = 2; return a*c; end Variables x;";
    assert_eq!(in_model(hiding), [HiddenConstant]);
}

#[test]
fn a_warning_names_its_place_and_the_likely_variable() {
    let model = read(&with_constraints("x = 1;\n  sped = 1; x = 2^3^2;"));
    let places: Vec<_> = model.warnings().iter().map(|w| (w.line(), w.column())).collect();
    assert_eq!(places, [(4, 3), (4, 20)]);
    let shown = model.warnings()[0].to_string();
    assert!(shown.starts_with("4:3: warning: `sped`") && shown.ends_with("`speed`?"), "{shown}");
}

#[test]
fn a_flood_of_one_kind_does_not_hide_another() {
    let flood = kinds(&with_constraints(&("x = 2^3^2;".repeat(1000) + "sped = 1")));
    assert_eq!(flood, [[ChainedPower; 10].as_slice(), &[UnusedTemporary]].concat());
}
