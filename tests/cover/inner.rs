//! The inside of sets of inequalities, checked in exact rational arithmetic.

use boxwise::interval::{F64, Interval};
use boxwise::{Cell, Cover};
use num_rational::BigRational;
use num_traits::Signed;
use proptest::prelude::*;

use crate::{cover_of, holds, seeded};

fn inner(cover: &Cover) -> impl Iterator<Item = &[F64]> {
    cover.boxes().iter().filter(|cell| cell.is_inner()).map(Cell::enclosure)
}

fn inner_volume(cover: &Cover) -> f64 {
    inner(cover).map(|x| x.iter().map(F64::width_f64).product::<f64>()).sum()
}

proptest! {
    #![proptest_config(seeded(12))]

    /// A convex set holds a box if it holds its corners. Its terms are multiplied out, so that they cancel.
    #[test]
    fn the_inner_boxes_of_a_planted_set_lie_in_it([a, b, c] in [-9..=9, -9..=9, -9..=9]) {
        let cover = cover_of(&format!(
            "Variables x in [-0.9, 1.1]; y in [-1, 1]; Constraints
             100*x^2 + 20*({a})*x*y + ({a})^2*y^2 + 100*y^2 < 90;
             2*abs(10*x + ({b})*y - 1) <= 13; max(10*y + ({c})*x, -20*y) <= 8; min(x + 1, 2 - y) > 0.3;"
        ), 0.06);
        let whole = |n: i32| BigRational::from_integer(n.into());
        let is_solution = |x: f64, y: f64| {
            let [x, y] = [x, y].map(|it| BigRational::from_float(it).unwrap());
            let line = |p: i32, q: i32| whole(p) * &x + whole(q) * &y;
            line(10, a).pow(2) + line(0, 10).pow(2) < whole(90)
                && whole(2) * (line(10, b) - whole(1)).abs() <= whole(13)
                && line(c, 10).max(line(0, -20)) <= whole(8)
                && line(10, 0) > whole(-7)
        };
        for sides in inner(&cover) {
            let [xs, ys] = [0, 1].map(|j| [sides[j].lo(), sides[j].hi()]);
            prop_assert!(xs.iter().all(|&x| ys.iter().all(|&y| is_solution(x, y))), "{sides:?}");
        }
        let grid = (0..900).map(|k| [k % 30, k / 30].map(|it| f64::from(it) / 15.0 - 0.97));
        let solutions: Vec<_> = grid.filter(|&[x, y]| is_solution(x, y)).collect();
        for point in &solutions {
            prop_assert!(cover.boxes().iter().any(|it| holds(it.enclosure(), point)), "{point:?}");
        }
        prop_assert!(inner_volume(&cover) > 0.8 * solutions.len() as f64 / 225.0);
    }
}

#[test]
fn most_of_a_torus_is_proved_inside() {
    let cover = cover_of(
        "Variables x in [0, 3]; y in [0, 3]; z in [0, 3];
         Constraints (x^2 + y^2 + z^2 + 3.75)^2 - 16*(x^2 + y^2) <= 0;",
        0.06,
    );
    let share = inner_volume(&cover) / (std::f64::consts::PI.powi(2) / 8.0);
    assert!((0.93..1.0).contains(&share), "{share}");
}

#[test]
fn a_set_as_thin_as_a_cell_has_an_inside() {
    let text = "Variables x in [0, 1]; y in [-1, 2]; Constraints abs(y - x) <= 0.02;";
    let share = inner_volume(&cover_of(text, 0.05)) / 0.04;
    assert!((0.2..1.0).contains(&share), "{share}");
}

#[test]
fn an_inequality_whose_terms_cancel_is_decided_in_wide_boxes() {
    let with = |constraints: &str| {
        cover_of(&format!("Variables x in [0, 1]; y in [0, 0]; Constraints {constraints};"), 1e-4)
    };
    assert!(with("sin(x)^2 + cos(x)^2 >= 1.00001").boxes().is_empty());
    assert!(with("y = 0; sin(x)^2 + cos(x)^2 >= 1.00001").boxes().is_empty());
    let all = with("sin(x)^2 + cos(x)^2 <= 1.00001");
    assert!(all.boxes().len() < 2000 && all.boxes().iter().all(Cell::is_inner));
}

#[test]
fn no_inner_box_spans_a_hole_or_a_jump() {
    for (constraints, outside) in [
        ("x + 0*ln(abs(x - y)) <= 5", [0.3, 0.3]),
        ("max(x, -1/(x - y)^2) <= 5", [0.3, 0.3]),
        ("sign(x - y)^2 + x >= 0.9", [0.3, 0.3]),
        ("abs(x - y) > 0", [0.3, 0.3]),
        ("sqrt(x) + y <= 9", [-1e-300, 0.5]),
        ("x < 0.5; x - y <= 9", [0.5, 0.5]),
    ] {
        let text = format!("Variables x in [-1, 1]; y in [-1, 1]; Constraints {constraints};");
        let cover = cover_of(&text, 0.05);
        assert!(!inner(&cover).any(|x| holds(x, &outside)), "{constraints}");
        assert!(inner_volume(&cover) > 1.5, "{constraints}: {}", inner_volume(&cover));
    }
}
