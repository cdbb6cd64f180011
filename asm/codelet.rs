//! Prints a butterfly as straight-line code, or with no argument the operation counts of all.
//!
//!     cargo run --example codelet -- 16

use radixon::Codelet;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if let Some(radix) = std::env::args().nth(1) {
        println!("{}", Codelet::new(radix.parse()?)?);
        return Ok(());
    }
    println!("radix  additions  multiplications  multiply-adds");
    for (radix, codelet) in (2..=64).filter_map(|radix| Some((radix, Codelet::new(radix).ok()?))) {
        let Codelet { additions, multiplications, multiply_adds, .. } = codelet;
        println!("{radix:5}  {additions:9}  {multiplications:15}  {multiply_adds:13}");
    }
    Ok(())
}
