//! How each kind of finding looks. The colours are those of Okabe and Ito (2008), and kinds also
//! differ in fill and in the shape of their mark, so that a grey print still reads.

use std::fmt;

/// The look of a layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Solid blue; a dot when small.
    Proved,
    /// Pale green, for regions where everything is proved; a square when small.
    Inner,
    /// Hatched orange, for what may hold a solution; a hollow diamond when small.
    Possible,
    /// Cross-hatched red; a cross when small.
    Undecided,
    /// Dotted grey; a hollow square when small.
    Pending,
    /// Light grey, for what is proved empty.
    Excluded,
    /// Black, for marks and lines on top of the rest.
    Ink,
    /// One of a family, such as a curve. Lines are dashed once the six colours repeat.
    Series(usize),
    /// A solid blue line, or a dot.
    Stable,
    /// A dashed red line, or a ring.
    Unstable,
    /// Where there are so many solutions. The more, the darker; after six the colours repeat.
    Count(usize),
}

/// The shape of a mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mark {
    /// ●
    Dot,
    /// ○
    Ring,
    /// ■
    Square,
    /// □
    HollowSquare,
    /// ▲
    Triangle,
    /// △
    HollowTriangle,
    /// ◇
    Diamond,
    /// ×
    Cross,
}

const SERIES: [&str; 6] = ["#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6b4c9a"];

/// The fills and outlines of counts from one up.
const COUNTS: [[&str; 2]; 6] = [
    ["#cfe8f7", "#a9d3ec"],
    ["#8fd3bd", "#6cbfa5"],
    ["#3b93c8", "#2b7fb2"],
    ["#b9608f", "#a04c79"],
    ["#6b4c9a", "#573b82"],
    ["#22304a", "#111"],
];

fn count(solutions: usize) -> [&'static str; 2] {
    COUNTS[solutions.saturating_sub(1) % COUNTS.len()]
}

pub(super) const PATTERNS: &str = r##"<pattern id="hatch" width="4" height="4" patternUnits="userSpaceOnUse"><path d="M0 0h4v4h-4z" fill="#fff3d6"/><path d="M-1 1l2-2M0 4l4-4M3 5l2-2" stroke="#e69f00"/></pattern>
<pattern id="cross" width="6" height="6" patternUnits="userSpaceOnUse"><path d="M0 0l6 6M0 6l6-6" stroke="#d55e00" stroke-width=".8"/></pattern>
<pattern id="dots" width="5" height="5" patternUnits="userSpaceOnUse"><circle cx="2.5" cy="2.5" r=".8" fill="#888"/></pattern>"##;

impl Style {
    pub(super) fn color(self) -> &'static str {
        match self {
            Self::Proved | Self::Stable => "#005a8f",
            Self::Count(solutions) => count(solutions)[1],
            Self::Inner => "#009e73",
            Self::Possible => "#c98500",
            Self::Undecided | Self::Unstable => "#d55e00",
            Self::Pending => "#777",
            Self::Excluded => "#bbb",
            Self::Ink => "#111",
            Self::Series(index) => SERIES[index % SERIES.len()],
        }
    }

    /// The attributes that fill a box.
    pub(super) fn fill(self) -> String {
        let fill = match self {
            Self::Proved | Self::Stable => "#3b93c8",
            Self::Count(solutions) => count(solutions)[0],
            Self::Inner => "#c4eadf",
            Self::Possible => "url(#hatch)",
            Self::Undecided => "url(#cross)",
            Self::Pending => "url(#dots)",
            Self::Excluded => "#f0f0f0",
            Self::Ink | Self::Unstable => "none",
            Self::Series(_) => return format!(r#"fill="{}" fill-opacity=".25""#, self.color()),
        };
        format!(r#"fill="{fill}""#)
    }

    /// The attributes of a line.
    pub(super) fn stroke(self) -> String {
        let dashes = match self {
            Self::Series(index) => ["none", "7 3", "2 3"][index / SERIES.len() % 3],
            Self::Possible | Self::Undecided => "4 3",
            Self::Unstable => "6 5",
            Self::Pending => "1 3.5",
            _ => "none",
        };
        let color = self.color();
        format!(r#"fill="none" stroke="{color}" stroke-width="1.8" stroke-dasharray="{dashes}""#)
    }

    /// What stands for a box too small to see, if that is worth seeing.
    pub(super) fn mark(self) -> Option<Mark> {
        match self {
            Self::Proved | Self::Ink | Self::Stable => Some(Mark::Dot),
            Self::Series(_) | Self::Unstable => Some(Mark::Ring),
            Self::Inner | Self::Count(_) => Some(Mark::Square),
            Self::Possible => Some(Mark::Diamond),
            Self::Undecided => Some(Mark::Cross),
            Self::Pending => Some(Mark::HollowSquare),
            Self::Excluded => None,
        }
    }
}

impl Mark {
    /// Writes one path with this mark at each of `pixels`.
    pub(super) fn write(
        self,
        f: &mut fmt::Formatter<'_>,
        style: Style,
        pixels: &[[f64; 2]],
    ) -> fmt::Result {
        let outline = match self {
            Self::Dot | Self::Ring => "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0z",
            Self::Square | Self::HollowSquare => "m-3-3h6v6h-6z",
            Self::Triangle | Self::HollowTriangle => "m0-5l4.5 8h-9z",
            Self::Diamond => "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z",
            Self::Cross => "m-4.5-4.5l9 9m0-9l-9 9",
        };
        let color = style.color();
        let (fill, width) = match self {
            Self::Dot | Self::Square | Self::Triangle => (color, 1.0),
            Self::Cross => ("none", 2.2),
            _ => ("#fff", 1.4),
        };
        write!(f, r#"<path fill="{fill}" stroke="{color}" stroke-width="{width}" d=""#)?;
        pixels.iter().try_for_each(|[x, y]| write!(f, "M{x:.1} {y:.1}{outline}"))?;
        writeln!(f, r#""/>"#)
    }
}
