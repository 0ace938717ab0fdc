//! Bad models and flags: exit code 2, with the place and the cause.

use std::fs;

use crate::run::{SQUARE_ROOTS, run, scratch};

#[test]
fn a_bad_model_is_refused_at_its_place() {
    let path = scratch("bad-model").join("model.mbx");
    fs::write(&path, "Variables\n  x in [0, 1];\nConstraints\n  x + zeta = 0;\n").unwrap();
    let outcome = run(&["solve", path.to_str().unwrap()], "");
    outcome.assert_refused("zeta");
    assert!(outcome.stderr.starts_with(&format!("{}:4:7: ", path.display())), "{outcome:?}");
}

#[test]
fn a_model_that_cannot_be_read_is_named() {
    run(&["solve", "absent.mbx"], "").assert_refused("absent.mbx:1:1: cannot read");
    run(&["solve", "examples"], "").assert_refused("examples:1:1: cannot read");
}

#[test]
fn the_wrong_shape_names_the_command_that_fits() {
    for (model, command) in [
        ("Variables x in [0, 1]; y in [0, 1]; Constraints x = y;", "boxwise curves"),
        ("Variables x[3] in [0, 1]; Constraints x(1) = x(2)*x(3);", "boxwise pave"),
        ("Variables x in [0, 1]; Constraints x <= 0.5;", "boxwise cover"),
    ] {
        run(&["solve", "-"], model).assert_refused(command);
    }
}

#[test]
fn a_bad_flag_is_refused_with_what_was_expected() {
    for (flag, value, cause) in [
        ("--method", "newtn", "componentwise"),
        ("--tolerance", "0", "expected a number"),
        ("--tolerance", "-1e-3", "expected a number"),
        ("--tolerance", "nan", "expected a number"),
        ("--timeout", "-1", "seconds"),
        ("--timeout", "1h", "seconds"),
        ("--threads", "0", "--threads"),
        ("--max-boxes", "many", "--max-boxes"),
        ("--precision", "0", "--precision"),
        ("--precision", "5000", "the most is 4096"),
    ] {
        run(&["solve", "-", flag, value], SQUARE_ROOTS).assert_refused(cause);
    }
}

#[cfg(not(feature = "mpfr"))]
#[test]
fn more_precision_than_the_build_has_says_how_to_get_it() {
    run(&["solve", "-", "--precision", "128"], SQUARE_ROOTS).assert_refused("--features mpfr");
}
