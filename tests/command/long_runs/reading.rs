use boxwise::interval::F64;
use boxwise::report::{Origin, ReadError, Report, Saved};
use boxwise::{Model, Reason};

use super::*;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/format-1");

fn fixture(name: &str) -> String {
    fs::read_to_string(format!("{FIXTURES}/{name}")).unwrap()
}

/// A job on a fixture's model, and the outcome of resuming the fixture.
pub(super) fn resumed(command: &str) -> (Job, Outcome) {
    let name = command.split(' ').next().unwrap();
    let job = Job::new(&format!("fixture-{name}"), command, &fixture(&format!("{name}.mbx")));
    let outcome = job.run(&["--json", "--resume", &format!("{FIXTURES}/{name}.json")]);
    (job, outcome)
}

/// These reports are never written again: every later version must go on from them.
#[test]
fn reports_of_format_1_resume() {
    let (job, solved) = resumed("solve");
    assert_same_roots(&solved.report(0), &job.run(&["--json"]).report(0));

    let cells = boxes(&resumed("cover --resolution 0.5").1.report(0)["boxes"], "box");
    for (radius, angle) in (0..200).map(|k| (1.0 + f64::from(k % 8) / 10.0, f64::from(k))) {
        let point = [angle.cos(), angle.sin()].map(|x| [radius * x; 2]);
        assert!(cells.iter().any(|cell| is_within(&point, cell)), "{point:?}");
    }

    assert_paves_the_disc(&resumed("pave --parameters x,y --resolution 0.4").1.report(0), 0.4);
}

#[test]
fn what_is_read_is_written_with_the_same_claims() {
    for name in ["solve", "cover", "pave"] {
        let text = fixture(&format!("{name}.json"));
        let saved = Saved::from_json(text.as_bytes()).unwrap();
        let names = saved.variables();
        let again = match name {
            "solve" => Report::of_solutions(names, &saved.solutions::<F64>().unwrap()),
            "cover" => Report::of_cover(names, &saved.cover::<F64>().unwrap()),
            _ => Report::of_paving(names, &saved.paving::<F64>().unwrap()),
        };
        let [old, new] = [text, again.to_json()].map(|it| it.parse::<Value>().unwrap());
        for list in ["status", "roots", "boxes", "feasible", "infeasible", "boundary", "pending"] {
            assert_eq!(old[list], new[list], "{name}: {list}");
        }
        assert_eq!(boxes(&old["undecided"], "box"), boxes(&new["undecided"], "box"));
    }
}

#[test]
fn every_cut_and_every_changed_byte_is_noticed() {
    let text = fixture("solve.json");
    let bytes = text.trim_end().as_bytes();
    for length in 0..bytes.len() {
        assert_eq!(
            Saved::from_json(&bytes[..length]).unwrap_err(),
            ReadError::CutShort,
            "{length}"
        );
    }
    for place in 0..text.find("\"stats\"").unwrap() {
        let mut changed = bytes.to_vec();
        changed[place] ^= 1;
        assert!(Saved::from_json(&changed).is_err(), "{place}");
    }
    assert!(Saved::from_json(text.replace('\n', "\r\n\t").as_bytes()).is_ok());
}

/// With sorted fields, numbers spelled another way, and escapes for all but ASCII.
fn rewritten(value: &Value) -> String {
    let joined = |parts: Vec<String>| parts.join(" ,\r\n");
    match value {
        Value::Object(fields) => {
            let fields = fields.iter().map(|(name, it)| format!("{name:?}: {}", rewritten(it)));
            format!("{{{}}}", joined(fields.collect()))
        }
        Value::Array(entries) => format!("[{}]", joined(entries.iter().map(rewritten).collect())),
        Value::Number(number) => match number.as_f64().unwrap() {
            whole if whole.fract() == 0.0 => whole.to_string(),
            fraction => format!("{fraction:.16E}"),
        },
        other => other.to_string().replace('é', "\\u00e9").replace('-', "\\u002d"),
    }
}

#[test]
fn a_report_that_another_program_wrote_out_again_is_read() {
    let line = "Variables é in [0, 1]; p in [0, 1]; Constraints é = p/2 + 0.25;";
    let mut reports = ["solve", "cover", "pave", "trace", "curves"]
        .map(|it| fixture(&format!("{it}.json")))
        .to_vec();
    for (command, model) in [
        ("solve - --max-boxes 9", &*fixture("solve.mbx")),
        ("solve - --max-boxes 9 --shard 1/2", WAVES),
        ("verify - --at 1", "Variables x; Constraints x^2 = 2;"),
        ("verify - --at 1", "Variables x; Constraints x^2 = -2;"),
        ("region - --parameters p --at 0.5,0.5", line),
        ("pave - --parameters p --resolution 0.5", line),
        ("pave - --parameters x,y --resolution 0.5 --max-boxes 1", SPHERE),
        ("cover - --resolution 0.5", RING),
        ("curves -", "Variables x in [-1, 1]; y in [-2, 2]; Constraints x^2 = y^2;"),
    ] {
        reports.push(run(&command.split(' ').chain(["--json"]).collect::<Vec<_>>(), model).stdout);
    }
    for report in reports {
        let text = rewritten(&report.parse().unwrap());
        for text in [report, format!("\u{feff}{text}"), text] {
            let wide = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
            for bytes in [text.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)]
            {
                Saved::from_json(&bytes).unwrap_or_else(|error| panic!("{error}: {text}"));
            }
        }
    }
}

#[test]
fn a_change_of_content_is_refused_in_any_layout() {
    let edits: [fn(&mut Value); 6] = [
        |it| drop(it["pending"].as_array_mut().unwrap().pop()),
        |it| it["pending"].as_array_mut().unwrap().reverse(),
        |it| it["roots"][0]["box"][0][1] = "-0.24".into(),
        |it| it["roots"][0]["exists"] = true.into(),
        |it| it["shard"] = serde_json::json!({"part": "1/2", "cut": null}),
        |it| drop(it.as_object_mut().unwrap().remove("origin")),
    ];
    for edit in edits {
        let mut report = fixture("solve.json").parse().unwrap();
        edit(&mut report);
        let error = Saved::from_json(rewritten(&report).as_bytes()).unwrap_err();
        assert!(error.to_string().contains("checksum"), "{error}");
    }
    let deep =
        format!("{{\"format\": 1, {}\"a\": 1{}", "\"a\": {".repeat(9999), "}".repeat(10_000));
    assert!(matches!(Saved::from_json(deep.as_bytes()), Err(ReadError::Damaged(_))));
}

/// The fixture with a text replaced, and the checksum that the manual prescribes.
fn as_another_version_writes(old: &str, new: &str) -> Saved {
    let text = fixture("solve.json").replace(old, new);
    let bytes =
        text[..text.find("\"checksum").unwrap()].bytes().filter(|it| !it.is_ascii_whitespace());
    let sum = bytes.fold(0xcbf2_9ce4_8422_2325, |sum: u64, it| {
        (sum ^ u64::from(it)).wrapping_mul(0x100_0000_01b3)
    });
    let mut report: Value = text.parse().unwrap();
    report["checksum"] = format!("{sum:016x}").into();
    Saved::from_json(rewritten(&report).as_bytes()).unwrap()
}

#[test]
fn later_fields_are_passed_over_and_a_kind_goes_before_a_sentence() {
    let reason = |old, new| {
        as_another_version_writes(old, new).solutions::<F64>().unwrap().undecided()[0].reason()
    };
    assert_eq!(reason("false}", r#"false, "weights": {"a": [1, 2.5]}}"#), Reason::Precision);
    assert_eq!(reason("rounding errors or", "the Jacobian is singular or"), Reason::Singular);
    assert_eq!(
        reason(r#"stays undecided""#, r#"stays undecided", "kind": "overflow""#),
        Reason::Overflow
    );
}

#[test]
fn a_report_that_does_not_fit_is_refused_with_the_cause() {
    let (job, text) = (Job::new("unfit", "solve", &fixture("solve.mbx")), fixture("solve.json"));
    let file = job.file("report.json");
    job.run(&["--resume", &file]).assert_refused("report.json: cannot read the report");
    for (contents, cause) in [
        (text[..text.len() / 2].to_owned(), "report.json: the report is cut short"),
        (text.replacen("false", "true", 1), "damaged: it does not match its checksum"),
        (fixture("solve.mbx"), "damaged: it does not start as a JSON report"),
        ("{}".to_owned(), "damaged: missing field `format`"),
        (text.replace("\"format\": 1", "\"format\": 2"), "newer format 2"),
        (fixture("cover.json"), "the report is of `cover`, not of `solve`"),
    ] {
        fs::write(&file, contents).unwrap();
        job.run(&["--resume", &file]).assert_refused(cause);
    }
    let (solve, cover) = (format!("{FIXTURES}/solve.json"), format!("{FIXTURES}/cover.json"));
    job.run(&["--resume", &solve, "--shard", "1/2"]).assert_refused("whole box, not of shard 1/2");
    run(&["solve", "-", "--resume", &solve], WAVES).assert_refused("of another model");
    run(&["cover", "-", "--resolution", "0.25", "--resume", &cover], &fixture("cover.mbx"))
        .assert_refused("its `resolution` is 0.5, not 0.25");
}

#[test]
fn a_model_is_known_by_its_meaning_and_not_by_its_layout() {
    let origin = |text: &str| Origin::new(&text.parse::<Model>().unwrap());
    let text = "Variables x in [0, 2]; y in [0, oo]; Constraints sin(x)^2 - y = 0.5; x < y;";
    let spaced = "// A note\nvariables\n x in [0,2.0];\n y in [0,oo];\nconstraints\n s = sin(x);\n \
                  s**2 - y == 5e-1;\n x<y;\nend";
    assert_eq!(origin(text), origin(spaced));
    for (old, new) in [
        ("[0, 2]", "[0, 3]"),
        ("[0, oo]", "[-oo, 0]"),
        ("sin", "cos"),
        ("^2", "^3"),
        ("0.5", "0.50000000000000000000001"),
        ("x < y", "x <= y"),
        ("x < y", "y < x"),
        ("x < y", "x = y"),
        ("y", "z"),
    ] {
        assert_ne!(origin(text), origin(&text.replace(old, new)), "{new}");
    }
}
