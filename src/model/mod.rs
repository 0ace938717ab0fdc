//! Models in Minibex, the language of IBEX.
//!
//! ```
//! use boxwise::model::Model;
//!
//! let model: Model = "
//!     Variables
//!       x[2] in [-2, 2];
//!     Constraints
//!       x'*x = 1;
//!       x(1)^2 = x(2);
//!     end"
//!     .parse()?;
//! assert_eq!(model.variables(), ["x(1)", "x(2)"]);
//! assert_eq!(model.equations(), 2);
//! # Ok::<(), boxwise::model::ModelError>(())
//! ```

mod builtin;
mod bytecode;
mod changes;
mod decode;
mod equations;
mod error;
pub(crate) mod expand;
mod fingerprint;
mod lexer;
mod limits;
mod parameters;
mod parse;
mod place;
mod prescan;
mod system;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::io::{self, Read};
use std::str::FromStr;
use std::sync::Arc;

pub use equations::ModelDomain;
pub use error::{ErrorKind, ModelError, Warning, WarningKind};
pub use limits::Limit;

use crate::function::graph::{Constraints, NodeId};
use changes::{Arguments, Changes};
use error::Fault;

/// Variables with their domains, and the equations and inequalities over them.
///
/// Its numbers are exact, so one model serves at every precision.
#[derive(Clone, Debug)]
pub struct Model {
    constraints: Arc<Constraints>,
    /// Without its constraints.
    expanded: expand::Expanded,
    warnings: Vec<Warning>,
    /// What it was read from, to be read again with other changes.
    text: Option<Arc<str>>,
    changes: Changes,
}

impl Model {
    fn new(mut expanded: expand::Expanded, warnings: Vec<Warning>) -> Self {
        let constraints = std::mem::take(&mut expanded.constraints).into();
        Self { constraints, expanded, warnings, text: None, changes: Changes::default() }
    }

    /// Reads the contents of a file in UTF-8, UTF-16, UTF-32 or Windows-1252.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, ModelError> {
        decode::decode(bytes)?.parse()
    }

    /// As [`from_bytes`](Self::from_bytes), from a stream. It stops at the limit on text, so an
    /// endless stream is refused.
    pub fn read(input: impl Read) -> Result<Self, ModelError> {
        let mut bytes = Vec::new();
        input.take(limits::TEXT_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        match decode::decode(&bytes)? {
            Cow::Borrowed(text) => text.parse(),
            Cow::Owned(text) => {
                drop(bytes);
                text.parse()
            }
        }
    }

    /// The names of the variables, in the order declared. Vectors and matrices give one for each
    /// entry, row by row: `x(1)`, `m(1,2)`.
    pub fn variables(&self) -> &[String] {
        &self.expanded.variables
    }

    /// The number of scalar equations.
    pub fn equations(&self) -> usize {
        self.constraints().equations.len()
    }

    /// The number of scalar inequalities.
    pub fn inequalities(&self) -> usize {
        self.constraints().inequalities.len()
    }

    /// Whether some constant is an interval. Each claim then holds for every value of it.
    pub fn has_interval_constants(&self) -> bool {
        self.expanded.has_interval_constants
    }

    /// What may be a mistake, in the order of the text; at most ten of each kind.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(crate) fn constraints(&self) -> &Arc<Constraints> {
        &self.constraints
    }

    /// Each variable's lower and upper bound: a constant expression, or `None` if it is infinite.
    pub(crate) fn bounds(&self) -> &[[Option<NodeId>; 2]] {
        &self.expanded.bounds
    }

    /// The temporaries of the constraints that stand outside any loop, entry by entry.
    pub(crate) fn temporaries(&self) -> &[(String, NodeId)] {
        &self.expanded.temporaries
    }

    /// What [`showing`](Self::showing) added, entry by entry and part by part.
    pub(crate) fn shown(&self) -> &[(String, NodeId)] {
        &self.expanded.shown
    }
}

impl FromStr for Model {
    type Err = ModelError;

    fn from_str(text: &str) -> Result<Self, ModelError> {
        decode::check_size(text.len())?;
        let text = text.trim_start_matches('\u{feff}');
        prescan::prescan(text).map_err(|fault| fault.in_text(text))?;
        let model = Self::from_text(text, &Arguments::default())?;
        Ok(Self { text: Some(text.into()), ..model })
    }
}

fn unreadable(error: io::Error) -> ModelError {
    let cause = format!("cannot read the model: {error}");
    Fault::new(ErrorKind::Io(error.kind()), 0, cause).in_text("")
}
