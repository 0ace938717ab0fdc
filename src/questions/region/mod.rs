//! For which parameters a solution exists: around one solution, or over the whole box.

mod around;
pub(crate) mod fit;
mod options;
mod predictor;
mod split;

pub use around::{Region, region};
pub use options::RegionOptions;
pub use predictor::Predictor;
pub(crate) use split::Split;
