//! The grammar of generic signatures (JVMS 4.7.9.1). A JVM does not check it, but javac and
//! reflection fail on a class that breaks it.

use super::Holder;
use crate::symbol::MOST_NESTING;

pub(super) fn is_valid(text: &str, holder: Holder) -> bool {
    let mut reader = Reader { rest: text };
    let read = match holder {
        Holder::Class(_) => reader.class(),
        Holder::Field(_) => reader.reference(0),
        Holder::Method(_) => reader.method(),
    };
    read.is_some() && reader.rest.is_empty()
}

/// Each rule gives `None` if the text does not start with a match.
struct Reader<'t> {
    rest: &'t str,
}

impl Reader<'_> {
    fn eat(&mut self, any_of: &str) -> bool {
        let rest = self.rest.strip_prefix(|first| any_of.contains(first));
        rest.inspect(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, any_of: &str) -> Option<()> {
        self.eat(any_of).then_some(())
    }

    /// One or more of `item`, and then `end`.
    fn list(&mut self, end: &str, item: impl Fn(&mut Self) -> Option<()>) -> Option<()> {
        item(self)?;
        while !self.eat(end) {
            item(self)?;
        }
        Some(())
    }

    fn identifier(&mut self) -> Option<()> {
        let length = self.rest.find(['.', ';', '[', '/', '<', '>', ':']).filter(|&it| it > 0)?;
        self.rest = &self.rest[length..];
        Some(())
    }

    fn class(&mut self) -> Option<()> {
        self.type_parameters()?;
        self.class_type(0)?;
        while !self.rest.is_empty() {
            self.class_type(0)?;
        }
        Some(())
    }

    fn method(&mut self) -> Option<()> {
        self.type_parameters()?;
        self.expect("(")?;
        while !self.eat(")") {
            self.any_type(0)?;
        }
        self.expect("V").or_else(|| self.any_type(0))?;
        while self.eat("^") {
            (!self.eat("[")).then(|| self.reference(0))??;
        }
        Some(())
    }

    fn type_parameters(&mut self) -> Option<()> {
        if !self.eat("<") {
            return Some(());
        }
        self.list(">", |it| {
            it.identifier()?;
            it.expect(":")?;
            if it.rest.starts_with(['L', 'T', '[']) {
                it.reference(0)?;
            }
            while it.eat(":") {
                it.reference(0)?;
            }
            Some(())
        })
    }

    fn any_type(&mut self, depth: usize) -> Option<()> {
        self.expect("ZBSCIJFD").or_else(|| self.reference(depth))
    }

    fn reference(&mut self, depth: usize) -> Option<()> {
        if self.eat("[") {
            while self.eat("[") {}
            self.any_type(depth)
        } else if self.eat("T") {
            self.identifier()?;
            self.expect(";")
        } else {
            self.class_type(depth)
        }
    }

    fn class_type(&mut self, depth: usize) -> Option<()> {
        self.expect("L").filter(|()| depth <= MOST_NESTING)?;
        self.identifier()?;
        while self.eat("/") {
            self.identifier()?;
        }
        loop {
            if self.eat("<") {
                self.list(">", |it| it.type_argument(depth + 1))?;
            }
            if !self.eat(".") {
                return self.expect(";");
            }
            self.identifier()?;
        }
    }

    fn type_argument(&mut self, depth: usize) -> Option<()> {
        self.expect("*").or_else(|| {
            self.eat("+-");
            self.reference(depth)
        })
    }
}
