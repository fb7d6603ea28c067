//! Riffle beside PET.
//!
//!     cargo bench --bench pet -- PET_BINARIES GRAMMARS [ROUNDS]
//!
//! PET_BINARIES holds `cheap` and `flop`. GRAMMARS holds `erg-2007`, `toy-pp` and
//! `matrix/wh-dev-rus`, each with its `pet` settings. Nothing is written there.

mod measure;
mod systems;

use std::io::{self, Error};
use std::path::Path;
use std::process::ExitCode;

use measure::{Run, duel};
use systems::{Setup, answers, pet_readings, riffle_readings};

const PACKING: &[&str] = &["-packing=7"];

/// Without packing PET needs a limit to get through long sentences at all.
const NO_PACKING: &[&str] = &["-limit=300000"];

fn row(work: &str, [other, own]: [f64; 2], unit: &str) {
    let decimals = if unit == "MB" { 0 } else { 2 };
    println!(
        "| {work} | {other:.decimals$} {unit} | {own:.decimals$} {unit} | {:.2} |",
        other / own
    );
}

fn heading(other: &str, own: &str) {
    println!("\n| work | {other} | {own} | ratio |\n|---|--:|--:|--:|");
}

struct Benchmark<'a> {
    pet: &'a Path,
    grammars: &'a Path,
    rounds: usize,
}

impl Benchmark<'_> {
    /// Both parsers' runs, less the time to load. It is an error if their readings differ.
    fn parsing(
        &self,
        setup: &Setup,
        pet: &[&str],
        riffle: &[&str],
        items: &[String],
    ) -> io::Result<[Run; 2]> {
        let loading = duel(3, [&|| setup.cheap(pet, &[]), &|| setup.parse(riffle, &[])])?;
        let mut runs =
            duel(self.rounds, [&|| setup.cheap(pet, items), &|| setup.parse(riffle, items)])?;
        let (theirs, ours) = (pet_readings(&runs[0], items.len()), riffle_readings(&runs[1]));
        if let Some(at) = (0..items.len()).find(|&at| theirs.get(at) != ours.get(at)) {
            return Err(Error::other(format!(
                "the readings of `{}` differ: {:?} and {:?}",
                items[at],
                theirs.get(at),
                ours.get(at)
            )));
        }
        runs.iter_mut().zip(loading).for_each(|(run, load)| run.seconds -= load.seconds);
        Ok(runs)
    }

    /// PET's faster setting on a sample of the items.
    fn faster_setting(
        setup: &Setup,
        items: &[String],
    ) -> io::Result<(&'static [&'static str], &'static str)> {
        let sample: Vec<String> = items.iter().step_by(5).cloned().collect();
        let [packed, plain] =
            duel(1, [&|| setup.cheap(PACKING, &sample), &|| setup.cheap(NO_PACKING, &sample)])?;
        let is_complete = pet_readings(&plain, sample.len()) == pet_readings(&packed, sample.len());
        Ok(if is_complete && plain.seconds < packed.seconds {
            (NO_PACKING, "no packing")
        } else {
            (PACKING, "packing")
        })
    }

    fn erg(&self) -> io::Result<Setup> {
        let setup = Setup::new(self.pet, &self.grammars.join("erg-2007"), "english")?;
        let compiling = duel(self.rounds, [&|| setup.flop(), &|| setup.compile()])?;
        row("`erg-2007`: compiling", compiling.map(|run| run.seconds), "s");
        let starting = duel(5, [&|| setup.cheap(PACKING, &[]), &|| setup.parse(&[], &[])])?;
        row("`erg-2007`: starting", starting.map(|run| run.elapsed), "s");
        for suite in ["csli", "verbmobil"] {
            let items = setup.items(&format!("{suite}.tsv"))?;
            let (setting, name) = Self::faster_setting(&setup, &items)?;
            let runs = self.parsing(&setup, setting, &[], &items)?;
            row(
                &format!("`erg-2007`, `{suite}.tsv` (PET: {name})"),
                runs.each_ref().map(|run| run.seconds),
                "s",
            );
            row("its memory", runs.map(|run| run.megabytes), "MB");
        }
        Ok(setup)
    }

    fn russian(&self) -> io::Result<()> {
        let setup = Setup::new(self.pet, &self.grammars.join("matrix/wh-dev-rus"), "russian-pet")?;
        // PET neither folds Cyrillic stems nor reads REPP, so both get plain lower-case tokens.
        setup.edit("lexicon.tdl", |text| text.to_lowercase())?;
        // Nor does it read docstrings.
        for file in ["matrix.tdl", "russian.tdl"] {
            setup.edit(file, |text| text.split("\"\"\"").step_by(2).collect())?;
        }
        setup.edit("pet/pet.set", |text| {
            let line = |line| {
                if str::starts_with(line, "punctuation-characters") {
                    "punctuation-characters := \"\"."
                } else {
                    line
                }
            };
            text.lines().map(line).collect::<Vec<_>>().join("\n")
        })?;
        let table = std::fs::read_to_string(setup.folder().join("gold/item"))?;
        let sentences: Vec<String> =
            table.lines().filter_map(|line| Some(line.split('@').nth(6)?.to_owned())).collect();
        let tokens = |answer: &serde_json::Value| {
            let texts = answer["tokens"]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(|token| token["text"].as_str());
            texts.collect::<Vec<_>>().join(" ").to_lowercase()
        };
        let items: Vec<String> =
            answers(&setup.parse(&["--tokens"], &sentences)?).iter().map(tokens).collect();
        setup.flop()?;
        // More items train it no better. With packing it is slower here, trained or not.
        let sample: Vec<String> = items.iter().step_by(10).cloned().collect();
        setup.train_quick_check(&sample)?;
        let runs = self.parsing(&setup, &[], &[], &items)?;
        row(
            "`wh-dev-rus` (PET: trained quick check, no packing)",
            runs.map(|run| run.seconds),
            "s",
        );
        Ok(())
    }

    /// Returns the sentence with ten PPs.
    fn toy(&self) -> io::Result<Vec<String>> {
        let setup = Setup::new(self.pet, &self.grammars.join("toy-pp"), "toy")?;
        setup.flop()?;
        let longest = Vec::from_iter(setup.items("items.tsv")?.pop());
        let runs = self.parsing(&setup, &[], &["--no-packing"], &longest)?;
        row("`toy-pp`, 10 PPs, no packing", runs.each_ref().map(|run| run.seconds), "s");
        row("its memory", runs.map(|run| run.megabytes), "MB");
        Ok(longest)
    }

    fn modes(&self, setup: &Setup, ten_pps: &[String]) -> io::Result<()> {
        heading("`domains`", "`backbone`");
        let suite = std::fs::read_to_string(
            Path::new(env!("CARGO_MANIFEST_DIR")).join("tsdb/skeletons/german/item"),
        )?;
        let german: Vec<String> =
            suite.lines().filter_map(|line| Some(line.split('@').nth(6)?.to_owned())).collect();
        for (packing, name) in [(&[][..], "packing"), (&["--no-packing"], "no packing")] {
            let both = |grammar: &str, items: &[String]| {
                let parse = |mode| {
                    setup.parse(&[&["-g", grammar, "--mode", mode], packing].concat(), items)
                };
                duel(2 * self.rounds, [&|| parse("domains"), &|| parse("backbone")])
            };
            row(
                &format!("the bundled `toy-pp`, 10 PPs, {name}"),
                both("toy-pp", ten_pps)?.map(|run| run.seconds),
                "s",
            );
            let (loading, runs) = (both("german", &[])?, both("german", &german)?);
            let per_edge = [0, 1].map(|mode| {
                let edges: f64 = answers(&runs[mode])
                    .iter()
                    .filter_map(|answer| answer["pedges"].as_f64())
                    .sum();
                1e6 * (runs[mode].seconds - loading[mode].seconds) / edges
            });
            row(&format!("`german`, its suite, time per passive edge, {name}"), per_edge, "µs");
        }
        Ok(())
    }

    fn all(&self) -> io::Result<()> {
        heading("PET", "Riffle");
        let erg = self.erg()?;
        self.russian()?;
        self.modes(&erg, &self.toy()?)?;
        heading("one thread", "two threads");
        for suite in ["csli", "verbmobil"] {
            let items = erg.items(&format!("{suite}.tsv"))?;
            let runs = duel(
                2 * self.rounds,
                [&|| erg.parse(&[], &items), &|| erg.parse(&["--jobs", "2"], &items)],
            )?;
            row(&format!("`erg-2007`, `{suite}.tsv`, elapsed"), runs.map(|run| run.elapsed), "s");
        }
        Ok(())
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    let [pet, grammars, rest @ ..] = &arguments[..] else {
        // A plain `cargo bench` comes here too, and has no PET to compare with.
        eprintln!("usage: cargo bench --bench pet -- PET_BINARIES GRAMMARS [ROUNDS]");
        return ExitCode::SUCCESS;
    };
    let rounds = rest.first().and_then(|rounds| rounds.parse().ok()).unwrap_or(3);
    match (Benchmark { pet: pet.as_ref(), grammars: grammars.as_ref(), rounds }).all() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
