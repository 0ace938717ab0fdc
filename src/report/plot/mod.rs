//! Pictures of results, as SVG. A picture is for the eye: it proves nothing.

mod axes;
pub(super) mod course;
mod raster;
mod scale;
mod spline;
mod style;
mod svg;

pub use axes::{Axes, AxisError};
pub use style::{Mark, Style};

use super::Report;
use super::bounds::DecimalBox;

/// `[[left, right], [bottom, top]]`. A bound may be infinite.
pub(super) type Rectangle = [[f64; 2]; 2];

/// Layers of boxes, lines and marks over two named axes. `Display` gives the SVG.
///
/// Boxes are drawn first, then lines, then marks, each in the order added. The legend lists each
/// label once, and leaves out empty labels and empty layers. The view fits what is drawn.
///
/// ```
/// use boxwise::report::{Mark, Plot, Style};
///
/// let mut plot = Plot::new("x", "y");
/// plot.boxes("proved", Style::Proved, [[[0.0, 1.0], [0.0, 0.5]]])
///     .line("guess", Style::Series(1), [[0.0, 0.0], [1.0, 0.4], [2.0, 2.0]])
///     .marks("fold", Style::Ink, Mark::Triangle, [[1.0, 0.4]]);
/// assert!(plot.to_string().starts_with("<svg"));
/// ```
#[derive(Clone, Debug)]
pub struct Plot {
    names: [String; 2],
    title: String,
    frame: Option<Rectangle>,
    is_logarithmic: [bool; 2],
    layers: Vec<Layer>,
}

#[derive(Clone, Debug)]
struct Layer {
    label: String,
    style: Style,
    shapes: Shapes,
}

#[derive(Clone, Debug)]
enum Shapes {
    Boxes(Vec<Rectangle>),
    Line(Vec<[f64; 2]>),
    Marks(Mark, Vec<[f64; 2]>),
}

impl Plot {
    /// An empty plot. An axis with an empty name has no ticks.
    pub fn new(horizontal: &str, vertical: &str) -> Self {
        let names = [horizontal, vertical].map(str::to_owned);
        Self {
            names,
            title: String::new(),
            frame: None,
            is_logarithmic: [false; 2],
            layers: Vec::new(),
        }
    }

    /// Sets the line above the picture.
    pub fn title(&mut self, title: &str) -> &mut Self {
        title.clone_into(&mut self.title);
        self
    }

    /// Outlines the search box. The view takes it in, unless that would dwarf what is drawn.
    pub fn frame(&mut self, search_box: [[f64; 2]; 2]) -> &mut Self {
        self.frame = Some(search_box).filter(is_drawable);
        self
    }

    /// Says which of the two axes are logarithmic. On such an axis, a box that reaches zero runs to
    /// the edge, and what is not positive is left out.
    pub fn logarithmic(&mut self, axes: [bool; 2]) -> &mut Self {
        self.is_logarithmic = axes;
        self
    }

    /// With the logarithm of each coordinate on a logarithmic axis.
    fn flattened(&self) -> Self {
        let is_logarithmic = self.is_logarithmic;
        let point =
            |x: [f64; 2]| [0, 1].map(|i| if is_logarithmic[i] { x[i].log10() } else { x[i] });
        let rectangle = |[across, up]: Rectangle| {
            let corner = |end: usize| point([across[end], up[end]]);
            let (lo, hi) = (corner(0).map(|x| x.max(f64::NEG_INFINITY)), corner(1));
            Some([[lo[0], hi[0]], [lo[1], hi[1]]]).filter(|_| hi.iter().all(|&x| x > f64::MIN))
        };
        let mut plot =
            Self { frame: self.frame.and_then(rectangle), layers: Vec::new(), ..self.clone() };
        for Layer { label, style, shapes } in &self.layers {
            match shapes {
                Shapes::Boxes(all) => {
                    plot.boxes(label, *style, all.iter().copied().filter_map(rectangle))
                }
                Shapes::Line(all) => plot.line(label, *style, all.iter().copied().map(point)),
                Shapes::Marks(mark, all) => {
                    plot.marks(label, *style, *mark, all.iter().copied().map(point))
                }
            };
        }
        plot
    }

    /// Adds boxes, each `[[left, right], [bottom, top]]`. Thousands are merged pixel by pixel, and
    /// a group too small to see gets a mark.
    pub fn boxes(
        &mut self,
        label: &str,
        style: Style,
        boxes: impl IntoIterator<Item = [[f64; 2]; 2]>,
    ) -> &mut Self {
        self.add(label, style, Shapes::Boxes(boxes.into_iter().filter(is_drawable).collect()))
    }

    /// Adds a line through `points`. It breaks at a point that is not finite.
    pub fn line(
        &mut self,
        label: &str,
        style: Style,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) -> &mut Self {
        self.add(label, style, Shapes::Line(points.into_iter().collect()))
    }

    /// Adds a mark at each finite point.
    pub fn marks(
        &mut self,
        label: &str,
        style: Style,
        mark: Mark,
        points: impl IntoIterator<Item = [f64; 2]>,
    ) -> &mut Self {
        self.add(label, style, Shapes::Marks(mark, points.into_iter().filter(is_finite).collect()))
    }

    fn add(&mut self, label: &str, style: Style, shapes: Shapes) -> &mut Self {
        let is_empty = match &shapes {
            Shapes::Boxes(boxes) => boxes.is_empty(),
            Shapes::Line(points) | Shapes::Marks(_, points) => points.is_empty(),
        };
        if !is_empty {
            self.layers.push(Layer { label: label.to_owned(), style, shapes });
        }
        self
    }
}

fn is_drawable(rectangle: &Rectangle) -> bool {
    rectangle.iter().all(|[lo, hi]| lo <= hi)
}

fn is_finite(point: &[f64; 2]) -> bool {
    point.iter().all(|x| x.is_finite())
}

impl Report {
    /// The findings and what is left open, projected on `axes`.
    ///
    /// # Panics
    ///
    /// If `axes` were made for a system with more variables.
    pub fn plot(&self, axes: &Axes) -> Plot {
        let mut plot = axes.empty_plot();
        let pending = self.pending.iter().map(|part| part.enclosure);
        plot.boxes("not searched", Style::Pending, axes.rectangles(pending));
        self.findings.as_text().draw(&mut plot, axes);
        let undecided = self.undecided.iter().map(|part| &part.enclosure);
        plot.boxes("undecided", Style::Undecided, axes.rectangles(undecided));
        plot
    }
}

impl DecimalBox {
    /// The bounds, rounded outward to floats.
    pub(super) fn to_f64s(&self) -> Vec<[f64; 2]> {
        use super::bounds::Bound;
        let floats = |bound: &Bound| match bound {
            Bound::MinusInfinity => (f64::NEG_INFINITY, f64::NEG_INFINITY),
            Bound::Finite(decimal) => decimal.to_f64s(),
            Bound::Infinity => (f64::INFINITY, f64::INFINITY),
        };
        self.0.iter().map(|side| [floats(&side.0).0, floats(&side.1).1]).collect()
    }
}
