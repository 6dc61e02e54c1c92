//! The rules for arrays, fields, calls and construction.

use smallvec::{SmallVec, smallvec};

use super::{Checked, Context, Phase, State, Value, needs, require};
use crate::{ClassName, FieldRef, Instruction, Invoke, Kind, MethodRef, Op, Type};

impl Op {
    /// The load and the store for arrays of `element`.
    pub(crate) fn for_elements(element: &Type) -> [Op; 2] {
        match element {
            Type::Boolean | Type::Byte => [Op::Baload, Op::Bastore],
            Type::Short => [Op::Saload, Op::Sastore],
            Type::Char => [Op::Caload, Op::Castore],
            Type::Int => [Op::Iaload, Op::Iastore],
            Type::Long => [Op::Laload, Op::Lastore],
            Type::Float => [Op::Faload, Op::Fastore],
            Type::Double => [Op::Daload, Op::Dastore],
            Type::Reference(_) => [Op::Aaload, Op::Aastore],
        }
    }
}

impl State {
    /// The array type that is `depth` values below the top, and its element type.
    pub fn array_at(&self, depth: usize) -> Option<(&Value, &Type)> {
        match self.values.iter().nth_back(depth)? {
            array @ Value::Reference(class) => Some((array, class.element()?)),
            _ => None,
        }
    }

    /// A bare `null` is not taken for an array: cast it first.
    pub(super) fn array_op(&mut self, op: Op, context: &Context) -> Checked {
        let (operands, shape): (usize, &[&str]) = match op.growth() {
            _ if op == Op::Arraylength => (1, &["an array"]),
            -1 | 0 => (2, &["an array of its type", "int"]),
            _ => (3, &["an array of its type", "int", "an element"]),
        };
        let suits =
            |(_, element): &(_, &Type)| operands == 1 || Op::for_elements(element).contains(&op);
        let (array, element) =
            self.array_at(operands - 1).filter(suits).ok_or_else(|| needs(shape))?;
        // The JVM checks the class of a stored reference when the code runs.
        let stored = if operands == 3 { Value::of_kind(element.kind()) } else { Value::Int };
        let loaded =
            [Some(Value::Int), Some(element.into()), None].into_iter().nth(operands - 1).flatten();
        self.pop(&[array.clone(), Value::Int, stored][..operands], context)?;
        self.values.extend(loaded);
        Ok(())
    }

    pub(super) fn object_instruction(
        &mut self,
        instruction: &Instruction,
        context: &Context,
    ) -> Checked {
        let result = match instruction {
            Instruction::GetStatic(field) => field.ty().into(),
            Instruction::PutStatic(field) => return self.pop(&[field.ty().into()], context),
            Instruction::GetField(field) => {
                self.pop(&[Value::Reference(field.class().clone())], context)?;
                field.ty().into()
            }
            Instruction::PutField(field) => return self.put_field(field, context),
            Instruction::Invoke(how, method) => return self.invoke(*how, method, context),
            Instruction::New(class, number) => {
                require(class.element().is_none(), "cannot make an array")?;
                Value::Uninitialized(class.clone(), *number)
            }
            Instruction::NewArray(array, sizes) => {
                let sizes = usize::from(*sizes);
                require(
                    (1..=array.dimensions()).contains(&sizes),
                    "needs from one size to one for each dimension",
                )?;
                self.pop(&vec![Value::Int; sizes], context)?;
                Value::Reference(array.clone())
            }
            Instruction::CheckCast(class) | Instruction::Upcast(class) => {
                self.pop_objects(1, context)?;
                Value::Reference(class.clone())
            }
            _ => {
                debug_assert!(matches!(instruction, Instruction::InstanceOf(_)));
                self.pop_objects(1, context)?;
                Value::of_kind(Kind::Int)
            }
        };
        self.push(result)
    }

    fn put_field(&mut self, field: &FieldRef, context: &Context) -> Checked {
        self.pop(&[Value::Reference(field.class().clone()), field.ty().into()], context)
    }

    fn invoke(&mut self, how: Invoke, method: &MethodRef, context: &Context) -> Checked {
        require(method.name() != "<clinit>", "calls a class initialiser")?;
        require(
            how == Invoke::Special || !method.is_constructor(),
            "calls a constructor, which needs invokespecial",
        )?;
        require(
            how != Invoke::Virtual || !method.is_in_interface(),
            "calls an interface's method",
        )?;
        require(how != Invoke::Interface || method.is_in_interface(), "calls a class's method")?;
        require(
            how == Invoke::Static || method.parameter_slots() < 255,
            "passes more than 255 slots",
        )?;
        let mut wanted: SmallVec<[Value; 8]> = match how {
            Invoke::Static => smallvec![],
            Invoke::Virtual => smallvec![Value::Reference(method.class().clone())],
            // The JVM checks that the receiver implements the interface when the code runs.
            Invoke::Interface => smallvec![Value::Reference(ClassName::object())],
            Invoke::Special if method.is_constructor() => {
                smallvec![self.constructed(method, context)?]
            }
            Invoke::Special => {
                let related = context.owner.as_ref().filter(|owner| {
                    owner.name == *method.class()
                        || owner.supertypes().any(|it| it == method.class())
                });
                require(
                    related.is_some(),
                    "calls a method of neither this class nor a direct supertype",
                )?;
                smallvec![Value::Reference(context.method.class().clone())]
            }
        };
        wanted.extend(method.parameters().iter().map(Value::from));
        self.pop(&wanted, context)?;
        if method.is_constructor() {
            self.initialize(&wanted[0], context);
        }
        self.values.extend(method.result().map(Value::from));
        Ok(())
    }

    /// The object that a call of `constructor` would construct.
    fn constructed(
        &self,
        constructor: &MethodRef,
        context: &Context,
    ) -> Result<Value, Box<super::Refusal>> {
        let class = constructor.class();
        let own_or_super = context
            .owner
            .as_ref()
            .is_some_and(|owner| [&owner.name, &owner.superclass].contains(&class));
        match self.values.iter().nth_back(constructor.parameters().len()) {
            Some(object @ Value::Uninitialized(made, _)) if made == class => Ok(object.clone()),
            Some(Value::UninitializedThis) if own_or_super => Ok(Value::UninitializedThis),
            _ => {
                let parameters = constructor.parameters().iter().map(Value::from);
                Err(needs([Value::Uninitialized(class.clone(), 0)].into_iter().chain(parameters)))
            }
        }
    }

    fn initialize(&mut self, object: &Value, context: &Context) {
        let class = match object {
            Value::Uninitialized(class, _) => class,
            _ => {
                self.phase = Phase::Ordinary;
                context.method.class()
            }
        };
        for copy in self.values.iter_mut().filter(|value| *value == object) {
            *copy = Value::Reference(class.clone());
        }
    }
}
