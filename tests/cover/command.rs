//! `boxwise cover`, `--plot` and `--axes`, run as a user would run them.

#[allow(dead_code, reason = "shared with the tests of the other commands")]
#[path = "../command/run.rs"]
mod run;

use std::fs;

use boxwise::interval::{Decimal, Interval};
use run::{SQUARE_ROOTS, list, run, scratch};

use crate::{CIRCLE, cover_of};

#[test]
fn the_text_is_a_summary_and_the_json_has_every_box() {
    let count = cover_of(CIRCLE, [0.01, 0.02]).boxes().len();
    let text = run(&["cover", "-", "--resolution", "0.01,0.02"], CIRCLE).stdout;
    assert!(text.starts_with(&format!("Complete: {count} boxes hold every solution.")), "{text}");
    assert!(text.lines().count() < 15);
    let report = run(&["cover", "-", "--resolution", "0.01,0.02", "--json"], CIRCLE).report(0);
    assert_eq!((report["command"].as_str(), list(&report["boxes"]).len()), (Some("cover"), count));
    assert!(list(&report["boxes"]).iter().all(|cell| cell["inner"] == false));
}

#[test]
fn an_inner_box_is_written_exactly() {
    let disc = CIRCLE.replace("= 1", "<= 0.7");
    let report = run(&["cover", "-", "--resolution", "0.1", "--json"], &disc).report(0);
    let cover = cover_of(&disc, 0.1);
    let inner: Vec<_> = cover
        .boxes()
        .iter()
        .zip(list(&report["boxes"]))
        .filter(|(cell, _)| cell.is_inner())
        .collect();
    assert!(inner.len() > 10);
    for (cell, written) in inner {
        assert_eq!(written["inner"], true);
        for (side, written) in cell.enclosure().iter().zip(list(&written["box"])) {
            let written = [0, 1].map(|end| written[end].as_str().unwrap().parse().ok());
            assert_eq!(written, [side.lo(), side.hi()].map(Decimal::exact));
        }
    }
}

#[test]
fn limits_and_precision_set_the_exit_code() {
    let stopped =
        run(&["cover", "-", "--resolution", "1e-3", "--max-boxes", "9", "--json"], CIRCLE);
    assert!(!list(&stopped.report(4)["pending"]).is_empty());
    let too_fine = ["cover", "-", "--resolution", "1e-30", "--json"];
    assert_eq!(list(&run(&too_fine, SQUARE_ROOTS).report(0)["boxes"]).len(), 2);
    let too_fine =
        run(&[&too_fine[..], &["--max-precision", "53"]].concat(), SQUARE_ROOTS).report(3);
    assert_eq!(list(&too_fine["undecided"]).len(), 2);
}

#[test]
fn cover_and_solve_draw_their_results() {
    let file = scratch("plots").join("picture.svg");
    let draw = |arguments: &[&str], model: &str| {
        let outcome = run(&[arguments, &["--plot", file.to_str().unwrap()]].concat(), model);
        assert_eq!((outcome.code, outcome.stderr.as_str()), (Some(0), ""));
        fs::read_to_string(&file).unwrap()
    };
    let svg = draw(&["solve", "-"], SQUARE_ROOTS);
    assert!(svg.contains(">root</text>") && svg.contains(">x</text>"));
    let matrix = "Variables m[2][2] in [0, 1]; Constraints m(1,1) = 0.5; m(2,2) = 0.5;
                  m(1,2) = m(2,1); größe = m(1,2)^2;";
    let svg = draw(&["cover", "-", "--resolution", "0.1", "--axes", "m(1,2), größe"], matrix);
    assert!(svg.contains(">m(1,2)</text>") && svg.contains(">größe</text>"));
}

#[test]
fn bad_flags_are_refused_before_the_search() {
    let folder = scratch("refused-plots");
    let [svg, png, astray] = ["a.svg", "a.png", "none/a.svg"].map(|name| folder.join(name));
    let [svg, png, astray] = [&svg, &png, &astray].map(|path| path.to_str().unwrap());
    for (flags, cause) in [
        (&["0"][..], "expected a number"),
        (&["0.1,-1"], "expected a number"),
        (&["1,1,1"], "3 widths, but the model has 2"),
        (&["1", "--axes", "x,y"], "--plot"),
        (&["1", "--plot", svg, "--axes", "x,z"], "`z` is no variable"),
        (&["1", "--plot", svg, "--axes", "x,y,x"], "one or two axes"),
        (&["1", "--plot", svg, "--output", svg], "the same file"),
        (&["1", "--plot", png], "must end in `.svg`"),
        (&["1", "--plot", astray], "cannot write the file"),
    ] {
        run(&[&["cover", "-", "--resolution"], flags].concat(), CIRCLE).assert_refused(cause);
    }
    run(&["cover", "-"], CIRCLE).assert_refused("--resolution");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}
