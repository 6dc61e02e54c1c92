//! What the tokens of a whole file say before it is parsed.

use impc_base::Syntax;
use impc_base::diagnostic::Diagnostic;
use memchr::memmem;
use rustc_hash::FxHashSet;

use super::tokens::{Lexeme, Lookahead, skip_line};
use super::words::{Word, assigns};
use crate::parse::token::Token;

/// The syntax of a text, if its assignments or declarations show it.
pub(in crate::parse) fn guess(text: &str) -> Option<Syntax> {
    let may_be =
        [":=", "≔"].iter().any(|it| memmem::find(text.as_bytes(), it.as_bytes()).is_some());
    if may_be && Lookahead::of(text).rest().any(|it| it.token == Token::Becomes) {
        return Some(Syntax::Textbook);
    }
    let (mut ahead, mut starts_statement) = (Lookahead::of(text), true);
    while ahead.now.token != Token::End {
        let (first, second) = (ahead.take(), ahead.now);
        let is_type = matches!(first.text, "int" | "long" | "bool" | "boolean" | "string" | "void");
        let declares = is_type && second.token == Token::Word && Word::of(second.text).is_none();
        if declares || (starts_statement && second.text == "=") {
            return Some(Syntax::Brace);
        }
        starts_statement = matches!(first.token, Token::Semicolon | Token::CloseBrace);
    }
    None
}

/// Whether a text starts with the `<{` of Software Foundations.
pub(in crate::parse) fn is_in_coq_brackets(text: &str) -> bool {
    text[Lookahead::of(text).now.span.start as usize..].starts_with("<{")
}

/// The closing words of a file, and the names of its procedures.
#[derive(Default)]
pub(super) struct Survey<'a> {
    /// Whether it has `fi` or `endif`.
    pub closes_ifs: bool,
    /// Whether it has `od`, `done` or `endwhile`.
    pub closes_loops: bool,
    /// Whether it has `endc`.
    pub closes_tries: bool,
    /// How many more `end`s it has than `begin`s and `in`s.
    pub spare_ends: isize,
    pub procedures: FxHashSet<&'a str>,
}

impl<'a> Survey<'a> {
    /// A reserved word that is assigned to would spoil the counts, so that is an error here.
    pub fn of(text: &'a str) -> Result<Self, Diagnostic> {
        let (mut survey, mut ahead) = (Survey::default(), Lookahead::of(text));
        let (mut previous, mut binders) = (Token::Semicolon, 0_usize);
        while ahead.now.token != Token::End {
            let (now, next) = (ahead.take(), ahead.now);
            let is_word = now.text.starts_with(|it: char| it.is_ascii_alphabetic());
            match now.token {
                Token::Word if may_be_operand(previous) || assigns(next.token) => {}
                Token::Word => survey.note_word(now, &mut ahead),
                _ if is_word && next.token == Token::Becomes => return Err(assigned_keyword(now)),
                Token::EndIf => survey.closes_ifs = true,
                Token::EndWhile => survey.closes_loops = true,
                Token::EndAny => survey.spare_ends += 1,
                Token::Begin => survey.spare_ends -= 1,
                Token::Var => binders += 1,
                Token::In if binders > 0 => {
                    (binders, survey.spare_ends) = (binders - 1, survey.spare_ends - 1)
                }
                _ => {}
            }
            if next.token == Token::Word && Word::of(now.text) == Some(Word::Procedure) {
                survey.procedures.insert(next.text);
            }
            // `x div try` has an operator that is a word.
            let is_operator = matches!(Word::of(now.text), Some(Word::Div | Word::Mod));
            previous = if is_operator { Token::Slash } else { now.token };
        }
        Ok(survey)
    }

    /// Notes a word that is no operand. A comment may follow it, whose words do not count.
    fn note_word(&mut self, word: Lexeme, ahead: &mut Lookahead) {
        let Some(word) = Word::of(word.text) else { return };
        self.closes_tries |= word == Word::Endc;
        if ahead.now.text.starts_with(['#', '%']) {
            skip_line(&mut ahead.lexer);
            ahead.take();
        }
    }
}

/// Whether a word after `previous` may be a name in an expression.
fn may_be_operand(previous: Token) -> bool {
    use Token::*;
    let ends_operand = matches!(previous, Word | Number | Text | True | False | CloseParen);
    let ends_command = matches!(previous, Semicolon | Skip | PlusPlus | CloseBrace);
    let is_bracket = matches!(previous, Do | Begin | In | EndAny | EndIf | EndWhile);
    !(ends_operand || ends_command || is_bracket)
}

fn assigned_keyword(keyword: Lexeme) -> Diagnostic {
    Diagnostic::error(keyword.span, format!("expected a name, found `{}`", keyword.text))
        .help("this is a reserved word, in any letter case: choose another name")
}
