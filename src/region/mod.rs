//! For which parameters a solution exists: around one solution, or over the whole box.

mod around;
mod fit;
mod options;
mod pave;
mod predictor;
mod split;

pub use around::{Region, region};
pub use options::RegionOptions;
pub use pave::{Feasible, PaveOptions, Paving, Tile, pave};
pub use predictor::Predictor;
pub(crate) use split::Split;
