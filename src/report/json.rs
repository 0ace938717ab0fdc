//! The JSON form: one line per field, and one per entry of a field's list.

use std::cell::Cell;
use std::io::{self, BufWriter, Write};

use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use super::checksum::Summing;
use super::packed::Compressed;
use super::settings::Settings;
use super::values::Showing;
use super::{Body, FORMAT, Origin, PlainBox, Report, UndecidedBox};
use crate::digest::Digest;
use crate::run::{Portion, Status, Stop};

/// The fields of a [`Report`], in the order that its [checksum](super::checksum) prescribes.
#[derive(Serialize)]
struct Layout<'a> {
    format: u32,
    status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    stop: Option<Stop>,
    variables: &'a [String],
    precision: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    origin: Option<&'a Origin>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shard: Option<Portion>,
    #[serde(flatten)]
    findings: &'a Body,
    undecided: &'a [UndecidedBox],
    pending: &'a Compressed<PlainBox>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pending_shares: &'a [f64],
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    for_all: &'a [String],
    #[serde(skip_serializing_if = "Settings::is_empty")]
    settings: &'a Settings,
    #[serde(skip_serializing_if = "Option::is_none")]
    share_done: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shown: Option<&'a Showing>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    stability: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    subject: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    worklist: Option<&'a str>,
    /// `None` while [`Lines`] works it out.
    #[serde(skip_serializing_if = "Option::is_none")]
    checksum: Option<Digest>,
    /// The last field, since the checksum covers those before it.
    stats: &'a serde_json::Value,
}

/// With the fields and the checksum of [`Report::to_json`], so that it can be read as a
/// [`Saved`](super::Saved).
impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let checksum = self.write_lines(&mut io::sink()).map_err(serde::ser::Error::custom)?;
        self.layout(Some(checksum)).serialize(serializer)
    }
}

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
        self.write_lines(&mut out).map(drop)
    }

    /// Gives the checksum.
    fn write_lines(&self, out: &mut dyn Write) -> io::Result<Digest> {
        let (sum, checksum) = (&Cell::new(Digest::new()), &Cell::new(Digest::new()));
        let mut out = Summing(sum, BufWriter::with_capacity(1 << 16, out));
        let lines = Lines { depth: 0, filled: false, sum, sum_before_field: None, checksum };
        self.layout(None)
            .serialize(&mut serde_json::Serializer::with_formatter(&mut out, lines))?;
        out.write_all(b"\n").and_then(|()| out.flush()).map(|()| checksum.get())
    }

    fn layout(&self, checksum: Option<Digest>) -> Layout<'_> {
        Layout {
            format: FORMAT,
            status: self.status,
            stop: self.stop,
            variables: &self.variables,
            precision: self.precision,
            origin: self.origin.as_ref(),
            shard: self.shard,
            findings: &self.findings,
            undecided: &self.undecided,
            pending: &self.pending,
            pending_shares: &self.pending_shares,
            state: self.state.as_deref(),
            for_all: match &self.findings {
                Body::Pave(tiles) => &tiles.for_all,
                _ => &[],
            },
            settings: &self.settings,
            share_done: self.share_done,
            shown: self.findings.as_text().showing(),
            stability: self.findings.as_text().has_stability(),
            subject: self.subject.as_deref(),
            worklist: self.worklist.as_deref(),
            checksum,
            stats: &self.stats,
        }
    }
}

pub(super) const STATUSES: [Status; 3] = [Status::Complete, Status::Undecided, Status::Stopped];

impl Status {
    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Complete => "complete",
            Self::Undecided => "undecided",
            Self::Stopped => "stopped",
        }
    }
}

pub(super) const STOPS: [Stop; 6] =
    [Stop::Timeout, Stop::MaxBoxes, Stop::MaxMemory, Stop::First, Stop::Cancelled, Stop::Continuum];

impl Stop {
    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Timeout => "timeout",
            Self::MaxBoxes => "max-boxes",
            Self::MaxMemory => "max-memory",
            Self::First => "first",
            Self::Cancelled => "cancelled",
            Self::Continuum => "continuum",
        }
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
    checksum: &'a Cell<Digest>,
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
            self.checksum.set(sum);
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
