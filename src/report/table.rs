//! Tables for people, which turn on their side where they would be too wide.

use std::fmt;

use unicode_width::UnicodeWidthStr;

/// The widest line, unless one entry alone is wider.
const WIDTH: usize = 100;
const GAP: usize = 2;

/// A numbered row for each of the `records`, under the `names`. If that is too wide, a record is a
/// column, and as many stand side by side as fit. `what` heads the numbers.
pub(super) fn write_table(
    f: &mut fmt::Formatter<'_>,
    what: &str,
    names: &[String],
    records: &[Vec<String>],
) -> fmt::Result {
    let numbers = (1..=records.len()).map(|number| format!("{number:>0$}", what.len()));
    let mut columns = vec![Column::new(what, numbers.collect())];
    columns.extend(names.iter().enumerate().map(|(index, name)| {
        Column::of_numbers(name, records.iter().map(|record| record[index].as_str()).collect())
    }));
    if columns.iter().map(|column| GAP + column.width).sum::<usize>() <= GAP + WIDTH {
        return write_columns(f, &columns);
    }
    let mut block = vec![Column::new("", names.to_vec())];
    for (record, number) in records.iter().zip(1..) {
        let entries = record.iter().map(String::as_str).collect();
        let column = Column::of_numbers(&format!("{what} {number}"), entries);
        let taken: usize = block.iter().map(|column| column.width + GAP).sum();
        if block.len() > 1 && taken + column.width > WIDTH {
            write_columns(f, &block)?;
            block.truncate(1);
        }
        block.push(column);
    }
    write_columns(f, &block)
}

struct Column {
    /// The heading first.
    lines: Vec<String>,
    width: usize,
}

impl Column {
    fn new(heading: &str, mut lines: Vec<String>) -> Self {
        lines.insert(0, heading.to_owned());
        Self { width: lines.iter().map(|line| line.width()).max().unwrap_or(0), lines }
    }

    /// With the units below each other, and the heading over them.
    fn of_numbers(heading: &str, entries: Vec<&str>) -> Self {
        let whole = |entry: &str| {
            let rest = entry.trim_start_matches(|it: char| it == '-' || it.is_ascii_digit());
            (entry.len() - rest.len()).max(1)
        };
        let most = entries.iter().map(|entry| whole(entry)).max().unwrap_or(1);
        let indented = |text: &str, whole: usize| " ".repeat(most - whole) + text;
        Self::new(&indented(heading, 1), entries.iter().map(|it| indented(it, whole(it))).collect())
    }
}

fn write_columns(f: &mut fmt::Formatter<'_>, columns: &[Column]) -> fmt::Result {
    writeln!(f)?;
    for row in 0..columns[0].lines.len() {
        let padded = |Column { lines, width }: &Column| {
            lines[row].clone() + &" ".repeat(width + GAP - lines[row].width())
        };
        writeln!(f, "{}", columns.iter().map(padded).collect::<String>().trim_end())?;
    }
    Ok(())
}
