//! The instruction sets, and which of them this CPU has.

use crate::names::names;
use crate::{Error, Result};

/// An instruction set that the kernels are compiled for.
///
/// A planner takes the best one that the CPU has, unless
/// [`with_backend`](crate::Planner::with_backend) or the environment variable `RADIXON_BACKEND`
/// names another.
///
/// ```
/// use radixon::Backend;
///
/// assert_eq!(Backend::available().last(), Some(&Backend::Portable));
/// assert_eq!("avx2".parse::<Backend>()?, Backend::Avx2);
/// # Ok::<(), radixon::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// 512-bit vectors of x86-64: AVX-512 F, DQ and VL.
    Avx512,
    /// 256-bit vectors of x86-64: AVX2 and FMA.
    Avx2,
    /// 128-bit vectors of AArch64.
    Neon,
    /// 128-bit vectors of any CPU, with the instructions that the compiler may assume.
    Portable,
}

names!(Backend, "back end": Avx512 = "avx512", Avx2 = "avx2", Neon = "neon", Portable = "portable");

impl Backend {
    /// The back ends that this CPU can run, best first.
    pub fn available() -> Vec<Self> {
        Self::ALL.iter().copied().filter(|backend| backend.is_available()).collect()
    }

    fn is_available(self) -> bool {
        let has = |feature| super::Cpu::detect().features().contains(feature);
        match self {
            Self::Avx512 => ["avx512f", "avx512dq", "avx512vl", "avx2", "fma"].iter().all(has),
            Self::Avx2 => ["avx2", "fma"].iter().all(has),
            Self::Neon => has(&"neon"),
            Self::Portable => true,
        }
    }
}

/// Proof that the CPU can run a back end: only detection makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token(Backend);

impl Token {
    pub(crate) fn new(backend: Backend) -> Result<Self> {
        if backend.is_available() {
            return Ok(Self(backend));
        }
        let names: Vec<String> = Backend::available().iter().map(Backend::to_string).collect();
        Err(Error::Backend(format!(
            "this CPU cannot run the {backend} back end; it has {}",
            names.join(", ")
        )))
    }

    /// The back end that `RADIXON_BACKEND` names, or else the best.
    pub(crate) fn from_environment() -> Result<Self> {
        match std::env::var_os("RADIXON_BACKEND").filter(|name| !name.is_empty()) {
            None => Ok(Self(Backend::available()[0])),
            Some(name) => (name.to_string_lossy().parse().and_then(Self::new))
                .map_err(|error| Error::Backend(format!("RADIXON_BACKEND: {error}"))),
        }
    }

    pub(crate) fn backend(self) -> Backend {
        self.0
    }
}
