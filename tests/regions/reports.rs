//! The claims of the reports, with their decimals read as exact numbers.

use boxwise::interval::{Decimal, Elementary, F64, Interval};
use boxwise::report::Report;
use boxwise::{Solver, Status};
use serde_json::Value;

use crate::support::model;

fn json(report: &Report) -> Value {
    serde_json::from_str(&report.to_json()).unwrap()
}

fn first_side(x: &Value) -> [Decimal; 2] {
    [0, 1].map(|end| x[0][end].as_str().unwrap().parse().unwrap())
}

fn assert_tiles_meet_exactly<I: Elementary>() {
    let model = model("Variables x in [0, 9]; s in [-0.3, 0.7]; Constraints x^2 = s;");
    let paving = Solver::<I>::new().pave(&model, model.domain(), &[1], 0.001).unwrap();
    let report = json(&Report::of_paving(model.variables(), &paving));
    let mut tiles = Vec::new();
    for (list, field) in [("feasible", "parameters"), ("infeasible", "box"), ("boundary", "box")] {
        tiles.extend(report[list].as_array().unwrap().iter().map(|tile| first_side(&tile[field])));
    }
    for (written, tile) in tiles.iter().zip(paving.feasible()) {
        let side = &tile.parameters()[0];
        assert_eq!(written.each_ref().map(I::from_decimal), [side.lower(), side.upper()]);
    }
    tiles.sort();
    assert!(tiles.len() > 8 && tiles.windows(2).all(|pair| pair[0][1] == pair[1][0]), "{tiles:?}");
    assert!(tiles[0][0] <= "-0.3".parse().unwrap());
    assert!(tiles[tiles.len() - 1][1] >= "0.7".parse().unwrap());
}

#[test]
fn written_tiles_neither_overlap_nor_leave_a_gap() {
    assert_tiles_meet_exactly::<F64>();
    #[cfg(feature = "mpfr")]
    assert_tiles_meet_exactly::<boxwise::interval::Mp<boxwise::interval::U256>>();
}

#[test]
fn feasible_tiles_stay_inside_a_box_whose_ends_are_no_floats() {
    let model =
        model("Variables x in [-9, 9]; p in [-0.3, 0.1]; q in [0.7, 1.1]; Constraints x = p*q;");
    let paving = boxwise::pave(&model, model.domain(), &[1, 2], 0.15).unwrap();
    let report = json(&Report::of_paving(model.variables(), &paving));
    let ends =
        [["-0.3", "0.1"], ["0.7", "1.1"]].map(|it| it.map(|end| end.parse::<Decimal>().unwrap()));
    for (tile, written) in paving.feasible().iter().zip(report["feasible"].as_array().unwrap()) {
        for (m, [lo, hi]) in ends.iter().enumerate() {
            let side = tile.parameters()[m];
            for (end, value) in [side.lo(), side.hi()].into_iter().enumerate() {
                let written: Decimal =
                    written["parameters"][m][end].as_str().unwrap().parse().unwrap();
                assert!((lo..=hi).contains(&&written) && Decimal::exact(value) == Some(written));
            }
        }
    }
    assert!(paving.feasible_share() > 1.0 - 1e-12);

    // Every point next to an edge or a corner, and one in the middle, is in exactly one tile.
    let feasible = paving.feasible().iter().map(|tile| tile.parameters());
    let tiles: Vec<_> =
        feasible.chain(paving.boundary().iter().map(|tile| tile.parameters())).collect();
    let [along_p, along_q] = ends.map(|[lo, hi]| {
        let [lo, hi] = [lo, hi].map(|end| F64::from_decimal(&end));
        let middle = 0.37 * lo.lo() + 0.63 * hi.lo();
        [lo, F64::new(middle, middle.next_up()), hi]
    });
    for (p, q) in along_p.iter().flat_map(|p| along_q.iter().map(move |q| (p, q))) {
        assert_eq!(tiles.iter().filter(|x| p.is_subset(&x[0]) && q.is_subset(&x[1])).count(), 1);
    }
    let sides = paving.boundary().iter().flat_map(|tile| tile.parameters());
    assert!(sides.map(F64::width_f64).all(|width| width <= 0.15));
}

#[test]
fn a_region_stays_inside_a_box_whose_ends_are_no_floats() {
    let model = model("Variables x in [-1, 1]; p in [-0.3, 0.3]; Constraints x = p;");
    let attempt = boxwise::region(&model, model.domain(), &[1], &[0.1, 0.1]).unwrap();
    let report = json(&Report::of_region(model.variables(), &attempt));
    let [lo, hi] = first_side(&report["region"]["parameters"]);
    assert!(lo >= "-0.3".parse().unwrap() && hi <= "0.3".parse().unwrap());
    // The float nearest to 0.3 is below it.
    assert_eq!(attempt.into_proof().unwrap().parameters(), [F64::new(-0.3, 0.3)]);
}

#[test]
fn the_radii_come_with_their_exact_centre() {
    let model = model("Variables x in [0, 1]; Constraints 2^30*x = 1;");
    let attempt = boxwise::verify(&model, model.domain(), &[0.0]).unwrap();
    let report = json(&Report::of_verification(model.variables(), &attempt));
    let root: Decimal = "9.31322574615478515625e-10".parse().unwrap();
    assert_eq!(report["inclusion_radius"], "0");
    assert_eq!(first_side(&report["center"]), [root.clone(), root]);
}

#[test]
fn the_text_confines_the_exclusion_radius_to_the_search_box() {
    // The other root is 1.2.
    let model = model("Variables x in [0, 1.05]; Constraints (x - 1)*(1 - 10*max(0, x - 1.1)) = 0");
    let attempt = boxwise::verify(&model, model.domain(), &[1.0]).unwrap();
    assert_eq!(attempt.status(), Status::Complete);
    let text = Report::of_verification(model.variables(), &attempt).to_string();
    assert!(text.contains("within the search box: inclusion radius 0, exclusion radius inf"));
}
