//! Entries, rows, columns and blocks of an array.

use super::array::{Array, Shape};
use super::builder::Builder;
use crate::model::error::{ErrorKind, Fault};

/// The first and last index as written, or `None` for all.
pub(super) type Span = Option<(i64, i64)>;

impl Builder {
    /// Indices count from `base`. One alone picks rows, or else the entries of a row.
    #[inline]
    pub(super) fn pick(
        &mut self,
        array: &Array,
        first: Span,
        second: Option<Span>,
        base: i64,
    ) -> Result<Array, Fault> {
        let whole = array.shape();
        let (rows, columns) = match second {
            Some(second) => (first, second),
            None if whole.rows == 1 => (None, first),
            None => (first, None),
        };
        let (top, rows) = self.within(rows, whole.rows, base, whole)?;
        let (left, columns) = self.within(columns, whole.columns, base, whole)?;
        self.tabulate(Shape { rows, columns }, |_, i, j| Ok(array.entry(top + i, left + j)))
    }

    /// The start from zero, and the length.
    #[inline]
    fn within(
        &self,
        span: Span,
        size: usize,
        base: i64,
        of: Shape,
    ) -> Result<(usize, usize), Fault> {
        let Some((first, last)) = span else { return Ok((0, size)) };
        let greatest = base + size as i64 - 1;
        if base <= first && first <= last && last <= greatest {
            return Ok(((first - base) as usize, (last - first + 1) as usize));
        }
        let fault = |cause| self.fault(ErrorKind::Index, cause);
        if first > last {
            return Err(fault(format!("the index range {first}:{last} is empty")));
        }
        let index = if first < base { first } else { last };
        let cause = format!("the index {index} is outside {base} to {greatest}, for {of}");
        Err(fault(cause).fix_if(match (base, index) {
            _ if of == Shape::NUMBER => Some(MISSING_TIMES),
            (1, 0) => Some("`x(i)` counts from 1, and `x[i]` from 0"),
            (0, _) if index == size as i64 => Some("`x[i]` counts from 0, and `x(i)` from 1"),
            _ => None,
        }))
    }
}

pub(super) const MISSING_TIMES: &str = "to multiply, write `*` before the bracket";
