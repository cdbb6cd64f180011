//! The drawing of a power spectrum, as a line for each channel, or of a spectrogram, as a panel.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use radixon::job::spectrum::{Overview, Scaling, Summary, Ticks};
use radixon::{Error, Result};

use super::encode::Image;
use super::page::{BOTTOM, LEFT, Page, WIDTH};
use super::scale::Scale;
use crate::plot::{COLOURS, Drawn, FONT};

/// The pixels above the panels, for the title, and to their right, for the colours.
const TOP: u32 = 64;
const BAR: u32 = 116;
const MOST_PANELS: usize = 8;

/// How many times and frequencies are worth having. A logarithmic axis stretches the low ones.
pub fn resolution(spectrogram: bool) -> (usize, usize) {
    if spectrogram { (WIDTH as usize, 2049) } else { (1, usize::MAX) }
}

/// How a spectrum was taken, in words.
pub fn method(Summary { segments, segment, hop, window, .. }: &Summary) -> String {
    let plural = if *segments == 1 { "" } else { "s" };
    format!("{segments} segment{plural} of {segment}, hop {hop}, {window} window")
}

/// Text from a file, short enough to fit and without what XML cannot hold. plotters escapes the rest.
fn plain(text: &str, most: usize) -> String {
    let valid = |c: char| {
        if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { '\u{fffd}' } else { c }
    };
    text.chars().take(most).map(valid).chain(text.chars().nth(most).map(|_| '…')).collect()
}

fn decibels(power: f64) -> f64 {
    10.0 * power.log10()
}

/// The levels to show: from just above the peak, down to where few values are left.
fn levels(values: &[f64], range: Option<f64>, spectrogram: bool) -> Range<f64> {
    let sample = values.iter().step_by((values.len() / 50_000) | 1);
    let mut levels: Vec<f64> = sample.map(|&x| decibels(x)).filter(|x| x.is_finite()).collect();
    levels.sort_by(f64::total_cmp);
    let peak = decibels(values.iter().copied().filter(|x| x.is_finite()).fold(0.0, f64::max));
    let (rare, most) =
        if spectrogram { (levels.len() / 10, 100.0) } else { (levels.len() / 200, 160.0) };
    let top = if peak.is_finite() { (peak / 5.0 + 0.2).ceil() * 5.0 } else { 0.0 };
    let span = levels.get(rare).map_or(most, |low| ((top - low) / 5.0 + 0.5).ceil() * 5.0);
    top - range.unwrap_or(span.clamp(20.0, most))..top
}

/// The ticks whose cells meet each of `pixels` equal parts of `scale`.
fn cells(ticks: Ticks, scale: &Scale, pixels: u32) -> Vec<Range<usize>> {
    let edge = |pixel: u32| {
        let value = scale.value(f64::from(pixel) / f64::from(pixels));
        ((value - ticks.first) / ticks.step + 0.5) as usize
    };
    let cell = |pixel| {
        let start = edge(pixel).min(ticks.len - 1);
        start..edge(pixel + 1).clamp(start + 1, ticks.len)
    };
    (0..pixels).map(cell).collect()
}

pub struct Chart<'a> {
    overview: &'a Overview,
    title: String,
    spectrogram: bool,
    frequencies: Scale,
    levels: Range<f64>,
}

impl<'a> Chart<'a> {
    pub fn new(
        overview: &'a Overview,
        title: &str,
        spectrogram: bool,
        range: Option<f64>,
        log: bool,
    ) -> Result<Self> {
        let Summary { frequencies: bins, channels, sample_rate, .. } = &overview.summary;
        let start = if log { bins.step } else { bins.first };
        let end = bins.at(bins.len - 1).max(start + bins.step);
        let largest = if log || sample_rate.is_none() { 1.0 } else { end.max(-start) };
        let unit = [1e9, 1e6, 1e3].into_iter().find(|unit| largest >= 3.0 * unit).unwrap_or(1.0);
        let ticks = if spectrogram { (12 / channels.len()).max(4) } else { 12 };
        let frequencies = Scale { range: start..end, log, unit, ticks };
        let levels = levels(&overview.values, range, spectrogram);
        Ok(Self { overview, title: plain(title, 60), spectrogram, frequencies, levels })
    }

    fn channels(&self) -> &[String] {
        &self.overview.summary.channels
    }

    pub fn height(&self) -> u32 {
        let panels = if self.spectrogram { self.channels().len() as u32 } else { 1 };
        (TOP + BOTTOM + 200 * panels).max(640)
    }

    fn frequency_label(&self) -> String {
        let prefix = ["", "k", "M", "G"][(self.frequencies.unit.log10() / 3.0).round() as usize];
        match self.overview.summary.sample_rate {
            Some(_) => format!("Frequency ({prefix}Hz)"),
            None => "Frequency (cycles/sample)".into(),
        }
    }

    fn level_label(&self) -> &'static str {
        match (self.overview.summary.scaling, self.overview.summary.sample_rate) {
            (Scaling::Density, Some(_)) => "Power density (dB/Hz)",
            (Scaling::Density, None) => "Power density (dB)",
            _ => "Power (dB)",
        }
    }

    fn value(&self, time: usize, bin: usize, channel: usize) -> f64 {
        let Overview { summary, values, .. } = self.overview;
        values[(time * summary.frequencies.len + bin) * summary.channels.len() + channel]
    }

    /// Draws on a page with `zoom` dots for each pixel, all but the images, which it returns.
    pub fn draw<B>(&self, page: DrawingArea<B, Shift>, zoom: u32) -> Drawn<Vec<Image>>
    where
        B: DrawingBackend<ErrorType: 'static>,
    {
        let page = Page { area: page, zoom };
        page.area.fill(&WHITE)?;
        page.text(&self.title, (LEFT, 24), page.font(24, HPos::Left))?;
        let grey = page.font(16, HPos::Left).color(&RGBColor(90, 90, 90));
        page.text(&method(&self.overview.summary), (LEFT, 48), grey)?;
        let images = if self.spectrogram { self.panels(&page)? } else { self.lines(&page)? };
        page.area.present()?;
        Ok(images)
    }

    fn lines<B: DrawingBackend<ErrorType: 'static>>(&self, page: &Page<B>) -> Drawn<Vec<Image>> {
        let (bins, place) =
            (self.overview.summary.frequencies, [LEFT..WIDTH - 40, TOP..self.height() - BOTTOM]);
        let scales = [self.frequencies.clone(), Scale::linear(self.levels.clone(), 12)];
        let mut chart =
            page.axes(&place, scales, [&self.frequency_label(), self.level_label()], true)?;
        let mut columns = cells(bins, &self.frequencies, place[0].len() as u32);
        columns.dedup();
        for (channel, name) in self.channels().iter().enumerate() {
            // Of the bins in one pixel, the lowest and the highest draw the same as all would.
            let level = |bin: &usize| self.value(0, *bin, channel);
            let extremes = |bins: &Range<usize>| {
                let order = |a: &usize, b: &usize| level(a).total_cmp(&level(b));
                let ends = [bins.clone().min_by(order), bins.clone().max_by(order)];
                ends.into_iter().flatten()
            };
            let mut shown: Vec<usize> = columns.iter().flat_map(extremes).collect();
            shown.sort_unstable();
            shown.dedup();
            let inside = |level: f64| level.max(self.levels.start).min(self.levels.end);
            let point = |bin: &usize| (bins.at(*bin), inside(decibels(level(bin))));
            let points: Vec<_> = shown.iter().map(point).collect();
            let style = COLOURS[channel % COLOURS.len()].stroke_width(page.zoom * 4 / 3);
            // plotters mitres the corners of a wide line without limit, which looks like peaks.
            let run = if page.zoom > 1 { 2 } else { points.len() };
            let series =
                chart.draw_series(points.windows(run).map(|run| PathElement::new(run, style)))?;
            let (length, bold) = (18 * page.zoom as i32, style.stroke_width(3 * page.zoom));
            let key = move |(x, y)| PathElement::new([(x, y), (x + length, y)], bold);
            series.label(plain(name, 32)).legend(key);
        }
        if (2..=COLOURS.len()).contains(&self.channels().len()) {
            let mut legend = chart.configure_series_labels();
            legend.position(SeriesLabelPosition::UpperRight).label_font((FONT, 16 * page.zoom));
            legend.margin(10 * page.zoom).legend_area_size(26 * page.zoom);
            legend.background_style(WHITE.mix(0.85)).draw()?;
        }
        Ok(Vec::new())
    }

    fn panels<B: DrawingBackend<ErrorType: 'static>>(&self, page: &Page<B>) -> Drawn<Vec<Image>> {
        let Summary { times, frequencies: bins, sample_rate, .. } = self.overview.summary;
        let (count, right, bottom) =
            (self.channels().len() as u32, WIDTH - BAR, self.height() - BOTTOM);
        let span = times.first - times.step / 2.0..times.at(times.len) - times.step / 2.0;
        let (clock, levels) = (Scale::linear(span, 12), Scale::linear(self.levels.clone(), 12));
        let colour =
            |share: f64| ViridisRGB.get_color(if share > 0.0 { share.min(1.0) } else { 0.0 });
        let (mut images, pitch) = (Vec::new(), (bottom - TOP + 16) / count);
        for (channel, name) in self.channels().iter().enumerate() {
            let top = TOP + channel as u32 * pitch;
            let place = [LEFT..right, top..top + pitch - 16];
            let time = if sample_rate.is_some() { "Time (seconds)" } else { "Time (samples)" };
            let labels =
                [if channel as u32 + 1 == count { time } else { "" }, &self.frequency_label()];
            page.axes(&place, [clock.clone(), self.frequencies.clone()], labels, false)?;
            let columns = cells(times, &clock, place[0].len() as u32);
            let rows = cells(bins, &self.frequencies, place[1].len() as u32);
            images.push(Image::new(place.clone(), |x, y| {
                let mean = |bin| {
                    columns[x].clone().map(|time| self.value(time, bin, channel)).sum::<f64>()
                };
                let peak = rows[rows.len() - 1 - y].clone().map(mean).fold(0.0, f64::max);
                colour(levels.share(decibels(peak / columns[x].len() as f64)))
            }));
            if count > 1 {
                page.text(&plain(name, 32), (right, top - 8), page.font(14, HPos::Right))?;
            }
        }
        let bar = [right + 20..right + 40, TOP..bottom];
        page.colour_bar(&bar, levels, self.level_label())?;
        let height = bar[1].len() as f64;
        images.push(Image::new(bar, |_, y| colour(1.0 - (y as f64 + 0.5) / height)));
        Ok(images)
    }
}

/// Refuses what cannot be drawn, before the input is read.
pub fn check(summary: &Summary, spectrogram: bool, log: bool) -> Result<()> {
    let Summary { channels, two_sided, .. } = summary;
    if spectrogram && channels.len() > MOST_PANELS {
        return Err(Error::Invalid(format!(
            "a picture has room for {MOST_PANELS} spectrograms, not {}; choose one with --channel",
            channels.len()
        )));
    }
    if log && *two_sided {
        return Err(Error::Usage("--log cannot show the two sides of a complex input".into()));
    }
    Ok(())
}
