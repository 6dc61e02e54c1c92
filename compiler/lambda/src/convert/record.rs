//! Records: one class for each list of labels.
//!
//! With subtyping, a projection does not know the class. So it calls `field` with the number of its
//! label, which a JIT folds away where only a class or two come by.
//!
//! `<cons={h, t}>` is one object and not two. An arm that only projects its payload never needs the
//! record, and one that uses it whole gets a copy, which no program can tell from the original.

use impc_core::{Any, MethodId, Type};

use super::assembly::Made;
use super::blocks::Blocks;
use super::code::Code;
use super::operand::{Object, VALUE};
use super::runtime::{Fixed, Runtime};
use crate::syntax::Labels;

/// A record with more fields keeps them in an array.
const MOST_FIELDS: usize = 32;

impl<'a> Runtime<'a> {
    /// A new record, as a `Value`. With a `tag`, it is the variant that has that record as its payload.
    pub fn record(
        &mut self,
        code: &Code<'a>,
        (tag, labels): (Option<&str>, Labels),
        fields: &[Any<'a>],
    ) -> Object<'a> {
        let mut held = Vec::from_iter(tag.map(|it| code.int(self.label(it)).any()));
        match fields.len() > MOST_FIELDS {
            true => held.push(code.array(fields).any()),
            false => held.extend(fields),
        }
        code.upcast(self.record_class(tag, labels).new_object(code, &held), VALUE)
    }

    fn record_class(&mut self, tag: Option<&str>, labels: Labels) -> Made<'a> {
        let numbers = Vec::from_iter(labels.names.iter().map(|name| self.label(name)));
        let key = (tag.map(|it| self.label(it)), numbers);
        self.records.get(&key).copied().unwrap_or_else(|| {
            let class = self.new_record_class(tag, labels, &key.1);
            self.records.insert(key, class);
            class
        })
    }

    fn new_record_class(
        &mut self,
        tag: Option<&str>,
        labels: Labels,
        numbers: &[usize],
    ) -> Made<'a> {
        let is_wide = numbers.len() > MOST_FIELDS;
        let name = |at| self.assembly.identifier(&format!("f{}", at + 1));
        let fields = match is_wide {
            true => vec![("fields", Type::Array(&VALUE))],
            false => Vec::from_iter((0..numbers.len()).map(|at| (name(at), VALUE))),
        };
        let (name, superclass) = match tag {
            Some(tag) => (format!("Tagged_{tag}"), self.class(Fixed::Variant)),
            None => ("Record".into(), self.value),
        };
        let class = self.assembly.class((&name, false), superclass, &fields);
        let field = |code: &mut Code<'a>, at| {
            let own = class.own(code, if is_wide { 0 } else { at });
            if is_wide { code.element(own, code.int(at)).any() } else { own }
        };

        let mut keys = Vec::from_iter(numbers.iter().copied().zip(0..));
        keys.sort_unstable();
        if !keys.is_empty() {
            self.record_method(class, self.field, is_wide, |code| {
                code.switch((code.parameters[1], true), &keys, &|code, at| {
                    let value = field(code, at);
                    code.give(value);
                });
            });
        }
        if tag.is_some() {
            self.overriding(class.id, self.payload, |this, code| {
                let held = Vec::from_iter((0..fields.len()).map(|at| class.own(code, at)));
                let record = this.record_class(None, labels).new_object(code, &held);
                code.give(code.upcast(record, VALUE).any());
            });
        }
        let print = self.print;
        self.record_method(class, print, is_wide, |code| {
            let mut text = tag.map_or("{".into(), |it| format!("<{it}={{"));
            for at in 0..numbers.len() {
                text.extend(labels.written(at).map(|it| format!("{it}=")));
                code.print(&std::mem::replace(&mut text, ", ".into()));
                let value = field(code, at);
                code.perform(print, &[value]);
            }
            let opening = if numbers.is_empty() { &*text } else { "" };
            code.print(&format!("{opening}}}{}", if tag.is_some() { ">" } else { "" }));
        });
        class
    }

    /// A class has room for only so many constants, so a wide record's code is outside it.
    fn record_method(
        &mut self,
        class: Made<'a>,
        method: MethodId,
        is_wide: bool,
        write: impl FnOnce(&mut Code<'a>),
    ) {
        self.overriding(class.id, method, |Runtime { assembly, .. }, code| {
            if !is_wide {
                return write(code);
            }
            let (mut outside, result) =
                (assembly.code_for(class.id, method), assembly.result_of(method));
            write(&mut outside);
            let function = assembly.function("wide_record", outside, result);
            let arguments = Vec::from_iter((0..code.parameters.len()).map(|at| code.parameter(at)));
            match result {
                Some(ty) => code.give(code.call_giving(ty, function, &arguments)),
                None => code.perform(function, &arguments),
            }
        });
    }
}
