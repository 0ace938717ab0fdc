//! The model language, through the public interface.

mod choices;
mod claims;
mod corpus;
mod encodings;
mod errors;
mod limits;
#[path = "../support/notice.rs"]
mod notice;
mod settings;
mod warnings;

use boxwise::model::{Model, ModelError};

/// A model whose constraints are on line 3.
fn with_constraints(constraints: &str) -> String {
    format!(
        "Variables x in [-1, 1]; speed in [0, 9]; v[3]; m[2][2];\nConstraints\n{constraints}\nend"
    )
}

#[track_caller]
fn read(text: &str) -> Model {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn refusal(text: &str) -> ModelError {
    text.parse::<Model>().err().unwrap_or_else(|| panic!("was read: {text:.200}"))
}

#[test]
fn names_entries_row_by_row_and_counts_scalar_constraints() {
    let model = read(&with_constraints("m*m = m; v >= 0; x in [0, 1]; speed < 2; x in [1, oo]"));
    let names = ["x", "speed", "v(1)", "v(2)", "v(3)", "m(1,1)", "m(1,2)", "m(2,1)", "m(2,2)"];
    assert_eq!(model.variables(), names);
    assert_eq!((model.equations(), model.inequalities()), (4, 7));
}
