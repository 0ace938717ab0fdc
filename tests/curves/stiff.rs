//! Equations between which large terms cancel.

use boxwise::Status;

use super::*;

#[test]
fn a_schmitt_trigger_takes_long_steps() {
    let found = all_curves(&example("schmitt-trigger"));
    let [curve] = found.curves() else { panic!("{:?}", counts(&found)) };
    assert_eq!((found.status(), curve.folds().len()), (Status::Complete, 2));
    assert!(curve.steps().len() < 150 && found.stats().boxes < 6000, "{:?}", found.stats());
}

#[test]
fn nearly_dependent_equations_take_long_steps() {
    for second in [
        "(x + y)^2 + z^2 + x^2 + 1e-8*(z - x) = 1",
        "3*(x + y)^2 + 3*z^2 + 3*x^2 + 1e-8*sin(z - x) = 3",
        "2*x^2 + 2*x*y + y^2 + z^2 + 1e-8*(z - x) = 1",
    ] {
        let text = format!(
            "Variables x in [-1, 1]; y in [-2, 2]; z in [-1, 1];
             Constraints (x + y)^2 + z^2 + x^2 = 1; {second};"
        );
        let found = all_curves(&text.parse().unwrap());
        assert_eq!((counts(&found), found.status()), ((1, 0), Status::Complete), "{second}");
        let curve = &found.curves()[0];
        assert!(curve.steps().len() < 60 && passes(curve, &[0.0, 1.0, 0.0]), "{second}");
    }
}

#[test]
fn combined_equations_keep_their_holes() {
    let text = "Variables x in [-1, 1]; y in [-2, 2]; z in [-2, 2];
                Constraints y + sqrt(x) - sqrt(x) + x^2 = 0; z + 0*sqrt(x) + x^2 = 1;";
    let trace = traced(&text.parse().unwrap(), &[0.5, -0.25, 0.75]);
    assert!(
        passes(trace.curve(), &[0.1, -0.01, 0.99]) && !passes(trace.curve(), &[-0.1, -0.01, 0.99])
    );
}
