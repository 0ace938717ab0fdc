//! What a caller of `pave` chooses.

use crate::error::Error;
use crate::interval::{Decimal, Interval};
use crate::questions::widths::from_widths;

/// The resolution of a paving, and what it asks. A number or a list of numbers converts to it.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct PaveOptions {
    pub(super) widths: Vec<f64>,
    pub(super) counts: bool,
    pub(super) universal: Vec<usize>,
}

impl PaveOptions {
    /// The greatest width of a boundary tile: one for all parameters, or one for each.
    pub fn new(widths: impl Into<Vec<f64>>) -> Self {
        Self { widths: widths.into(), counts: false, universal: Vec::new() }
    }

    /// Also proves how many solutions each feasible tile has: see [`Feasible::count`](crate::Feasible::count).
    /// A tile whose count is not proved is boundary.
    pub fn count(self) -> Self {
        Self { counts: true, ..self }
    }

    /// Asks for a solution at every value of the variables in these places, which need no equations. A tile
    /// is then infeasible if, for each of its parameters, some value has none.
    pub fn for_all(self, variables: &[usize]) -> Self {
        Self { universal: variables.to_vec(), ..self }
    }

    /// For places that are in the `search_box`.
    pub(super) fn check_question<I: Interval>(
        &self,
        equations: usize,
        search_box: &[I],
    ) -> Result<(), Error> {
        if self.counts && (equations == 0 || !self.universal.is_empty()) {
            let needs = "of a system with equations, and with no universal variables";
            return Err(Error::Setting { what: "a count", needs });
        }
        if !self.universal.iter().all(|&q| search_box[q].width_f64().is_finite()) {
            let needs = "bounded, and no wider than 1e308";
            return Err(Error::Setting { what: "the range of each universal variable", needs });
        }
        Ok(())
    }

    /// Per parameter, an enclosure of the greatest width of a boundary tile.
    pub(super) fn checked_widths<I: Interval>(&self, sides: &[I]) -> Result<Vec<I>, Error> {
        if self.widths.len() != 1 {
            Error::check_length("the resolution", self.widths.len(), sides.len())?;
        }
        if !sides.iter().all(|side| side.width_f64().is_finite()) {
            let needs = "bounded, and no wider than 1e308";
            return Err(Error::Setting { what: "the range of each parameter", needs });
        }
        let finest = 0.5f64.powi(I::PRECISION.clamp(8, 1000) as i32 - 5);
        let checked = |(&width, side): (&f64, &I)| {
            let is_coarse_enough = width > 1e-300f64.max(finest * side.mag_f64());
            let needs = "positive, and coarser than the precision of the parameters";
            let width = Decimal::shortest(width).filter(|_| is_coarse_enough);
            Ok(I::from_decimal(&width.ok_or(Error::Setting { what: "the resolution", needs })?))
        };
        self.widths.iter().cycle().zip(sides).map(checked).collect()
    }
}

from_widths!(PaveOptions);
