//! What a search gains from exact algebra and local solves, against planted roots and against the same
//! search without it.

use boxwise::interval::{F64, Interval};
use boxwise::{Error, Model, Real, Shard, Solutions, Solver, Status, Stop, System, Technique};
use num_rational::BigRational;
use num_traits::{One, Zero};
use serde_json::Value;

use crate::support::{Random, listed, mean_over_seeds, model, on_every_kernel, solved, solver};

const ENOUGH: u64 = 100_000;

fn without(techniques: &[Technique]) -> Solver {
    techniques.iter().copied().fold(solver(ENOUGH), Solver::without)
}

fn meets(x: &[F64], y: &[F64]) -> bool {
    x.iter().zip(y).all(|(a, b)| a.overlaps(b))
}

fn point(coordinates: &[f64]) -> Vec<F64> {
    coordinates.iter().copied().map(F64::from_f64).collect()
}

fn enclosures(found: &Solutions) -> Vec<Vec<F64>> {
    found.roots().iter().map(|root| root.enclosure().to_vec()).collect()
}

fn counts(found: &Solutions) -> Value {
    let mut stats = found.stats().clone();
    stats.seconds = 0.0;
    serde_json::to_value(stats).unwrap()
}

/// These are all the `roots`. None may be lost, invented, listed twice, or in the region of another.
#[track_caller]
fn assert_sound(found: &Solutions, roots: &[Vec<F64>]) {
    for root in roots {
        assert!(listed(found).any(|x| meets(x, root)), "{root:?} is lost");
        let times = found.roots().iter().filter(|it| meets(it.enclosure(), root)).count();
        assert!(times <= 1, "{root:?} is listed {times} times");
    }
    let count = |x: &[F64]| roots.iter().filter(|root| meets(x, root)).count();
    for root in found.roots() {
        assert_eq!([count(root.enclosure()), count(root.unique_in())], [1, 1], "{root:?}");
    }
}

#[track_caller]
fn assert_complete(found: &Solutions, roots: &[Vec<F64>]) {
    let ending = (found.status(), found.roots().len());
    assert_eq!(ending, (Status::Complete, roots.len()), "{:?}", found.undecided().first());
    assert_sound(found, roots);
}

/// The boxes with a technique and without it, once both are seen to give the same roots.
#[track_caller]
fn boxes_with_and_without(technique: Technique, solver: &Solver, model: &Model) -> [u64; 2] {
    let (with, plain) = (solved(solver, model), solved(&solver.clone().without(technique), model));
    assert!(plain.status() == Status::Complete && !plain.roots().is_empty(), "{plain:?}");
    assert_complete(&with, &enclosures(&plain));
    [with, plain].map(|found| found.stats().boxes)
}

/// Four equations in which every variable meets every other, and their real roots in the box.
///
/// Each starts as a polynomial in one variable with three real roots, of which two are `gap` apart in the
/// last. The first also has a complex pair. Shears of the variables and of the equations hide that.
fn dense(random: &mut Random, gap: f64) -> (Model, Vec<Vec<F64>>) {
    let levels = [1.25, 0.75, 1.5, gap].map(|gap| {
        let middle = random.below(5) as f64 / 4.0 - 0.5;
        [middle - 1.0, middle, middle + gap]
    });
    let crossing = |k: usize| [0, 1, 2, 3].map(|i| levels[i][k / 3usize.pow(i as u32) % 3]);
    let mut roots: Vec<[f64; 4]> = (0..if gap == 0.0 { 54 } else { 81 }).map(crossing).collect();
    let mut forms = [0, 1, 2, 3].map(|i| [0, 1, 2, 3].map(|j| f64::from(u8::from(i == j))));
    for (i, j) in [(0, 1), (2, 3), (1, 2), (3, 0), (2, 1), (0, 3)] {
        let factor = random.pick(&[-1.0, -0.5, 0.5, 1.0]);
        forms.iter_mut().for_each(|form| form[j] += factor * form[i]);
        roots.iter_mut().for_each(|root| root[i] -= factor * root[j]);
    }
    let mut rows = [0, 1, 2, 3].map(|i| {
        let u = [0, 1, 2, 3].map(|j| format!("({})*x[{j}]", forms[i][j])).join(" + ");
        let real = levels[i].map(|level| format!("({u} - ({level}))")).join("*");
        if i == 0 { format!("{real}*(({u})^2 + 1)") } else { real }
    });
    for (i, j) in [(1, 2), (2, 3), (3, 1), (0, 3)] {
        rows[i] = format!("{} + ({})*({})", rows[i], random.pick(&[-0.3, 0.7]), rows[j]);
    }
    roots.retain(|root| root.iter().all(|x| (-3.1..4.1).contains(x)));
    let model = model("x[4] in [-3.1, 4.1]", &(rows.join(" = 0; ") + " = 0"));
    (model, roots.iter().map(|root| point(root)).collect())
}

#[test]
fn a_census_finds_the_planted_roots_in_fewer_boxes() {
    let share = mean_over_seeds(4, |random| {
        let (model, roots) = dense(random, 1.0);
        assert_complete(&solved(&solver(ENOUGH), &model), &roots);
        let [with, plain] = boxes_with_and_without(Technique::Census, &solver(ENOUGH), &model);
        usize::from(with < plain)
    });
    assert!(share > 0.7, "the census saved boxes in {share} of the systems");
}

#[test]
fn a_census_loses_no_double_or_close_root() {
    mean_over_seeds(2, |random| {
        for gap in [0.0, 2f64.powi(-20)] {
            let (model, roots) = dense(random, gap);
            assert_sound(&solved(&solver(600), &model), &roots);
        }
        0
    });
}

#[test]
fn a_census_that_cannot_reach_the_bound_changes_nothing() {
    // The cyclic 5-roots: 70 of the 120 that the degrees allow, and 10 of them real.
    let cyclic = model(
        "a in [-5, 5]; b in [-5, 5]; c in [-5, 5]; d in [-5, 5]; e in [-5, 5]",
        "a + b + c + d + e = 0; a*b + b*c + c*d + d*e + e*a = 0;
         a*b*c + b*c*d + c*d*e + d*e*a + e*a*b = 0;
         a*b*c*d + b*c*d*e + c*d*e*a + d*e*a*b + e*a*b*c = 0; a*b*c*d*e = 1",
    );
    on_every_kernel(|_| {
        assert_eq!(solved(&solver(ENOUGH), &cyclic).roots().len(), 10);
        let [with, plain] = boxes_with_and_without(Technique::Census, &solver(ENOUGH), &cyclic);
        assert!(with == plain && with > 128, "{with} and {plain} boxes");
    });
}

/// Three dense quadratics over a vast `range`, and their eight roots, of which four lie about `far` out.
///
/// Each starts as a product of two parallel planes, and is mixed with the others and multiplied out.
fn vast(random: &mut Random, far: f64, range: &str) -> (Model, Vec<Vec<F64>>) {
    let levels = [1.5, -2.0, far].map(|level| [random.below(5) as f64 / 4.0 - 0.5, level]);
    let mut roots = [0, 1, 2, 3, 4, 5, 6, 7].map(|k| [0, 1, 2].map(|i| levels[i][k >> i & 1]));
    let mut forms = [0, 1, 2].map(|i| [0, 1, 2].map(|j| f64::from(u8::from(i == j))));
    for (i, j) in [(0, 1), (1, 2), (2, 0), (0, 2), (1, 0), (2, 1)] {
        let factor = random.pick(&[-1.0, -0.5, 0.5, 1.0]);
        forms.iter_mut().for_each(|form| form[j] += factor * form[i]);
        roots.iter_mut().for_each(|root| root[i] -= factor * root[j]);
    }
    let rows = [0, 1, 2].map(|i| {
        let mut terms = Vec::new();
        for (k, (form, [a, b])) in forms.iter().zip(levels).enumerate() {
            let weight = if k == i { 1.0 } else { random.pick(&[-0.25, 0.25]) };
            terms.push(format!("({weight})*({a})*({b})"));
            for (j, u) in form.iter().enumerate() {
                terms.push(format!("({weight})*({u})*({})*x[{j}]", -a - b));
                terms.extend(
                    (0..3).map(|l| format!("({weight})*({u})*({})*(x[{j}]*x[{l}])", form[l])),
                );
            }
        }
        terms.join(" + ") + " = 0"
    });
    (model(&format!("x[3] in {range}"), &rows.join("; ")), roots.map(|root| point(&root)).into())
}

#[test]
fn charts_keep_the_planted_roots_of_a_vast_box_and_save_boxes() {
    let share = mean_over_seeds(1, |random| {
        let (model, roots) = vast(random, 2.5, "[-1e12, 1e12]");
        let found = solved(&without(&[Technique::Census]), &model);
        assert_complete(&found, &roots);
        let plain = solver(found.stats().boxes * 3 / 2).without(Technique::Census);
        usize::from(solved(&plain.without(Technique::Charts), &model).stop().is_some())
    });
    assert!(share > 0.3, "the charts saved a third of the boxes in {share} of the systems");
}

#[test]
fn charts_lose_no_far_root() {
    let random = &mut Random::new(5);
    for (far, range) in [(16.0, "[-1e9, 1e9]"), (-256.0, "[-1e9, 1e5]"), (4096.0, "[-oo, oo]")] {
        let (model, roots) = vast(random, far, range);
        let (solver, mut stretches) = (solver(700).without(Technique::Census), 0..2);
        let mut found = solved(&solver, &model);
        while found.stop().is_some() && stretches.next().is_some() {
            found = solver.resume_solve(&model, model.domain(), found).unwrap();
        }
        assert_sound(&found, &roots);
    }
}

#[test]
fn a_census_sees_through_names_for_linear_forms() {
    let named = model(
        "x[6] in [-9, 9]; p[6] in [-99, 99]; s[6] in [-999, 999]",
        "for i = 1:5; p(i) = x(i)*x(i + 1); s(i) = p(i) - 2*p(i + 1); end
         p(6) = x(6)*x(1); s(6) = p(6) - 3*p(1);
         for i = 1:6; (i + 0.3)*x(i)^2 + s(i) + s(7 - i)/3 + p(i)/7 = i*x(i) + 5; end",
    );
    let [with, plain] = boxes_with_and_without(Technique::Census, &solver(ENOUGH), &named);
    assert!(with < plain, "{with} and {plain} boxes");
}

const SQUARE: &str = "x in [-7, 7]; y in [-7, 7]";

/// Swapping `x` and `y` is its only symmetry, if the `rest` keeps that.
fn swapped(variables: &str, rest: &str) -> Model {
    model(variables, &format!("sin(3*x + y^2/8) = 0.1*y; sin(3*y + x^2/8) = {rest}"))
}

/// It has the 48 symmetries of a cube, and roots on their mirrors.
fn cube() -> Model {
    model("x[3] in [-3.5, 3.5]", "for i = 1:3; sin(3*x(i)) = 0.01*x(i)*(x'*x); end x'*x <= 22")
}

/// One for each course that a search can take.
fn courses() -> Vec<Model> {
    vec![swapped(SQUARE, "0.1*x"), cube(), dense(&mut Random::new(1), 1.0).0, arm(), platform()]
}

#[test]
fn a_symmetry_saves_boxes() {
    on_every_kernel(|_| {
        for model in [swapped(SQUARE, "0.1*x"), swapped(SQUARE, "x/10; x <= 6; 6 >= y"), cube()] {
            let [with, plain] =
                boxes_with_and_without(Technique::Symmetry, &solver(ENOUGH), &model);
            assert!(10 * with < 9 * plain, "{with} and {plain} boxes");
        }
    });
}

#[test]
fn a_near_symmetry_is_not_used() {
    on_every_kernel(|_| {
        for (variables, rest) in [
            (SQUARE, "(0.1 + 1e-30)*x"),
            (SQUARE, "0.1*x + 1e-30"),
            (SQUARE, "0.1*x + 0*sqrt(x + 6)"),
            (SQUARE, "0.1*x; x <= 6; y <= 6 + 1e-30"),
            (SQUARE, "0.1*x; x <= 6; y < 6"),
            (SQUARE, "0.1*x; x - y <= 9"),
            (SQUARE, "0.1*x; x <= [6, 6.000001]; y <= [6, 6.000001]"),
            ("x in [-7, 7]; y in [-7, 7 + 1e-30]", "0.1*x"),
        ] {
            let model = swapped(variables, rest);
            let [with, plain] =
                boxes_with_and_without(Technique::Symmetry, &solver(ENOUGH), &model);
            assert_eq!(with, plain, "{variables}; {rest}");
        }
    });
}

#[test]
fn a_stop_at_any_box_loses_no_root() {
    let plain = without(&[Technique::Census, Technique::Symmetry, Technique::Simplifying]);
    for (model, step) in courses().iter().zip([1, 1, 7, 1, 1]) {
        let roots = enclosures(&solved(&plain, model));
        for boxes in (0..solved(&solver(ENOUGH), model).stats().boxes).step_by(step) {
            let stopped = solved(&solver(boxes), model);
            assert_sound(&stopped, &roots);
            // A search that knows no symmetry must take up the images of the pending boxes.
            if boxes % 35 == 0 {
                let found = plain.resume_solve(model, model.domain(), stopped).unwrap();
                assert_complete(&found, &roots);
            }
        }
    }
}

#[test]
fn each_course_in_stretches_ends_as_one_run() {
    on_every_kernel(|_| {
        for model in courses() {
            let whole = solved(&solver(ENOUGH), &model);
            for stretch in [13, 32].map(solver) {
                let mut found = solved(&stretch, &model);
                while found.stop() == Some(Stop::MaxBoxes) {
                    found = stretch.resume_solve(&model, model.domain(), found).unwrap();
                }
                // A root keeps the enclosure that a stop has listed it with, so the last bits may differ.
                assert_complete(&found, &enclosures(&whole));
                assert_eq!(counts(&found), counts(&whole));
            }
        }
    });
}

#[test]
fn shards_of_each_course_merge_to_the_same_roots() {
    on_every_kernel(|_| {
        for model in courses() {
            let shard =
                |number| solver(ENOUGH).shard(Shard::new(number, 3).unwrap()).pieces_per_shard(2);
            let merged = Solutions::merge([1, 2, 3].map(|number| solved(&shard(number), &model)));
            assert_complete(&merged.unwrap(), &enclosures(&solved(&solver(ENOUGH), &model)));
        }
    });
}

#[test]
fn no_course_depends_on_the_threads() {
    on_every_kernel(|_| {
        for model in courses() {
            let [one, two] = [1, 2].map(|threads| {
                let found = solved(&Solver::new().threads(threads), &model);
                (counts(&found), found.roots().to_vec())
            });
            assert_eq!(one, two);
        }
    });
}

/// A turning base and three parallel axes, at the place and pitch of the angles 0.5, -1, 0.75 and 1.25.
fn arm() -> Model {
    "Variables q[4] in [-3.1, 3.1];
     function link(t, a)
       return ((cos(t), -sin(t), 0, a*cos(t)); (sin(t), cos(t), 0, a*sin(t)); (0, 0, 1, 0); (0, 0, 0, 1));
     end
     function pose(a, b, c, d)
       base = ((cos(a), 0, sin(a), 0); (sin(a), 0, -cos(a), 0); (0, 1, 0, 0.1); (0, 0, 0, 1));
       return base*link(b, 0.425)*link(c, 0.39)*link(d, 0.2);
     end
     Constraints
       M = pose(q(1), q(2), q(3), q(4)); T = pose(0.5, -1, 0.75, 1.25);
       M(1:3, 4) = T(1:3, 4); M(3, 1) = T(3, 1);"
        .parse()
        .unwrap()
}

/// A platform on a ball joint, whose three legs are as long as at the quaternion (1, 1, -1, 1)/2.
fn platform() -> Model {
    "Constants p[4] = (0.5; 0.5; -0.5; 0.5);
       top[3][3] = ((2, -1, 1); (1, 3, -2); (-2, 1, 3)); foot[3][3] = ((3, 1, -2); (-1, 2, 4); (2, -3, 1));
     Variables q[4] in [-1, 1];
     function leg(r[4], b[3], a[3])
       v = r(2:4);
       d = (r(1)^2 - v'*v)*b + 2*(v'*b)*v + 2*r(1)*cross(v, b) - a;
       return d'*d;
     end
     Constraints
       q'*q = 1;
       for i = 1:3; leg(q, top(i)', foot(i)') = leg(p, top(i)', foot(i)'); end"
        .parse()
        .unwrap()
}

#[test]
fn simplified_equations_have_the_roots_of_the_written_ones() {
    let solver = without(&[Technique::Census, Technique::Symmetry]);
    for (model, planted) in [(arm(), [0.5, -1.0, 0.75, 1.25]), (platform(), [0.5, 0.5, -0.5, 0.5])]
    {
        let [with, plain] = boxes_with_and_without(Technique::Simplifying, &solver, &model);
        assert!(with < plain, "{with} and {plain} boxes");
        assert!(enclosures(&solved(&solver, &model)).iter().any(|x| meets(x, &point(&planted))));
    }
}

/// The product of `u - root` over the `roots`, multiplied out.
fn expanded(u: &str, roots: impl IntoIterator<Item = BigRational>) -> String {
    let mut coefficients = vec![BigRational::one()];
    for root in roots {
        coefficients.insert(0, BigRational::zero());
        for k in 1..coefficients.len() {
            coefficients[k - 1] = &coefficients[k - 1] - &root * &coefficients[k];
        }
    }
    let terms = coefficients.iter().enumerate().map(|(k, c)| format!("({c})*({u})^{k}"));
    terms.collect::<Vec<_>>().join(" + ")
}

fn whole(number: i64) -> BigRational {
    BigRational::from_integer(number.into())
}

fn wilkinson(u: &str, degree: i64) -> String {
    expanded(u, (1..=degree).map(whole))
}

#[test]
fn every_root_of_one_polynomial_is_proved_whatever_its_order_and_size() {
    // In rising order, as digits and a power of ten.
    #[rustfmt::skip]
    const PLACES: [(i64, i32); 14] = [
        (-7, 15), (-2, 0), (-1, 0), (-3, -30), (0, 0), (1, -30), (1, -1), (1_000_000_001, -10),
        (375, -3), (5, -1), (1, 0), (3, 0), (3_000_000_000_001, -12), (1, 20),
    ];
    let text = |place: usize| format!("{}e{}", PLACES[place].0, PLACES[place].1);
    let proved = mean_over_seeds(60, |random| {
        let places: Vec<usize> = (0..PLACES.len()).filter(|_| random.below(3) == 0).collect();
        let repeated: Vec<usize> =
            places.iter().flat_map(|&place| vec![place; random.pick(&[1, 1, 2, 3])]).collect();
        let exact = |&place: &usize| whole(PLACES[place].0) * whole(10).pow(PLACES[place].1);
        let product = match random.below(2) {
            0 => expanded("x", repeated.iter().map(exact)),
            _ => repeated.iter().fold("1".into(), |all, &it| format!("{all}*(x - ({}))", text(it))),
        };
        // An end of the range is often a root.
        let (lo, hi) = (random.below(7), 7 + random.below(7));
        let (range, kept) = match random.below(4) {
            0 => ("x".into(), 0..=PLACES.len()),
            _ => (format!("x in [{}, {}]", text(lo), text(hi)), lo..=hi),
        };
        println!("{range}: {:?}", repeated.iter().map(|&it| text(it)).collect::<Vec<_>>());
        let found = solved(&solver(200), &model(&range, &format!("({product})*(x^2 + 1) = 0")));
        let side = |&place: &usize| vec![F64::from_decimal(&text(place).parse().unwrap())];
        let roots: Vec<_> = places.iter().filter(|it| kept.contains(*it)).map(side).collect();
        assert_complete(&found, &roots);
        roots.len()
    });
    assert!(proved > 2.0, "{proved} roots per polynomial");
}

#[test]
fn wilkinsons_polynomial_of_degree_40_needs_only_floats() {
    let found = solved(&solver(10), &model("x in [0, 41]", &(wilkinson("x", 40) + " = 0")));
    assert_complete(&found, &(1..=40).map(|k| point(&[k.into()])).collect::<Vec<_>>());
    assert!(enclosures(&found).iter().all(|x| x[0].width_f64() < 1e-13));
}

#[test]
fn two_polynomials_whose_terms_cancel_need_only_floats() {
    let rows = format!("{} = 0; {} = 0", wilkinson("x + y", 16), wilkinson("x - y", 2));
    let model = model("x in [0, 10]; y in [-1, 9]", &rows);
    let crossing = |sum: f64| [1.0, 2.0].map(|gap| point(&[(sum + gap) / 2.0, (sum - gap) / 2.0]));
    let roots: Vec<_> = (1..=16).map(f64::from).flat_map(crossing).collect();
    assert_complete(&solved(&solver(ENOUGH), &model), &roots);
    let rounded = solved(&without(&[Technique::Descartes]).max_boxes(2000), &model);
    assert_ne!(rounded.status(), Status::Complete);
}

#[test]
fn first_stops_at_so_many_roots_and_can_be_resumed() {
    for model in [swapped(SQUARE, "0.2*x"), cube(), dense(&mut Random::new(1), 1.0).0] {
        let roots = enclosures(&solved(&solver(ENOUGH), &model));
        let resumed = |solver: Solver, it| solver.resume_solve(&model, model.domain(), it).unwrap();
        let mut found = solved(&solver(ENOUGH).first(1), &model);
        for first in [1, 3, 9] {
            found = resumed(solver(ENOUGH).first(first), found);
            assert_eq!((found.status(), found.stop()), (Status::Stopped, Some(Stop::First)));
            assert!(found.roots().len() >= first);
            assert_sound(&found, &roots);
            let again = resumed(solver(ENOUGH).first(first), found.clone());
            assert_eq!(again.stats().boxes, found.stats().boxes);
        }
        let most = resumed(solver(ENOUGH).first(roots.len() - 1), found);
        assert!(most.roots().len() >= roots.len() - 1);
        assert_sound(&most, &roots);
        assert_complete(&resumed(solver(ENOUGH), most), &roots);
        assert_complete(&solved(&solver(ENOUGH).first(roots.len() + 1), &model), &roots);
    }
}

#[test]
fn local_solves_give_a_stopped_search_more_roots() {
    const SIZE: usize = 12;
    let gained = mean_over_seeds(1, |random| {
        let weights = [(); SIZE].map(|()| [(); SIZE].map(|()| random.below(41) as f64 / 8.0 - 2.5));
        let row = |i: usize| {
            let terms = (0..SIZE).map(|j| format!(" + ({})*x[{j}]", weights[i][j]));
            format!("x[{i}] = tanh(2*x[{i}] + 0.125{})", terms.collect::<String>())
        };
        let rows: Vec<String> = (0..SIZE).map(row).collect();
        let network = model(&format!("x[{SIZE}] in [-1.1, 1.1]"), &rows.join("; "));
        let found = solved(&solver(300), &network);
        assert_eq!(found.stop(), Some(Stop::MaxBoxes));
        let roots = enclosures(&found);
        assert_sound(&found, &roots);
        for x in &roots {
            for (own, weights) in x.iter().map(F64::mid_f64).zip(&weights) {
                let input: f64 = weights.iter().zip(x).map(|(w, x)| w * x.mid_f64()).sum();
                assert!((own - (2.0 * own + 0.125 + input).tanh()).abs() < 1e-9, "{x:?}");
            }
        }
        let plain = solved(&solver(300).without(Technique::LocalSolves), &network);
        roots.len().checked_sub(plain.roots().len()).expect("no fewer roots")
    });
    assert!(gained > 2.0, "{gained} more roots per network");
}

/// The radius comes after the unknowns.
struct CircleParabola;

impl System<3, 2> for CircleParabola {
    fn eval<T: Real>(&self, [x, y, radius]: [T; 3]) -> [T; 2] {
        [x.sqr() + y.sqr() - radius.sqr(), x.sqr() - y]
    }
}

#[test]
fn a_prepared_solve_has_the_roots_of_a_fresh_one() {
    // Equal constants make the first symmetric. A zero lowers a degree of the second.
    for rows in [
        "sin(3*x + y^2/8) = a*y; sin(3*y + x^2/8) = b*x",
        "a*x^7 + (x + y)^5 - 9*(x + y)^3 + 11*(x + y) = b; (x - y)^5 - 7*(x - y)^3 + 8*(x - y) = a",
    ] {
        let family = model("x; y; a; b", rows);
        let mut prepared = solver(ENOUGH).prepare(&family, 2).unwrap();
        for (a, b, reach) in [
            (0.1, 0.1, 7.0),
            (0.1, 0.2, 7.0),
            (0.0, 1.0, 5.0),
            (0.125, 0.125, 6.0),
            (-1.0, 0.0, 2.0),
        ] {
            prepared.set_constants(&[a, b]).unwrap();
            let text = format!("Constants a = {a}; b = {b}; Variables x; y; Constraints {rows};");
            let (fresh, domain) = (text.parse::<Model>().unwrap(), [[-reach, reach]; 2]);
            let roots = enclosures(&solver(ENOUGH).solve(&fresh, domain).unwrap());
            assert!(!roots.is_empty());
            assert_complete(&prepared.solve(domain).unwrap(), &roots);
        }
    }
}

#[test]
fn a_prepared_polynomial_follows_its_constant() {
    let family = model("x; c", "(x - c)^2*(x - 1) = 0");
    let mut prepared = solver(ENOUGH).prepare(&family, 1).unwrap();
    for c in [2.0, -0.5, 0.0] {
        prepared.set_constants(&[c]).unwrap();
        assert_sound(&prepared.solve([[-3.0, 3.0]]).unwrap(), &[point(&[c]), point(&[1.0])]);
    }
}

#[test]
fn a_prepared_root_holds_for_every_value_of_an_interval_constant() {
    let mut prepared = solver(ENOUGH).prepare(&CircleParabola, 2).unwrap();
    prepared.set_constants(&[F64::new(1.0, 1.0625)]).unwrap();
    let blurred = prepared.solve([[-2.0, 2.0]; 2]).unwrap();
    for radius in [1.0, 1.03, 1.0625] {
        prepared.set_constants(&[radius]).unwrap();
        let sharp = enclosures(&prepared.solve([[-2.0, 2.0]; 2]).unwrap());
        let height = (0.25f64 + radius * radius).sqrt() - 0.5;
        assert!(sharp.len() == 2 && sharp.iter().all(|x| (x[1].mid_f64() - height).abs() < 1e-14));
        assert_complete(&blurred, &sharp);
    }
}

#[test]
fn a_prepared_solver_refuses_what_does_not_fit() {
    let (solver, square) = (solver(ENOUGH), [[-2.0, 2.0]; 2]);
    let refusal = |error: Option<Error>, cause: &str| {
        let message = error.expect(cause).to_string();
        assert!(message.contains(cause), "{message}");
    };
    for unknowns in [0, 4] {
        refusal(solver.prepare(&CircleParabola, unknowns).err(), "the unknowns");
    }
    let mut prepared = solver.prepare(&CircleParabola, 2).unwrap();
    refusal(prepared.solve(square).err(), "each constant");
    prepared.set_constants(&[1.0]).unwrap();
    refusal(prepared.set_constants(&[1.0, 2.0]).err(), "the list of constants");
    for value in [f64::NAN, f64::INFINITY] {
        refusal(prepared.set_constants(&[value]).err(), "each constant");
    }
    refusal(prepared.solve([[-2.0, 2.0]]).err(), "the search box");
    // A refusal leaves the constants as they were.
    assert_eq!(prepared.solve(square).unwrap().roots().len(), 2);
    assert!(solver.prepare(&CircleParabola, 3).and_then(|it| it.solve([[0.0, 1.0]; 3])).is_err());
}

#[test]
fn a_prepared_search_resumes_only_with_its_own_constants() {
    let square = [[-2.0, 2.0]; 2];
    let mut prepared = solver(1).prepare(&CircleParabola, 2).unwrap();
    prepared.set_constants(&[1.0]).unwrap();
    let mut found = prepared.solve(square).unwrap();
    assert_eq!(found.status(), Status::Stopped);
    for other in [F64::from_f64(1.5), F64::new(1.0, 1f64.next_up())] {
        prepared.set_constants(&[other]).unwrap();
        let error = prepared.resume(square, found.clone()).err();
        assert!(matches!(error, Some(Error::OtherProblem { .. })), "{error:?}");
    }
    prepared.set_constants(&[1.0]).unwrap();
    while found.status() == Status::Stopped {
        found = prepared.resume(square, found).unwrap();
    }
    assert_eq!((found.status(), found.roots().len()), (Status::Complete, 2));
}

/// The first stop comes before the symmetry is used, with roots on the cuts and on the edges of the boxes left.
#[test]
fn a_stop_at_any_box_loses_no_image() {
    let grid = model(
        "x in [-4, 4]; y in [-4, 4]",
        "sin(pi*x) + x*y*sin(pi*y) = 0; sin(pi*y) = 0.1*x*y*sin(pi*x)",
    );
    let whole = solved(&without(&[Technique::Symmetry]), &grid);
    for stop in (2..130).step_by(9) {
        let found = solver(ENOUGH).resume_solve(&grid, grid.domain(), solved(&solver(stop), &grid));
        assert_complete(&found.unwrap(), &enclosures(&whole));
    }
}
