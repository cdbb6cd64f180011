//! What each column of a table is: data, time, an index, or something to leave out.

use super::columns::in_words;
use super::dialect::{self, SPACES};
use super::names::{self, Heading, Mark, Proof};
use super::number::{Kind, Notation, clock};
use super::table::{Table, is_setting};
use super::timing::Steps;
use crate::format::{ReadOptions, plain, quoted};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Data,
    Marked(Mark),
    /// Words or nothing so far. A number here would be data that went unread, and is an error.
    Text,
    /// Whatever it holds: an instrument's settings, or a column that the user did not choose.
    Unread,
}

pub struct Layout {
    pub separator: u8,
    pub notation: Notation,
    pub first_line: u64,
    /// Whether the data are one row, whose cells are the frames of one channel.
    pub one_row: bool,
    pub roles: Vec<Role>,
    /// A column of dates, where a word shows a row that is not data, such as a total.
    pub dated: Option<usize>,
    /// The column of each channel.
    pub channels: Vec<usize>,
    pub channel_names: Vec<String>,
    /// Whether the user chose the channels.
    pub chosen: bool,
    /// The rate that the preamble states, and its line.
    pub stated_rate: Option<(f64, u64)>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl Layout {
    /// The layout of a file that opens with `table`, which may be the `whole` of it.
    pub fn new(table: &Table, whole: bool, options: &ReadOptions) -> Result<Self, String> {
        let (separator, first) = (table.separator, &table.data[0]);
        let mut warnings = Vec::new();
        let cells = table.data.iter().flat_map(|row| {
            let cells = row.cells.iter().enumerate();
            cells.filter(|(c, _)| !is_setting(&table.blocks, *c)).map(|(_, c)| (row.line.number, c))
        });
        let notation = dialect::notation(cells, separator, &mut warnings)?;
        if let Some(row) = table.doubtful_row(notation) {
            let (line, text) = (row.line.number, quoted(&row.line.text));
            warnings.push(format!("line {line}, {text}, is taken as a header and not as data"));
        }
        // A comment above one row is its title, unless it is the header that we write.
        let named = table.heading_rows().is_some_and(|(names, _)| {
            names.width() == first.width()
                && (!names.line.is_comment && separator != SPACES || names.cells.get(0) == "ch1")
        });
        let unchosen = options.columns.is_none() || options.shared;
        let mut layout = Self {
            separator,
            notation,
            first_line: first.line.number,
            one_row: whole && table.data.len() == 1 && first.width() > 1 && !named && unchosen,
            roles: Vec::new(),
            dated: table.dated,
            channels: vec![0],
            channel_names: Vec::new(),
            chosen: false,
            stated_rate: table.stated_rate(notation),
            notes: Vec::new(),
            warnings,
        };
        match layout.one_row {
            true => layout.notes.push(format!("data: one channel, along {}", layout.start())),
            false => layout.assign(table, options)?,
        }
        Ok(layout)
    }

    fn start(&self) -> String {
        let commas = if self.notation.decimal_comma { ", with decimal commas" } else { "" };
        format!("line {}{commas}", self.first_line)
    }

    fn assign(&mut self, table: &Table, options: &ReadOptions) -> Result<(), String> {
        let width = table.width()?;
        let headings = table.headings(width);
        self.roles = vec![Role::Text; width];
        // Where spaces separate, a word that no header names is likely a unit, as in `5 mV`.
        let words_spoil = self.separator == SPACES && headings.is_empty();
        let mut has_text = vec![false; width];
        let mut steps = vec![Steps::default(); width];
        for row in &table.data {
            for (column, cell) in row.cells.iter().enumerate().take(row.width()) {
                match row.kind(column) {
                    Kind::Number | Kind::Spoilt => self.roles[column] = Role::Data,
                    Kind::Word if words_spoil && column > 0 => self.roles[column] = Role::Data,
                    Kind::Empty => continue,
                    _ => has_text[column] = true,
                }
                if let Some(value) = self.notation.real(cell).or_else(|| clock(cell)) {
                    steps[column].push(value, row.line.number);
                }
            }
        }
        self.mark(table, &headings, &steps);

        self.channels = (0..width).filter(|&column| self.roles[column] == Role::Data).collect();
        // Options that two inputs share are not meant for the one that leaves no choice.
        if let Some(columns) = options.columns.as_ref().filter(|_| !options.shared || width > 1) {
            (self.channels, self.chosen) = (columns.places(width, &headings)?, true);
            for role in self.roles.iter_mut().filter(|role| !matches!(role, Role::Marked(_))) {
                *role = Role::Unread;
            }
            self.channels.iter().for_each(|&column| self.roles[column] = Role::Data);
        }
        if self.channels.is_empty() {
            return Err("every column is marked as time or an index; choose with --columns".into());
        }
        let name = |&column: &usize| Some(plain(&headings.get(column)?.name));
        self.channel_names = self.channels.iter().filter_map(name).collect();
        if self.channel_names.iter().all(String::is_empty) {
            self.channel_names.clear();
        }

        self.note_roles(&has_text);
        self.warn_of_empty(table, &has_text);
        Ok(())
    }

    fn note_roles(&mut self, has_text: &[bool]) {
        let name = |column: usize| match self.roles[column] {
            Role::Marked(Mark::Time(_)) => "time",
            Role::Marked(Mark::Index) => "index",
            Role::Unread if !self.chosen => "settings",
            Role::Text if has_text[column] => "text",
            _ => "",
        };
        let mut note = format!("data: {}, from {}", in_words(&self.channels), self.start());
        for what in ["time", "index", "settings", "text"] {
            let columns: Vec<_> = (0..self.roles.len()).filter(|&c| name(c) == what).collect();
            if !columns.is_empty() {
                note += &format!("; {what}: {}", in_words(&columns));
            }
        }
        self.notes.push(note);
    }

    /// Warns of a column that has a name and no values, as a channel may have gone missing.
    fn warn_of_empty(&mut self, table: &Table, has_text: &[bool]) {
        let Some((names, units)) = table.heading_rows().filter(|_| !self.chosen) else { return };
        let is_empty = |column: usize| {
            self.roles.get(column).is_none_or(|&role| role == Role::Text && !has_text[column])
        };
        // Rigol's `Start` and `Increment` have their values in the row of units.
        let is_setting = |column| {
            units.is_some_and(|units| units.kind(column) == Kind::Number)
                || names.cells.get(column).contains('=')
        };
        let named = (0..names.width()).filter(|&c| names.kind(c) != Kind::Empty && !is_setting(c));
        let empty: Vec<usize> = named.filter(|&column| is_empty(column)).collect();
        if !empty.is_empty() && self.separator != SPACES {
            let (columns, line) = (in_words(&empty), names.line.number);
            self.warnings.push(format!("{columns}: named in line {line}, but empty, and left out"));
        }
    }

    /// Marks the columns that are not data, given the `steps` of each in the table.
    fn mark(&mut self, table: &Table, headings: &[Heading], steps: &[Steps]) {
        for &start in &table.blocks {
            let unit =
                table.horizontal_unit(start).map_or(Some(1.0), |unit| names::per_second(&unit));
            // The block may hold a spectrum, whose interval is in hertz.
            self.stated_rate = self.stated_rate.filter(|_| unit.is_some());
            let time = Role::Marked(if unit.is_some() { Mark::Time(unit) } else { Mark::Index });
            let roles = [Role::Unread, Role::Unread, Role::Unread, time];
            self.roles.iter_mut().skip(start).zip(roles).for_each(|(own, role)| *own = role);
        }
        let stated_unit = table.horizontal_unit(0).and_then(|unit| names::per_second(&unit));
        let sole = self.roles.iter().filter(|&&role| role == Role::Data).count() == 1;
        let commented = table.heading_rows().is_some_and(|(names, _)| names.line.is_comment);
        for (column, (role, steps)) in self.roles.iter_mut().zip(steps).enumerate() {
            let is_clock = *role == Role::Text && steps.rises();
            if !(*role == Role::Data && !sole || is_clock) {
                continue;
            }
            let even = steps.uneven_line().is_none();
            let counts = even && steps.mean() == 1.0;
            let keeps_time =
                |(rate, _): (f64, u64)| even && (steps.mean() * rate - 1.0).abs() < 0.01;
            *role = Role::Marked(match headings.get(column).map(Heading::mark) {
                _ if is_clock => Mark::Time(Some(1.0)),
                Some(Some((mark, Proof::Nothing))) if !commented => mark,
                Some(Some((mark, Proof::Nothing | Proof::Rise))) if steps.rises() => mark,
                Some(Some((mark, Proof::Count))) if counts => mark,
                None if column == 0 && self.stated_rate.is_some_and(keeps_time) => {
                    Mark::Time(Some(1.0))
                }
                _ => continue,
            });
            if let Role::Marked(Mark::Time(unit @ None)) = role {
                *unit = stated_unit;
            }
        }
    }
}
