//! Elementary functions, kept apart so that a type such as exact rationals can do without.

use super::Interval;

/// The elementary functions of an interval type.
pub trait Elementary: Interval {}
