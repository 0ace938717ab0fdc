//! Interval arithmetic: the traits that the solvers are written against, and the types we ship.

pub(crate) mod boxes;
pub(crate) mod convert;
mod decimal;
mod division;
mod double;
mod elementary;
pub(crate) mod exact;
mod float;
#[cfg(feature = "inari")]
mod inari;
mod kernels;
pub(crate) mod lanes;
#[cfg(feature = "mpfr")]
mod mp;
mod power;
pub(crate) mod probe;
mod reverse;
pub(crate) mod size;
pub(crate) mod special;
pub(crate) mod traits;

pub(crate) use decimal::Direction;
pub use decimal::{Decimal, ParseDecimalError};
pub use double::{DoubleDouble, DoubleWord};
pub use elementary::Elementary;
pub use float::F64;
#[cfg(feature = "inari")]
pub use inari::Inari;
pub use kernels::Kernels;
#[cfg(feature = "mpfr")]
pub use mp::{Mp, MpBound, Precision};
pub use probe::{Unsound, check_environment};
pub use traits::Interval;
#[cfg(feature = "mpfr")]
#[doc(no_inline)]
pub use typenum::{U64, U128, U256, U512, U1024, U2048, U4096};
