//! Steps that shrink a box and lose no solution. Each is usable alone.
//!
//! ```
//! use boxwise::contract::{Contractor, Hc4, Outcome};
//! use boxwise::function::{Function, Real, System};
//! use boxwise::interval::{F64, Interval};
//!
//! struct Circle;
//!
//! impl System<2, 1> for Circle {
//!     fn eval<T: Real>(&self, [x, y]: [T; 2]) -> [T; 1] {
//!         [x.sqr() + y.sqr() - 25]
//!     }
//! }
//!
//! let function = Circle.compile::<F64>()?;
//! let mut x = [F64::new(3.0, 9.0), F64::new(0.0, 9.0)];
//! assert_eq!(Hc4::new(function.tape().unwrap()).contract(&mut x), Outcome::Unknown);
//! assert_eq!(x, [F64::new(3.0, 5.0), F64::new(0.0, 4.0)]);
//! # Ok::<(), boxwise::Error>(())
//! ```

mod componentwise;
mod hc4;
mod homogeneous;
mod live;
mod newton;
mod propagation;
mod relaxation;
mod shaving;
pub(crate) mod taylor;
mod trusted;

pub use componentwise::{Componentwise, IndexLists};
pub use hc4::Hc4;
pub use homogeneous::{Center, Homogeneous};
pub(crate) use live::{AtGap, Compiled, Propagator, Subsystem};
pub use newton::{GaussSeidel, Krawczyk};
pub(crate) use newton::{Linearisation, Newton};
pub(crate) use propagation::Redundancy;
pub(crate) use relaxation::Planes;
pub use relaxation::Relaxation;
pub use shaving::Shaving;

use std::fmt;

use crate::function::Function;
use crate::interval::Interval;

/// What a contraction learnt about a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub enum Outcome {
    /// It holds no solution. Its sides no longer mean anything.
    Empty,
    /// It may hold solutions.
    Unknown,
    /// It holds at least one root of the equations.
    HoldsRoot,
}

impl Outcome {
    pub(crate) fn empty_unless(remains: bool) -> Self {
        if remains { Self::Unknown } else { Self::Empty }
    }
}

/// A way to shrink boxes. It owns its working memory, so each thread needs its own.
pub trait Contractor<I: Interval> {
    /// Shrinks `x` without losing a solution in it.
    ///
    /// # Panics
    ///
    /// If `x` has not one interval per variable.
    fn contract(&mut self, x: &mut [I]) -> Outcome;
}

/// Shows only the name, since the fields are working memory.
macro_rules! debug_by_name {
    ($([$($generics:tt)*] $name:ident $arguments:ty;)*) => {$(
        impl<$($generics)*> fmt::Debug for $arguments {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    )*};
}

debug_by_name! {
    [I] Shaving Shaving<I>;
    [I] Relaxation Relaxation<'_, I>;
    [I: Interval, F: Function<I>] GaussSeidel GaussSeidel<'_, I, F>;
    [I: Interval, F: Function<I>] Krawczyk Krawczyk<'_, I, F>;
    [I: Interval, F: Function<I>] Homogeneous Homogeneous<'_, I, F>;
    [I: Interval, F: Function<I>] Componentwise Componentwise<'_, I, F>;
}
