//! The grid behind curves in the plane, with its numbers.

use super::scene::{Anchor, FONT_SIZE, GREY, Mark, Pen, Scene};
use super::window::Window;

const MOST_TICKS: f64 = 9.0;
/// Longer labels would not fit beside the frame.
const LONGEST_LABEL: usize = 7;

pub(super) fn draw(scene: &mut Scene, window: Window, names: &[String; 2]) {
    let [[left, right], [bottom, top]] = window.ranges();
    let line = |points: &[[f64; 2]]| points.iter().map(|&point| window.pixel(point)).collect::<Vec<_>>();
    let mut grid = Vec::new();
    let (columns, column_offset) = ticks([left, right]);
    for (x, label) in columns {
        grid.push(line(&[[x, bottom], [x, top]]));
        let [column, row] = window.pixel([x, bottom]);
        scene.write([column, row + FONT_SIZE + 4.0], Anchor::Middle, &label);
    }
    let (rows, row_offset) = ticks([bottom, top]);
    for (y, label) in rows {
        grid.push(line(&[[left, y], [right, y]]));
        let [column, row] = window.pixel([left, y]);
        scene.write([column - 6.0, row + FONT_SIZE / 3.0], Anchor::End, &label);
    }
    scene.marks.push(Mark::Lines(grid, Pen::solid([0xe8; 3], 1.0)));
    let border = line(&[[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]);
    scene.marks.push(Mark::Lines(vec![border], Pen::solid(GREY, 1.0)));

    let ([start, upper], [end, lower]) = (window.pixel([left, top]), window.pixel([right, bottom]));
    let named = |name: &str, offset: f64| {
        if offset == 0.0 {
            name.to_owned()
        } else {
            format!("{name} {} {}", if offset < 0.0 { "+" } else { "−" }, number(offset.abs(), 16))
        }
    };
    scene.write([end, lower + 2.0 * FONT_SIZE + 10.0], Anchor::End, &named(&names[0], column_offset));
    scene.write([start + 6.0, upper + FONT_SIZE + 2.0], Anchor::Start, &named(&names[1], row_offset));
}

/// Round values in a range with their labels, and what was taken off those to keep them short.
fn ticks([low, high]: [f64; 2]) -> (Vec<(f64, String)>, f64) {
    let exponent = ((high - low) / MOST_TICKS).log10().floor() as i32;
    // Reading a decimal gives the float that prints as it.
    let value = |units: i64| format!("{units}e{exponent}").parse::<f64>().unwrap_or(f64::NAN);
    let step = [1, 2, 5].into_iter().find(|&step| high - low <= MOST_TICKS * value(step)).unwrap_or(10);
    let [first, last] = [(low / value(step)).ceil(), (high / value(step)).floor()].map(|index| index as i64);
    let offset = if first.abs() > 1000 { first } else { 0 };
    let tick = |index: i64| (value(index * step), number(value((index - offset) * step), LONGEST_LABEL));
    ((first..=last).map(tick).collect(), value(offset * step))
}

/// With an exponent if it would have more than so many characters without.
fn number(value: f64, most: usize) -> String {
    let plain = value.to_string();
    if plain.len() <= most { plain } else { format!("{value:e}") }.replace('-', "−")
}
