//! Small changes to a program, of the kinds that people make by mistake. Most leave it invalid.

use std::ops::Range;

use crate::generator::dice::Dice;

const MODIFIERS: &[&str] = &["public", "protected", "private", "static", "final", "abstract"];
/// A token may become another of its group.
const GROUPS: [&[&str]; 8] = [
    MODIFIERS,
    &["int", "long", "boolean", "String", "Object", "Main", "void"],
    &["this", "super", "null", "true", "false", "0", "1L", "2147483648", "\"a\""],
    &["break", "continue", "return"],
    &["if", "while"],
    &["=", "+=", "-=", "<<=", "&=", "=="],
    &["+", "-", "*", "<<", "&", "|", "&&", "||", "<", ">=", "==", "!=", "="],
    &["!", "~", "++", "--", "-"],
];

/// `text`, after one edit or two.
pub(in crate::generator) fn edited(dice: &mut Dice, text: &str) -> String {
    let edit = |text: String, dice: &mut Dice| match dice.chance(35) {
        true => edit_line(dice, &text),
        false => edit_token(dice, &text),
    };
    (0..dice.pick(&[1, 1, 1, 2])).fold(text.into(), |text, _| edit(text, dice))
}

fn edit_line(dice: &mut Dice, text: &str) -> String {
    let mut lines = Vec::from_iter(text.lines());
    let simple = (0..lines.len()).filter(|&it| lines[it].ends_with(';'));
    let Some(at) = dice.pick_from(simple) else { return text.into() };
    let (line, anywhere) = (lines[at], dice.below(lines.len()));
    match dice.below(8) {
        0..3 => _ = lines.remove(at),
        3 => lines.insert(at, line),
        4 => lines.swap(at, at.saturating_sub(1)),
        5 => lines.insert(anywhere, line),
        6 => lines.insert(at, dice.pick(&["return;", "return 0;", "break;", "while (true) ;"])),
        _ => lines[at] = ";",
    }
    lines.join("\n")
}

fn edit_token(dice: &mut Dice, text: &str) -> String {
    let tokens = tokens(text);
    let word = |at: &Range<usize>| &text[at.clone()];
    // Punctuation is most of a program, and the least interesting.
    let is_dull = |at: &Range<usize>| {
        matches!(word(at), "(" | ")" | "." | ";" | "," | "System" | "out" | "print" | "println")
    };
    let (keeps_dull, in_heading) = (dice.chance(10), dice.chance(35));
    let is_in_heading = |at: &Range<usize>| {
        let line = text[..at.start].rfind('\n').map_or(text, |it| &text[it + 1..]);
        !line.starts_with("   ")
    };
    let chosen = tokens
        .iter()
        .filter(|it| (keeps_dull || !is_dull(it)) && (!in_heading || is_in_heading(it)));
    let Some(at) = dice.pick_from(chosen) else { return text.into() };
    let old = word(at);

    let is_capital = |it: &str| it.starts_with(char::is_uppercase);
    let names =
        tokens.iter().filter(|it| !is_dull(it)).map(word).filter(|it| it.starts_with(is_in_name));
    let is_alike =
        |it: &&str| is_capital(it) == is_capital(old) && GROUPS.iter().all(|all| !all.contains(it));
    let name = dice.pick_from(names.filter(is_alike)).unwrap_or(old);
    let new = match (dice.below(10), dice.pick_from(GROUPS.iter().filter(|it| it.contains(&old)))) {
        (0, _) => String::new(),
        (1, _) if in_heading => format!("{} {old}", dice.pick(MODIFIERS)),
        (1..8, Some(group)) => dice.pick(group).into(),
        (1..8, None) if old.starts_with(is_in_name) => name.into(),
        _ => dice.pick(GROUPS[2]).into(),
    };
    [&text[..at.start], &new, &text[at.end..]].concat()
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '$' | '_')
}

/// Where the words, strings, operators and other signs are.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let is_operator = |it| "+-*/%<>=!&|^~".contains(it);
    let (mut tokens, mut characters) = (Vec::new(), text.char_indices().peekable());
    while let Some((start, first)) = characters.next() {
        if first == '"' {
            while let Some((_, next)) = characters.next().filter(|it| it.1 != '"') {
                characters.next_if(|_| next == '\\');
            }
        }
        let goes_on = |&(_, next): &(usize, char)| {
            is_in_name(first) && is_in_name(next) || is_operator(first) && is_operator(next)
        };
        while characters.next_if(goes_on).is_some() {}
        let end = characters.peek().map_or(text.len(), |it| it.0);
        tokens.extend((!first.is_whitespace()).then_some(start..end));
    }
    tokens
}
