//! Two polynomial equations in two variables, whose terms cancel too much for the precision.
//!
//! **Theorem.** A multiple of a polynomial has the same roots, however it is written. Expanded exactly
//! around the middle of a box and only then rounded, it no longer cancels there.

use std::sync::Arc;

use super::contract::{Linearisation, Newton};
use super::linear::{Operator, Update};
use super::live::{Live, Open};
use super::problem::Problem;
use super::root::{Root, RootProver, Thickness};
use crate::algebra::bivariate::{Bivariate, GridPoint};
use crate::algebra::expansion::Expansion;
use crate::function::graph::Constraints;
use crate::function::tape::{Code, Op, Slot};
use crate::function::{Arithmetic, Function, Tape, Unary};
use crate::interval::{Interval, boxes};

const NEWTON_STEPS: usize = 3;

pub(crate) struct Plane {
    source: Arc<Constraints>,
    equations: [Bivariate; 2],
}

impl Plane {
    /// `None` for any other kind of problem.
    pub(crate) fn new<I: Interval, F: Function<I>>(problem: Problem<'_, I, F>) -> Option<Self> {
        let source = problem.source().filter(|source| source.variables == 2)?.clone();
        let expansion = Expansion::new(&source).filter(|it| it.is_polynomial())?;
        let [first, second] = expansion.equations() else { return None };
        Some(Self { source, equations: [Bivariate::new(first)?, Bivariate::new(second)?] })
    }

    fn around<I: Interval>(&self, x: &[I]) -> Option<Tape<I>> {
        let (center, mut code) =
            ([grid_point(&x[0])?, grid_point(&x[1])?], Code::new(Arithmetic::algebraic(), 2));
        let mut powers = [0, 1].map(|variable| {
            let GridPoint { whole, depth } = center[variable];
            let term = code.term(I::from_f64(2.0).powi(depth as i32), variable as Slot);
            vec![code.push_constant(I::one()), code.push_sum(I::from_f64(-whole as f64), term)]
        });
        let mut rows = Vec::new();
        for equation in &self.equations {
            let mut terms = Vec::new();
            for (exponents, coefficient) in equation.around::<I>(center)? {
                let [u, v] = [0, 1].map(|variable| {
                    let known = &mut powers[variable];
                    for next in known.len()..=exponents[variable] {
                        known.push(code.push(Op::Unary(Unary::Powi(next as i32), known[1])));
                    }
                    known[exponents[variable]]
                });
                let product = code.push(Op::Mul(u, v));
                terms.extend(code.term(coefficient, product));
            }
            rows.push(code.push_sum(I::zero(), terms));
        }
        Tape::assemble(&code, &rows, Vec::new()).ok()
    }
}

/// A point near the middle with few bits, which a float holds exactly.
fn grid_point<I: Interval>(side: &I) -> Option<GridPoint> {
    let step = side.width_f64().max(side.mag_f64() * 1e-14).max(1e-100) / 16.0;
    let depth = (-step.log2()).ceil().max(0.0);
    let whole = (side.mid_f64() * depth.exp2()).round();
    (side.is_bounded() && whole.abs() < 9e15)
        .then_some(GridPoint { whole: whole as i64, depth: depth as usize })
}

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Newton steps and a try at a proof, on the equations expanded around it.
    pub(crate) fn expand_exactly(
        self,
        plane: &Plane,
        prover: &mut RootProver<I>,
    ) -> Open<'b, I, F> {
        let problem = self.problem;
        problem.check_source(&plane.source);
        let Some(tape) = plane.around(self.sides()) else { return Ok(self) };
        let (mut newton, mut growth) = (Newton::new(&tape), f64::INFINITY);
        let live = self.narrow(|x, _| {
            (0..NEWTON_STEPS).all(|_| {
                let sweep = newton.step(
                    x,
                    Linearisation::Slope,
                    (Operator::GaussSeidel, Update::Intersect),
                );
                growth = growth.min(sweep.growth);
                !sweep.is_empty && tape.values(x).0.iter().all(I::contains_zero)
            })
        })?;
        if growth >= 1.0 || !prover.prove(&mut newton, live.sides(), Thickness::Point) {
            return Ok(live);
        }
        let (root, region) = prover.proved();
        let is_solution = problem.admits(root, &mut F::Scratch::default());
        Err(live.end(|x, claims| {
            claims
                .roots
                .extend(Root::new(root, region, is_solution).filter(|_| boxes::overlap(root, x)))
        }))
    }
}
