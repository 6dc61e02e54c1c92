//! The tokens.

use logos::{Filter, Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\r\x0B\x0C\x1A\u{A0}\u{2000}-\u{200B}\u{202F}\u{3000}\u{FEFF}]+")]
#[logos(subpattern letter = r"[A-Za-z_\u{C0}-\u{1FFF}\u{3040}-\u{D7FF}--[×÷λΛ\u{1680}]]")]
#[rustfmt::skip]
pub(super) enum Token {
    /// `x`
    #[regex("(?&letter)((?&letter)|[0-9'₀-₉])*", name)] Name,
    /// `X`
    TypeName,
    #[token("_", priority = 3)] Underscore,
    #[regex("[0-9]+")] Integer,
    #[regex(r"[0-9]+\.[0-9]+")] Float,
    #[token("\"", string)] Text,

    #[token("as")] As,
    #[token("case")] Case,
    #[token("else")] Else,
    #[token("error")] Error,
    #[token("false")] False,
    #[token("fix")] Fix,
    #[token("fold")] Fold,
    #[token("if")] If,
    #[token("in")] In,
    #[token("inert")] Inert,
    #[token("iszero")] IsZero,
    #[token("lambda")] #[token("λ")] #[token("\\")] Lambda,
    #[token("Λ")] TypeLambda,
    #[token("let")] Let,
    #[token("letrec")] LetRec,
    #[token("of")] Of,
    #[token("pred")] Pred,
    #[token("ref")] NewRef,
    #[token("succ")] Succ,
    #[token("then")] Then,
    #[token("timesfloat")] TimesFloat,
    #[token("true")] True,
    #[token("try")] Try,
    #[token("unfold")] Unfold,
    #[token("unit")] Unit,
    #[token("with")] With,

    #[token("Bool")] #[token("Float")] #[token("Nat")] #[token("String")] #[token("Unit")] BaseType,
    #[token("All")] #[token("∀")] All,
    #[token("Bot")] Bot,
    #[token("Rec")] Rec,
    #[token("Ref")] Ref,
    #[token("Sink")] Sink,
    #[token("Some")] Some,
    #[token("Source")] Source,
    #[token("Top")] Top,
    #[token("Type")] Type,

    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("<")] OpenAngle,
    #[token(">")] CloseAngle,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token("::")] Colons,
    #[token(".")] Dot,
    #[token("..")] Dots,
    #[token("=")] Equals,
    #[token(":=")] Becomes,
    #[token("<:")] Below,
    #[token("->")] #[token("→")] Arrow,
    #[token("==>")] Gives,
    #[token("|")] Bar,
    #[token("!")] Bang,
    #[token("*")] Star,

    /// A comment that never ends. One that does is skipped.
    #[token("/*", comment)] OpenComment,
    /// A string that never ends.
    OpenText,
    /// A character that starts no token.
    Stray,
    /// The end of the text.
    End,
}

impl Token {
    /// What it adds to the number of open brackets.
    pub fn brackets(self) -> isize {
        match self {
            Token::OpenParen | Token::OpenBracket | Token::OpenBrace => 1,
            Token::CloseParen | Token::CloseBracket | Token::CloseBrace => -1,
            _ => 0,
        }
    }
}

fn name(lexer: &mut Lexer<Token>) -> Token {
    if lexer.slice().starts_with(char::is_uppercase) { Token::TypeName } else { Token::Name }
}

fn string(lexer: &mut Lexer<Token>) -> Token {
    let mut escaped = false;
    let quote = lexer.remainder().bytes().position(|byte| {
        let closes = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        closes
    });
    lexer.bump(quote.map_or(lexer.remainder().len(), |at| at + 1));
    if quote.is_some() { Token::Text } else { Token::OpenText }
}

fn comment(lexer: &mut Lexer<Token>) -> Filter<()> {
    let rest = lexer.remainder().as_bytes();
    let (mut depth, mut at) = (1_usize, 0);
    while depth > 0 && at < rest.len() {
        (depth, at) = match rest.get(at..at + 2) {
            Some(b"/*") => (depth + 1, at + 2),
            Some(b"*/") => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    lexer.bump(at);
    if depth == 0 { Filter::Skip } else { Filter::Emit(()) }
}
