//! A user's own contractor, as a setting.

use std::fmt;
use std::sync::Arc;

use super::Solver;
use crate::interval::{F64, Interval};
use crate::kernel::contract::Contractor;

/// Makes one for each thread.
#[derive(Clone)]
pub(super) struct Trusted(pub(super) Arc<dyn Fn() -> Box<dyn Contractor<F64>> + Send + Sync>);

impl fmt::Debug for Trusted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Trusted")
    }
}

impl<I: Interval> Solver<I> {
    /// Gives each box of `solve`, `cover`, `curves` or your own question to a contractor of yours
    /// first. Each thread calls `make` for its own. It sees `f64` intervals at every precision.
    ///
    /// **It is trusted:** a solution that it cuts off may be lost without notice.
    /// [`Stats::trusted_steps`](super::Stats::trusted_steps) counts its uses, and the report says so.
    pub fn trusting<C: Contractor<F64> + 'static>(
        mut self,
        make: impl Fn() -> C + Send + Sync + 'static,
    ) -> Self {
        self.settings.trusted = Some(Trusted(Arc::new(move || Box::new(make()))));
        self
    }
}
