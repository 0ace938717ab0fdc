//! How a question that starts from a guess ends.

use crate::error::Error;
use crate::function::{Domain, Equations, checked_point};
use crate::guess::newton::Breakdown;
use crate::interval::{F64, Interval};
use crate::kernel::lone_root::Miss;
use crate::kernel::problem::Problem;
use crate::run::{Solver, Stats, Status, Stop};

/// The range of the radii that are tried around a guess.
pub(crate) const RADII: [f64; 2] = [1e-300, 1e150];

/// Why a guess led to no proof. It displays as a sentence that says what to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Obstacle {
    /// An equation is undefined or jumps at the guess.
    #[error("an equation is undefined or jumps at the guess; try a guess nearby")]
    Undefined,
    /// Newton's method met a Jacobian that it could not invert.
    #[error(
        "the Jacobian is singular at the point reached; unless that is a multiple root, try another guess"
    )]
    Singular,
    /// Newton's method found no root.
    #[error(
        "Newton's method does not converge from the guess; try another, or search the whole box"
    )]
    Diverged,
    /// Newton's method converged, but no test proved a root there.
    #[error(
        "Newton's method converges, but to a multiple root, or to one that rounding errors or \
         interval constants blur; try more precision or narrower constants"
    )]
    Blurred,
    /// The root that the guess leads to is not in the search box.
    #[error(
        "the guess leads to a root outside the search box; widen the box, or try another guess"
    )]
    Outside,
    /// The root that the guess leads to breaks an inequality.
    #[error("the guess leads to a root that breaks an inequality; try another guess")]
    Inequality,
    /// The equations have no second derivatives at the solution, or do not offer them.
    #[error("the equations have no second derivatives at the solution; `pave` needs none")]
    NotSmooth,
    /// There are too many unknowns for the dense bounds of a parameter region.
    #[error("there are too many unknowns for the dense bounds of a region")]
    TooLarge,
    /// No box of parameters around the solution passes the test.
    #[error(
        "no box of parameters passes the test: the solution is at a fold, on the edge of the search \
         box or of an inequality, or the bounds are too coarse; try other parameter values, or `pave`"
    )]
    NoRoom,
    /// The time limit passed, or the caller asked for a stop.
    #[error("the attempt was stopped before it could end")]
    Stopped,
}

impl From<Miss> for Obstacle {
    fn from(miss: Miss) -> Self {
        match miss {
            Miss::Unproved => Self::Blurred,
            Miss::Outside => Self::Outside,
            Miss::Inequality => Self::Inequality,
        }
    }
}

impl From<Breakdown> for Obstacle {
    fn from(breakdown: Breakdown) -> Self {
        match breakdown {
            Breakdown::Undefined => Self::Undefined,
            Breakdown::Singular => Self::Singular,
            Breakdown::Blurred => Self::Blurred,
            Breakdown::Diverged => Self::Diverged,
        }
    }
}

/// What came of a guess: a proof, or the reason why there is none.
#[derive(Clone, Debug)]
#[must_use]
pub struct Attempt<Proof, I = F64> {
    proof: Result<Proof, Obstacle>,
    reached: Vec<I>,
    /// What stays undecided if there is no proof.
    pub(crate) search_box: Vec<I>,
    stop: Option<Stop>,
    stats: Stats,
}

impl<I: Interval> Solver<I> {
    /// Runs `prove`, which moves the point that it is given from `guess`, unless it is stopped first.
    pub(super) fn attempt<Route, E: Equations<I, Route>, Proof>(
        &self,
        equations: &E,
        domain: impl Domain<I>,
        guess: &[I],
        prove: impl FnOnce(
            Problem<'_, I, E::Function>,
            &mut Vec<I>,
            &mut Stats,
        ) -> Result<Result<Proof, Obstacle>, Error>,
    ) -> Result<Attempt<Proof, I>, Error> {
        let (limits, domain) = (self.limits(), self.enclose(domain)?);
        let (mut reached, mut stats) = (guess.to_vec(), Stats::default());
        let proof = self.with_problem(equations, &domain, (&limits.alarm, None), |problem| {
            prove(problem, &mut reached, &mut stats)
        })?;
        let stop = proof.as_ref().err().map(|&halt| halt.into());
        if stop.is_some() {
            reached = checked_point("the guess", guess, domain.outer.len())?;
        }
        stats.seconds = limits.start.elapsed().as_secs_f64();
        let proof = proof.unwrap_or(Err(Obstacle::Stopped));
        Ok(Attempt { proof, reached, search_box: domain.outer, stop, stats })
    }
}

impl<Proof, I> Attempt<Proof, I> {
    /// The proof, or why there is none.
    pub fn proof(&self) -> Result<&Proof, Obstacle> {
        self.proof.as_ref().map_err(|&obstacle| obstacle)
    }

    /// As [`proof`](Self::proof), by value.
    pub fn into_proof(self) -> Result<Proof, Obstacle> {
        self.proof
    }

    /// Complete with a proof, and undecided without, unless it was stopped.
    pub fn status(&self) -> Status {
        Status::new(self.stop.is_some(), self.proof.is_err())
    }

    /// Why it stopped early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// Whether there is no proof, for a reason that more precision may remove.
    pub fn may_need_precision(&self) -> bool {
        use Obstacle::{Blurred, Diverged, NoRoom, NotSmooth, Singular, Undefined};
        matches!(self.proof, Err(Undefined | Singular | Diverged | Blurred | NotSmooth | NoRoom))
    }

    /// The point at which Newton's method ended. Nothing is claimed of it.
    pub fn reached(&self) -> &[I] {
        &self.reached
    }

    /// The work done.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }
}
