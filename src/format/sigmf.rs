//! SigMF recordings: raw samples in `NAME.sigmf-data`, and JSON about them in `NAME.sigmf-meta`.
//!
//! A non-conforming dataset has a name of its own, and bytes that are not samples:
//!
//! ```text
//! header_bytes | capture 0 | header_bytes | capture 1 | trailing_bytes
//! ```

use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::json;

use super::kind::extension;
use super::{
    Description, Format, MAX_CHANNELS, Positioned, ReadOptions, Spool, plain, quoted, raw, refusal,
    text,
};
use crate::Result;

pub(super) const META: &str = "sigmf-meta";
pub(super) const DATA: &str = "sigmf-data";
/// Room for some 200,000 annotations.
const MAX_BYTES: u64 = 32 << 20;
/// The specification needs five levels.
const MAX_DEPTH: usize = 64;

#[derive(Deserialize)]
struct Metadata {
    global: Global,
    #[serde(default)]
    captures: Vec<Capture>,
}

/// Counts are read as floats, since some writers have no other numbers.
#[derive(Deserialize)]
struct Global {
    #[serde(rename = "core:datatype")]
    datatype: String,
    #[serde(rename = "core:sample_rate")]
    sample_rate: Option<f64>,
    #[serde(rename = "core:num_channels")]
    channels: Option<f64>,
    #[serde(rename = "core:dataset")]
    dataset: Option<String>,
    #[serde(rename = "core:offset")]
    offset: Option<f64>,
    #[serde(rename = "core:trailing_bytes")]
    trailing_bytes: Option<f64>,
    #[serde(rename = "core:metadata_only")]
    metadata_only: Option<bool>,
}

#[derive(Deserialize)]
struct Capture {
    #[serde(rename = "core:sample_start")]
    start: Option<f64>,
    #[serde(rename = "core:frequency")]
    frequency: Option<f64>,
    #[serde(rename = "core:header_bytes")]
    header_bytes: Option<f64>,
}

pub(super) fn recognises(opening: &[u8]) -> bool {
    let text = String::from_utf8_lossy(opening);
    text.trim_start_matches('\u{feff}').trim_start().starts_with('{') && text.contains("\"core:")
}

/// The file of the same recording that ends in `ending`, in the letter case that `path` has.
pub(super) fn sibling(path: &Path, ending: &str) -> PathBuf {
    let own = path.extension().unwrap_or_default().to_string_lossy();
    let like_own = ending.chars().zip(own.chars().chain(std::iter::repeat(' ')));
    let like_own =
        like_own.map(|(c, own)| if own.is_uppercase() { c.to_ascii_uppercase() } else { c });
    let like_own = like_own.collect::<String>();
    let names =
        [&like_own, ending, &ending.to_uppercase()].map(|ending| path.with_extension(ending));
    match extension(path) == ending {
        true => path.into(),
        false => names.iter().find(|name| name.exists()).unwrap_or(&names[0]).clone(),
    }
}

/// The metadata of the recording that `path` names by either file, or by their common stem.
pub(super) fn metadata_of(path: &Path, options: &ReadOptions) -> Result<Option<PathBuf>> {
    match extension(path).as_str() {
        META => Ok(Some(path.into())),
        DATA => match sibling(path, META) {
            metadata if metadata.exists() => Ok(Some(metadata)),
            _ if options.raw.is_some() || !path.exists() => Ok(None),
            metadata => {
                let name = metadata.display();
                Err(refusal(path, format!("{name} is missing; without it, give --format")))
            }
        },
        _ => {
            let mut metadata = path.as_os_str().to_owned();
            metadata.push(format!(".{META}"));
            Ok(Some(PathBuf::from(metadata))
                .filter(|metadata| !path.exists() && metadata.is_file()))
        }
    }
}

/// Reads the metadata in `file`, and opens the dataset, which it adds to `origins`.
pub(super) fn open(
    file: &Positioned,
    length: u64,
    spool: &Spool,
    origins: &mut Vec<Positioned>,
) -> Result<(Positioned, Description)> {
    if length > MAX_BYTES {
        return Err(
            file.refusal(format!("{length} bytes of metadata are past the limit of 32 MiB"))
        );
    }
    let mut json = Vec::new();
    text::utf8(file)?.read_to_end(&mut json).map_err(|error| file.failure("read", error))?;
    let refused = |cause| file.refusal(cause);
    let metadata = parse(&String::from_utf8_lossy(&json)).map_err(refused)?;
    let mut description = metadata.describe().map_err(refused)?;

    let (data, length) = Positioned::open(&metadata.dataset(&file.path).map_err(refused)?)?;
    origins.push(data.duplicate()?);
    let pieces = metadata.pieces(description.frame_bytes(), length).map_err(refused)?;
    description.count_frames(pieces.iter().map(|piece| piece.end - piece.start).sum());
    if let [piece] = &pieces[..] {
        description.data_offset = piece.start;
        return Ok((data, description));
    }
    let mut copy = spool.start()?;
    for piece in pieces {
        let mut input = data.reader(piece.start)?.take(piece.end - piece.start);
        copy.copy(&mut input, &|error| data.failure("read", error))?;
    }
    Ok((copy.finish(&file.path)?.0, description))
}

fn parse(json: &str) -> Result<Metadata, String> {
    let (mut depth, mut in_string, mut escaped) = (0_usize, false, false);
    for byte in json.bytes() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = in_string,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MAX_DEPTH {
            return Err(format!("the JSON is nested past the limit of {MAX_DEPTH} levels"));
        }
    }
    serde_json::from_str(json).map_err(|error| {
        // The message may quote the file at any length.
        let message = error.to_string();
        let cause = plain(message.rsplit_once(" at line").map_or(&message, |(cause, _)| cause));
        format!("line {}: this is not SigMF metadata: {cause}", error.line())
    })
}

fn count(number: Option<f64>, key: &str) -> Result<u64, String> {
    match number.unwrap_or(0.0) {
        number if number >= 0.0 && number.fract() == 0.0 => Ok(number as u64),
        number => Err(format!("core:{key} is {number:?}, and must be a whole number")),
    }
}

impl Metadata {
    /// A description of no frames.
    fn describe(&self) -> Result<Description, String> {
        let Global { datatype, sample_rate, channels, .. } = &self.global;
        let unknown = |_| format!("{} is not a datatype of SigMF", quoted(datatype));
        let encoding = datatype.parse().map_err(unknown)?;
        let channels = count(channels.or(Some(1.0)), "num_channels")?;
        if !(1..=MAX_CHANNELS as u64).contains(&channels) {
            return Err(format!("a recording has 1 to {MAX_CHANNELS} channels, not {channels}"));
        }
        let mut description = Description::frames(Format::Sigmf, channels as usize, encoding);
        description.sample_rate = sample_rate.filter(|&rate| rate > 0.0);
        if description.sample_rate != *sample_rate {
            description.warnings.push("core:sample_rate is not positive, and is ignored".into());
        }
        let mut frequencies = self.captures.iter().filter_map(|capture| capture.frequency);
        description.centre_frequency = frequencies.next();
        if frequencies.any(|frequency| Some(frequency) != description.centre_frequency) {
            let warning = "the captures differ in centre frequency, and the first one's is kept";
            description.warnings.push(warning.into());
        }
        Ok(description)
    }

    /// The file of samples, which is never outside the folder of the metadata at `path`.
    fn dataset(&self, path: &Path) -> Result<PathBuf, String> {
        let forbidden = |c: char| c.is_control() || "/\\:".contains(c);
        let dataset = match &self.global.dataset {
            Some(name)
                if name.contains(forbidden)
                    || name.len() > 255
                    || name.trim_matches('.').is_empty() =>
            {
                return Err(format!("core:dataset, {}, is not a plain file name", quoted(name)));
            }
            Some(name) => path.with_file_name(name),
            None => sibling(path, DATA),
        };
        match self.global.metadata_only {
            _ if dataset.is_file() => Ok(dataset),
            Some(true) => Err("it is marked core:metadata_only, and has no samples".into()),
            _ => Err(format!("its samples are missing: there is no file {}", dataset.display())),
        }
    }

    /// Where the samples are, in a dataset of `length` bytes.
    fn pieces(&self, frame: u64, length: u64) -> Result<Vec<Range<u64>>, String> {
        let end = length.saturating_sub(count(self.global.trailing_bytes, "trailing_bytes")?);
        let offset = count(self.global.offset, "offset")?;
        // Indices ought to count from the offset, but some writers count from zero.
        let first = count(self.captures.first().and_then(|capture| capture.start), "sample_start")?;
        let (mut pieces, mut place, mut index) = (Vec::new(), 0_u64, offset.min(first));
        for capture in &self.captures {
            let header = count(capture.header_bytes, "header_bytes")?;
            if header > 0 {
                let start = count(capture.start, "sample_start")?;
                let frames = start.checked_sub(index).ok_or("the captures are out of order")?;
                let stop = place.saturating_add(frames.saturating_mul(frame)).min(end);
                pieces.extend((place < stop).then_some(place..stop));
                (place, index) = (stop.saturating_add(header).min(end), start);
            }
        }
        pieces.push(place..end);
        Ok(pieces)
    }
}

/// The text of the metadata for an output.
pub(super) fn metadata(description: &Description) -> Result<String, String> {
    let Description { encoding, sample_rate, centre_frequency, .. } = description;
    let datatype = raw::datatype(*encoding)
        .ok_or_else(|| format!("SigMF has no datatype for {encoding}; try --bits 16 or 32"))?;
    let mut global = json!({
        "core:datatype": datatype,
        "core:num_channels": description.channels(),
        "core:recorder": "radixon",
        "core:version": "1.2.0",
    });
    let mut capture = json!({ "core:sample_start": 0 });
    if let Some(rate) = sample_rate {
        global["core:sample_rate"] = json!(rate);
    }
    if let Some(frequency) = centre_frequency {
        capture["core:frequency"] = json!(frequency);
    }
    Ok(format!("{:#}\n", json!({ "global": global, "captures": [capture], "annotations": [] })))
}
