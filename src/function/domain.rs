//! The box that a user asks about.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::graph::{Constraints, NodeId};
use super::{Arithmetic, rules};
use crate::error::Error;
use crate::interval::{Decimal, Interval, boxes};

/// A box whose exact bounds the number type may not hold.
#[derive(Clone, Debug)]
pub struct SearchBox<I> {
    /// Rounded outward: what must be searched.
    pub(crate) outer: Vec<I>,
    /// Rounded inward: what may be called inside. A side may be empty.
    pub(crate) inner: Vec<I>,
    /// The bounds that are known as they were written, if any are.
    pub(crate) written: Vec<[Option<WrittenBound>; 2]>,
}

#[derive(Clone, Debug)]
pub(crate) enum WrittenBound {
    /// It stands for its shortest decimal.
    Float(f64),
    Node(Arc<Constraints>, NodeId),
}

impl<I: Interval> SearchBox<I> {
    /// From enclosures of each lower and upper bound; `None` is an infinite one.
    pub(crate) fn new(ends: impl IntoIterator<Item = [Option<I>; 2]>) -> Result<Self, Error> {
        let (mut outer, mut inner) = (Vec::new(), Vec::new());
        for (variable, [lo, hi]) in ends.into_iter().enumerate() {
            outer.push(rules::between(lo.as_ref(), hi.as_ref()));
            inner.push(rules::between(
                lo.map(|lo| lo.upper()).as_ref(),
                hi.map(|hi| hi.lower()).as_ref(),
            ));
            if outer[variable].is_empty() {
                return Err(Error::EmptyRange { variable });
            }
        }
        Ok(Self { outer, inner, written: Vec::new() })
    }

    /// For a box with no empty side.
    pub(crate) fn exact(x: Vec<I>) -> Self {
        Self { outer: x.clone(), inner: x, written: Vec::new() }
    }

    /// Whether all of `x` is proved to be inside.
    pub(crate) fn holds(&self, x: &[I]) -> bool {
        boxes::is_subset(x, &self.inner)
    }
}

/// The range of one variable: `lo..=hi`, `[lo, hi]` or an interval. An `f64` stands for the
/// shortest decimal that reads back as it, and may be infinite.
pub trait Range<I: Interval> {
    /// Enclosures of its bounds; `None` is an infinite one.
    #[doc(hidden)]
    fn ends(&self) -> [Option<I>; 2];

    /// The floats that stand for its bounds, if it was given by those.
    #[doc(hidden)]
    fn floats(&self) -> Option<[f64; 2]> {
        None
    }
}

impl<I: Interval> Range<I> for [f64; 2] {
    fn ends(&self) -> [Option<I>; 2] {
        let end = |x: f64, infinity: f64| {
            let enclosure = || Decimal::shortest(x).map_or_else(I::empty, |x| I::from_decimal(&x));
            (x != infinity).then(enclosure)
        };
        [end(self[0], f64::NEG_INFINITY), end(self[1], f64::INFINITY)]
    }

    fn floats(&self) -> Option<[f64; 2]> {
        Some(*self)
    }
}

impl<I: Interval> Range<I> for RangeInclusive<f64> {
    fn ends(&self) -> [Option<I>; 2] {
        [*self.start(), *self.end()].ends()
    }

    fn floats(&self) -> Option<[f64; 2]> {
        Some([*self.start(), *self.end()])
    }
}

impl<I: Interval> Range<I> for I {
    fn ends(&self) -> [Option<I>; 2] {
        [self.lower(), self.upper()].map(|end| (self.is_empty() || !end.is_empty()).then_some(end))
    }
}

/// A search box: an array, slice or vector with a [`Range`] per variable, or the domain of a model.
pub trait Domain<I: Interval> {
    #[doc(hidden)]
    fn search_box(&self, arithmetic: Arithmetic<I>) -> Result<SearchBox<I>, Error>;
}

impl<I: Interval, R: Range<I>> Domain<I> for [R] {
    fn search_box(&self, _: Arithmetic<I>) -> Result<SearchBox<I>, Error> {
        let written = |range: &R| [0, 1].map(|end| Some(WrittenBound::Float(range.floats()?[end])));
        Ok(SearchBox {
            written: self.iter().map(written).collect(),
            ..SearchBox::new(self.iter().map(R::ends))?
        })
    }
}

impl<I: Interval, R: Range<I>, const N: usize> Domain<I> for [R; N] {
    fn search_box(&self, arithmetic: Arithmetic<I>) -> Result<SearchBox<I>, Error> {
        self.as_slice().search_box(arithmetic)
    }
}

impl<I: Interval, R: Range<I>> Domain<I> for Vec<R> {
    fn search_box(&self, arithmetic: Arithmetic<I>) -> Result<SearchBox<I>, Error> {
        self.as_slice().search_box(arithmetic)
    }
}

impl<I: Interval, D: Domain<I> + ?Sized> Domain<I> for &D {
    fn search_box(&self, arithmetic: Arithmetic<I>) -> Result<SearchBox<I>, Error> {
        (**self).search_box(arithmetic)
    }
}
