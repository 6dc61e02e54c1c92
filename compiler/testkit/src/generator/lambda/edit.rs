//! Random edits of a program's text.

use std::ops::Range;

use super::super::dice::Dice;
use super::types::LABELS;

/// Each word may become another of its group.
const GROUPS: [&[&str]; 6] = [
    &["Top", "Bot", "Nat", "Bool", "Unit", "Float", "String"],
    &["Ref", "Source", "Sink"],
    &["0", "1", "true", "false", "unit", "error", "{}"],
    &["succ", "pred", "iszero", "ref", "fix", "!"],
    &["fold", "unfold"],
    &LABELS,
];

/// `text` with one word changed, or with one stretch in brackets in the place of another.
pub(super) fn edited(text: &str, dice: &mut Dice) -> String {
    let (words, brackets) = (words(text), brackets(text));
    loop {
        let (place, new) = if dice.chance(30) {
            let place = dice.pick(&brackets);
            // What is inside it or near it is likely to have its variables in scope.
            let is_near = |it: &&Range<usize>| it.start.abs_diff(place.start) < 100;
            let other = dice.pick_from(brackets.iter().filter(is_near));
            (place, other.map(|it| &text[it.clone()]))
        } else {
            let place = dice.pick(&words);
            let word = &text[place.clone()];
            let is_like = |it: &&str| is_name(it) && it[..1] == word[..1];
            let earlier =
                words.iter().filter(|it| it.start < place.start).map(|it| &text[it.clone()]);
            let new = match GROUPS.iter().find(|it| it.contains(&word)) {
                Some(group) => Some(dice.pick(group)),
                None if is_name(word) => dice.pick_from(earlier.filter(is_like).rev().take(6)),
                None => None,
            };
            (place, new)
        };
        if let Some(new) = new.filter(|&it| it != &text[place.clone()]) {
            return format!("{}{new}{}", &text[..place.start], &text[place.end..]);
        }
    }
}

/// Whether the generator made it up.
fn is_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && word.ends_with(char::is_numeric)
}

fn words(text: &str) -> Vec<Range<usize>> {
    let place = |word: &str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        start..start + word.len()
    };
    text.split(|it: char| !it.is_ascii_alphanumeric())
        .filter(|it| !it.is_empty())
        .map(place)
        .collect()
}

fn brackets(text: &str) -> Vec<Range<usize>> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (at, bracket) in text.match_indices(['(', ')']) {
        match bracket {
            "(" => open.push(at),
            _ => pairs.extend(open.pop().map(|start| start..at + 1)),
        }
    }
    pairs
}
