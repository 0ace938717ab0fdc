//! The state of a walk as text and back, bit for bit, since its proofs hold for those very numbers.

use std::fmt::{Display, Write};
use std::str::{FromStr, Split};
use std::sync::Arc;

use super::chain::{Chain, Tip};
use super::stepper::Stride;
use super::walk::{Halt, Link};
use crate::digest::Digest;
use crate::interval::{Decimal, Interval};
use crate::kernel::arc::{Exit, Face, Piece, Point, Sleeve, Tube, Turn};
use crate::run::{Reason, Stop, Undecided};

/// Words with a comma after each. The first is a hash of the fields' names, so that a state with
/// other fields is refused and not misread. `None` if the number type cannot be written exactly.
pub(super) fn write(state: &dyn Fn(&mut String) -> Option<()>) -> Option<String> {
    let mut text = format!("{},", layout());
    state(&mut text).map(|()| text)
}

/// `None` unless all of `text` is a `T` with boxes of so many variables.
pub(super) fn read<T: Record>(text: &str, variables: usize) -> Option<T> {
    let mut words = Words { rest: text.strip_suffix(',')?.split(','), variables };
    (words.rest.next()? == layout().to_string()).then_some(())?;
    T::take(&mut words).filter(|_| words.rest.next().is_none())
}

fn layout() -> Digest {
    FIELDS.iter().fold(Digest::new(), |hash, name| hash.text(name))
}

pub(super) struct Words<'a> {
    rest: Split<'a, char>,
    variables: usize,
}

impl Words<'_> {
    fn parse<T: FromStr>(&mut self) -> Option<T> {
        self.rest.next()?.parse().ok()
    }
}

fn word(text: &mut String, word: impl Display) -> Option<()> {
    write!(text, "{word},").ok()
}

pub(super) trait Record: Sized {
    /// Whether a list of them is a box.
    const IS_SIDE: bool = false;

    fn put(&self, text: &mut String) -> Option<()>;
    fn take(words: &mut Words<'_>) -> Option<Self>;
}

macro_rules! records {
    ($($name:ident $(<$I:ident>)? { $($field:ident),+ })+) => {
        const FIELDS: &[&str] = &[$(stringify!($name), $(stringify!($field),)+)+];

        $(impl$(<$I: Interval>)? Record for $name$(<$I>)? {
            fn put(&self, text: &mut String) -> Option<()> {
                $(self.$field.put(text)?;)+
                Some(())
            }

            fn take(words: &mut Words<'_>) -> Option<Self> {
                Some(Self { $($field: Record::take(words)?),+ })
            }
        })+
    };
}

// Saved reports depend on these lists.
records! {
    Chain<I> { links, tips, is_closed }
    Link<I> { enclosure, point, turns, precision, piece, is_reversed, is_entered }
    Tip<I> { point, halt, stride, doubts }
    Point<I> { enclosure, parameter, is_alone, tangent }
    Piece<I> { tube, from, to, rising }
    Tube<I> { parameter, range, center, slope, unique, offsets, chords, bend }
    Sleeve<I> { parameter, reduced, inflated }
    Exit<I> { enclosure, outside_until }
    Undecided<I> { enclosure, reason }
    Stride { parameter, length }
    Face { variable, is_upper }
}

/// Two floats where they are the bounds, and otherwise `~` and decimals rounded outward.
impl<I: Interval> Record for I {
    const IS_SIDE: bool = true;

    fn put(&self, text: &mut String) -> Option<()> {
        if self.is_empty() {
            return word(text, "empty");
        }
        let (lo, hi) = self.to_f64s();
        if I::from_f64s(lo, hi) == *self {
            return lo.put(text).and(hi.put(text));
        }
        let ends = self.outer_decimals();
        (within::<I>(&ends) == *self).then_some(())?;
        word(text, "~").and(ends.put(text))
    }

    fn take(words: &mut Words<'_>) -> Option<Self> {
        match words.rest.next()? {
            "empty" => Some(I::empty()),
            "~" => Some(within(&Record::take(words)?)),
            lo => Some(I::from_f64s(lo.parse().ok()?, words.parse()?)),
        }
    }
}

/// The widest interval between two decimals, which undoes rounding outward to enough digits.
fn within<I: Interval>([lo, hi]: &[Option<Decimal>; 2]) -> I {
    I::new(
        lo.as_ref().map_or(I::entire().lo(), |lo| I::from_decimal(lo).hi()),
        hi.as_ref().map_or(I::entire().hi(), |hi| I::from_decimal(hi).lo()),
    )
}

macro_rules! words {
    ($($kind:ty),+) => {$(
        impl Record for $kind {
            fn put(&self, text: &mut String) -> Option<()> {
                word(text, self)
            }

            fn take(words: &mut Words<'_>) -> Option<Self> {
                words.parse()
            }
        }
    )+};
}

words!(bool, u32, Decimal);

impl Record for f64 {
    fn put(&self, text: &mut String) -> Option<()> {
        word(text, format_args!("{self:e}"))
    }

    fn take(words: &mut Words<'_>) -> Option<Self> {
        words.parse()
    }
}

/// The place of a variable.
impl Record for usize {
    fn put(&self, text: &mut String) -> Option<()> {
        word(text, self)
    }

    fn take(words: &mut Words<'_>) -> Option<Self> {
        words.parse().filter(|&place| place < words.variables)
    }
}

impl<T: Record> Record for Vec<T> {
    fn put(&self, text: &mut String) -> Option<()> {
        word(text, self.len())?;
        self.iter().try_for_each(|entry| entry.put(text))
    }

    fn take(words: &mut Words<'_>) -> Option<Self> {
        let length =
            words.parse().filter(|&length: &usize| !T::IS_SIDE || length == words.variables)?;
        (0..length).map(|_| T::take(words)).collect()
    }
}

impl<T: Record> Record for Option<T> {
    fn put(&self, text: &mut String) -> Option<()> {
        self.is_some().put(text)?;
        self.iter().try_for_each(|value| value.put(text))
    }

    fn take(words: &mut Words<'_>) -> Option<Self> {
        Some(if words.parse()? { Some(T::take(words)?) } else { None })
    }
}

impl<T: Record> Record for Arc<T> {
    fn put(&self, text: &mut String) -> Option<()> {
        T::put(self, text)
    }

    fn take(words: &mut Words<'_>) -> Option<Self> {
        T::take(words).map(Arc::new)
    }
}

impl<T: Record> Record for [T; 2] {
    fn put(&self, text: &mut String) -> Option<()> {
        self.iter().try_for_each(|entry| entry.put(text))
    }

    fn take(words: &mut Words<'_>) -> Option<Self> {
        Some([T::take(words)?, T::take(words)?])
    }
}

impl<A: Record, B: Record> Record for (A, B) {
    fn put(&self, text: &mut String) -> Option<()> {
        self.0.put(text).and(self.1.put(text))
    }

    fn take(words: &mut Words<'_>) -> Option<Self> {
        Some((A::take(words)?, B::take(words)?))
    }
}

impl Record for Reason {
    fn put(&self, text: &mut String) -> Option<()> {
        word(text, format_args!("{self:?}"))
    }

    fn take(words: &mut Words<'_>) -> Option<Self> {
        let name = words.rest.next()?;
        Self::ALL.into_iter().find(|reason| format!("{reason:?}") == name)
    }
}

impl<I: Interval> Record for Turn<I> {
    fn put(&self, text: &mut String) -> Option<()> {
        match self {
            Self::Steady { rising } => word(text, "steady").and(rising.put(text)),
            Self::Bend { enclosure, convex } => {
                word(text, "bend").and(enclosure.put(text)).and(convex.put(text))
            }
        }
    }

    fn take(words: &mut Words<'_>) -> Option<Self> {
        Some(match words.rest.next()? {
            "steady" => Self::Steady { rising: words.parse()? },
            "bend" => Self::Bend { enclosure: Record::take(words)?, convex: Record::take(words)? },
            _ => return None,
        })
    }
}

/// Why a walk was stopped is the report's to say.
impl<I: Interval> Record for Halt<I> {
    fn put(&self, text: &mut String) -> Option<()> {
        match self {
            Self::Exit(exit) => word(text, "exit").and(exit.put(text)),
            Self::Met(target) => word(text, "met").and(word(text, target)),
            Self::Stuck(zone) => word(text, "stuck").and(zone.put(text)),
            Self::Stopped(_) => word(text, "stopped"),
        }
    }

    fn take(words: &mut Words<'_>) -> Option<Self> {
        Some(match words.rest.next()? {
            "exit" => Self::Exit(Record::take(words)?),
            "met" => Self::Met(words.parse()?),
            "stuck" => Self::Stuck(Record::take(words)?),
            "stopped" => Self::Stopped(Stop::Cancelled),
            _ => return None,
        })
    }
}
