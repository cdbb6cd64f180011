//! The ratios as an SVG picture: a panel for each suite, a line for each precision and direction.

use std::path::Path;

use anyhow::{Result, ensure};
use plotters::coord::Shift;
use plotters::prelude::*;

use crate::results::{Results, size};
use crate::suites::{Against, Suite};

const PANEL: (u32, u32) = (520, 270);

/// Colours that stay apart for colour-blind readers.
const SERIES: [(&str, RGBColor); 4] = [
    ("f32", RGBColor(0, 114, 178)),
    ("f64", RGBColor(213, 94, 0)),
    ("f32 inverse", RGBColor(86, 180, 233)),
    ("f64 inverse", RGBColor(230, 159, 0)),
];

/// Draws the suites that were raced against peers.
pub fn draw(results: &Results, suites: &[Suite], path: &Path) -> Result<()> {
    let raced = |suite: &&Suite| {
        matches!(suite.against, Against::Peers(_)) && results.ratios(suite).next().is_some()
    };
    let suites: Vec<_> = suites.iter().filter(raced).collect();
    ensure!(!suites.is_empty(), "there is no race against a peer to plot");
    let rows = suites.len().div_ceil(2);
    let page = SVGBackend::new(path, (2 * PANEL.0, rows as u32 * PANEL.1 + 40)).into_drawing_area();
    page.fill(&WHITE)?;
    let title = format!("The fastest peer's time over radixon's, on one core of {}", results.cpu);
    let panels = page.titled(&title, ("sans-serif", 20))?.split_evenly((rows, 2));
    for (suite, area) in suites.into_iter().zip(&panels) {
        panel(results, suite, area)?;
    }
    Ok(page.present()?)
}

fn panel(results: &Results, suite: &Suite, area: &DrawingArea<SVGBackend, Shift>) -> Result<()> {
    // Sizes are evenly spaced, in the suite's order.
    let mut shapes = Vec::new();
    for (row, _) in results.ratios(suite) {
        if !shapes.contains(&&row.shape) {
            shapes.push(&row.shape);
        }
    }
    shapes.sort_by_key(|&shape| (shape.len(), shape));
    let top = results.ratios(suite).map(|(_, ratio)| ratio).fold(2.0, f64::max) * 1.1;
    let last = shapes.len() as i32 - 1;
    let mut chart = ChartBuilder::on(area)
        .caption(suite.goals[0].title, ("sans-serif", 16))
        .margin(10)
        .margin_right(36)
        .x_label_area_size(24)
        .y_label_area_size(36)
        .build_cartesian_2d(0..last.max(1), 0.0..top)?;
    let label =
        |&index: &i32| shapes.get(index as usize).map_or(String::new(), |shape| size(shape));
    chart
        .configure_mesh()
        .max_light_lines(1)
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.1))
        .x_labels(if shapes[0].len() > 1 { 6 } else { 11 })
        .y_labels(6)
        .x_label_formatter(&label)
        .draw()?;
    chart.draw_series(LineSeries::new([(0, 1.0), (last, 1.0)], BLACK))?;
    for (name, colour) in SERIES {
        let ratio = |shape: &Vec<usize>| {
            results.ratios(suite).find(|(row, _)| row.series == name && row.shape == *shape)
        };
        let points: Vec<_> =
            (0..).zip(&shapes).filter_map(|(x, shape)| Some((x, ratio(shape)?.1))).collect();
        if !points.is_empty() {
            let style = colour.filled().stroke_width(2);
            chart
                .draw_series(LineSeries::new(points, style).point_size(2))?
                .label(name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 16, y)], style));
        }
    }
    chart.configure_series_labels().position(SeriesLabelPosition::LowerRight).draw()?;
    Ok(())
}
