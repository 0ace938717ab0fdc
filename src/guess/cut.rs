//! Where to bisect. Any choice would be sound.

use crate::function::matrix::IntervalMatrix;
use crate::guess::scale::Ruler;
use crate::interval::size::Size;
use crate::interval::{Interval, boxes};

/// Slightly off centre, so that a root at a round number is not on the cut.
const SHARE: f64 = 0.487_123_457;
/// A side that spans this factor is cut by orders of magnitude.
const VAST: f64 = 1e3;

/// A point strictly inside `side`, if there is one.
pub(crate) fn cut_point<I: Interval>(side: &I) -> Option<I> {
    let point = Ruler::new(side, VAST).point(side, SHARE);
    if point.is_interior(side) {
        Some(spoilt!(intervals, point))
    } else {
        Some(side.mid()).filter(|mid| mid.is_interior(side))
    }
}

/// What a cut is to reduce.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    /// The spread of the equations.
    Spread,
    /// The error of their linear forms, which preconditioned steps solve. The width of an entry then
    /// counts for more than its size, and an equation that is nearly linear counts for little.
    Nonlinearity,
}

/// Scores each variable by its shares in the spread of the equations (Trombettoni and others,
/// 2011), which no scaling of variables or equations changes.
pub(crate) fn smears<I: Interval>(
    matrix: &impl IntervalMatrix<I>,
    equations: usize,
    x: &[I],
    aim: Aim,
    scores: &mut [f64],
) {
    scores.fill(0.0);
    let zero = Size::new(0.0);
    // Capped, so that an unbounded side or entry takes a large share and gives no NaN.
    let smear = |(column, entry): (usize, &I)| {
        let width = Size::width(&x[column]).capped(1e150);
        let error = if aim == Aim::Spread { Size::magnitude(entry) } else { Size::width(entry) };
        (column, Size::magnitude(entry).capped(1e150) * width, error.capped(1e150) * width)
    };
    for row in 0..equations {
        let smears = || matrix.row_entries(row).map(smear);
        let (spread, error) = smears()
            .fold((zero, zero), |(a, b), (_, spread, error)| (a.plus(spread), b.plus(error)));
        if spread > zero {
            let weight = (4.0 * (error / spread).get()).min(1.0);
            for (column, own_spread, own_error) in smears() {
                let own = (Size::new(0.1) * own_spread).plus(Size::new(0.9) * own_error);
                scores[column] += weight * (own / spread).get();
            }
        }
    }
    spoil!(floats, scores);
}

/// The greatest distance between two sides, over `max(1, magnitude)`.
pub(crate) fn gap<I: Interval>(x: &[I], y: &[I]) -> f64 {
    let between = |(x, y): (&I, &I)| {
        let (left, right) = if x.hi() < y.lo() { (x, y) } else { (y, x) };
        boxes::relative_width(&I::new(left.hi(), right.lo()))
    };
    spoilt!(floats, x.iter().zip(y).map(between).fold(0.0, f64::max))
}

/// The greatest relative width of a bounded side.
pub(crate) fn extent<I: Interval>(x: &[I]) -> f64 {
    let widths = x.iter().map(boxes::relative_width).filter(|width| width.is_finite());
    spoilt!(floats, widths.fold(0.0, f64::max))
}
