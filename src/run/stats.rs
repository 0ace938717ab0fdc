//! How a search ended, and how much it did.

use serde::{Deserialize, Serialize};

use super::bookmark::Bookmark;

/// How much of the question is answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// All of it.
    Complete,
    /// The search finished, but some small boxes could be neither proved nor excluded.
    Undecided,
    /// The search ended early, and some boxes are pending.
    Stopped,
}

impl Status {
    pub(crate) fn new(has_pending: bool, has_undecided: bool) -> Self {
        match (has_pending, has_undecided) {
            (true, _) => Self::Stopped,
            (_, true) => Self::Undecided,
            _ => Self::Complete,
        }
    }
}

/// Why a search ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The time limit passed.
    Timeout,
    /// The limit on boxes was reached.
    MaxBoxes,
    /// The caller asked for it.
    Cancelled,
    /// The solutions seem to form a curve or a surface, which cannot be listed point by point.
    Continuum,
    /// The results so far fill the memory that they may use.
    MaxMemory,
    /// As many roots are proved as were asked for.
    First,
}

macro_rules! stats {
    ($($(#[$doc:meta])* $count:ident,)+) => {
        /// The work of a search. The counts of a finished one repeat exactly on the same kernels,
        /// with any number of threads.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(default)]
        #[non_exhaustive]
        pub struct Stats {
            $($(#[$doc])* pub $count: u64,)+
            /// The time on the clock.
            pub seconds: f64,
            #[serde(skip)]
            pub(crate) bookmark: Bookmark,
        }

        impl Stats {
            pub(crate) fn add(&mut self, other: &Self) {
                $(self.$count = self.$count.saturating_add(other.$count);)+
                self.seconds += other.seconds;
                self.bookmark.add(&other.bookmark);
            }
        }
    };
}

stats! {
    /// Boxes examined.
    boxes,
    /// Boxes cut in two.
    bisections,
    /// Evaluations of one equation, outside propagation.
    function_evaluations,
    /// Entries of Jacobian and slope matrices evaluated, zeros included.
    jacobian_evaluations,
    /// Runs of constraint propagation on a whole box.
    propagation_steps,
    /// Variables shaved.
    shaving_steps,
    /// Linear relaxations.
    relaxation_steps,
    /// Gauss-Seidel steps that contract a box.
    gauss_seidel_steps,
    /// Krawczyk steps.
    krawczyk_steps,
    /// Steps of the componentwise operator.
    componentwise_steps,
    /// Contractions by Taylor models.
    taylor_steps,
    /// Steps that prove and narrow a root, or clear the region around it.
    verification_steps,
    /// Uses of a contractor from [`Solver::trusting`](super::Solver::trusting). Unless there are
    /// none, every claim that a box is empty rests on it.
    #[serde(skip_serializing_if = "num_traits::Zero::is_zero")]
    trusted_steps,
}
