//! The text for people: the verdict, the findings, what is left open, and the cost.

use std::{fmt, io};

use unicode_width::UnicodeWidthStr;

use super::bounds::{DecimalBox, Side};
use super::csv::Sheet;
use super::values::Showing;
use super::{Axes, Plot, Report};
use crate::run::{Status, Stop};

/// The most undecided boxes that the text lists. The JSON has all of them.
const LISTED: usize = 10;

/// What a command contributes to the text, the CSV and the picture.
pub(super) trait Text {
    /// What was found, to follow "Complete: ", "Undecided: " or "Stopped at ...: ". One or more
    /// sentences; the report adds its own about undecided and pending boxes.
    fn verdict(&self, status: Status) -> String;

    /// The findings, each paragraph after an empty line.
    fn details(&self, f: &mut fmt::Formatter<'_>, variables: &[String]) -> fmt::Result;

    /// The expressions that it has values for.
    fn showing(&self) -> Option<&Showing> {
        None
    }

    /// Whether it has the fields of stability.
    fn has_stability(&self) -> bool {
        false
    }

    /// The columns that its rows need after the numbers.
    fn remarks(&self) -> &'static [&'static str] {
        &[]
    }

    /// Adds the findings to a CSV text. The report adds the undecided and pending boxes.
    fn rows(&self, sheet: &mut Sheet<'_>) -> io::Result<()>;

    /// Adds the findings to a plot. The report adds the pending and undecided boxes.
    fn draw(&self, plot: &mut Plot, axes: &Axes);
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let findings = self.findings.as_text();
        match self.shard {
            None => writeln!(f, "{}: {}", self.headline(), findings.verdict(self.status))?,
            // The verdict of a complete search would speak of the whole box.
            Some(portion) => writeln!(
                f,
                "{}, in shard {} only: {}\nMerge all shards for a result about the whole box.",
                self.headline(),
                portion.shard,
                findings.verdict(Status::Undecided)
            )?,
        }
        if !self.undecided.is_empty() {
            let boxes = counted(self.undecided.len(), "box", "boxes");
            writeln!(f, "{boxes} could not be decided, and may hold solutions.")?;
        }
        if !self.pending.is_empty() {
            let boxes = counted(self.pending.len(), "box is", "boxes are");
            writeln!(f, "{boxes} not searched yet, and may hold solutions.")?;
        }
        if let Some(share) = self.share_done {
            let whole = if self.shard.is_some() { "shard" } else { "box" };
            let share = percent(share, f64::floor);
            writeln!(f, "Roughly, {share} of the {whole} is done.")?;
        }
        if self.stats.get("trusted_steps").is_some() {
            writeln!(f, "What is called empty rests on a contractor that the user trusts.")?;
        }
        if !self.settings.is_empty() {
            writeln!(f, "This is with {}.", self.settings)?;
        }
        findings.details(f, &self.variables)?;
        for (index, part) in self.undecided.iter().take(LISTED).enumerate() {
            let claim = if part.exists { ", which holds a solution" } else { "" };
            writeln!(f, "\nundecided {}{claim}: {}", index + 1, part.reason)?;
            write_box(f, &self.variables, &part.enclosure, Side::range)?;
        }
        if self.undecided.len() > LISTED {
            writeln!(f, "\nThe JSON report lists {} more.", self.undecided.len() - LISTED)?;
        }
        self.write_cost(f)
    }
}

impl Report {
    fn headline(&self) -> &'static str {
        match (self.status, self.stop) {
            (Status::Complete, _) => "Complete",
            (Status::Undecided, _) => "Undecided",
            (_, Some(Stop::Timeout)) => "Stopped at the time limit",
            (_, Some(Stop::MaxBoxes)) => "Stopped at the limit on boxes",
            (_, Some(Stop::MaxMemory)) => "Stopped at the limit on memory",
            (_, Some(Stop::First)) => "Stopped at the number of roots asked for",
            (_, Some(Stop::Continuum)) => "Stopped at what looks like a continuum of solutions",
            (_, Some(Stop::Cancelled) | None) => "Stopped",
        }
    }

    fn write_cost(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let boxes = self.stats["boxes"].as_u64().unwrap_or_default();
        let seconds = self.stats["seconds"].as_f64().unwrap_or_default();
        let boxes = counted(boxes as usize, "box", "boxes");
        writeln!(f, "\n{boxes} examined in {seconds:.3} s at {} bits.", self.precision)
    }
}

/// "1 root", "2 roots".
pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// To a hundredth of a percent, with `round` saying which way. Only 0 is 0%, and only 1 is 100%.
pub(super) fn percent(share: f64, round: fn(f64) -> f64) -> String {
    match round(share * 1e4) {
        0.0 if share > 0.0 => "<0.01%".to_owned(),
        1e4 if share < 1.0 => ">99.99%".to_owned(),
        hundredths => format!("{:.2}%", hundredths / 100.0),
    }
}

/// One line per real or complex variable. `show` is [`Side::value`] for a box around one point, else
/// [`Side::range`].
pub(super) fn write_box(
    f: &mut fmt::Formatter<'_>,
    variables: &[String],
    enclosure: &DecimalBox,
    show: fn(&Side) -> String,
) -> fmt::Result {
    let entries = entries(variables, enclosure.0.iter().map(|side| Some(show(side))));
    let width = entries.iter().map(|(name, _)| name.width()).max().unwrap_or(0);
    for (name, shown) in entries {
        let shown = shown.unwrap_or_default();
        let relation = match (shown.contains('['), shown.starts_with('-')) {
            (true, _) => "in ",
            (_, true) => "= ",
            _ => "=  ",
        };
        writeln!(f, "  {name}{} {relation}{shown}", " ".repeat(width - name.width()))?;
    }
    Ok(())
}

/// Each name with its number. Neighbours `re(z)` and `im(z)` make one `z`, which reads `a + bi`.
pub(super) fn entries(
    names: &[String],
    numbers: impl IntoIterator<Item = Option<String>>,
) -> Vec<(&str, Option<String>)> {
    // With an `re(1)`, that name is a real vector's.
    let is_index = |whole: &str| whole.chars().all(|it| it.is_ascii_digit() || it == ',');
    let has_parts = !names.iter().filter_map(|name| part_of("re(", name)).any(is_index);
    let (mut parts, mut entries) = (names.iter().zip(numbers).peekable(), Vec::new());
    while let Some((name, number)) = parts.next() {
        let whole = part_of("re(", name).filter(|_| has_parts);
        let imaginary = parts.next_if(|(next, _)| whole.is_some() && part_of("im(", next) == whole);
        entries.push(match whole.zip(imaginary) {
            Some((whole, (_, imaginary))) => (whole, number.zip(imaginary).map(complex)),
            None => (name.as_str(), number),
        });
    }
    entries
}

/// The `z` of `re(z)`. There is none in `re(z) + re(w)`.
fn part_of<'a>(opening: &str, name: &'a str) -> Option<&'a str> {
    let whole = name.strip_prefix(opening)?.strip_suffix(')')?;
    let deeper =
        |depth: usize, it| (depth + usize::from(it == '(')).checked_sub(usize::from(it == ')'));
    whole.chars().try_fold(0, deeper).map(|_| whole)
}

fn complex((real, imaginary): (String, String)) -> String {
    match imaginary.strip_prefix('-') {
        Some(size) => format!("{real} - {size}i"),
        None => format!("{real} + {imaginary}i"),
    }
}
