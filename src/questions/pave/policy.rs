//! What becomes of one box of parameters.

use std::sync::Arc;

use super::prune::Pruner;
use super::witness::Witness;
use super::{Feasible, Tile};
use crate::function::{Function, SearchBox};
use crate::interval::{Interval, boxes};
use crate::kernel::contract::Program;
use crate::questions::region::Split;
use crate::run::{Frontier, Policy};

/// What a box of parameters leaves to its two halves.
pub(super) struct Inheritance<I> {
    /// Boxes over all the variables, which together hold every solution.
    candidates: Vec<Vec<I>>,
    /// Points near roots, on different branches. Nothing is claimed of them.
    guesses: Vec<Vec<I>>,
}

impl<I: Interval> Inheritance<I> {
    pub(super) fn of_whole(x: Vec<I>) -> Arc<Self> {
        Arc::new(Self { candidates: vec![x], guesses: Vec::new() })
    }
}

pub(super) enum Finding<I> {
    Feasible(Feasible<I>),
    Infeasible(Tile<I>),
    Boundary(Tile<I>),
}

pub(super) struct Paver<'a, I, F> {
    pub(super) function: &'a F,
    pub(super) domain: &'a SearchBox<I>,
    pub(super) split: &'a Split,
    /// Propagates the equations and the inequalities.
    pub(super) constraints: Option<Arc<Program<I>>>,
    /// Propagates the equations alone.
    pub(super) equations: Option<Arc<Program<I>>>,
    /// No unknown is split below this relative width.
    pub(super) tolerance: f64,
    /// Per parameter, the resolution.
    widths: Vec<I>,
}

impl<'a, I: Interval, F: Function<I>> Paver<'a, I, F> {
    pub(super) fn new(
        function: &'a F,
        domain: &'a SearchBox<I>,
        split: &'a Split,
        widths: Vec<I>,
        tolerance: f64,
    ) -> Self {
        let first = |count: usize| (0..count as u32).collect::<Vec<u32>>();
        let (rows, variables) = (first(function.equations()), first(function.variables()));
        let constraints = function.tape().map(|tape| Arc::new(Program::new(tape, true)));
        let equations = (function.tape())
            .map(|tape| Arc::new(Program::new(&tape.restricted(&rows, &variables).0, true)));
        Self { function, domain, split, constraints, equations, tolerance, widths }
    }

    /// The parameter that is widest for its resolution, unless all are within theirs.
    pub(super) fn to_bisect(&self, x: &[I]) -> Option<usize> {
        let (mut best, mut greatest) = (None, 0.0);
        for (&m, width) in self.split.parameters.iter().zip(&self.widths) {
            let excess = x[m].width_f64() / width.mid_f64();
            if excess > greatest && !is_within(&x[m], width) && x[m].mid().is_interior(&x[m]) {
                (best, greatest) = (Some(m), excess);
            }
        }
        best
    }
}

/// Whether `side` is no wider than `width`, also once its bounds are written as decimals.
fn is_within<I: Interval>(side: &I, width: &I) -> bool {
    let spare = width.to_f64s().0 - side.width_f64();
    if spare.abs() > 1e-14 * side.mag_f64().max(width.mag_f64()) {
        return spare > 0.0;
    }
    let [Some(lo), Some(hi)] = side.outer_decimals() else { return false };
    (I::from_decimal(&hi) - I::from_decimal(&lo)).hi() <= width.lo()
}

impl<'a, I: Interval, F: Function<I>> Policy<I> for Paver<'a, I, F> {
    type State = Arc<Inheritance<I>>;
    type Worker = (Pruner<'a, I, F>, Witness<'a, I, F>);
    type Finding = Finding<I>;

    fn worker(&self) -> Self::Worker {
        (Pruner::new(self), Witness::new(self))
    }

    fn visit(
        &self,
        (pruner, witness): &mut Self::Worker,
        x: &mut [I],
        inherited: Self::State,
        frontier: &mut Frontier<I, Self::State, Finding<I>>,
    ) {
        let (split, cut) = (self.split, self.to_bisect(x));
        let parameters = split.parameters_of(x);
        let candidates = pruner.prune(&inherited.candidates, x, &mut frontier.stats);
        let Some(mut hull) = candidates.first().cloned() else {
            let tile = Tile { parameters, unknowns: None, is_blurred: false };
            return frontier.emit(Finding::Infeasible(tile));
        };
        candidates.iter().for_each(|candidate| boxes::include(&mut hull, candidate));

        let mut guesses = inherited.guesses.clone();
        // Otherwise some of the parameters are already proved infeasible.
        if split.parameters_of(&hull) == parameters {
            let stats = &mut frontier.stats;
            if let Some(tile) = witness.find(&parameters, &mut guesses, &candidates, stats) {
                return frontier.emit(Finding::Feasible(tile));
            }
        }
        let Some(m) = cut else {
            let (unknowns, is_blurred) = (Some(split.unknowns_of(&hull)), pruner.is_blurred);
            return frontier.emit(Finding::Boundary(Tile { parameters, unknowns, is_blurred }));
        };
        let (x, middle) = (&mut split.with_parameters(&hull, &parameters), x[m].mid());
        frontier.bisect(x, (m, &middle), true, Arc::new(Inheritance { candidates, guesses }));
    }
}
