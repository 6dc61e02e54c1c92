//! Programs in brace syntax, over the whole language.
//!
//! Unless the dice [dare](Dice::dares), nothing faults: divisors are odd, arrays have two elements
//! or more, function values are set, and what may throw is called inside a `try`.

mod expression;
mod statement;
mod types;

use types::{Signature, Type};

use super::dice::Dice;
use super::text::{Text, text};

/// Few, so that shadowing is common. Some mean something to Java, to Jasmin or to textbook syntax.
const VARIABLE_NAMES: [&str; 14] =
    ["a", "b", "c", "d", "e", "m", "n", "s", "x", "y", "end", "class", "pop", "größe"];
const FUNCTION_NAMES: [&str; 10] =
    ["f", "g", "h", "k", "run", "wait", "toString", "swap", "λ", "valueOf"];

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    /// Only its loop assigns it.
    is_counter: bool,
}

#[derive(Clone)]
struct Function {
    name: &'static str,
    signature: Signature,
    throws: bool,
}

/// What may be written at some point.
#[derive(Clone, Default)]
struct Place {
    /// The function around it.
    function: Option<Signature>,
    /// It may call the functions before this one. With `None` it may call any, and any value.
    calls_below: Option<usize>,
    in_loop: bool,
    may_throw: bool,
}

struct Writer<'d, 'g> {
    dice: &'d mut Dice<'g>,
    functions: Vec<Function>,
    scopes: Vec<Vec<Variable>>,
    place: Place,
    /// Without `print`, a program writes its final state.
    prints: bool,
    fresh_names: usize,
}

/// A program with about `size` top-level statements.
pub(super) fn program(dice: &mut Dice, size: usize) -> Text {
    let prints = dice.chance(90);
    let (functions, scopes, place) = (vec![], vec![vec![]], Place::default());
    let mut writer = Writer { dice, functions, scopes, place, prints, fresh_names: 0 };
    writer.choose_functions();
    let mut items = writer.script(size);
    for index in 0..writer.functions.len() {
        let at = writer.dice.below(items.len() + 1);
        items.insert(at, writer.function(index));
    }
    if writer.dice.chance(2) {
        // Lines past these do not fit in a line number table.
        items.insert(writer.dice.below(items.len()), "\n".repeat(65_520).into());
    }
    Text::lines(items)
}

impl Writer<'_, '_> {
    fn choose_functions(&mut self) {
        let (mut names, sharing) = (FUNCTION_NAMES.to_vec(), self.dice.pick(&[20, 35, 95]));
        for _ in 0..self.dice.below(6) {
            let name = names.swap_remove(self.dice.below(names.len()));
            let (signature, throws) = (self.signature(sharing), self.dice.chance(25));
            self.functions.push(Function { name, signature, throws });
        }
        if self.dice.chance(15) {
            let signature = Signature { parameters: vec![], result: self.result_type() };
            self.functions.push(Function { name: "main", signature, throws: false });
        }
    }

    fn script(&mut self, size: usize) -> Vec<Text> {
        // A function that runs early would see the defaults, and they fault when they are used.
        self.place.calls_below = (!self.dice.dares()).then_some(0);
        let mut items = vec!["int calls = 0;".into()];
        items.extend((0..2 + self.dice.below(6)).map(|_| self.declaration()));
        self.place.calls_below = None;
        let early = self.scopes[0].len();
        items.extend((0..1 + self.dice.below(size)).map(|_| self.statement(3)));
        items.extend(self.print_scope());
        if self.dice.chance(10) {
            items.extend(self.last_words());
        }
        let mut index = 0..;
        self.scopes[0].retain(|it| index.next() < Some(early) || it.ty.has_safe_default());
        items
    }

    /// A sure way to each fault that chance rarely finds.
    fn last_words(&mut self) -> Vec<Text> {
        let value = self.expression(&Type::Int, 2);
        match self.dice.below(7) {
            0 => vec![
                "int abyss(int n) { return abyss(n + 1) + 1; }".into(),
                text!["try { abyss(", value, "); } catch (int e) {}"],
            ],
            1 => vec!["long huge[2147483647];".into()],
            2 => vec![text!["(int -> int) unset[1]; unset[0](", value, ");"]],
            3 => vec![text!["string negative[1, ", value, " | -8];"]],
            4 => vec![text!["throw ", value, ";"]],
            5 => vec!["while (true) read();".into()],
            _ => vec![text!["assert ", value, " == 77;"]],
        }
    }

    fn function(&mut self, index: usize) -> Text {
        let Function { name, signature, throws } = self.functions[index].clone();
        // Every cycle of calls goes through a function that counts them, and gives up in time.
        let counts_calls = self.dice.chance(50);
        self.place = Place {
            function: Some(signature.clone()),
            calls_below: (!counts_calls).then_some(index),
            in_loop: false,
            may_throw: throws,
        };
        self.scopes.push(vec![]);
        let parameter = |ty: &Type| {
            let name = self.unused_name();
            self.declare(&name, ty.clone());
            format!("{ty} {name}")
        };
        let parameters = Vec::from_iter(signature.parameters.iter().map(parameter)).join(", ");
        let guard = match counts_calls {
            true => text![" if (calls++ > 40) return", self.result(0), ";"],
            false => text![],
        };
        let mut body = self.statements(5, 2);
        if throws {
            body.push(self.throw());
        }
        body.push(self.ending());
        self.scopes.pop();
        let result = signature.result.map_or("void".into(), |ty| ty.to_string());
        text![format!("{result} {name}({parameters}) {{"), guard, Text::lines(body), "}"]
    }

    /// Runs `write` in a scope of its own, and undoes what it does to the place.
    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let place = self.place.clone();
        self.scopes.push(vec![]);
        let written = write(self);
        self.scopes.pop();
        self.place = place;
        written
    }

    fn innermost(&mut self) -> &mut Vec<Variable> {
        self.scopes.last_mut().expect("the top level is a scope")
    }

    fn declare(&mut self, name: &str, ty: Type) {
        self.innermost().push(Variable { name: name.into(), ty, is_counter: false });
    }

    /// A name that the innermost scope does not have.
    fn unused_name(&mut self) -> String {
        let name = self.dice.pick(&VARIABLE_NAMES);
        if self.innermost().iter().any(|it| it.name == name) {
            self.fresh_name()
        } else {
            name.into()
        }
    }

    fn fresh_name(&mut self) -> String {
        self.fresh_names += 1;
        format!("v{}", self.fresh_names)
    }

    /// One of the variables that are in scope, not shadowed and `wanted`.
    fn variable(&mut self, wanted: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let mut seen = std::collections::HashSet::new();
        let visible = self.scopes.iter().rev().flatten().filter(|it| seen.insert(&it.name));
        self.dice.pick_from(visible.filter(|it| wanted(it))).cloned()
    }
}
