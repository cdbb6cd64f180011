//! Transforms: what can be chosen, how it is planned, and how it is run.

mod choices;
mod plan;
mod run;

pub use choices::*;
pub use plan::*;
pub use run::*;
