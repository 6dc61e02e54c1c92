//! The steps that are proposed. Most aim at being well typed, and any of them may miss.

use jvm_emit::{
    Builder, Bytecode, Class, ClassName, Condition, FieldRef, Invoke, Kind, Label, MethodRef, Op,
    Protected, Scope, Slot, Type, Value,
};

use crate::support::{Dice, class, method, ty};

pub const TYPES: &[&str] = &[
    "I",
    "J",
    "F",
    "D",
    "Z",
    "B",
    "S",
    "C",
    "Ljava/lang/Object;",
    "Ljava/lang/String;",
    "Ljava/lang/Throwable;",
    "[I",
    "[J",
    "[F",
    "[D",
    "[Z",
    "[B",
    "[S",
    "[C",
    "[[I",
    "[Ljava/lang/Object;",
    "[Ljava/lang/String;",
];

/// What the code may name.
pub struct World {
    own: ClassName,
    pub has_hierarchy: bool,
    pub types: Vec<Type>,
    /// The classes whose relations the library has to judge by itself.
    pub classes: Vec<ClassName>,
    pub fields: Vec<FieldRef>,
    pub calls: Vec<(Invoke, MethodRef)>,
    pub constructors: Vec<MethodRef>,
}

impl World {
    pub fn new(owner: &Class, superclass: &str) -> Self {
        let own = owner.name().clone();
        let mut types: Vec<Type> = TYPES.iter().copied().map(ty).collect();
        let class_of =
            |ty: &Type| if let Type::Reference(it) = ty { Some(it.clone()) } else { None };
        let classes = types.iter().filter_map(class_of).collect();
        types.push(own.clone().into());
        let inherited = FieldRef::of(&own, "inherited", Type::Int).unwrap();
        let of_interface = |class, name, descriptor| {
            (Invoke::Interface, MethodRef::in_interface(class, name, descriptor).unwrap())
        };
        let calls = vec![
            (Invoke::Static, method("java/lang/Math.scalb(DI)D")),
            (
                Invoke::Static,
                method("java/lang/String.valueOf(Ljava/lang/Object;)Ljava/lang/String;"),
            ),
            (
                Invoke::Static,
                method("java/lang/Math.take(Ljava/io/Serializable;[Ljava/lang/Object;J)V"),
            ),
            (Invoke::Virtual, method("java/lang/String.charAt(I)C")),
            (Invoke::Virtual, method("java/lang/Object.hashCode()I")),
            (Invoke::Virtual, method("java/lang/Object.clone()Ljava/lang/Object;")),
            (Invoke::Virtual, method("java/lang/Object.finalize()V")),
            (Invoke::Virtual, method("[I.clone()Ljava/lang/Object;")),
            (Invoke::Special, method(&format!("{superclass}.toString()Ljava/lang/String;"))),
            (Invoke::Special, method(&format!("{own}.hidden(F)J"))),
            of_interface("java/lang/Runnable", "run", "()V"),
            of_interface("java/lang/Comparable", "compareTo", "(Ljava/lang/Object;)I"),
        ];
        let constructors = [
            format!("{superclass}.<init>()V"),
            format!("{own}.<init>(JI)V"),
            "java/lang/Throwable.<init>(Ljava/lang/String;)V".into(),
        ];
        let fields = owner.fields().cloned().chain([inherited]).collect();
        World {
            own,
            has_hierarchy: false,
            types,
            classes,
            fields,
            calls,
            constructors: constructors.map(|it| method(&it)).into(),
        }
    }
}

/// A method that is being written.
pub struct Run {
    pub code: Builder,
    slots: Vec<Slot>,
    labels: Vec<Label>,
    unattached: Vec<Label>,
    ranges: Vec<Protected>,
    scopes: Vec<Scope>,
}

impl Run {
    pub fn new(mut code: Builder, locals: usize, world: &World, seed: u64) -> Self {
        let (mut slots, mut dice) = (code.parameters(), Dice::new(seed));
        // Of many locals, only the last few are used.
        let declared: Vec<Slot> = (0..locals)
            .map(|nth| match locals - nth {
                7.. => code.local(&Type::Long),
                _ => code.local(&dice.pick(&world.types)),
            })
            .collect();
        slots.extend(declared.iter().rev().take(6));
        Run {
            code,
            slots,
            labels: Vec::new(),
            unattached: Vec::new(),
            ranges: Vec::new(),
            scopes: Vec::new(),
        }
    }

    pub fn stretch(&mut self) {
        for _ in 0..8200 {
            self.code.int(1000).op(Op::Pop);
        }
    }

    /// Ends each range and scope, and lets each label that is left throw.
    pub fn close(mut self) -> Bytecode {
        for range in self.ranges {
            self.code.end_try(range);
        }
        for scope in self.scopes.into_iter().rev() {
            self.code.end_scope(scope);
        }
        self.code.op(Op::AconstNull).op(Op::Athrow);
        for label in self.unattached {
            self.code.attach(label).op(Op::AconstNull).op(Op::Athrow);
        }
        self.code.finish().unwrap()
    }

    pub fn step(&mut self, world: &World, dice: &mut Dice) {
        match dice.below(if self.code.stack().is_some() { 19 } else { 5 }) {
            0..=2 => self.attach(world, dice),
            3 => self.range(world, dice),
            4 | 15 => self.scope(world, dice),
            5..=7 | 16 => self.jump(world, dice),
            8..=9 => self.operation(world, dice),
            10..=11 => self.construction(world, dice),
            12..=13 => self.member(world, dice),
            14 => self.array(world, dice),
            _ => self.variable(world, dice),
        }
    }

    /// Mostly pushes a value that suits `wanted`, and sometimes another or none.
    fn push(&mut self, wanted: &Type, world: &World, dice: &mut Dice) {
        let roll = dice.below(20);
        let is_object = *wanted == ClassName::object().into();
        match roll {
            1 => self.push(&dice.pick(&world.types), world, dice),
            3..=4 => self.choice(wanted, world, dice),
            15..=16 if world.has_hierarchy && is_object => self.choice(wanted, world, dice),
            8..=10 if world.has_hierarchy && wanted.kind() == Kind::Reference => {
                self.push(&dice.pick(&world.types), world, dice);
            }
            8..=14 if is_object => self.push(&dice.pick(&world.classes).into(), world, dice),
            _ => self.push_at_once(roll, wanted, world, dice),
        }
    }

    fn push_at_once(&mut self, roll: usize, wanted: &Type, world: &World, dice: &mut Dice) {
        let code = &mut self.code;
        match (roll, wanted) {
            (0, _) => code,
            (2, _) => code.load(dice.pick(&self.slots)),

            (5..=6, Type::Reference(_)) => code.op(Op::AconstNull),
            (7..=14, Type::Reference(it)) if it.as_str() == "java/lang/String" => {
                code.string("\0é😀")
            }
            (7, Type::Reference(it)) if it.as_str() == "java/lang/Object" => code.class(&world.own),
            (_, Type::Reference(it)) => code.op(Op::AconstNull).check_cast(it),
            (_, Type::Long) => code.long(dice.any::<i64>() >> dice.pick(&[0, 62])),
            (_, Type::Float) => code.float(dice.any()),
            (_, Type::Double) => code.double(dice.any()),
            _ => code.int(dice.any::<i32>() >> dice.pick(&[0, 16, 24, 28])),
        };
    }

    /// `a ? b : c`, whatever is on the stack.
    fn choice(&mut self, wanted: &Type, world: &World, dice: &mut Dice) {
        let (otherwise, end) = (self.code.label(), self.code.label());
        self.code.int(1).jump_if(Condition::Zero, otherwise);
        self.push(wanted, world, dice);
        self.code.goto(end).attach(otherwise);
        self.push(wanted, world, dice);
        self.code.attach(end);
    }

    fn push_all(&mut self, descriptors: &str, world: &World, dice: &mut Dice) {
        for descriptor in descriptors.split_whitespace() {
            self.push(&ty(&descriptor.replace('A', "Ljava/lang/Object;")), world, dice);
        }
    }

    fn clear(&mut self) {
        while let Some(top) = self.code.stack().and_then(<[Value]>::last).map(Value::kind) {
            self.code.op(if top.slots() == 1 { Op::Pop } else { Op::Pop2 });
        }
    }

    fn label(&mut self, world: &World, dice: &mut Dice) -> Label {
        let label = match dice.below(8) {
            0..=3 if !self.labels.is_empty() => return dice.pick(&self.labels),
            4 => self.code.label_with(&[]),
            5 => self.code.label_with(&[dice.pick(&world.classes).into()]),
            _ => self.code.label(),
        };
        self.labels.push(label);
        self.unattached.push(label);
        label
    }

    fn attach(&mut self, world: &World, dice: &mut Dice) {
        if self.unattached.is_empty() || dice.below(4) == 0 {
            self.label(world, dice);
        }
        if dice.below(4) == 0 {
            self.clear();
        }
        if let Some(at) = self.unattached.len().checked_sub(1 + dice.below(2)) {
            self.code.attach(self.unattached.remove(at));
        }
    }

    fn range(&mut self, world: &World, dice: &mut Dice) {
        if !self.ranges.is_empty() && dice.below(3) > 0 {
            self.code.end_try(self.ranges.remove(dice.below(self.ranges.len() as u8)));
            return;
        }
        let classes = ["java/lang/Throwable", "java/lang/Error", "java/lang/String", "[I"];
        let count = 1 + dice.below(2);
        let others = if world.has_hierarchy { &world.classes[..] } else { &[] };
        let classes = [&classes.map(class), others].concat();
        let catch = |_| ((dice.below(3) > 0).then(|| dice.pick(&classes)), self.label(world, dice));
        let catches: Vec<_> = (0..count).map(catch).collect();
        self.ranges.push(self.code.begin_try(&catches));
    }

    /// The slot of a local stays among those that are proposed after its scope has ended.
    fn scope(&mut self, world: &World, dice: &mut Dice) {
        if let Some(scope) = self.scopes.pop_if(|_| dice.below(3) == 0) {
            self.code.end_scope(scope);
            return;
        } else if self.scopes.is_empty() || dice.any() {
            self.scopes.push(self.code.begin_scope());
        }
        let types = [dice.pick(&world.types), Type::Int, Type::Long];
        let ty = dice.pick(&types);
        let slot = if dice.any() {
            self.code.local(&ty)
        } else {
            self.push(&ty, world, dice);
            self.code.store_new(&ty)
        };
        self.slots.push(slot);
    }

    fn jump(&mut self, world: &World, dice: &mut Dice) {
        if dice.below(3) == 0 {
            self.clear();
            let carried = dice.pick(&["", "", "A"]);
            self.push_all(carried, world, dice);
        }
        let target = self.label(world, dice);
        match dice.below(8) {
            0..=2 => self.code.goto(target),
            3 => {
                let (low, gap) = (dice.any::<i32>(), dice.pick(&[1, 2, 1000]));
                let cases = 0..dice.below(5) as i32;
                let cases: Vec<_> = cases
                    .map(|nth| (low.wrapping_add(nth * gap), self.label(world, dice)))
                    .collect();
                self.push_all("I", world, dice);
                self.code.switch(&cases, target)
            }
            _ => {
                let condition = dice.pick(Condition::ALL);
                let operands = match condition.mnemonic() {
                    two if two.starts_with("if_i") => "I I",
                    two if two.starts_with("if_a") => "A A",
                    one if one.ends_with("null") => "A",
                    _ => "I",
                };
                self.push_all(operands, world, dice);
                self.code.jump_if(condition, target)
            }
        };
    }

    /// Any opcode, on operands guessed from its first letter.
    fn operation(&mut self, world: &World, dice: &mut Dice) {
        let op = dice.pick(Op::ALL);
        let name = op.mnemonic();
        let operand = match &name[..1] {
            _ if name.starts_with("dup") => dice.pick(&["I", "J"]),
            "i" => "I",
            "l" => "J",
            "f" => "F",
            "d" => "D",
            _ => "A",
        };
        let second = if name.contains("sh") { "I" } else { dice.pick(&[operand, operand, ""]) };
        self.push_all(&format!("{operand} {second}"), world, dice);
        self.code.op(op);
    }

    /// The parts of `new C(...)` and of `super(...)`, which other steps come between.
    fn construction(&mut self, world: &World, dice: &mut Dice) {
        let mut constructor = dice.pick(&world.constructors);
        match (dice.below(5), self.code.stack().and_then(<[Value]>::last)) {
            (0, _) => _ = self.code.new_object(constructor.class()).op(Op::Dup),
            (1, _) => _ = self.code.load(self.slots[0]),
            (_, top) => {
                if let Some(Value::Uninitialized(made, _)) = top {
                    let own = world.constructors.iter().find(|it| it.class() == made);
                    constructor = own.filter(|_| dice.below(8) > 0).unwrap_or(&constructor).clone();
                } else if top != Some(&Value::UninitializedThis) {
                    self.code.load(self.slots[0]);
                }
                constructor.parameters().iter().for_each(|it| self.push(it, world, dice));
                self.code.invoke(Invoke::Special, &constructor);
            }
        }
    }

    fn member(&mut self, world: &World, dice: &mut Dice) {
        let (field, (mut how, callee)) = (dice.pick(&world.fields), dice.pick(&world.calls));
        match dice.below(4) {
            0 => _ = self.code.load(self.slots[0]),
            1 => self.push(&callee.class().clone().into(), world, dice),
            2 => self.push_all("A", world, dice),
            _ => self.push(&world.own.clone().into(), world, dice),
        }
        match dice.below(10) {
            0 => self.code.get_static(&field),
            1 => self.code.get_field(&field),
            store @ 2..=4 => {
                self.push(field.ty(), world, dice);
                if store == 2 { self.code.put_static(&field) } else { self.code.put_field(&field) }
            }
            _ => {
                if dice.below(8) == 0 {
                    how = dice.pick(&[
                        Invoke::Virtual,
                        Invoke::Special,
                        Invoke::Static,
                        Invoke::Interface,
                    ]);
                }
                callee.parameters().iter().for_each(|it| self.push(it, world, dice));
                self.code.invoke(how, &callee)
            }
        };
    }

    fn array(&mut self, world: &World, dice: &mut Dice) {
        let array = dice.pick(&world.classes);
        if dice.below(4) == 0 {
            self.push_all("I I", world, dice);
            self.code.new_array(&array, dice.below(3) as u8);
            return;
        }
        self.push(&array.clone().into(), world, dice);
        self.push_all("I", world, dice);
        match (dice.below(5), array.element()) {
            (0, _) => self.code.op(Op::Pop).op(Op::Arraylength),
            (1..=2, Some(element)) => {
                self.push(element, world, dice);
                self.code.array_store()
            }
            _ => self.code.array_load(),
        };
    }

    fn variable(&mut self, world: &World, dice: &mut Dice) {
        let (slot, some_type) = (dice.pick(&self.slots), dice.pick(&world.types));
        let some_class = dice.pick(&world.classes);

        match dice.below(8) {
            0..=1 => {
                let kinds =
                    [(Kind::Int, "I"), (Kind::Long, "J"), (Kind::Float, "F"), (Kind::Double, "D")];
                let primitive = kinds.iter().find(|(kind, _)| *kind == slot.kind());
                self.push_all(primitive.map_or("A", |it| it.1), world, dice);
                self.code.store(slot)
            }
            2 => self.code.increment(slot, dice.any::<i16>() >> dice.pick(&[0, 8])),
            3 => self
                .code
                .name(slot, dice.any::<bool>().then_some(("pop", &some_type)))
                .line(dice.any()),
            4 => self.code.instance_of(&some_class),
            // Whether a class that the library does not know has a superclass is left to the JVM.
            5 => {
                self.push(&dice.pick(&world.classes).into(), world, dice);
                let is_judged = |top: &Value| match top {
                    Value::Reference(class) => world.has_hierarchy || world.classes.contains(class),
                    _ => true,
                };
                match self.code.stack().and_then(<[Value]>::last).is_none_or(is_judged) {
                    true if dice.any() => self.code.upcast(&some_class),
                    true => self.code.upcast(&some_class).upcast(&dice.pick(&world.classes)),
                    false => self.code.check_cast(&some_class),
                }
            }
            _ => {
                let result = dice.pick(&["I", "J", "F", "D", "A"]);
                self.push_all(result, world, dice);
                self.code.leave()
            }
        };
    }
}
