//! What a cover claims, checked in exact rational arithmetic, and on systems built to mislead it.

use boxwise::interval::{F64, Interval};
use boxwise::{Cell, Cover, Status};
use num_rational::BigRational;
use proptest::prelude::*;

use crate::{CIRCLE, cover_of, holds, proved, seeded};

fn exact(side: &F64) -> [BigRational; 2] {
    [side.lo(), side.hi()].map(|end| BigRational::from_float(end).unwrap())
}

fn ratio(numerator: i32, denominator: i32) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

/// The exact range of the squared distance from `center`, in tenths, over a box.
fn squared_distances(cell: &Cell, center: &[i32]) -> [BigRational; 2] {
    let (mut least, mut most) = (ratio(0, 1), ratio(0, 1));
    for (side, &at) in cell.enclosure().iter().zip(center) {
        let [lo, hi] = exact(side).map(|end| end - ratio(at, 10));
        least += ratio(0, 1).clamp(lo.clone(), hi.clone()).pow(2);
        most += lo.pow(2).max(hi.pow(2));
    }
    [least, most]
}

/// A sphere, cut by a search box whose bounds no float holds.
fn sphere(center: &[i32], radius: i32, relation: &str) -> String {
    let variables: String = (0..center.len()).map(|j| format!("x{j} in [-0.7, 0.9]; ")).collect();
    let squares: Vec<_> =
        center.iter().zip(0..).map(|(at, j)| format!("(x{j} - ({at})/10)^2")).collect();
    format!("Variables {variables} Constraints {} {relation} ({radius}/10)^2;", squares.join(" + "))
}

fn proved_cells(cover: &Cover) -> impl Iterator<Item = &Cell> {
    cover.boxes().iter().filter(|cell| cell.is_proved())
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn a_proved_box_meets_the_sphere(
        center in prop::collection::vec(-5..=5, 1..=3),
        radius in 2..=7,
        width in 0.1..0.3,
    ) {
        let width: f64 = if center.len() == 3 { width } else { width / 8.0 };
        let cover = cover_of(&sphere(&center, radius, "="), width);
        prop_assert!(proved(&cover) * 2 >= cover.boxes().len());
        for cell in proved_cells(&cover) {
            let [least, most] = squared_distances(cell, &center);
            prop_assert!((least..=most).contains(&ratio(radius * radius, 100)), "{cell:?}");
            prop_assert!(!cell.is_inner());
        }
    }

    #[test]
    fn an_inner_box_lies_in_the_disc_and_the_search_box(center in [-5..=5, -5..=5], radius in 2..=7) {
        let cover = cover_of(&sphere(&center, radius, "<"), 0.04);
        prop_assert!(cover.boxes().iter().any(Cell::is_inner));
        for cell in proved_cells(&cover) {
            let [least, most] = squared_distances(cell, &center);
            let judged = if cell.is_inner() { most } else { least };
            prop_assert!(judged < ratio(radius * radius, 100), "{cell:?}");
            for [lo, hi] in cell.enclosure().iter().map(exact).filter(|_| cell.is_inner()) {
                prop_assert!(ratio(-7, 10) <= lo && hi <= ratio(9, 10));
            }
        }
    }

    /// The curve `(t, t², t³)`, from equations that are mixed so that it takes the preconditioner.
    #[test]
    fn a_proved_box_meets_the_twisted_cubic(mix in -9..=9, width in 0.01..0.2) {
        let cover = cover_of(&format!(
            "Variables x in [0, 1.3]; y in [0, 2]; z in [0, 2]; Constraints
             a = y - x^2; b = z - x^3; a + ({mix})*x*b = 0; (2 + y)*b - ({mix})*a = 0;"
        ), width);
        prop_assert!(proved(&cover) * 10 >= cover.boxes().len() * 8);
        for cell in proved_cells(&cover) {
            // Each side bounds t⁶.
            let sides = cell.enclosure().iter().zip([6, 3, 2]);
            let (lows, highs): (Vec<_>, Vec<_>) = sides
                .map(|(side, power)| exact(side).map(|end| end.pow(power)).into())
                .unzip();
            prop_assert!(lows.iter().max() <= highs.iter().min(), "{cell:?}");
        }
    }
}

#[test]
fn nothing_is_proved_where_there_is_no_solution() {
    for constraints in [
        // A change of sign across a jump, a pole, a hole and the cut of the angle.
        "sign(x - y) + x - y = 0.5",
        "floor(x + y) = 0.5",
        "1/(x - y) + x - x = 0",
        "x - y + 0*sqrt((x - y)^2 - 1e-30) = 0",
        "(x - y)^2/(x - y) = 0",
        "atan2(y, -1 - x^2) = 0",
        // Misses by less than rounding can tell.
        "x^2 - 2*x*y + y^2 + 1e-30 = 0",
        "x + y = 0.1; x + y = 0.1 + 1e-30",
        "x + y = 0.3; x - y = 0.1; x = 0.2 + 1e-30",
        "x = 0.7 + 1e-30",
        "x + y = 1.4 + 1e-30",
        "x >= 0.7 + 1e-30",
        "x = y; x < y",
        "x = 0.1; x >= 0.1 + 1e-30",
        "x - x < 0",
    ] {
        let text = format!("Variables x in [-1, 0.7]; y in [-1, 0.7]; Constraints {constraints};");
        assert_eq!(proved(&cover_of(&text, 0.03)), 0, "{constraints}");
    }
}

#[test]
fn a_proof_holds_for_every_value_of_a_constant() {
    let text =
        "Constants c in [0, 0.004]; Variables x in [-1, 1]; y in [-1, 1]; Constraints y = x + c;";
    let cover = cover_of(text, 0.05);
    assert!(proved(&cover) > 30);
    for cell in proved_cells(&cover) {
        let [[left, right], [bottom, top]] = [0, 1].map(|j| exact(&cell.enclosure()[j]));
        assert!(bottom - right <= ratio(0, 1) && top - left >= ratio(4, 1000), "{cell:?}");
    }
    assert_eq!(proved(&cover_of(&text.replace("0.004", "0.2"), 0.05)), 0);
}

#[test]
fn lines_along_an_axis_or_the_edge_are_proved() {
    for line in ["y = 0.1", "y = 0", "y*(x + 2) = 0", "sin(y) = 0.5", "abs(x - 0.5) = y"] {
        let cover =
            cover_of(&format!("Variables x in [0, 1]; y in [0, 1]; Constraints {line};"), 0.05);
        assert!((21..50).contains(&cover.boxes().len()), "{line}: {}", cover.boxes().len());
        assert_eq!(proved(&cover), cover.boxes().len(), "{line}");
    }
}

#[test]
fn an_inequality_cuts_a_curve() {
    let cover = cover_of(&format!("{CIRCLE} y >= 0.6;"), 0.001);
    assert!(cover.boxes().iter().all(|cell| cell.enclosure()[1].hi() >= 0.6 && !cell.is_inner()));
    assert!(cover.boxes().iter().any(|cell| holds(cell.enclosure(), &[0.0, 1.0])));
    assert!(proved(&cover) + 4 >= cover.boxes().len());
}

#[test]
fn more_equations_than_variables_are_covered() {
    let cover = cover_of(&format!("{CIRCLE} x = y; 2*x*y = 1;"), 0.01);
    assert_eq!((cover.status(), cover.boxes().len(), proved(&cover)), (Status::Complete, 2, 0));
    assert!(cover_of(&format!("{CIRCLE} x = y; 2*x*y = 1.000001;"), 0.01).boxes().is_empty());
    assert_eq!(proved(&cover_of(&format!("{CIRCLE} x = 1; x + y = 1;"), 0.01)), 1);
}
