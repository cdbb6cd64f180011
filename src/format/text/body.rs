//! The rows of data, checked one by one against the layout, and what they show once all are in.

use super::columns::in_words;
use super::dialect::{Cells, Splitter};
use super::layout::{Layout, Role};
use super::lines::Line;
use super::names::Mark;
use super::number::{Kind, Notation, clock};
use super::timing::Steps;
use crate::Complex;
use crate::format::{Description, quoted};

pub struct Body<'a> {
    layout: &'a Layout,
    splitter: Splitter,
    cells: Cells,
    /// The samples of the last row.
    pub values: Vec<Complex<f64>>,
    /// Whether any so far was written as a complex number.
    pub complex: bool,
    /// The columns of time or an index.
    marked: Vec<usize>,
    /// One for each column.
    steps: Vec<Steps>,
    /// The first line of nothing but separators, and whether data follow it.
    hollow: Option<(u64, bool)>,
    /// The first line of words since the last row of data, and the error if data go on after it.
    footer: Option<(u64, String)>,
}

impl<'a> Body<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let is_marked = |&column: &usize| matches!(layout.roles[column], Role::Marked(_));
        Self {
            layout,
            marked: (0..layout.roles.len()).filter(is_marked).collect(),
            splitter: Splitter::new(layout.separator),
            cells: Cells::default(),
            values: Vec::new(),
            complex: false,
            steps: vec![Steps::default(); layout.roles.len()],
            hollow: None,
            footer: None,
        }
    }

    /// Reads `line` into `values`, which is left empty if it holds no data.
    pub fn read(&mut self, line: &Line) -> Result<(), String> {
        self.values.clear();
        if line.is_comment || line.number < self.layout.first_line {
            return Ok(());
        }
        self.splitter.split(&line.text, &mut self.cells);
        // A blank row; but `""` is how pandas writes a missing value in a sole column.
        if self.cells.width() == 0 && line.text != "\"\"" {
            self.hollow.get_or_insert((line.number, false));
            return Ok(());
        }
        let outcome =
            if self.layout.one_row { self.read_taps() } else { self.read_frame(line.number) };
        let Err((column, problem)) = outcome else {
            self.hollow.iter_mut().for_each(|(_, amid_data)| *amid_data = true);
            return self.footer.take().map_or(Ok(()), |(_, error)| Err(error));
        };
        let error = format!("line {}, column {}: {problem}", line.number, column + 1);
        let mut kinds = self.cells.iter().map(Kind::of).filter(|&kind| kind != Kind::Empty);
        if kinds.next() != Some(Kind::Word) || kinds.any(|kind| kind != Kind::Word) {
            return Err(self.footer.take().map_or(error, |(_, earlier)| earlier));
        }
        self.values.clear();
        self.footer.get_or_insert((line.number, error));
        Ok(())
    }

    fn read_taps(&mut self) -> Result<(), (usize, String)> {
        let labelled = Kind::of(self.cells.get(0)) == Kind::Word;
        (usize::from(labelled)..self.cells.width()).try_for_each(|column| self.push(column))
    }

    fn read_frame(&mut self, line: u64) -> Result<(), (usize, String)> {
        let Layout { channels, roles, notation, chosen, dated, .. } = self.layout;
        for (channel, &column) in channels.iter().enumerate() {
            self.push(column)?;
            self.steps[column].push(self.values[channel].re, line);
        }
        for &column in &self.marked {
            let cell = self.cells.get(column);
            let value = notation.real(cell).or_else(|| clock(cell));
            self.steps[column].push(value.ok_or_else(|| (column, fault(cell, *notation)))?, line);
        }
        for (column, cell) in self.cells.iter().enumerate() {
            let problem = match (roles.get(column), *chosen) {
                _ if *dated == Some(column) && Kind::of(cell) == Kind::Word => "is not a date",
                (Some(Role::Text) | None, false) if Kind::of(cell) == Kind::Number => {
                    "has no numbers above it; choose the data with --columns"
                }
                _ => continue,
            };
            return Err((column, format!("{} {problem}", quoted(cell))));
        }
        Ok(())
    }

    fn push(&mut self, column: usize) -> Result<(), (usize, String)> {
        let (cell, notation) = (self.cells.get(column), self.layout.notation);
        let value = notation
            .real(cell)
            .map(Complex::from)
            .or_else(|| notation.complex(cell).inspect(|_| self.complex = true));
        self.values.push(value.ok_or_else(|| (column, fault(cell, notation)))?);
        Ok(())
    }

    /// Gives `description` its rate, unless the user has `given` one, and says what was found.
    pub fn conclude(self, description: &mut Description, given: Option<f64>) {
        let Layout { roles, channels, chosen, stated_rate, .. } = self.layout;
        let Description { notes, warnings, shape, .. } = description;
        if let Some((line, _)) = self.footer {
            warnings.push(format!("the words from line {line} on are not data, and are left out"));
        }
        // A column of time would show whether frames are missing there.
        if let (Some((line, true)), []) = (self.hollow, &self.marked[..]) {
            warnings.push(format!(
                "line {line} has only empty cells; such rows are skipped, so later ones move up"
            ));
        }
        let rises = |&&column: &&usize| {
            self.steps[column].are_several() && self.steps[column].uneven_line().is_none()
        };
        if channels.len() > 1 && !chosen {
            let rising: Vec<usize> = channels.iter().filter(rises).copied().collect();
            warnings.extend((!rising.is_empty()).then(|| format!(
                "{}: rises evenly as time does, but nothing marks it so, and it is taken as data; \
                 choose the data with --columns",
                in_words(&rising)
            )));
            warnings.extend((channels.len() > shape[0].max(64)).then(|| {
                format!(
                    "it is taken as {} frames of {} channels; transpose it if that is wrong",
                    shape[0],
                    channels.len()
                )
            }));
        }

        let mut rate = stated_rate.map(|(rate, line)| (rate, format!("line {line}")));
        let (mut timed, mut doubted) = (false, false);
        for (column, (role, steps)) in roles.iter().zip(&self.steps).enumerate() {
            let (Role::Marked(mark), 2..) = (*role, shape[0]) else { continue };
            let source = format!("column {}", column + 1);
            let doubt = match (mark, steps.uneven_line()) {
                (_, Some(line)) => Some(format!(
                    "line {line}: {source} does not rise evenly, so it gives no sample rate, and \
                     rows may be missing"
                )),
                (Mark::Time(unit), None) if given.is_none() => {
                    let (likely, name) = steps.likely_unit();
                    let own = steps.rate(unit.unwrap_or(likely));
                    let other = rate.as_ref().filter(|(rate, _)| (own / rate - 1.0).abs() > 0.01);
                    let doubt = other.map(|(rate, other)| {
                        format!(
                            "{source} gives a sample rate of {own} Hz, but {other} of {rate} Hz"
                        )
                    });
                    // Times outrank a preamble: an export may have left out samples.
                    if !timed && (rate.is_none() || doubt.is_some()) && own.is_normal() {
                        let assumed = unit.is_none().then(|| format!(", taken as {name}"));
                        rate = Some((own, source + &assumed.unwrap_or_default()));
                    }
                    timed = true;
                    doubt
                }
                _ => None,
            };
            warnings.extend(doubt.filter(|_| !std::mem::replace(&mut doubted, true)));
        }
        let rate = given.map(|rate| (rate, "--rate".into())).or(rate);
        notes.extend(
            rate.as_ref().map(|(rate, source)| format!("sample rate: {rate} Hz, from {source}")),
        );
        description.sample_rate = rate.map(|(rate, _)| rate);
    }
}

/// Why `cell` is not a number in `notation`.
fn fault(cell: &str, notation: Notation) -> String {
    let mark = if notation.decimal_comma { "commas" } else { "points" };
    match Kind::of(cell) {
        Kind::Empty => "the cell is empty; fill it in, or choose the data with --columns".into(),
        Kind::Number => format!("{} is unclear among numbers with decimal {mark}", quoted(cell)),
        _ => {
            format!("{} is not a number; mend it, or choose the data with --columns", quoted(cell))
        }
    }
}
