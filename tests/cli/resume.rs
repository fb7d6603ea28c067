//! Runs that are killed.

use crate::support::{Scratch, command};

const RUN: &str = "process -g toy-pp items.txt -o profile --jobs 1 --results 1";

#[test]
fn a_killed_run_leaves_the_old_profile_and_goes_on_where_it_was() {
    let items = format!(
        "kim feeds him\n{}",
        format!("kim feeds a dog{}\n", " on the hill".repeat(6)).repeat(150)
    );
    let scratch = Scratch::new(&[("items.txt", &items), ("old.txt", "he sees kim\n")]);
    scratch.expect(0, "process -g toy-pp old.txt -o profile");
    let mut child = command(env!("CARGO_BIN_EXE_riffle"))
        .current_dir(scratch.path(""))
        .args(RUN.split(' '))
        .arg("--force")
        .spawn()
        .unwrap();
    let journal =
        || std::fs::read_to_string(scratch.path("profile.unfinished")).unwrap_or_default();
    while journal().lines().count() < 10 {
        assert!(child.try_wait().unwrap().is_none(), "the run ended before it could be killed");
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(scratch.read("profile/item").contains("he sees kim"));

    // The mark shows that the first item is not parsed again. The end is cut off in mid-row.
    let kept = journal().replacen("kim feeds him", "kim FEEDS him", 1);
    scratch.write("profile.unfinished", &kept[..kept.len() - 20]);
    std::fs::remove_dir_all(scratch.path("profile")).unwrap();
    assert!(scratch.expect(2, RUN).contains("give --resume"));
    assert!(
        scratch
            .expect(2, &format!("{RUN} --resume --mode backbone"))
            .contains("another grammar, suite or settings")
    );
    scratch.expect(0, &format!("{RUN} --resume"));
    assert!(
        scratch.read("profile/item").contains("kim FEEDS him")
            && !scratch.path("profile.unfinished").exists()
    );

    scratch.expect(0, &RUN.replace("profile", "whole"));
    assert_eq!(scratch.read("profile/result"), scratch.read("whole/result"));
    assert_eq!(scratch.read("profile/parse").lines().count(), 151);
}
