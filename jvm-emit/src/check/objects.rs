//! The rules for arrays, fields and casts.

use super::{Checked, Context, State, Value, is_vague, needs, needs_shape, require};
use crate::{ClassName, FieldRef, Instruction, Kind, Op, Type};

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
    /// The type of the elements of the array that is `depth` values below the top.
    pub fn element_at(&self, depth: usize) -> Option<&Type> {
        match self.values.iter().nth_back(depth)? {
            Value::Reference(class) => class.element(),
            _ => None,
        }
    }

    pub(super) fn array_op(&mut self, op: Op, context: &Context) -> Checked {
        let shape: &[&str] = match op.growth() {
            _ if op == Op::Arraylength => &["an array"],
            -1 | 0 => &["an array of its type", "int"],
            _ => &["an array of its type", "int", "an element"],
        };
        let rest =
            self.values.len().checked_sub(shape.len()).ok_or_else(|| needs_shape(shape, None))?;
        let element = match (&self.values[rest], self.element_at(shape.len() - 1)) {
            (_, Some(_)) | (Value::Null, _) if op == Op::Arraylength => Value::Int,
            (_, Some(element)) if Op::for_elements(element).contains(&op) => element.into(),
            (Value::Null, _) => element_of_null(op),
            (found, _) => {
                let may_be = matches!(found, Value::Reference(class) if is_vague(class));
                return Err(needs_shape(shape, may_be.then_some("use `check_cast` if it is one")));
            }
        };
        let is_store = shape.len() == 3;
        // The JVM checks the class of a stored reference when the code runs.
        let stored = match element.kind() {
            Kind::Reference if is_store => Value::Reference(ClassName::object()),
            kind => Value::least(kind),
        };
        self.pop(&[self.values[rest].clone(), Value::Int, stored][..shape.len()], context)?;
        if is_store { Ok(()) } else { self.push(element) }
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
            Instruction::Upcast(wanted) => {
                if let Some(Value::Reference(class)) = self.values.last() {
                    context
                        .may_be_subtype(class, wanted)
                        .then_some(())
                        .ok_or_else(|| needs([Value::Reference(wanted.clone())]))?;
                }
                self.pop_objects(1, context)?;
                Value::Reference(wanted.clone())
            }
            Instruction::CheckCast(class) => {
                self.pop_objects(1, context)?;
                Value::Reference(class.clone())
            }
            _ => {
                debug_assert!(matches!(instruction, Instruction::InstanceOf(_)));
                self.pop_objects(1, context)?;
                Value::Int
            }
        };
        self.push(result)
    }

    /// A constructor may set its own class's fields before it has called another.
    fn put_field(&mut self, field: &FieldRef, context: &Context) -> Checked {
        let object = match self.values.iter().nth_back(1) {
            Some(Value::UninitializedThis) if context.early_fields.contains(field) => {
                Value::UninitializedThis
            }
            _ => Value::Reference(field.class().clone()),
        };
        self.pop(&[object, field.ty().into()], context)
    }
}

/// What the verifier takes an element to be where the array is `null`.
fn element_of_null(op: Op) -> Value {
    match op {
        Op::Laload | Op::Lastore => Value::Long,
        Op::Faload | Op::Fastore => Value::Float,
        Op::Daload | Op::Dastore => Value::Double,
        Op::Aaload | Op::Aastore => Value::Null,
        _ => Value::Int,
    }
}
