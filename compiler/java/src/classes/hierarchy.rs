//! The classes, and what each extends.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::{declared_twice, quoted};
use impc_base::source::Span;
use impc_core::{Access, Class, ClassId};

use super::{Maker, Named};
use crate::syntax::{self, TypeName};
use crate::wording::unsupported;

impl<'t, 's> Maker<'t, 's> {
    pub fn classes(&mut self) {
        let (written, mut lines) = (&self.table.unit.classes, self.table.text.lines());
        for class in written {
            self.class(class, lines.line(class.name.span.start));
        }
        for (index, class) in (1..).zip(written) {
            if let Some(superclass) = class.superclass.and_then(|it| self.superclass(&it)) {
                self.table.core.classes[index].superclass = Some(superclass);
            }
        }
        self.table.hierarchy = self.table.core.finish(None, &self.arena);
        self.refuse_cycles();

        let mut public = written.iter().filter(|it| it.modifiers.access == Access::Public);
        if let Some((first, second)) = public.next().zip(public.next()) {
            let error =
                Diagnostic::error(second.name.span, "a file can have only one public class");
            self.report(|_| error.also(first.name.span, "this one is public too"));
        }
    }

    fn class(&mut self, class: &'s syntax::Class<'s>, line: u32) {
        let (span, modifiers) = (class.name.span, class.modifiers);
        let name = self.kept_name(span);
        let id = self.table.core.add_class(Class {
            name,
            line,
            superclass: Some(ClassId::OBJECT),
            is_public: modifiers.access == Access::Public,
            is_abstract: modifiers.is_abstract,
            is_final: modifiers.is_final,
        });
        let first = *self.table.classes_by_name.entry(self.table.text.at(span)).or_insert(id);
        if let Some(first) = self.table.written(first).filter(|_| first != id) {
            let what = format!("the class {}", quoted(name));
            self.report(|_| declared_twice(what, first.name.span, span));
        }
    }

    /// The name of a class or a member, for the core tree.
    pub fn kept_name(&mut self, span: Span) -> &'t str {
        let name = self.table.text.at(span);
        if name.as_bytes().windows(2).any(|it| it == b"$$") {
            let help = "impc keeps them for the classes and methods that it adds";
            self.report(|_| unsupported(span, "names that hold two dollar signs").help(help));
        }
        self.arena.alloc_str(name)
    }

    fn superclass(&mut self, written: &TypeName) -> Option<ClassId> {
        let (span, named) = (written.span, self.or_report(self.table.named(written))?);
        let is_final =
            |name| Diagnostic::error(span, format!("the final class `{name}` cannot be extended"));
        let error = match named {
            Named::Class(class) => match self.table.written(class) {
                Some(it) if it.modifiers.is_final => {
                    is_final(self.table.text.at(it.name.span)).also(it.name.span, "declared here")
                }
                _ => return Some(class),
            },
            Named::Library(name @ ("String" | "Integer" | "Math" | "System")) => is_final(name),
            Named::Library(name) => unsupported(span, format_args!("extending `{name}`")),
        };
        self.report(|_| error);
        None
    }

    /// Reports each cycle once.
    fn refuse_cycles(&mut self) {
        let hierarchy = self.table.hierarchy;
        // For each class that `Object` is not above, the first class from which a walk came to it.
        let mut walks = vec![None; hierarchy.classes.len()];
        for start in hierarchy.declared().filter(|&it| hierarchy.descendants(it).is_empty()) {
            let is_seen = |it: &ClassId| {
                let walk = &mut walks[it.0 as usize];
                walk.is_some() || walk.replace(start).is_some()
            };
            let seen = self.table.lineage(start).find(is_seen);
            let closes = seen.filter(|it| walks[it.0 as usize] == Some(start));
            if let Some(class) = closes {
                self.report(|table| table.cycle(class));
            }
        }
    }
}

impl super::Table<'_, '_> {
    fn cycle(&self, start: ClassId) -> Diagnostic {
        let written = |class| self.written(class).expect("`Object` is on no cycle");
        let name = written(start).name.span;
        let message = format!("cyclic inheritance: {} extends itself", quoted(self.text.at(name)));
        let others = self.lineage(start).skip(1).take_while(|&it| it != start).take(3);
        let through =
            |error: Diagnostic, class| error.also(written(class).name.span, "through this");
        others.fold(Diagnostic::error(name, message), through)
    }
}
