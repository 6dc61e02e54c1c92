//! Random edits of a definition's text, of the kinds that a designer might make.

use std::ops::Range;

use fastrand::Rng;

/// `text` with one to three edits. It need not be well formed.
pub fn edited(text: &str, seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let mut clauses = clauses(text);
    for _ in 0..[1, 1, 2, 3][random.usize(..4)] {
        // The first two declare the operators.
        let at = random.usize(2..clauses.len());
        match random.usize(..10) {
            0 if clauses[at].ends_with(&[".".into()]) => drop(clauses.remove(at)),
            1 if clauses[at].ends_with(&[".".into()]) => {
                let mut copy = clauses[at].clone();
                replace_term(&mut copy, &clauses, random);
                clauses.push(copy);
            }
            0..=2 => drop_part(&mut clauses[at], random),
            3 => add_form(&mut clauses, random),
            4 | 5 => toggle_value(&mut clauses[at], random),
            _ => {
                let mut clause = clauses[at].clone();
                replace_term(&mut clause, &clauses, random);
                clauses[at] = clause;
            }
        }
    }
    Vec::from_iter(clauses.iter().map(|it| it.join(" "))).join("\n")
}

/// The words of a line of the grammar, or of a rule.
type Clause = Vec<String>;

fn clauses(text: &str) -> Vec<Clause> {
    let space = |text: String, mark| text.replace(mark, &format!(" {mark} "));
    let spaced = "()[].".chars().fold(text.replace("/x", " /x").replace("/X", " /X"), space);
    let mut clauses: Vec<Clause> = Vec::new();
    for line in spaced.replace("\n ( ", "\n( ").lines().filter(|it| !it.is_empty()) {
        let words = line.split_whitespace().map(String::from);
        match clauses.last_mut() {
            Some(last) if line.starts_with(' ') => last.extend(words),
            _ => clauses.push(words.collect()),
        }
    }
    clauses
}

/// Where the variables and the forms in parentheses are.
fn terms(clause: &Clause) -> Vec<Range<usize>> {
    let (mut open, mut terms) = (Vec::new(), Vec::new());
    for (at, word) in clause.iter().enumerate() {
        match word.as_str() {
            "(" => open.push(at),
            ")" => terms.extend(open.pop().map(|start| start..at + 1)),
            _ if word.len() <= 2 && word.starts_with(char::is_uppercase) => terms.push(at..at + 1),
            _ => {}
        }
    }
    terms
}

fn replace_term(clause: &mut Clause, all: &[Clause], random: &mut Rng) {
    let donor =
        if random.bool() { clause.clone() } else { all[random.usize(2..all.len())].clone() };
    if let (Some(old), Some(new)) = (random.choice(terms(clause)), random.choice(terms(&donor))) {
        clause.splice(old, donor[new].iter().cloned());
    }
}

/// Drops a form or a premise.
fn drop_part(clause: &mut Clause, random: &mut Rng) {
    let is_separator = |&at: &usize| matches!(clause[at].as_str(), "|" | "<==" | "/\\" | ".");
    let starts = Vec::from_iter((0..clause.len()).filter(is_separator).chain([clause.len()]));
    if let Some(&[start, end]) = random.choice(starts.windows(2)) {
        clause.drain(start..end);
    }
}

/// Adds a value, an error or a context, by changing the marks in a form.
fn add_form(clauses: &mut [Clause], random: &mut Rng) {
    let lines = clauses.iter().take_while(|it| it.contains(&"::=".into())).count();
    let (donor, line) = (&clauses[random.usize(2..lines)], random.usize(2..lines));
    let Some(form) =
        random.choice(Vec::from_iter(terms(donor).into_iter().filter(|it| it.len() > 2)))
    else {
        return;
    };
    let mut form = donor[form].to_vec();
    let arguments = 2..form.len() - 1;
    form[arguments.clone()].fill_with(|| ["v", "e", "e"][random.usize(..3)].into());
    if let Some(hole) = random.choice(arguments).filter(|_| line == lines - 1) {
        form[hole] = "C".into();
    }
    clauses[line].extend(["|".into()].into_iter().chain(form));
}

/// Makes a variable match only values, or anything.
fn toggle_value(clause: &mut Clause, random: &mut Rng) {
    let is_mark =
        |&at: &usize| clause[at].len() <= 2 && clause[at].starts_with(['V', 'E', 'v', 'e']);
    let Some(at) = random.choice(Vec::from_iter((2..clause.len()).filter(is_mark))) else { return };
    let old = clause[at].clone();
    match old.as_str() {
        "v" => clause[at] = "e".into(),
        "e" => clause[at] = "v".into(),
        _ => {
            let new = format!("{}{old}", if old.starts_with('V') { 'E' } else { 'V' });
            clause.iter_mut().skip(2).filter(|it| **it == old).for_each(|it| it.clone_from(&new));
        }
    }
}
