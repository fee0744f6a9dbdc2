//! A scene as PNG. The font is built in, so that the picture is the same on every machine.

use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Paint, PathBuilder, Pixmap, PixmapPaint, Stroke, StrokeDash,
    Transform,
};
use ttf_parser::{Face, OutlineBuilder};

use super::scene::{Anchor, CORNER, Colour, FONT_SIZE, INK, Mark, PAPER, Pen, Pixel, SIZE, Scene, Symbol};
use crate::failure::Failure;

const UNMOVED: Transform = Transform { sx: 1.0, kx: 0.0, ky: 0.0, sy: 1.0, tx: 0.0, ty: 0.0 };

pub(super) fn encode(scene: &Scene) -> Result<Vec<u8>, Failure> {
    let font = Face::parse(dejavu::sans::regular(), 0).map_err(Failure::other)?;
    let mut canvas = Pixmap::new(SIZE[0], SIZE[1]).expect("the size is not zero");
    canvas.fill(colour(PAPER));
    for mark in &scene.marks {
        match mark {
            Mark::Lines(lines, pen) => draw_lines(&mut canvas, lines, pen),
            Mark::Point(at, symbol, _) => draw_point(&mut canvas, *at, symbol),
            Mark::Text(at, anchor, text) => draw_text(&mut canvas, &font, *at, *anchor, text),
            Mark::Image(pixels) => {
                canvas.draw_pixmap(
                    CORNER[0] as i32,
                    CORNER[1] as i32,
                    pixels.as_ref(),
                    &PixmapPaint::default(),
                    UNMOVED,
                    None,
                );
            }
        }
    }
    canvas.encode_png().map_err(Failure::other)
}

fn colour([red, green, blue]: Colour) -> Color {
    Color::from_rgba8(red, green, blue, u8::MAX)
}

fn paint(solid: Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color(colour(solid));
    paint
}

fn stroke(pen: &Pen) -> Stroke {
    let dash = StrokeDash::new(vec![Pen::DASH as f32; 2], 0.0).filter(|_| pen.is_dashed);
    Stroke {
        width: pen.width as f32,
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        dash,
        ..Stroke::default()
    }
}

fn draw_lines(canvas: &mut Pixmap, lines: &[Vec<Pixel>], pen: &Pen) {
    let mut path = PathBuilder::new();
    for line in lines {
        let mut points = line.iter().map(|point| point.map(|value| value as f32));
        points.next().into_iter().for_each(|[x, y]| path.move_to(x, y));
        points.for_each(|[x, y]| path.line_to(x, y));
    }
    if let Some(path) = path.finish() {
        canvas.stroke_path(&path, &paint(pen.colour), &stroke(pen), UNMOVED, None);
    }
}

fn draw_point(canvas: &mut Pixmap, [x, y]: Pixel, symbol: &Symbol) {
    let Some(circle) = PathBuilder::from_circle(x as f32, y as f32, symbol.radius as f32) else { return };
    if let Some(fill) = symbol.fill {
        canvas.fill_path(&circle, &paint(fill), FillRule::Winding, UNMOVED, None);
    }
    let outline = Pen::solid(symbol.outline, Symbol::OUTLINE_WIDTH);
    canvas.stroke_path(&circle, &paint(outline.colour), &stroke(&outline), UNMOVED, None);
}

fn draw_text(canvas: &mut Pixmap, font: &Face<'_>, [x, y]: Pixel, anchor: Anchor, text: &str) {
    let mut glyphs = Glyphs { path: PathBuilder::new(), advance: 0.0 };
    for glyph in text.chars().map(|c| font.glyph_index(c).unwrap_or_default()) {
        font.outline_glyph(glyph, &mut glyphs);
        glyphs.advance += f32::from(font.glyph_hor_advance(glyph).unwrap_or(0));
    }
    let scale = FONT_SIZE as f32 / f32::from(font.units_per_em());
    let before = match anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => glyphs.advance / 2.0,
        Anchor::End => glyphs.advance,
    };
    if let Some(path) = glyphs.path.finish() {
        let placed = Transform::from_row(scale, 0.0, 0.0, -scale, x as f32 - before * scale, y as f32);
        canvas.fill_path(&path, &paint(INK), FillRule::Winding, placed, None);
    }
}

/// A line of text, in the font's units.
struct Glyphs {
    path: PathBuilder,
    advance: f32,
}

impl OutlineBuilder for Glyphs {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.advance + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.advance + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.advance + x1, y1, self.advance + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.cubic_to(self.advance + x1, y1, self.advance + x2, y2, self.advance + x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
