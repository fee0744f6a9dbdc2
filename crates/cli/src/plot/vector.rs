//! A scene as SVG.

use base64::prelude::{BASE64_STANDARD, Engine};
use svg::Node;
use svg::node::element::{Circle, Image, Path, Rectangle, Text, Title};

use super::scene::{
    Anchor, CORNER, Colour, FONT_SIZE, FRAME, INK, Mark, PAPER, Pen, Pixel, SIZE, Scene, Symbol,
};
use crate::failure::Failure;

pub(super) fn encode(scene: &Scene) -> Result<Vec<u8>, Failure> {
    let mut document = svg::Document::new()
        .set("width", SIZE[0])
        .set("height", SIZE[1])
        .set("viewBox", (0, 0, SIZE[0], SIZE[1]))
        .set("font-family", "DejaVu Sans, Verdana, sans-serif")
        .set("font-size", FONT_SIZE)
        .set("fill", hex(INK))
        .add(Rectangle::new().set("width", SIZE[0]).set("height", SIZE[1]).set("fill", hex(PAPER)));
    for mark in &scene.marks {
        match mark {
            Mark::Lines(lines, pen) => document.append(path(lines, pen)),
            Mark::Point(at, symbol, coordinates) => document.append(circle(*at, symbol, *coordinates)),
            Mark::Text([x, y], anchor, text) => {
                let anchor = match anchor {
                    Anchor::Start => "start",
                    Anchor::Middle => "middle",
                    Anchor::End => "end",
                };
                document.append(
                    Text::new(text).set("x", short(*x)).set("y", short(*y)).set("text-anchor", anchor),
                );
            }
            Mark::Image(pixels) => {
                let data = BASE64_STANDARD.encode(pixels.encode_png().map_err(Failure::other)?);
                let image = Image::new()
                    .set("x", CORNER[0])
                    .set("y", CORNER[1])
                    .set("width", FRAME[0])
                    .set("height", FRAME[1]);
                document.append(image.set("href", format!("data:image/png;base64,{data}")));
            }
        }
    }
    Ok(format!("{document}\n").into_bytes())
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn short(pixels: f64) -> f64 {
    (pixels * 100.0).round() / 100.0
}

fn path(lines: &[Vec<Pixel>], pen: &Pen) -> Path {
    let line = |line: &Vec<Pixel>| {
        format!(
            "M{}",
            line.iter().map(|[x, y]| format!("{},{}", short(*x), short(*y))).collect::<Vec<_>>().join(" ")
        )
    };
    let path = Path::new()
        .set("d", lines.iter().map(line).collect::<String>())
        .set("fill", "none")
        .set("stroke", hex(pen.colour))
        .set("stroke-width", pen.width)
        .set("stroke-linecap", "round")
        .set("stroke-linejoin", "round");
    if pen.is_dashed { path.set("stroke-dasharray", Pen::DASH) } else { path }
}

/// A browser shows the title under the pointer.
fn circle([x, y]: Pixel, symbol: &Symbol, coordinates: Option<[f64; 2]>) -> Circle {
    let circle = Circle::new()
        .set("cx", short(x))
        .set("cy", short(y))
        .set("r", symbol.radius)
        .set("fill", symbol.fill.map_or("none".to_owned(), hex))
        .set("stroke", hex(symbol.outline))
        .set("stroke-width", Symbol::OUTLINE_WIDTH);
    coordinates
        .into_iter()
        .fold(circle, |circle, [x, y]| circle.add(Title::new(format!("{} ({x}, {y})", symbol.name))))
}
