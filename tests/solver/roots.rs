//! The whole solver on random systems with planted roots.

use boxwise::Solutions;
use boxwise::interval::{F64, Interval};

use crate::planted::Planted;
use crate::support::{METHODS, Random, holds, lifted, listed, mean_over_seeds, solver};

fn solved_at_random(
    random: &mut Random,
    system: &Planted,
    reaches: &[f64],
) -> (Vec<F64>, Solutions) {
    let domain = system.surrounding(random, reaches);
    let method = if random.below(2) == 0 { METHODS[0] } else { random.pick(&METHODS) };
    let found = solver(150).method(method).solve(&system.model, &domain).unwrap();
    (domain, found)
}

#[test]
fn no_planted_root_is_lost_or_listed_twice() {
    let proved = mean_over_seeds(200, |random| {
        let (variables, roots) = (1 + random.below(3), 1 + random.below(2));
        let system = Planted::random(random, variables, roots);
        let (domain, found) = solved_at_random(random, &system, &[0.01, 1.0, 5.0, f64::INFINITY]);
        let case = || format!("{system} on {domain:?}: {found:?}");
        for root in &system.roots {
            assert!(listed(&found).any(|x| holds(x, root)), "lost a root of {}", case());
        }
        let mut proved = 0;
        for (index, root) in found.roots().iter().enumerate() {
            let (x, region) = (root.enclosure(), root.unique_in());
            let inside = |x: &[F64]| system.roots.iter().filter(|root| holds(x, root)).count();
            assert!(inside(x) <= 1 && inside(x) == inside(region), "not unique: {}", case());
            proved += inside(x);
            let overlaps = |other: &[F64]| x.iter().zip(other).all(|(a, b)| a.overlaps(b));
            let is_repeated = found.roots()[..index].iter().any(|r| overlaps(r.enclosure()));
            assert!(!is_repeated, "listed twice: {}", case());
            let is_inside = x.iter().zip(&domain).all(|(side, range)| side.is_subset(range));
            assert_eq!(root.on_boundary(), !is_inside, "{}", case());
        }
        proved
    });
    assert!(proved > 0.7, "{proved} planted roots proved per system");
}

#[test]
fn no_root_of_a_long_chain_is_lost() {
    let proved = mean_over_seeds(15, |random| {
        let system = Planted::chain(random);
        let domain = system.surrounding(random, &[0.01, 0.3, 2.0]);
        let (found, root) = (solver(20).solve(&system.model, &domain).unwrap(), &system.roots[0]);
        assert!(listed(&found).any(|x| holds(x, root)), "{system} on {domain:?}: {found:?}");
        found.roots().iter().filter(|proved| holds(proved.enclosure(), root)).count()
    });
    assert!(proved > 0.4, "{proved} planted roots proved per system");
}

/// By the intermediate value theorem, which finds roots that nobody planted.
#[test]
fn no_change_of_sign_is_missed() {
    const CELLS: usize = 64;
    let changes = mean_over_seeds(60, |random| {
        let roots = 2 + random.below(2);
        let system = Planted::random(random, 1, roots);
        let (domain, found) = solved_at_random(random, &system, &[1.0, 5.0]);
        let (lo, hi) = domain[0].to_f64s();
        let mark = |index: usize| (lo + (hi - lo) * index as f64 / CELLS as f64).min(hi);
        let value = |x: F64| system.values(&[lifted(&x)]).map(|values| values[0]);
        let changes_sign = |cell: &F64| match (value(cell.lower()), value(cell.upper())) {
            (Ok(left), Ok(right)) => (left * right).is_negative() && value(*cell).is_ok(),
            _ => false,
        };
        let cells: Vec<F64> =
            (0..CELLS).map(|i| F64::new(mark(i), mark(i + 1))).filter(changes_sign).collect();
        for cell in &cells {
            assert!(listed(&found).any(|x| x[0].overlaps(cell)), "{system} in {cell:?}: {found:?}");
            for root in found.roots().iter().filter(|root| cell.is_subset(&root.unique_in()[0])) {
                assert!(root.enclosure()[0].overlaps(cell), "{system} in {cell:?}: {root:?}");
            }
        }
        cells.len()
    });
    assert!(changes > 1.0, "{changes} changes of sign per equation");
}

#[cfg(feature = "mpfr")]
#[test]
fn each_proved_box_is_confirmed_at_256_bits() {
    use crate::expressions::Doubt;
    use crate::support::Oracle;

    let confirmed = mean_over_seeds(120, |random| {
        let (variables, roots) = (1 + random.below(3), 1 + random.below(2));
        let system = Planted::random(random, variables, roots);
        let (domain, found) = solved_at_random(random, &system, &[1.0, 5.0]);
        let tape = system.model.compile::<Oracle>().unwrap();
        for root in found.roots() {
            let case = || format!("{system} on {domain:?}: {root:?}");
            let guess: Vec<Oracle> = root.enclosure().iter().map(lifted).collect();
            let isolated = boxwise::prove::isolate(&tape, &guess).unwrap();
            // A root on a jump has no Newton proof. It is an exact point, of few digits.
            let short = |side: &F64| crate::support::exact(&format!("{:.9}", side.mid_f64()));
            let narrow = isolated.map_or_else(
                || root.enclosure().iter().map(short).collect(),
                |it| it.enclosure().to_vec(),
            );
            assert!(holds(root.enclosure(), &narrow), "beside the root: {}", case());
            match system.values(&narrow) {
                Ok(values) => assert!(values.iter().all(Oracle::contains_zero), "{}", case()),
                Err(doubt) => assert_ne!(doubt, Doubt::Undefined, "{}", case()),
            }
        }
        found.roots().len()
    });
    assert!(confirmed > 1.0, "{confirmed} roots per system");
}
