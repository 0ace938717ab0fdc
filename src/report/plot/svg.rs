//! Lays a plot out, and writes it.

use std::collections::HashSet;
use std::fmt::{self, Display, Formatter, Write};

use unicode_width::UnicodeWidthStr;

use super::raster::{Block, Raster};
use super::scale::Scale;
use super::style::PATTERNS;
use super::{Layer, Mark, Plot, Rectangle, Shapes, Style, is_finite};

/// The drawing area, in pixels.
const WIDTH: usize = 640;
const HEIGHT: usize = 480;
/// Its height if there is no vertical axis.
const STRIP: usize = 60;
/// A layer with more boxes is merged pixel by pixel.
const MOST_BOXES: usize = 12_000;
/// A layer with more specks has marks only on those that stand apart from all other boxes.
const MOST_SPECKS: usize = 40;
const MOST_LEGEND_ENTRIES: usize = 20;
/// A generous width for a character.
const LETTER: usize = 8;
const LEGEND_ROW: usize = 22;

struct Page<'a> {
    plot: &'a Plot,
    size: [usize; 2],
    scales: [Scale; 2],
    /// Per layer, where its boxes need a mark.
    specks: Vec<Vec<[f64; 2]>>,
}

impl Display for Plot {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.is_logarithmic {
            [false, false] => Page::new(self).write(f),
            _ => Page::new(&self.flattened()).write(f),
        }
    }
}

impl Layer {
    fn boxes(&self) -> &[Rectangle] {
        if let Shapes::Boxes(boxes) = &self.shapes { boxes } else { &[] }
    }

    fn coordinates(&self, axis: usize) -> impl Iterator<Item = f64> {
        let points = match &self.shapes {
            Shapes::Line(points) | Shapes::Marks(_, points) => points.as_slice(),
            Shapes::Boxes(_) => &[],
        };
        let ends = self.boxes().iter().flat_map(move |sides| sides[axis]);
        ends.chain(points.iter().map(move |point| point[axis]))
    }
}

impl<'a> Page<'a> {
    fn new(plot: &'a Plot) -> Self {
        let [across, up] = [0, 1].map(|axis| {
            let values = plot.layers.iter().flat_map(|layer| layer.coordinates(axis));
            let scale = Scale::fit(values, plot.frame.map(|frame| frame[axis]));
            scale.logarithmic(plot.is_logarithmic[axis])
        });
        // Where the ranges are alike, both get the same scale, so that a circle looks round.
        let size = match (WIDTH as f64 * (up.span() / across.span())).round() as usize {
            _ if plot.names[1].is_empty() => [WIDTH, STRIP],
            _ if plot.is_logarithmic[0] != plot.is_logarithmic[1] => [WIDTH, HEIGHT],
            height if (WIDTH / 2..=WIDTH).contains(&height) => [WIDTH, height],
            _ => [WIDTH, HEIGHT],
        };
        let scales = [across.onto([0, size[0]]), up.onto([size[1], 0])];
        let mut page = Self { plot, size, scales, specks: Vec::new() };
        let apart = page.raster(plot.layers.iter().flat_map(Layer::boxes)).specks();
        page.specks = plot.layers.iter().map(|layer| page.specks_of(layer, &apart)).collect();
        page
    }

    fn pixel(&self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.scales[axis].pixel(point[axis]))
    }

    /// `[[left, right], [top, bottom]]`.
    fn pixels(&self, &[[left, right], [bottom, top]]: &Rectangle) -> Rectangle {
        let ([left, top], [right, bottom]) = (self.pixel([left, top]), self.pixel([right, bottom]));
        [[left, right], [top, bottom]]
    }

    fn raster<'b>(&self, boxes: impl IntoIterator<Item = &'b Rectangle>) -> Raster {
        Raster::new(self.size, boxes.into_iter().map(|sides| self.pixels(sides)))
    }

    fn specks_of(&self, layer: &Layer, apart: &[Block]) -> Vec<[f64; 2]> {
        if layer.boxes().is_empty() || layer.style.mark().is_none() {
            return Vec::new();
        }
        let mut specks = self.raster(layer.boxes()).specks();
        if specks.len() > MOST_SPECKS && layer.style != Style::Undecided {
            let holds = |outer: &Block, inner: &Block| {
                outer.iter().zip(inner).all(|(a, b)| a[0] <= b[0] && b[1] <= a[1])
            };
            specks.retain(|speck| apart.iter().any(|group| holds(group, speck)));
        }
        specks.iter().map(|speck| speck.map(|[from, to]| (from + to) as f64 / 2.0)).collect()
    }

    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let ticks = self.ticks();
        let left = 40 + LETTER * widest(&ticks[1]);
        let top = if self.plot.title.is_empty() { 14 } else { 36 };
        let legend = self.legend();
        let rows = legend.last().map_or(0, |(_, [_, row])| row + 1);
        let [width, height] = self.size;
        let whole_width = left + width + 16 + LETTER * widest(&ticks[0]) / 2;
        let whole_height = top + height + 56 + LEGEND_ROW * rows;
        writeln!(
            f,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{whole_width}" height="{whole_height}" viewBox="0 0 {whole_width} {whole_height}" font-family="sans-serif" font-size="13" stroke-linejoin="round">
<defs>{PATTERNS}</defs>
<rect width="100%" height="100%" fill="#fff"/>
<g transform="translate({left} {top})">"##
        )?;
        if !self.plot.title.is_empty() {
            writeln!(f, r#"<text y="-13" font-size="15">{}</text>"#, Escaped(&self.plot.title))?;
        }
        self.write_axes(f, &ticks, left)?;
        self.write_layers(f)?;
        for (index, [x, row]) in legend {
            self.write_entry(f, index, [x, height + 62 + LEGEND_ROW * row])?;
        }
        writeln!(f, "</g>\n</svg>")
    }

    fn ticks(&self) -> [Vec<(f64, String)>; 2] {
        let mut ticks = self.scales.map(|scale| scale.ticks(10));
        let room = WIDTH / (LETTER * (widest(&ticks[0]) + 2));
        if room < ticks[0].len() {
            ticks[0] = self.scales[0].ticks(room.max(3));
        }
        for (ticks, name) in ticks.iter_mut().zip(&self.plot.names) {
            ticks.retain(|_| !name.is_empty());
        }
        ticks
    }

    fn write_axes(
        &self,
        f: &mut Formatter<'_>,
        ticks: &[Vec<(f64, String)>; 2],
        left: usize,
    ) -> fmt::Result {
        let [width, height] = self.size;
        let (mut grid, mut strokes) = (String::new(), format!("M0 0h{width}v{height}H0z"));
        for (x, label) in &ticks[0] {
            write!(grid, "M{x:.1} 0v{height}")?;
            write!(strokes, "M{x:.1} {height}v5")?;
            let y = height + 20;
            writeln!(f, r#"<text x="{x:.1}" y="{y}" text-anchor="middle">{label}</text>"#)?;
        }
        for (y, label) in &ticks[1] {
            write!(grid, "M0 {y:.1}h{width}")?;
            write!(strokes, "M0 {y:.1}h-5")?;
            writeln!(f, r#"<text x="-9" y="{:.1}" text-anchor="end">{label}</text>"#, y + 4.5)?;
        }
        writeln!(f, r##"<path fill="none" stroke="#ececec" d="{grid}"/>"##)?;
        writeln!(f, r##"<path fill="none" stroke="#444" d="{strokes}"/>"##)?;
        let places = [
            format!("translate({} {})", width / 2, height + 41),
            format!("translate(-{} {}) rotate(-90)", left - 20, height / 2),
        ];
        for (name, place) in self.plot.names.iter().zip(places) {
            let attributes = r#"text-anchor="middle" font-size="15""#;
            writeln!(f, r#"<text transform="{place}" {attributes}>{}</text>"#, Escaped(name))?;
        }
        if let Some(frame) = &self.plot.frame {
            write!(f, r##"<path fill="none" stroke="#999" stroke-dasharray="3 4" d=""##)?;
            write_rectangle(f, self.pixels(frame))?;
            writeln!(f, r#""/>"#)?;
        }
        Ok(())
    }

    fn write_layers(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let layers = &self.plot.layers;
        for layer in layers.iter().filter(|layer| !layer.boxes().is_empty()) {
            self.write_boxes(f, layer.style, layer.boxes())?;
        }
        for layer in layers {
            if let Shapes::Line(points) = &layer.shapes {
                self.write_line(f, layer.style, points)?;
            }
        }
        for (layer, specks) in layers.iter().zip(&self.specks) {
            if let Shapes::Marks(mark, points) = &layer.shapes {
                // Marks within two pixels of each other look like one.
                let mut seen = HashSet::new();
                let mut pixels: Vec<_> = points.iter().map(|&point| self.pixel(point)).collect();
                pixels.retain(|pixel| seen.insert(pixel.map(|x| x as usize / 2)));
                mark.write(f, layer.style, &pixels)?;
            } else if let Some(mark) = layer.style.mark().filter(|_| !specks.is_empty()) {
                mark.write(f, layer.style, specks)?;
            }
        }
        Ok(())
    }

    fn write_boxes(&self, f: &mut Formatter<'_>, style: Style, boxes: &[Rectangle]) -> fmt::Result {
        let (fill, color) = (style.fill(), style.color());
        if boxes.len() <= MOST_BOXES {
            write!(f, r#"<path {fill} stroke="{color}" stroke-width=".7" d=""#)?;
            boxes.iter().try_for_each(|sides| write_rectangle(f, self.pixels(sides)))?;
        } else {
            // The fill hides the outlines between blocks, which are no box's.
            write!(f, r#"<path {fill} stroke="{color}" paint-order="stroke" d=""#)?;
            for [[left, right], [top, bottom]] in self.raster(boxes).blocks() {
                write!(f, "M{left} {top}H{right}V{bottom}H{left}z")?;
            }
        }
        writeln!(f, r#""/>"#)
    }

    fn write_line(&self, f: &mut Formatter<'_>, style: Style, points: &[[f64; 2]]) -> fmt::Result {
        write!(f, r#"<path {} stroke-linecap="round" d=""#, style.stroke())?;
        for stretch in points.split(|point| !is_finite(point)).filter(|part| !part.is_empty()) {
            let mut last = self.pixel(stretch[0]);
            write!(f, "M{:.1} {:.1}", last[0], last[1])?;
            for (index, &point) in stretch.iter().enumerate() {
                let [x, y] = self.pixel(point);
                if (x - last[0]).hypot(y - last[1]) >= 1.0 || index + 1 == stretch.len() {
                    write!(f, "L{x:.1} {y:.1}")?;
                    last = [x, y];
                }
            }
        }
        writeln!(f, r#""/>"#)
    }

    /// The layers that the legend lists, each with its left edge and its row.
    fn legend(&self) -> Vec<(usize, [usize; 2])> {
        let (mut entries, mut seen) = (Vec::new(), HashSet::from([""]));
        let (mut x, mut row, mut series) = (0, 0, 0);
        for (index, layer) in self.plot.layers.iter().enumerate() {
            if !seen.insert(&layer.label) {
                continue;
            }
            if matches!(layer.style, Style::Series(_)) {
                series += 1;
                if series > MOST_LEGEND_ENTRIES {
                    continue;
                }
            }
            let width = 50 + LETTER * layer.label.width();
            if x > 0 && x + width > WIDTH {
                (x, row) = (0, row + 1);
            }
            entries.push((index, [x, row]));
            x += width;
        }
        entries
    }

    fn write_entry(&self, f: &mut Formatter<'_>, index: usize, [x, y]: [usize; 2]) -> fmt::Result {
        let Layer { label, style, shapes } = &self.plot.layers[index];
        let mut mark: Option<Mark> = None;
        match shapes {
            Shapes::Boxes(_) => {
                mark = style.mark().filter(|_| !self.specks[index].is_empty());
                let (fill, color) = (style.fill(), style.color());
                let (left, top) = (if mark.is_some() { x } else { x + 14 }, y - 6);
                writeln!(f, r#"<path {fill} stroke="{color}" d="M{left} {top}h14v12h-14z"/>"#)?;
            }
            Shapes::Line(_) => writeln!(f, r#"<path {} d="M{x} {y}h28"/>"#, style.stroke())?,
            Shapes::Marks(shape, _) => mark = Some(*shape),
        }
        if let Some(mark) = mark {
            mark.write(f, *style, &[[x as f64 + 24.0, y as f64]])?;
        }
        writeln!(f, r#"<text x="{}" y="{}">{}</text>"#, x + 35, y + 5, Escaped(label))
    }
}

fn widest(ticks: &[(f64, String)]) -> usize {
    ticks.iter().map(|(_, label)| label.width()).max().unwrap_or(0)
}

/// At least a fifth of a pixel each way, so that its outline is drawn.
fn write_rectangle(
    f: &mut Formatter<'_>,
    [[left, right], [top, bottom]]: Rectangle,
) -> fmt::Result {
    let (right, bottom) = (right.max(left + 0.2), bottom.max(top + 0.2));
    write!(f, "M{left:.1} {top:.1}H{right:.1}V{bottom:.1}H{left:.1}z")
}

/// Text that cannot become markup.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            // XML has no way to write these.
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => f.write_char('\u{fffd}'),
            _ => f.write_char(letter),
        })
    }
}
