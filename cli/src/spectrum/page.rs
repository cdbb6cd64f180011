//! Text and axes at exact places of a picture.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::scale::Scale;
use crate::plot::{Drawn, FONT};

pub const WIDTH: u32 = 1200;
/// The pixels below and beside a plot, for its axes.
pub const BOTTOM: u32 = 56;
pub const LEFT: u32 = 84;

/// A drawing area that is measured in pixels, each of which is `zoom` of its dots wide.
pub struct Page<B: DrawingBackend> {
    pub area: DrawingArea<B, Shift>,
    pub zoom: u32,
}

type Axes<'a, B> = ChartContext<'a, B, Cartesian2d<Scale, Scale>>;

impl<B: DrawingBackend<ErrorType: 'static>> Page<B> {
    pub fn font(&self, size: u32, anchor: HPos) -> TextStyle<'static> {
        TextStyle::from((FONT, size * self.zoom)).pos(Pos::new(anchor, VPos::Center))
    }

    pub fn text(&self, text: &str, (x, y): (u32, u32), style: TextStyle<'_>) -> Drawn {
        Ok(self.area.draw_text(text, &style, ((x * self.zoom) as i32, (y * self.zoom) as i32))?)
    }

    /// A chart whose plot is exactly `place`, with room to its left, to its right and below.
    fn chart(
        &self,
        place: &[Range<u32>; 2],
        [x, y]: [Scale; 2],
        room: [u32; 3],
    ) -> Drawn<Axes<'_, B>> {
        let ((width, height), [left, right, below]) =
            (self.area.dim_in_pixel(), room.map(|r| r * self.zoom));
        let mut builder = ChartBuilder::on(&self.area);
        builder.margin_left(place[0].start * self.zoom - left).y_label_area_size(left);
        builder
            .margin_right(width - place[0].end * self.zoom - right)
            .right_y_label_area_size(right);
        builder.margin_bottom(height - place[1].end * self.zoom - below).x_label_area_size(below);
        Ok(builder.margin_top(place[1].start * self.zoom).build_cartesian_2d(x, y)?)
    }

    fn mesh(&self, chart: &mut Axes<'_, B>, [x, y]: [&str; 2], grid: bool) -> Drawn {
        let mut mesh = chart.configure_mesh();
        mesh.bold_line_style(RGBColor(225, 225, 225).stroke_width(self.zoom));
        mesh.axis_style(BLACK.stroke_width(self.zoom)).set_all_tick_mark_size(5 * self.zoom);
        mesh.label_style((FONT, 16 * self.zoom)).axis_desc_style((FONT, 18 * self.zoom));
        if !grid {
            mesh.disable_mesh();
        }
        Ok(mesh.x_desc(x).y_desc(y).draw()?)
    }

    /// An axis without a label is left out.
    pub fn axes(
        &self,
        place: &[Range<u32>; 2],
        scales: [Scale; 2],
        labels: [&str; 2],
        grid: bool,
    ) -> Drawn<Axes<'_, B>> {
        let below = if labels[0].is_empty() { 0 } else { BOTTOM - 10 };
        let mut chart = self.chart(place, scales, [LEFT - 8, 0, below])?;
        self.mesh(&mut chart, labels, grid).map(|()| chart)
    }

    pub fn colour_bar(&self, place: &[Range<u32>; 2], levels: Scale, label: &str) -> Drawn {
        let room = [0, WIDTH - place[0].end - 10, 0];
        self.mesh(
            &mut self.chart(place, [Scale::linear(0.0..1.0, 1), levels], room)?,
            ["", label],
            false,
        )
    }
}
