//! A box under search.
//!
//! **Invariant.** Every solution in the box that a [`Desk`] is given lies, after the visit, in one of
//! the desk's parts, claims or held boxes. Each method that takes a [`Live`] keeps that true, and
//! only such a method gives the [`Ended`] that a visit must return. So code that drops a box does
//! not compile.

use std::fmt;
use std::marker::PhantomData;

use super::claims::Claims;
use super::problem::Problem;
use super::undecided::{Reason, Undecided};
use crate::function::Function;
use crate::interval::Interval;

/// Ties a token to one box: the lifetime can be neither shortened nor lengthened.
type Brand<'b> = PhantomData<fn(&'b ()) -> &'b ()>;

/// The evidence that a box is dealt with, and that none of its solutions is lost.
#[derive(Debug)]
#[must_use]
pub struct Ended<'b>(Brand<'b>);

/// The evidence that a box holds no solution.
#[derive(Debug)]
#[must_use]
pub struct Empty<'b>(Brand<'b>);

impl<'b> From<Empty<'b>> for Ended<'b> {
    fn from(_: Empty<'b>) -> Self {
        Self(PhantomData)
    }
}

/// What a contraction leaves of a box.
pub(crate) type Narrowed<'b, I, F> = Result<Live<'b, I, F>, Empty<'b>>;

/// What a step that may end a box leaves of it.
pub(crate) type Open<'b, I, F> = Result<Live<'b, I, F>, Ended<'b>>;

/// Which half of a box is searched first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum First {
    Lower,
    Upper,
}

/// What visits leave behind, for the driver to collect.
#[derive(Debug)]
pub(crate) struct Desk<I> {
    /// Boxes that are still to be searched, end to end, the next one last.
    pub(crate) parts: Vec<I>,
    pub(crate) claims: Claims<I>,
    /// Undecided boxes that may still grow.
    pub(crate) held: Vec<Undecided<I>>,
    pub(crate) bisections: u64,
    postponed: Vec<I>,
}

impl<I> Default for Desk<I> {
    fn default() -> Self {
        let (parts, claims, held, postponed) = Default::default();
        Self { parts, claims, held, bisections: 0, postponed }
    }
}

impl<I: Interval> Desk<I> {
    /// Hands the box `sides`, which has no empty side, to `advance`.
    pub(crate) fn visit<F: Function<I>>(
        &mut self,
        problem: Problem<'_, I, F>,
        sides: &mut [I],
        advance: impl for<'b> FnOnce(Live<'b, I, F>) -> Ended<'b>,
    ) {
        self.postponed.clear();
        let _ = advance(Live::new(problem, sides, self));
        self.parts.append(&mut self.postponed);
    }

    /// The boxes that were postponed outside a [`visit`](Self::visit).
    pub(super) fn take_postponed(&mut self) -> Vec<I> {
        std::mem::take(&mut self.postponed)
    }
}

/// A box under search. It can be read freely, and changed only by steps that lose no solution.
#[must_use]
pub struct Live<'b, I, F> {
    pub(super) problem: Problem<'b, I, F>,
    sides: &'b mut [I],
    desk: &'b mut Desk<I>,
    brand: Brand<'b>,
}

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    pub(super) fn new(
        problem: Problem<'b, I, F>,
        sides: &'b mut [I],
        desk: &'b mut Desk<I>,
    ) -> Self {
        Self { problem, sides, desk, brand: PhantomData }
    }

    /// The box, with one interval per variable. None is empty.
    pub fn sides(&self) -> &[I] {
        self.sides
    }

    /// Cuts it in two across `variable`, near the middle. Both halves are searched later.
    ///
    /// # Panics
    ///
    /// If there is no such variable.
    pub fn bisect(self, variable: usize) -> Ended<'b> {
        let point = crate::guess::cut::cut_point(&self.sides[variable]).unwrap_or_else(I::empty);
        self.split(variable, &point, First::Lower)
    }

    /// Lists it as undecided.
    pub fn give_up(self, reason: Reason) -> Ended<'b> {
        self.end(|x, claims| claims.undecided.push(Undecided::new(x.to_vec(), reason)))
    }

    /// Cuts it in two at `point`, or at its middle if that is no point of the side.
    pub(crate) fn split(self, variable: usize, point: &I, first: First) -> Ended<'b> {
        let side = &self.sides[variable];
        let may_cut = self.problem.split.is_none_or(|split| split.parameters().contains(&variable));
        assert!(may_cut, "a tile is cut only across its parameters");
        let point = Some(point.intersect(side)).filter(|it| !it.is_empty());
        let point = point.unwrap_or_else(|| side.mid());
        let (lower, upper) = (I::new(side.lo(), point.hi()), I::new(point.lo(), side.hi()));
        for half in if first == First::Lower { [upper, lower] } else { [lower, upper] } {
            self.sides[variable] = half;
            self.desk.parts.extend_from_slice(self.sides);
        }
        self.desk.bisections += 1;
        Ended(PhantomData)
    }

    /// Leaves it whole for a later visit.
    pub(crate) fn postpone(self) -> Ended<'b> {
        self.desk.postponed.extend_from_slice(self.sides);
        Ended(PhantomData)
    }

    /// Gives it to `advance`, and then each of its parts, depth first, until all are ended or
    /// postponed.
    pub(crate) fn exhaust(
        self,
        mut advance: impl for<'part> FnMut(Live<'part, I, F>) -> Ended<'part>,
    ) -> Ended<'b> {
        let floor = self.desk.parts.len();
        loop {
            let _ = advance(Live::new(self.problem, self.sides, self.desk));
            if self.desk.parts.len() == floor {
                return Ended(PhantomData);
            }
            let start = self.desk.parts.len() - self.sides.len();
            self.sides.swap_with_slice(&mut self.desk.parts[start..]);
            self.desk.parts.truncate(start);
        }
    }

    /// Whether a box has been given up that the driver has not yet collected.
    pub(crate) fn is_beside_undecided(&self) -> bool {
        !self.desk.held.is_empty() || !self.desk.claims.undecided.is_empty()
    }

    /// The undecided boxes that may still grow.
    pub(crate) fn held(&self) -> &[Undecided<I>] {
        &self.desk.held
    }

    /// Adds it to the held box in that `place`, or else as one more.
    pub(crate) fn hold(self, place: Option<usize>, reason: Reason) -> Ended<'b> {
        match place {
            Some(place) => self.desk.held[place].absorb(self.sides, reason),
            None => self.desk.held.push(Undecided::new(self.sides.to_vec(), reason)),
        }
        Ended(PhantomData)
    }

    /// For a `step` that loses no solution but those in the boxes that it appends to its second
    /// argument, and says whether any part is left.
    pub(super) fn narrow(
        self,
        step: impl FnOnce(&mut [I], &mut Vec<I>) -> bool,
    ) -> Narrowed<'b, I, F> {
        assert!(self.problem.split.is_none(), "a tile keeps all of its parameters");
        if step(self.sides, &mut self.desk.parts) { Ok(self) } else { Err(Empty(PhantomData)) }
    }

    /// For a step that narrows only the unknowns of a tile, and loses no solution.
    pub(super) fn sides_mut(&mut self) -> &mut [I] {
        self.sides
    }

    /// For a `claim` that accounts for every solution in the box.
    pub(super) fn end(self, claim: impl FnOnce(&[I], &mut Claims<I>)) -> Ended<'b> {
        claim(self.sides, &mut self.desk.claims);
        Ended(PhantomData)
    }
}

impl<I: fmt::Debug, F> fmt::Debug for Live<'_, I, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Live").field(&self.sides).finish()
    }
}
