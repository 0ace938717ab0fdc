//! Each mistake is refused at its place, with its cause and a fix.

use boxwise::model::ErrorKind::{self, *};

use crate::{refusal, with_constraints};

/// In `marked`, `@` stands before the place of the error.
#[track_caller]
fn assert_refused(marked: &str, kind: ErrorKind, says: &str) {
    let before = marked.split_once('@').expect("a mark").0;
    let line = before.matches('\n').count() + 1;
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
    let error = refusal(&marked.replace('@', ""));
    assert_eq!((error.kind(), error.line(), error.column()), (kind, line, column), "{error}");
    let message = format!("{} {}", error.cause(), error.fix().unwrap_or(""));
    assert!(message.contains(says), "lacks {says:?}: {error}");
}

#[test]
fn an_error_shows_its_line_with_the_place_marked() {
    let expected = "\
3:7: unknown name `sped`
  3 | x = 2*sped;
    |       ^
  help: did you mean `speed`?";
    assert_eq!(refusal(&with_constraints("x = 2*sped;")).to_string(), expected);
}

#[test]
fn the_mark_allows_for_wide_characters() {
    let shown = refusal("Variables 速度;\nConstraints\n速度 = ?").to_string();
    assert!(shown.starts_with("3:6:") && shown.ends_with("| 速度 = ?\n    |        ^"), "{shown}");
}

#[test]
fn long_lines_and_names_are_clipped() {
    let (terms, name) = ("x + ".repeat(5000), "y".repeat(5000));
    let error = refusal(&with_constraints(&format!("{terms}{name} + {terms}x = 0")));
    assert_eq!(error.column(), 20_001);
    assert!(error.to_string().len() < 400, "{error}");
}

#[test]
fn mistakes_with_choices_and_matrices() {
    for (marked, kind, says) in [
        ("x = if(x@, 1, 2);", Syntax, "if(a <= b, u, v)"),
        ("x = if(x @= 0, 1, 2);", Syntax, "an inequality"),
        ("x = if(0 < x @< 1, 1, 2);", Syntax, "expected `,`"),
        ("x = if((x @< 1), 1, 2);", Syntax, "no brackets"),
        ("x = if(x < 1, 1@);", Syntax, "if(a <= b, u, v)"),
        ("x = if(x < 1, 1, 2@, 3);", Syntax, "expected `)`"),
        ("if (x < 1@) x = 2; end", Syntax, "if(a <= b, u, v)"),
        ("x = @if(v < 1, 1, 2);", Shape, "condition"),
        ("v = @if(x < 1, v, 2);", Shape, "branches"),
        ("x = @besselj(x, 0);", Value, "comes first"),
        ("x = @bessely(0.5, x);", Value, "is 0.5"),
        ("x = @besselj(-1e9, x);", Value, "10,000"),
        ("x = @besselj(x);", Shape, "2 arguments"),
        ("x = @det(v);", Shape, "square"),
        ("x = @inv(v');", Shape, "square"),
        ("x = speed*@i;", UnknownName, "`complex`"),
    ] {
        assert_refused(&with_constraints(marked), kind, says);
    }
}

#[test]
fn mistakes_with_complex_numbers() {
    for (marked, says) in [
        ("z @<= 1", "no order"),
        ("(x; z) @in [0, 1]", "must be real"),
        ("x @in z", "must be real"),
        ("x = @min(x, z)", "`min` takes real"),
        ("x = @floor(z)", "`floor` takes real"),
        ("x = @cbrt(z)", "z^(1/3)"),
        ("x = @besselj(0, z)", "`besselj` takes real"),
        ("x = @erf(z)", "`erf` takes real"),
        ("x = @sinc(i)", "`sinc` takes real"),
        ("x = @if(z < 1, 1, 2)", "must be real"),
        ("x = @chi(z, 1, 2)", "must be real"),
        ("x = @[0, i]", "must be real"),
        ("x = @<i, 1>", "must be real"),
        ("x = (x; x)@(i)", "an index must be real"),
        ("@integer(z)", "takes real"),
        ("x = @diff(z, 2*z)", "by variables"),
    ] {
        assert_refused(&format!("Variables x; complex z; Constraints {marked}"), Value, says);
    }
    for (marked, kind, says) in [
        ("Variables complex @z in [0, 1];", Value, "i*[c, d]"),
        ("Variables complex z; @x in [0, 1] + i*[0, 1];", Value, "put `complex`"),
        ("Variables z in [0, 1] + @i*[0, 1];", UnknownName, "`complex`"),
        ("Variables complex z in [0, 1] + @j*[0, 1];", UnknownName, "is `i`"),
        ("Variables complex z in [0, 1] + i*@[1, 0];", EmptyInterval, "`z`"),
        ("Variables complex @z[50001];", Limit(boxwise::model::Limit::Variables), "100,000"),
    ] {
        assert_refused(&format!("{marked} Constraints"), kind, says);
    }
}

#[test]
fn mistakes_in_constraints() {
    for (marked, kind, says) in [
        ("2@x = 1;", Syntax, "`2*x`"),
        ("2@(x + 1) = 1;", Syntax, "`2*(`"),
        ("x@(speed + 1) = 1;", Value, "write `*`"),
        ("(x + 1)@(3) = 1;", Index, "write `*`"),
        ("x = 0@,5;", Syntax, "decimal"),
        ("x = @sin(0,5);", Shape, "decimal"),
        ("x = 1 @000;", Syntax, "no spaces"),
        ("sin(x @= 1;", Syntax, "`)` to close what opens at 3:1"),
        ("x = @(1 + 2;", Syntax, "never closed"),
        ("(x = 1@;", Syntax, "`)`"),
        ("x = 1@);", Syntax, "found `)`"),
        ("x = 1@\nspeed = 2;", Syntax, "add a `;`"),
        ("x + 1@;", Syntax, "`= 0`"),
        ("0 < x @< 1;", Syntax, "one relation"),
        ("x = 1 + @* 2;", Syntax, "expected a number"),
        ("@|x| = 1;", Syntax, "abs(x)"),
        ("x = 1; @/* note", Syntax, "never closed"),
        ("@#note", Syntax, "space after"),
        ("@sin²(x) = 1;", Syntax, "`sin(x)`"),
        ("x = [1@];", Syntax, "round brackets"),
        ("for i=1:2 @x = i; end", Syntax, "for i=1:10;"),
        ("sum(i@, x) = 0;", Syntax, "sum(i=1:10"),
        ("x = 1; end @x = 2;", Syntax, "nothing after"),
        ("x = @1d-3;", Syntax, "`1e-3`"),
        ("x = sin(@2.5D3);", Syntax, "`2.5e3`"),
        ("2@d + x = 1;", Syntax, "`2*d`"),
        ("x = @1_000_000.5;", Syntax, "`1000000.5`"),
        ("x @=< 3;", Syntax, "`<=`"),
        ("x @=> 3;", Syntax, "`>=`"),
        ("@np.sin(x) = 0;", Syntax, "write `sin`"),
        ("x = @scipy.special.arctan(x);", Syntax, "write `atan`"),
        ("x@.^2 = 1;", Syntax, "write `^`"),
        ("v@.*v = 0;", Syntax, "write `*`"),
        ("x = 7@//2;\nspeed = 1;", Syntax, "floor(a/b)"),
        ("@dawson(x) = 0;", UnknownName, "unknown function `dawson`"),
        ("@Sin(x) = 0;", UnknownName, "`sin`"),
        ("x = @PI;", UnknownName, "`pi`"),
        ("x = @e^2;", UnknownName, "exp(1)"),
        ("@y == 1;", UnknownName, "declare it"),
        ("t = @t + 1;", UnknownName, "after its definition"),
        ("for i=1:2; t = x; t > 0; end x = @t;", UnknownName, "end of its loop"),
        ("t = x; @t = 1;", DuplicateName, "already assigned, on line 3"),
        ("for @x=1:2; v(x) = 0; end", DuplicateName, "already declared, on line 1"),
        ("v@(4) = 0;", Index, "outside 1 to 3"),
        ("v@(0) = 0;", Index, "counts from 1"),
        ("v@[3] = 0;", Index, "counts from 0"),
        ("m@(1, 3) = 0;", Index, "outside 1 to 2"),
        ("v@(3:2) = 0;", Index, "empty"),
        ("v@(3/2) = 0;", Value, "is 1.5"),
        ("v@(1 + 0*ln(pi - pi)) = 0;", Value, "not proved"),
        ("@for i=1:x; v(i) = 0; end", Value, "depends on a variable"),
        ("x @= oo;", Value, "`oo`"),
        ("x = @1e1000000000;", Value, "billion"),
        ("x = @#7ff0000000000000;", Value, "finite"),
        ("x@^3000000000 = 1;", Value, "billion"),
        ("x@^1e30 = 1;", Value, "may be an integer"),
        ("x@^(2*pi/pi) = 1;", Value, "may be an integer"),
        ("x @in speed;", Value, "must be constant"),
        ("@diff(x, 2*x) = 0;", Value, "by variables"),
        ("v@*v = 1;", Shape, "a'*b"),
        ("v @+ 1 = 0;", Shape, "cannot add a column of 3 and a number"),
        ("v @= (1, 2, 3);", Shape, "is a row"),
        ("@sin(v) = 0;", Shape, "takes numbers"),
        ("@atan2(x) = 0;", Shape, "2 arguments, not 1"),
        ("@(v, x) = 0;", Shape, "beside"),
        ("@trace(v) = 0;", Shape, "square"),
        ("x = @[2, 1];", EmptyInterval, "empty"),
        ("@diff(floor(x), x) = 0;", Unsupported, "jump"),
    ] {
        assert_refused(&with_constraints(marked), kind, says);
    }
}

#[test]
fn mistakes_in_declarations() {
    for (marked, kind, says) in [
        ("Variables width in @[2, 1];", EmptyInterval, "`width` is empty"),
        ("Variables x in @[pi, 3];", EmptyInterval, "empty"),
        ("Variables x in @[oo, oo];", EmptyInterval, "empty"),
        ("Variables x in @[0.10000000000000000000002, 0.1];", EmptyInterval, "empty"),
        ("Variables x in @[0, sqrt(-1)];", EmptyInterval, "undefined"),
        ("Variables x in @<0, -1>;", EmptyInterval, "negative"),
        ("Variables x in [0, @inf];", Syntax, "`oo`"),
        ("Variables x in [0,5@, 1];", Syntax, "decimal"),
        ("Variables @x in (0, 1);", Shape, "`[a, b]`"),
        ("Variables x; y in @[0, x];", Value, "constant"),
        ("Variables @x in sin([0, 1]);", Unsupported, "[lower, upper]"),
        ("Variables mass; @mass;", DuplicateName, "`mass`"),
        ("Variables x@(3);", Syntax, "x[3]"),
        ("Variables @x[0];", Shape, "1 or more"),
        ("Variables x[2][2]@[2];", Unsupported, "two dimensions"),
        ("Variables x in [0, 1]@\n y;", Syntax, "add a `;`"),
        ("@Variables: x;", Syntax, "remove the `:`"),
        ("@Constants: c = 1;", Syntax, "remove the `:`"),
        ("Variables x; @Constraints: x = 1;", Syntax, "remove the `:`"),
        ("@Variabels x;", Syntax, "`Variables`"),
        ("Constants c = 1; @Variable x;", Syntax, "`Variables`"),
        ("Variables x; @Constraint x = 1;", Syntax, "`Constraints`"),
        ("Constants c = 1@,5; Variables x;", Syntax, "decimal"),
        ("Constants @c[2] = (1, 2); Variables x;", Shape, "is a row"),
        ("Variables x; Constants @c = x;", Value, "depends on a variable"),
        ("Variables x; @Minimize x;", Unsupported, "`Minimize`"),
        ("Variables x; @Maximize x;", Unsupported, "`Maximize`"),
        ("Variables x; function again(a) return @again(a); end", UnknownName, "calls itself"),
        ("Variables x; function f(a) return @x; end", UnknownName, "as an argument"),
        ("Variables x; function f(a) b = a; @b = 1; return b; end", DuplicateName, "assigned"),
        ("function f(a[2]) return a; end Variables x in @f(1);", Shape, "a column of 2"),
    ] {
        assert_refused(&format!("{marked}\nConstraints end"), kind, says);
    }
}

#[test]
fn texts_that_end_too_soon() {
    assert_refused("@", Empty, "empty");
    assert_refused("@ // nothing\n", Empty, "empty");
    assert_refused("Variables x;@\n\n", Syntax, "`Constraints`");
    assert_refused("Variables x; Constraints x =@ \n", Syntax, "end of the text");
    assert_refused("Variables x; Constraints @for i=1:2; x = i;", Syntax, "no `end`");
}

#[test]
fn no_prefix_or_gap_of_a_model_panics() {
    let seeds = [
        include_str!("../../fuzz/seeds/arrays.mbx"),
        include_str!("../../fuzz/seeds/functions.mbx"),
        include_str!("../../fuzz/seeds/intervals.mbx"),
        include_str!("../../fuzz/seeds/pasted.mbx"),
    ];
    for seed in seeds {
        crate::read(seed);
        for (at, c) in seed.char_indices() {
            let (head, tail) = (&seed[..at], &seed[at + c.len_utf8()..]);
            for text in [head, &[head, tail].concat()] {
                if let Err(error) = text.parse::<boxwise::model::Model>() {
                    assert!(error.line() <= text.lines().count().max(1), "{error}");
                }
            }
        }
    }
}
