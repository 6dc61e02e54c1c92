//! `impc lang`. The crate `lang-check` has the tests of its verdicts.

use crate::support::{Ran, Scratch, checked_in};

/// With the example as `lists.lan`, and as `broken.lan` without the reduction of `(head (nil))`.
fn lang(arguments: &[&str]) -> Ran {
    let sound = std::fs::read_to_string(checked_in("examples/lists.lan")).unwrap();
    let broken = sound.replace("(head (nil)) --> (throw (zero)).\n", "");
    let scratch =
        Scratch::with(&[("lists.lan", &sound), ("broken.lan", &broken), ("bad.lan", "E")]);
    scratch.impc(&[&["lang"], arguments].concat())
}

#[test]
fn the_reference_page_shows_what_the_commands_print() {
    let page = std::fs::read_to_string(checked_in("docs/definitions.md")).unwrap();
    let sessions = page.split("```console\n$ impc lang ").skip(1);
    let statuses = sessions.map(|session| {
        let (command, shown) = session.split("```").next().unwrap().split_once('\n').unwrap();
        let words = shlex::split(command).unwrap();
        let ran = lang(&Vec::from_iter(words.iter().map(String::as_str)));
        assert_eq!(ran.stderr + &ran.stdout, shown);
        ran.status
    });
    assert_eq!(Vec::from_iter(statuses), [0, 1, 0]);
}

#[test]
fn every_file_is_checked_and_any_rejection_is_the_status() {
    let ran = lang(&["check", "missing.lan", "bad.lan", "broken.lan", "lists.lan"]);
    assert_eq!(ran.status, 1);
    assert!(ran.stderr.contains("missing.lan") && ran.stderr.contains("bad.lan:1:1"));
    assert!(ran.stdout.starts_with("broken.lan is unsound"), "{}", ran.stdout);
    assert!(ran.stdout.contains("\nlists.lan is sound"), "{}", ran.stdout);
    assert_eq!(lang(&["check"]).status, 2);
    assert!(lang(&["lists.lan"]).stderr.contains("use: impc lang check lists.lan"));
}

#[test]
fn the_status_of_a_run_says_how_it_ended() {
    let status = |file, term| lang(&["run", file, term, "--fuel", "5"]).status;
    assert_eq!(status("lists.lan", "(head (cons (zero) (nil)))"), 0);
    assert_eq!(status("lists.lan", "(head (nil))"), 3);
    assert_eq!(status("broken.lan", "(head (nil))"), 3);
    assert_eq!(status("lists.lan", "(fix (nat) (n)(succ n))"), 4);
    let untyped = lang(&["run", "lists.lan", "(succ (nil))"]);
    assert_eq!((untyped.status, untyped.stdout.as_str()), (1, ""));
    assert!(untyped.stderr.contains("<term>:1:7"), "{}", untyped.stderr);
}
