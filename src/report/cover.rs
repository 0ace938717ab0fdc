//! The report of `cover`: a summary for people, and every box for programs.

use std::fmt::{self, Debug};
use std::io;
use std::sync::Arc;

use serde::{Deserialize, Serialize, Serializer};

use super::bounds::{DecimalBox, Side};
use super::csv::Sheet;
use super::packed::pack_fields;
use super::text::{Text, counted, write_box};
use super::{Axes, Body, Plot, Report, Style, check_names};
use crate::interval::{Interval, boxes};
use crate::kernel::cell::Cell;
use crate::kernel::claims::Claims;
use crate::questions::cover::Cover;
use crate::run::{Findings, Status};

#[derive(Clone, Debug, Serialize)]
pub(super) struct Covering {
    #[serde(serialize_with = "one_by_one")]
    boxes: Arc<dyn Cells>,
}

/// Boxes of any interval type. There may be millions, so they become decimals only when written.
trait Cells: Debug + Send + Sync {
    fn count(&self) -> usize;
    fn kind(&self, index: usize) -> Shading;
    fn has_small_residual(&self, index: usize) -> bool;
    fn floats(&self, index: usize, sides: &mut Vec<[f64; 2]>);
    fn in_decimals(&self, index: usize) -> DecimalCell;
    fn hull(&self) -> Option<DecimalBox>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shading {
    Unproved,
    Proved,
    Inner,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct DecimalCell {
    #[serde(rename = "box")]
    pub enclosure: DecimalBox,
    pub proved: bool,
    pub inner: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub small_residual: bool,
}

pack_fields!(DecimalCell: enclosure, proved, inner, small_residual);

impl DecimalCell {
    /// An inner box both holds its solutions and holds nothing else, so neither way of rounding
    /// would do. If it cannot be written in full, it is rounded outward and only called proved.
    pub fn new<I: Interval>(cell: &Cell<I>) -> Self {
        let in_full = || cell.enclosure().iter().map(Side::exact).collect::<Option<Vec<_>>>();
        let exact = cell.is_inner().then(in_full).flatten();
        Self {
            inner: exact.is_some(),
            enclosure: exact.map_or_else(|| DecimalBox::outer(cell.enclosure()), DecimalBox),
            proved: cell.is_proved(),
            small_residual: cell.has_small_residual(),
        }
    }
}

fn one_by_one<S: Serializer>(cells: &Arc<dyn Cells>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq((0..cells.count()).map(|index| cells.in_decimals(index)))
}

impl<I: Interval> Cells for Claims<I> {
    fn count(&self) -> usize {
        self.cells.len()
    }

    fn kind(&self, index: usize) -> Shading {
        match &self.cells[index] {
            cell if cell.is_inner() => Shading::Inner,
            cell if cell.is_proved() => Shading::Proved,
            _ => Shading::Unproved,
        }
    }

    fn has_small_residual(&self, index: usize) -> bool {
        self.cells[index].has_small_residual()
    }

    fn floats(&self, index: usize, sides: &mut Vec<[f64; 2]>) {
        sides.clear();
        sides.extend(
            self.cells[index].enclosure().iter().map(|side| <[f64; 2]>::from(side.to_f64s())),
        );
    }

    fn in_decimals(&self, index: usize) -> DecimalCell {
        DecimalCell::new(&self.cells[index])
    }

    fn hull(&self) -> Option<DecimalBox> {
        let mut hull = self.cells.first()?.enclosure().to_vec();
        self.cells.iter().for_each(|cell| boxes::include(&mut hull, cell.enclosure()));
        Some(DecimalBox::outer(&hull))
    }
}

impl Report {
    /// The report of a cover, with the variables' names in order.
    ///
    /// # Panics
    ///
    /// Unless there is one name for each variable.
    pub fn of_cover<I: Interval>(variables: &[impl AsRef<str>], cover: &Cover<I>) -> Self {
        Self::of_cells(variables, &cover.0)
    }

    #[track_caller]
    pub(super) fn of_cells<I: Interval>(
        variables: &[impl AsRef<str>],
        cover: &Findings<I>,
    ) -> Self {
        check_names(variables, cover.boxes().iter().map(Cell::enclosure));
        let findings = Body::Cover(Covering { boxes: cover.claims().clone() });
        let report = Self::new::<I>(variables, findings, cover.stats());
        report.leaving(cover.undecided(), cover.pending(), cover.stop())
    }
}

impl Covering {
    fn of_kind(&self, kind: Shading) -> impl Iterator<Item = usize> {
        (0..self.boxes.count()).filter(move |&index| self.boxes.kind(index) == kind)
    }

    /// The sum of the boxes' volumes, roughly.
    fn volume(&self, indices: impl Iterator<Item = usize>) -> f64 {
        let mut sides = Vec::new();
        let volume = |index| {
            self.boxes.floats(index, &mut sides);
            let is_flat = sides.iter().any(|[lo, hi]| lo == hi);
            if is_flat { 0.0 } else { sides.iter().map(|[lo, hi]| hi - lo).product() }
        };
        indices.map(volume).fold(0.0, |sum, volume| sum + volume)
    }
}

impl Text for Covering {
    fn verdict(&self, status: Status) -> String {
        match (self.boxes.count(), status) {
            (0, Status::Complete) => "no solution. The whole box is proved empty.".to_owned(),
            (0, _) => "no box is brought to the resolution.".to_owned(),
            (count, Status::Complete) => {
                format!("{} every solution.", counted(count, "box holds", "boxes hold"))
            }
            (count, _) => format!("{} kept.", counted(count, "box is", "boxes are")),
        }
    }

    fn details(&self, f: &mut fmt::Formatter<'_>, variables: &[String]) -> fmt::Result {
        let Some(hull) = self.boxes.hull() else { return Ok(()) };
        let all = 0..self.boxes.count();
        let width = all.end.to_string().len();
        let wide = all.clone().filter(|&index| self.boxes.has_small_residual(index)).count();
        let counts = [
            (self.of_kind(Shading::Inner).count(), "inner: every point is a solution"),
            (self.of_kind(Shading::Proved).count(), "proved to hold a solution"),
            (self.of_kind(Shading::Unproved).count(), "may hold a solution"),
            (wide, "of these wider than the resolution, with a small residual"),
        ];
        writeln!(f)?;
        for (count, claim) in counts.iter().filter(|(count, _)| *count > 0) {
            writeln!(f, "  {count:width$} {claim}")?;
        }
        if counts[0].0 > 0 {
            let inner = self.volume(self.of_kind(Shading::Inner));
            let rest = self.volume(all.filter(|&index| self.boxes.kind(index) != Shading::Inner));
            let [inner, rest] = [inner, rest].map(roughly);
            writeln!(f, "\nThe inner boxes measure about {inner}, and the others {rest}.")?;
        }
        writeln!(f, "\nThe boxes lie within")?;
        write_box(f, variables, &hull, Side::range)
    }

    fn remarks(&self) -> &'static [&'static str] {
        &["proved", "inner"]
    }

    fn rows(&self, sheet: &mut Sheet<'_>) -> io::Result<()> {
        (0..self.boxes.count()).map(|index| self.boxes.in_decimals(index)).try_for_each(|cell| {
            sheet.add_box(
                "box",
                &cell.enclosure,
                &[("proved", &cell.proved), ("inner", &cell.inner)],
            )
        })
    }

    fn draw(&self, plot: &mut Plot, axes: &Axes) {
        let mut sides = Vec::new();
        // The more is proved, the higher it lies.
        for (kind, label, style) in [
            (Shading::Unproved, "may hold a solution", Style::Possible),
            (Shading::Proved, "holds a solution", Style::Proved),
            (Shading::Inner, "every point is a solution", Style::Inner),
        ] {
            let rectangles = self.of_kind(kind).map(|index| {
                self.boxes.floats(index, &mut sides);
                axes.project(&sides)
            });
            plot.boxes(label, style, rectangles);
        }
    }
}

/// With five digits.
fn roughly(x: f64) -> String {
    let short = format!("{x:.4e}");
    match short.parse::<f64>() {
        Ok(rounded) if x == 0.0 || (1e-4..1e5).contains(&x) => rounded.to_string(),
        _ => short,
    }
}
