//! All that is computed in plain floats. Any result here may be garbage: the kernel takes it as a
//! suggestion, and checks it in intervals.

pub(crate) mod blocks;
pub(crate) mod cut;
pub(crate) mod factor;
pub(crate) mod inverse;
pub(crate) mod newton;
pub(crate) mod optimal_row;
pub(crate) mod pivots;
pub(crate) mod preconditioner;
pub(crate) mod scale;
pub(crate) mod simplex;
