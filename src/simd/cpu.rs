//! What the CPU says of itself: its name, features and caches.

use std::sync::OnceLock;

/// The processor that this program runs on.
///
/// On x86-64 the name and the cache sizes come from `cpuid`. Elsewhere they cannot be had without
/// I/O, so the name is the architecture's and the sizes are typical ones.
///
/// ```
/// let cpu = radixon::Cpu::detect();
/// println!("{}: {} KiB of L2", cpu.name(), cpu.l2() >> 10);
/// assert!(cpu.l1() <= cpu.l2());
/// ```
#[derive(Clone, Debug)]
pub struct Cpu {
    name: String,
    features: Vec<&'static str>,
    caches: [usize; 3],
}

impl Cpu {
    /// Asks the processor, the first time that it is called.
    pub fn detect() -> &'static Self {
        static CPU: OnceLock<Cpu> = OnceLock::new();
        CPU.get_or_init(|| {
            let mut cpu = Self {
                name: std::env::consts::ARCH.to_owned(),
                features: Vec::new(),
                caches: [32 << 10, 512 << 10, 8 << 20],
            };
            cpu.ask();
            cpu
        })
    }

    /// The maker's name for the processor; on x86-64, with its family and model.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Those of its instruction-set extensions that matter to the back ends.
    pub fn features(&self) -> &[&'static str] {
        &self.features
    }

    /// The size of one core's first-level data cache, in bytes.
    pub fn l1(&self) -> usize {
        self.caches[0]
    }

    /// The size of one core's second-level cache, in bytes.
    pub fn l2(&self) -> usize {
        self.caches[1]
    }

    /// The size of the last-level cache that one core can use, in bytes.
    pub fn l3(&self) -> usize {
        self.caches[2]
    }

    /// How many threads this process can run at once.
    pub fn cores(&self) -> usize {
        std::thread::available_parallelism().map_or(1, usize::from)
    }

    #[cfg(target_arch = "x86_64")]
    fn ask(&mut self) {
        macro_rules! detected {
            ($($feature:tt)*) => { [$(is_x86_feature_detected!($feature).then_some($feature)),*] };
        }
        let features =
            detected!("sse2" "avx" "avx2" "fma" "avx512f" "avx512dq" "avx512vl" "avx512ifma");
        self.features = features.into_iter().flatten().collect();

        #[allow(unused_unsafe)]
        // SAFETY: every x86-64 has `cpuid`.
        let cpuid = |leaf, index| unsafe { std::arch::x86_64::__cpuid_count(leaf, index) };
        let has_leaf = |leaf: u32| leaf <= cpuid(leaf & 0x8000_0000, 0).eax;

        if has_leaf(0x8000_0004) {
            let words = (0x8000_0002..=0x8000_0004).map(|leaf| cpuid(leaf, 0));
            let words = words.flat_map(|r| [r.eax, r.ebx, r.ecx, r.edx]);
            let bytes: Vec<u8> = words.flat_map(u32::to_le_bytes).filter(|&b| b != 0).collect();
            self.name = String::from_utf8_lossy(&bytes).trim().to_owned();
        }
        // Virtual machines give one name to many generations.
        let version = cpuid(1, 0).eax;
        let family = (version >> 8 & 15) + (version >> 20 & 255);
        let model = (version >> 4 & 15) | (version >> 12 & 0xf0);
        self.name += &format!(" (family {family}, model {model})");

        // Intel and AMD list their caches in the same form, under different leaves.
        for leaf in [4, 0x8000_001d].into_iter().filter(|&leaf| has_leaf(leaf)) {
            for cache in (0..8).map(|index| cpuid(leaf, index)).take_while(|r| r.eax & 31 != 0) {
                let (holds_data, level) = (cache.eax & 1 == 1, (cache.eax >> 5 & 7) as usize);
                let factors =
                    [cache.ebx >> 22, cache.ebx >> 12 & 1023, cache.ebx & 4095, cache.ecx];
                if holds_data && (1..=3).contains(&level) {
                    // Levels come in rising order, so this also stands in for any that is missing.
                    let bytes = factors.iter().map(|&f| f as usize + 1).product();
                    self.caches[level - 1..].fill(bytes);
                }
            }
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn ask(&mut self) {
        #[cfg(target_arch = "aarch64")]
        if std::arch::is_aarch64_feature_detected!("neon") {
            self.features.push("neon");
        }
    }
}
