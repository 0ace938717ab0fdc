//! The checksum of a JSON report: that of its text as it is first written, up to the checksum and
//! without white space. A reader hashes the content in that form, whatever form it came in.

use std::borrow::Cow;
use std::cell::Cell;
use std::{fmt, io};

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;

use crate::digest::Digest;

/// The order of the fields in any object. Others follow these, by the alphabet. So that is where a
/// new field must be written, and then every version can check it.
#[rustfmt::skip]
const ORDER: &[&str] = &[
    "box", "point", "unique_in", "on_boundary", "proved", "inner", "small_residual", "unknowns",
    "blurred", "reason", "part", "cut", "closed", "ends", "folds", "possible_folds", "steps",
    "format", "status", "stop", "variables", "precision", "origin", "shard", "command", "roots",
    "boxes", "curves", "region", "parameter_names", "unknown_names", "mu", "parameters", "solution",
    "by", "center", "scaling", "predictor", "inclusion_radius", "exclusion_radius", "bounded_on",
    "reached", "search_box", "shares", "feasible", "infeasible", "boundary", "undecided", "pending",
    "pending_shares", "state",
];

/// Where a field stands in [`ORDER`]. All others come last.
pub(super) fn rank(name: &str) -> usize {
    ORDER.iter().position(|known| *known == name).unwrap_or(usize::MAX)
}

/// The fields in which even a whole number is written with a point.
const FRACTIONS: [&str; 3] = ["shares", "pending_shares", "share_done"];

/// Far more objects within one another than a report has.
const DEEPEST: u32 = 12;

/// Adds what passes through it to a sum.
pub(super) struct Summing<'a, W>(pub &'a Cell<Digest>, pub W);

impl<W: io::Write> io::Write for Summing<'_, W> {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.1.write_all(text)?;
        add(self.0, text);
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.1.flush()
    }
}

fn add(sum: &Cell<Digest>, text: &[u8]) {
    sum.set(sum.get().bytes(text.iter().copied().filter(|byte| !byte.is_ascii_whitespace())));
}

/// What the checksum of this report must be.
pub(super) fn expected(json: &str) -> serde_json::Result<Digest> {
    let sum = Cell::new(Digest::new());
    Hashing { sum: &sum, before: "", depth: 0, order: ORDER, is_fraction: false }.of(json)?;
    Ok(sum.get())
}

/// Adds one value to the sum, as it was first written.
#[derive(Clone, Copy)]
struct Hashing<'a> {
    sum: &'a Cell<Digest>,
    /// The punctuation in front of it.
    before: &'static str,
    depth: u32,
    order: &'static [&'static str],
    is_fraction: bool,
}

#[derive(Deserialize)]
struct Name<'a>(#[serde(borrow)] Cow<'a, str>);

impl Hashing<'_> {
    fn of(self, json: &str) -> serde_json::Result<()> {
        self.deserialize(&mut serde_json::Deserializer::from_str(json))
    }

    fn scalar<E: de::Error>(self, value: impl Serialize) -> Result<(), E> {
        serde_json::to_writer(Summing(self.sum, io::sink()), &value).map_err(E::custom)
    }
}

impl<'de> DeserializeSeed<'de> for Hashing<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        add(self.sum, self.before.as_bytes());
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Hashing<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a part of a report")
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.scalar(())
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<(), E> {
        self.scalar(value)
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<(), E> {
        self.scalar(value)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<(), E> {
        self.scalar(value)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<(), E> {
        if self.is_fraction { self.scalar(value as f64) } else { self.scalar(value) }
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<(), E> {
        self.scalar(value)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        add(self.sum, b"[");
        let mut before = "";
        while entries.next_element_seed(Self { before, ..self })?.is_some() {
            before = ",";
        }
        add(self.sum, b"]");
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        if self.depth == DEEPEST {
            return Err(de::Error::custom("it is nested too deeply"));
        }
        let mut fields = Vec::new();
        while let Some((Name(name), value)) = entries.next_entry::<_, &RawValue>()? {
            // The statistics hold no claim, and differ from run to run.
            if self.depth > 0 || !matches!(&*name, "checksum" | "stats") {
                let place = self.order.iter().position(|known| *known == name);
                fields.push((place.unwrap_or(usize::MAX), name, value));
            }
        }
        fields.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
        add(self.sum, b"{");
        for (index, (_, name, value)) in fields.iter().enumerate() {
            add(self.sum, if index == 0 { b"" } else { b"," });
            self.scalar::<A::Error>(name)?;
            let field = Self {
                before: ":",
                depth: self.depth + 1,
                order: if name == "origin" { &["model"] } else { ORDER },
                is_fraction: self.is_fraction || FRACTIONS.contains(&&**name),
                ..self
            };
            field.of(value.get()).map_err(de::Error::custom)?;
        }
        add(self.sum, if self.depth == 0 { b"," } else { b"}" });
        Ok(())
    }
}
