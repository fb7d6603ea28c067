//! Grammars at and past the stated limits.

use crate::support::{Scratch, command, finish};

type TypesOfSize = fn(usize) -> String;

/// The bundled toy grammar, with `types` in a file `more.tdl`.
fn with_types(types: &str) -> Scratch {
    let scratch = Scratch::with_grammar("toy-pp");
    scratch.replace(
        "grammar/core.tdl",
        ":include \"schemata\".",
        ":include \"schemata\". :include \"more\".",
    );
    scratch.write("grammar/more.tdl", types);
    scratch
}

fn numbered(count: usize, text: impl Fn(usize) -> String) -> Vec<String> {
    (0..count).map(text).collect()
}

#[test]
fn a_grammar_within_a_limit_loads_and_one_past_it_is_refused_at_its_line() {
    let cases: [(TypesOfSize, usize, usize, &str); 5] = [
        (
            |n| format!("t := *top* & [ X {}sign{} ].", "< ".repeat(n), " >".repeat(n)),
            90,
            100_000,
            "100",
        ),
        (
            |n| format!("t := *top* & [ X < {} > ].", vec!["string"; n].join(", ")),
            9_000,
            20_000,
            "10000",
        ),
        (|n| format!("t := *top* & [ X{} null ].", ".REST".repeat(n)), 9_000, 20_000, "10000"),
        (|n| numbered(n, |at| format!("t{at} := *top*.")).join("\n"), 5_000, 50_001, "50000"),
        (
            |n| {
                format!(
                    "t := *top* & [ {} ].",
                    numbered(n, |at| format!("X{at} string")).join(", ")
                )
            },
            254,
            255,
            "254",
        ),
    ];
    for (types, within, past, limit) in cases {
        assert!(
            with_types(&types(within)).expect(0, "parse -g grammar kim").contains("0 readings")
        );
        let error = with_types(&types(past)).expect(2, "parse -g grammar kim");
        let message = error.lines().next().unwrap().replace(',', "");
        assert!(message.contains(limit) && error.contains("--> grammar/"), "{error}");
        assert!(error.len() < 2000, "{message}");
    }
}

#[test]
fn includes_that_go_too_deep_or_round_in_a_circle_are_named() {
    let scratch = with_types(":include \"0\".");
    for at in 0..70 {
        scratch.write(&format!("grammar/{at}.tdl"), format!(":include \"{}\".", at + 1));
    }
    let error = scratch.expect(2, "parse -g grammar kim");
    assert!(error.contains("64") && error.contains("grammar/6"), "{error}");
    scratch.write("grammar/3.tdl", ":include \"../grammar/1\".");
    let error = scratch.expect(2, "parse -g grammar kim");
    assert!(error.contains("1.tdl includes itself") && error.contains("3.tdl:1"), "{error}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_sentence_that_outgrows_the_address_space_ends_alone() {
    let input = format!("kim feeds a dog{}\nkim sees him\n", " on the hill".repeat(14));
    let script = "ulimit -v 400000; exec \"$0\" parse -g toy-pp --jobs 1 --format json";
    let mut shell = command("sh");
    let run = finish(shell.args(["-c", script, env!("CARGO_BIN_EXE_riffle")]), input.as_bytes());
    let lines: Vec<&str> = run.stdout.lines().collect();
    assert!(lines[0].contains("memory limit") && lines[1].contains("\"readings\":1"), "{lines:?}");
}
