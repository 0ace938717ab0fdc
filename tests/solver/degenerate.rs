//! Multiple roots, roots on edges, holes, surplus equations, missing bounds and interval constants. Each
//! kind is planted at a random decimal, beside its near misses.

use boxwise::interval::{F64, Interval};
use boxwise::{Model, Reason, Run, Solutions, Status, ask::Solve};

use crate::support::{Random, exact, holds, listed, mean_over_seeds, model, solved, solver};

const MISS: &str = "1e-30";

fn solve(variables: &str, constraints: &str) -> Solutions {
    solved(&solver(200_000), &model(variables, constraints))
}

/// From 0.01 to 1.99, and mostly no float.
fn decimal(random: &mut Random) -> String {
    let hundredths = 1 + random.below(199);
    format!("{}.{:02}", hundredths / 100, hundredths % 100)
}

/// The status, the roots that are proved to be solutions, and the other roots.
fn tally(found: &Solutions) -> (Status, usize, usize) {
    let doubtful = found.roots().iter().filter(|root| root.on_boundary()).count();
    (found.status(), found.roots().len() - doubtful, doubtful)
}

#[track_caller]
fn assert_roots(variables: &str, constraints: &str, count: usize) -> Solutions {
    let found = solve(variables, constraints);
    assert_eq!(
        tally(&found),
        (Status::Complete, count, 0),
        "{variables}; {constraints}: {found:?}"
    );
    found
}

/// No solution is claimed, whether or not the search could decide.
#[track_caller]
fn assert_no_claim(variables: &str, constraints: &str) {
    let found = solve(variables, constraints);
    let is_claimed = tally(&found).1 > 0 || found.undecided().iter().any(|part| part.exists());
    assert!(!is_claimed, "{variables}; {constraints}: {found:?}");
}

#[test]
fn a_double_root_is_proved_and_its_near_misses_are_not() {
    mean_over_seeds(4, |random| {
        let (a, variables) = (decimal(random), "x in [-3, 3]; y in [-3, 3]");
        let system =
            |shift: &str| format!("(x^2 - 2*{a}*x + {a}^2 {shift})/(2 + y^2) = 0; y = sin(x)");
        let found = assert_roots(variables, &system(""), 1);
        assert!(holds(found.roots()[0].enclosure(), &[exact(&a)]));
        assert_no_claim(variables, &system(&format!("+ {MISS}")));
        // These two roots are a few floats apart, so no box may be said to hold only one unless it does.
        let pair = solve(variables, &system(&format!("- {MISS}")));
        let [below, above] = [-1e-15, 1e-15].map(|step| [exact(&a) + exact(&format!("{step:e}"))]);
        assert!([&below, &above].iter().all(|root| listed(&pair).any(|x| holds(x, &root[..]))));
        assert!(
            pair.roots()
                .iter()
                .all(|it| !holds(it.unique_in(), &below) || !holds(it.unique_in(), &above))
        );
        1
    });
}

#[test]
fn a_root_on_an_edge_is_inside_and_one_just_beyond_is_not() {
    mean_over_seeds(6, |random| {
        let a = decimal(random);
        let system = |shift: &str| format!("(x - {a} {shift})*(2 + cos(y)) = 0; exp(y) = 2 + x");
        let (edged, wide) = (format!("x in [{a}, 3]; y in [-3, 3]"), "x in [-3, 3]; y in [-3, 3]");
        assert_roots(&edged, &system(""), 1);
        assert_no_claim(&edged, &system(&format!("+ {MISS}")));
        assert_eq!(solve(&edged, &system(&format!("- {MISS}"))).roots().len(), 1);
        assert_roots(&format!("x in [{a} + {MISS}, 3]; y in [-3, 3]"), &system(""), 0);
        assert_roots(wide, &format!("{}; x >= {a}", system("")), 1);
        assert_roots(wide, &format!("{}; x > {a}", system("")), 0);
        assert_roots(wide, &format!("{}; x > {a} - {MISS}", system("")), 1);
        1
    });
    assert_roots("x in [0, pi]", "sin(x) = 0", 2);
    assert_roots("x in [0, 7]", "sin(x) = 0; cos(x) = -1", 1);
    assert_roots("x in [-2, 2]; y in [-2, 2]", "x^2 + y^2 = 1; x = y; x < y", 0);
    assert_roots("x in [-2, 2]; y in [-2, 2]", "(x^2 - 2)^2 = 0; y*(y - 1) = 0; y > 0", 2);
}

#[test]
fn a_dependent_equation_is_proved_and_one_that_is_nearly_so_is_not() {
    mean_over_seeds(4, |random| {
        let (a, variables) = (decimal(random), "x in [-3, 3]; y in [-3, 3]");
        let system = |shift: &str| {
            format!(
                "x^2 + y^2 = 2; exp(x) = y + {a}; {a}*(x^2 + y^2 - 2) + exp(x) - y = {a} {shift}"
            )
        };
        let square = solve(variables, &format!("x^2 + y^2 = 2; exp(x) = y + {a}"));
        assert_roots(variables, &system(""), square.roots().len());
        assert_no_claim(variables, &system(&format!("+ {MISS}")));
        let near = solve(variables, &system(&format!("- {MISS}")));
        assert!(near.undecided().iter().all(|part| part.reason() == Reason::Surplus));
        square.roots().len()
    });
    // No two of these meet at an angle but with the line, and the last follows only by products.
    assert_roots("x in [-3, 3]; y in [-3, 3]", "x^2 + y^2 = 2; x*y = 1; x = y", 2);
    assert_roots("x in [-3, 3]; y in [-3, 3]", "x^2 + y^2 = 3; x = y; x*y = 1.5", 2);
    assert_roots("x in [-3, 3]", "(x^2 - 2)*(x - 1) = 0; (x^2 - 2)*(x + 2) = 0", 2);
    assert_roots("x in [-3, 3]", "x^2 = 2; 0*sqrt(x) + x^2 = 2", 1);
}

#[test]
fn holes_and_jumps_leave_no_strip() {
    for (constraints, count) in [
        ("x + sign(x - 0.1) = 0.6", 0),
        ("x + sign(x - 0.1) = 0.1", 1),
        ("floor(x) = x - 1", 0),
        ("chi(x - 0.3, 2*x, x^2 + 0.51) = 0.6", 1),
        ("chi(x - 0.3, 2*x + 1, x^2 + 0.51) = 0.6", 1),
        ("abs(x - 0.7) = 0", 1),
        ("sin(x)/x = 0.5", 2),
        ("x*ln(x) = -0.1", 2),
        ("x*ln(x) = 0", 1),
        ("x/x + x = 1", 0),
        ("x^2.5 = x", 2),
        ("(0.3 - x)^2.5 = 3*(0.3 - x)", 2),
        ("sqrt(x) = x", 2),
    ] {
        assert_roots("x in [-3, 3]", constraints, count);
    }
    let pull = "r = sqrt((x - 0.1)^2 + y^2); (x - 0.1)/r^3 = 1; y/r^3 = 1";
    assert_roots("x in [-3, 3]; y in [-3, 3]", pull, 1);
}

#[test]
fn a_singular_root_exists_only_where_that_is_proved() {
    let exists = |variables: &str, constraints: &str| {
        // Floats blur a triple root too widely for a proof.
        let model = model(variables, constraints);
        let answer = Run::new(&model, Solve).precision(53..=106).finish().unwrap();
        let report: serde_json::Value = serde_json::from_str(&answer.report().to_json()).unwrap();
        let parts = report["undecided"].as_array().unwrap();
        parts.iter().map(|part| part["exists"].as_bool().unwrap()).collect::<Vec<_>>()
    };
    let plane = "x in [0, 3]; y in [-1, 3]";
    assert_eq!(exists("x in [0, 3]", "u = x - sqrt(2); sin(u) = u"), [true]);
    assert_eq!(exists(plane, "(x^2 - 2)^3 + (y - x)^3 = 0; y = x"), [true]);
    // The degree is 2 here, and 0 where curves touch.
    assert_eq!(exists(plane, "u = x^2 - 2; v = y^2 - 3; u^2 = v^2; u*v = 0"), [true]);
    assert_eq!(exists(plane, "y = (x^2 - 2)^2; y = 0*x + sin(y)/2"), [false]);
    assert_eq!(exists(plane, "x^2 + y^2 = 1; 3*x + 4*y = 5"), [true]);
    assert_no_claim(plane, &format!("x^2 + y^2 = 1; 3*x + 4*y = 5 + {MISS}"));
    assert_no_claim(plane, "x^2 + y^2 = 1; 3*x + 4*y = 5; x > 0.6");
    assert_no_claim("x in [0, 3]", &format!("u = x - sqrt(2); sin(u) = u; x^2 >= 2 + {MISS}"));
}

#[test]
fn no_bounds_are_needed_where_the_equations_give_some() {
    assert_roots("x; y", "x*y = 2; x^2 - y^2 = 3", 2);
    assert_roots("x; y", "(x - 1)*(y - 2) = 0; (x - 1e20)*(y - 4) = 0", 2);
    assert_roots("x; y", "x^2 - 3*x*y + y^2 = sin(x) - 1; x*y = 0*x + 0.2*sin(y)", 0);
    assert_roots("x; y", "sqrt(x^2 + y^2) = x + 1; y = x - 7", 2);
}

fn uncertain(range: &str, variables: &str, constraints: &str) -> Model {
    format!("Constants a in {range}; Variables {variables}; Constraints {constraints};")
        .parse()
        .unwrap()
}

#[test]
fn a_blurred_root_holds_that_of_each_value_and_little_more() {
    let (variables, reactor) = (
        "c in [0, 1]; T in [280, 500]",
        "r = a*exp(-8750/T)*c; 1 - c = r; 350 - T + 209*r + 2.09*(300 - T) = 0",
    );
    let at = |range: &str| solved(&solver(200_000), &uncertain(range, variables, reactor));
    let (found, ends) = (at("[7.1e10, 7.3e10]"), [at("7.1e10"), at("7.3e10")]);
    assert_eq!(tally(&found), (Status::Complete, 3, 0));
    for (k, root) in found.roots().iter().enumerate() {
        for (j, side) in root.enclosure().iter().enumerate() {
            let spread = ends[0].roots()[k].enclosure()[j].hull(&ends[1].roots()[k].enclosure()[j]);
            let slack = F64::new(-1e-9, 1e-9);
            assert!(
                spread.is_subset(&(*side + slack)) && side.width_f64() < 1.1 * spread.width_f64()
            );
        }
    }
}

#[test]
fn a_root_that_comes_and_goes_is_undecided() {
    for (range, constraints) in [
        ("[-0.1, 0.2]", "x^2 = a"),
        ("[1.9, 2.3]", "x + floor(x) = a"),
        ("[1.6, 2.2]", "x + floor(x) = a"),
        ("[0.7, 1.2]", "chi(x - 1, x, x + 1) = a"),
        ("[0.9, 1.4]", "chi(x - 1, x, x + 1) = a"),
    ] {
        let model = uncertain(range, "x in [-3, 3]", constraints);
        let answer = Run::new(&model, Solve).finish().unwrap();
        let found = answer.found::<F64>().unwrap();
        assert_eq!((found.status(), found.roots().len()), (Status::Undecided, 0), "{constraints}");
        assert!(found.undecided().iter().all(|part| !part.exists()));
        let is_named = answer.hints().iter().any(|hint| hint.contains("within the range of `a`"));
        assert!(is_named || constraints != "x^2 = a", "{:?}", answer.hints());
    }
}

#[test]
fn a_constant_becomes_a_parameter() {
    let model = uncertain("[-1, 4]", "x in [0, 3]", "x^2 = a").with_variable("a").unwrap();
    let paving = boxwise::pave(&model, model.domain(), &[1], 0.05).unwrap();
    assert!(paving.infeasible().iter().all(|tile| tile.parameters()[0].hi() < 0.0));
    assert!(
        paving.feasible().iter().map(|tile| tile.parameters()[0].width_f64()).sum::<f64>() > 3.8
    );
    assert!(uncertain("[1, 2]", "x in [0, a]", "x^2 = a").with_variable("a").is_none());
    assert!(model.with_variable("x").is_none());
}

#[test]
fn hints_name_the_multiplicity_and_the_variable_without_bounds() {
    let hints = |variables: &str, constraints: &str| {
        let model = model(variables, constraints);
        Run::new(&model, Solve).max_boxes(2000).finish().unwrap().hints().join("\n")
    };
    assert!(hints("x in [0, 3]", "u = x - sqrt(2); sin(u) = u").contains("multiplicity 3"));
    assert!(hints("x in [0, 1]; far", "x = 0.5; sin(far) = x").contains("give a range to `far`"));
}
