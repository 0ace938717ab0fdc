//! What `--plot` draws for each command.

use std::fs;

use crate::run::{SQUARE_ROOTS, run, scratch};

fn picture(name: &str, arguments: &[&str], model: &str) -> String {
    let file = scratch(name).join("picture.svg");
    let outcome = run(&[arguments, &["-", "--plot", file.to_str().unwrap()]].concat(), model);
    assert_eq!(outcome.code, Some(0), "{outcome:?}");
    fs::read_to_string(file).unwrap()
}

/// The heights, in pixels from the top, of the first line with these dashes.
fn heights(svg: &str, dashes: &str) -> Vec<f64> {
    let start = format!(r#"stroke-dasharray="{dashes}" stroke-linecap="round" d="M"#);
    let path = svg.split_once(&start).unwrap().1.split('"').next().unwrap();
    path.split('L').map(|point| point.split_once(' ').unwrap().1.parse().unwrap()).collect()
}

#[test]
fn the_stable_half_of_a_fold_is_solid_and_the_other_dashed() {
    let model = "Variables x in [-2, 2]; p in [-1, 1]; Constraints p - x^2 = 0;";
    let svg = picture("fold", &["curves", "--stability", "--axes", "p,x"], model);
    let [solid, dashed] = ["none", "6 5"].map(|dashes| heights(&svg, dashes));
    assert!(solid.len() > 10 && dashed.len() > 10);
    assert!(solid.iter().all(|above| dashed.iter().all(|below| above <= below)));
    assert!([">stable<", ">unstable<", ">fold<"].iter().all(|label| svg.contains(label)));
}

#[test]
fn each_count_has_its_colour() {
    let model = "Variables x in [-4, 4]; b in [-4, 4]; Constraints x^3 - 3*x = b;";
    let svg = picture("counts", &["pave", "--parameters=b", "--resolution=0.1", "--count"], model);
    assert!([">1 solution<", ">3 solutions<"].iter().all(|label| svg.contains(label)));
}

#[test]
fn proved_boxes_lie_on_top_of_unproved_ones() {
    let model = "Variables x in [-2, 2]; y in [-2, 2]; Constraints (x*y)^2*(x^2 + y^2 - 1) = 0;";
    let svg = picture("layers", &["cover", "--resolution=0.5"], model);
    assert!(svg.find("url(#hatch)").unwrap() < svg.find(r##"fill="#3b93c8""##).unwrap());
}

#[test]
fn a_logarithmic_axis_has_powers_of_ten() {
    let model = "Variables x in [1e-9, 1]; Constraints (x - 1e-8)*(x - 0.1) = 0;";
    let svg = picture("logarithms", &["solve", "--log", "x"], model);
    assert!(svg.contains(">1e−8<") && svg.contains(">1e−2<"));
    let refused = |name, model| run(&["solve", "-", "--plot", "unused.svg", "--log", name], model);
    refused("y", SQUARE_ROOTS).assert_refused("`y` is no axis");
    refused("x", "Variables x in [-2, 0]; Constraints x = -1;").assert_refused("never positive");
}
