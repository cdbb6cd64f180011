//! How much memory this process could take without pressing on anything else.

use std::fs;
use std::path::Path;

use super::os;

/// A guess for systems that do not say.
const UNKNOWN: u64 = 4 << 30;

/// For each version of control groups: its mount point, the files with a group's limits, the file
/// with its usage, and the entry in `memory.stat` for the part of that which is idle cache.
const VERSIONS: [(&str, &[&str], &str, &str); 2] = [
    ("sys/fs/cgroup", &["memory.max", "memory.high"], "memory.current", "inactive_file"),
    (
        "sys/fs/cgroup/memory",
        &["memory.limit_in_bytes"],
        "memory.usage_in_bytes",
        "total_inactive_file",
    ),
];

/// The least of what the machine has to spare and what every limit on this process leaves.
pub fn available_memory() -> u64 {
    available_under(Path::new("/")).min(os::address_space_limit().unwrap_or(u64::MAX))
}

fn available_under(root: &Path) -> u64 {
    let machine = entry(&root.join("proc/meminfo"), "MemAvailable:");
    let mut available = machine.map_or(UNKNOWN, |kibibytes| kibibytes << 10);
    for line in fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default().lines() {
        let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        let (mount, limits, usage, idle) = match controllers {
            "" => VERSIONS[0],
            _ if controllers.split(',').any(|name| name == "memory") => VERSIONS[1],
            _ => continue,
        };
        // Every ancestor's limit binds, and a container may see its own group as the topmost.
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            let folder = root.join(mount).join(group);
            let used = entry(&folder.join(usage), "").unwrap_or(0);
            let used = used.saturating_sub(entry(&folder.join("memory.stat"), idle).unwrap_or(0));
            let limits = limits.iter().filter_map(|name| entry(&folder.join(name), ""));
            available =
                limits.fold(available, |least, limit| least.min(limit.saturating_sub(used)));
        }
    }
    available
}

/// The number after `key`, on the first line of the file that starts with it.
fn entry(path: &Path, key: &str) -> Option<u64> {
    let text = fs::read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is available on a mock system of these files, whose machine has 8 GiB to spare.
    fn available(files: &[(&str, &str)]) -> u64 {
        let root = tempfile::tempdir().unwrap();
        let machine = ("proc/meminfo", "MemTotal: 16777216 kB\nMemAvailable:  8388608 kB\n");
        for (name, text) in files.iter().chain([&machine]) {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        available_under(root.path())
    }

    #[test]
    fn without_a_limit_the_machine_decides() {
        assert_eq!(available(&[]), 8 << 30);
        let unlimited = [("proc/self/cgroup", "0::/\n"), ("sys/fs/cgroup/memory.max", "max\n")];
        assert_eq!(available(&unlimited), 8 << 30);
    }

    #[test]
    fn an_ancestor_limits_and_idle_cache_counts_as_free() {
        let files = [
            ("proc/self/cgroup", "0::/pod/box\n"),
            ("sys/fs/cgroup/pod/box/memory.max", "max\n"),
            ("sys/fs/cgroup/pod/memory.max", "1000000\n"),
            ("sys/fs/cgroup/pod/memory.current", "700000\n"),
            ("sys/fs/cgroup/pod/memory.stat", "active_file 5\ninactive_file 600000\n"),
        ];
        assert_eq!(available(&files), 900_000);
    }

    #[test]
    fn a_first_version_container_sees_its_group_at_the_top() {
        let files = [
            ("proc/self/cgroup", "5:cpu:/other\n4:memory:/docker/1234\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "500000\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "100000\n"),
        ];
        assert_eq!(available(&files), 400_000);
    }
}
