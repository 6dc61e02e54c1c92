//! Loading: the methods that a program can reach, decoded into one run of code with every name
//! resolved.

use impc_core::{Line, SCRIPT, SETUP};
use jvm_emit::{
    Attribute, Class, ClassName, Condition, Constant, FieldRef, Instruction, Invoke, Kind, Method,
    MethodRef, Op, Type,
};
use rustc_hash::FxHashMap;

use super::classes::{Classes, Rank, Shape, selector};
use super::jdk;
use super::native::{self, Native};
use super::object::{Object, Reference, Slot, stuck};
use crate::host::Held;

/// An index into [`Image::code`].
pub(super) type Address = u32;

macro_rules! code {
    (plain { $($op:ident)* } jumps { $($condition:ident)* } $($other:tt)*) => {
        /// An instruction, ready to run. The cases are flat, so that each takes one dispatch.
        #[derive(Clone, Copy, Debug)]
        pub(super) enum Code {
            $($op,)*
            $($condition(Address),)*
            $($other)*
        }

        impl Code {
            fn plain(op: Op) -> Option<Self> {
                match op {
                    $(Op::$op => Some(Code::$op),)*
                    _ => None,
                }
            }

            fn jump(condition: Condition, target: Address) -> Self {
                match condition {
                    $(Condition::$condition => Code::$condition(target),)*
                }
            }
        }
    };
}

code! {
    plain {
        Iadd Isub Imul Idiv Irem Ineg Ishl Ishr Iushr Iand Ior Ixor I2l
        Ladd Lsub Lmul Ldiv Lrem Lneg Lshl Lshr Lushr Land Lor Lxor L2i Lcmp
        Iaload Laload Baload Aaload Iastore Lastore Bastore Aastore Arraylength
        Nop AconstNull Pop Pop2 Dup DupX1 DupX2 Dup2 Dup2X1 Dup2X2 Swap
        Ireturn Lreturn Areturn Return Athrow
    }
    jumps {
        Zero NotZero Negative NotNegative Positive NotPositive
        Equal NotEqual Less GreaterOrEqual Greater LessOrEqual
        Same NotSame Null NotNull
    }
    Int(i32),
    /// Pushes one of [`Image::longs`].
    Long(u32),
    /// Pushes one of [`Image::strings`].
    String(u32),
    Iload(u16),
    Lload(u16),
    Aload(u16),
    Istore(u16),
    Lstore(u16),
    Astore(u16),
    Iinc(u16, i16),
    Goto(Address),
    /// Jumps by one of [`Image::switches`].
    Switch(u32),
    /// Pushes a static field, which takes this many slots.
    GetStatic(u8, u32),
    PutStatic(u8, u32),
    GetField(u8, u32),
    PutField(u8, u32),
    /// Tests for one of [`Image::shapes`].
    CheckCast(u32),
    InstanceOf(u32),
    /// Calls one of [`Image::routines`].
    Call(u32),
    /// The same, for a method that pops this many slots, of which the first must not be null.
    CallOn(u8, u32),
    /// The same, by one of [`Image::dispatch`].
    Virtual(u8, u32),
    /// Calls one of [`Image::natives`], which pops and pushes this many slots.
    Native(u8, u8, u32),
    /// `l2i`, which reports a number that does not fit.
    NarrowWatched,
    New(Rank),
    /// Makes one of [`Image::shapes`] from this many sizes.
    NewArray(u8, u32),
    /// Follows the call of `$script`.
    End,
}

/// A method that has been loaded.
pub(super) struct Routine<'c> {
    pub method: &'c Method,
    pub entry: Address,
    pub parameter_slots: u32,
    pub local_slots: u32,
    /// Its locals and its deepest operand stack.
    pub frame_slots: u32,
}

impl Routine<'_> {
    /// Whether it is support, a dispatcher or a piece, and so is no function of the source.
    pub fn is_made_up(&self, classes: &Classes) -> bool {
        let (class, name) =
            (self.method.reference().class().as_str(), self.method.reference().name());
        // A name in a declared class may hold a single `$`.
        let mark = if classes.is_of_program(class) { "$" } else { "$$" };
        name.trim_end_matches('$').contains(mark) || class == jdk::CLASS
    }
}

pub(super) struct Switch<'c> {
    pub keys: &'c [i32],
    /// The default, and then one for each key.
    pub targets: Vec<Address>,
}

/// A program in the VM's own form. It starts at address zero.
pub(super) struct Image<'c> {
    pub classes: Classes<'c>,
    pub code: Vec<Code>,
    /// In the order of their code.
    pub routines: Vec<Routine<'c>>,
    pub natives: Vec<Native>,
    pub longs: Vec<i64>,
    pub strings: Vec<Reference>,
    pub switches: Vec<Switch<'c>>,
    pub shapes: Vec<Shape>,
    /// For each virtual method that is called, the routine from each of some ranks on.
    pub dispatch: Vec<Vec<(Rank, u32)>>,
    /// What the static fields hold at first.
    pub statics: Vec<Slot>,
    numbers: Numbers<'c>,
}

/// Where things are in the tables that hold each only once.
#[derive(Default)]
struct Numbers<'c> {
    routines: FxHashMap<&'c MethodRef, u32>,
    strings: FxHashMap<&'c str, u32>,
    dispatch: FxHashMap<(&'c str, &'c str), u32>,
}

impl<'c> Image<'c> {
    pub fn load(classes: &'c [Class]) -> Self {
        let (code, routines, natives, longs, strings, switches, shapes, dispatch, statics, numbers) =
            Default::default();
        let mut image = Image {
            classes: Classes::load(classes),
            code,
            routines,
            natives,
            longs,
            strings,
            switches,
            shapes,
            dispatch,
            statics,
            numbers,
        };
        image.prepare_statics(classes);
        for name in [SETUP, SCRIPT] {
            let method = image.classes.method(image.classes.main, (name, "()V"));
            let call = method.map(|it| Code::Call(image.routine(it)));
            image.code.extend(call);
        }
        image.code.push(Code::End);
        // Decoding a routine adds those that it is the first to call.
        let mut next = 0;
        while let Some(routine) = image.routines.get_mut(next) {
            routine.entry = image.code.len() as Address;
            let method = routine.method;
            image.decode(method);
            next += 1;
        }
        image
    }

    /// Whether `object` has one of [`shapes`](Self::shapes).
    #[inline]
    pub fn is_instance(&self, object: &Object, shape: u32) -> bool {
        self.classes.is_assignable(object.shape(), self.shapes[shape as usize])
    }

    /// The routine that holds `address`, and the position there.
    pub fn locate(&self, address: usize) -> Option<(&Routine<'c>, u32)> {
        let after = self.routines.partition_point(|it| it.entry as usize <= address);
        let routine = &self.routines[after.checked_sub(1)?];
        Some((routine, address as Address - routine.entry))
    }

    /// The source line of the code at `address`, as the class file and `$lines` give it.
    pub fn line(&self, address: usize) -> Option<Line> {
        let (Routine { method, .. }, position) = self.locate(address)?;
        let in_table = |line: Line| (1..=u16::MAX.into()).contains(&line);
        let entry = method.lines().iter().rfind(|&&(at, line)| at <= position && in_table(line));
        entry.map(|&(_, line)| self.far_line(method.reference(), line).unwrap_or(line))
    }

    fn far_line(&self, method: &MethodRef, stand_in: Line) -> Option<Line> {
        let lines = self.classes.method(self.classes.main, ("$lines", "()Ljava/lang/String;"))?;
        let parts = lines.instructions().iter().filter_map(|instruction| match instruction {
            Instruction::String(part) => Some(part.as_str()),
            _ => None,
        });
        let (table, key) = (parts.collect::<String>(), format!("{stand_in}="));
        let (class, name) = (method.class().as_str(), method.name());
        let is_own = self.classes.is_of_program(class);
        let method =
            if is_own { name.into() } else { format!("{}.{name}", class.replace('/', ".")) };
        let mut rows = table.split(';').map(|row| row.split(' '));
        let mut pairs = rows.find_map(|mut row| (row.next() == Some(&method)).then_some(row))?;
        pairs.find_map(|pair| pair.strip_prefix(&key))?.parse().ok()
    }

    fn prepare_statics(&mut self, classes: &'c [Class]) {
        self.statics.resize_with(self.classes.static_count(), Slot::default);
        for (field, _, attributes) in classes.iter().flat_map(Class::declared_fields) {
            let value = match attributes {
                [Attribute::ConstantValue(Constant::Int(it))] => Slot::of_word(*it),
                [Attribute::ConstantValue(Constant::Long(it))] => Slot::of_word(*it),
                [Attribute::ConstantValue(Constant::String(text))] => {
                    let string = self.string(text);
                    Slot::of_object(self.strings[string as usize].clone())
                }
                _ => continue,
            };
            let index = self.field(field).unwrap_or_else(|| stuck("a field"));
            self.statics[index as usize] = value;
        }
    }

    fn routine(&mut self, method: &'c Method) -> u32 {
        *self.numbers.routines.entry(method.reference()).or_insert_with(|| {
            let local_slots = method.max_locals().into();
            let has_receiver = !method.access().contains(jvm_emit::Access::STATIC);
            let parameter_slots = popped(method.reference(), has_receiver).into();
            let frame_slots = local_slots + u32::from(method.max_stack());
            let routine = Routine { method, entry: 0, parameter_slots, local_slots, frame_slots };
            add(&mut self.routines, routine)
        })
    }

    /// Equal constants are one object.
    fn string(&mut self, text: &'c str) -> u32 {
        *self.numbers.strings.entry(text).or_insert_with(|| {
            add(&mut self.strings, Held::new(Object::string(text.into()), text.len()))
        })
    }

    fn shape(&mut self, class: &ClassName) -> u32 {
        add(&mut self.shapes, self.classes.shape(class))
    }

    fn decode(&mut self, method: &'c Method) {
        let entry = self.code.len() as Address;
        let mut targets = method.jumps().iter().map(|jump| entry + jump.to);
        for instruction in method.instructions() {
            let code = self.translate(instruction, &mut targets);
            self.code.push(code.unwrap_or_else(|| stuck(&format!("to know {instruction:?}"))));
        }
    }

    fn translate(
        &mut self,
        instruction: &'c Instruction,
        targets: &mut impl Iterator<Item = Address>,
    ) -> Option<Code> {
        Some(match instruction {
            Instruction::Op(op) => Code::plain(*op)?,
            Instruction::Int(value) => Code::Int(*value),
            Instruction::Long(value) => Code::Long(add(&mut self.longs, *value)),
            Instruction::String(text) => Code::String(self.string(text)),
            Instruction::Load(slot) => match slot.kind() {
                Kind::Reference => Code::Aload(slot.index()),
                Kind::Long => Code::Lload(slot.index()),
                _ => Code::Iload(slot.index()),
            },
            Instruction::Store(slot) => match slot.kind() {
                Kind::Reference => Code::Astore(slot.index()),
                Kind::Long => Code::Lstore(slot.index()),
                _ => Code::Istore(slot.index()),
            },
            Instruction::Increment(slot, by) => Code::Iinc(slot.index(), *by),
            Instruction::Goto | Instruction::FarGoto => Code::Goto(targets.next()?),
            Instruction::If(condition) => Code::jump(*condition, targets.next()?),
            Instruction::Switch(keys) => {
                let targets = targets.take(1 + keys.len()).collect();
                Code::Switch(add(&mut self.switches, Switch { keys, targets }))
            }
            Instruction::GetStatic(it) => Code::GetStatic(slots([it.ty()]), self.field(it)?),
            Instruction::PutStatic(it) => Code::PutStatic(slots([it.ty()]), self.field(it)?),
            Instruction::GetField(it) => Code::GetField(slots([it.ty()]), self.field(it)?),
            Instruction::PutField(it) => Code::PutField(slots([it.ty()]), self.field(it)?),
            Instruction::Invoke(how, method) => self.call(*how, method)?,
            Instruction::New(class, _) => Code::New(self.classes.rank(class.as_str())),
            Instruction::NewArray(ty, sizes) => Code::NewArray(*sizes, self.shape(ty)),
            Instruction::CheckCast(ty) => Code::CheckCast(self.shape(ty)),
            Instruction::InstanceOf(ty) => Code::InstanceOf(self.shape(ty)),
            _ => return None,
        })
    }

    fn field(&self, field: &FieldRef) -> Option<u32> {
        self.classes.field(field.class().as_str(), field.name())
    }

    fn call(&mut self, how: Invoke, method: &'c MethodRef) -> Option<Code> {
        let class = method.class().as_str();
        let (is_support, popped) =
            (class == self.classes.main, popped(method, how != Invoke::Static));
        // These are each little more than one instruction, and as common.
        match method.name() {
            "$narrow" if is_support => return Some(Code::NarrowWatched),
            "$store" if is_support => return Some(Code::Aastore),
            "<init>" if class == "java/lang/Object" => return Some(Code::Pop),
            _ => {}
        }
        if let Some(native) = native::find(method, is_support) {
            return Some(Code::Native(
                popped,
                slots(method.result()),
                add(&mut self.natives, native),
            ));
        }
        let code = || jdk::of_string(method).or(self.classes.method(class, selector(method)));
        Some(match how {
            Invoke::Static => Code::Call(self.routine(code()?)),
            Invoke::Special => Code::CallOn(popped, self.routine(code()?)),
            Invoke::Virtual | Invoke::Interface => Code::Virtual(popped, self.table(method)),
        })
    }

    /// The entry of [`dispatch`](Self::dispatch) for a virtual method.
    fn table(&mut self, method: &'c MethodRef) -> u32 {
        if let Some(&table) = self.numbers.dispatch.get(&selector(method)) {
            return table;
        }
        let overriders = self.classes.overriders(selector(method)).into_iter();
        let table = overriders.map(|(rank, code)| (rank, self.routine(code))).collect();
        let table = add(&mut self.dispatch, table);
        self.numbers.dispatch.insert(selector(method), table);
        table
    }
}

/// How many slots a call takes from the stack.
fn popped(method: &MethodRef, has_receiver: bool) -> u8 {
    slots(method.parameters()) + u8::from(has_receiver)
}

fn slots<'t>(types: impl IntoIterator<Item = &'t Type>) -> u8 {
    types.into_iter().map(|ty| ty.kind().slots() as u8).sum()
}

/// Adds to a table, and gives the index.
fn add<T>(table: &mut Vec<T>, item: T) -> u32 {
    table.push(item);
    table.len() as u32 - 1
}
