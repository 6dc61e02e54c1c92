//! Damaged text never panics, and what it leaves valid still gives a well-formed tree.

use impc_testkit::java_cases::{Verdict, cases};

use super::{batches_agree, messages};

#[test]
fn a_file_may_end_anywhere() {
    for case in Verdict::ALL.into_iter().flat_map(cases) {
        let end = case.text.find(&case.line).unwrap() + case.line.len();
        let cuts = (end - case.line.len()..end).filter(|&it| case.text.is_char_boundary(it));
        for text in cuts.map(|it| &case.text[..it]) {
            let is_open = text.matches('{').count() > text.matches('}').count();
            assert!(!(is_open && messages(text).is_empty()), "{text}");
        }
    }
}

#[test]
fn any_word_may_be_missing_or_stand_elsewhere() {
    for case in cases(Verdict::Accepted) {
        let words = Vec::from_iter(case.line.split(' '));
        for at in 0..words.len() {
            for other in ["", words[(7 * at + 3) % words.len()]] {
                let damaged = [&words[..at], &[other], &words[at + 1..]].concat().join(" ");
                let text = case.text.replacen(&case.line, &damaged, 1);
                if messages(&text).is_empty() {
                    batches_agree(&text);
                }
            }
        }
    }
}
