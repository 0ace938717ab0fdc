//! The settings of the questions about curves.

use super::Solver;
use crate::interval::Interval;

/// How a step along a curve is shaped and proved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stepping {
    /// A parallelotope along the tangent, with the equations evaluated in its coordinates.
    #[default]
    Parallelotope,
    /// An axis-aligned box, sized from the Taylor polynomial as by Kearfott and Kim (2004).
    Box,
    /// An axis-aligned box, sized by the shape vector of Kearfott and Xing (1994). It mostly takes
    /// more steps.
    ShapeVector,
}

impl<I: Interval> Solver<I> {
    /// Chooses how steps along a curve are made.
    pub fn stepping(mut self, stepping: Stepping) -> Self {
        self.settings.stepping = stepping;
        self
    }

    /// No variable changes by more than this from one point on a curve to the next.
    pub fn max_step(mut self, length: f64) -> Self {
        self.settings.max_step = Some(length);
        self
    }
}
