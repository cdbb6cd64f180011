//! The opening of a text file as a table: where its data start, and what stands above them.
//!
//! ```text
//! Sample Interval,1e-3     preamble: titles, comments and settings
//! Time,CH1,CH2             names
//! s,V,V                    units
//! 0.000,1.5,-0.2           data, from the first row that could be data
//! ```
//!
//! A row that has numbers where the data have them counts as data even if it is damaged, so that
//! it is reported and not skipped.

use super::dialect::{self, Cells, Commas, SPACES, Splitter};
use super::lines::Line;
use super::names::{self, Heading};
use super::number::{Kind, Notation};
use crate::format::{Columns, MAX_CHANNELS, quoted};

pub struct Row<'a> {
    pub line: &'a Line,
    pub cells: Cells,
    kinds: Vec<Kind>,
}

impl Row<'_> {
    pub fn kind(&self, column: usize) -> Kind {
        *self.kinds.get(column).unwrap_or(&Kind::Empty)
    }

    pub fn width(&self) -> usize {
        self.kinds.len()
    }

    /// Whether it is data, given the columns that have numbers further down, and one with dates.
    fn is_data(&self, numeric: &[usize], dated: Option<usize>) -> bool {
        let own = &numeric[..numeric.partition_point(|&column| column < self.width())];
        let kinds = || own.iter().map(|&column| self.kind(column));
        // What pandas writes above an index and columns that have no names.
        let numbered = (1..self.width()).all(|c| self.cells.get(c).parse() == Ok(c - 1));
        match kinds().find(|kind| matches!(kind, Kind::Number | Kind::Word | Kind::Stamp)) {
            _ if self.line.is_comment => false,
            _ if dated.is_some_and(|column| self.kind(column) == Kind::Word) => false,
            _ if self.width() > 1 && self.kind(0) == Kind::Empty && numeric[0] == 0 && numbered => {
                false
            }
            Some(kind) => kind == Kind::Number,
            None => kinds().any(|kind| kind == Kind::Missing),
        }
    }

    /// Whether it could name the `numeric` columns. Channels may be named by small numbers.
    fn is_heading(&self, numeric: &[usize]) -> bool {
        let names = |&column: &usize| match self.kind(column) {
            Kind::Number => !self.line.is_comment && self.cells.get(column).parse::<u8>().is_ok(),
            kind => kind != Kind::Stamp,
        };
        let named = numeric.iter().filter(|&&column| self.kind(column) != Kind::Empty).count();
        numeric.iter().all(names)
            && named > 0
            && (named > 1 || self.width() > numeric[numeric.len() - 1])
    }
}

pub struct Table<'a> {
    pub separator: u8,
    /// Comments are among the rows of the preamble, but not among those of the data.
    pub preamble: Vec<Row<'a>>,
    pub data: Vec<Row<'a>>,
    /// The columns that have numbers in most of the last rows.
    numeric: Vec<usize>,
    /// The column that opens the last rows with a date or a time of day, if one does.
    pub dated: Option<usize>,
    /// Where Tektronix's blocks start: a setting, its value, its unit, then time and a channel.
    pub blocks: Vec<usize>,
}

impl<'a> Table<'a> {
    pub fn find(lines: &'a [Line], columns: Option<&Columns>) -> Result<Self, String> {
        if let Some(separator) = lines.first().and_then(dialect::declared_separator) {
            return Self::split(&lines[1..], separator);
        }
        let table = Self::split(lines, dialect::separator(lines))?;
        let two = table.data.iter().find(|row| row.width() > 1);
        let (b',', Some(row)) = (table.separator, two) else { return Ok(table) };
        let above = table.preamble.last().filter(|above| above.is_heading(&table.numeric));
        // With a space after its comma, it is a phrase and not written as the rows are.
        let above =
            above.filter(|above| above.width() == row.width() && !above.line.text.contains(", "));
        match dialect::commas(table.data.iter().map(|row| row.line.text.as_str())) {
            Commas::Separators => Ok(table),
            _ if columns.is_some_and(Columns::passes_first) => Ok(table),
            Commas::Unclear if above.is_some() => Ok(table),
            Commas::Decimal if above.is_none_or(|row| row.line.is_comment) => {
                Self::split(lines, b';')
            }
            _ => Err(format!(
                "line {}: the commas in {} may mark decimals or separate columns; add a first line \
                 `sep=;` for decimals, or `sep=,` for columns",
                row.line.number,
                quoted(&row.line.text)
            )),
        }
    }

    fn split(lines: &'a [Line], separator: u8) -> Result<Self, String> {
        let mut splitter = Splitter::new(separator);
        let rows = lines.iter().map(|line| {
            let cells = splitter.cells(&line.text);
            Row { line, kinds: cells.iter().take(cells.width()).map(Kind::of).collect(), cells }
        });
        let mut rows: Vec<Row> =
            rows.filter(|row| row.width() > 0 || row.line.text == "\"\"").collect();

        let opens_block = |row: &Row, column: usize| {
            row.kind(column) == Kind::Word
                && row.kind(column + 2) != Kind::Number
                && [3, 4].iter().all(|step| row.kind(column + step) == Kind::Number)
                && names::words(row.cells.get(column)) == ["record", "length"]
        };
        let blocks =
            |row: &Row| (0..row.width()).filter(|&c| opens_block(row, c)).collect::<Vec<_>>();
        let blocks = rows.iter().map(blocks).find(|blocks| !blocks.is_empty()).unwrap_or_default();
        let numeric = |row: &Row| -> Vec<usize> {
            let numbers = (0..row.width()).filter(|&column| row.kind(column) == Kind::Number);
            numbers.filter(|&column| !is_setting(&blocks, column)).collect()
        };
        let last = rows.iter().rev().filter(|row| !row.line.is_comment).map(numeric);
        let mut last: Vec<_> = last.filter(|numeric| !numeric.is_empty()).take(3).collect();
        let numeric = match &last[..] {
            [] => return Err(no_numbers(&rows)),
            [_, second, third] if second == third => last.swap_remove(1),
            _ => last.swap_remove(0),
        };
        let ends = rows
            .iter()
            .rev()
            .filter(|row| !row.line.is_comment && row.is_data(&numeric, None))
            .take(2);
        let dated =
            ends.filter_map(|row| row.kinds.iter().position(|&kind| kind == Kind::Stamp)).next();
        let dated = dated.filter(|&column| column < numeric[0] && blocks.is_empty());
        let start = rows.iter().position(|row| row.is_data(&numeric, dated));
        let mut data = rows.split_off(start.ok_or_else(|| no_numbers(&rows))?);
        data.retain(|row| !row.line.is_comment);
        Ok(Self { separator, preamble: rows, data, numeric, dated, blocks })
    }

    /// The number of columns, if there is no more than a file may have.
    pub fn width(&self) -> Result<usize, String> {
        let widest = self.data.iter().max_by_key(|row| row.width()).expect("there are data");
        if widest.width() > MAX_CHANNELS {
            let (line, width) = (widest.line.number, widest.width());
            return Err(format!(
                "line {line} has {width} columns, past the limit of {MAX_CHANNELS}"
            ));
        }
        Ok(widest.width())
    }

    /// The row of names, and the row of units if there is one. A comment serves where no other
    /// row does, as NumPy writes a header so.
    pub fn heading_rows(&self) -> Option<(&Row<'a>, Option<&Row<'a>>)> {
        let width = self.data[0].width();
        let is_heading = |row: &&Row| {
            // Where spaces separate, they cut a title into words that only look like names.
            let loose = row.line.is_comment || self.separator == SPACES;
            row.is_heading(&self.numeric) && (!loose || row.width() == width || width == 1)
        };
        let mut above = self.preamble.iter().rev().filter(|row| !row.line.is_comment);
        let Some(nearest) = above.next().filter(is_heading) else {
            let comment = self.preamble.last().filter(|row| row.width() == width);
            return comment.filter(is_heading).map(|row| (row, None));
        };
        let units = self.numeric.iter().all(|&column| names::is_unit(nearest.cells.get(column)));
        Some(match above.next().filter(is_heading).filter(|_| units) {
            Some(names) => (names, Some(nearest)),
            None => (nearest, None),
        })
    }

    /// A heading for each of `width` columns, or none at all.
    pub fn headings(&self, width: usize) -> Vec<Heading> {
        let Some((names, units)) = self.heading_rows() else { return Vec::new() };
        let whole = width == 1 && self.separator == SPACES;
        let heading = |column| Heading {
            name: if whole { names.line.text.trim() } else { names.cells.get(column) }.into(),
            unit: units.map_or("", |units| units.cells.get(column)).into(),
        };
        (0..width).map(heading).collect()
    }

    /// The unit that an oscilloscope's settings give its horizontal axis, in lower case.
    pub fn horizontal_unit(&self, column: usize) -> Option<String> {
        let mut rows = self.preamble.iter().chain(&self.data);
        let row =
            rows.find(|row| row.cells.get(column).eq_ignore_ascii_case("horizontal units"))?;
        Some(row.cells.get(column + 1).to_lowercase())
    }

    /// The rate that a setting states, and its line.
    pub fn stated_rate(&self, notation: Notation) -> Option<(f64, u64)> {
        let beside = |row: &Row, column: usize| {
            let unit =
                if row.kind(column + 2) == Kind::Word { row.cells.get(column + 2) } else { "" };
            [row.cells.get(column), row.cells.get(column + 1), unit].join(" ")
        };
        let rate =
            |text: &str, row: &Row| Some((names::stated_rate(text, notation)?, row.line.number));
        let in_preamble = self.preamble.iter().enumerate().find_map(|(index, row)| {
            if row.line.is_comment || self.separator == SPACES || row.width() == 1 {
                return rate(&row.line.text, row);
            }
            // A value is in its key's cell, or beside it, or as Rigol has it, below it.
            let below = self.preamble.get(index + 1);
            (0..row.width()).filter(|&column| row.kind(column) == Kind::Word).find_map(|column| {
                let key = row.cells.get(column);
                let below = below.filter(|_| self.data[0].kind(column) != Kind::Number);
                rate(&beside(row, column), row)
                    .or_else(|| rate(&[key, below?.cells.get(column)].join(" "), below?))
            })
        });
        in_preamble.or_else(|| {
            self.data.iter().find_map(|row| rate(&beside(row, *self.blocks.first()?), row))
        })
    }

    /// The last row of the preamble, if it might be a damaged row of data instead.
    pub fn doubtful_row(&self, notation: Notation) -> Option<&Row<'a>> {
        let mut above = self.preamble.iter().rev().filter(|row| !row.line.is_comment);
        let row = above.next()?;
        let repeats = above.next().is_some_and(|other| other.line.text == row.line.text);
        let spoilt = repeats || row.kind(self.numeric[0]) == Kind::Spoilt;
        let has_number = self.numeric.iter().any(|&column| row.kind(column) == Kind::Number);
        let is_setting =
            self.stated_rate(notation).is_some_and(|(_, line)| line == row.line.number);
        let like_data = has_number && row.width() == self.data[0].width();
        (spoilt || like_data && !is_setting && !row.is_heading(&self.numeric)).then_some(row)
    }
}

/// Whether `column` is one of the first three of a block.
pub fn is_setting(blocks: &[usize], column: usize) -> bool {
    let before = &blocks[..blocks.partition_point(|&start| start <= column)];
    before.last().is_some_and(|start| column < start + 3)
}

fn no_numbers(rows: &[Row]) -> String {
    let spoilt = rows.iter().rev().filter(|row| !row.line.is_comment).find_map(|row| {
        let column = row.kinds.iter().position(|&kind| kind == Kind::Spoilt)?;
        Some(format!("line {}: {} is not a number", row.line.number, quoted(row.cells.get(column))))
    });
    spoilt.unwrap_or_else(|| match rows.last() {
        Some(last) => format!("there are no numbers in lines 1 to {}", last.line.number),
        None => "there are no numbers in it".into(),
    })
}
