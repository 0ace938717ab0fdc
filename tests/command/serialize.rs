//! Results through serde, against the reports of the command.

use boxwise::interval::{F64, Interval};
use boxwise::report::Saved;
use boxwise::{Model, Run, Status, Stop, ask};
use serde_json::{Value, from_str, from_value, json, to_value};

const CIRCLE: &str = "Variables x in [-2, 2]; y in [-0.5, 2]; Constraints x^2 + y^2 = 1;";

/// Checks that the whole result is a report that can be read, and gives it.
fn report(result: &impl serde::Serialize, command: &str) -> Value {
    let report = to_value(result).unwrap();
    assert_eq!(from_value::<Saved>(report.clone()).unwrap().command(), command);
    report
}

#[test]
fn a_result_is_a_report_and_its_parts_are_the_entries() {
    let model: Model =
        "Variables x in [-2, 2]; Constraints (exp(x) - 1 - x)*(x - 1) = 0;".parse().unwrap();
    let found = boxwise::solve(&model, model.domain()).unwrap();
    let whole = report(&found, "solve");
    assert_eq!(whole["variables"], json!(["x(1)"]));
    assert_eq!(
        [&whole["roots"], &whole["undecided"]],
        [&json!([found.roots()[0]]), &json!([found.undecided()[0]])]
    );
    assert_eq!(
        [&whole["status"], &whole["stats"]],
        [&json!(found.status()), &json!(found.stats())]
    );
    let attempt = boxwise::verify(&model, model.domain(), &[1.1]).unwrap();
    let (whole, proof) = (report(&attempt, "verify"), json!(attempt.proof().unwrap()));
    assert!(
        ["roots", "center", "exclusion_radius"]
            .iter()
            .all(|it| whole[it] == proof[it] && !proof[it].is_null())
    );

    let model: Model = CIRCLE.parse().unwrap();
    let cover = boxwise::cover(&model, model.domain(), 0.5).unwrap();
    assert_eq!(report(&cover, "cover")["boxes"], json!(cover.boxes()));
    let curves = boxwise::curves(&model, model.domain()).unwrap();
    assert_eq!(report(&curves, "curves")["curves"], json!(curves.curves()));
    let trace = boxwise::trace(&model, model.domain(), &[0.0, 1.0]).unwrap();
    let curve = &report(&trace, "trace")["curves"][0];
    assert_eq!(
        [&curve["steps"], &curve["ends"]],
        [&json!(trace.curve().steps()), &json!(trace.curve().ends())]
    );
    let answer = Run::new(&model, ask::FindRegion::at(&[0], &[0, 1])).finish().unwrap();
    let attempt = answer.found::<F64>().unwrap();
    assert_eq!(report(attempt, "region")["region"], json!(attempt.proof().unwrap()));
    let paving = boxwise::pave(&model, model.domain(), &[0], 0.2).unwrap();
    let whole = report(&paving, "pave");
    assert_eq!(whole["feasible"], json!(paving.feasible()));
    assert_eq!(
        [&whole["infeasible"], &whole["boundary"]],
        [&json!(paving.infeasible()), &json!(paving.boundary())]
    );
}

#[test]
fn a_serialised_answer_resumes_unless_it_was_changed() {
    let model: Model = "Variables x in [0, 100]; Constraints sin(x) = 0.5;".parse().unwrap();
    let begun = Run::new(&model, ask::Solve).max_boxes(20).finish().unwrap();
    let mut whole = report(&begun, "solve");
    assert_eq!(whole, from_str::<Value>(&begun.report().to_json()).unwrap());
    let saved = from_str(&serde_json::to_string(&begun).unwrap()).unwrap();
    let answer = Run::new(&model, ask::Solve).resume(saved).finish().unwrap();
    assert_eq!(answer.found::<F64>().unwrap().roots().len(), 32);
    whole["pending"] = json!([]);
    assert!(from_value::<Saved>(whole).unwrap_err().to_string().contains("checksum"));
}

#[test]
fn plain_data_goes_both_ways() {
    for x in
        [F64::new(-0.1, 5e-324), F64::new(f64::MAX, f64::INFINITY), F64::entire(), F64::empty()]
    {
        assert_eq!(from_value::<F64>(json!(x)).unwrap(), x);
    }
    assert_eq!(from_str::<F64>(r#"["0.1", "0.1"]"#).unwrap(), F64::new(0.1f64.next_down(), 0.1));
    for text in [r#"["2", "1"]"#, r#"["inf", "inf"]"#, r#"["0", "nan"]"#] {
        assert!(from_str::<F64>(text).is_err(), "{text}");
    }
    let words = json!(["stopped", "max-boxes"]);
    assert_eq!(json!((Status::Stopped, Stop::MaxBoxes)), words);
    assert_eq!(from_value::<(Status, Stop)>(words).unwrap(), (Status::Stopped, Stop::MaxBoxes));
    assert!(from_str::<Status>(r#""proved""#).is_err());
}
