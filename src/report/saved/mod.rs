//! A JSON report, read back.

mod curves;
mod findings;
mod released;
mod sides;

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;

use super::bounds::DecimalBox;
use super::json::STOPS;
use super::packed::Compressed;
use super::settings::Settings;
use super::values::{Showing, Values};
use super::{FORMAT, Origin, PlainBox, Report, UndecidedBox, checksum};
use crate::digest::Digest;
use crate::interval::Interval;
use crate::kernel::restore;
use crate::kernel::undecided::{Reason, Undecided};
use crate::run::tiers::{at_tier, tier_for};
use crate::run::{Findings, MergeError, Portion, Shard, Stats, Stop};
use sides::Reader;

/// Why a report cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The text ends too soon.
    #[error("the report is cut short")]
    CutShort,
    /// The text is not what was written, or is no report at all.
    #[error("the report is damaged: {0}")]
    Damaged(String),
    /// The report has this format, which a later version wrote.
    #[error("the report has the newer format {0}, and this version reads only format {FORMAT}")]
    NewerFormat(u64),
    /// The report is whole, but of another model, command, setting or precision.
    #[error("{0}")]
    Mismatch(String),
}

/// A report that was read from JSON and found whole. It gives back the library's results, in any
/// interval type with at least its precision, with every claim still true.
///
/// ```
/// use boxwise::report::{Origin, Report, Saved};
/// use boxwise::{Model, Solver, interval::F64};
///
/// let model: Model = "Variables x in [0, 100]; Constraints sin(x) = 0.5;".parse()?;
/// let begun = Solver::<F64>::new().max_boxes(10).solve(&model, model.domain())?;
/// let report = Report::of_solutions(model.variables(), &begun);
/// let json = report.with_origin(Origin::new(&model)).to_json();
///
/// let saved = Saved::from_json(json.as_bytes())?;
/// saved.check_origin(&Origin::new(&model))?;
/// let found = Solver::<F64>::new().resume_solve(&model, model.domain(), saved.solutions()?)?;
/// assert_eq!(found.roots().len(), 32);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Saved(Box<Fields>);

/// Those of every command, since a flattened or tagged part would be buffered whole.
#[derive(Clone, Debug, Deserialize)]
struct Fields {
    command: String,
    stop: Option<String>,
    variables: Vec<String>,
    precision: u32,
    origin: Option<Origin>,
    #[serde(default)]
    settings: Settings,
    shown: Option<Showing>,
    #[serde(default)]
    stability: bool,
    shard: Option<Portion>,
    roots: Option<Compressed<super::solve::ProvedRoot>>,
    boxes: Option<Compressed<super::cover::DecimalCell>>,
    parameter_names: Option<Vec<String>>,
    #[serde(default)]
    for_all: Vec<String>,
    search_box: Option<DecimalBox>,
    feasible: Option<Compressed<super::pave::FeasibleTile>>,
    infeasible: Option<Compressed<PlainBox>>,
    boundary: Option<Compressed<super::pave::BoundaryTile>>,
    undecided: Vec<UndecidedBox>,
    pending: Compressed<PlainBox>,
    #[serde(default)]
    pending_shares: Vec<f64>,
    state: Option<String>,
    subject: Option<String>,
    worklist: Option<String>,
    stats: Stats,
}

/// What says whether to read on. Another format may have another kind of checksum.
#[derive(Deserialize)]
struct Envelope {
    format: u64,
    checksum: Option<serde_json::Value>,
}

impl Saved {
    /// Reads what [`Report::to_json`] wrote, in UTF-8 or UTF-16. Another program may have written it
    /// out again, but its content must be the same.
    pub fn from_json(json: &[u8]) -> Result<Self, ReadError> {
        let text = decoded(json)?;
        let json = text.trim_start_matches('\u{feff}');
        if json.trim_ascii_start().bytes().next().is_some_and(|first| first != b'{') {
            return Err(damaged("it does not start as a JSON report does"));
        }
        // A number that breaks off is a fault of syntax to the parser.
        let breaks_off = json.ends_with(['.', 'e', 'E', '+', '-']);
        let unreadable = |error: serde_json::Error| match error.is_eof() || breaks_off {
            true => ReadError::CutShort,
            false => damaged(error),
        };
        let Envelope { format, checksum } = serde_json::from_str(json).map_err(unreadable)?;
        if format > u64::from(FORMAT) {
            return Err(ReadError::NewerFormat(format));
        }
        let checksum = checksum.and_then(|sum| Digest::deserialize(sum).ok());
        if checksum != Some(checksum::expected(json).map_err(damaged)?) {
            return Err(damaged("it does not match its checksum"));
        }
        let mut fields: Box<Fields> = serde_json::from_str(json).map_err(unreadable)?;
        let subject = fields.subject.take().map(|it| serde_json::from_str(&it)).transpose();
        fields.stats.bookmark.subject = subject.map_err(damaged)?;
        fields.stats.bookmark.notes = fields.worklist.take();
        fields.stats.bookmark.portion = fields.shard;
        fields.stats.bookmark.shares = std::mem::take(&mut fields.pending_shares);
        fields.origin.iter_mut().for_each(|origin| origin.of_model = fields.settings.clone());
        Ok(Self(fields))
    }

    /// The command that wrote it, such as `solve`.
    pub fn command(&self) -> &str {
        &self.0.command
    }

    /// The names, in the order of each box's sides.
    pub fn variables(&self) -> &[String] {
        &self.0.variables
    }

    /// The name and the value of each setting of its model, as [`Model::with_settings`](crate::Model::with_settings)
    /// takes them.
    pub fn settings(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.settings.iter()
    }

    pub(super) fn has_stability(&self) -> bool {
        self.0.stability
    }

    /// The bits with which it was computed.
    pub fn precision(&self) -> u32 {
        self.0.precision
    }

    /// The part of the box that it is about, unless that is the whole.
    pub fn shard(&self) -> Option<Shard> {
        self.0.shard.map(|portion| portion.shard)
    }

    /// The work done.
    pub fn stats(&self) -> &Stats {
        &self.0.stats
    }

    /// Refuses a report of another model or with other settings. Resuming that would prove nothing.
    pub fn check_origin(&self, wanted: &Origin) -> Result<(), ReadError> {
        let unknown = || Some("the report does not say which model it is of".to_owned());
        let difference = self.0.origin.as_ref().map_or_else(unknown, |it| it.difference(wanted));
        difference.map_or(Ok(()), |cause| Err(ReadError::Mismatch(cause)))
    }

    /// Refuses a report of another command.
    pub fn check_command(&self, wanted: &str) -> Result<(), ReadError> {
        let cause = || format!("the report is of `{}`, not of `{wanted}`", self.command());
        if self.command() == wanted { Ok(()) } else { Err(ReadError::Mismatch(cause())) }
    }

    /// As [`Report::merge`], in the number type `I`, which needs the precision of the finest shard.
    pub fn merge<I: Interval>(shards: &[Self]) -> Result<Report, MergeError> {
        let Fields { command, variables, origin, settings, shown, .. } = check_alike(shards)?;
        let read = |(place, shard): (usize, &Self)| {
            shard
                .findings::<I>(command)
                .map_err(|error| MergeError::new(error.to_string(), &[place]))
        };
        let parts = shards.iter().enumerate().map(read).collect::<Result<Vec<_>, _>>()?;
        let found = Findings::merge(parts)?;
        let mut report = Report::of_findings(command, variables, &found);
        if let Some(showing) = shown {
            // Each root keeps the box that a shard gave it, and that box holds no other.
            let values: BTreeMap<_, _> = shards.iter().flat_map(Self::values::<I>).collect();
            report = report.with_values(showing.clone(), found.roots(), &|root| {
                values.get(&DecimalBox::outer(root.enclosure())).cloned().unwrap_or_default()
            });
        }
        let report = report.with_stability(shards.iter().any(Self::has_stability));
        Ok(Report { origin: origin.clone(), settings: settings.clone(), ..report })
    }

    /// The values at each root, under its box as that is read in the number type `I`.
    fn values<I: Interval>(&self) -> impl Iterator<Item = (DecimalBox, Values)> {
        let reader = Reader { precision: self.precision(), sides: self.variables().len() };
        self.0.roots.iter().flat_map(Compressed::iter).filter_map(move |root| {
            Some((DecimalBox::outer(&reader.outer::<I>(&root.enclosure).ok()?), root.values))
        })
    }

    fn reader<I: Interval>(&self, command: &str) -> Result<Reader, ReadError> {
        self.check_command(command)?;
        if I::PRECISION < self.precision() {
            let (has, needs) = (I::PRECISION, self.precision());
            return Err(ReadError::Mismatch(format!("the report needs {needs} bits, not {has}")));
        }
        Ok(Reader { precision: self.precision(), sides: self.variables().len() })
    }

    fn undecided<I: Interval>(&self, reader: Reader) -> Result<Vec<Undecided<I>>, ReadError> {
        let read = |part: &UndecidedBox| {
            Ok(restore::undecided(
                Undecided::new(reader.outer(&part.enclosure)?, reason(part)),
                part.exists,
            ))
        };
        self.0.undecided.iter().map(read).collect()
    }

    fn pending<I: Interval>(&self, reader: Reader) -> Result<Vec<Vec<I>>, ReadError> {
        self.0.pending.iter().map(|part| reader.outer(&part.enclosure)).collect()
    }

    fn stop(&self) -> Option<Stop> {
        let known = |word| STOPS.into_iter().find(|stop| stop.word() == word);
        self.0.stop.as_deref().map(|word| known(word).unwrap_or(Stop::Cancelled))
    }
}

impl Report {
    /// One report from those of all the shards of a run, as by [`Findings::merge`].
    pub fn merge(shards: &[Saved]) -> Result<Self, MergeError> {
        let bits = tier_for(shards.iter().map(Saved::precision).max().unwrap_or(0));
        let bits = bits.map_err(|error| MergeError::new(error.to_string(), &[]))?;
        at_tier!(bits, <I> => Saved::merge::<I>(shards))
    }
}

/// A report starts with a byte-order mark or an ASCII character, which shows its encoding.
fn decoded(bytes: &[u8]) -> Result<Cow<'_, str>, ReadError> {
    let unit = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => u16::from_be_bytes,
        _ => {
            return str::from_utf8(bytes).map(Cow::from).map_err(|error| match error.error_len() {
                None => ReadError::CutShort,
                Some(_) => damaged("it is neither in UTF-8 nor in UTF-16"),
            });
        }
    };
    let units = bytes.as_chunks().0.iter().map(|pair| unit(*pair));
    char::decode_utf16(units).collect::<Result<_, _>>().map_err(damaged)
}

/// The first of the reports, if they are the shards of one run.
fn check_alike(shards: &[Saved]) -> Result<&Fields, MergeError> {
    for (place, shard) in shards.iter().enumerate() {
        let (first, blame) = (&shards[0].0, |cause| MergeError::new(cause, &[0, place]));
        shard.check_command(&first.command).map_err(|error| blame(error.to_string()))?;
        if let Some(origin) = &first.origin {
            shard.check_origin(origin).map_err(|error| blame(error.to_string()))?;
        }
        if shard.0.origin != first.origin || shard.0.variables != first.variables {
            return Err(blame("the report is of another model".to_owned()));
        }
        check_shown(first, &shard.0).map_err(blame)?;
    }
    Stats::of_shards(&shards.iter().map(Saved::stats).collect::<Vec<_>>())?;
    Ok(&shards[0].0)
}

/// Refuses a shard with values of other expressions than the `first` has.
fn check_shown(first: &Fields, shard: &Fields) -> Result<(), String> {
    let [wanted, own] = [first, shard].map(|it| it.shown.as_ref());
    if wanted.map(|it| it.fingerprint) == own.map(|it| it.fingerprint) {
        return Ok(());
    }
    let listed = |it: &Showing| format!("`{}`", it.names.join("`, `"));
    let [wanted, own] = [wanted, own].map(|it| it.map_or("nothing".to_owned(), listed));
    let wanted = if wanted == own { "another definition".to_owned() } else { wanted };
    Err(format!("the report shows {own}, against {wanted}; resume it with the same --show first"))
}

/// A reason is advice and no claim, so a kind that this version does not know may stand for any.
fn reason(part: &UndecidedBox) -> Reason {
    /// How the sentences start in the reports that have no kinds.
    const OPENINGS: [(&str, Reason); 4] = [
        ("the Jacobian", Reason::Singular),
        ("an equation", Reason::Irregular),
        ("the numbers", Reason::Overflow),
        ("the solutions", Reason::Continuum),
    ];
    let known = match &part.kind {
        Some(kind) => Reason::ALL.into_iter().find(|reason| reason.kind() == kind),
        None => OPENINGS.iter().find(|it| part.reason.starts_with(it.0)).map(|it| it.1),
    };
    known.unwrap_or(Reason::Precision)
}

fn damaged(cause: impl ToString) -> ReadError {
    ReadError::Damaged(cause.to_string())
}
