use boxwise::Model;
use boxwise::interval::F64;
use boxwise::report::{Origin, ReadError, Report, Saved};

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
    assert_same_roots(&solved.report(3), &job.run(&["--json"]).report(3));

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
