//! What becomes of one box of parameters.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::branches::Branches;
use super::for_all::Quantifier;
use super::options::PaveOptions;
use super::project::Projector;
use crate::error::Error;
use crate::function::Function;
use crate::interval::{Interval, exact};
use crate::kernel::contract::Compiled;
use crate::kernel::live::{Ended, First, Live};
use crate::kernel::margins::Pieces;
use crate::kernel::patchwork::Patchwork;
use crate::kernel::problem::Problem;
use crate::kernel::split::Split;
use crate::kernel::tile::Candidates;
use crate::questions::contraction::Screen;
use crate::run::{Stats, Strategy, Visit};

/// What a box of parameters leaves to its two halves.
#[derive(Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(super) struct Inheritance<I> {
    pub(super) candidates: Option<Candidates<I>>,
    /// Points near solutions on different branches, end to end. Nothing is claimed of them.
    #[serde(with = "exact::sides")]
    pub(super) guesses: Vec<I>,
    /// In place of the others, if there are universal variables.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) patchwork: Option<Patchwork<I, Note<I>>>,
}

pub(super) type Note<I> = Option<Arc<Inheritance<I>>>;

impl<I> Inheritance<I> {
    pub(super) fn new(candidates: Candidates<I>, guesses: Vec<I>) -> Self {
        Self { candidates: Some(candidates), guesses, patchwork: None }
    }

    pub(super) fn of_patches(patchwork: Patchwork<I, Note<I>>) -> Self {
        Self { candidates: None, guesses: Vec::new(), patchwork: Some(patchwork) }
    }
}

/// A tile that is still open, with what it leaves to its halves and whether rounding errors blur it.
pub(super) type Examined<'b, I, F> = Result<(Live<'b, I, F>, Inheritance<I>, bool), Ended<'b>>;

/// One thread's means to decide a tile, or a patch of one.
pub(super) enum Examiner<'a, I: Interval, F: Function<I>> {
    Square(Box<Branches<'a, I, F>>),
    Inequalities(Box<Projector<'a, I, F>>),
}

impl<I: Interval, F: Function<I>> Examiner<'_, I, F> {
    /// It tries harder if the tile `is_last`, and will not be cut.
    pub(super) fn examine<'b>(
        &mut self,
        tile: Live<'b, I, F>,
        inherited: Option<&Inheritance<I>>,
        is_last: bool,
        stats: &mut Stats,
    ) -> Examined<'b, I, F> {
        match self {
            Self::Square(it) => it.examine(tile, inherited, is_last, stats),
            Self::Inequalities(it) => it.examine(tile, inherited, is_last, stats),
        }
    }

    /// Tries to prove a tile infeasible, and postpones it if it stays open.
    pub(super) fn refute<'b>(
        &mut self,
        tile: Live<'b, I, F>,
        inherited: Option<&Inheritance<I>>,
        stats: &mut Stats,
    ) -> Ended<'b> {
        let open = match self {
            Self::Square(it) => {
                it.refute(tile, inherited.and_then(|it| it.candidates.as_ref()), stats)
            }
            Self::Inequalities(it) => it.examine(tile, inherited, false, stats).map(|it| it.0),
        };
        open.map_or_else(|ended| ended, Live::postpone)
    }
}

pub(super) struct Paver<'a, I, F> {
    pub(super) problem: Problem<'a, I, F>,
    pub(super) split: Split,
    /// With the universal variables, if there are any, as parameters too.
    pub(super) patches: Split,
    pub(super) compiled: Option<Compiled<'a, I>>,
    pub(super) pieces: Option<Pieces<'a, I>>,
    pub(super) counts: bool,
    /// No unknown is split below this relative width.
    pub(super) tolerance: f64,
    /// Per parameter, the resolution.
    widths: Vec<I>,
}

impl<'a, I: Interval, F: Function<I>> Paver<'a, I, F> {
    pub(super) fn new(
        problem: Problem<'a, I, F>,
        parameters: &[usize],
        options: &PaveOptions,
        tolerance: f64,
    ) -> Result<Self, Error> {
        let (function, whole) = (problem.function(), problem.search_box());
        let split = Split::of(parameters, &options.universal, function.variables())?;
        let patches = split.of_patches(function.equations())?;
        options.check_question(function.equations(), whole)?;
        let widths = options.checked_widths(&split.parameters_of(whole))?;
        let (compiled, pieces) = (Screen::compile(function), Pieces::new(function));
        Ok(Self {
            problem,
            split,
            patches,
            compiled,
            pieces,
            counts: options.counts,
            tolerance,
            widths,
        })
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

impl<'a, I: Interval, F: Function<I>> Strategy<I, F> for &'a Paver<'a, I, F> {
    type State = Note<I>;
    type Worker = Examiner<'a, I, F>;

    fn worker(&self) -> Self::Worker {
        match self.problem.function().equations() {
            0 => Examiner::Inequalities(Box::new(Projector::new(self))),
            _ => Examiner::Square(Box::new(Branches::new(self))),
        }
    }

    fn advance<'b>(
        &self,
        examiner: &mut Self::Worker,
        live: Live<'b, I, F>,
        visit: &mut Visit<'_, Self::State>,
    ) -> Ended<'b> {
        let (inherited, cut) = (visit.state.take(), self.to_bisect(live.sides()));
        let (inherited, stats) = (inherited.as_deref(), &mut *visit.stats);
        let examined = match self.split.universal() {
            [] => examiner.examine(live, inherited, cut.is_none(), stats),
            _ => Quantifier { paver: self, examiner, stats, is_blurred: false }.examine(
                live,
                inherited,
                cut.is_none(),
            ),
        };
        let (live, left, is_blurred) = match examined {
            Ok(open) => open,
            Err(ended) => return ended,
        };
        let Some(m) = cut else { return live.leave_on_boundary(is_blurred) };
        visit.state = Some(Arc::new(left));
        let middle = live.sides()[m].mid();
        live.split(m, &middle, First::Lower)
    }
}
