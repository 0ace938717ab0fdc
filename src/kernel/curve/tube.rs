//! A region that holds exactly one arc, and what follows from that.

use serde::{Deserialize, Serialize};

use super::{Prover, negated, saved, sum};
use crate::interval::Interval;
use crate::interval::convert::{inward, outward_box};

/// The points `center + slope·(s - center[parameter]) + e`, for `s` in `range` and `e` in `unique`.
///
/// **Claim.** For each `s` exactly one of them is a root. Its `e` lies in `offsets`, strictly inside
/// `unique`, and moves continuously with `s`. These roots are *the arc*.
///
/// With a slope along the tangent this is a parallelotope, and with one along an axis a box.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(crate) struct Tube<I> {
    #[serde(deserialize_with = "saved::place")]
    pub(super) parameter: usize,
    #[serde(with = "saved::side")]
    pub(super) range: I,
    /// Single numbers.
    #[serde(with = "saved::sides")]
    pub(super) center: Vec<I>,
    /// Single numbers, and 1 at the parameter.
    #[serde(with = "saved::sides")]
    pub(super) slope: Vec<I>,
    /// Zero at the parameter.
    #[serde(with = "saved::sides")]
    pub(super) unique: Vec<I>,
    /// Zero at the parameter.
    #[serde(with = "saved::sides")]
    pub(super) offsets: Vec<I>,
    /// Holds each chord of the arc, per unit of the parameter. A side may be the whole line.
    #[serde(with = "saved::sides")]
    pub(super) chords: Vec<I>,
    /// Holds the second derivative of the last variable by the parameter, along the arc. It is the
    /// whole line unless the arc is smooth.
    #[serde(with = "saved::side")]
    pub(super) second_derivative: I,
}

impl<I: Interval> Tube<I> {
    /// In another number type. It still encloses its arc, but no longer holds any box.
    pub(super) fn converted<J: Interval>(&self) -> Tube<J> {
        Tube {
            parameter: self.parameter,
            range: inward(&self.range),
            center: outward_box(&self.center),
            slope: outward_box(&self.slope),
            unique: vec![J::empty(); self.center.len()],
            offsets: outward_box(&self.offsets),
            chords: outward_box(&self.chords),
            second_derivative: J::entire(),
        }
    }

    /// A box that holds the arc over `range`, a part of the tube's.
    pub(super) fn enclosure(&self, range: &I) -> Vec<I> {
        let span = range.minus(&self.center[self.parameter]);
        let side =
            |j: usize| self.center[j].plus(&(self.slope[j].times(&span) + self.offsets[j].clone()));
        (0..self.center.len())
            .map(|j| if j == self.parameter { range.clone() } else { side(j) })
            .collect()
    }

    /// Encloses the `e` of the points of `x`, with each variable but the parameter.
    pub(super) fn offsets_of<'a>(&'a self, x: &'a [I]) -> impl Iterator<Item = (usize, I)> + 'a {
        let span = x[self.parameter].minus(&self.center[self.parameter]);
        (0..x.len())
            .filter(|&j| j != self.parameter)
            .map(move |j| (j, x[j].minus(&self.center[j]) - self.slope[j].times(&span)))
    }

    /// Whether `x` lies in the tube, so that every root in it is on the arc.
    pub(super) fn holds(&self, x: &[I]) -> bool {
        x[self.parameter].is_subset(&self.range)
            && self.offsets_of(x).all(|(j, offset)| offset.is_subset(&self.unique[j]))
    }

    /// Whether `x` is proved to hold no point of the arc over `range`.
    pub(super) fn misses(&self, x: &[I], range: &I) -> bool {
        !x[self.parameter].overlaps(range)
            || self.offsets_of(x).any(|(j, offset)| !offset.overlaps(&self.offsets[j]))
    }
}

impl<I: Interval> Prover<'_, I> {
    /// Fills the chords and the second derivative of the function's last tube, whose Jacobian is bounded.
    ///
    /// Along the arc `f = 0`, so `J·x' = 0` and `J·x'' = -f''[x', x']`, with `x' = 1` and `x'' = 0`
    /// at the parameter.
    pub(super) fn differentiate(&mut self, tube: &mut Tube<I>) {
        self.combined.or(&mut self.function).rate(&tube.slope, &mut self.values);
        let Some(deviation) = self.section.enclose(&negated(&self.values)) else { return };
        tube.chords = sum(&tube.slope, &deviation);
        let last = tube.center.len() - 1;
        if tube.chords[last].contains_zero()
            && self
                .combined
                .or(&mut self.function)
                .second_derivative(&tube.chords, &mut self.values)
            && let Some(mut sides) = self.section.enclose(&negated(&self.values))
        {
            tube.second_derivative = sides.swap_remove(last);
        }
    }
}

impl<I: Interval> Tube<I> {
    /// A line with nothing proved around it yet. `center[parameter]` is moved into `range`.
    pub(super) fn line(
        parameter: usize,
        range: I,
        mut center: Vec<I>,
        slope: Vec<I>,
    ) -> Option<Self> {
        if !center[parameter].is_subset(&range) {
            center[parameter] = range.mid();
        }
        let mut chords = vec![I::entire(); center.len()];
        chords[parameter] = I::one();
        let is_line = range.is_bounded() && center.iter().chain(&slope).all(I::is_point);
        let (unique, offsets, second_derivative) = (Vec::new(), Vec::new(), I::entire());
        (is_line && slope[parameter] == I::one()).then_some(Self {
            parameter,
            range,
            center,
            slope,
            unique,
            offsets,
            chords,
            second_derivative,
        })
    }

    /// The line, as [`Local::on_line`](crate::function::local::Local::on_line) takes its span.
    pub(super) fn span(&self) -> I {
        self.range.minus(&self.center[self.parameter])
    }
}
