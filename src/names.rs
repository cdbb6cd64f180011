//! The names of an enum's variants, as the command line spells them.

/// Gives an enum `ALL`, `Display`, and a `FromStr` whose error lists the choices.
macro_rules! names {
    ($type:ident, $what:literal: $($variant:ident = $name:literal),*) => {
        impl $type {
            const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self { $(Self::$variant => $name),* })
            }
        }

        impl std::str::FromStr for $type {
            type Err = crate::Error;

            fn from_str(text: &str) -> crate::Result<Self> {
                let found = Self::ALL.iter().find(|v| v.to_string().eq_ignore_ascii_case(text));
                found.copied().ok_or_else(|| {
                    let choices = [$($name),*].join(", ");
                    crate::Error::Invalid(format!("{text:?} is no {}; choose from {choices}", $what))
                })
            }
        }
    };
}
pub(crate) use names;
