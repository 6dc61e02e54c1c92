//! Tokens, and the reserved words among them.

use std::sync::LazyLock;

use impc_base::names::{Symbol, Table};

use crate::operator::Operator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// The lexer gives this for a reserved word too. The parser tells them apart as it interns them.
    Word,
    /// It takes in what follows the digits, so that `12abc` and `1.5` are each one mistake.
    Number,
    String,

    Abstract,
    Boolean,
    Break,
    Class,
    Continue,
    Do,
    Else,
    Extends,
    False,
    Final,
    For,
    If,
    InstanceOf,
    Int,
    Long,
    New,
    Null,
    Private,
    Protected,
    Public,
    Return,
    Static,
    Super,
    This,
    True,
    Void,
    While,
    /// A reserved word that the subset has no use for.
    Reserved,

    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Comma,
    Semicolon,
    Dot,
    Question,
    Colon,
    At,
    Not,
    Tilde,
    Assign,
    Binary(Operator),
    /// `+=` and its kind.
    Update(Operator),
    /// `++` or `--`.
    Step(Operator),

    Arrow,
    DoubleColon,
    Ellipsis,
    Character,
    TextBlock,

    /// A comment that never ends.
    OpenComment,
    /// A string that its line ends inside.
    OpenString,
    /// A character that starts no token.
    Stray,
    /// The end of the text.
    End,
}

/// The reserved words of the subset. The symbol of each is its place here.
const KEYWORDS: [(&str, Token); 27] = [
    ("abstract", Token::Abstract),
    ("boolean", Token::Boolean),
    ("break", Token::Break),
    ("class", Token::Class),
    ("continue", Token::Continue),
    ("do", Token::Do),
    ("else", Token::Else),
    ("extends", Token::Extends),
    ("false", Token::False),
    ("final", Token::Final),
    ("for", Token::For),
    ("if", Token::If),
    ("instanceof", Token::InstanceOf),
    ("int", Token::Int),
    ("long", Token::Long),
    ("new", Token::New),
    ("null", Token::Null),
    ("private", Token::Private),
    ("protected", Token::Protected),
    ("public", Token::Public),
    ("return", Token::Return),
    ("static", Token::Static),
    ("super", Token::Super),
    ("this", Token::This),
    ("true", Token::True),
    ("void", Token::Void),
    ("while", Token::While),
];

/// Java's other reserved words, whose symbols come next.
#[rustfmt::skip]
const RESERVED: [&str; 27] = [
    "_", "assert", "byte", "case", "catch", "char", "const", "default", "double", "enum", "finally",
    "float", "goto", "implements", "import", "interface", "native", "package", "short", "strictfp",
    "switch", "synchronized", "throw", "throws", "transient", "try", "volatile",
];

/// The symbols of all reserved words.
pub(super) static WORDS: LazyLock<Table> =
    LazyLock::new(|| keywords().chain(RESERVED).zip((0..).map(Symbol)).collect());

/// The reserved words of the subset.
pub(super) fn keywords() -> impl Iterator<Item = &'static str> {
    KEYWORDS.into_iter().map(|(word, _)| word)
}

impl Token {
    /// What the word with this symbol is.
    #[inline]
    pub fn of_word(symbol: Symbol) -> Token {
        if symbol.index() >= KEYWORDS.len() + RESERVED.len() {
            return Token::Word;
        }
        KEYWORDS.get(symbol.index()).map_or(Token::Reserved, |&(_, token)| token)
    }

    pub fn is_primitive_type(self) -> bool {
        matches!(self, Token::Int | Token::Long | Token::Boolean)
    }

    pub fn is_modifier(self) -> bool {
        use Token::*;
        matches!(self, Public | Protected | Private | Static | Abstract | Final | At)
    }
}
