//! A user's own contractor on a box under search.
//!
//! **Assumption.** It keeps the law of [`Contractor`]. Nothing here can check that, so the search
//! counts each use, and its report says that it rests on the user's word.

use super::{Contractor, Outcome};
use crate::function::Function;
use crate::interval::convert::{outward, outward_box};
use crate::interval::{F64, Interval};
use crate::kernel::live::{Live, Narrowed};

impl<'b, I: Interval, F: Function<I>> Live<'b, I, F> {
    /// Keeps what `contractor` leaves of the box, which it sees rounded outward. A tile stays whole.
    pub(crate) fn contract_on_trust(
        self,
        contractor: &mut dyn Contractor<F64>,
        uses: &mut u64,
    ) -> Narrowed<'b, I, F> {
        if self.problem.split.is_some() {
            return Ok(self);
        }
        *uses += 1;
        self.narrow(|x, _| {
            let mut left: Vec<F64> = outward_box(x);
            contractor.contract(&mut left) != Outcome::Empty
                && x.iter_mut().zip(&left).all(|(side, left)| {
                    *side = side.intersect(&outward(left));
                    !side.is_empty()
                })
        })
    }
}
