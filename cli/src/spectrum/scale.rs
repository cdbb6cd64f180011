//! An axis of a chart: linear or logarithmic, with round ticks and their labels.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

#[derive(Clone)]
pub struct Scale {
    pub range: Range<f64>,
    pub log: bool,
    /// What a label's 1 stands for, such as 1000 for kHz.
    pub unit: f64,
    /// About how many ticks there is room for.
    pub ticks: usize,
}

impl Scale {
    pub fn linear(range: Range<f64>, ticks: usize) -> Self {
        Self { range, log: false, unit: 1.0, ticks }
    }

    /// How far along the axis `value` is, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        let Range { start, end } = self.range;
        if self.log { (value / start).log(end / start) } else { (value - start) / (end - start) }
    }

    /// The inverse of [`share`](Self::share).
    pub fn value(&self, share: f64) -> f64 {
        let Range { start, end } = self.range;
        if self.log { start * (end / start).powf(share) } else { start + share * (end - start) }
    }

    /// The distance of linear ticks: 1, 2 or 5 times a power of ten.
    fn step(&self) -> f64 {
        let least = (self.range.end - self.range.start) / self.ticks as f64;
        let power = 10_f64.powf(least.log10().floor());
        power * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= least).unwrap_or(10.0)
    }

    fn candidates(&self) -> Vec<f64> {
        let Range { start, end } = self.range;
        if !self.log {
            let (step, first) = (self.step(), (start / self.step()).floor());
            return (0..self.ticks + 3).map(|i| (first + i as f64) * step).collect();
        }
        let decades = start.log10().floor() as i32..=end.log10().ceil() as i32;
        let roomy = 3.0 * (end / start).log10() <= self.ticks as f64;
        let factors: &[f64] = if roomy { &[1.0, 2.0, 5.0] } else { &[1.0] };
        decades.flat_map(|decade| factors.iter().map(move |f| f * 10_f64.powi(decade))).collect()
    }
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (first, last): (i32, i32)) -> i32 {
        first + (self.share(*value).clamp(0.0, 1.0) * f64::from(last - first)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let inside = |tick: &f64| (-1e-9..=1.0 + 1e-9).contains(&self.share(*tick));
        let ticks = self.candidates().into_iter().filter(inside);
        ticks.filter(|_| !hint.weight().allow_light_points()).collect()
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Scale {
    fn format_ext(&self, value: &f64) -> String {
        let step = if self.log { *value } else { self.step() } / self.unit;
        let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
        // Adding zero takes the sign off a negative one.
        format!("{:.decimals$}", value / self.unit + 0.0).replace('-', "−")
    }
}
