//! How a file separates its cells and marks its decimals.

use std::io::{Cursor, SeekFrom};

use csv::{ByteRecord, Position, ReaderBuilder, StringRecord};

use super::lines::Line;
use super::number::{Kind, Notation, starts_as_number};
use crate::format::quoted;

/// Stands for any run of spaces and tabs.
pub const SPACES: u8 = b' ';

/// The cells of a line.
#[derive(Clone, Default)]
pub struct Cells(StringRecord);

impl Cells {
    /// Empty past the end.
    pub fn get(&self, column: usize) -> &str {
        self.0.get(column).map_or("", tidy)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(tidy)
    }

    /// The number of cells, up to the last that is not empty.
    pub fn width(&self) -> usize {
        (0..self.0.len()).rfind(|&column| !self.get(column).is_empty()).map_or(0, |last| last + 1)
    }
}

/// Quotes are left on a cell if a space comes before them.
fn tidy(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).map_or(cell, str::trim)
}

pub struct Splitter {
    pub separator: u8,
    /// It is given one line at a time, since comments and preambles follow no rules of CSV.
    reader: csv::Reader<Cursor<Vec<u8>>>,
}

impl Splitter {
    pub fn new(separator: u8) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(separator).has_headers(false).flexible(true);
        let mut reader = builder.from_reader(Cursor::default());
        reader.set_byte_headers(ByteRecord::new());
        Self { separator, reader }
    }

    pub fn split(&mut self, line: &str, cells: &mut Cells) {
        if self.separator == SPACES {
            return split_at_spaces(line, &mut cells.0);
        }
        line.as_bytes().clone_into(self.reader.get_mut().get_mut());
        let rewound = self.reader.seek_raw(SeekFrom::Start(0), Position::new());
        let read = rewound.and_then(|()| self.reader.read_record(&mut cells.0));
        read.expect("the line is in memory, and is UTF-8");
    }

    pub fn cells(&mut self, line: &str) -> Cells {
        let mut cells = Cells::default();
        self.split(line, &mut cells);
        cells
    }
}

/// Keeps together a complex number with spaces in it, and a name and its unit in brackets.
fn split_at_spaces(line: &str, cells: &mut StringRecord) {
    let imaginary = |word: &str| {
        word.trim_end_matches(')').ends_with(['i', 'j'])
            && Notation::POINT.complex(word.trim_end_matches(')')).is_some_and(|z| z.re == 0.0)
    };
    let is_unit = |word: &str| word.starts_with(['(', '[']) && Kind::of(word) == Kind::Word;
    cells.clear();
    let mut words = line.split_ascii_whitespace();
    while let Some(word) = words.next() {
        let mut ahead = words.clone();
        let joined = match ahead.next() {
            Some(sign @ ("+" | "-")) => {
                ahead.next().filter(|im| imaginary(im)).map(|im| [word, sign, im].concat())
            }
            Some(im)
                if im.starts_with(['+', '-']) && imaginary(im) && !word.contains(['i', 'j']) =>
            {
                Some([word, im].concat())
            }
            Some(unit) if is_unit(unit) && !is_unit(word) => Some([word, unit].join(" ")),
            _ => None,
        };
        cells.push_field(joined.as_deref().unwrap_or(word));
        if joined.is_some() {
            words = ahead;
        }
    }
}

/// The separator that a first line such as `sep=;` declares, as it does for Excel.
pub fn declared_separator(line: &Line) -> Option<u8> {
    match line.text.trim_matches('"').strip_prefix("sep=")?.as_bytes() {
        [separator, ..] if b",;\t| ".contains(separator) => Some(*separator),
        _ => None,
    }
}

/// The separator that most of the last lines of numbers have, and that leaves their numbers whole.
pub fn separator(lines: &[Line]) -> u8 {
    let last = |wanted: &dyn Fn(&str) -> bool| -> Vec<&str> {
        let texts = lines.iter().rev().filter(|line| !line.is_comment).map(|line| line.text.trim());
        texts.filter(|text| wanted(text)).take(32).collect()
    };
    let mut sample = last(&|text| starts_as_number(text.trim_start_matches([',', ';', '"'])));
    if sample.is_empty() {
        sample = last(&|text| text.contains(char::is_numeric));
    }
    let mostly = |count: usize| 2 * count >= sample.len().max(1);
    let present = |&separator: &u8| {
        mostly(sample.iter().filter(|text| text.as_bytes().contains(&separator)).count())
    };
    // How many lines it cuts into some numbers, and nothing that is `barred`.
    let suited = |separator: u8, barred: &[Kind]| {
        let mut splitter = Splitter::new(separator);
        let suits = |text: &&&str| {
            let kinds: Vec<Kind> = splitter.cells(text).iter().map(Kind::of).collect();
            kinds.contains(&Kind::Number) && !kinds.iter().any(|kind| barred.contains(kind))
        };
        sample.iter().filter(suits).count()
    };
    let candidates: Vec<u8> = b"\t;,|".iter().copied().filter(present).chain([SPACES]).collect();
    // A sole column in quotes has no separator to show, and only the rules of CSV suit it.
    let choices = || candidates.iter().copied().chain([b',']);
    let perfect = choices().find(|&own| suited(own, &[Kind::Spoilt, Kind::Word]) == sample.len());
    let good = || choices().find(|&own| mostly(suited(own, &[Kind::Spoilt])));
    perfect.or_else(good).unwrap_or(candidates[0])
}

/// What the commas are, in rows of nothing but digits and commas.
pub enum Commas {
    Separators,
    /// A cell such as `05` in `1,05`, or `-0` in `-0,5`, is not how an integer is written.
    Decimal,
    /// `1,5` is one number or two.
    Unclear,
}

pub fn commas<'a>(rows: impl Iterator<Item = &'a str>) -> Commas {
    let digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let padded = |text: &str| text.len() > 1 && text.starts_with('0');
    let (mut decimal, mut pairs) = (false, 0);
    for row in rows {
        let mut parts = row.trim().split(',');
        let mut count = 0;
        while let Some(signed) = parts.next() {
            let whole = signed.strip_prefix(['-', '+']).unwrap_or(signed);
            let fraction = parts.next().or((count == 0).then_some("0")).unwrap_or_default();
            let fraction = fraction.split(['e', 'E']).next().unwrap_or_default();
            if !digits(whole) || padded(whole) || !digits(fraction) {
                return Commas::Separators;
            }
            decimal |= padded(fraction) || signed == "-0";
            count += 1;
        }
        pairs = pairs.max(count);
    }
    match (decimal, pairs) {
        (true, 1) => Commas::Decimal,
        (false, 2..) => Commas::Separators,
        _ => Commas::Unclear,
    }
}

/// The notation that most of these cells, each with its line, are written in.
pub fn notation<'a>(
    cells: impl Iterator<Item = (u64, &'a str)>,
    separator: u8,
    warnings: &mut Vec<String>,
) -> Result<Notation, String> {
    let (mut votes, mut grouped, mut unclear) = ([0_usize; 2], false, [None; 2]);
    for (line, cell) in cells.filter(|(_, cell)| cell.contains(['.', ','])) {
        match Notation::readings(cell) {
            [true, true] => {
                _ = unclear[usize::from(cell.contains(','))].get_or_insert((line, cell))
            }
            [false, false] => {}
            [_, decimal_comma] => {
                votes[usize::from(decimal_comma)] += 1;
                grouped |= !Notation { decimal_comma, grouped: false }.reads(cell);
            }
        }
    }
    let doubt = |(line, cell): (u64, &str), mark: &str| {
        format!("line {line}: the {mark} in {} may mark decimals or thousands", quoted(cell))
    };
    match (votes, unclear) {
        // Semicolons separate cells where commas mark decimals.
        ([0, 0], [None, Some(_)]) if separator == b';' => Ok(Notation::COMMA),
        ([0, 0], [_, Some(cell)]) => Err(format!(
            "{}; save the file with decimal points, and no marks between thousands",
            doubt(cell, "comma")
        )),
        ([0, 0], [Some(cell), None]) if separator == b';' => {
            warnings.push(format!("{}, and is taken as decimal", doubt(cell, "point")));
            Ok(Notation::POINT)
        }
        ([points, commas], _) => Ok(Notation { decimal_comma: commas > points, grouped }),
    }
}
