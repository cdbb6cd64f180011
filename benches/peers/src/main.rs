//! Races radixon against other transform libraries. README.md has the method.

mod arena;
mod ours;
mod plot;
mod race;
mod results;
mod suites;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, bail};
use clap::Parser;
use clap::builder::PossibleValuesParser;
use rivals::{Case, Fftw, Ipp, Library, Mkl, Patience, Precision, Python, RustFft};

use ours::Ours;
use race::{Entry, Pace};
use results::{Results, Row, Time};
use suites::{Against, PEERS, Suite};

/// Races radixon against its peers. A ratio is the fastest rival's time over radixon's.
#[derive(Parser)]
struct Arguments {
    /// The suites to run [default: all]
    #[arg(value_parser = PossibleValuesParser::new(suites::all().iter().map(|suite| suite.name)))]
    suites: Vec<String>,
    /// Only this precision
    #[arg(long, short, value_parser = ["f32", "f64"])]
    precision: Option<String>,
    /// Shapes to race in place of a suite's own (1000, 2^20, 64x64), or ranges that select among
    /// those by their number of points (2^10..2^16, ..4096, 2^18..)
    #[arg(long, short, value_delimiter = ',', value_parser = parse_sizes)]
    sizes: Vec<Sizes>,
    /// Only these peers, or none
    #[arg(long, value_delimiter = ',', value_parser = PossibleValuesParser::new([PEERS, &["none"]].concat()))]
    peers: Vec<String>,
    /// Fewer and shorter rounds, and FFTW only where it has wisdom already
    #[arg(long, short)]
    quick: bool,
    /// Leave FFTW out where it has no wisdom yet
    #[arg(long)]
    known_wisdom: bool,
    /// Let FFTW plan patiently; later runs use those plans too
    #[arg(long, conflicts_with_all = ["quick", "known_wisdom"])]
    patient: bool,
    /// Gather FFTW's wisdom, and race nothing
    #[arg(long, conflicts_with_all = ["quick", "known_wisdom"])]
    plan_only: bool,
    /// Also print how long each library took to plan
    #[arg(long)]
    planning: bool,
    /// Race nothing, and report these saved results; later files override earlier ones
    #[arg(long, num_args = 1.., value_name = "JSON")]
    replay: Vec<PathBuf>,
    /// Save the results
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Plot the ratios
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

#[derive(Clone)]
enum Sizes {
    Shape(Vec<usize>),
    Points(RangeInclusive<usize>),
}

fn parse_sizes(text: &str) -> Result<Sizes> {
    let length = |text: &str| -> Result<usize> {
        let length = match text.split_once('^') {
            Some((base, exponent)) => base.parse::<usize>()?.checked_pow(exponent.parse()?),
            None => Some(text.parse()?),
        };
        length.filter(|n| (1..1 << 31).contains(n)).context("a length must be from 1 to 2^31 - 1")
    };
    let bound = |text: &str, open: usize| if text.is_empty() { Ok(open) } else { length(text) };
    Ok(match text.split_once("..") {
        Some((low, high)) => Sizes::Points(bound(low, 0)?..=bound(high, usize::MAX)?),
        None => Sizes::Shape(text.split('x').map(length).collect::<Result<_>>()?),
    })
}

impl Arguments {
    fn cases(&self, suite: &Suite) -> Vec<Case> {
        let select = |sizes: &Sizes| match sizes {
            // Each suite takes the shapes of its own ranks.
            Sizes::Shape(shape) if suite.shapes.iter().any(|own| own.len() == shape.len()) => {
                vec![shape.clone()]
            }
            Sizes::Shape(_) => vec![],
            Sizes::Points(range) => {
                let within = |shape: &&Vec<usize>| range.contains(&shape.iter().product());
                suite.shapes.iter().filter(within).cloned().collect()
            }
        };
        let shapes = match &self.sizes[..] {
            [] => suite.shapes.clone(),
            sizes => sizes.iter().flat_map(select).collect(),
        };
        let mut cases = Vec::new();
        for precision in [Precision::Single, Precision::Double] {
            if self.precision.as_ref().is_none_or(|only| only == precision.name()) {
                for &kind in suite.kinds {
                    cases.extend(shapes.iter().map(|shape| Case {
                        kind,
                        shape: shape.clone(),
                        precision,
                    }));
                }
            }
        }
        cases
    }

    fn pace(&self) -> Pace {
        if self.quick {
            Pace { rounds: 5, seconds: 0.0005 }
        } else {
            Pace { rounds: 15, seconds: 0.002 }
        }
    }

    /// Loads the peers that were asked for and that some suite needs.
    fn load(&self, suites: &[Suite], cpu: &str) -> Result<Vec<Peer>> {
        let patience = match (self.patient, self.quick || self.known_wisdom) {
            (true, _) => Patience::Patient,
            (_, true) => Patience::Remembered,
            _ => Patience::Measure,
        };
        let mut peers = Vec::new();
        for &name in PEERS {
            let needs =
                |suite: &Suite| matches!(suite.against, Against::Peers(all) if all.contains(&name));
            let wanted = self.peers.is_empty() || self.peers.iter().any(|peer| peer == name);
            if wanted && suites.iter().any(needs) && (!self.plan_only || name.starts_with("fftw")) {
                let library: Box<dyn Library> = match name {
                    "ipp" => Box::new(Ipp::load(&cache()?.join("intel"))?),
                    "mkl" => Box::new(Mkl::load(&cache()?.join("intel"))?),
                    "python" => Box::new(Python::load(&cache()?.join("python"))?),
                    "rustfft" => Box::new(RustFft),
                    _ => Box::new(Fftw::load(&cache()?.join(name), cpu, patience)?),
                };
                peers.push((name, library));
            }
        }
        Ok(peers)
    }
}

type Peer = (&'static str, Box<dyn Library>);

/// Where get-peers.sh puts the peers.
fn cache() -> Result<PathBuf> {
    let folder = |name: &str| env::var_os(name).filter(|path| !path.is_empty()).map(PathBuf::from);
    let caches = folder("XDG_CACHE_HOME").or_else(|| Some(folder("HOME")?.join(".cache")));
    let cache = folder("RADIXON_PEERS").or_else(|| Some(caches?.join("radixon-peers")));
    cache.context("set RADIXON_PEERS to the folder that holds the peers")
}

/// The CPU's name, with its family and model, since a virtual machine's name may be vague.
fn cpu() -> Result<String> {
    let info = fs::read_to_string("/proc/cpuinfo")?;
    let field = |name: &str| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields.find(|field| field.0.trim() == name).map_or("?", |field| field.1.trim())
    };
    Ok(format!(
        "{} (family {}, model {})",
        field("model name"),
        field("cpu family"),
        field("model")
    ))
}

fn peer_entries<'a>(suite: &Suite, peers: &'a [Peer]) -> Vec<Entry<'a>> {
    let Against::Peers(names) = suite.against else { return vec![] };
    let entered = peers.iter().filter(|(name, _)| names.contains(name));
    entered.map(|(name, library)| Entry { name, library: &**library, offset: 0 }).collect()
}

fn run(suite: &Suite, case: &Case, peers: &[Peer], pace: Pace) -> Result<Row> {
    let mut entries =
        vec![Entry { name: "radixon", library: &suite.ours, offset: suite.ours.offset }];
    entries.extend(peer_entries(suite, peers));
    if let Against::Radixon(name, library) = &suite.against {
        entries.push(Entry { name, library, offset: library.offset });
    }
    let mut times = race::race(case, &entries, pace)?.into_iter();
    let mut ours = times.next().flatten();
    let mut rivals: Vec<Time> = times.flatten().collect();
    rivals.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));

    if let (&Against::Planning { in_runs }, Some(ours)) = (&suite.against, &mut ours) {
        let (name, seconds) =
            if in_runs { ("five runs", 5.0 * ours.seconds) } else { ("limit", 100e-6) };
        rivals.push(Time {
            name: name.into(),
            form: String::new(),
            seconds,
            planning: 0.0,
            recipe: None,
        });
        let rounds = (0..pace.rounds).map(|_| suite.ours.time_planning(case));
        ours.seconds = race::median(rounds.collect::<Result<_>>()?);
    }
    let series = format!("{}{}", case.precision.name(), case.kind.label());
    Ok(Row { suite: suite.name.into(), series, shape: case.shape.clone(), ours, rivals })
}

fn measure(arguments: &Arguments, suites: &[Suite]) -> Result<Results> {
    let mut results = Results { cpu: cpu()?, ..Results::default() };
    let peers = arguments.load(suites, &results.cpu)?;
    results.versions.insert("radixon".into(), Ours::default().version());
    results.versions.extend(peers.iter().map(|(name, peer)| (name.to_string(), peer.version())));
    println!("{}", results.cpu);
    for (name, version) in &results.versions {
        println!("{name}: {version}");
    }
    for suite in suites {
        println!("\n{}\n{}", suite.name, results::HEADING);
        for case in arguments.cases(suite) {
            let name = format!("{} {}", case.precision.name(), results::size(&case.shape));
            if arguments.plan_only {
                race::plan_only(&case, &peer_entries(suite, &peers))?;
                println!("{name}: planned");
                continue;
            }
            let row = run(suite, &case, &peers, arguments.pace()).context(name)?;
            println!("{row}");
            if arguments.planning {
                println!("{}", row.planning());
            }
            results.rows.push(row);
        }
    }
    Ok(results)
}

fn replay(files: &[PathBuf], suites: &[Suite]) -> Result<Results> {
    let read = |file: &Path| -> Result<Results> { Ok(serde_json::from_slice(&fs::read(file)?)?) };
    let mut results = Results::default();
    for file in files {
        let newer = read(file).with_context(|| format!("cannot read {}", file.display()))?;
        if !results.rows.is_empty() && newer.cpu != results.cpu {
            bail!("{} is from {}, and the others from {}", file.display(), newer.cpu, results.cpu);
        }
        results.merge(newer);
    }
    println!("{}", results.cpu);
    for suite in suites {
        println!("\n{}\n{}", suite.name, results::HEADING);
        results.rows.iter().filter(|row| row.suite == suite.name).for_each(|row| println!("{row}"));
    }
    Ok(results)
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let mut suites = suites::all();
    let named = |suite: &Suite| arguments.suites.iter().any(|name| name == suite.name);
    suites.retain(|suite| arguments.suites.is_empty() || named(suite));
    suites.retain(|suite| !arguments.cases(suite).is_empty());
    if suites.is_empty() {
        bail!("no suite has a size that --sizes selects");
    }
    let results = match &arguments.replay[..] {
        [] => measure(&arguments, &suites)?,
        files => replay(files, &suites)?,
    };
    print!("\n{}", results.summary(&suites));
    if let Some(path) = &arguments.json {
        fs::write(path, serde_json::to_string(&results)? + "\n")
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    if let Some(path) = &arguments.svg {
        plot::draw(&results, &suites, path)?;
    }
    Ok(())
}
