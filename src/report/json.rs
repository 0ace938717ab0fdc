//! The JSON form: one line per field, and one per entry of a field's list.

use std::cell::Cell;
use std::io::{self, BufWriter, Write};

use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use super::Report;
use super::checksum::Summing;
use crate::digest::Digest;
use crate::run::{Status, Stop};

impl Report {
    /// The report as JSON, with a final line end.
    pub fn to_json(&self) -> String {
        let mut bytes = Vec::new();
        self.write_json(&mut bytes).expect("a vector takes every byte");
        String::from_utf8(bytes).expect("JSON is UTF-8")
    }

    /// Writes [`to_json`](Self::to_json) piece by piece, so that the text is never in memory.
    /// `out` needs no buffer, and is flushed.
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        self.write_lines(&mut out)
    }

    fn write_lines(&self, out: &mut dyn Write) -> io::Result<()> {
        let sum = &Cell::new(Digest::new());
        let mut out = Summing(sum, BufWriter::with_capacity(1 << 16, out));
        let lines = Lines { depth: 0, filled: false, sum, sum_before_field: None };
        self.serialize(&mut serde_json::Serializer::with_formatter(&mut out, lines))?;
        out.write_all(b"\n").and_then(|()| out.flush())
    }
}

pub(super) fn status<S: Serializer>(status: &Status, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(match status {
        Status::Complete => "complete",
        Status::Undecided => "undecided",
        Status::Stopped => "stopped",
    })
}

pub(super) fn stop<S: Serializer>(stop: &Option<Stop>, serializer: S) -> Result<S::Ok, S::Error> {
    stop.map(stop_name).serialize(serializer)
}

pub(super) fn stop_name(stop: Stop) -> &'static str {
    match stop {
        Stop::Timeout => "timeout",
        Stop::MaxBoxes => "max-boxes",
        Stop::MaxMemory => "max-memory",
        Stop::First => "first",
        Stop::Cancelled => "cancelled",
        Stop::Continuum => "continuum",
    }
}

/// Breaks lines in the two outermost containers only, so that a box stays on one line, and puts
/// the checksum in front of `stats`.
struct Lines<'a> {
    depth: usize,
    /// Whether the container that is open has an entry yet.
    filled: bool,
    sum: &'a Cell<Digest>,
    /// Set while the name of one of the report's own fields is due.
    sum_before_field: Option<Digest>,
}

impl Lines<'_> {
    const BROKEN_DEPTH: usize = 2;

    fn open<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth += 1;
        self.filled = false;
        out.write_all(bracket)
    }

    fn entry<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.filled = true;
        match (self.depth <= Self::BROKEN_DEPTH, first) {
            (true, true) => self.new_line(out),
            (true, false) => out.write_all(b",").and_then(|()| self.new_line(out)),
            (false, true) => Ok(()),
            (false, false) => out.write_all(b", "),
        }
    }

    fn close<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        if self.filled && self.depth < Self::BROKEN_DEPTH {
            self.new_line(out)?;
        }
        self.filled = true;
        out.write_all(bracket)
    }

    fn new_line<W: Write + ?Sized>(&self, out: &mut W) -> io::Result<()> {
        write!(out, "\n{:1$}", "", 2 * self.depth)
    }
}

impl Formatter for Lines<'_> {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.entry(out, first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.entry(out, first)?;
        self.sum_before_field = (self.depth == 1).then(|| self.sum.get());
        Ok(())
    }

    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if let (Some(sum), "stats") = (self.sum_before_field.take(), text) {
            write!(out, "checksum\": \"{sum}\",\n  \"")?;
        }
        out.write_all(text.as_bytes())
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }
}
