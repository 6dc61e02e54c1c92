//! Loading: the methods that a program can reach, decoded into one run of code with every name
//! resolved.

use impc_core::{Line, SCRIPT, SETUP};
use jvm_emit::{
    Class, ClassName, Condition, FieldRef, Instruction, Invoke, Kind, Method, MethodRef, Op, Type,
};
use rustc_hash::FxHashMap;

use super::native::{self, Native};
use super::object::{Object, Reference, stuck};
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

            fn jump(condition: Condition, target: Address) -> Option<Self> {
                match condition {
                    $(Condition::$condition => Some(Code::$condition(target)),)*
                    _ => None,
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
    /// Pushes a field, which takes this many slots.
    GetStatic(u8, u32),
    PutStatic(u8, u32),
    /// Calls one of [`Image::routines`].
    Call(u32),
    /// Calls one of [`Image::natives`], which pops and pushes this many slots.
    Native(u8, u8, u32),
    /// `l2i`, which reports a number that does not fit.
    NarrowWatched,
    /// Makes one of [`Image::array_types`] from this many sizes.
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

pub(super) struct Switch<'c> {
    pub keys: &'c [i32],
    /// The default, and then one for each key.
    pub targets: Vec<Address>,
}

/// A program in the VM's own form. It starts at address zero.
#[derive(Default)]
pub(super) struct Image<'c> {
    pub code: Vec<Code>,
    /// In the order of their code.
    pub routines: Vec<Routine<'c>>,
    pub natives: Vec<Native>,
    pub longs: Vec<i64>,
    pub strings: Vec<Reference>,
    pub switches: Vec<Switch<'c>>,
    pub array_types: Vec<&'c ClassName>,
    pub fields: FxHashMap<&'c str, u32>,
    /// Every method of every class, by name and descriptor, and its routine if it has one yet.
    methods: FxHashMap<(&'c str, &'c str), (&'c Method, Option<u32>)>,
}

impl<'c> Image<'c> {
    pub fn load(classes: &'c [Class]) -> Self {
        let methods = classes.iter().flat_map(Class::methods);
        let key = |it: &'c Method| (it.reference().name(), it.reference().descriptor());
        let methods = methods.map(|method| (key(method), (method, None))).collect();
        let mut image = Image { methods, ..Image::default() };
        for name in [SETUP, SCRIPT] {
            let call = image.routine(name, "()V").map(Code::Call);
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
        entry.map(|&(_, line)| self.far_line(method.reference().name(), line).unwrap_or(line))
    }

    fn far_line(&self, method: &str, stand_in: Line) -> Option<Line> {
        let (lines, _) = self.methods.get(&("$lines", "()Ljava/lang/String;"))?;
        let parts = lines.instructions().iter().filter_map(|instruction| match instruction {
            Instruction::String(part) => Some(part.as_str()),
            _ => None,
        });
        let (table, key) = (parts.collect::<String>(), format!("{stand_in}="));
        let mut rows = table.split(';').map(|row| row.split(' '));
        let mut pairs = rows.find_map(|mut row| (row.next() == Some(method)).then_some(row))?;
        pairs.find_map(|pair| pair.strip_prefix(&key))?.parse().ok()
    }

    fn routine(&mut self, name: &'c str, descriptor: &'c str) -> Option<u32> {
        let (method, routine) = self.methods.get_mut(&(name, descriptor))?;
        Some(*routine.get_or_insert_with(|| {
            let local_slots = method.max_locals().into();
            let parameter_slots = slots(method.reference().parameters()).into();
            let frame_slots = local_slots + u32::from(method.max_stack());
            let routine = Routine { method, entry: 0, parameter_slots, local_slots, frame_slots };
            add(&mut self.routines, routine)
        }))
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
            Instruction::String(text) => {
                let string = Held::new(Object::string(text.to_string()), text.len());
                Code::String(add(&mut self.strings, string))
            }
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
            Instruction::If(condition) => Code::jump(*condition, targets.next()?)?,
            Instruction::Switch(keys) => {
                let targets = targets.take(1 + keys.len()).collect();
                Code::Switch(add(&mut self.switches, Switch { keys, targets }))
            }
            Instruction::GetStatic(field) => {
                Code::GetStatic(slots([field.ty()]), self.field(field))
            }
            Instruction::PutStatic(field) => {
                Code::PutStatic(slots([field.ty()]), self.field(field))
            }
            Instruction::Invoke(how, method) => self.call(*how, method)?,
            Instruction::NewArray(ty, sizes) => {
                Code::NewArray(*sizes, add(&mut self.array_types, ty))
            }
            // Whatever uses the object checks what it is.
            Instruction::CheckCast(_) => Code::Nop,
            _ => return None,
        })
    }

    fn field(&mut self, field: &'c FieldRef) -> u32 {
        let next = self.fields.len() as u32;
        *self.fields.entry(field.name()).or_insert(next)
    }

    fn call(&mut self, how: Invoke, method: &'c MethodRef) -> Option<Code> {
        // These are each little more than one instruction, and as common.
        match method.name() {
            "$narrow" => return Some(Code::NarrowWatched),
            "$store" => return Some(Code::Aastore),
            _ => {}
        }
        let Some(native) = native::find(method) else {
            return self.routine(method.name(), method.descriptor()).map(Code::Call);
        };
        let popped = slots(method.parameters()) + u8::from(how != Invoke::Static);
        Some(Code::Native(popped, slots(method.result()), add(&mut self.natives, native)))
    }
}

fn slots<'t>(types: impl IntoIterator<Item = &'t Type>) -> u8 {
    types.into_iter().map(|ty| ty.kind().slots() as u8).sum()
}

/// Adds to a table, and gives the index.
fn add<T>(table: &mut Vec<T>, item: T) -> u32 {
    table.push(item);
    table.len() as u32 - 1
}
