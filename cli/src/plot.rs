//! What all pictures share, and the plot of speeds.

use std::path::PathBuf;

use plotters::prelude::*;
use radixon::{Error, Result};

/// Colours that stay apart for the colour-blind too: Okabe and Ito's.
pub const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(240, 228, 66),
];
pub const FONT: &str = "sans-serif";

pub type Drawn<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Runs `draw` with the font that is built in, so that the system need have none.
pub fn with_font<T>(draw: impl FnOnce() -> Drawn<T>) -> Result<T> {
    let font = plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular());
    let drawn = font.map_err(|_| "the font is damaged".into()).and_then(|()| draw());
    drawn.map_err(|error| Error::Invalid(format!("cannot draw the plot: {error}")))
}

/// Accepts the name of a picture.
pub fn path(path: PathBuf) -> Result<PathBuf, &'static str> {
    match path.extension() {
        Some(extension) if extension.eq_ignore_ascii_case("svg") => Ok(path),
        _ => Err("a plot is written as SVG, so its name must end in .svg"),
    }
}

/// Draws GFLOP/s against named sizes, evenly spaced, under the line of the `peak`.
pub fn speeds(title: &str, speeds: &[(String, f64)], peak: f64) -> Result<String> {
    let mut svg = String::new();
    with_font(|| draw(&mut svg, title, speeds, peak))?;
    Ok(svg)
}

fn draw(svg: &mut String, title: &str, speeds: &[(String, f64)], peak: f64) -> Drawn {
    let page = SVGBackend::with_string(svg, (900, 480)).into_drawing_area();
    page.fill(&WHITE)?;
    let top = 1.1 * speeds.iter().map(|speed| speed.1).fold(peak, f64::max);
    let end = speeds.len() as i32;
    let mut chart = ChartBuilder::on(&page)
        .caption(title, (FONT, 20))
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(56)
        .build_cartesian_2d(-1..end, 0.0..top)?;
    let label = |&at: &i32| speeds.get(at as usize).map_or(String::new(), |speed| speed.0.clone());
    chart
        .configure_mesh()
        .max_light_lines(1)
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.1))
        .label_style((FONT, 14))
        .x_labels(22)
        .x_label_formatter(&label)
        .y_label_formatter(&|speed| format!("{speed:.0}"))
        .x_desc("size")
        .y_desc("GFLOP/s")
        .draw()?;
    chart.draw_series(LineSeries::new([(-1, peak), (end, peak)], BLACK))?;
    let note = Text::new("peak of one core", (8, -18), (FONT, 14));
    chart.draw_series([EmptyElement::at((-1, peak)) + note])?;
    let points = (0..).zip(speeds).map(|(at, speed)| (at, speed.1));
    chart
        .draw_series(LineSeries::new(points, COLOURS[0].filled().stroke_width(2)).point_size(3))?;
    Ok(page.present()?)
}
