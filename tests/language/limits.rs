//! Models at each limit are read, and those past it are refused by name.

use std::{io, thread};

use boxwise::model::{ErrorKind, Limit, Model};

use crate::{read, refusal, with_constraints};

#[track_caller]
fn assert_past(text: &str, limit: Limit) {
    let error = refusal(text);
    assert_eq!(error.kind(), ErrorKind::Limit(limit), "{error}");
    assert!(error.cause().contains("limit"), "{error}");
}

/// Far too small a stack for anything that recurses on the model.
fn on_a_small_stack(test: fn()) {
    thread::Builder::new().stack_size(64 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn nesting_is_read_to_1000_levels() {
    on_a_small_stack(|| {
        let forms: [fn(usize) -> String; 6] = [
            |n| format!("{}x{} = 1", "(".repeat(n), ")".repeat(n)),
            |n| format!("{}x = 1{}", "(".repeat(n), ")".repeat(n)),
            |n| format!("1 = {}x{}", "-sin(1+".repeat(n), ")".repeat(n)),
            |n| format!("x = {}1{}", "[0,".repeat(n), "]".repeat(n)),
            |n| {
                (0..n).map(|i| format!("sum(i{i}=1:1,")).collect::<String>()
                    + "x"
                    + &")".repeat(n)
                    + "=0"
            },
            |n| {
                (0..n).map(|i| format!("for i{i}=1:1;")).collect::<String>()
                    + "x=0"
                    + &" end".repeat(n)
            },
        ];
        for nested in forms {
            assert_eq!(read(&with_constraints(&nested(1000))).equations(), 1);
            assert_past(&with_constraints(&nested(1001)), Limit::Nesting);
        }
    });
}

#[test]
fn long_chains_are_not_nesting() {
    on_a_small_stack(|| {
        let chain = |link: fn(usize) -> String| (1..=20_000).map(link).collect::<String>();
        let functions = chain(|i| format!("function f{i}(a) return f{}(a) + 1; end\n", i - 1));
        let constants = chain(|i| format!("c{i} = c{} + 1;", i - 1));
        for text in [
            with_constraints(&format!("x{} = 1", " + x".repeat(200_000))),
            with_constraints(&format!("{}x = 1", "-".repeat(200_000))),
            with_constraints(&format!("diff(x{}, x) = 1", "*x".repeat(20_000))),
            format!(
                "function f0(a) return a; end {functions} Variables x; Constraints f20000(x) = 0"
            ),
            format!("Constants c0 in [0, 1]; {constants} Variables x in c20000; Constraints x = 0"),
        ] {
            assert_eq!(read(&text).equations(), 1);
        }
    });
}

#[test]
fn variables_are_read_to_100000() {
    assert_eq!(read("Variables x[999][100]; y[100]; Constraints end").variables().len(), 100_000);
    for sizes in ["x[999][100]; y[101]", "x[2000000000]", "x[2^40][2^40]"] {
        assert_past(&format!("Variables {sizes}; Constraints end"), Limit::Variables);
    }
}

#[test]
fn operations_are_read_to_10_million() {
    // Each term is one operation, the negation, and one addition; the rest of the text is three.
    let terms = |n: u32| format!("Variables x in [0, 1]; Constraints x = sum(i=1:{n}, -1)");
    assert_eq!(read(&terms(4_999_998)).equations(), 1);
    assert_past(&terms(4_999_999), Limit::Operations);
}

#[test]
fn an_index_may_be_computed_after_any_number_of_constants() {
    let late = "x = sum(i=1:150000, sin(i)); v(1:floor(sqrt(5))) = 0; x in 2*[0, exp(1)]";
    let model = read(&with_constraints(late));
    assert_eq!((model.equations(), model.inequalities()), (3, 2));
}

#[test]
fn whatever_expands_past_the_limit_is_refused() {
    for constraints in [
        "sum(i=1:2000000000, sin(i*x)) = 0",
        "for i=-2^62:2^62; end",
        "for i=1:9000; sum(j=1:i, sin(j*x)) = 0; end",
        "for i=1:floor(pi^8); x = sum(j=1:i, sin(i + j/i)); end",
        "for i=1:floor(sqrt(10^17)); x = i; end",
    ] {
        assert_past(&with_constraints(constraints), Limit::Operations);
    }
    let double = |i| format!("function f{i}(a) return f{0}(a)*f{0}(a+1); end\n", i - 1);
    let functions: String = (1..=60).map(double).collect();
    for text in [
        &format!("function f0(a) return a; end {functions} Variables x; Constraints f60(x) = 0"),
        "Constants a[2^31][2^31] = 0; Variables x; Constraints end",
        "Variables a[300][300]; Constraints a*a = 0",
        "Variables x[90000]; Constraints x*x' = 0",
        "Variables complex a[130][130]; Constraints a*a = 0",
        "Variables a[50][50]; Constraints det(a) = 0",
        "Variables x[2000]; Constraints diff(x'*x, x) = 0",
    ] {
        assert_past(text, Limit::Operations);
    }
}

#[test]
fn a_long_text_is_measured_before_it_is_parsed() {
    // The parser would stop at the unknown name.
    assert_past(&with_constraints(&format!("y = z{}", "'".repeat(10_000_001))), Limit::Operations);
    let comment = "-(".repeat(11_000_000);
    assert_eq!(read(&with_constraints(&format!("x = 1 /* {comment} */"))).equations(), 1);
}

#[test]
fn the_loops_of_a_long_text_are_measured_before_the_rest_is_parsed() {
    let long = format!("x = unknown{}; x = 1;", " + x".repeat(3_000_000));
    let error = refusal(&with_constraints(&format!("{long}\nfor i=1:8e6; x = i; end")));
    assert_eq!((error.kind(), error.line()), (ErrorKind::Limit(Limit::Operations), 4));
    let constants: String = (0..1_200_000).map(|i| format!("c{i} = 1;")).collect();
    let text = format!("Constants {constants} last = unknown; Variables x;");
    assert_past(&format!("{text} Constraints for i=1:9e6; x = i; end"), Limit::Operations);
}

#[test]
fn a_size_is_computed_without_building_the_constants_before_it() {
    // Building would stop at the `diff`, which counting passes over.
    let late = "diff(floor(x), x) = sum(i=1:150000, sin(i)); for i=1:floor(exp(20)); x = i; end";
    assert_past(&with_constraints(late), Limit::Operations);
}

#[test]
fn a_huge_jacobian_is_refused() {
    let model = read("Variables x[8000]; Constraints s = sum(i=1:8000, x(i)); s*x = 0");
    let error = model.compile::<boxwise::interval::F64>().unwrap_err();
    assert!(matches!(error, boxwise::Error::TooLarge { limit: 50_000_000, .. }), "{error}");
}

#[test]
fn an_endless_stream_is_refused() {
    assert_eq!(Model::read(io::repeat(b' ')).unwrap_err().kind(), ErrorKind::Limit(Limit::Text));
}

#[test]
fn a_long_name_cannot_multiply_past_the_limit_on_text() {
    assert_past(&format!("Variables {}[100000]; Constraints end", "x".repeat(1000)), Limit::Text);
}
