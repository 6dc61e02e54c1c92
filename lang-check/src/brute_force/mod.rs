//! Tests the discipline against the search, which only types programs and runs them.
//!
//! `IMPC_PROGRAMS` says how many edits to try, and `IMPC_SEED` which comes first.

mod edit;

use impc_base::Source;
use rustc_hash::FxHashSet;

use crate::definition::Definition;
use crate::discipline::{RULES, breaches};
use crate::search::Search;

const SOUND: [&str; 4] = [
    include_str!("../../../examples/lists.lan"),
    include_str!("../../tests/definitions/sound_options.lan"),
    include_str!("../../tests/definitions/sound_parallel_pairs.lan"),
    include_str!("../../tests/definitions/sound_recursive_types.lan"),
];

/// For the search in each edited definition.
const FUEL: usize = 300_000;

fn read(text: &str) -> Option<Definition> {
    Definition::read(&Source::new("edited.lan", text), &mut Vec::new())
}

fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |it| it.parse().unwrap())
}

/// Distinct well-formed edits of the sound definitions, with their seeds.
fn edits() -> impl Iterator<Item = (usize, Definition)> {
    let mut seen = FxHashSet::default();
    (setting("IMPC_SEED", 0)..).filter_map(move |seed| {
        let text = edit::edited(SOUND[seed % SOUND.len()], seed as u64);
        let definition = read(&text)?;
        seen.insert(text).then_some((seed, definition))
    })
}

#[test]
fn no_small_program_of_a_sound_definition_goes_wrong() {
    for text in SOUND {
        let definition = read(text).unwrap();
        assert!(breaches(&definition, &RULES).is_empty(), "{text}");
        let mut search = Search::new(&definition);
        assert!(search.run(&[], 20 * FUEL).is_none(), "{text}");
        assert!(search.tried > 2000, "only {} programs of\n{text}", search.tried);
    }
}

#[test]
fn no_small_program_of_an_accepted_edit_goes_wrong() {
    let accepted = edits().filter(|(_, it)| breaches(it, &RULES).is_empty());
    let (count, mut tried) = (setting("IMPC_PROGRAMS", 200), 0);
    for (seed, definition) in accepted.take(count) {
        let mut search = Search::new(&definition);
        let found = search.run(&[], FUEL);
        assert!(found.is_none(), "IMPC_SEED={seed}\n{}", definition.source.text());
        tried += search.tried;
    }
    println!("{tried} programs in {count} accepted edits");
    assert!(tried > 100 * count);
}

/// The same edits and the same search would notice if a rule were lost.
#[test]
fn without_a_rule_an_accepted_edit_does_go_wrong() {
    // A reduction for a value of another type is a mistake, but no well-typed program takes it. And
    // a context under a binder does harm only if a second edit makes something wait for it.
    const HARMLESS_ALONE: [usize; 2] = [7, 10];
    let mut unshown = Vec::from_iter((0..RULES.len()).filter(|it| !HARMLESS_ALONE.contains(it)));
    for (_, definition) in edits().take(20_000) {
        let mut broken =
            (0..RULES.len()).filter(|&it| !breaches(&definition, &RULES[it..=it]).is_empty());
        if let (Some(only), None) = (broken.next(), broken.next())
            && unshown.contains(&only)
            && Search::new(&definition).run(&[], FUEL).is_some()
        {
            unshown.retain(|&it| it != only);
        }
        if unshown.is_empty() {
            return;
        }
    }
    panic!("nothing shows the need for the rules {unshown:?}");
}

#[test]
fn most_rejected_edits_get_a_counterexample() {
    let rejected = edits().map(|it| it.1).filter(|it| !breaches(it, &RULES).is_empty());
    let count = setting("IMPC_PROGRAMS", 200);
    let is_shown = |definition: &Definition| {
        let suspects = Vec::from_iter(breaches(definition, &RULES).iter().map(|it| it.operator));
        Search::new(definition).run(&suspects, FUEL).is_some()
    };
    let shown = rejected.take(count).filter(is_shown).count();
    println!("{shown} of {count} rejected edits have a counterexample");
    assert!(2 * shown > count);
}
