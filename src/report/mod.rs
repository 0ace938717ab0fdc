//! Results as decimals: text for people, JSON and CSV for programs, and pictures.
//!
//! A [`Report`] does not depend on the interval type. Each of its decimals is rounded in the
//! direction that keeps the claim true when it is read as an exact number.
//!
//! # serde
//!
//! Every result implements `Serialize`, in the form that the JSON report gives it: a whole one, such
//! as [`Solutions`](crate::Solutions) or an [`Answer`](crate::Answer), as a report, and a part, such
//! as a [`Root`](crate::Root), as its entry. Without a model, the variables are named `x(1)`, `x(2)`
//! and so on.
//!
//! No proof implements `Deserialize`, since any text could then pass for one. A whole report is read
//! as a [`Saved`], which checks its checksum. Plain data goes both ways: [`Status`], [`Stop`],
//! [`Stats`], [`Reason`](crate::Reason) and [`F64`](crate::interval::F64).

mod bounds;
mod checksum;
mod cover;
mod csv;
mod curve;
mod destination;
mod digits;
mod exact;
mod json;
mod origin;
mod packed;
mod pave;
mod plot;
mod region;
mod run;
mod saved;
mod serialize;
mod settings;
mod solve;
mod stability;
mod table;
mod text;
mod values;
mod verify;

use serde::{Deserialize, Serialize};

use crate::interval::Interval;
use crate::kernel::undecided::Undecided;
use crate::questions::pave::Paving;
use crate::run::{Findings, Portion, Stats, Status, Stop};
use bounds::DecimalBox;
pub use destination::Destination;
pub use origin::Origin;
use packed::{Compressed, pack_fields};
pub use plot::{Axes, AxisError, Mark, Plot, Style};
pub use run::Reportable;
pub use saved::{ReadError, Saved};
use settings::Settings;

/// The version of the JSON layout.
const FORMAT: u32 = 1;

/// The answer to one question. `Display` gives the text for people,
/// [`write_json`](Self::write_json) the JSON, and [`write_csv`](Self::write_csv) the CSV.
#[derive(Clone, Debug)]
pub struct Report {
    status: Status,
    stop: Option<Stop>,
    variables: Vec<String>,
    precision: u32,
    origin: Option<Origin>,
    settings: Settings,
    shard: Option<Portion>,
    findings: Body,
    undecided: Vec<UndecidedBox>,
    pending: Compressed<PlainBox>,
    pending_shares: Vec<f64>,
    /// What a stopped curve needs to go on.
    state: Option<String>,
    share_done: Option<f64>,
    /// Which equations and box it is about, to the precision of the search.
    subject: Option<String>,
    /// What the search knew of each pending box.
    worklist: Option<String>,
    stats: serde_json::Value,
}

/// The part of a report that differs between commands. The variant's name is the JSON's `command`.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "command", rename_all = "lowercase")]
enum Body {
    Solve(solve::Roots),
    Cover(cover::Covering),
    Verify(verify::Verification),
    Region(Box<region::Surroundings>),
    Pave(pave::Tiles),
    Trace(curve::CurveList),
    Curves(curve::CurveList),
}

impl Body {
    fn as_text(&self) -> &dyn text::Text {
        match self {
            Self::Solve(roots) => roots,
            Self::Cover(covering) => covering,
            Self::Verify(verification) => verification,
            Self::Region(surroundings) => &**surroundings,
            Self::Pave(tiling) => tiling,
            Self::Trace(curves) | Self::Curves(curves) => curves,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct UndecidedBox {
    #[serde(rename = "box")]
    enclosure: DecimalBox,
    reason: String,
    #[serde(default)]
    exists: bool,
    /// The first reports of format 1 have none.
    kind: Option<String>,
}

impl UndecidedBox {
    fn new<I: Interval>(part: &Undecided<I>) -> Self {
        Self {
            enclosure: DecimalBox::outer(part.enclosure()),
            reason: part.reason().to_string(),
            exists: part.exists(),
            kind: Some(part.reason().kind().to_owned()),
        }
    }
}

/// `{"box": ...}`, for a list whose name is the whole claim.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct PlainBox {
    #[serde(rename = "box")]
    enclosure: DecimalBox,
}

pack_fields!(PlainBox: enclosure);

impl PlainBox {
    fn outer<I: Interval>(enclosure: &[I]) -> Self {
        Self { enclosure: DecimalBox::outer(enclosure) }
    }
}

/// Panics unless there is a name for each side of the first of a result's boxes.
#[track_caller]
fn check_names<'a, I: 'a>(names: &[impl AsRef<str>], boxes: impl IntoIterator<Item = &'a [I]>) {
    let (names, sides) = (names.len(), boxes.into_iter().next().map_or(names.len(), <[I]>::len));
    assert!(names == sides, "a report needs one name for each of {sides} variable(s), not {names}");
}

impl Report {
    /// A report of a search at the precision of `I` that left nothing open.
    fn new<I: Interval>(variables: &[impl AsRef<str>], findings: Body, stats: &Stats) -> Self {
        Self {
            status: Status::Complete,
            stop: None,
            variables: variables.iter().map(|name| name.as_ref().to_owned()).collect(),
            precision: I::PRECISION,
            origin: None,
            settings: Settings::default(),
            shard: stats.bookmark.portion,
            findings,
            undecided: Vec::new(),
            pending: Compressed::default(),
            pending_shares: stats.bookmark.shares.clone(),
            state: None,
            share_done: None,
            subject: stats.bookmark.subject.as_ref().and_then(|it| serde_json::to_string(it).ok()),
            worklist: stats.bookmark.notes.clone(),
            stats: serde_json::to_value(stats).expect("counters are plain numbers"),
        }
    }

    /// The report of a search, in the form of a `command` unless that cannot hold its claims.
    fn of_findings<I: Interval>(command: &str, variables: &[String], found: &Findings<I>) -> Self {
        if found.tiling().is_some() {
            Self::of_paving(variables, &Paving(found.clone()))
        } else if found.roots().is_empty() && (command == "cover" || !found.boxes().is_empty()) {
            Self::of_cells(variables, found)
        } else {
            assert!(found.boxes().is_empty(), "no question keeps both roots and boxes");
            Self::of_roots(variables, found)
        }
    }

    /// Adds what a search left open.
    fn leaving<I: Interval>(
        mut self,
        undecided: &[Undecided<I>],
        pending: &[Vec<I>],
        stop: Option<Stop>,
    ) -> Self {
        let open = undecided.iter().map(Undecided::enclosure);
        check_names(&self.variables, open.chain(pending.iter().map(Vec::as_slice)));
        undecided.iter().for_each(|part| self.add(UndecidedBox::new(part)));
        self.with_pending(pending.iter().map(|part| PlainBox::outer(part)).collect(), stop)
    }

    fn with_pending(mut self, pending: Compressed<PlainBox>, stop: Option<Stop>) -> Self {
        if stop.is_some() || !pending.is_empty() {
            (self.status, self.stop) = (Status::Stopped, stop);
            let left: f64 = self.pending_shares.iter().sum();
            let done = (1.0 - left).clamp(0.0, 1f64.next_down());
            self.share_done = (!self.pending_shares.is_empty()).then_some(done);
        }
        Self { pending, ..self }
    }

    fn add_undecided(&mut self, enclosure: DecimalBox, kind: &str, reason: impl ToString) {
        let (reason, kind) = (reason.to_string(), Some(kind.to_owned()));
        self.add(UndecidedBox { enclosure, reason, exists: false, kind });
    }

    fn add(&mut self, part: UndecidedBox) {
        self.undecided.push(part);
        if self.status == Status::Complete {
            self.status = Status::Undecided;
        }
    }

    /// Whether all of the box was decided.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether a search can go on from it.
    pub fn can_be_resumed(&self) -> bool {
        self.status == Status::Stopped
            && !matches!(self.findings, Body::Verify(_) | Body::Region(_))
    }

    /// Why the search stopped early, if it did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }
}
