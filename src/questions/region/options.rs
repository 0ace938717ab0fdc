//! What `region` is asked, besides the equations and the guess.

use super::Predictor;
use crate::error::Error;
use crate::interval::{F64, Interval};

/// The parameters of [`Solver::region`](crate::Solver::region), and how its region is found. An array
/// or slice of the parameters' places converts to it.
#[derive(Clone, Debug)]
#[must_use]
pub struct RegionOptions<I = F64> {
    pub(super) parameters: Vec<usize>,
    pub(super) predictor: Predictor<I>,
    scaling: Option<Vec<f64>>,
    pub(super) is_as_published: bool,
}

impl<I: Interval> RegionOptions<I> {
    /// The places of the parameters among the variables, from 0, with the tangent as the predictor.
    pub fn new(parameters: &[usize]) -> Self {
        let (parameters, predictor) = (parameters.to_vec(), Predictor::tangent());
        Self { parameters, predictor, scaling: None, is_as_published: false }
    }

    /// Chooses the predictor.
    pub fn predictor(mut self, predictor: Predictor<I>) -> Self {
        self.predictor = predictor;
        self
    }

    /// The unit in which each variable's radius is measured; ones by default. In the paper, those of
    /// the unknowns are `v` and those of the parameters `y`.
    pub fn scaling(mut self, scaling: &[f64]) -> Self {
        self.scaling = Some(scaling.to_vec());
        self
    }

    /// Takes the bounds exactly as Ponleitner and Schichl do: over the whole search box, and with no
    /// cancellation along the predictor. It reproduces their figures, with a smaller region.
    pub fn as_published(mut self) -> Self {
        self.is_as_published = true;
        self
    }

    pub(super) fn checked_scaling(&self, variables: usize) -> Result<Vec<I>, Error> {
        let Some(scaling) = &self.scaling else { return Ok(vec![I::one(); variables]) };
        Error::check_length("the scaling", scaling.len(), variables)?;
        if !scaling.iter().all(|&scale| scale > 0.0 && scale.is_finite()) {
            return Err(Error::Setting { what: "the scaling", needs: "positive numbers" });
        }
        Ok(scaling.iter().map(|&scale| I::from_f64(scale)).collect())
    }
}

impl<I: Interval> From<&[usize]> for RegionOptions<I> {
    fn from(parameters: &[usize]) -> Self {
        Self::new(parameters)
    }
}

impl<I: Interval, const N: usize> From<&[usize; N]> for RegionOptions<I> {
    fn from(parameters: &[usize; N]) -> Self {
        Self::new(parameters)
    }
}
