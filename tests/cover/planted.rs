//! Points planted on random manifolds are never lost.

use boxwise::contract::Center;
use boxwise::interval::{Elementary, F64};
use boxwise::{CoverOptions, Model, Solver, Status};
use proptest::prelude::*;

use crate::{holds, seeded};

/// Smooth, kinked, jumping and partly undefined terms in `A` and `B`. Each is defined at the
/// multiples of 1/16 in [-1, 1].
const TERMS: [&str; 14] = [
    "A",
    "A*B",
    "A^2",
    "A^3 - B",
    "sin(3*A + B)",
    "exp(A*B)",
    "A/(B - 0.03)",
    "abs(A - B)",
    "max(A, B^2)",
    "sqrt(A + 1)",
    "sqrt((A - 0.03)^2 - 0.0004)",
    "ln(B + 1.01)",
    "floor(2*A)",
    "atan2(A, B - 0.03)",
];

/// `Σ coefficient·term(a, b)`.
type Sum = Vec<(i32, usize, [usize; 2])>;

#[derive(Clone, Debug)]
struct Problem {
    points: [Vec<f64>; 2],
    equations: Vec<Sum>,
    inequalities: Vec<Sum>,
    /// Whether each equation is a product with a factor for each point.
    plants_both: bool,
    center: Center,
}

fn problems() -> impl Strategy<Value = Problem> {
    (1..=3usize).prop_flat_map(|size| {
        let point = || prop::collection::vec((-16..=16).prop_map(|k| f64::from(k) / 16.0), size);
        let sum = || prop::collection::vec((-9..=9, 0..TERMS.len(), [0..size, 0..size]), 1..=4);
        let sums = |count| prop::collection::vec(sum(), count);
        let center = prop_oneof![Just(Center::Midpoint), Just(Center::Corner)];
        ([point(), point()], sums(0..=size + 1), sums(0..=1), any::<bool>(), center).prop_map(
            |(points, equations, inequalities, plants_both, center)| {
                let plants_both = plants_both && inequalities.is_empty();
                Problem { points, equations, inequalities, plants_both, center }
            },
        )
    })
}

impl Problem {
    fn planted(&self) -> &[Vec<f64>] {
        &self.points[..1 + usize::from(self.plants_both)]
    }

    /// `g(x) - g(point)`, which is exactly zero at the point.
    fn through(sum: &Sum, point: &[f64]) -> String {
        let at = |value: &dyn Fn(usize) -> String| {
            let term = |&(factor, term, [a, b]): &(i32, usize, [usize; 2])| {
                format!(
                    "({factor})*({})",
                    TERMS[term].replace('A', &value(a)).replace('B', &value(b))
                )
            };
            sum.iter().map(term).collect::<Vec<_>>().join(" + ")
        };
        format!("({} - ({}))", at(&|j| format!("x{j}")), at(&|j| format!("({})", point[j])))
    }

    fn model(&self) -> Model {
        let variables = (0..self.points[0].len()).map(|j| format!("x{j} in [-1, 1]; "));
        let equations = self.equations.iter().map(|sum| {
            let factors: Vec<_> = self.planted().iter().map(|at| Self::through(sum, at)).collect();
            factors.join("*") + " = 0; "
        });
        let inequalities =
            self.inequalities.iter().map(|sum| Self::through(sum, &self.points[0]) + " <= 0; ");
        let constraints: String = equations.chain(inequalities).collect();
        let variables: String = variables.collect();
        format!("Variables {variables} Constraints x0 <= 2; {constraints}").parse().unwrap()
    }

    /// Coarsely on the whole box, and finely on a small box that has the point off its centre.
    fn check<I: Elementary>(&self, coarse: f64, fine: f64) {
        let (model, solver) = (self.model(), Solver::<I>::new().threads(1));
        for point in self.planted() {
            let around = |at: &f64| {
                let [lo, hi] =
                    [-5.0, 3.0].map(|cells| I::from_f64(*at) + I::from_f64(cells * fine));
                lo.hull(&hi)
            };
            let whole = vec![I::from_f64s(-1.0, 1.0); point.len()];
            for (domain, width) in [(whole, coarse), (point.iter().map(around).collect(), fine)] {
                let options = CoverOptions::from(width).center(self.center);
                let cover = solver.cover(&model, domain, options).unwrap();
                assert_eq!(cover.status(), Status::Complete);
                assert!(cover.boxes().iter().any(|cell| holds(cell.enclosure(), point)), "lost");
                for cell in cover.boxes().iter().filter(|cell| !cell.is_inner()) {
                    assert!(cell.enclosure().iter().all(|side| side.width_f64() <= width));
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn none_is_lost_in_f64(problem in problems()) {
        problem.check::<F64>(0.15, 1e-7);
    }
}

#[cfg(feature = "mpfr")]
proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn none_is_lost_in_mpfr(problem in problems()) {
        problem.check::<boxwise::interval::Mp<typenum::U128>>(0.4, 1e-25);
    }
}
