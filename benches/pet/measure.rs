//! Running a program, and what that took.

use std::fs::{self, File};
use std::io::{self, Error};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// One run of a program.
#[derive(Clone, Default)]
pub struct Run {
    /// Processor time, of the user and of the system.
    pub seconds: f64,
    pub elapsed: f64,
    pub megabytes: f64,
    /// Standard output and standard error.
    pub output: String,
}

/// Runs `command` in `folder` with `input`, one sentence a line.
pub fn run(command: &mut Command, folder: &Path, input: &[String]) -> io::Result<Run> {
    let (input_path, output_path) = (folder.join("input.txt"), folder.join("output.txt"));
    fs::write(&input_path, input.iter().map(|line| format!("{line}\n")).collect::<String>())?;
    let output = File::create(&output_path)?;
    command
        .current_dir(folder)
        .stdin(File::open(input_path)?)
        .stdout(output.try_clone()?)
        .stderr(Stdio::from(output));
    let started = Instant::now();
    let mut child = command
        .spawn()
        .map_err(|error| Error::other(format!("cannot run {command:?}: {error}")))?;
    let usage = child.wait4()?;
    let elapsed = started.elapsed().as_secs_f64();
    let output = String::from_utf8_lossy(&fs::read(output_path)?).into_owned();
    if !usage.status.success() {
        return Err(Error::other(format!(
            "{command:?} failed: {}",
            output.lines().last().unwrap_or_default()
        )));
    }
    let seconds = (usage.rusage.utime + usage.rusage.stime).as_secs_f64();
    Ok(Run { seconds, elapsed, megabytes: usage.rusage.maxrss as f64 / f64::from(1 << 20), output })
}

/// Runs two things in turn, `rounds` times, and keeps the best figures of each.
pub fn duel(rounds: usize, sides: [&dyn Fn() -> io::Result<Run>; 2]) -> io::Result<[Run; 2]> {
    let mut best = [sides[0]()?, sides[1]()?];
    for _ in 1..rounds {
        for (best, side) in best.iter_mut().zip(sides) {
            let run = side()?;
            best.seconds = best.seconds.min(run.seconds);
            best.elapsed = best.elapsed.min(run.elapsed);
            best.megabytes = best.megabytes.min(run.megabytes);
        }
    }
    Ok(best)
}
