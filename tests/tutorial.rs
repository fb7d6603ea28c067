//! Follows the tutorial: runs its commands, makes its changes, and looks for the output it shows.

mod support;

use support::{Scratch, checkout, riffle_in};

/// Splits at spaces, except within single quotes.
fn arguments(line: &str) -> Vec<&str> {
    line.split('\'')
        .enumerate()
        .flat_map(
            |(at, part)| if at % 2 == 1 { vec![part] } else { part.split_whitespace().collect() },
        )
        .collect()
}

#[test]
fn the_tutorial_works_as_written() {
    let (page, scratch) =
        (std::fs::read_to_string(checkout("docs/tutorial.md")).unwrap(), Scratch::new(&[]));
    for pair in page.split("```").collect::<Vec<_>>().chunks_exact(2) {
        let (file, (kind, block)) = (pair[0].rsplit('`').nth(1), pair[1].split_once('\n').unwrap());
        let marked = |mark| {
            block.lines().filter_map(|line| line.strip_prefix(mark)).collect::<Vec<_>>().join("\n")
        };
        match kind {
            "text" => scratch.write(file.unwrap(), scratch.read(file.unwrap()) + block),
            "diff" => scratch.replace(file.unwrap(), &marked('-'), &marked('+')),
            _ => {
                for (command, shown) in
                    block.split("$ riffle ").skip(1).map(|step| step.split_once('\n').unwrap())
                {
                    let outcome = riffle_in(&scratch.path(""), &arguments(command), b"");
                    assert!(
                        outcome.status == 0
                            && shown.lines().all(|line| outcome.stdout.contains(line)),
                        "{command}\n{}{}",
                        outcome.stdout,
                        outcome.stderr
                    );
                }
            }
        }
    }
    for mode in ["domains", "backbone"] {
        assert!(scratch.expect(0, &format!("test -g pets --mode {mode}")).starts_with("22 of 22"));
    }
    assert!(scratch.read("pets-report/report.html").contains("object-first"));
}
