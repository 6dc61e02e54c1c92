//! The tokens of both syntaxes. The textbook syntax picks out its own keywords afterwards.

use logos::{Filter, Lexer, Logos};

/// What the lexer remembers between comments.
#[derive(Clone, Copy, Default)]
pub(super) struct Comments {
    /// Set once a `(*` has been found not to balance. From then on the first `*)` ends a comment.
    pub flat: bool,
    /// Set once `; % 1` has shown that the file numbers its lines in comments.
    pub numbered: bool,
}

/// A word holds any character beyond ASCII that is no space or symbol. The interner checks the
/// rest of Unicode's rule, once for each name, which keeps the automaton small.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = Comments)]
#[logos(skip r"[ \t\n\r\x0B\x0C\x1A]+")]
#[logos(skip r"[\u{85}\u{A0}\u{1680}\u{2000}-\u{200B}\u{2028}\u{2029}\u{202F}\u{205F}\u{3000}\u{FEFF}]")]
#[logos(skip(r"//[^\n\r]*", allow_greedy = true))]
#[logos(subpattern letter = r"[A-Za-z_\u{AA}\u{B5}\u{BA}\u{C0}-\u{10FFFF}--[×÷\u{1680}\u{2000}-\u{200B}\u{200E}-\u{203E}\u{205F}\u{2190}-\u{2BFF}\u{3000}\u{FEFF}]]")]
#[rustfmt::skip]
pub(super) enum Token {
    #[regex("(?&letter)((?&letter)|[0-9])*")] Word,
    /// Takes in what follows the digits, so that `12abc` and `1.5` are each one mistake.
    #[regex(r"[0-9][0-9A-Za-z_]*(\.[0-9][0-9A-Za-z_]*)?")] Number,
    #[token("\"", string)] Text,

    #[token("assert")] Assert,
    #[token("bool")] #[token("boolean")] Bool,
    #[token("break")] Break,
    #[token("catch")] Catch,
    #[token("continue")] Continue,
    #[token("do")] Do,
    #[token("else")] Else,
    #[token("false")] False,
    #[token("for")] For,
    #[token("halt")] Halt,
    #[token("if")] If,
    #[token("int")] Int,
    #[token("long")] Long,
    #[token("print")] Print,
    #[token("println")] Println,
    #[token("read")] Read,
    #[token("return")] Return,
    #[token("sizeOf")] SizeOf,
    #[token("skip")] Skip,
    #[token("string")] String,
    #[token("then")] Then,
    #[token("throw")] Throw,
    #[token("true")] True,
    #[token("try")] Try,
    #[token("var")] Var,
    #[token("void")] Void,
    #[token("while")] While,

    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token("?")] Question,
    #[token(":")] Colon,
    #[token("->")] #[token("−>")] #[token("→")] Arrow,
    #[token(":=")] #[token("::=")] #[token("≔")] Becomes,

    #[token("+")] Plus,
    #[token("-")] #[token("−")] Minus,
    #[token("*")] #[token("×")] #[token("·")] #[token("⋅")] #[token("∗")] #[token("⋆")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[token("&")] Ampersand,
    #[token("|")] Bar,
    #[token("^")] Caret,
    #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight,
    #[token(">>>")] ShiftUnsigned,
    #[token("&&")] #[token("∧")] And,
    #[token("||")] #[token("∨")] Or,
    #[token("/\\")] Wedge,
    #[token("\\/")] Vee,
    #[token("==>")] #[token("⇒")] #[token("⟹")] Implies,
    #[token("!")] #[token("¬")] Not,
    #[token("~")] Tilde,
    #[token("++")] PlusPlus,
    #[token("--")] #[token("−−")] MinusMinus,

    #[token("==")] Equal,
    #[token("!=")] #[token("≠")] #[token("=\u{338}")] NotEqual,
    #[token("<>")] Diamond,
    #[token("#")] Hash,
    #[token("<")] Less,
    #[token("<=")] #[token("≤")] #[token("⩽")] LessOrEqual,
    #[token(">")] Greater,
    #[token(">=")] #[token("≥")] #[token("⩾")] GreaterOrEqual,

    #[token("=")] Assign,
    #[token("+=")] PlusAssign,
    #[token("-=")] #[token("−=")] MinusAssign,
    #[token("*=")] #[token("×=")] #[token("·=")] StarAssign,
    #[token("/=")] SlashAssign,
    #[token("%=")] PercentAssign,
    #[token("&=")] AmpersandAssign,
    #[token("|=")] BarAssign,
    #[token("^=")] CaretAssign,
    #[token("<<=")] ShiftLeftAssign,
    #[token(">>=")] ShiftRightAssign,
    #[token(">>>=")] ShiftUnsignedAssign,

    /// A comment that never ends. One that does is skipped.
    #[token("/*", slash_comment)] #[token("(*", paren_comment)] OpenComment,
    /// A string that its line ends inside.
    OpenText,
    /// A character that starts no token.
    Stray,
    /// The end of the text.
    End,

    /// `begin`, in the textbook syntax, as are the four below.
    Begin,
    In,
    /// `end`
    EndAny,
    /// `fi` and `endif`
    EndIf,
    /// `od`, `done` and `endwhile`
    EndWhile,
}

impl Token {
    /// What it adds to the number of open parentheses.
    pub fn parenthesis(self) -> isize {
        isize::from(self == Token::OpenParen) - isize::from(self == Token::CloseParen)
    }
}

fn string(lexer: &mut Lexer<Token>) -> Token {
    let rest = lexer.remainder().as_bytes();
    let mut escaped = false;
    let stop = rest.iter().position(|&byte| {
        let stops = matches!(byte, b'\n' | b'\r') || (byte == b'"' && !escaped);
        escaped = byte == b'\\' && !escaped;
        stops
    });
    let stop = stop.unwrap_or(rest.len());
    let closed = rest.get(stop) == Some(&b'"');
    lexer.bump(stop + usize::from(closed));
    if closed { Token::Text } else { Token::OpenText }
}

fn slash_comment(lexer: &mut Lexer<Token>) -> Filter<()> {
    let length = lexer.remainder().find("*/").map(|at| at + 2);
    end_comment(lexer, length)
}

/// These nest, as in Coq and Isabelle, unless that would leave one open.
fn paren_comment(lexer: &mut Lexer<Token>) -> Filter<()> {
    let rest = lexer.remainder();
    let nested = if lexer.extras.flat { None } else { nested_length(rest.as_bytes()) };
    lexer.extras.flat = nested.is_none();
    end_comment(lexer, nested.or_else(|| rest.find("*)").map(|at| at + 2)))
}

fn nested_length(rest: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1_usize, 0);
    while depth > 0 {
        (depth, at) = match rest.get(at..at + 2)? {
            b"(*" => (depth + 1, at + 2),
            b"*)" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

fn end_comment(lexer: &mut Lexer<Token>, length: Option<usize>) -> Filter<()> {
    lexer.bump(length.unwrap_or(lexer.remainder().len()));
    if length.is_some() { Filter::Skip } else { Filter::Emit(()) }
}
