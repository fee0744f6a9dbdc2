//! What a picture shows, in pixels from its upper left corner: a frame under a title, and a legend beside it.

use tiny_skia::Pixmap;

pub(super) type Pixel = [f64; 2];
pub(super) type Colour = [u8; 3];

pub(super) const SIZE: [u32; 2] = [960, 600];
/// The corner and the size of the frame.
pub(super) const CORNER: [u32; 2] = [72, 44];
pub(super) const FRAME: [u32; 2] = [640, 512];
pub(super) const FONT_SIZE: f64 = 13.0;

pub(super) const INK: Colour = [0x22; 3];
pub(super) const PAPER: Colour = [0xff; 3];
pub(super) const GREY: Colour = [0xa8; 3];
/// Okabe and Ito's, which colour-blind eyes tell apart too.
pub(super) const PALETTE: [Colour; 6] = [
    [0x00, 0x72, 0xb2],
    [0xd5, 0x5e, 0x00],
    [0x00, 0x9e, 0x73],
    [0xcc, 0x79, 0xa7],
    [0xe6, 0x9f, 0x00],
    [0x56, 0xb4, 0xe9],
];

const LEGEND_LEFT: f64 = (CORNER[0] + FRAME[0] + 20) as f64;
const ROW_HEIGHT: f64 = 22.0;
/// About as many characters as fit.
const TITLE_LENGTH: usize = 100;
const ROW_LENGTH: usize = 26;

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub(super) colour: Colour,
    pub(super) width: f64,
    pub(super) is_dashed: bool,
}

/// The sign for a kind of point.
#[derive(Clone, Copy)]
pub(super) struct Symbol {
    pub(super) name: &'static str,
    pub(super) radius: f64,
    pub(super) fill: Option<Colour>,
    pub(super) outline: Colour,
}

#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

pub(super) enum Mark {
    Lines(Vec<Vec<Pixel>>, Pen),
    /// With the point's coordinates, unless it is in the legend.
    Point(Pixel, Symbol, Option<[f64; 2]>),
    /// The pixel is on its baseline.
    Text(Pixel, Anchor, String),
    /// It fills the frame.
    Image(Pixmap),
}

pub(super) struct Scene {
    /// From the back to the front.
    pub(super) marks: Vec<Mark>,
    legend_rows: u32,
}

impl Pen {
    /// The length of a dash and of a gap.
    pub(super) const DASH: f64 = 5.0;

    pub(super) fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, is_dashed: false }
    }
}

impl Symbol {
    pub(super) const OUTLINE_WIDTH: f64 = 1.6;
}

impl Scene {
    pub(super) fn new(title: &str) -> Self {
        let mut scene = Self { marks: Vec::new(), legend_rows: 0 };
        scene.write(
            [CORNER[0].into(), f64::from(CORNER[1]) - 16.0],
            Anchor::Start,
            &shortened(title, TITLE_LENGTH),
        );
        scene
    }

    /// A file's name may have characters that XML cannot hold.
    pub(super) fn write(&mut self, at: Pixel, anchor: Anchor, text: &str) {
        let is_unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        self.marks.push(Mark::Text(at, anchor, text.replace(is_unwritable, "\u{fffd}")));
    }

    /// Adds a row to the legend, and gives the middle of the room for its sample.
    fn legend_row(&mut self, indent: f64, text: &str) -> Pixel {
        let y = f64::from(CORNER[1]) + ROW_HEIGHT * (f64::from(self.legend_rows) + 0.5);
        self.legend_rows += 1;
        self.write([LEGEND_LEFT + indent, y + FONT_SIZE / 3.0], Anchor::Start, text);
        [LEGEND_LEFT + 12.0, y]
    }

    pub(super) fn explain_pen(&mut self, pen: Pen, text: &str) {
        let ([x, y], reach) = (self.legend_row(34.0, &shortened(text, ROW_LENGTH)), 12.0 - pen.width / 2.0);
        self.marks.push(Mark::Lines(vec![vec![[x - reach, y], [x + reach, y]]], pen));
    }

    pub(super) fn explain_symbol(&mut self, symbol: Symbol) {
        let at = self.legend_row(34.0, symbol.name);
        self.marks.push(Mark::Point(at, symbol, None));
    }

    pub(super) fn remark(&mut self, text: &str) {
        text.lines().for_each(|line| _ = self.legend_row(0.0, line));
    }
}

/// Without its middle, if it is too long.
fn shortened(text: &str, length: usize) -> String {
    let characters: Vec<char> = text.chars().collect();
    if characters.len() <= length {
        return text.to_owned();
    }
    characters[..length / 2]
        .iter()
        .chain(&['…'])
        .chain(&characters[characters.len() - length / 2..])
        .collect()
}
