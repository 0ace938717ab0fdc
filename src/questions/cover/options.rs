//! What a caller of `cover` chooses.

use crate::error::Error;
use crate::kernel::contract::Center;
use crate::questions::widths::from_widths;

/// A resolution, and the choices that Neumaier (1988) leaves open. A number or a list of numbers
/// converts to it.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct CoverOptions {
    pub(super) widths: Vec<f64>,
    pub(super) residual: Option<f64>,
    pub(super) center: Center,
}

impl CoverOptions {
    /// The greatest width of a box: one for all variables, or one for each.
    pub fn new(widths: impl Into<Vec<f64>>) -> Self {
        Self { widths: widths.into(), residual: None, center: Center::default() }
    }

    /// Also keeps a wider box, if no equation exceeds `bound` in size anywhere on it.
    pub fn residual(self, bound: f64) -> Self {
        Self { residual: Some(bound), ..self }
    }

    /// Sets where slopes are taken from.
    pub fn center(self, center: Center) -> Self {
        Self { center, ..self }
    }

    /// One width per variable, if all settings are in range.
    pub(super) fn checked_widths(&self, variables: usize) -> Result<Vec<f64>, Error> {
        let is_positive = |x: &f64| *x > 0.0 && x.is_finite();
        if !self.widths.iter().all(is_positive) {
            return Err(Error::Setting { what: "the resolution", needs: "positive and finite" });
        }
        if !self.residual.iter().all(is_positive) {
            return Err(Error::Setting { what: "the residual", needs: "positive and finite" });
        }
        if let [width] = self.widths[..] {
            return Ok(vec![width; variables]);
        }
        Error::check_length("the resolution", self.widths.len(), variables)?;
        Ok(self.widths.clone())
    }
}

from_widths!(CoverOptions);
