//! Single faults, planted in bundled grammars. `check`, or one of the first three causes that `why`
//! gives for a sentence that has stopped parsing, must point at the definition that was changed.

mod support;

use serde_json::Value;
use support::{Scratch, riffle_in};

/// The kind of fault, its file, the text and its replacement, the definition, and a sentence.
/// Where there is no sentence, `check` must find it.
type Fault = (&'static str, &'static str, &'static str, &'static str, &'static str, &'static str);

#[rustfmt::skip]
const TOY: &[Fault] = &[
    ("misspelt feature", "lexicon.tdl", "CAT.HEAD.CASE nominative", "CAT.HEAD.CSAE nominative", "he", ""),
    ("misspelt type", "lexicon.tdl", "dog := common-noun", "dog := comon-noun", "dog", ""),
    ("missing ampersand", "words.tdl", "verb-word := transitive-word &", "verb-word := transitive-word", "verb-word", ""),
    ("missing bracket", "words.tdl", "[ CAT.SPR < > ].", "[ CAT.SPR < > .", "pronoun-or-name", ""),
    ("missing comma", "words.tdl", "CAT.INDEX #index,", "CAT.INDEX #index", "word", ""),
    ("missing full stop", "signs.tdl", "verb := modifiable.", "verb := modifiable", "verb", ""),
    ("second definition", "signs.tdl", "event := index.", "event := index. event := *top*.", "event", ""),
    ("cycle in the hierarchy", "signs.tdl", "case := *top*.", "case := nominative.", "case", ""),
    ("feature on two types", "signs.tdl", "verb := modifiable.", "verb := modifiable & [ CASE case ].", "verb", ""),
    ("value of the wrong type", "words.tdl", "HEAD.CASE nominative", "HEAD.CASE event", "verb-word", ""),
    ("incompatible parents", "words.tdl", "common-noun := nominal-word &", "common-noun := nominal-word & verb-word &", "common-noun", ""),
    ("type that expands for ever", "signs.tdl", "ref-ind := index.", "ref-ind := index & [ OWNER ref-ind ].", "ref-ind", ""),
    ("inconsistent entry", "lexicon.tdl", "KEY.PRED \"_hill_n\"", "CAT.HEAD verb", "hill", ""),
    ("cyclic structure", "schemata.tdl", "COMPS < #complement . #rest >", "COMPS #rest & < #complement . #rest >", "head-complement-phrase", ""),
    ("addendum to nothing", "domains.tdl", "sign :+", "signs :+", "signs", ""),
    ("rule type without an instance", "schemata.tdl", "head-specifier-phrase :=", "idle-phrase := headed-phrase & [ CAT.SPR < > ].\nhead-specifier-phrase :=", "idle-phrase", ""),
    ("rule that never applies", "backbone.tdl", ":end", "stuck := sign & [ ARGS < node-label & [ CAT.HEAD determiner, CAT.COMPS cons ], sign > ].\n:end", "stuck", ""),
    ("rule that feeds itself", "backbone.tdl", ":end", "again := sign & [ CAT #cat, CONT #cont, ARGS < [ CAT #cat, CONT #cont ] > ].\n:end", "again", ""),
    ("broken difference list", "schemata.tdl", "[ LIST #middle, LAST #end ]", "[ LAST #end ]", "head-complement", ""),
    ("LP rules that contradict", "domains.tdl", "EARLIER.FUNCTION as-head, LATER.FUNCTION as-adjunct", "EARLIER.FUNCTION as-head, LATER.FUNCTION as-specifier", "head-before-adjunct", ""),
    ("wrong value in an entry", "lexicon.tdl", "CASE accusative", "CASE nominative", "him", "kim feeds him"),
    ("wrong value in a type", "words.tdl", "HEAD.CASE nominative", "HEAD.CASE accusative", "verb-word", "he feeds a dog"),
    ("wrong word class", "lexicon.tdl", "kim := pronoun-or-name", "kim := common-noun", "kim", "kim feeds a dog"),
    ("misspelt stem", "lexicon.tdl", "\"telescope\"", "\"telscope\"", "telescope", "kim sees a telescope"),
    ("wrong root condition", "roots-and-labels.tdl", "sentence := sign & [ CAT [ HEAD verb", "sentence := sign & [ CAT [ HEAD noun", "sentence", "kim feeds a dog"),
    ("reversed LP rule", "domains.tdl", "EARLIER.FUNCTION as-specifier, LATER.FUNCTION as-head", "LATER.FUNCTION as-specifier, EARLIER.FUNCTION as-head", "specifier-first", "kim feeds him"),
    ("rule that asks too much", "domains.tdl", "[ NON-HEAD-DTR.FUNCTION as-adjunct ]", "[ NON-HEAD-DTR.FUNCTION as-adjunct, CAT.HEAD verb ]", "head-adjunct", "a dog on the hill sees kim"),
    ("wrong selection", "words.tdl", "SPR < [ HEAD determiner,", "SPR < [ HEAD preposition,", "common-noun", "kim feeds a dog"),
    ("wrong sort of index", "words.tdl", "HEAD.CASE accusative, INDEX #object", "HEAD.CASE accusative, INDEX #object & event", "transitive-word", "kim feeds him"),
];

#[rustfmt::skip]
const OTHERS: &[(&str, Fault)] = &[
    ("guugu-yimidhirr", ("compaction of a discontinuous phrase", "guugu-yimidhirr.tdl", "union & [ OF #agent ]", "compact & [ OF #agent ]", "clause", "yarragaagamun gudaa gunday biibangun")),
    ("dpsg", ("swapped daughters", "english.tdl", "[ CAT det ], [ CAT n ]", "[ CAT n ], [ CAT det ]", "noun-phrase", "call the man up")),
    ("dpsg", ("wrong internal context", "english.tdl", "[ CAT particle ] >, CONTEXT < [ CAT np ] >", "[ CAT particle ] >, CONTEXT < [ CAT pp ] >", "verb-around-object", "call the man up")),
    ("german-fields", ("misspelt field", "topology.tdl", "\"vf\", \"cf\"", "\"vf\", \"cff\"", "matrix", "")),
    ("german-fields", ("missing field", "topology.tdl", "\"mf*\", \"{vc}\", \"{nf}\"", "\"mf*\", \"{nf}\"", "matrix", "er hat das Buch gelesen")),
    ("german-fields", ("wrong synchronisation", "topology.tdl", "AREAS < \"noun\" >", "AREAS < \"det\" >", "np-has-noun", "er hat das Buch gelesen")),
];

/// The places `file:line` of the definition `name`, from its first line to the next definition's.
fn places(scratch: &Scratch, name: &str) -> Vec<String> {
    let mut places = Vec::new();
    for file in
        std::fs::read_dir(scratch.path("grammar")).unwrap().map(|entry| entry.unwrap().file_name())
    {
        let mut is_inside = false;
        for (number, line) in
            (1..).zip(scratch.read(&format!("grammar/{}", file.display())).lines())
        {
            if !line.starts_with(' ') {
                is_inside = line.starts_with(&format!("{name} :"));
            }
            places.extend(is_inside.then(|| format!("{}:{number}", file.display())));
        }
    }
    places
}

/// What Riffle said, if it does not point at the fault.
fn missed(grammar: &str, &(kind, file, from, to, definition, sentence): &Fault) -> Option<String> {
    let scratch = Scratch::with_grammar(grammar);
    let ask = |command: &[&str]| {
        riffle_in(&scratch.path("grammar"), &[command, &[sentence]].concat(), b"").stdout
    };
    let readings = || {
        serde_json::from_str::<Value>(&ask(&["parse", "--format", "json"]))
            .ok()
            .and_then(|parse| parse["readings"].as_u64())
    };
    assert!(
        sentence.is_empty() || readings() > Some(0),
        "{kind}: the sentence must parse at first"
    );
    scratch.replace(&format!("grammar/{file}"), from, to);
    assert!(sentence.is_empty() || readings() < Some(1), "{kind}: the fault must stop it");
    let mut said = scratch.run("check -g grammar").stdout;
    if !sentence.is_empty() && readings().is_some() {
        let answer: Value = serde_json::from_str(&ask(&["why", "--json"])).unwrap();
        let causes = answer["misses"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|miss| miss["causes"].as_array().unwrap());
        said.extend(causes.take(3).map(Value::to_string));
    }
    let is_named = |place: &String| {
        said.match_indices(place)
            .any(|(at, _)| !said[at + place.len()..].starts_with(char::is_numeric))
    };
    (!places(&scratch, definition).iter().any(is_named)).then(|| format!("{kind}:\n{said}"))
}

#[test]
fn check_or_why_points_at_all_planted_faults_but_one() {
    let faults: Vec<(&str, &Fault)> = TOY
        .iter()
        .map(|fault| ("toy-pp", fault))
        .chain(OTHERS.iter().map(|(grammar, fault)| (*grammar, fault)))
        .collect();
    let missed: Vec<String> =
        faults.iter().filter_map(|(grammar, fault)| missed(grammar, fault)).collect();
    // A forced mother keeps what its rule wants, so a wrong demand on the mother leads nowhere.
    assert!(
        missed.iter().all(|said| said.starts_with("rule that asks too much")),
        "{} of {} missed\n{}",
        missed.len(),
        faults.len(),
        missed.join("\n\n")
    );
}
