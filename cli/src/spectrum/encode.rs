//! A chart as PNG or SVG.

use std::ops::Range;

use base64::Engine;
use plotters::prelude::*;
use radixon::Result;

use super::chart::Chart;
use super::page::WIDTH;
use crate::plot::{Drawn, with_font};

/// A PNG is drawn this much larger and then shrunk, as plotters puts lines and letters on whole dots.
const ZOOM: usize = 3;

/// A rectangle of pixels on the page. In SVG a shape for each would take a hundred times the space.
pub struct Image {
    place: [Range<u32>; 2],
    rgb: Vec<u8>,
}

impl Image {
    /// `colour` is given the column and the row within `place`.
    pub fn new(place: [Range<u32>; 2], colour: impl Fn(usize, usize) -> RGBColor) -> Self {
        let (width, height) = (place[0].len(), place[1].len());
        let colours = (0..width * height).map(|i| colour(i % width, i / width));
        Self { place, rgb: colours.flat_map(|RGBColor(r, g, b)| [r, g, b]).collect() }
    }

    fn png(&self) -> Drawn<Vec<u8>> {
        let (mut bytes, [width, height]) = (Vec::new(), self.place.clone().map(|r| r.len() as u32));
        let mut encoder = png::Encoder::new(&mut bytes, width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Default);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.rgb)?;
        writer.finish()?;
        Ok(bytes)
    }
}

pub fn png(chart: &Chart<'_>) -> Result<Vec<u8>> {
    with_font(|| {
        let (width, height, zoom) = (WIDTH as usize, chart.height(), ZOOM as u32);
        let mut dots = vec![0; 3 * width * height as usize * ZOOM * ZOOM];
        let backend = BitMapBackend::with_buffer(&mut dots, (WIDTH * zoom, height * zoom));
        let images = chart.draw(backend.into_drawing_area(), zoom)?;
        let mut page = Image::new([0..WIDTH, 0..height], |x, y| {
            let dot = |i: usize| 3 * ((y * ZOOM + i / ZOOM) * width * ZOOM + x * ZOOM + i % ZOOM);
            let sum =
                |part| (0..ZOOM * ZOOM).map(|i| usize::from(dots[dot(i) + part])).sum::<usize>();
            let [r, g, b] = [0, 1, 2].map(|part| (sum(part) / (ZOOM * ZOOM)) as u8);
            RGBColor(r, g, b)
        });
        for Image { place: [columns, rows], rgb } in images {
            for (y, row) in rows.zip(rgb.chunks(3 * columns.len())) {
                page.rgb[3 * (y * WIDTH + columns.start) as usize..][..row.len()]
                    .copy_from_slice(row);
            }
        }
        page.png()
    })
}

pub fn svg(chart: &Chart<'_>) -> Result<Vec<u8>> {
    with_font(|| {
        let mut svg = String::new();
        let backend = SVGBackend::with_string(&mut svg, (WIDTH, chart.height()));
        for image in chart.draw(backend.into_drawing_area(), 1)? {
            let data = base64::prelude::BASE64_STANDARD.encode(image.png()?);
            let [(x, width), (y, height)] = image.place.map(|range| (range.start, range.len()));
            let element = format!(
                "<image x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" \
                 href=\"data:image/png;base64,{data}\"/>\n"
            );
            svg.insert_str(svg.rfind("</svg>").ok_or("the SVG has no end")?, &element);
        }
        Ok(svg.into_bytes())
    })
}
