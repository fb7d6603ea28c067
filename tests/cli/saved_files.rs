//! One grammar, suite and profile, in each way that an editor may save them.

use crate::support::{Scratch, riffle_in};

const SETTINGS: &str = r#"// Für Bären.
Grammar(
    files: ["top.tdl"],
    roots: ["größte"],
    irregular_forms: ["irregs.tab"],
    deleted_daughters: ["ARGS"],
)
"#;
const TDL: &str = r#"; Für Bären.
:begin :type.
string := *top*. list := *top*. null := list. cons := list & [ FIRST *top*, REST list ].
form := *top*. stamm := form. gebeugt := form. nominal := form. äußerung := form.
sign := *top* & [ STEM list, ARGS list, FORM form ].
:end :type.
:begin :instance :status lex-entry.
bär := sign & [ STEM < "Bär" >, FORM nominal ].
kims := sign & [ STEM < "Kim's" >, FORM nominal ].
laufen := sign & [ STEM < "lauf" >, FORM stamm ].
grüßen := sign & [ STEM < "grüß" >, FORM stamm ].
:end :instance.
:begin :instance :status lex-rule.
präsens := %suffix (* t) sign & [ FORM gebeugt, ARGS < [ FORM stamm ] > ].
:end :instance.
:begin :instance :status rule.
satz := sign & [ FORM äußerung, ARGS < [ FORM nominal ], [ FORM gebeugt ] > ].
:end :instance.
:begin :instance. größte := sign & [ FORM äußerung ]. :end :instance.
"#;
const IRREGULAR: &str = "\"\nläuft PRÄSENS lauf\n\"\n";
const SUITE: &str = "Bär läuft\nBär grüßt\n*Bär lauft\nKim’s läuft\n*läuft Bär\n";
const SHEET: &str = "Sätze\nsentence;judgment\nBär läuft;\nBär grüßt;\nBär lauft;*\n\
    Kim’s läuft;\nläuft Bär;*\n";

fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|letter| if letter == '’' { 0x92 } else { letter as u8 }).collect()
}

fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

type Saving = fn(&str) -> Vec<u8>;

const WAYS: [(&str, Saving); 11] = [
    ("plain", |text| text.into()),
    ("byte-order mark", |text| format!("\u{feff}{text}").into()),
    ("UTF-16LE", |text| utf_16(&text.replace('\n', "\r\n"), u16::to_le_bytes)),
    ("UTF-16BE", |text| utf_16(text, u16::to_be_bytes)),
    ("Windows-1252", windows_1252),
    ("CRLF", |text| text.replace('\n', "\r\n").into()),
    ("CR", |text| text.replace('\n', "\r").into()),
    ("decomposed", |text| {
        let umlauts = [('ä', "a\u{308}"), ('ö', "o\u{308}"), ('ü', "u\u{308}"), ('Ä', "A\u{308}")];
        umlauts.iter().fold(text.to_owned(), |text, (one, two)| text.replace(*one, two)).into()
    }),
    ("no-break spaces", |text| text.replace(' ', "\u{a0}").into()),
    ("blank lines", |text| text.replace('\n', "\n\n").into()),
    ("no final newline", |text| text.trim_end().into()),
];

#[test]
fn the_way_of_saving_changes_no_result() {
    let files = [
        ("grammar.ron", SETTINGS),
        ("top.tdl", TDL),
        ("irregs.tab", IRREGULAR),
        ("items.txt", SUITE),
        ("items.csv", SHEET),
    ];
    let scratch = Scratch::new(&[]);
    let folder = "meine Grammatik für Bären";
    let run = |way: &str, arguments: &[&str]| {
        let outcome = riffle_in(&scratch.path(folder), arguments, b"");
        assert_eq!(outcome.status, 0, "{way}: {arguments:?}\n{}{}", outcome.stdout, outcome.stderr);
        outcome.stdout
    };
    files.iter().for_each(|(name, text)| scratch.write(&format!("{folder}/{name}"), text));
    run("plain", &["process", "items.txt", "-o", "gold"]);
    let tables = ["relations", "item", "parse", "result", "run"]
        .map(|table| (format!("copy/{table}"), scratch.read(&format!("{folder}/gold/{table}"))));
    let all = files.into_iter().chain(tables.iter().map(|(name, text)| (&name[..], &text[..])));
    all.clone().for_each(|(name, text)| scratch.write(&format!("{folder}/{name}"), text));

    // One file at a time, so that each meets the plain form of the others.
    for (name, text) in all {
        let suite = if name.starts_with("items") { name } else { "copy" };
        for (way, save) in WAYS {
            scratch.write(&format!("{folder}/{name}"), save(text));
            let way = format!("{name}, {way}");
            let report = run(&way, &["test", suite]);
            assert!(
                report.ends_with("5 of 5 items as expected in mode backbone\n"),
                "{way}: {report}"
            );
            if name.starts_with("copy") {
                assert_eq!(
                    run(&way, &["diff", "gold", "copy"]),
                    run(&way, &["diff", "gold", "gold"])
                );
            }
        }
        scratch.write(&format!("{folder}/{name}"), text);
    }
}
