//! Going on from a paving, at a higher precision or a finer resolution.

use super::policy::Paver;
use super::{Feasible, PaveOptions, Paving, Tile, pave_in};
use crate::error::Error;
use crate::function::{Domain, Equations, Function};
use crate::interval::Interval;
use crate::interval::convert::{inward, outward_box};
use crate::questions::region::Split;
use crate::run::Solver;

impl<I> Paving<I> {
    /// Whether rounding errors, or interval constants, left some tile on the boundary, and no limit
    /// was reached. Then [`Solver::refine_pave`] may settle more.
    pub fn may_need_precision(&self) -> bool {
        self.stop.is_none() && self.boundary.iter().any(|tile| tile.is_blurred)
    }
}

impl<I: Interval> Solver<I> {
    /// Searches again, in this solver's number type, the tiles of `earlier` that are pending, wider
    /// than `resolution` and on the boundary, or on it because the precision ran out.
    ///
    /// `earlier` must come from the same equations and domain, at no higher a precision. Its time
    /// and boxes count toward this solver's limits, and are part of the new [`stats`](Paving::stats).
    pub fn refine_pave<Route, Lower: Interval>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        resolution: impl Into<PaveOptions>,
        earlier: &Paving<Lower>,
    ) -> Result<Paving<I>, Error> {
        let limits = self.limits().after(&earlier.stats);
        let mut paving = converted(earlier)?;
        self.pose(equations, domain, |function, domain| {
            let variables = function.variables();
            Error::check_length("the earlier search box", paving.search_box.len(), variables)?;
            let split = Split::new(&earlier.split.parameters, function.equations(), variables)?;
            let widths = resolution.into().checked_widths(&split.parameters_of(&domain.outer))?;
            let paver = Paver::new(function, domain, &split, widths, self.checked_tolerance()?);
            paving.boundary.retain(|tile| {
                let x = split.join(tile.unknowns().unwrap_or_default(), tile.parameters());
                let is_open = tile.is_blurred || paver.to_bisect(&x).is_some();
                paving.pending.extend(is_open.then_some(x));
                !is_open
            });
            Ok(pave_in(&paver, paving, &limits))
        })
    }
}

/// The same tiles. Their parameters must convert exactly, or they would no longer fill the box.
fn converted<Lower: Interval, I: Interval>(earlier: &Paving<Lower>) -> Result<Paving<I>, Error> {
    let exactly = |x: &[Lower]| {
        let outer: Vec<I> = outward_box(x);
        let is_exact = x.iter().zip(&outer).all(|(side, outer)| inward::<Lower, I>(side) == *outer);
        let needs = "high enough for the bounds of the earlier paving";
        if is_exact { Ok(outer) } else { Err(Error::Setting { what: "the precision", needs }) }
    };
    let feasible = |tile: &Feasible<Lower>| {
        let (parameters, solution) = (exactly(&tile.parameters)?, outward_box(&tile.solution));
        Ok(Feasible { parameters, solution, is_by_region: tile.is_by_region })
    };
    let other = |tile: &Tile<Lower>| {
        let (parameters, unknowns) = (exactly(&tile.parameters)?, tile.unknowns().map(outward_box));
        Ok(Tile { parameters, unknowns, is_blurred: tile.is_blurred })
    };
    Ok(Paving {
        split: earlier.split.clone(),
        search_box: exactly(&earlier.search_box)?,
        feasible: earlier.feasible.iter().map(feasible).collect::<Result<_, Error>>()?,
        infeasible: earlier.infeasible.iter().map(other).collect::<Result<_, Error>>()?,
        boundary: earlier.boundary.iter().map(other).collect::<Result<_, Error>>()?,
        pending: earlier.pending.iter().map(|x| exactly(x)).collect::<Result<_, Error>>()?,
        stop: None,
        stats: earlier.stats.clone(),
    })
}
