//! The words that are keywords only where a name could not stand.

use impc_base::source::Offset;

use super::Grammar;
use super::tokens::{Lexeme, Lookahead, folded, skip_comment};
use crate::parse::parser::Parse;
use crate::parse::token::Token;

/// A word that is not reserved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Word {
    Abort,
    Assume,
    Call,
    Catch,
    Div,
    Downto,
    Elif,
    Endc,
    For,
    Havoc,
    Input,
    Invariant,
    Is,
    Mod,
    Post,
    Pre,
    Procedure,
    Program,
    Quantifier,
    Repeat,
    Res,
    /// The `if` of older editions of Software Foundations.
    Test,
    Throw,
    Times,
    To,
    Try,
    Until,
    Val,
}

impl Word {
    /// What `text` means where it is a keyword, in any letter case.
    pub fn of(text: &str) -> Option<Word> {
        Some(match folded(text, &mut Default::default()) {
            b"abort" => Word::Abort,
            b"assume" => Word::Assume,
            b"call" => Word::Call,
            b"catch" => Word::Catch,
            b"div" => Word::Div,
            b"downto" => Word::Downto,
            b"elif" | b"elsif" | b"elseif" => Word::Elif,
            b"endc" => Word::Endc,
            b"for" => Word::For,
            b"havoc" => Word::Havoc,
            b"input" => Word::Input,
            b"inv" | b"invariant" => Word::Invariant,
            b"is" => Word::Is,
            b"mod" => Word::Mod,
            b"post" | b"ensures" => Word::Post,
            b"pre" | b"requires" => Word::Pre,
            b"proc" | b"procedure" => Word::Procedure,
            b"program" => Word::Program,
            b"forall" | b"exists" => Word::Quantifier,
            b"repeat" => Word::Repeat,
            b"res" => Word::Res,
            b"test" | b"ifb" => Word::Test,
            b"throw" => Word::Throw,
            b"times" => Word::Times,
            b"to" => Word::To,
            b"try" => Word::Try,
            b"until" => Word::Until,
            b"val" => Word::Val,
            _ => return None,
        })
    }

    fn stands_among_commands(self) -> bool {
        use Word::*;
        matches!(self, Abort | Assume | Call | For | Havoc | Input | Procedure | Repeat)
            || matches!(self, Test | Throw | Try | Until)
    }

    /// Whether `next` shows that this word is a name in an expression.
    fn is_operand_before(self, next: Lexeme) -> bool {
        use Token::*;
        match next.token {
            Plus | Star | Slash | Percent | And | Or | Arrow | Equal | NotEqual => true,
            Less | LessOrEqual | Greater | GreaterOrEqual => true,
            Minus => !matches!(self, Self::Assume | Self::Repeat | Self::Test | Self::Until),
            _ => Self::of(next.text) == Some(Self::Times),
        }
    }
}

/// Whether `token` makes the name before it the target of an assignment.
pub(super) fn assigns(token: Token) -> bool {
    use Token::*;
    matches!(token, Becomes | PlusPlus | MinusMinus)
        || matches!(token, PlusAssign | MinusAssign | StarAssign | SlashAssign | PercentAssign)
}

/// Whether `text` is the symbol for `forall` or `exists`.
pub(super) fn is_quantifier_sign(text: &str) -> bool {
    matches!(text, "∀" | "∃")
}

impl<'a> Grammar<'_, 'a, '_> {
    /// The current token as a keyword, in a place where no name can stand.
    pub(super) fn word(&self) -> Option<Word> {
        Word::of(self.parser.text(self.parser.span))
    }

    /// The current token as a keyword, in a place where a command can start.
    pub(super) fn command_word(&self) -> Option<Word> {
        self.word().filter(|_| !self.names_target(Lookahead::at(self.parser)))
    }

    /// The same, for the token at `ahead`.
    pub(super) fn keyword(&self, ahead: Lookahead) -> Option<Word> {
        Word::of(ahead.now.text).filter(|_| !self.names_target(ahead))
    }

    /// Whether the word at `ahead` is assigned to, or called.
    fn names_target(&self, mut ahead: Lookahead) -> bool {
        let (word, next) = (ahead.take(), ahead.now.token);
        assigns(next) || (next == Token::OpenParen && self.survey.procedures.contains(word.text))
    }

    /// Whether a command starts at `ahead`, where an expression could start too.
    pub(super) fn is_command(&self, mut ahead: Lookahead) -> bool {
        while matches!(ahead.now.token, Token::OpenParen | Token::OpenBracket) {
            ahead.take();
        }
        match ahead.now.token {
            Token::Number | Token::True | Token::False | Token::Minus | Token::Not => false,
            Token::Stray => !is_quantifier_sign(ahead.now.text),
            Token::Word if self.names_target(ahead.clone()) => true,
            Token::Word => Word::of(ahead.take().text).is_some_and(|word| {
                let next = ahead.rest().find(|it| it.token != Token::CloseParen);
                word.stands_among_commands() && !next.is_some_and(|it| word.is_operand_before(it))
            }),
            _ => true,
        }
    }

    /// Moves past a keyword after which no expression follows, and says where it was.
    pub(super) fn opening_word(&mut self) -> Offset {
        let at = self.parser.advance();
        skip_comment(self.parser);
        at
    }

    /// Moves past `word`, which messages call `wanted` and which continues what is at `opener`.
    pub(super) fn expect_word(
        &mut self,
        word: Word,
        wanted: &str,
        opener: Offset,
    ) -> Parse<Offset> {
        match self.word() == Some(word) {
            true => Ok(self.opening_word()),
            false => Err(self.parser.unclosed(wanted, opener)),
        }
    }
}
