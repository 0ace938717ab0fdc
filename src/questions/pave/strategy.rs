//! What becomes of one box of parameters.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::prune::Pruner;
use super::witness::BranchFinder;
use crate::function::Function;
use crate::interval::{Interval, exact};
use crate::kernel::contract::Compiled;
use crate::kernel::live::{Ended, First, Live};
use crate::kernel::problem::Problem;
use crate::kernel::split::Split;
use crate::kernel::tile::Candidates;
use crate::questions::contraction::Screen;
use crate::run::{Strategy, Visit};

/// What a box of parameters leaves to its two halves.
#[derive(Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(super) struct Inheritance<I> {
    candidates: Candidates<I>,
    /// Points near roots on different branches, end to end. Nothing is claimed of them.
    #[serde(with = "exact::sides")]
    guesses: Vec<I>,
}

pub(super) struct Paver<'a, I, F> {
    pub(super) problem: Problem<'a, I, F>,
    pub(super) split: &'a Split,
    pub(super) compiled: Option<Compiled<'a, I>>,
    /// No unknown is split below this relative width.
    pub(super) tolerance: f64,
    /// Per parameter, the resolution.
    widths: Vec<I>,
}

impl<'a, I: Interval, F: Function<I>> Paver<'a, I, F> {
    pub(super) fn new(
        problem: Problem<'a, I, F>,
        split: &'a Split,
        widths: Vec<I>,
        tolerance: f64,
    ) -> Self {
        Self { problem, split, compiled: Screen::compile(problem.function()), tolerance, widths }
    }

    /// The parameter that is widest for its resolution, unless all are within theirs.
    pub(super) fn to_bisect(&self, x: &[I]) -> Option<usize> {
        let (mut best, mut greatest) = (None, 0.0);
        for (&m, width) in self.split.parameters().iter().zip(&self.widths) {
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

impl<'a, I: Interval, F: Function<I>> Strategy<I, F> for Paver<'a, I, F> {
    type State = Option<Arc<Inheritance<I>>>;
    type Worker = (Pruner<'a, I, F>, BranchFinder<'a, I, F>);

    fn worker(&self) -> Self::Worker {
        (Pruner::new(self), BranchFinder::new(self))
    }

    fn advance<'b>(
        &self,
        (pruner, finder): &mut Self::Worker,
        live: Live<'b, I, F>,
        visit: &mut Visit<'_, Self::State>,
    ) -> Ended<'b> {
        let inherited = visit.state.take();
        let candidates =
            pruner.prune(&live, inherited.as_ref().map(|it| &it.candidates), visit.stats);
        let mut guesses = inherited.map(|it| it.guesses.clone()).unwrap_or_default();
        let open = live.shrink_to(&candidates).and_then(|live| {
            let parameters = |x: &[I]| self.split.parameters_of(x);
            // Otherwise some of the parameters are already proved infeasible.
            match candidates
                .hull()
                .is_some_and(|hull| parameters(&hull) == parameters(live.sides()))
            {
                true => finder.find(live, &mut guesses, &candidates, visit.stats),
                false => Ok(live),
            }
        });
        let live = match open {
            Ok(live) => live,
            Err(ended) => return ended,
        };
        let Some(m) = self.to_bisect(live.sides()) else {
            return live.leave_on_boundary(pruner.is_blurred);
        };
        visit.state = Some(Arc::new(Inheritance { candidates, guesses }));
        let middle = live.sides()[m].mid();
        live.split(m, &middle, First::Lower)
    }
}
