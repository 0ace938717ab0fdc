//! No public contractor loses a planted root.

use boxwise::contract::{
    Componentwise, Contractor, GaussSeidel, Hc4, Homogeneous, IndexLists, Krawczyk, Outcome,
    Relaxation, Shaving,
};
use boxwise::function::Tape;
use boxwise::interval::{F64, Interval};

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

#[test]
fn a_trusted_contractor_prunes_the_search_and_is_counted() {
    /// From this up to 20, beyond which `sin(x) = x/20` has no root.
    struct Within(f64);

    impl Contractor<F64> for Within {
        fn contract(&mut self, x: &mut [F64]) -> Outcome {
            x[0] = x[0].intersect(&F64::new(self.0, 20.0));
            Outcome::Unknown
        }
    }

    let model = crate::support::model("x in [-99, 99]", "sin(x) = x/20");
    let solver = crate::support::solver(1000);
    let [plain, honest, lying] = [
        solver.clone(),
        solver.clone().trusting(|| Within(-20.0)),
        solver.trusting(|| Within(1.0)),
    ]
    .map(|solver| crate::support::solved(&solver, &model));
    assert_eq!([&plain, &honest, &lying].map(|found| found.roots().len()), [11, 11, 5]);
    assert_eq!(plain.stats().trusted_steps, 0);
    assert_eq!(honest.stats().trusted_steps, honest.stats().boxes);
}
