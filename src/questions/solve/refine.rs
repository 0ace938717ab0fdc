//! Going on at a higher precision, only where a lower one ran out.

use super::{Root, Solutions};
use crate::error::Error;
use crate::function::{Domain, Equations};
use crate::interval::convert::{inward, outward_box};
use crate::interval::{Interval, boxes};
use crate::run::{Solver, Stop};

impl<I> Solutions<I> {
    /// Whether [`Solver::refine_solve`] may settle more: something is left open, and no limit
    /// was reached.
    /// What looks like a continuum counts, since nearly dependent equations look the same.
    pub fn may_need_precision(&self) -> bool {
        self.stop.map_or(!self.undecided.is_empty(), |stop| stop == Stop::Continuum)
    }
}

impl<I: Interval> Solver<I> {
    /// Searches the boxes that `earlier` left undecided or pending, in this solver's number type.
    ///
    /// `earlier` must come from the same equations and domain. Its roots are kept as they are, and
    /// each is still listed once. Its time and boxes count toward this solver's limits, and are part
    /// of the new [`stats`](Solutions::stats).
    ///
    /// ```
    /// # #[cfg(feature = "mpfr")] {
    /// use boxwise::interval::{Mp, U256};
    /// use boxwise::{Model, Solver};
    ///
    /// let model: Model = "Variables x in [0, 2]; Constraints x^2 - 2*x + 1 = 1e-40;".parse()?;
    /// let rough = boxwise::solve(&model, model.domain())?;
    /// assert!(rough.may_need_precision());
    /// let found = Solver::<Mp<U256>>::new().refine_solve(&model, model.domain(), &rough)?;
    /// assert_eq!(found.roots().len(), 2);
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn refine_solve<Route, Lower: Interval>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        earlier: &Solutions<Lower>,
    ) -> Result<Solutions<I>, Error> {
        let limits = self.limits().after(&earlier.stats);
        let undecided = earlier.undecided.iter().map(|piece| &piece.enclosure);
        let mut open: Vec<Vec<I>> =
            undecided.chain(&earlier.pending).map(|x| outward_box(x)).collect();
        let mut kept = Vec::new();
        for root in &earlier.roots {
            let enclosure = outward_box(&root.enclosure);
            let unique_in: Vec<I> = root.unique_in.iter().map(inward).collect();
            // The wider enclosure holds just one root only if it is still inside the region.
            if boxes::is_subset(&enclosure, &unique_in) {
                kept.push(Root { enclosure, unique_in, on_boundary: root.on_boundary });
            } else {
                open.push(enclosure);
            }
        }
        self.pose(equations, domain, |function, domain| {
            for x in open.iter().chain(kept.iter().map(|root| &root.enclosure)) {
                Error::check_length("a box of the earlier search", x.len(), domain.outer.len())?;
            }
            open.retain_mut(|x| boxes::narrow(x, &domain.outer));
            let mut found = self.solve_in(function, domain, open, &limits)?;
            found.roots.append(&mut kept);
            let mut found = found.tidied(function, self.checked_tolerance()?);
            found.stats.add(&earlier.stats);
            Ok(found)
        })
    }
}
