//! `radixon plan`.

use radixon::job::{Kind, Precision};
use radixon::{Error, Float, Result};
use serde_json::json;

use crate::options::Global;
use crate::{console, quantity};

#[derive(clap::Args)]
pub struct Arguments {
    /// fft (complex) or rfft (real)
    kind: Kind,
    /// The length of the transform, such as 1000, 2^20 or 1e6
    #[arg(value_parser = quantity::length)]
    size: usize,
    /// f32 or f64
    #[arg(long, value_name = "P", default_value = "f32")]
    precision: Precision,
    /// Also list the recipes that were weighed, with their estimated costs
    #[arg(long)]
    candidates: bool,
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
        let Self { kind, size, precision, .. } = *self;
        let planner = global.planner();
        let backend = planner.backend()?.to_string();
        let recipe = match kind {
            Kind::Fft => planner.recipe::<T>(size)?,
            Kind::Rfft => planner.real_fft::<T>(size)?.recipe().clone(),
            _ => return Err(Error::Invalid(format!("{kind} has no recipe to show"))),
        };
        let candidates =
            if self.candidates { planner.candidates::<T>(recipe.len())? } else { vec![] };

        if global.json {
            let mut object = json!({
                "kind": kind.to_string(),
                "size": size,
                "precision": precision.to_string(),
                "backend": backend,
                "recipe": recipe.to_string(),
            });
            if self.candidates {
                let rows = candidates.iter();
                object["candidates"] = rows
                    .map(|c| json!({ "recipe": c.recipe.to_string(), "cost": c.cost }))
                    .collect();
            }
            return console::answer_json(&object);
        }
        let mut transform = format!("{kind} of {size} points in {precision}");
        if recipe.len() != size {
            transform += &format!(", through a complex transform of {}", recipe.len());
        }
        console::answer_table(&[
            ("transform", transform),
            ("back end", backend),
            ("recipe", recipe.to_string()),
        ])?;
        if self.candidates {
            console::answer(&format!("\n{:>16}  recipe", "estimated cycles"))?;
        }
        candidates
            .iter()
            .try_for_each(|c| console::answer(&format!("{:16.0}  {}", c.cost, c.recipe)))
    }
}
