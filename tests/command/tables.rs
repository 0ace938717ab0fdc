//! The table of roots for people, and the CSV of every command.

use std::collections::BTreeMap;

use boxwise::interval::Decimal;
use boxwise::report::Report;
use serde_json::{Value, json};

use crate::run::{ROBOT, SQUARE_ROOTS, list, run, scratch};

const CIRCLE: &str = "Variables x in [-2, 2]; y in [-0.5, 2]; Constraints x^2 + y^2 = 1;";

pub type Row = BTreeMap<String, String>;

/// Reads RFC 4180, and checks that each row has a cell for each column.
pub fn rows(csv: &str) -> Vec<Row> {
    let (mut lines, mut cells, mut is_quoted) = (Vec::new(), vec![String::new()], false);
    let mut letters = csv.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '"' if !is_quoted || letters.next_if_eq(&'"').is_none() => is_quoted = !is_quoted,
            ',' if !is_quoted => cells.push(String::new()),
            '\n' if !is_quoted => lines.push(std::mem::replace(&mut cells, vec![String::new()])),
            _ => cells.last_mut().unwrap().push(letter),
        }
    }
    let row = |cells: &Vec<String>| {
        let row: Row = lines[0].iter().cloned().zip(cells.iter().cloned()).collect();
        assert_eq!([row.len(), cells.len()], [lines[0].len(); 2], "{csv}");
        row
    };
    lines[1..].iter().map(row).collect()
}

/// The cells of the lines between the verdict and the next empty line.
pub fn table(text: &str) -> Vec<Vec<&str>> {
    let lines = text.split("\n\n").nth(1).unwrap().lines();
    lines
        .map(|line| line.split("  ").map(str::trim).filter(|it| !it.is_empty()).collect())
        .collect()
}

#[test]
fn roots_are_rows_under_named_columns() {
    let model = "Variables größe in [-20, ln(3)]; y in [-1, 1];
        Constraints (größe + 12.5)*(exp(größe) - 3) = 0; y^3 + y = sin(pi);";
    let text = run(&["solve", "-", "--max-precision", "53"], model).stdout;
    let [header, first, second] = &table(&text)[..] else { panic!("{text}") };
    assert_eq!(header, &["root", "größe", "y", "(place)"]);
    assert!(first[1].starts_with("-12.5") && first[2].starts_with("[-"), "{text}");
    assert_eq!([first[3], second[3]], ["inside", "on the boundary"]);
    let points: Vec<_> = text.lines().skip(4).take(2).map(|line| line.find('.')).collect();
    assert_eq!(points[0], points[1], "{text}");
}

#[test]
fn a_wide_table_turns_on_its_side() {
    let text = run(&["solve", ROBOT, "--digits", "25"], "").stdout;
    assert!(text.lines().all(|line| line.len() <= 100), "{text}");
    assert_eq!(table(&text)[0], ["root 1", "root 2"]);
    assert_eq!(text.lines().filter(|line| line.starts_with("x8 ")).count(), 8);
}

#[test]
fn the_parts_of_a_complex_number_share_a_column() {
    let model: boxwise::Model =
        "Variables a; b; c; d; Constraints a = 1; b = -2.5; c = -3; d = 4;".parse().unwrap();
    let found = boxwise::solve(&model, model.domain()).unwrap();
    let text = |names: [&str; 4]| Report::of_solutions(&names, &found).to_string();
    let complex = text(["re(z)", "im(z)", "re(w(1))", "im(w(1))"]);
    assert_eq!(table(&complex), [["root", "z", "w(1)"], ["1", "1 - 2.5i", "-3 + 4i"]]);
    for real in [["re(1)", "im(1)", "re(n)", "im(n)"], ["re(z)", "im(w)", "re(z)+(w)", "im(z)+(w)"]]
    {
        assert_eq!(table(&text(real))[0][1..], real);
    }
}

#[test]
fn a_complex_variable_goes_by_one_name() {
    let model = "Variables complex z in [0, 3] + i*[-3, 3]; complex c;
        Constraints z^2 = c;";
    let plot = scratch("complex-plane").join("z.svg");
    let flags = ["region", "-", "--parameters", "c", "--at", "2,1,3,4", "--axes", "z", "--plot"];
    let ranged = ["--set", "c=[2,4]+i*[3,5]"];
    let text = run(&[&flags[..], &[plot.to_str().unwrap()], &ranged].concat(), model).stdout;
    assert!(text.contains("for every\n  c in [") && text.contains("]i\n"), "{text}");
    let svg = std::fs::read_to_string(plot).unwrap();
    assert!(svg.contains(">re(z)</text>") && svg.contains(">im(z)</text>"));
    let root = "Variables complex z in [0, 3] + i*[-3, 3]; Constraints z^2 = 3 - 4*i;";
    let text = run(&["solve", "-", "--show", "z", "--show", "i*z"], root).stdout;
    let [header, row] = &table(&text)[..] else { panic!("{text}") };
    assert_eq!(header, &["root", "z", "i*z"]);
    assert!(
        row[1].starts_with('2') && row[1].contains(" - 1") && row[2].contains(" + 2"),
        "{text}"
    );
}

/// Checks that the CSV has the boxes of the JSON, in which `lists` finds those of each kind.
fn assert_same_boxes(command: &str, model: &str, names: &[&str], lists: &[(&str, &str, &str)]) {
    let with = |flag| run(&command.split(' ').chain([flag]).collect::<Vec<_>>(), model);
    let (csv, json) = (with("--csv"), with("--json"));
    let (rows, report) = (rows(&csv.stdout), json.report(csv.code.unwrap()));
    let mut count = 0;
    for (kind, pointer, field) in lists {
        let entries = report.pointer(pointer).unwrap();
        let entries =
            if entries.is_array() { list(entries) } else { std::slice::from_ref(entries) };
        let side = |row: &Row, name: &str| {
            let [lo, mid, hi] = [".lo", "", ".hi"].map(|end| row[&format!("{name}{end}")].clone());
            assert!(
                [&lo, &mid, &hi].map(|it| it.parse::<Decimal>().unwrap()).is_sorted(),
                "{row:?}"
            );
            json!([lo, hi])
        };
        let of_kind = rows.iter().filter(|row| row["kind"] == *kind);
        let boxes: Vec<Value> =
            of_kind.map(|row| names.iter().map(|name| side(row, name)).collect()).collect();
        let wanted: Vec<Value> = entries.iter().map(|entry| entry[field].clone()).collect();
        assert!(!boxes.is_empty() && boxes == wanted, "{command}: {kind}: {}", csv.stdout);
        count += boxes.len();
    }
    assert_eq!(count, rows.len(), "{command}");
}

#[test]
fn the_csv_of_every_command_has_every_box() {
    let (root, undecided) = (("root", "/roots", "box"), ("undecided", "/undecided", "box"));
    let touching = "Variables x in [-2, 2]; Constraints (exp(x) - 1 - x)*(x - 1) = 0;";
    assert_same_boxes("solve - --max-precision 53", touching, &["x"], &[root, undecided]);
    assert_same_boxes("verify - --at 1 --digits 25", SQUARE_ROOTS, &["x"], &[root]);
    assert_same_boxes("verify - --at 0", SQUARE_ROOTS, &["x"], &[undecided]);
    let cover = [("box", "/boxes", "box"), ("pending", "/pending", "box")];
    assert_same_boxes(
        "cover - --resolution 0.2 --max-boxes 20 --threads 1",
        CIRCLE,
        &["x", "y"],
        &cover,
    );
    let curve = [
        ("step", "/curves/0/steps", "box"),
        ("end", "/curves/0/ends", "box"),
        ("fold", "/curves/0/folds", "box"),
    ];
    assert_same_boxes("trace - --from 0,1", CIRCLE, &["x", "y"], &curve);
    assert_same_boxes("curves -", CIRCLE, &["x", "y"], &curve);
    let tiles = [
        ("feasible", "/feasible", "parameters"),
        ("infeasible", "/infeasible", "box"),
        ("boundary", "/boundary", "box"),
    ];
    assert_same_boxes("pave - --parameters x --resolution 0.2", CIRCLE, &["x"], &tiles);
    let region = "region - --parameters x --at 0,1";
    assert_same_boxes(region, CIRCLE, &["x"], &[("region", "/region", "parameters")]);
    assert_same_boxes(region, CIRCLE, &["y"], &[("region", "/region", "solution")]);
}

#[test]
fn each_column_is_there_once_and_none_is_a_formula() {
    let model = "Constants a = 1; b = 1; Variables kind in [0, 9]; m[2];
        Constraints kind = 2; m(1) = a; m(2) = b;";
    let flags = "solve - --csv --set a=-2.50 --set b=-pi --set kind=[1,3] --show -kind --show kind";
    let csv = run(&flags.split(' ').collect::<Vec<_>>(), model).stdout;
    let [row] = &rows(&csv)[..] else { panic!("{csv}") };
    let cells = ["kind", "a", "b", "kind.set", "kind.mid", "m(1).hi", "'-kind", "on_boundary"];
    let wanted = ["root", "-2.5", "'-pi", "[1,3]", "2", "-2.5", "-2", "false"];
    assert_eq!(cells.map(|name| &row[name]), wanted);
}

#[test]
fn the_header_is_the_same_whatever_is_found() {
    let model = "Constants a = 1; Variables x; Constraints x^2 = a;";
    let csv =
        |flags: &[&str]| run(&[&["solve", "-", "--csv", "--show", "2*x"], flags].concat(), model);
    let header = "kind,a,x,x.lo,x.hi,2*x,2*x.lo,2*x.hi,on_boundary,reason,exists\n";
    assert_eq!(csv(&["--set", "a=-1"]).stdout, header);
    let stopped = csv(&["--set", "a=4", "--max-boxes", "0"]);
    assert_eq!((stopped.code, stopped.stdout), (Some(4), format!("{header}pending,4,,,,,,,,,\n")));
    csv(&["--json"]).assert_refused("'--csv' cannot be used with '--json'");
}
