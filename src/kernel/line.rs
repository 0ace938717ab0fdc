//! The roots of one polynomial equation in one variable, from its exact coefficients.
//!
//! **Theorem.** If brackets hold one root each, and every root of a range, then an interval in that range
//! which holds one bracket and misses its neighbours holds exactly one root.

use std::sync::Arc;

use super::live::{Ended, Live};
use super::problem::Problem;
use super::root::Root;
use super::undecided::{Reason, Undecided};
use crate::algebra::descartes::RealRoots;
use crate::algebra::expansion::Expansion;
use crate::algebra::rational::{enclose, outer_bounds};
use crate::algebra::univariate::Univariate;
use crate::function::graph::Constraints;
use crate::function::{Function, Truth};
use crate::interval::{Interval, boxes};

/// Every root in the search box, in rising order.
pub(crate) struct Line<I> {
    source: Arc<Constraints>,
    /// The enclosure of each, and its region unless the number type cannot tell it from a neighbour.
    roots: Vec<(I, Option<I>)>,
}

impl<I: Interval> Line<I> {
    /// `None` for any other kind of problem, or if it takes too long.
    pub(crate) fn new<F: Function<I>>(problem: Problem<'_, I, F>) -> Option<Self> {
        let [side] = problem.search_box() else { return None };
        let expansion = Expansion::new(problem.source()?)?;
        let [equation] = expansion.equations() else { return None };
        let polynomial = Univariate::new(equation, 0).filter(|_| expansion.is_polynomial())?;
        let range = side.plus(&margin(side));
        let found = RealRoots::new(&polynomial, &outer_bounds(&range), I::PRECISION as usize + 8)?;
        let enclosure = |root| found.bounds(root).map(|end| enclose::<I>(&end));
        let sides: Vec<I> = (0..found.len()).map(enclosure).map(|[lo, hi]| lo.hull(&hi)).collect();
        let root = |(place, side): (usize, &I)| {
            let neighbours = [place.checked_sub(1).map(|it| &sides[it]), sides.get(place + 1)];
            let mut region = side.plus(&margin(side)).intersect(&range);
            for other in neighbours.into_iter().flatten().filter(|it| it.is_bounded()) {
                let reach = (other.minus(side).abs().lower() * I::from_f64(0.5)).lower();
                region = region.intersect(&side.plus(&reach.hull(&reach.negated())));
            }
            let is_alone = neighbours.into_iter().flatten().all(|it| !it.overlaps(&region));
            (
                side.clone(),
                Some(region).filter(|it| is_alone && it.is_bounded() && side.is_subset(it)),
            )
        };
        let roots = sides.iter().enumerate().map(root).collect();
        Some(Self { source: expansion.source().clone(), roots })
    }

    /// Gives each of the problem's `roots` the enclosure that it has here, which no condition number limits.
    pub(crate) fn narrow<F: Function<I>>(
        &self,
        problem: Problem<'_, I, F>,
        roots: &mut Vec<Root<I>>,
    ) {
        problem.check_source(&self.source);
        roots.retain_mut(|root| {
            let is_inside = |side: &&I| side.is_subset(&root.enclosure()[0]);
            let Some(side) = self.roots.iter().map(|it| &it.0).find(is_inside) else { return true };
            let x = std::slice::from_ref(side);
            let is_solution = root.is_solution().max(problem.admits(x, &mut F::Scratch::default()));
            let is_kept = problem.admits(x, &mut F::Scratch::default()) != Truth::Nowhere
                && boxes::overlap(x, problem.search_box());
            *root = Root::new(x, root.unique_in(), is_solution).unwrap_or_else(|| root.clone());
            is_kept
        });
    }
}

/// How far a region reaches at most.
fn margin<I: Interval>(side: &I) -> I {
    boxes::ball(0.125 * side.mag_f64().max(1.0))
}

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Lists the roots that it may hold.
    pub(crate) fn list_roots(self, line: &Line<I>) -> Ended<'b> {
        let problem = self.problem;
        problem.check_source(&line.source);
        self.end(|x, claims| {
            for (side, region) in line.roots.iter().filter(|root| root.0.overlaps(&x[0])) {
                let enclosure = std::slice::from_ref(side);
                match (region, problem.admits(enclosure, &mut F::Scratch::default())) {
                    (_, Truth::Nowhere) => {}
                    (Some(region), is_solution) => {
                        claims.roots.extend(Root::new(
                            enclosure,
                            std::slice::from_ref(region),
                            is_solution,
                        ));
                    }
                    (None, _) => {
                        let reason =
                            if side.is_bounded() { Reason::Singular } else { Reason::Overflow };
                        claims.undecided.push(Undecided::new(enclosure.to_vec(), reason));
                    }
                }
            }
        })
    }
}
