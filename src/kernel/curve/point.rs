//! A proved point of a curve, and its tangent.
//!
//! **Theorem** (Krawczyk, 1969; Rump, 1983). Let `J` be the Jacobian over `c + E`, without the
//! column of the parameter. If `-Y·f(c) + (I - Y·J)·E` lies strictly inside `E`, then for each value
//! of the parameter in `c` exactly one root lies in `c + E`, and it lies in that image.
//!
//! `J` is taken over slightly more values of the parameter, so it covers a neighbourhood of the
//! root. There the roots form one arc, and each of its chords `d` solves `J·d = 0` for some matrix
//! in the full `J`. So the tangent says which way each variable moves, even at a kink.

use serde::{Deserialize, Serialize};

use super::{Prover, axis, epsilon, negated, saved, sign_of, sum};
use crate::interval::convert::{inward, outward_box};
use crate::interval::{Interval, boxes};
use crate::kernel::linear::LEAST_RADIUS;

/// A root, and a direction of travel through it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound = "I: Interval")]
pub(crate) struct Point<I> {
    #[serde(with = "saved::sides")]
    pub(super) enclosure: Vec<I>,
    /// The variable that was fixed to prove it.
    #[serde(deserialize_with = "saved::place")]
    pub(super) parameter: usize,
    /// Whether the parameter's side is one number, and `enclosure` holds no other root.
    is_alone: bool,
    /// Holds a positive multiple of every short enough chord in the direction of travel.
    #[serde(with = "saved::sides")]
    pub(super) tangent: Vec<I>,
}

impl<I: Interval> Point<I> {
    pub(crate) fn enclosure(&self) -> &[I] {
        &self.enclosure
    }

    pub(crate) fn parameter(&self) -> usize {
        self.parameter
    }

    pub(crate) fn tangent(&self) -> &[I] {
        &self.tangent
    }

    pub(crate) fn reversed(self) -> Self {
        Self { tangent: negated(&self.tangent), ..self }
    }

    /// Whether `variable` grows on the way through, if that is proved either way.
    pub(crate) fn rises(&self, variable: usize) -> Option<bool> {
        sign_of(&self.tangent[variable])
    }

    /// In another number type.
    pub(super) fn converted<J: Interval>(&self) -> Point<J> {
        let enclosure: Vec<J> = outward_box(&self.enclosure);
        let is_exact = enclosure.iter().zip(&self.enclosure).all(|(new, old)| *new == inward(old));
        let (is_alone, tangent) = (self.is_alone && is_exact, outward_box(&self.tangent));
        Point { enclosure, parameter: self.parameter, is_alone, tangent }
    }

    /// Travelled so that `variable` moves the way it does at `other`.
    pub(super) fn heading_like(self, other: &Self, variable: usize) -> Option<Self> {
        Some(if self.rises(variable)? == other.rises(variable)? { self } else { self.reversed() })
    }
}

impl<I: Interval> Prover<'_, I> {
    /// Proves a root near `guess`, for each value of the `parameter` in it. Travel is upward in that.
    pub(crate) fn point(&mut self, mut guess: Vec<I>, parameter: usize) -> Option<Point<I>> {
        self.count_attempt();
        self.correct(&mut guess, parameter)?;
        let center = guess;
        self.section.invert();
        let image = negated(&self.section.image(&self.values));
        let least = |(image, center): (&I, &I)| image.mag_f64() + epsilon::<I>() * center.mag_f64();
        let least: Vec<f64> = image.iter().zip(&center).map(least).collect();
        let mut radii: Vec<f64> = least.iter().map(|least| 2.0 * least).collect();
        for _ in 0..4 {
            let trial = self.section.around_zero(&radii);
            let mut x = sum(&center, &trial);
            x[parameter] = x[parameter].plus(&boxes::ball(LEAST_RADIUS));
            self.combined.or(&mut self.function).jacobian(&x, &mut self.matrix).then_some(())?;
            self.section.bound(&self.matrix);
            let offsets = self.section.krawczyk(&image, &trial);
            // The Jacobian was taken over the rounded box, so the root is unique in all of that.
            if self.section.is_interior(&offsets, &trial) {
                let mut tangent = self.slopes(&axis(center.len(), parameter))?;
                // Each round gains the digits of a float.
                for _ in 0..(I::PRECISION - 1) / f64::MANTISSA_DIGITS {
                    tangent = self.slopes(&tangent.iter().map(I::mid).collect::<Vec<I>>())?;
                }
                let (enclosure, is_alone) = (sum(&center, &offsets), center[parameter].is_point());
                return Some(Point { enclosure, parameter, is_alone, tangent });
            }
            radii = self.section.room_for(&least)?.iter().map(|radius| 1.5 * radius).collect();
        }
        None
    }

    /// The same root in a tighter box, as after a gain in precision.
    pub(super) fn sharpened(&mut self, old: &Point<I>) -> Option<Point<I>> {
        let new = self.point(old.center(), old.parameter)?;
        (old.is_alone && boxes::is_subset(&new.enclosure, &old.enclosure)).then_some(())?;
        new.heading_like(old, old.parameter)
    }

    /// Encloses each `d` with `J·d = 0` whose parameter is that of `near`, for the matrix in hand.
    fn slopes(&self, near: &[I]) -> Option<Vec<I>> {
        Some(sum(near, &self.section.enclose(&negated(&self.matrix.times(near)))?))
    }
}
