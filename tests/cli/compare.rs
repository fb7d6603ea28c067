//! `compare`.

use crate::support::Scratch;

const ITEMS: &str = "# phenomenon: <b>\nkim feeds a dog on a hill in a park\nthe man sees him\n*=<script> \"x\"\nkim sees a woman\n";

fn squeezed(text: &str) -> Vec<String> {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn the_report_counts_edges_without_packing_and_with_it() {
    let scratch = Scratch::new(&[("items.txt", ITEMS)]);
    let lines = squeezed(&scratch.expect(0, "compare -g toy-pp items.txt -o out"));
    assert!(
        lines
            .iter()
            .any(|line| line.starts_with("10 1 1 1/1 5.0 40 32 ")
                && line.contains(" 1/1 5.0 40 30 ")),
        "{lines:#?}"
    );
    assert!(lines.contains(&"coverage 3/3 (100.0%) 3/3 (100.0%)".to_owned()));
    assert!(
        scratch.read("out/report.csv").contains(
            "\n1,kim feeds a dog on a hill in a park,,<b>,10,comparable,backbone,5,5,40,"
        )
    );
    scratch.expect(0, "diff out/domains out/backbone-no-packing");
    assert!(scratch.read("out/edges.svg").starts_with("<svg"));
    assert!(scratch.expect(2, "compare -g toy-pp items.txt -o out").contains("--force"));
    scratch.expect(0, "compare -g toy-pp items.txt -o out --force");
}

#[test]
fn items_that_differ_are_shown_apart_and_left_out_of_the_means() {
    let scratch = Scratch::with_grammar("toy-pp");
    scratch.write("items.txt", ITEMS);
    scratch.replace("grammar/lexicon.tdl", "_man_n", "_person_n");
    scratch.replace("grammar/lexicon.tdl", "STEM < \"woman\" >", "STEM < \"<i>\" >");
    scratch.replace(
        "grammar/lexicon.tdl",
        "STEM < \"near\" >, KEY.PRED \"_near_p\"",
        "STEM < \"on\" >, KEY.PRED \"_on_p\"",
    );
    let report = scratch.expect(0, "compare -g toy-pp --against grammar items.txt");
    assert!(report.contains("over the 1 item that"), "{report}");
    assert!(report.contains(
        "1 rejected by all, 1 parsed by only some, 1 parsed to different meanings, 0 at a limit."
    ));
    assert!(
        squeezed(&report)
            .contains(&"readings that repeat a meaning 0 in 0 items 5 in 1 item".to_owned())
    );
    assert!(
        scratch
            .expect(0, "compare -g toy-pp items.txt --max-edges 30")
            .contains("1 item at a limit:")
    );
}

#[test]
fn users_text_stays_text_in_the_page_and_the_table() {
    let scratch = Scratch::with_grammar("toy-pp");
    scratch.write("items.txt", "# phenomenon: <b>\n=<script> sees him\n");
    scratch.replace("grammar/lexicon.tdl", "STEM < \"kim\" >", "STEM < \"=<script>\" >");
    scratch.expect(0, "compare -g toy-pp --against grammar items.txt -o out");
    let page = scratch.read("out/report.html");
    assert!(page.contains("=&lt;script&gt; sees him") && page.contains("&lt;b&gt;"));
    assert!(!["<script", "<b>", "src=", "href="].iter().any(|markup| page.contains(markup)));
    assert!(scratch.read("out/report.csv").contains("\n1,'=<script> sees him,"));
}
