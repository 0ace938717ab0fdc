//! Settings and shown expressions.

use boxwise::model::ErrorKind::{self, *};
use boxwise::model::{self, ModelError};

use crate::read;

const MODEL: &str = "Constants n = 2; total = 1; w[2] = 1;
Variables x[n] in [0, total];
Constraints pH = -x(1); for k=1:n; u = x(k); u == w(k); end // no line end";

#[track_caller]
fn assert_at(error: ModelError, argument: &str, (kind, column, says): (ErrorKind, usize, &str)) {
    let place = (error.argument(), error.line(), error.column());
    assert_eq!((error.kind(), place), (kind, (Some(argument), 1, column)), "{error}");
    assert!(error.to_string().contains(says), "{error}");
}

#[test]
fn a_bad_setting_is_refused_at_its_own_place() {
    for (name, value, expected) in [
        ("totl", "1", (UnknownName, 1, "did you mean `total`?")),
        ("volume", "1", (UnknownName, 1, "`n`, `total`, `w`, `x`")),
        ("pH", "7", (UnknownName, 1, "temporary")),
        ("", "7", (Syntax, 1, "name")),
        ("n+1", "7", (Syntax, 2, "`+`")),
        ("w(1)+1", "7", (Syntax, 5, "`+`")),
        ("w(1", "7", (Syntax, 4, "opens at 1:2")),
        ("total", "", (Syntax, 7, "a number")),
        ("total", "1; Variables y", (Syntax, 8, "`;`")),
        ("total", "0,5", (Syntax, 8, "point")),
        ("total", "x(1)", (UnknownName, 7, "`x`")),
        ("total", "[2, 1]", (EmptyInterval, 7, "lower end first")),
        ("total", "(1; 2)", (Shape, 1, "a column of 2")),
        ("x", "1", (Value, 1, "takes a range")),
        ("x(3)", "[0, 1]", (Index, 2, "outside 1 to 2")),
        ("w(1)", "(1; 2)", (Shape, 1, "a column of 2")),
    ] {
        let error = read(MODEL).with_settings([("n", "2"), (name, value)]).unwrap_err();
        assert_at(error, &format!("{name}={value}"), expected);
    }
}

#[test]
fn what_a_setting_breaks_in_the_text_is_refused_there() {
    for (name, value, kind, line) in [
        ("total", "-1", EmptyInterval, 2),
        ("n", "3", Index, 3),
        ("n", "1e9", Limit(model::Limit::Variables), 2),
    ] {
        let error = read(MODEL).with_settings([(name, value)]).unwrap_err();
        assert_eq!((error.kind(), error.argument(), error.line()), (kind, None, line), "{error}");
    }
}

#[test]
fn a_bad_expression_is_refused_at_its_own_place() {
    for (expression, expected) in [
        ("2*ph", (UnknownName, 3, "did you mean `pH`?")),
        ("u", (UnknownName, 1, "loop")),
        ("voltage", (UnknownName, 1, "`x`, `pH`")),
        ("", (Syntax, 1, "a number")),
        ("2 pH", (Syntax, 3, "`2*pH`")),
        ("pH = 1", (Syntax, 4, "`=`")),
        ("sin(x)", (Shape, 1, "column")),
        ("1 /* ", (Syntax, 3, "never closed")),
        ("sum(k=1:1e9, pH)", (Limit(model::Limit::Operations), 1, "limit")),
    ] {
        let error = read(MODEL).showing("pH").unwrap().showing(expression).unwrap_err();
        assert_at(error, expression, expected);
    }
}
