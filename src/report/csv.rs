//! The CSV form: one row for each box of a report.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use super::Report;
use super::bounds::{Bound, DecimalBox, Side};
use super::values::with_shown;
use crate::interval::Decimal;
use crate::kernel::split::Split;

impl Report {
    /// The report as CSV, with one row for each root, step, box or tile, and for each undecided and
    /// pending box. The column `kind` says which. Each setting of the model has a column too.
    ///
    /// A variable or a shown expression `x` has the columns `x`, `x.lo` and `x.hi`: the middle of its side, and the bounds
    /// that the JSON has. An infinite bound is an empty cell. A text that a spreadsheet would take for
    /// a formula or a number gets a `'` in front.
    pub fn to_csv(&self) -> String {
        let mut bytes = Vec::new();
        self.write_csv(&mut bytes).expect("a vector takes every byte");
        String::from_utf8(bytes).expect("every cell is UTF-8")
    }

    /// Writes [`to_csv`](Self::to_csv) row by row. `out` needs no buffer, and is flushed.
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        self.write_rows(&mut out)
    }

    fn write_rows(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut sheet = Sheet::new(out, self)?;
        self.findings.as_text().rows(&mut sheet)?;
        for part in &self.undecided {
            let reason = part.kind.as_deref().unwrap_or_default();
            let remarks: &Remarks = &[("reason", &reason), ("exists", &part.exists)];
            sheet.add_box("undecided", &part.enclosure, remarks)?;
        }
        for part in self.pending.iter() {
            sheet.add_box("pending", &part.enclosure, &[])?;
        }
        sheet.out.flush()
    }
}

/// Words and counts for some of a row's last columns, by name.
pub(super) type Remarks<'a> = [(&'a str, &'a dyn Display)];

/// A CSV text whose header is written. Its columns do not depend on what was found.
pub(super) struct Sheet<'a> {
    out: BufWriter<&'a mut dyn Write>,
    /// The cells that are the same in every row, each after a comma.
    settings: String,
    variables: usize,
    /// The variables, and then the shown expressions.
    quantities: Vec<String>,
    remarks: Vec<&'static str>,
}

impl<'a> Sheet<'a> {
    fn new(out: &'a mut dyn Write, report: &Report) -> io::Result<Self> {
        let findings = report.findings.as_text();
        let quantities = with_shown(&report.variables, findings.showing());
        let remarks = [findings.remarks(), &["reason", "exists"]].concat();
        // No name or expression ends in a point and a word, so each column is there once.
        let fixed: HashSet<&str> = remarks.iter().copied().chain(["kind"]).collect();
        let (mut header, mut settings) = (vec!["kind".to_owned()], String::new());
        for (name, value) in report.settings.iter() {
            let is_taken = fixed.contains(name) || quantities.iter().any(|it| it == name);
            header.push(format!("{name}{}", if is_taken { ".set" } else { "" }));
            settings.push(',');
            settings += &value.parse().map_or(as_text(value), |it: Decimal| it.to_string().into());
        }
        for name in &quantities {
            let middle = if fixed.contains(name.as_str()) { ".mid" } else { "" };
            header.extend([middle, ".lo", ".hi"].map(|ending| format!("{name}{ending}")));
        }
        let header = header.iter().map(String::as_str).chain(remarks.iter().copied());
        let mut out = BufWriter::with_capacity(1 << 16, out);
        writeln!(out, "{}", header.map(as_text).collect::<Vec<_>>().join(","))?;
        Ok(Self { out, settings, variables: report.variables.len(), quantities, remarks })
    }

    /// The names of the quantities after the variables.
    pub fn shown(&self) -> &[String] {
        &self.quantities[self.variables..]
    }

    pub fn add_box(&mut self, kind: &str, x: &DecimalBox, remarks: &Remarks) -> io::Result<()> {
        self.add(kind, &mut x.0.iter().map(|side| Some((side, side))), remarks)
    }

    /// With each side in the columns of its variable. There may be no `unknowns`.
    pub fn add_tile(
        &mut self,
        kind: &str,
        split: &Split,
        unknowns: &[Side],
        parameters: &[Side],
        remarks: &Remarks,
    ) -> io::Result<()> {
        let mut sides = vec![None; self.variables];
        let unknowns = split.unknowns().iter().zip(unknowns);
        for (&place, side) in unknowns.chain(split.parameters().iter().zip(parameters)) {
            sides[place] = Some((side, side));
        }
        self.add(kind, &mut sides.into_iter(), remarks)
    }

    /// Each quantity has the side to take the middle of, and the side to take the bounds of. The
    /// cells of one that is `None` or missing stay empty.
    pub fn add(
        &mut self,
        kind: &str,
        quantities: &mut dyn Iterator<Item = Option<(&Side, &Side)>>,
        remarks: &Remarks,
    ) -> io::Result<()> {
        let out = &mut self.out;
        write!(out, "{kind}{}", self.settings)?;
        for _ in &self.quantities {
            let Some((around, Side(lo, hi))) = quantities.next().flatten() else {
                write!(out, ",,,")?;
                continue;
            };
            for bound in [&around.middle().map_or(Bound::Infinity, Bound::Finite), lo, hi] {
                match bound {
                    Bound::Finite(number) => write!(out, ",{number}")?,
                    // A spreadsheet takes `-inf` for a formula.
                    _ => write!(out, ",")?,
                }
            }
        }
        for column in &self.remarks {
            let remark = remarks.iter().find(|(name, _)| name == column);
            write!(out, ",{}", remark.map_or(&"" as &dyn Display, |(_, remark)| remark))?;
        }
        writeln!(out)
    }
}

/// A cell that stays text. Quotes alone do not see to that: a spreadsheet drops them, and then runs
/// what starts as a formula does, and reads `1/2` as a date.
fn as_text(text: &str) -> Cow<'_, str> {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    let is_number =
        text.trim_start().starts_with(|it: char| it.is_ascii_digit() || ".(".contains(it))
            && !text.contains(|it: char| it.is_alphabetic() && !"eE".contains(it));
    quoted(if is_formula || is_number { format!("'{text}").into() } else { text.into() })
}

/// As RFC 4180 has it. In some countries a spreadsheet also cuts at a semicolon or a tab.
fn quoted(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.contains([',', '"', '\n', '\r', ';', '\t']) {
        return format!("\"{}\"", text.replace('"', "\"\"")).into();
    }
    text
}

#[cfg(test)]
mod tests {
    use super::as_text;

    #[test]
    fn no_text_becomes_a_formula_or_a_number() {
        for (text, cell) in [
            ("pH", "pH"),
            ("e", "e"),
            ("2*H", "2*H"),
            ("größe", "größe"),
            ("-log10(H)", "'-log10(H)"),
            ("=x", "'=x"),
            ("+x", "'+x"),
            ("@x", "'@x"),
            ("\t-x", "\"'\t-x\""),
            ("1/2", "'1/2"),
            ("[0,2]", "\"[0,2]\""),
            ("1e3", "'1e3"),
            ("m(1,2)", "\"m(1,2)\""),
            ("-a,\"b\"\n", "\"'-a,\"\"b\"\"\n\""),
        ] {
            assert_eq!(as_text(text), cell);
        }
    }
}
