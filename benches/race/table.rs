//! The results, as Markdown.

use crate::run::{Counts, Ending, Run, Seconds};

/// One model against one peer.
pub struct Row {
    pub peer: &'static str,
    pub ours: Run,
    pub theirs: Run,
}

pub fn print_head() {
    println!(
        "| model | peer | solutions | peer's | boxes | peer's | CPU s | peer's | CPU ratio | wall ratio |\n\
         |---|---|--:|--:|--:|--:|--:|--:|--:|--:|"
    );
}

impl Row {
    /// How many times as fast boxwise is. It is only a bound where one side reaches the limit.
    pub fn ratio(&self) -> Option<Seconds> {
        self.theirs.times_as_long_as(self.ours)
    }

    pub fn different_counts(&self) -> Option<[Counts; 2]> {
        let (Ending::Finished(ours), Ending::Finished(theirs)) = self.endings() else {
            return None;
        };
        let differ = (ours.solutions, ours.undecided) != (theirs.solutions, theirs.undecided);
        differ.then_some([ours, theirs])
    }

    /// What a reader must know about this pair of runs, if anything.
    pub fn remark(&self) -> Option<String> {
        let peer = self.peer;
        match self.endings() {
            (Ending::Failed, _) => Some(format!("boxwise FAILED; no ratio to {peer}")),
            (_, Ending::Failed) => Some(format!("{peer} FAILED; no ratio")),
            _ => (self.different_counts()).map(|[ours, theirs]| {
                format!("COUNTS DIFFER: boxwise has {ours}, {peer} {theirs}")
            }),
        }
    }

    pub fn print(&self, model: &str) {
        let [[solutions, boxes], [their_solutions, their_boxes]] =
            [self.ours, self.theirs].map(cells);
        let bound = match self.endings() {
            (Ending::Limit, _) => "< ",
            (_, Ending::Limit) => "> ",
            _ => "",
        };
        let ratio = (self.ratio()).map_or("|".to_owned(), |r| {
            format!("{bound}{} | {bound}{}", short(r.cpu), short(r.wall))
        });
        println!(
            "| {model} | {} | {solutions} | {their_solutions} | {boxes} | {their_boxes} | {:.4} | {:.4} | {ratio} |",
            self.peer, self.ours.seconds.cpu, self.theirs.seconds.cpu
        );
    }

    fn endings(&self) -> (Ending, Ending) {
        (self.ours.ending, self.theirs.ending)
    }
}

pub fn print_summary(peer: &str, rows: &[Row]) {
    let rows = || rows.iter().filter(|row| row.peer == peer);
    let ratios: Vec<_> = rows().filter_map(Row::ratio).collect();
    let mean = |clock: fn(&Seconds) -> f64| {
        (ratios.iter().map(|ratio| clock(ratio).ln()).sum::<f64>() / ratios.len() as f64).exp()
    };
    match ratios.iter().map(|ratio| ratio.cpu).reduce(f64::min) {
        None => println!("Against {peer}, no model gave a ratio."),
        Some(least) => println!(
            "Against {peer}, the geometric mean over {} models is {} by CPU time and {} by wall time. Least: {}.",
            ratios.len(),
            short(mean(|ratio| ratio.cpu)),
            short(mean(|ratio| ratio.wall)),
            short(least),
        ),
    }
    let unfinished = |order: fn(&Row) -> [Run; 2]| {
        let stopped = || rows().map(order).filter(|[run, _]| matches!(run.ending, Ending::Limit));
        let finished = stopped().filter(|[_, other]| matches!(other.ending, Ending::Finished(_)));
        (finished.count(), stopped().count())
    };
    let (won, they_leave) = unfinished(|row| [row.theirs, row.ours]);
    let (lost, we_leave) = unfinished(|row| [row.ours, row.theirs]);
    println!(
        "boxwise finishes {won} of the {they_leave} that {peer} leaves unfinished, \
         and {peer} {lost} of the {we_leave} that boxwise does.\n"
    );
}

/// The cells for the solutions and for the boxes.
fn cells(run: Run) -> [String; 2] {
    match run.ending {
        Ending::Finished(counts) => {
            [counts.to_string(), counts.boxes.map_or(String::new(), |boxes| boxes.to_string())]
        }
        Ending::Limit => ["limit".to_owned(), String::new()],
        Ending::Failed => ["failed".to_owned(), String::new()],
    }
}

/// At least three significant digits, so that a heavy loss does not print as zero.
fn short(ratio: f64) -> String {
    let decimals = (2.0 - ratio.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{ratio:.decimals$}")
}
