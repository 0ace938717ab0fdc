//! `--set` and `--show`, and the same in the library.

use boxwise::interval::{F64, Interval};
use boxwise::report::Saved;
use boxwise::{Model, Run, ask};
use serde_json::{Value, json};

use crate::run::{Outcome, SQUARE_ROOTS, holds, list, run, scratch};
use crate::tables::{rows, table};

const ACID: &str = "Constants Ka = 1.8e-5; total = 0.1; Variables H in [1e-14, 1];
    Constraints pH = -log10(H); H = 1e-14/H + total*Ka/(Ka + H);";
const PH: &str = "2.875277060319266536333954827757244663053919160356738121";
const WAVES: &str = "Constants k = 1; scale = 1; Variables x in [0, 40];
    Constraints mu = scale*x; sin(k*x) = 0.5;";

fn boxwise(line: &str, model: &str) -> Outcome {
    run(&line.split(' ').collect::<Vec<_>>(), model)
}

fn floats(side: &Value) -> [f64; 2] {
    [0, 1].map(|end| side[end].as_str().unwrap().parse().unwrap())
}

#[test]
fn a_value_is_enclosed_at_the_precision_of_its_root() {
    for (command, digits) in
        [("solve -", 13), ("verify - --at 0.001", 13), ("solve - --digits 28", 28)]
    {
        let outcome = boxwise(&format!("{command} --show pH --show -log10(H) --json"), ACID);
        let values = &outcome.report(0)["roots"][0]["values"];
        assert_eq!(outcome.stderr, "");
        for side in [&values["pH"], &values["-log10(H)"]] {
            let is_tight =
                list(side).iter().all(|end| end.as_str().unwrap().starts_with(&PH[..digits]));
            assert!(holds(side, PH) && is_tight, "{command}: {side}");
        }
    }
}

#[test]
fn a_value_that_is_flat_at_a_wide_root_is_narrow() {
    let model = "Constants a in [0.999, 1.001]; Variables x in [0, 2]; Constraints x = a;";
    let report = boxwise("solve - --show x*x-2*x --json", model).report(0);
    let side = &report["roots"][0]["values"]["x*x-2*x"];
    let [lo, hi] = floats(side);
    // The natural enclosure is 0.008 wide.
    assert!(holds(side, "-1") && holds(side, "-0.999999") && hi - lo < 1e-5, "{side}");
}

#[test]
fn a_hole_gives_no_value_and_a_jump_gives_both_sides() {
    let flags = "solve - --show sqrt(x) --show 0*sqrt(x^2-2) --show 1/(x^2-2) --show floor(x^2)";
    let report = boxwise(&format!("{flags} --json"), SQUARE_ROOTS).report(0);
    let [below, above] = [0, 1].map(|index| &report["roots"][index]["values"]);
    let wanted = json!({
        "sqrt(x)": null, "0*sqrt(x^2-2)": null, "1/(x^2-2)": null, "floor(x^2)": ["1", "2"],
    });
    assert_eq!(below, &wanted);
    assert!(holds(&above["sqrt(x)"], "1.18920711500272106671749997056"));
    let text = boxwise(flags, SQUARE_ROOTS).stdout;
    assert_eq!(table(&text)[1][2..], ["unproved", "unproved", "unproved", "[1, 2]"]);
}

#[test]
fn every_command_takes_settings() {
    let circle =
        "Constants r = 9; Variables x in [-2, 2]; y in [-2, 2]; Constraints x^2 + y^2 = r;";
    let line = "Constants r = 9; Variables x in [-2, 2]; Constraints x = r;";
    for (command, model) in [
        ("solve -", line),
        ("verify - --at 1", line),
        ("cover - --resolution 0.5", circle),
        ("trace - --from 0,1", circle),
        ("curves -", circle),
        ("region - --parameters x --at 0,1", circle),
        ("region - --parameters r --at 1,1 --set r=[0,2]", line),
        ("pave - --parameters x --resolution 0.5", circle),
    ] {
        let flags = if command.contains("--set") { "--csv" } else { "--set r=1 --csv" };
        let outcome = boxwise(&format!("{command} {flags}"), model);
        let is_set = |row: &_| matches!(row, Some("1" | "[0,2]"));
        let rows = rows(&outcome.stdout);
        let first = rows[0].get("r.set").or(rows[0].get("r")).map(String::as_str);
        assert!(outcome.code == Some(0) && is_set(&first), "{command}: {outcome:?}");
    }
}

#[test]
fn bad_settings_and_expressions_are_refused() {
    for (line, cause) in [
        ("solve - --set totl=1", "<--set>:1:1: `totl`"),
        ("solve - --set total", "a name and a value"),
        ("solve - --set H=1", "takes a range"),
        ("solve - --show 2*pOH", "<--show>:1:3: "),
        ("solve - --show --csv", "expected an expression"),
        ("cover - --resolution 1 --show pH", "follows `solve` or `verify`"),
        ("merge a.json --show=pH", "`merge` keeps the values"),
        ("merge a.json --set total=1", "`merge` keeps the settings"),
    ] {
        boxwise(line, ACID).assert_refused(cause);
    }
}

/// As [`boxwise`] on [`WAVES`], with `@` for a folder of the test's own.
fn in_folder(name: &str) -> impl Fn(&str) -> Outcome {
    let folder = scratch(name);
    move |line| {
        let word = |word: &str| word.replace('@', folder.to_str().unwrap());
        let words: Vec<String> = line.split(' ').map(word).collect();
        run(&words.iter().map(String::as_str).collect::<Vec<_>>(), WAVES)
    }
}

#[test]
fn a_stopped_report_remembers_its_settings_and_refuses_others() {
    let boxwise = in_folder("remembered-settings");
    let whole = boxwise("solve - --set k=2 --set scale=3 --show mu --json").report(0);
    boxwise("solve - --set k=2 --set scale=3 --max-boxes 20 --output @/a --json").report(4);
    for flags in ["", " --set scale=3.0 --set k=20e-1"] {
        let resumed = boxwise(&format!("solve - --resume @/a --show mu --json{flags}")).report(0);
        assert_eq!(resumed["roots"], whole["roots"]);
        assert_eq!(list(&resumed["settings"]).len(), 2);
    }
    for other in ["--set k=1 --set scale=3", "--set k=2 --set scale=4", "--set k=2"] {
        let both = format!("it has `--set k=2 --set scale=3`, against `{other}`");
        boxwise(&format!("solve - --resume @/a {other}")).assert_refused(&both);
    }
    boxwise("solve - --max-boxes 5 --output @/b --json").report(4);
    boxwise("solve - --resume @/b --set k=2").assert_refused("no --set, against `--set k=2`");
}

#[test]
fn shards_merge_with_their_values_unless_they_differ() {
    let boxwise = in_folder("merged-values");
    let shard = |part: &str, flags: &str| {
        let number = &part[..1];
        boxwise(&format!("solve - --shard {number}/2 --pieces 2 --output @/{part} {flags} --json"))
            .report(0)
    };
    // The checksum puts `mu`, which is also the name of a field, before `-x`.
    shard("1", "--set scale=3 --show mu --show -x");
    shard("2", "--set scale=3 --show -x --show mu");
    let merged = boxwise("merge @/1 @/2 --json").report(0);
    assert_eq!(merged["settings"], json!([{"name": "scale", "value": "3"}]));
    assert_eq!(list(&merged["roots"]).len(), 13);
    for root in list(&merged["roots"]) {
        let [x, mu, minus] =
            [&root["box"][0], &root["values"]["mu"], &root["values"]["-x"]].map(floats);
        assert!((mu[0] - 3.0 * x[0]).abs() < 1e-12 && (minus[1] + x[0]).abs() < 1e-12, "{root}");
    }
    assert_eq!(rows(&boxwise("merge @/1 @/2 --csv").stdout)[12]["scale"], "3");

    shard("2-set", "--set scale=4 --show mu --show -x");
    boxwise("merge @/1 @/2-set").assert_refused("`--set scale=4`, against `--set scale=3`");
    shard("2-show", "--set scale=3");
    boxwise("merge @/1 @/2-show").assert_refused("shows nothing, against `mu`, `-x`");
    boxwise("solve - --resume @/2-show --output @/2-show --show mu --show -x --json").report(0);
    assert_eq!(boxwise("merge @/1 @/2-show --json").report(0)["roots"], merged["roots"]);
}

#[test]
fn the_library_gives_the_same_values() {
    let model: Model = ACID.replace("total = 0.1", "total = 7").parse().unwrap();
    let model = model.with_settings([("total", "0.1")]).unwrap().showing("pH").unwrap();
    let answer = Run::new(&model, ask::Solve).finish().unwrap();
    let [Some(value)] = answer.values("pH").unwrap()[..] else { panic!() };
    assert!(F64::from_decimal(&PH.parse().unwrap()).is_subset(&value) && value.width_f64() < 1e-13);
    let root = &answer.found::<F64>().unwrap().roots()[0];
    assert_eq!(root.values(&model).unwrap(), [("pH", Some(value))]);
    assert!(answer.values("pOH").is_err());
    let flags = "solve - --set total=0.1 --show pH --csv";
    assert_eq!(answer.report().to_csv(), boxwise(flags, ACID).stdout);
    let saved = Saved::from_json(answer.report().to_json().as_bytes()).unwrap();
    assert_eq!(saved.settings().collect::<Vec<_>>(), [("total", "0.1")]);
}
