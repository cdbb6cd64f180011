//! `radixon plan`.

use radixon::job::{Kind, Precision};
use radixon::{Float, Result};
use serde_json::json;

use crate::kind::{Name, Parameters};
use crate::options::Global;
use crate::{console, planned, quantity};

#[derive(clap::Args)]
pub struct Arguments {
    /// The transform
    #[arg(ignore_case = true)]
    kind: Name,
    /// The length of the transform, such as 1000, 2^20 or 1e6
    #[arg(value_parser = quantity::length)]
    size: usize,
    /// f32 or f64
    #[arg(long, value_name = "P", default_value = "f32")]
    precision: Precision,
    /// Also list the recipes that were weighed, with their estimated costs (fft, rfft and walsh)
    #[arg(long)]
    candidates: bool,
    #[command(flatten)]
    parameters: Parameters,
}

/// What a transform computes in.
pub fn arithmetic(kind: Kind, precision: Precision) -> String {
    match kind {
        Kind::Ntt { modulus } => format!("modulo {modulus}"),
        _ => format!("in {precision}"),
    }
}

impl Arguments {
    pub fn run(self, global: &Global) -> Result<()> {
        if self.precision == Precision::F32 {
            self.show::<f32>(global)
        } else {
            self.show::<f64>(global)
        }
    }

    fn show<T: Float>(&self, global: &Global) -> Result<()> {
        let Self { kind: name, size, precision, .. } = *self;
        let (kind, planner) = (self.parameters.or_typical(name).kind(name), global.planner());
        let backend = planner.backend()?.to_string();
        let recipe = match kind {
            // This makes no tables, so it can tell of lengths that memory could not hold.
            Kind::Fft => planner.recipe::<T>(size)?.to_string(),
            _ => planned::plan::<T>(&planner, kind, &[size])?.recipe.unwrap_or_default(),
        };
        let fourier = recipe.parse().ok().map(|recipe: radixon::Recipe| recipe.len());
        let candidates = match kind {
            _ if !self.candidates => Vec::new(),
            Kind::Fft | Kind::Rfft => planner.candidates::<T>(fourier.unwrap_or(size))?,
            Kind::Walsh(order) => planner.walsh_candidates::<T>(size, order)?,
            _ => {
                console::usage(&format!("--candidates is for fft, rfft and walsh, not for {kind}"))
            }
        };

        if global.json {
            let mut object = json!({
                "kind": kind.to_string(),
                "size": size,
                "precision": precision.to_string(),
                "backend": backend,
                "recipe": recipe,
            });
            if self.candidates {
                let rows = candidates.iter();
                object["candidates"] = rows
                    .map(|c| json!({ "recipe": c.recipe.to_string(), "cost": c.cost }))
                    .collect();
            }
            return console::answer_json(&object);
        }
        let mut transform = format!("{kind} of {size} points {}", arithmetic(kind, precision));
        if let Some(len) = fourier.filter(|&len| len != size) {
            transform += &format!(", through a complex transform of {len}");
        }
        console::answer_table(&[
            ("transform", transform),
            ("back end", backend),
            ("recipe", recipe),
        ])?;
        if self.candidates {
            console::answer(&format!("\n{:>16}  recipe", "estimated cycles"))?;
        }
        candidates
            .iter()
            .try_for_each(|c| console::answer(&format!("{:16.0}  {}", c.cost, c.recipe)))
    }
}
