//! The whole box of parameters, split into feasible, infeasible and boundary tiles.

mod options;
mod paving;
mod policy;
mod prune;
mod refine;
mod resume;
mod witness;

use std::ops::ControlFlow;

pub use options::PaveOptions;
pub use paving::{Feasible, Paving, Tile};
use policy::{Finding, Inheritance, Paver};

use crate::error::Error;
use crate::function::{Domain, Equations, Function};
use crate::interval::{F64, Interval};
use crate::questions::region::Split;
use crate::run::{Limits, Solver, Stop, search_shard};

/// With no limit on boxes, a paving stops at this many sides of 64 bits, so that its report fits in
/// memory.
const MOST_SIDES: usize = 8_000_000;

/// [`Solver::pave`] with `f64` intervals and the default settings.
///
/// ```
/// use boxwise::{Real, System};
///
/// struct Sphere;
///
/// impl System<3, 1> for Sphere {
///     fn eval<T: Real>(&self, [x, y, z]: [T; 3]) -> [T; 1] {
///         [x.sqr() + y.sqr() + z.sqr() - 1]
///     }
/// }
///
/// // There is a z for each (x, y) in the unit disc, which is π/16 of the square.
/// let paving = boxwise::pave(&Sphere, [[-2.0, 2.0]; 3], &[0, 1], 0.02)?;
/// assert!(paving.feasible_share() > 0.18 && paving.infeasible_share() > 0.79);
/// # Ok::<(), boxwise::Error>(())
/// ```
pub fn pave<Route>(
    equations: &impl Equations<F64, Route>,
    domain: impl Domain<F64>,
    parameters: &[usize],
    resolution: impl Into<PaveOptions>,
) -> Result<Paving, Error> {
    Solver::new().pave(equations, domain, parameters, resolution)
}

impl<I: Interval> Solver<I> {
    /// Splits the parameters' box into tiles where a solution exists for every parameter, tiles
    /// where none does, and tiles no wider than `resolution` where neither is proved.
    ///
    /// `parameters` are places among the variables, from 0, and must be bounded; each other variable
    /// needs an equation. `resolution` is one width, or one per parameter.
    ///
    /// Unless [`max_boxes`](Self::max_boxes) is set, it stops at a few million tiles to save memory.
    pub fn pave<Route>(
        &self,
        equations: &impl Equations<I, Route>,
        domain: impl Domain<I>,
        parameters: &[usize],
        resolution: impl Into<PaveOptions>,
    ) -> Result<Paving<I>, Error> {
        let limits = self.limits_of_shard();
        self.pose(equations, domain, |function, domain| {
            let split = Split::new(parameters, function.equations(), function.variables())?;
            let widths = resolution.into().checked_widths(&split.parameters_of(&domain.outer))?;
            let paver = Paver::new(function, domain, &split, widths, self.checked_tolerance()?);
            Ok(pave_in(&paver, Paving::all_pending(&split, &domain.outer), &limits))
        })
    }
}

/// Searches the pending boxes of `paving`, and adds their tiles to it.
fn pave_in<I: Interval, F: Function<I>>(
    paver: &Paver<'_, I, F>,
    mut paving: Paving<I>,
    limits: &Limits,
) -> Paving<I> {
    let Paving { search_box, feasible, infeasible, boundary, pending, stop, stats, .. } =
        &mut paving;
    let tile_size = search_box.len() * I::PRECISION.div_ceil(64).max(1) as usize;
    let room = if limits.max_boxes.is_none() { MOST_SIDES / tile_size } else { usize::MAX };
    let cells = pending.drain(..).map(|x| (x.clone(), Inheritance::of_whole(x))).collect();
    let mut is_full = false;
    let searched = search_shard(paver, cells, limits, &mut |found| {
        match found {
            Finding::Feasible(tile) => feasible.push(tile),
            Finding::Infeasible(tile) => infeasible.push(tile),
            Finding::Boundary(tile) => boundary.push(tile),
        }
        is_full = feasible.len() + infeasible.len() + boundary.len() >= room;
        if is_full { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    pending.extend(searched.pending.into_iter().map(|(x, _)| x));
    *stop = searched.stop.map(|stop| if is_full { Stop::MaxBoxes } else { stop });
    let earlier = std::mem::replace(stats, searched.stats);
    stats.add(&earlier);
    paving.confine_feasible(&paver.domain.inner, &|x| paver.to_bisect(x));
    paving.sorted()
}
