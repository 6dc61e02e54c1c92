//! Records: one class for each list of labels.
//!
//! With subtyping, a projection does not know the class. So it calls `field` with the number of its
//! label, which a JIT folds away where only a class or two come by.

use impc_core::{Any, MethodId, Type};

use super::assembly::Made;
use super::blocks::Blocks;
use super::code::Code;
use super::operand::{Object, VALUE};
use super::runtime::Runtime;
use crate::syntax::Labels;

/// A record with more fields keeps them in an array.
const MOST_FIELDS: usize = 32;

impl<'a> Runtime<'a> {
    /// A new record, as a `Value`.
    pub fn record(&mut self, code: &Code<'a>, labels: Labels, fields: &[Any<'a>]) -> Object<'a> {
        let numbers = Vec::from_iter(labels.names.iter().map(|name| self.label(name)));
        let class = self.records.get(&numbers).copied().unwrap_or_else(|| {
            let class = self.record_class(labels, &numbers);
            self.records.insert(numbers, class);
            class
        });
        let object = match fields.len() > MOST_FIELDS {
            true => class.new_object(code, &[code.array(fields).any()]),
            false => class.new_object(code, fields),
        };
        code.upcast(object, VALUE)
    }

    fn record_class(&mut self, labels: Labels, numbers: &[usize]) -> Made<'a> {
        let is_wide = numbers.len() > MOST_FIELDS;
        let name = |at| self.assembly.identifier(&format!("f{}", at + 1));
        let fields = match is_wide {
            true => vec![("fields", Type::Array(&VALUE))],
            false => Vec::from_iter((0..numbers.len()).map(|at| (name(at), VALUE))),
        };
        let class = self.assembly.class(("Record", false), self.value, &fields);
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
        let print = self.print;
        self.record_method(class, self.print, is_wide, |code| {
            for at in 0..numbers.len() {
                let label = labels.written(at).map(|it| format!("{it}=")).unwrap_or_default();
                code.print(&format!("{}{label}", if at == 0 { "{" } else { ", " }));
                let value = field(code, at);
                code.perform(print, &[value]);
            }
            code.print(if numbers.is_empty() { "{}" } else { "}" });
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
