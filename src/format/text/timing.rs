//! Whether a column rises evenly, and the sample rate that follows if it is time.

/// The steps between the values of a column, gathered in one pass.
#[derive(Clone, Default)]
pub struct Steps {
    count: u64,
    first: f64,
    last: f64,
    /// The smallest and the largest, each with the line that it leads to.
    least: (f64, u64),
    most: (f64, u64),
}

impl Steps {
    pub fn push(&mut self, value: f64, line: u64) {
        let step = (value - self.last, line);
        match self.count {
            0 => self.first = value,
            1 => (self.least, self.most) = (step, step),
            _ if step.0 < self.least.0 || step.0.is_nan() => self.least = step,
            _ if step.0 > self.most.0 => self.most = step,
            _ => {}
        }
        (self.last, self.count) = (value, self.count + 1);
    }

    /// Whether there are at least two steps, which is what it takes to look even.
    pub fn are_several(&self) -> bool {
        self.count > 2
    }

    pub fn mean(&self) -> f64 {
        (self.last - self.first) / (self.count as f64 - 1.0)
    }

    /// Whether it never falls, and ends above its start.
    pub fn rises(&self) -> bool {
        self.count > 1 && self.least.0 >= 0.0 && self.mean() > 0.0 && self.mean().is_finite()
    }

    /// The line whose step is furthest from the mean, if the steps are too unequal for rounding,
    /// which may leave steps of 2 and 3, but not for a missing row, which leaves 1 and 2.
    pub fn uneven_line(&self) -> Option<u64> {
        let (below, above) = (self.mean() - self.least.0, self.most.0 - self.mean());
        let even = self.rises() && self.most.0 <= 1.7 * self.least.0;
        (!even).then_some(if above >= below { self.most.1 } else { self.least.1 })
    }

    /// The units in a second of times that name none, and their name. Counted from 1970, seconds
    /// have ten digits, so a time with more is in a finer unit.
    pub fn likely_unit(&self) -> (f64, &'static str) {
        match self.first {
            1e11..1e14 => (1e3, "milliseconds"),
            1e14..1e17 => (1e6, "microseconds"),
            1e17.. => (1e9, "nanoseconds"),
            _ => (1.0, "seconds"),
        }
    }

    /// The rate of times in units of which `per_second` make a second. The ends of the column are
    /// as uncertain as its steps are unequal, and the simplest rate within that margin is taken.
    pub fn rate(&self, per_second: f64) -> f64 {
        let rounding = 4.0 * f64::EPSILON * self.first.abs().max(self.last.abs());
        let margin = (self.most.0 - self.least.0 + rounding) / (self.last - self.first);
        simplest(per_second / self.mean(), margin)
    }
}

/// The number with the fewest digits that is within the relative `margin` of `rate`. The audio
/// rates that are multiples of 11,025 Hz count as having three.
pub fn simplest(rate: f64, margin: f64) -> f64 {
    let rounded = |decimals| format!("{rate:.decimals$e}").parse().unwrap_or(rate);
    let audio = 11_025.0 * (rate / 11_025.0).log2().round().clamp(0.0, 6.0).exp2();
    let mut choices = (0..2).map(rounded).chain([audio]).chain((2..16).map(rounded));
    choices.find(|choice| (choice - rate).abs() <= margin * rate).unwrap_or(rate)
}
