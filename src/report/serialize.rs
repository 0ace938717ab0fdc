//! serde's traits for the library's results, in the form that a report gives them.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::bounds::{Bound, Side};
use super::cover::DecimalCell;
use super::curve::{DecimalCurve, DecimalEnd, DecimalStep, end_name};
use super::json::{STATUSES, STOPS};
use super::pave::{BoundaryTile, FeasibleTile};
use super::region::DecimalRegion;
use super::solve::ProvedRoot;
use super::verify::ProvedGuess;
use super::{Report, Reportable, Saved, UndecidedBox};
use crate::interval::{F64, Interval};
use crate::kernel::cell::Cell;
use crate::kernel::curve::{Curve, End, EndReason, Step};
use crate::kernel::region::Region;
use crate::kernel::root::Root;
use crate::kernel::tile::{Feasible, Tile};
use crate::kernel::undecided::Undecided;
use crate::questions::attempt::{Attempt, Obstacle};
use crate::questions::cover::Cover;
use crate::questions::curve::{Curves, Trace};
use crate::questions::pave::Paving;
use crate::questions::solve::Solutions;
use crate::questions::verify::Verified;
use crate::run::{Answer, Findings, Stats, Status, Stop};

macro_rules! serialize_as {
    ($($kind:ty: |$it:ident| $form:expr;)+) => {$(
        impl<I: Interval> Serialize for $kind {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $it = self;
                $form.serialize(serializer)
            }
        }
    )+};
}

serialize_as! {
    Findings<I>: |it| Report::of_findings("solve", &names_in(it), it);
    Solutions<I>: |it| Report::of_solutions(&names_in(&it.0), it);
    Cover<I>: |it| Report::of_cover(&names_in(&it.0), it);
    Paving<I>: |it| Report::of_paving(&names(it.tiling().search_box.len()), it);
    Trace<I>: |it| {
        let boxes = it.curve().steps().iter().map(Step::enclosure);
        Report::of_trace(&names_of(it.stats(), boxes, it.undecided(), &[]), it)
    };
    Curves<I>: |it| {
        let boxes = it.curves().iter().flat_map(Curve::steps).map(Step::enclosure);
        Report::of_curves(&names_of(it.stats(), boxes, it.undecided(), it.pending()), it)
    };
    Attempt<Verified<I>, I>: |it| Report::of_verification(&names(it.reached().len()), it);
    Attempt<Region<I>, I>: |it| Report::of_region(&names(it.reached().len()), it);

    Root<I>: |it| ProvedRoot::new(it).ok_or_else(unprintable::<S>)?;
    Verified<I>: |it| Some(ProvedGuess::new(Some(it)))
        .filter(|(_, left_out)| left_out.is_empty())
        .ok_or_else(unprintable::<S>)?
        .0;
    Undecided<I>: |it| UndecidedBox::new(it);
    Cell<I>: |it| DecimalCell::new(it);
    Curve<I>: |it| DecimalCurve::new(it);
    Step<I>: |it| DecimalStep::new(it);
    End<I>: |it| DecimalEnd::new(it);
    Region<I>: |it| DecimalRegion::new(&names(it.center().len()), it);
    Feasible<I>: |it| FeasibleTile::new(it);
}

impl<I: Interval> Serialize for Tile<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.unknowns() {
            Some(_) => BoundaryTile::new(self).serialize(serializer),
            None => super::pave::infeasible(self).serialize(serializer),
        }
    }
}

impl<J: Reportable> Serialize for Answer<'_, J> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.report().serialize(serializer)
    }
}

fn unprintable<S: Serializer>() -> S::Error {
    ser::Error::custom("the uniqueness of a root cannot be stated in decimals")
}

/// A result does not know the names of its variables, so they are those of a vector `x`.
fn names(count: usize) -> Vec<String> {
    (1..=count).map(|number| format!("x({number})")).collect()
}

fn names_in<I>(found: &Findings<I>) -> Vec<String> {
    let roots = found.roots().iter().map(Root::enclosure);
    let boxes = roots.chain(found.boxes().iter().map(Cell::enclosure));
    names_of(found.stats(), boxes, found.undecided(), found.pending())
}

/// A result from one of the first reports has no subject, and only its boxes tell.
fn names_of<'a, I>(
    stats: &Stats,
    boxes: impl Iterator<Item = &'a [I]>,
    undecided: &'a [Undecided<I>],
    pending: &'a [Vec<I>],
) -> Vec<String> {
    let open = undecided.iter().map(Undecided::enclosure).chain(pending.iter().map(Vec::as_slice));
    let sides = boxes.chain(open).next().map(<[I]>::len);
    names(sides.or(stats.bookmark.subject.as_ref().map(|it| it.variables())).unwrap_or(0))
}

/// As [`Saved::from_json`], so it checks the checksum. The format must describe itself, as JSON does.
impl<'de> Deserialize<'de> for Saved {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let json = serde_json::Value::deserialize(deserializer)?.to_string();
        Self::from_json(json.as_bytes()).map_err(de::Error::custom)
    }
}

/// `["lo", "hi"]` with every digit, so that it comes back as it was; `null` if it is empty.
impl Serialize for F64 {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let in_full = || Side::exact(self).unwrap_or_else(|| Side::outer(self));
        (!self.is_empty()).then(in_full).serialize(serializer)
    }
}

/// The least interval that holds both decimals.
impl<'de> Deserialize<'de> for F64 {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Some(Side(lo, hi)) = Option::deserialize(deserializer)? else {
            return Ok(Self::empty());
        };
        if lo > hi || lo == Bound::Infinity || hi == Bound::MinusInfinity {
            return Err(de::Error::custom(format_args!("no number lies between {lo} and {hi}")));
        }
        let around = |bound| match bound {
            Bound::Finite(decimal) => Self::from_decimal(&decimal),
            _ => Self::entire(),
        };
        Ok(Self::new(around(lo).lo(), around(hi).hi()))
    }
}

macro_rules! words {
    ($($kind:ty: $words:ident;)+) => {$(
        impl Serialize for $kind {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.word())
            }
        }

        impl<'de> Deserialize<'de> for $kind {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let word = String::deserialize(deserializer)?;
                let known = $words.into_iter().find(|it| it.word() == word);
                let expected = || $words.map(Self::word).join(", ");
                known.ok_or_else(|| de::Error::custom(format!("`{word}` is none of {}", expected())))
            }
        }
    )+};
}

words! {
    Status: STATUSES;
    Stop: STOPS;
}

impl Serialize for EndReason {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(end_name(*self))
    }
}

impl Serialize for Obstacle {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.kind())
    }
}
