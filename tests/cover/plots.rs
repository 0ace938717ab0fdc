//! The pictures.

use boxwise::Model;
use boxwise::report::{Axes, AxisError, Mark, Plot, Report, Style};

use crate::{cover_of, example};

const DOT: &str = "m-3.5 0a";

#[test]
fn a_million_boxes_make_a_small_file() {
    let on_spiral = (0..1_000_000).map(|step| {
        let t = f64::from(step) * 4e-5;
        [t * t.cos(), t * t.sin()].map(|at| [at, at + 1e-3])
    });
    let svg = Plot::new("x", "y").boxes("spiral", Style::Proved, on_spiral).to_string();
    assert!((10_000..200_000).contains(&svg.len()), "{} bytes", svg.len());
    assert!(!svg.contains(DOT), "a curve is no speck");
}

#[test]
fn only_a_box_too_small_to_see_gets_a_mark() {
    let draw = |small: f64| {
        let boxes = [[[0.0, 1.0]; 2], [[2.0, 2.0 + small]; 2]];
        Plot::new("x", "y").boxes("", Style::Proved, boxes).to_string().matches(DOT).count()
    };
    assert_eq!([draw(1e-12), draw(0.5)], [1, 0]);
}

#[test]
fn kinds_differ_in_more_than_colour() {
    let without_colours = |style| {
        let svg = Plot::new("x", "y").boxes("", style, [[[0.0, 1.0]; 2]]).to_string();
        let is_colour = |part: &&str| part.starts_with('#');
        svg.split('"').filter(|part| !is_colour(part)).collect::<String>()
    };
    let looks =
        [Style::Proved, Style::Possible, Style::Undecided, Style::Pending].map(without_colours);
    assert!((0..4).all(|a| (0..a).all(|b| looks[a] != looks[b])));
}

#[test]
fn names_stay_text() {
    let mut plot = Plot::new("<g>", "θ & φ");
    let svg = plot.title("a\0b").marks("</svg>", Style::Ink, Mark::Cross, [[0.0; 2]]).to_string();
    for text in
        [">&lt;g&gt;</text>", ">θ &amp; φ</text>", ">&lt;/svg&gt;</text>", ">a\u{fffd}b</text>"]
    {
        assert!(svg.contains(text), "{text}");
    }
}

#[test]
fn infinite_and_undefined_coordinates_reach_no_path() {
    let (nan, infinity) = (f64::NAN, f64::INFINITY);
    let mut plot = Plot::new("x", "y");
    plot.frame([[-infinity, infinity], [0.0, f64::MAX]])
        .boxes(
            "a",
            Style::Pending,
            [[[-infinity, infinity]; 2], [[nan; 2]; 2], [[f64::MIN, 0.0]; 2]],
        )
        .line("b", Style::Series(7), [[0.0, 0.0], [1.0, 1.0], [nan, 0.0], [2.0, 1.0], [3.0, 0.0]])
        .marks("c", Style::Ink, Mark::Dot, [[infinity, 0.0], [1.0, 0.5]]);
    let svg = plot.to_string();
    assert!(!svg.contains("NaN") && !svg.contains("inf"), "{svg}");
    let line = svg.lines().find(|line| line.contains("stroke-linecap")).unwrap();
    assert_eq!(line.matches('M').count(), 2);
}

#[test]
fn a_temporary_is_enclosed_tightly_over_a_box() {
    let text = example("curves/tunnel-diode-transfer");
    let model: Model = text.parse().unwrap();
    let axes = Axes::of_model(&model, &["vin", "v1"]).unwrap();
    let vin = |v1: f64, v2: f64| v1 + v2 + 3.2 * (0.43 * v1.powi(3) - 2.68 * v1 * v1 + 4.56 * v1);
    let [[lo, hi], v1] = axes.project(&[[4.0, 4.01], [1.0, 1.01]]);
    let (least, most) = (vin(4.0, 1.0), vin(4.01, 1.01));
    assert!(lo <= least && most <= hi && hi - lo < 1.1 * (most - least), "{lo} {hi}");
    assert_eq!(v1, [4.0, 4.01]);

    let svg = Report::of_cover(model.variables(), &cover_of(&text, 0.05)).plot(&axes).to_string();
    for text in [">vin</text>", ">v1</text>", ">holds a solution</text>", ">30</text>"] {
        assert!(svg.contains(text), "{text}");
    }
}

#[test]
fn bad_axes_are_refused() {
    let refusal = |names| Axes::new(&["x", "y"], names).unwrap_err();
    assert_eq!(refusal(&["x", "y", "x"]), AxisError::Count(3));
    assert_eq!(refusal(&["x", "z"]).to_string(), "`z` is no variable or temporary; there are x, y");
}
