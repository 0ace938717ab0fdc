//! Exact algebra on a system as it was written. Coefficients are rational numbers of any size, so
//! nothing here is rounded, and what cancels is gone.

mod angles;
pub(crate) mod bivariate;
pub(crate) mod descartes;
mod divisor;
pub(crate) mod eliminate;
pub(crate) mod exact;
pub(crate) mod expansion;
pub(crate) mod face;
mod far;
mod ideal;
pub(crate) mod polynomial;
pub(crate) mod rational;
pub(crate) mod simplify;
pub(crate) mod square;
pub(crate) mod stand_in;
pub(crate) mod univariate;
mod write;

#[cfg(test)]
mod tests;
