//! Random models, written as Minibex text around known solutions, are solved in random stretches.
//! No solution may be lost, and none invented. `BOXWISE_CASES=100` draws a hundred times as many.

mod complex;
#[allow(dead_code, reason = "shared with the tests of the solver")]
#[path = "../solver/expressions.rs"]
mod expressions;
mod language;
mod problem;
#[allow(dead_code, reason = "shared with the tests of the solver")]
#[path = "../solver/support.rs"]
mod support;

use boxwise::interval::{F64, Interval};
use boxwise::report::{Origin, Report, Saved};
use boxwise::{Model, Solutions, Status};

use problem::Problem;
use support::{METHODS, Oracle, holds, lifted, listed, mean_over_seeds, solved, solver};

/// A search that needs more is judged as it stands.
const MOST_BOXES: u64 = 60;

/// What the models must have between them, besides the operators.
const WORDS: &str = "abs( sign( floor( ceil( sqr( sqrt( exp( ln( log( pow( (sin( (cos( (tan( asin( \
    acos( cbrt( log10( hypot( atan( atan2( (sinh( (cosh( (tanh( asinh( acosh( atanh( min( max( chi( sinc( atanhc( \
    atanhccc( trace( cross( sum( inf( mid( sup( integer( diff( (diff(((diff( (diff(((sinc( \
    (diff(((atanhc( (c0) <= >= <( >( in[";

#[test]
fn no_root_is_lost_or_invented_wherever_the_search_is_stopped() {
    let (mut stops, mut cases) = (0, 0);
    let proved = mean_over_seeds(200, |random| {
        let problem = Problem::random(random);
        let text = problem.text();
        let model: Model = text.parse().unwrap_or_else(|error| panic!("{text}\n{error}"));
        cases += 1;

        let whole = solved(&solver(MOST_BOXES), &model);
        judge(&problem, &whole);
        // A search that ends in one run must end in stretches too, each of which makes progress.
        let ends = whole.status() != Status::Stopped;
        let method = if ends { METHODS[0] } else { random.pick(&METHODS) };
        let mut found = solved(&solver(random.below(3) as u64).method(method), &model);
        for _ in 0..if ends { 20 * MOST_BOXES } else { 8 } {
            judge(&problem, &found);
            if found.status() != Status::Stopped || found.suggests_continuum() {
                break;
            }
            if random.below(2) == 0 {
                found = through_json(&model, &found);
            }
            let solver = solver(random.pick(&[1, 1, 2, 3, 7])).method(method);
            found = solver.resume_solve(&model, model.domain(), found).unwrap();
            stops += 1;
        }
        let is_stalled = ends && found.status() == Status::Stopped && !found.suggests_continuum();
        assert!(!is_stalled, "stalled: {text}\n{found:?}");
        for root in whole.roots().iter().filter(|root| !root.on_boundary()) {
            let is_kept = listed(&found).any(|x| holds(x, &in_oracle(root.enclosure())));
            assert!(is_kept, "only one run finds {root:?}: {text}\n{found:?}");
        }
        judge(&problem, &found)
    });
    println!("{cases} models, {stops} stops, {proved} planted roots proved per model");
    assert!(proved > 0.3 && stops > 2 * cases);
}

#[test]
fn the_models_use_the_whole_language() {
    let mut texts = String::new();
    mean_over_seeds(1000, |random| {
        texts.extend(Problem::random(random).text().split(' '));
        0
    });
    for word in WORDS.split(' ') {
        assert!(texts.contains(word), "no model has {word}");
    }
}

fn through_json(model: &Model, found: &Solutions) -> Solutions {
    let json = Report::of_solutions(model.variables(), found).with_origin(Origin::new(model));
    let saved = Saved::from_json(json.to_json().as_bytes()).unwrap();
    saved.check_origin(&Origin::new(model)).unwrap();
    saved.solutions().unwrap()
}

fn in_oracle(x: &[F64]) -> Vec<Oracle> {
    x.iter().map(lifted).collect()
}

/// Checks each claim against the oracle, and counts the planted roots that are proved.
fn judge(problem: &Problem, found: &Solutions) -> usize {
    let case = || format!("{}\n{found:?}", problem.text());
    let mut proved = 0;
    for point in problem.planted() {
        let verdict = problem.is_feasible_as_planted(point);
        let is_listed = listed(found).any(|x| holds(x, point));
        assert!(is_listed || verdict != Some(true), "lost {point:?}: {}", case());

        let is_within = |x| point.iter().zip(in_oracle(x)).all(|(p, side)| p.is_subset(&side));
        let mut owners = found.roots().iter().filter(|root| is_within(root.unique_in()));
        if let Some(root) = owners.next() {
            assert!(holds(root.enclosure(), point), "not unique beside {point:?}: {}", case());
            assert!(owners.next().is_none(), "{point:?} is listed twice: {}", case());
            let is_invented = !root.on_boundary() && verdict == Some(false);
            assert!(!is_invented, "{point:?} is no solution: {}", case());
            proved += 1;
        }
    }
    for root in found.roots() {
        let is_refuted = problem.refutes(&in_oracle(root.enclosure()), !root.on_boundary());
        assert!(!is_refuted, "invented {root:?}: {}", case());
    }
    for part in found.undecided().iter().filter(|part| part.exists()) {
        assert!(
            !problem.refutes(&in_oracle(part.enclosure()), true),
            "invented {part:?}: {}",
            case()
        );
    }
    proved
}
