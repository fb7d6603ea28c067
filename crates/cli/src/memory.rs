//! The memory that a sentence can have where the system limits the address space (`ulimit -v`).
//! A failed allocation would end the whole run.

/// What the program and a large grammar take.
const SHARED: usize = 150 << 20;
/// What a job takes beside its chart: its stack, its allocator's arena and its caches.
const PER_JOB: usize = 200 << 20;
/// A chart reserves up to twice what it holds, and its readings take more.
const SLACK: usize = 3;
const LEAST: usize = 16 << 20;

/// `wanted` bytes for each of `jobs` charts, or as many as fit. No jobs means one for each core.
pub(crate) fn affordable(wanted: usize, jobs: usize) -> usize {
    let Some(space) = address_space() else { return wanted };
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let share = space.saturating_sub(SHARED) / if jobs == 0 { cores() } else { jobs };
    wanted.min((share.saturating_sub(PER_JOB) / SLACK).max(LEAST))
}

fn address_space() -> Option<usize> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let line = limits.lines().find_map(|line| line.strip_prefix("Max address space"))?;
    line.split_whitespace().next()?.parse().ok()
}
