//! The trusted steps. Only code in here can shrink, split or end a box under search, or build a
//! claim. What it takes from [`guess`](crate::guess) or from a question is only a suggestion.

pub(crate) mod cases;
pub(crate) mod cell;
pub(crate) mod census;
pub(crate) mod claims;
pub mod contract;
pub(crate) mod covering;
pub(crate) mod curve;
mod degree;
pub(crate) mod digits;
mod face;
pub(crate) mod infinity;
pub(crate) mod line;
pub(crate) mod linear;
pub(crate) mod live;
pub(crate) mod lone_root;
pub(crate) mod margins;
pub(crate) mod patchwork;
pub(crate) mod plane;
pub(crate) mod problem;
pub mod prove;
pub(crate) mod region;
pub(crate) mod restore;
pub(crate) mod root;
mod shadow;
pub(crate) mod split;
pub(crate) mod square;
pub(crate) mod stability;
pub(crate) mod symmetry;
pub(crate) mod tile;
pub(crate) mod tiling;
pub(crate) mod tolerance;
pub(crate) mod undecided;
pub(crate) mod value;
