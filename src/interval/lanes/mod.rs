//! Several independent intervals at once, so that one loop serves vector kernels and any type.

mod single;

use std::any::Any;

pub(crate) use single::Single;

use super::Interval;

/// A set of lanes, one bit each.
pub type Mask = u8;

/// The most lanes that a pack has.
pub(crate) const MAX_LANES: usize = Mask::BITS as usize;

/// One interval per lane. Each operation encloses that of [`Interval`], lane by lane.
///
/// A lane that [`narrow`](Self::narrow) has reported empty holds garbage from then on, and the
/// caller must remember to ignore it.
pub trait Pack<I: Interval>: Clone + Send + 'static {
    /// How many intervals it holds.
    const LANES: usize;
    /// The mask of every lane.
    const ALL: Mask = Mask::MAX >> (MAX_LANES - Self::LANES);

    /// The same interval, not empty, in every lane.
    fn splat(x: &I) -> Self;
    /// The lanes in order, none of them empty.
    fn from_lanes(lane: impl FnMut(usize) -> I) -> Self;
    /// An enclosure of one finite float per lane.
    fn from_points(points: &[f64]) -> Self;
    /// One lane.
    fn lane(&self, index: usize) -> I;
    /// The hull of some lanes, at least one.
    fn hull_of(&self, lanes: Mask) -> I;

    /// The sums.
    fn plus(&self, other: &Self) -> Self;
    /// The differences.
    fn minus(&self, other: &Self) -> Self;
    /// The negations.
    fn negated(&self) -> Self;
    /// The products.
    fn times(&self, other: &Self) -> Self;
    /// The products with a positive, bounded factor.
    fn scaled(&self, factor: &I) -> Self;
    /// The quotients.
    fn over(&self, divisor: &Self) -> Self;
    /// The squares.
    fn sqr(&self) -> Self;
    /// An integer power.
    fn powi(&self, exponent: i32) -> Self;
    /// As [`Interval::mul_rev`]; to be passed to `narrow`.
    fn mul_rev(&self, factor: &Self, x: &Self) -> Self;
    /// As [`Interval::powi_rev`]; to be passed to `narrow`.
    fn powi_rev(&self, exponent: i32, x: &Self) -> Self;

    /// The image under an elementary function, if there is a kernel for it; to be passed to
    /// `narrow`.
    #[inline(always)]
    fn image(&self, _function: Vectorised) -> Option<Self> {
        None
    }

    /// The points of `x` that `function` maps into `self`, if there is a kernel for it; to be
    /// passed to `narrow`.
    #[inline(always)]
    fn preimage(&self, _function: Vectorised, _x: &Self) -> Option<Self> {
        None
    }

    /// Intersects with `other`.
    fn narrow(&mut self, other: &Self) -> Narrowed;
    /// The lanes whose width fell below `ratio` times that in `old`, or that gained a finite
    /// bound. For guesses only.
    fn shrank_from(&self, old: &Self, ratio: f64) -> Mask;
}

/// The elementary functions that a pack may have kernels for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vectorised {
    /// The square root.
    Sqrt,
    /// The exponential.
    Exp,
    /// The natural logarithm.
    Ln,
    /// The sine.
    Sin,
    /// The cosine.
    Cos,
}

/// What an intersection did to each lane.
#[derive(Clone, Copy, Debug)]
pub struct Narrowed {
    /// The lanes that lost points.
    pub changed: Mask,
    /// The lanes that lost every point.
    pub emptied: Mask,
}

/// Work that can run on any pack.
pub trait LaneTask<I: Interval> {
    /// What it gives.
    type Output;

    /// Must be `#[inline(always)]`, as must all that it calls on packs: only then is it compiled
    /// with the instructions of the chosen kernels.
    fn run<P: Pack<I>>(self) -> Self::Output;
}

/// Working memory for packs of a type that is chosen at run time.
#[derive(Default)]
pub(crate) struct LaneBuffer(Option<Box<dyn Any + Send>>);

impl LaneBuffer {
    /// `len` packs, which keep their contents between calls with the same type and length.
    #[inline(always)]
    pub(crate) fn packs<I: Interval, P: Pack<I>>(&mut self, len: usize) -> &mut [P] {
        let fits = |held: &(dyn Any + Send)| {
            held.downcast_ref::<Vec<P>>().is_some_and(|packs| packs.len() == len)
        };
        if !self.0.as_deref().is_some_and(fits) {
            self.0 = Some(Box::new(vec![P::splat(&I::zero()); len]));
        }
        self.0.as_mut().and_then(|held| held.downcast_mut::<Vec<P>>()).expect("stored just above")
    }
}

/// The guesses of `batch` that a pack from lane `first` on covers. `None`, which stands for zeros, if
/// all are zero or one is not finite.
#[inline(always)]
pub(crate) fn weights_in<I: Interval, P: Pack<I>>(
    batch: &[f64; MAX_LANES],
    first: usize,
) -> Option<P> {
    let weights = &batch[first % MAX_LANES..][..P::LANES];
    let (mut any, mut are_finite) = (false, true);
    for &weight in weights {
        any |= weight != 0.0;
        are_finite &= weight.abs() < f64::INFINITY;
    }
    if any & are_finite { Some(P::from_points(weights)) } else { None }
}
