//! The reports of `trace` and `curves`: a summary for people, and every step for programs.

use std::fmt::{self, Debug};
use std::io;
use std::ops::{Deref, Range};
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::bounds::{DecimalBox, Side};
use super::csv::{Remarks, Sheet};
use super::plot::course::{Course, Stride};
use super::stability::Unstable;
use super::text::{Text, counted, write_box};
use super::{Axes, Body, Mark, PlainBox, Plot, Report, Style, check_names};
use crate::interval::{Interval, boxes};
use crate::kernel::curve::{Curve, End, EndReason, Step};
use crate::questions::curve::{Curves, Trace};
use crate::run::{Status, Stop};

/// The most curves, and the most folds of each, that the text lists. The JSON has all of them.
const LISTED: usize = 12;
/// With more variables, the text shows only the first and last few of a point.
const SHOWN: usize = 12;

#[derive(Clone, Debug, Serialize)]
pub(super) struct CurveList {
    curves: Vec<DecimalCurve>,
    /// Whether the rest of the box was searched.
    #[serde(skip)]
    is_search: bool,
    #[serde(skip)]
    has_stability: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct DecimalCurve {
    closed: bool,
    ends: Vec<DecimalEnd>,
    folds: Vec<PlainBox>,
    possible_folds: Vec<PlainBox>,
    steps: DecimalSteps,
    /// Both are `None` unless stability was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    hopf: Option<Vec<PlainBox>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    possible_hopf: Option<Vec<PlainBox>>,
}

#[derive(Clone, Debug)]
struct DecimalSteps {
    list: Arc<dyn StepList>,
    has_stability: bool,
}

impl DecimalSteps {
    fn in_decimals(&self, index: usize) -> DecimalStep {
        let unstable = Unstable::new(self.has_stability, self.unstable(index));
        DecimalStep { unstable, ..self.list.in_decimals(index) }
    }
}

impl Deref for DecimalSteps {
    type Target = dyn StepList;

    fn deref(&self) -> &Self::Target {
        &*self.list
    }
}

impl Serialize for DecimalSteps {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.count()).map(|index| self.in_decimals(index)))
    }
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct DecimalEnd {
    #[serde(rename = "box")]
    enclosure: DecimalBox,
    reason: &'static str,
    /// A place in the report's list of undecided boxes, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    undecided: Option<usize>,
}

#[derive(Serialize)]
pub(super) struct DecimalStep {
    #[serde(rename = "box")]
    enclosure: DecimalBox,
    point: DecimalBox,
    precision: u32,
    #[serde(skip_serializing_if = "Unstable::is_unasked")]
    unstable: Unstable,
}

impl DecimalEnd {
    pub fn new<I: Interval>(end: &End<I>) -> Self {
        let enclosure = DecimalBox::outer(end.enclosure());
        Self { enclosure, reason: end_name(end.reason()), undecided: end.undecided() }
    }
}

pub(super) fn end_name(reason: EndReason) -> &'static str {
    match reason {
        EndReason::Boundary => "boundary",
        EndReason::Undecided => "undecided",
        EndReason::Stopped => "stopped",
    }
}

impl DecimalStep {
    pub fn new<I: Interval>(step: &Step<I>) -> Self {
        let [enclosure, point] = [step.enclosure(), step.point()].map(DecimalBox::outer);
        let unstable = Unstable::new(step.unstable().is_some(), step.unstable());
        Self { enclosure, point, precision: step.precision(), unstable }
    }
}

/// Steps of any interval type. There may be many, so they become decimals only when written.
trait StepList: Debug + Send + Sync {
    fn count(&self) -> usize;
    fn in_decimals(&self, index: usize) -> DecimalStep;
    fn stride(&self, index: usize) -> Stride;
    fn unstable(&self, index: usize) -> Option<usize>;
    /// A box that holds some steps, at least one.
    fn hull(&self, indices: Range<usize>) -> DecimalBox;
}

impl<I: Interval> StepList for Vec<Step<I>> {
    fn count(&self) -> usize {
        self.len()
    }

    fn in_decimals(&self, index: usize) -> DecimalStep {
        DecimalStep::new(&self[index])
    }

    fn stride(&self, index: usize) -> Stride {
        let (step, sides) =
            (&self[index], |x: &[I]| x.iter().map(|x| x.to_f64s().into()).collect());
        Stride {
            enclosure: sides(step.enclosure()),
            point: sides(step.point()),
            unstable: step.unstable(),
        }
    }

    fn unstable(&self, index: usize) -> Option<usize> {
        self[index].unstable()
    }

    fn hull(&self, indices: Range<usize>) -> DecimalBox {
        let mut hull = self[indices.start].enclosure().to_vec();
        self[indices].iter().for_each(|step| boxes::include(&mut hull, step.enclosure()));
        DecimalBox::outer(&hull)
    }
}

impl CurveList {
    fn new<I: Interval>(curves: &[Curve<I>], is_search: bool) -> Self {
        let decimals = curves.iter().filter(|it| !it.steps().is_empty()).map(DecimalCurve::new);
        let mut list = Self { curves: decimals.collect(), is_search, has_stability: false };
        if curves.iter().any(Curve::has_stability) {
            list.ask_stability();
        }
        list
    }

    /// A curve that was followed without it may have Hopf points anywhere.
    pub fn ask_stability(&mut self) {
        self.has_stability = true;
        for curve in self.curves.iter_mut().filter(|curve| curve.hopf.is_none()) {
            let enclosure = curve.steps.hull(0..curve.steps.count());
            (curve.hopf, curve.possible_hopf) =
                (Some(Vec::new()), Some(vec![PlainBox { enclosure }]));
            curve.steps.has_stability = true;
        }
    }
}

impl Report {
    /// The report of a traced curve, with the variables' names in order.
    ///
    /// # Panics
    ///
    /// Unless there is one name for each variable.
    pub fn of_trace<I: Interval>(variables: &[impl AsRef<str>], trace: &Trace<I>) -> Self {
        check_names(variables, trace.curve().steps().iter().map(Step::enclosure));
        let list = CurveList::new(std::slice::from_ref(trace.curve()), false);
        let report = Self::new::<I>(variables, Body::Trace(list), trace.stats());
        let report = Self { state: trace.state(), ..report };
        report.leaving(trace.undecided(), &[], None).stopped_by(trace.stop())
    }

    /// The report of a search for all curves, with the variables' names in order.
    ///
    /// # Panics
    ///
    /// Unless there is one name for each variable.
    pub fn of_curves<I: Interval>(variables: &[impl AsRef<str>], found: &Curves<I>) -> Self {
        check_names(variables, found.curves().iter().flat_map(Curve::steps).map(Step::enclosure));
        let list = CurveList::new(found.curves(), true);
        let report = Self::new::<I>(variables, Body::Curves(list), found.stats());
        let report = Self { state: found.state(), ..report };
        report.leaving(found.undecided(), found.pending(), found.stop()).stopped_by(found.stop())
    }

    /// A walk that is stopped leaves an end, and perhaps no pending box.
    fn stopped_by(self, stop: Option<Stop>) -> Self {
        if stop.is_some() { Self { status: Status::Stopped, stop, ..self } } else { self }
    }
}

impl DecimalCurve {
    pub fn new<I: Interval>(curve: &Curve<I>) -> Self {
        let plain = |boxes: &[Vec<I>]| boxes.iter().map(|x| PlainBox::outer(x)).collect();
        let has_stability = curve.has_stability();
        Self {
            closed: curve.is_closed(),
            ends: curve.ends().iter().map(DecimalEnd::new).collect(),
            folds: plain(curve.folds()),
            possible_folds: plain(curve.possible_folds()),
            steps: DecimalSteps { list: Arc::new(curve.steps().to_vec()), has_stability },
            hopf: has_stability.then(|| plain(curve.hopf())),
            possible_hopf: has_stability.then(|| plain(curve.possible_hopf())),
        }
    }

    /// The proved Hopf points, and the possible ones.
    fn hopf_points(&self) -> [&[PlainBox]; 2] {
        [&self.hopf, &self.possible_hopf].map(|list| list.as_deref().unwrap_or_default())
    }

    /// "a loop of 20 steps, with 2 folds in y".
    fn summary(&self, last: &str) -> String {
        let steps = counted(self.steps.count(), "step", "steps");
        let kind = if self.closed { "a loop" } else { "an open curve" };
        let tally = |[sure, possible]: [&[PlainBox]; 2], one: &str| {
            let number = |list: &[_], one: &str| counted(list.len(), one, &format!("{one}s"));
            match (sure, possible) {
                ([], []) => format!("no {one}"),
                (_, []) => number(sure, one),
                _ => format!(
                    "{} and {}",
                    number(sure, one),
                    number(possible, &format!("possible {one}"))
                ),
            }
        };
        let folds = tally([&self.folds, &self.possible_folds], "fold");
        let hopf = self
            .hopf
            .as_ref()
            .map(|_| format!(", and {}", tally(self.hopf_points(), "Hopf point")));
        format!("{kind} of {steps}, with {folds} in {last}{}", hopf.unwrap_or_default())
    }

    /// Each run of steps with one count, and the range of the `last` variable on it.
    fn write_stability(&self, f: &mut fmt::Formatter<'_>, last: &str) -> fmt::Result {
        let counts: Vec<_> = (0..self.steps.count()).map(|it| self.steps.unstable(it)).collect();
        let (mut runs, mut end) = (Vec::new(), 0);
        for run in counts.chunk_by(PartialEq::eq) {
            end += run.len();
            runs.extend(run[0].map(|count| (count, end - run.len()..end)));
        }
        let known = counts.iter().flatten().count();
        writeln!(f, "stability, proved on {known} of {}", counted(counts.len(), "step", "steps"))?;
        for (count, indices) in runs.iter().take(LISTED) {
            let range =
                self.steps.hull(indices.clone()).0.last().map(Side::range).unwrap_or_default();
            let state = match count {
                0 => "stable".to_owned(),
                _ => counted(*count, "unstable direction", "unstable directions"),
            };
            writeln!(f, "  {state}, within {last} = {range}")?;
        }
        if runs.len() > LISTED {
            writeln!(f, "The JSON report lists {} more.", runs.len() - LISTED)?;
        }
        Ok(())
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, variables: &[String]) -> fmt::Result {
        for (end, which) in self.ends.iter().zip(["first", "last"]) {
            match (end.reason, end.undecided) {
                (_, Some(index)) => {
                    writeln!(f, "{which} end, which runs into undecided {}", index + 1)?
                }
                ("boundary", _) => writeln!(f, "{which} end, where it leaves the box")?,
                _ => writeln!(f, "{which} end, where it was stopped")?,
            }
            write_point(f, variables, &end.enclosure, Side::value)?;
        }
        let [hopf, possible_hopf] = self.hopf_points();
        let kinds = [
            ("fold", &self.folds[..], Side::value as fn(&Side) -> String),
            ("possible fold", &self.possible_folds, Side::range),
            ("Hopf point", hopf, Side::value),
            ("possible Hopf point", possible_hopf, Side::range),
        ];
        for (name, folds, show) in kinds {
            for (index, fold) in folds.iter().take(LISTED).enumerate() {
                writeln!(f, "{name} {}", index + 1)?;
                write_point(f, variables, &fold.enclosure, show)?;
            }
            if folds.len() > LISTED {
                writeln!(f, "The JSON report lists {} more.", folds.len() - LISTED)?;
            }
        }
        match variables.last().filter(|_| self.steps.has_stability) {
            Some(last) => self.write_stability(f, last),
            None => Ok(()),
        }
    }

    /// The ends and the steps in their order along the curve, and then the folds and Hopf points.
    fn rows(&self, sheet: &mut Sheet<'_>, number: usize) -> io::Result<()> {
        let remarks: &Remarks = &[("curve", &number), ("closed", &self.closed)];
        let add_end = |sheet: &mut Sheet<'_>, end: &DecimalEnd| {
            sheet.add_box("end", &end.enclosure, &[remarks[0], remarks[1], ("reason", &end.reason)])
        };
        self.ends.iter().take(1).try_for_each(|end| add_end(sheet, end))?;
        for step in (0..self.steps.count()).map(|index| self.steps.in_decimals(index)) {
            // The middle of a long step's box may be far from the curve.
            sheet.add(
                "step",
                &mut step.point.0.iter().zip(&step.enclosure.0).map(Some),
                &[remarks[0], remarks[1], ("unstable", &step.unstable)],
            )?;
        }
        self.ends.iter().skip(1).try_for_each(|end| add_end(sheet, end))?;
        let [hopf, possible_hopf] = self.hopf_points();
        for (kind, folds) in [
            ("fold", &self.folds[..]),
            ("possible_fold", &self.possible_folds),
            ("hopf", hopf),
            ("possible_hopf", possible_hopf),
        ] {
            folds.iter().try_for_each(|fold| sheet.add_box(kind, &fold.enclosure, remarks))?;
        }
        Ok(())
    }

    fn course(&self, axes: &Axes) -> Course {
        let steps: Vec<_> = (0..self.steps.count()).map(|index| self.steps.stride(index)).collect();
        let ends: Vec<_> = self.ends.iter().map(|end| end.enclosure.to_f64s()).collect();
        Course::new(&steps, &ends, axes)
    }
}

fn write_point(
    f: &mut fmt::Formatter<'_>,
    variables: &[String],
    x: &DecimalBox,
    show: fn(&Side) -> String,
) -> fmt::Result {
    let count = variables.len();
    if count <= SHOWN {
        return write_box(f, variables, x, show);
    }
    let part = |f: &mut fmt::Formatter<'_>, range: Range<usize>| {
        write_box(f, &variables[range.clone()], &DecimalBox(x.0[range].to_vec()), show)
    };
    part(f, 0..2)?;
    writeln!(f, "  ... {} more in the JSON report", count - 4)?;
    part(f, count - 2..count)
}

impl Text for CurveList {
    fn verdict(&self, status: Status) -> String {
        let (count, closed) =
            (self.curves.len(), self.curves.iter().filter(|curve| curve.closed).count());
        match (self.is_search, count, status) {
            (false, _, Status::Complete) if closed == 1 => {
                "the curve is proved to be a loop.".to_owned()
            }
            (false, _, Status::Complete) => {
                "the curve is proved from edge to edge of the box.".to_owned()
            }
            (false, 0, _) => "no point of the curve is proved yet.".to_owned(),
            (false, ..) => "the curve is proved as far as it was followed.".to_owned(),
            (_, 0, Status::Complete) => "no curve. The whole box is proved empty.".to_owned(),
            (_, 0, _) => "no curve is proved.".to_owned(),
            _ => {
                let rest = match status {
                    Status::Complete => "; nothing else in the box",
                    Status::Undecided => "; nothing else outside the undecided boxes",
                    Status::Stopped => " so far",
                };
                format!(
                    "{}: {closed} closed, {} open{rest}.",
                    counted(count, "curve", "curves"),
                    count - closed
                )
            }
        }
    }

    fn details(&self, f: &mut fmt::Formatter<'_>, variables: &[String]) -> fmt::Result {
        let last = variables.last().map_or("", String::as_str);
        for (index, curve) in self.curves.iter().take(LISTED).enumerate() {
            writeln!(f, "\ncurve {}: {}", index + 1, curve.summary(last))?;
            curve.write(f, variables)?;
        }
        if self.curves.len() > LISTED {
            writeln!(
                f,
                "\nThe JSON report lists {} more.",
                counted(self.curves.len() - LISTED, "curve", "curves")
            )?;
        }
        Ok(())
    }

    fn has_stability(&self) -> bool {
        self.has_stability
    }

    fn remarks(&self) -> &'static [&'static str] {
        if self.has_stability { &["curve", "closed", "unstable"] } else { &["curve", "closed"] }
    }

    fn rows(&self, sheet: &mut Sheet<'_>) -> io::Result<()> {
        self.curves.iter().zip(1..).try_for_each(|(curve, number)| curve.rows(sheet, number))
    }

    fn draw(&self, plot: &mut Plot, axes: &Axes) {
        let curves = || self.curves.iter();
        for (index, course) in curves().map(|curve| curve.course(axes)).enumerate() {
            if self.has_stability {
                course.draw_by_stability(plot);
            } else {
                plot.line(&format!("curve {}", index + 1), Style::Series(index), course.points());
            }
        }
        let kinds = [
            ("fold", Style::Ink, Mark::Triangle),
            ("possible fold", Style::Possible, Mark::HollowTriangle),
            ("Hopf point", Style::Ink, Mark::Square),
            ("possible Hopf point", Style::Possible, Mark::Diamond),
        ];
        for (kind, (label, style, mark)) in kinds.into_iter().enumerate() {
            let points = curves().flat_map(|it| {
                let (folds, hopf) =
                    ([&it.folds, &it.possible_folds], [&it.hopf, &it.possible_hopf]);
                if kind < 2 {
                    &folds[kind][..]
                } else {
                    hopf[kind - 2].as_deref().unwrap_or_default()
                }
            });
            plot.marks(label, style, mark, axes.centers(points.map(|point| &point.enclosure)));
        }
        for (reason, label, mark) in [
            ("boundary", "leaves the box", Mark::Dot),
            ("undecided", "undecided end", Mark::Ring),
            ("stopped", "stopped", Mark::HollowSquare),
        ] {
            let ends = curves().flat_map(|curve| &curve.ends).filter(|end| end.reason == reason);
            plot.marks(label, Style::Ink, mark, axes.centers(ends.map(|end| &end.enclosure)));
        }
    }
}
