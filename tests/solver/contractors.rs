//! No public contractor loses a planted root.

use boxwise::contract::{
    Componentwise, Contractor, GaussSeidel, Hc4, Homogeneous, IndexLists, Krawczyk, Outcome,
    Relaxation, Shaving,
};
use boxwise::function::Tape;
use boxwise::interval::F64;

use crate::planted::Planted;
use crate::support::{holds, mean_over_seeds};

const REACHES: [f64; 8] = [1e-15, 1e-8, 1e-3, 0.1, 1.0, 10.0, 1e200, f64::INFINITY];

type Make = for<'t> fn(&'t Tape<F64>, &[F64]) -> Box<dyn Contractor<F64> + 't>;

/// One contractor serves several boxes, and each box is contracted again and again.
fn keeps_planted_roots(make: Make) {
    let shrunk = mean_over_seeds(150, |random| {
        let (variables, roots) = (random.pick(&[1, 2, 2, 3, 3, 9]), random.pick(&[1, 1, 2]));
        let system = Planted::random(random, variables, roots);
        let tape = system.model.compile().unwrap();
        let mut contractor = make(&tape, &system.surrounding(random, &[1.0]));
        let shrinks = |_: &usize| {
            let start = system.surrounding(random, &REACHES);
            let mut x = start.clone();
            for _ in 0..3 {
                let remains = contractor.contract(&mut x) != Outcome::Empty;
                let keeps = remains && system.roots.iter().all(|root| holds(&x, root));
                assert!(keeps, "{system}: {start:?} became {x:?}");
            }
            x != start
        };
        (0..4).filter(shrinks).count()
    });
    assert!(shrunk > 0.5, "{shrunk} of 4 boxes shrank");
}

#[test]
fn hc4_keeps_planted_roots() {
    keeps_planted_roots(|tape, _| Box::new(Hc4::new(tape)));
}

#[test]
fn shaving_keeps_planted_roots() {
    keeps_planted_roots(|tape, _| Box::new(Shaving::new(tape)));
}

#[test]
fn the_relaxation_keeps_planted_roots() {
    keeps_planted_roots(|tape, _| Box::new(Relaxation::new(tape)));
}

#[test]
fn gauss_seidel_keeps_planted_roots() {
    keeps_planted_roots(|tape, _| Box::new(GaussSeidel::new(tape).unwrap()));
}

#[test]
fn krawczyk_keeps_planted_roots() {
    keeps_planted_roots(|tape, _| Box::new(Krawczyk::new(tape).unwrap()));
}

#[test]
fn the_componentwise_step_keeps_planted_roots() {
    keeps_planted_roots(|tape, start| {
        Box::new(Componentwise::new(tape, IndexLists::new(tape, start, start.len())))
    });
}

#[test]
fn the_homogeneous_step_keeps_planted_roots() {
    keeps_planted_roots(|tape, _| Box::new(Homogeneous::new(tape).unwrap()));
}
