//! The parameters for which one known solution persists.

mod around;
pub(crate) mod fit;
mod options;
mod predictor;

pub use around::region;
pub use options::RegionOptions;
pub use predictor::Predictor;
