//! Tuning profiles and the recipes in them: what parses must print as something that does again.

#![no_main]

use radixon::{Profile, Recipe};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(profile) = text.parse::<Profile>() {
        assert_eq!(profile.to_string().parse::<Profile>().unwrap(), profile);
    }
    if let Ok(recipe) = text.parse::<Recipe>() {
        assert_eq!(recipe.to_string().parse::<Recipe>().unwrap(), recipe);
    }
});
