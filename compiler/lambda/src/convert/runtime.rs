//! The classes that do not depend on the program. Each is made when it is first needed.

use impc_core::build::Built;
use impc_core::{Any, Bool, Builtin, Callee, ClassId, Expr, FunctionId};
use impc_core::{Heading, Long, MethodId, MethodKind, Program, Type};
use rustc_hash::FxHashMap;

use super::assembly::{Assembly, Made};
use super::code::{Code, Slot};
use super::helpers::Helper;
use super::operand::{Object, Operand, VALUE, long, object};
use crate::check::Shape;

/// The fault of a method that well-typed programs never reach.
const STUCK: &str = "this is a bug in impc: a value does not have its type";

/// A subclass of `Value`, with its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Fixed {
    /// `value`
    Nat,
    /// `bits`
    Float,
    /// `text`: a value that can only be printed, or told from another by its address.
    Atom,
    /// `contents`
    Cell,
    /// `contents`
    Package,
    /// `tag`. Its subclasses give the fields of their payload as their own.
    Variant,
    /// `tag`, `opening`, `payload`: a variant whose payload is another object.
    Tagged,
    /// `outer`, `far`: a closure through which [distant variables](super::variable) are found.
    Linked,
    /// `fold [T]` and `unfold [T]`.
    Identity,
    /// `function`: what `fix` gives that function.
    StandIn,
}

pub(super) struct Runtime<'a> {
    pub assembly: Assembly<'a>,
    pub value: Made<'a>,
    /// `Value apply(Value argument)`. A type application passes `unit`.
    pub apply: MethodId,
    /// `Value applyTwo(Value first, Value second)`, which is two `apply`s unless it is overridden.
    pub apply_two: MethodId,
    /// `Value payload()`
    pub payload: MethodId,
    /// `Value field(int label)`
    pub field: MethodId,
    /// `void print()`, which prints `<fun>` unless it is overridden.
    pub print: MethodId,
    /// `unit`, `true` and `false`.
    pub atoms: [Slot<'a>; 3],
    /// The function and the argument of the call that is left, if the program has a trampoline.
    pub bounce: Option<[Slot<'a>; 2]>,
    /// The boxes of the smallest numbers, if the program boxes any.
    pub small: Option<Slot<'a>>,
    classes: FxHashMap<Fixed, Made<'a>>,
    pub helpers: FxHashMap<Helper, FunctionId>,
    labels: FxHashMap<&'a str, usize>,
    /// The class of records for each list of labels, and that of variants with each tag around them.
    pub records: FxHashMap<(Option<usize>, Vec<usize>), Made<'a>>,
}

impl<'a> Runtime<'a> {
    pub fn new(mut assembly: Assembly<'a>, has_trampoline: bool) -> Self {
        let value = assembly.class(("Value", true), Made::OBJECT, &[]);
        let mut method = |name, parameters: &[_], result, write: &dyn Fn(&mut Code<'a>)| {
            let mut code = assembly.code(&[&[("this", VALUE)], parameters].concat());
            write(&mut code);
            assembly.method(
                value.id,
                (name, MethodKind::Instance { overrides: None }),
                code,
                result,
            )
        };
        let stuck = &|code: &mut Code| code.fail(STUCK);
        let apply = method("apply", &[("argument", VALUE)], Some(VALUE), stuck);
        let two = [("first", VALUE), ("second", VALUE)];
        let apply_two = method("applyTwo", &two, Some(VALUE), &|code| {
            let [this, first, second] = [0, 1, 2].map(|at| code.parameter(at));
            let function = code.call_giving(VALUE, apply, &[this, first]);
            code.give(code.call_giving(VALUE, apply, &[function, second]));
        });
        let payload = method("payload", &[], Some(VALUE), stuck);
        let field = method("field", &[("label", Type::Int)], Some(VALUE), stuck);
        let print = method("print", &[], None, &|code| code.print("<fun>"));
        let mut global = |name| assembly.global(name, VALUE);
        Runtime {
            atoms: ["unit", "true", "false"].map(&mut global),
            bounce: has_trampoline.then(|| ["callee", "argument"].map(global)),
            assembly,
            value,
            apply,
            apply_two,
            payload,
            field,
            print,
            small: None,
            classes: FxHashMap::default(),
            helpers: FxHashMap::default(),
            labels: FxHashMap::default(),
            records: FxHashMap::default(),
        }
    }

    pub fn finish(mut self, script: Built<'a>) -> Program<'a> {
        let mut code = self.assembly.code(&[]);
        for (slot, text) in self.atoms.into_iter().zip(["unit", "true", "false"]) {
            let atom = self.atom(&code, text);
            code.set(slot, atom.any());
        }
        self.fill_small(&mut code);
        self.assembly.finish([code.finish(Heading::SETUP, 0), script])
    }

    /// The number that stands for a label.
    pub fn label(&mut self, name: &str) -> usize {
        self.labels.get(name).copied().unwrap_or_else(|| {
            self.labels.insert(self.assembly.arena.alloc_str(name), self.labels.len());
            self.labels.len() - 1
        })
    }

    /// Gives `class` its own code for an `inherited` method.
    pub fn overriding(
        &mut self,
        class: ClassId,
        inherited: MethodId,
        write: impl FnOnce(&mut Self, &mut Code<'a>),
    ) {
        let mut code = self.assembly.code_for(class, inherited);
        write(self, &mut code);
        self.assembly.overriding(class, inherited, code);
    }
}

/// Operations on values.
impl<'a> Runtime<'a> {
    /// A new object, as a `Value`.
    pub fn make(&mut self, code: &Code<'a>, class: Fixed, fields: &[Any<'a>]) -> Object<'a> {
        code.upcast(self.class(class).new_object(code, fields), VALUE)
    }

    /// A field of a `Value` that is sure to be of this class.
    pub fn part(&mut self, code: &Code<'a>, value: Object<'a>, class: Fixed, at: usize) -> Any<'a> {
        let class = self.class(class);
        code.field(code.cast(value, class.ty()), class.fields[at])
    }

    pub fn atom(&mut self, code: &Code<'a>, text: &str) -> Object<'a> {
        self.make(code, Fixed::Atom, &[code.string(text).any()])
    }

    pub fn unit(&self, code: &mut Code<'a>) -> Object<'a> {
        code.object(self.atoms[0])
    }

    pub fn boxed(&mut self, code: &mut Code<'a>, operand: Operand<'a>) -> Object<'a> {
        match operand {
            Operand::Nat(it) => code.call(self.helper(Helper::Box), &[it.any()]),
            Operand::Bool(it) => code.call(self.helper(Helper::Truth), &[it.any()]),
            Operand::Value(it) => it,
        }
    }

    /// Under bad bounds the operand may have any shape, in code that never runs.
    pub fn nat(&mut self, code: &mut Code<'a>, operand: Operand<'a>) -> &'a Expr<'a, Long> {
        if let Operand::Nat(it) = operand {
            return it;
        }
        let boxed = self.boxed(code, operand);
        long(self.part(code, boxed, Fixed::Nat, 0))
    }

    pub fn bool(&mut self, code: &mut Code<'a>, operand: Operand<'a>) -> &'a Expr<'a, Bool> {
        if let Operand::Bool(it) = operand {
            return it;
        }
        let (boxed, truth) = (self.boxed(code, operand), code.object(self.atoms[1]));
        code.same(boxed, truth)
    }

    pub fn shaped(&mut self, code: &mut Code<'a>, it: Operand<'a>, shape: Shape) -> Operand<'a> {
        match shape {
            Shape::Nat => Operand::Nat(self.nat(code, it)),
            Shape::Bool => Operand::Bool(self.bool(code, it)),
            Shape::Any => Operand::Value(self.boxed(code, it)),
        }
    }

    /// `function argument`. If it is a tail and there is a trampoline, it is only left for that.
    pub fn call(&mut self, code: &Code<'a>, call: [Object<'a>; 2], is_tail: bool) -> Object<'a> {
        let arguments = call.map(Expr::any);
        match self.bounce {
            Some(_) if is_tail => code.call(self.helper(Helper::Bounce), &arguments),
            _ => self.settled(code, code.call(self.apply, &arguments)),
        }
    }

    /// The value of a call that has returned this `result`.
    pub fn settled(&mut self, code: &Code<'a>, result: Object<'a>) -> Object<'a> {
        match self.bounce {
            Some(_) => code.call(self.helper(Helper::Settle), &[result.any()]),
            None => result,
        }
    }

    pub fn project(&self, code: &Code<'a>, record: Object<'a>, label: Any<'a>) -> Object<'a> {
        code.call(self.field, &[record.any(), label])
    }
}

/// The definitions.
impl<'a> Runtime<'a> {
    pub fn class(&mut self, fixed: Fixed) -> Made<'a> {
        if let Some(&made) = self.classes.get(&fixed) {
            return made;
        }
        let superclass =
            if fixed == Fixed::Tagged { self.class(Fixed::Variant) } else { self.value };
        let is_abstract = matches!(fixed, Fixed::Variant | Fixed::Linked);
        let id = self.assembly.begin_class(&format!("{fixed:?}"), is_abstract);
        let fields: &[(&str, Type)] = match fixed {
            Fixed::Nat => &[("value", Type::Long)],
            Fixed::Float => &[("bits", Type::Long)],
            Fixed::Atom => &[("text", Type::String)],
            Fixed::Cell | Fixed::Package => &[("contents", VALUE)],
            Fixed::Variant => &[("tag", Type::Int)],
            Fixed::Tagged => &[("opening", Type::String), ("payload", VALUE)],
            Fixed::Linked => &[("outer", Type::Class(id)), ("far", Type::Array(&VALUE))],
            Fixed::Identity => &[],
            Fixed::StandIn => &[("function", VALUE)],
        };
        let fields = fields.iter().map(|&(name, ty)| self.assembly.field(id, name, ty));
        let fields = Vec::from_iter(fields);
        let class = self.assembly.complete(id, superclass, &fields);
        self.classes.insert(fixed, class);
        self.methods(fixed, class);
        class
    }

    fn methods(&mut self, fixed: Fixed, class: Made<'a>) {
        let (text, value) = (Callee::Builtin(Builtin::PrintString), Callee::Virtual(self.print));
        let mut prints = |write: &dyn Fn(&mut Code<'a>)| {
            self.overriding(class.id, self.print, |_, code| write(code));
        };
        let print_own = |code: &mut Code<'a>, how: Callee<'a>, field| {
            let part = class.own(code, field);
            code.perform(how, &[part]);
        };
        match fixed {
            Fixed::Nat => prints(&|code| print_own(code, Callee::Builtin(Builtin::PrintLong), 0)),
            Fixed::Float => prints(&|code| {
                let bits = class.own(code, 0);
                code.perform(text, &[code.call_giving(Type::String, Builtin::ShowFloat, &[bits])]);
            }),
            Fixed::Atom => prints(&|code| print_own(code, text, 0)),
            Fixed::Cell => prints(&|code| code.print("<ref>")),
            Fixed::Package => prints(&|code| code.print("<package>")),
            Fixed::Tagged => {
                prints(&|code| {
                    print_own(code, text, 0);
                    print_own(code, value, 1);
                    code.print(">");
                });
                self.overriding(class.id, self.payload, |_, code| {
                    let payload = class.own(code, 1);
                    code.give(payload);
                });
                self.overriding(class.id, self.field, |this, code| {
                    let (payload, label) = (class.own(code, 1), code.parameter(1));
                    code.give(this.project(code, object(payload), label).any());
                });
            }
            Fixed::Variant | Fixed::Linked => {}
            Fixed::Identity => self.overriding(class.id, self.apply, |_, code| {
                let argument = code.parameter(1);
                code.give(argument);
            }),
            Fixed::StandIn => {
                let fixed_again = |this: &mut Self, code: &mut Code<'a>| {
                    let (function, itself) = (class.own(code, 0), code.parameter(0));
                    this.call(code, [object(function), code.upcast(object(itself), VALUE)], false)
                };
                self.overriding(class.id, self.apply, |this, code| {
                    let call = [fixed_again(this, code), object(code.parameter(1))];
                    code.give(this.call(code, call, true).any());
                });
                self.overriding(class.id, self.field, |this, code| {
                    let (record, label) = (fixed_again(this, code), code.parameter(1));
                    code.give(this.project(code, record, label).any());
                });
            }
        }
    }
}
