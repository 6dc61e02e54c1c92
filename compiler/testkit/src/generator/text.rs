//! Source text that remembers enough of its structure to shrink.

use std::rc::Rc;

/// Joins strings and other [`Text`]s.
macro_rules! text {
    ($($part:expr),* $(,)?) => { Text::row(vec![$(Text::from($part)),*]) };
}
pub(super) use text;

/// What a node is, which says how it can be made smaller.
#[derive(Clone, PartialEq)]
enum Role {
    Word(Rc<str>),
    /// Adds nothing to the source, but an argument to the run. It goes when its declaration does.
    Argument(Rc<str>),
    Row,
    /// Statements on lines of their own, of which any can be dropped.
    Lines,
    /// Can be replaced by a statement inside it.
    Statement,
    /// Can be replaced by this simplest expression of its type, or by one of its type inside it.
    Expression(Rc<str>),
}

#[derive(Clone)]
pub(super) struct Text {
    role: Role,
    parts: Rc<[Text]>,
}

impl From<&str> for Text {
    fn from(word: &str) -> Self {
        Text::new(Role::Word(word.into()), vec![])
    }
}

impl From<String> for Text {
    fn from(word: String) -> Self {
        word.as_str().into()
    }
}

impl Text {
    fn new(role: Role, parts: Vec<Text>) -> Self {
        Text { role, parts: parts.into() }
    }

    pub fn row(parts: Vec<Text>) -> Self {
        Text::new(Role::Row, parts)
    }

    pub fn separated(parts: Vec<Text>, separator: &str) -> Self {
        Text::row(parts.into_iter().flat_map(|part| [separator.into(), part]).skip(1).collect())
    }

    pub fn lines(statements: Vec<Text>) -> Self {
        Text::new(Role::Lines, statements)
    }

    pub fn argument(name: &str, value: &str) -> Self {
        Text::plain_argument(&format!("{name}={value}"))
    }

    pub fn plain_argument(argument: &str) -> Self {
        Text::new(Role::Argument(argument.into()), vec![])
    }

    pub fn into_statement(self) -> Self {
        Text::new(Role::Statement, vec![self])
    }

    pub fn into_expression(self, simplest: &str) -> Self {
        Text::new(Role::Expression(simplest.into()), vec![self])
    }

    /// The source and the arguments.
    pub fn render(&self) -> (String, Vec<String>) {
        let mut rendered = Default::default();
        self.write(0, &mut rendered);
        rendered
    }

    fn write(&self, depth: usize, out: &mut (String, Vec<String>)) {
        match &self.role {
            Role::Word(word) => out.0.push_str(word),
            Role::Argument(argument) => out.1.push(argument.to_string()),
            Role::Lines => {
                for statement in self.parts.iter() {
                    out.0.push_str(&format!("\n{:1$}", "", 2 * depth));
                    statement.write(depth + 1, out);
                }
                out.0.push_str(&format!("\n{:1$}", "", 2 * depth.saturating_sub(1)));
            }
            _ => self.parts.iter().for_each(|part| part.write(depth, out)),
        }
    }

    /// The texts that are one change simpler, the boldest first. Some may be ill-typed.
    pub fn simpler(&self) -> Box<dyn Iterator<Item = Text>> {
        let mut here = Vec::new();
        match &self.role {
            Role::Lines => {
                let all = self.parts.len();
                for run in
                    std::iter::successors(Some(all), |run| Some(run / 2)).take_while(|&it| it > 0)
                {
                    here.extend((0..all).step_by(run).map(|first| {
                        let after = &self.parts[all.min(first + run)..];
                        Text::lines([&self.parts[..first], after].concat())
                    }));
                }
            }
            Role::Statement => self.find_inside(&self.role, &mut here),
            Role::Expression(simplest) => {
                here.push(Text::from(&**simplest));
                self.find_inside(&self.role, &mut here);
            }
            _ => {}
        }
        let whole = self.clone();
        let inside = (0..self.parts.len()).flat_map(move |index| {
            let whole = whole.clone();
            whole.parts[index].simpler().map(move |part| {
                let mut parts = whole.parts.to_vec();
                parts[index] = part;
                Text::new(whole.role.clone(), parts)
            })
        });
        Box::new(here.into_iter().chain(inside))
    }

    /// Adds the outermost nodes below this one that have `role`.
    fn find_inside(&self, role: &Role, found: &mut Vec<Text>) {
        for part in self.parts.iter() {
            if part.role == *role {
                found.push(part.clone())
            } else {
                part.find_inside(role, found)
            }
        }
    }
}
