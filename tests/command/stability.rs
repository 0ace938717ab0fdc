//! `--stability` in each form of a report, and through resuming and merging.

use serde_json::{Value, json};

use crate::run::{holds, list, run, scratch};

const SWITCH: &str =
    "Variables u in [0, 10]; v in [0, 10]; Constraints 4/(1 + v^2) - u = 0; 4/(1 + u^2) - v = 0;";
const CENTRE: &str = "Variables x in [-2, 2]; y in [-2, 2]; Constraints y = 0; -x = 0;";
const HOPF: &str =
    "Variables x in [-1, 1]; y in [-1, 1]; p in [0, 1]; Constraints y = 0; -x + (p - 0.3)*y = 0;";

fn counts(items: &Value) -> Value {
    list(items).iter().map(|it| it.get("unstable").cloned().unwrap_or("absent".into())).collect()
}

#[test]
fn roots_have_their_counts_only_with_the_flag() {
    let roots = |flags: &[&str], model| counts(&run(flags, model).report(0)["roots"]);
    assert_eq!(roots(&["solve", "-", "--json", "--stability"], SWITCH), json!([0, 1, 0]));
    assert_eq!(roots(&["solve", "-", "--json", "--stability"], CENTRE), json!([null]));
    assert_eq!(roots(&["solve", "-", "--json"], CENTRE), json!(["absent"]));
    let narrowed = ["solve", "-", "--json", "--stability", "--digits", "25", "--show", "u*v"];
    assert_eq!(roots(&narrowed, SWITCH), json!([0, 1, 0]));
    let guess = ["verify", "-", "--json", "--stability", "--at", "1.4,1.4"];
    assert_eq!(roots(&guess, SWITCH), json!([1]));

    let text = run(&["solve", "-", "--stability"], CENTRE).stdout;
    assert!(text.contains("(unstable)") && text.contains("0 unstable, 1 unknown"), "{text}");
    let csv = run(&["solve", "-", "--stability", "--csv"], SWITCH).stdout;
    let ends = csv.lines().zip(["on_boundary,unstable,reason,exists", "false,0,,", "false,1,,"]);
    assert_eq!(ends.filter(|(line, end)| line.ends_with(end)).count(), 3, "{csv}");
    let empty = run(&["solve", "-", "--stability", "--csv", "--set", "u=[8,9]"], SWITCH).stdout;
    assert!(empty.lines().count() == 1 && empty.contains(",unstable,"), "{empty}");
}

#[test]
fn a_curve_lists_its_hopf_points_in_every_form() {
    let report = run(&["curves", "-", "--stability", "--json"], HOPF).report(0);
    let curve = &report["curves"][0];
    let [hopf] = list(&curve["hopf"]) else { panic!("{curve}") };
    assert!(holds(&hopf["box"][2], "0.3") && list(&curve["possible_hopf"]).is_empty());
    assert_eq!(list(&counts(&curve["steps"])).iter().filter(|it| it.is_null()).count(), 1);
    let plain = run(&["curves", "-", "--json"], HOPF).report(0);
    assert!(plain["curves"][0].get("possible_hopf").is_none());

    let text = run(&["trace", "-", "--from", "0,0,0.5", "--stability"], HOPF).stdout;
    assert!(text.contains("and 1 Hopf point") && text.contains("2 unstable directions"), "{text}");
    let csv = run(&["curves", "-", "--stability", "--csv"], HOPF).stdout;
    assert!(csv.contains("\nhopf,") && csv.contains(",1,false,2,,\n"), "{csv}");
}

#[test]
fn counts_survive_resuming_and_merging() {
    let folder = scratch("stability");
    let [first, second] = ["1.json", "2.json"].map(|it| folder.join(it).display().to_string());
    for (shard, file) in [("1/2", &first), ("2/2", &second)] {
        run(&["solve", "-", "--stability", "--shard", shard, "--output", file], SWITCH);
    }
    let merged = run(&["merge", &first, &second, "--json"], "").report(0);
    assert_eq!((counts(&merged["roots"]), &merged["stability"]), (json!([0, 1, 0]), &json!(true)));

    for (command, model) in [("solve", SWITCH), ("curves", HOPF)] {
        let whole = run(&[command, "-", "--stability", "--json"], model).report(0);
        let flags = [command, "-", "--stability", "--json", "--max-boxes", "2", "--output", &first];
        run(&flags, model).report(4);
        let resumed = run(&[command, "-", "--resume", &first, "--json"], model).report(0);
        assert_eq!(resumed["curves"], whole["curves"]);
        assert_eq!(resumed.get("roots").map(counts), whole.get("roots").map(counts));
    }
}

#[test]
fn a_curve_that_was_followed_without_the_flag_may_have_hopf_points_anywhere() {
    let file = scratch("stability-later").join("begun.json").display().to_string();
    run(&["trace", "-", "--from", "0,0,0.1", "--max-boxes", "8", "--output", &file], HOPF);
    let flags = ["trace", "-", "--from", "0,0,0.1", "--resume", &file, "--stability", "--json"];
    let report = run(&flags, HOPF).report(0);
    let possible = list(&report["curves"][0]["possible_hopf"]);
    assert!(possible.iter().any(|it| holds(&it["box"][2], "0.3")), "{report}");
}

#[test]
fn surplus_equations_are_refused() {
    let surplus = "Variables x in [0, 2]; Constraints x = 1; x^2 = 1;";
    run(&["solve", "-", "--stability"], surplus).assert_refused("rate");
}
