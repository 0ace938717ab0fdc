//! Proofs about curves as text and back, bit for bit, since they hold for those very numbers.
//!
//! A field takes `#[serde(with = "saved::sides")]` and the like. These check lengths and indices,
//! and fail outside [`restore`], so nothing else can read a proof from text.

use std::cell::Cell;

use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub(crate) use crate::interval::exact::side;
use crate::interval::{Interval, exact};

thread_local! {
    /// The number of variables, while a state is being restored.
    static VARIABLES: Cell<Option<usize>> = const { Cell::new(None) };
}

/// `None` if the number type cannot be written exactly.
pub(crate) fn save(state: &impl Serialize) -> Option<String> {
    serde_json::to_string(state).ok()
}

/// The one way to a proved value without its proof. It **trusts** that [`save`] wrote `text` for the
/// same equations and box, and checks only that it is well formed for so many variables.
pub(crate) fn restore<T: DeserializeOwned>(text: &str, variables: usize) -> Option<T> {
    VARIABLES.set(Some(variables).filter(|&count| count >= 2));
    let state = serde_json::from_str(text).ok();
    VARIABLES.set(None);
    state
}

fn checked<T, E: Error>(value: T, fits: impl Fn(&T, usize) -> bool) -> Result<T, E> {
    let fits = VARIABLES.get().is_some_and(|variables| fits(&value, variables));
    if fits { Ok(value) } else { Err(E::custom("it does not fit the number of variables")) }
}

/// The place of a variable.
pub(crate) fn place<'de, D: Deserializer<'de>>(from: D) -> Result<usize, D::Error> {
    checked(usize::deserialize(from)?, |&place, variables| place < variables)
}

/// A list with one entry per variable.
pub(crate) fn each<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    from: D,
) -> Result<Vec<T>, D::Error> {
    checked(Vec::deserialize(from)?, |list, variables| list.len() == variables)
}

/// A box.
pub(crate) mod sides {
    pub(crate) use super::exact::sides::serialize;
    use super::*;

    pub(crate) fn deserialize<'de, I: Interval, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Vec<I>, D::Error> {
        checked(exact::sides::deserialize(from)?, |x, variables| x.len() == variables)
    }
}

/// A float by its bits, since JSON has no infinities and is not read back exactly.
pub(crate) mod float {
    use super::*;

    pub(crate) fn serialize<S: Serializer>(x: &f64, to: S) -> Result<S::Ok, S::Error> {
        x.to_bits().serialize(to)
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<f64, D::Error> {
        u64::deserialize(from).map(f64::from_bits)
    }
}

/// A float per variable.
pub(crate) mod floats {
    use super::*;

    pub(crate) fn serialize<S: Serializer>(x: &[f64], to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(x.iter().map(|x| x.to_bits()))
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<f64>, D::Error> {
        Ok(each(from)?.into_iter().map(f64::from_bits).collect())
    }
}
