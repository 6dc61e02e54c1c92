//! Expressions. Each has exactly the type that was asked for, and can stand as an operand.

use super::super::text::{Text, text};
use super::types::{Signature, Type};
use super::{Function, Writer};

const STRINGS: [&str; 8] = ["", "a", "ab", " ", "é→", r"\u{1F600}", r#"\"\\\t\0"#, r"line\n"];

impl Writer<'_, '_> {
    pub fn expression(&mut self, ty: &Type, depth: usize) -> Text {
        let compound = depth.checked_sub(1).and_then(|depth| match self.dice.below(20) {
            0..3 => None,
            3 | 4 => self.element(ty, depth),
            5..8 => self.call(|result| result == Some(ty), depth),
            8 | 9 => self.assignment(ty, depth).map(|it| text!["(", it, ")"]),
            10 => Some(self.conditional(ty, depth)),
            _ => self.operation(ty, depth),
        });
        compound.unwrap_or_else(|| self.leaf(ty, depth)).into_expression(&self.simplest(ty))
    }

    /// An expression for where a `ty` is needed, which may be an `int` for a `long`.
    pub fn convertible(&mut self, ty: &Type, depth: usize) -> Text {
        let widens = *ty == Type::Long && self.dice.chance(30);
        self.expression(if widens { &Type::Int } else { ty }, depth)
    }

    /// Two expressions whose common type is `ty`.
    fn pair(&mut self, ty: &Type, depth: usize) -> (Text, Text) {
        let (exact, other) = (self.expression(ty, depth), self.convertible(ty, depth));
        if self.dice.chance(50) { (exact, other) } else { (other, exact) }
    }

    fn simplest(&self, ty: &Type) -> String {
        match ty {
            Type::Int => "1".into(),
            Type::Long => "1L".into(),
            Type::Bool => "true".into(),
            Type::String => r#""""#.into(),
            Type::Array(element) => format!("[{0}, {0}]", self.simplest(element)),
            Type::Function(it) => self.functions_of(it)[0].into(),
        }
    }

    fn functions_of(&self, signature: &Signature) -> Vec<&'static str> {
        self.functions.iter().filter(|it| it.signature == *signature).map(|it| it.name).collect()
    }

    fn leaf(&mut self, ty: &Type, depth: usize) -> Text {
        match self.variable(|it| it.ty == *ty) {
            Some(variable) if self.dice.chance(70) => variable.name.into(),
            _ => self.literal(ty, depth),
        }
    }

    fn literal(&mut self, ty: &Type, depth: usize) -> Text {
        let signed = |it: String| if it.starts_with('-') { format!("({it})") } else { it };
        match ty {
            Type::Int if self.dice.chance(3) => format!("{:#x}", self.dice.below(999)).into(),
            Type::Int => signed(self.dice.number(32)).into(),
            Type::Long => signed(self.dice.number(64) + "L").into(),
            Type::Bool => self.dice.pick(&["true", "false"]).into(),
            // Too long for one constant.
            Type::String if self.dice.below(2000) == 0 => text!["\"", "→".repeat(22_000), "\""],
            Type::String => text!["\"", self.dice.pick(&STRINGS), "\""],
            Type::Array(element) => {
                let depth = depth.saturating_sub(1);
                let mut elements = vec![self.expression(element, depth)];
                let more = self.dice.pick(&[1, 1, 2]);
                elements.extend((0..more).map(|_| self.convertible(element, depth)));
                text!["[", Text::separated(elements, ", "), "]"]
            }
            Type::Function(it) => self.dice.pick(&self.functions_of(it)).into(),
        }
    }

    fn conditional(&mut self, ty: &Type, depth: usize) -> Text {
        let (condition, (yes, no)) = (self.expression(&Type::Bool, depth), self.pair(ty, depth));
        match self.dice.chance(70) {
            true => text!["(", condition, " ? ", yes, " : ", no, ")"],
            false => text!["(if ", condition, " then ", yes, " else ", no, ")"],
        }
    }

    fn operation(&mut self, ty: &Type, depth: usize) -> Option<Text> {
        Some(match ty {
            Type::Int | Type::Long => self.arithmetic(ty, depth),
            Type::Bool => self.test(depth),
            Type::String => {
                let other = self.printable_type();
                let (a, b) = (self.expression(ty, depth), self.expression(&other, depth));
                let operands = if self.dice.chance(50) { (a, b) } else { (b, a) };
                self.binary("+", operands)
            }
            Type::Array(_) | Type::Function(_) => return None,
        })
    }

    fn binary(&mut self, operator: &str, (left, right): (Text, Text)) -> Text {
        // A fault is on the line of its operator.
        let space = if self.dice.chance(6) { "\n    " } else { " " };
        text!["(", left, space, operator, " ", right, ")"]
    }

    fn arithmetic(&mut self, ty: &Type, depth: usize) -> Text {
        match self.dice.below(20) {
            0 | 1 => text!["(", self.dice.pick(&["- ", "~"]), self.expression(ty, depth), ")"],
            2 | 3 => {
                let from = self.dice.pick(&[Type::Int, Type::Long]);
                text![ty.to_string(), "(", self.expression(&from, depth), ")"]
            }
            4 | 5 if *ty == Type::Int => {
                let sized =
                    if self.dice.chance(40) { Type::String } else { self.any_type().array() };
                text!["sizeOf(", self.expression(&sized, depth), ")"]
            }
            6 if *ty == Type::Int && self.dice.chance(40) => "read()".into(),
            7..10 => {
                let operands = self.pair(ty, depth);
                let operator = self.dice.pick(&["+", "-", "*"]);
                self.binary(operator, operands)
            }
            _ => {
                let left = self.expression(ty, depth);
                let (operator, right) = self.operator_and_operand(ty, depth);
                self.binary(operator, (left, right))
            }
        }
    }

    /// What can follow a number of type `ty` to give another.
    fn operator_and_operand(&mut self, ty: &Type, depth: usize) -> (&'static str, Text) {
        let all = ["+", "+", "-", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", ">>>"];
        let operator = self.dice.pick(&all[..all.len() - usize::from(self.dice.big)]);
        let is_shift = operator.len() > 1;
        let ty = if is_shift && self.dice.chance(15) { &Type::Long } else { ty };
        let operand = self.convertible(ty, depth);
        let operand = match operator {
            _ if is_shift && self.dice.big => text!["(", operand, " % 70)"],
            "/" | "%" if self.dice.dares() => {
                text!["(", operand, " & ", self.dice.pick(&["0)", "1)"])]
            }
            "/" | "%" if self.dice.chance(40) => {
                self.dice.pick(&["1", "2", "7", "8", "(-1)"]).into()
            }
            "/" | "%" => text!["(", operand, " | 1)"],
            _ => operand,
        };
        (operator, operand)
    }

    fn test(&mut self, depth: usize) -> Text {
        let (ty, operators): (_, &[_]) = match self.dice.below(20) {
            0..3 => return text!["(!", self.expression(&Type::Bool, depth), ")"],
            3..9 => (Type::Bool, &["&&", "&&", "&&", "||", "||", "||", "&", "|", "^", "==", "!="]),
            9 => (Type::String, &["==", "!="]),
            which => (
                if which < 13 { Type::Long } else { Type::Int },
                &["==", "!=", "<", "<=", ">", ">="],
            ),
        };
        let (mut left, mut right) = self.pair(&ty, depth);
        // Operands that are equal tell `<` from `<=`, and zero has instructions of its own.
        match self.dice.below(10) {
            _ if !matches!(ty, Type::Int | Type::Long) => {}
            0 | 1 => right = "0".into(),
            2 => left = "0".into(),
            3..6 => (left, right) = (text!["(", left, " % 2)"], text!["(", right, " % 2)"]),
            _ => {}
        }
        let operator = self.dice.pick(operators);
        self.binary(operator, (left, right))
    }

    /// An element of an array that is in scope, or now and then of a new one.
    fn element(&mut self, ty: &Type, depth: usize) -> Option<Text> {
        if self.dice.chance(15) {
            return Some(text![self.expression(&ty.array(), depth), "[", self.index(depth), "]"]);
        }
        let array = self.variable(|it| it.ty.holds(ty))?;
        let (mut indexes, mut rest) = (vec![], &array.ty);
        while let (Type::Array(element), true) = (rest, rest != ty) {
            indexes.push(self.index(depth));
            rest = element;
        }
        let indexes = Text::separated(indexes, self.dice.pick(&[", ", "][", "][", "]\n    ["]));
        Some(text![array.name, "[", indexes, "]"])
    }

    fn index(&mut self, depth: usize) -> Text {
        match self.dice.below(2) {
            _ if self.dice.dares() => self.expression(&Type::Int, depth),
            0 => self.dice.pick(&["0", "1"]).into(),
            _ => text![self.expression(&Type::Int, depth), " & 1"],
        }
    }

    /// An assignment, a compound assignment or a step, with no parentheses around it.
    pub fn assignment(&mut self, ty: &Type, depth: usize) -> Option<Text> {
        let element = self.dice.chance(35).then(|| self.element(ty, depth)).flatten();
        let target = element.or_else(|| {
            self.variable(|it| it.ty == *ty && !it.is_counter).map(|it| it.name.into())
        })?;
        let (operator, value) = match (ty, self.dice.below(10)) {
            (Type::Int | Type::Long, 0) => {
                return Some(text![self.dice.pick(&["++", "--"]), target]);
            }
            (Type::Int | Type::Long, 1) => {
                return Some(text![target, self.dice.pick(&["++", "--"])]);
            }
            (Type::Int | Type::Long, 2) => (self.dice.pick(&["+", "-"]), self.amount()),
            // The shape of an `iinc`, and shapes that only look like it.
            (Type::Int | Type::Long, 3 | 7) => {
                let start = if self.dice.chance(50) { target.clone() } else { self.leaf(ty, 0) };
                ("", text![start, self.dice.pick(&[" + ", " - "]), self.amount()])
            }
            (Type::Int | Type::Long, 3..7) => self.operator_and_operand(ty, depth),
            (Type::Bool, 0..4) => (self.dice.pick(&["&", "|", "^"]), self.expression(ty, depth)),
            (Type::String, 0..4) => {
                let suffix = self.printable_type();
                ("+", self.expression(&suffix, depth))
            }
            _ => ("", self.convertible(ty, depth)),
        };
        Some(text![target, " ", operator, "= ", value])
    }

    fn amount(&mut self) -> Text {
        let edge = self.dice.pick(&["127", "128", "129", "32767", "32768", "32769", "(-32768)"]);
        if self.dice.chance(40) { edge.into() } else { self.literal(&Type::Int, 0) }
    }

    /// An expression for the constant folder, which sees no variable and calls nothing.
    pub fn constant(&mut self, ty: &Type) -> Text {
        let (scopes, calls) = (std::mem::take(&mut self.scopes), self.place.calls_below.replace(0));
        let constant = self.expression(ty, 2);
        (self.scopes, self.place.calls_below) = (scopes, calls);
        constant
    }

    /// A call of a function, or of a function value, whose result is `wanted`.
    pub fn call(&mut self, wanted: impl Fn(Option<&Type>) -> bool, depth: usize) -> Option<Text> {
        let may_throw = self.place.may_throw || self.dice.dares();
        let callable = &self.functions[..self.place.calls_below.unwrap_or(self.functions.len())];
        let fits =
            |it: &&Function| wanted(it.signature.result.as_ref()) && (may_throw || !it.throws);
        let Function { name, signature, .. } =
            self.dice.pick_from(callable.iter().filter(fits))?.clone();
        let depth = if signature.parameters.len() > 3 { 0 } else { depth };
        let is_safe =
            may_throw || !self.functions.iter().any(|it| it.signature == signature && it.throws);
        let callee = match self.place.calls_below.is_none() && is_safe && self.dice.chance(50) {
            true => self.expression(&Type::Function(Box::new(signature.clone())), depth),
            false => name.into(),
        };
        let arguments = signature.parameters.iter().map(|ty| self.convertible(ty, depth)).collect();
        Some(text![callee, "(", Text::separated(arguments, ", "), ")"])
    }
}
