//! The five lines that start a definition.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::{declared_twice, quoted};
use impc_base::source::Span;

use super::tokens::{Parsed, Tokens};
use crate::definition::{Context, Definition, Form, Kind, Operator, OperatorId, Positions, Sort};

pub fn read(tokens: &mut Tokens, definition: &mut Definition) -> Parsed<()> {
    expect_words(tokens, "Expression E ::= x")?;
    while has_another_form(tokens) {
        declare(tokens, definition, Sort::Expression)?;
    }
    expect_words(tokens, "Type T ::=")?;
    forms(tokens, |tokens| declare(tokens, definition, Sort::Type))?;
    expect_words(tokens, "Value V ::=")?;
    forms(tokens, |tokens| {
        let (operator, form) = form_without_hole(tokens, definition)?;
        definition.operators[operator.0].values.push(form);
        Ok(())
    })?;
    if tokens.peek().text == "Error" {
        expect_words(tokens, "Error ::=")?;
        forms(tokens, |tokens| {
            let (operator, form) = form_without_hole(tokens, definition)?;
            definition.operators[operator.0].errors.push(form);
            Ok(())
        })?;
    }
    expect_words(tokens, "Context C ::= [ ]")?;
    while has_another_form(tokens) {
        let (operator, form, holes) = form(tokens, definition)?;
        let [hole] = holes[..] else {
            return Err(Diagnostic::error(form.span, "a context has exactly one hole, `C`"));
        };
        definition.operators[operator.0].contexts.push(Context { form, hole });
    }
    Ok(())
}

fn expect_words(tokens: &mut Tokens, words: &str) -> Parsed<()> {
    if words.split(' ').all(|word| tokens.eat(word)) {
        return Ok(());
    }
    Err(tokens.unexpected(&quoted(words.replace("[ ]", "[]"))))
}

/// Reads a bar, which may also be left over at the end of a line of the grammar.
fn has_another_form(tokens: &mut Tokens) -> bool {
    let after_a_line = ["Type", "Value", "Error", "Context", "Gamma", ""];
    tokens.eat("|") && !after_a_line.contains(&tokens.peek().text)
}

/// Reads any number of forms, with bars between them.
fn forms(tokens: &mut Tokens, mut form: impl FnMut(&mut Tokens) -> Parsed<()>) -> Parsed<()> {
    let mut goes_on = tokens.peek().text == "(";
    while goes_on {
        form(tokens)?;
        goes_on = has_another_form(tokens);
    }
    Ok(())
}

/// Reads a form of the `Expression` or `Type` line.
fn declare(tokens: &mut Tokens, definition: &mut Definition, sort: Sort) -> Parsed<()> {
    let (start, name, mut kinds) = (tokens.peek().span, tokens.open_form()?, Vec::new());
    while tokens.peek().text != ")" {
        let (first, kind) = (tokens.peek().span, kind(tokens)?);
        if sort == Sort::Type && kind.sort == Sort::Expression {
            return Err(Diagnostic::error(tokens.since(first), "a type cannot hold an expression"));
        }
        if kinds.len() == Positions::MOST {
            let message = format!("an operator has at most {} arguments", Positions::MOST);
            return Err(Diagnostic::error(first, message));
        }
        kinds.push(kind);
    }
    tokens.close(")")?;
    let (id, span) = (OperatorId(definition.operators.len()), tokens.since(start));
    if let Some(first) = definition.names[sort as usize].insert(name.text.into(), id) {
        return Err(declared_twice(quoted(name.text), definition[first].span, span));
    }
    let (name, (values, errors, contexts, typing_rules, reductions)) =
        (name.text.into(), Default::default());
    definition.operators.push(Operator {
        id,
        name,
        sort,
        span,
        kinds,
        values,
        errors,
        contexts,
        typing_rules,
        reductions,
    });
    Ok(())
}

/// Reads `E`, `T`, `(x)E`, `(X)E` or `(X)T`.
fn kind(tokens: &mut Tokens) -> Parsed<Kind> {
    let (binder, length) = match [0, 1, 2].map(|it| tokens.ahead(it).text) {
        ["(", "x", ")"] => (Some(Sort::Expression), 3),
        ["(", "X", ")"] => (Some(Sort::Type), 3),
        _ => (None, 0),
    };
    let sort = match tokens.ahead(length).text.chars().next() {
        Some('E') => Sort::Expression,
        Some('T') if binder != Some(Sort::Expression) => Sort::Type,
        _ => return Err(tokens.unexpected("`E`, `T`, `(x)E`, `(X)E`, `(X)T` or `)`")),
    };
    for _ in 0..=length {
        tokens.take();
    }
    Ok(Kind { binder, sort })
}

fn form_without_hole(tokens: &mut Tokens, definition: &Definition) -> Parsed<(OperatorId, Form)> {
    match form(tokens, definition)? {
        (operator, form, holes) if holes.is_empty() => Ok((operator, form)),
        (_, form, _) => Err(Diagnostic::error(form.span, "only a context has a hole, `C`")),
    }
}

/// Reads a form of the `Value`, `Error` or `Context` line, and says where its holes are.
fn form(tokens: &mut Tokens, definition: &Definition) -> Parsed<(OperatorId, Form, Vec<usize>)> {
    let (start, operator) =
        (tokens.peek().span, tokens.open_operator(definition, Sort::Expression)?);
    let (mut values, mut holes) = (Positions::default(), Vec::new());
    for (position, &declared) in operator.kinds.iter().enumerate() {
        tokens.expect_argument(operator, position, start)?;
        let token = tokens.peek();
        let is_value = token.text == "v" || token.text.starts_with('V');
        if token.text == "(" && tokens.ahead(1).text.eq_ignore_ascii_case("x") {
            if kind(tokens)? != declared {
                return Err(wrong_kind(operator, position, tokens.since(token.span)));
            }
            continue;
        }
        if !token.is_variable() && !matches!(token.text, "v" | "e") {
            return Err(tokens.unexpected("a variable, `C`, `v` or `e`"));
        }
        if (is_value || token.text == "C") && declared.sort == Sort::Type {
            return Err(wrong_kind(operator, position, token.span).help("a type is not evaluated"));
        }
        if is_value {
            values = values.with(position);
        }
        if tokens.take().text == "C" {
            holes.push(position);
        }
    }
    Ok((operator.id, Form { span: tokens.close_operator(operator, start)?, values }, holes))
}

fn wrong_kind(operator: &Operator, position: usize, span: Span) -> Diagnostic {
    let (name, kind) = (operator.quoted(), operator.kinds[position].noun());
    Diagnostic::error(span, format!("argument {} of {name} is {kind}", position + 1))
        .also(operator.span, "declared here")
}
