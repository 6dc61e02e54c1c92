//! The types that a program uses.

use std::fmt;

use super::Writer;

#[derive(Clone, PartialEq)]
pub(super) enum Type {
    Int,
    Long,
    Bool,
    String,
    Array(Box<Type>),
    /// Always that of a declared function, so that it has a value.
    Function(Box<Signature>),
}

#[derive(Clone, PartialEq)]
pub(super) struct Signature {
    pub parameters: Vec<Type>,
    pub result: Option<Type>,
}

impl Type {
    pub fn array(&self) -> Type {
        Type::Array(Box::new(self.clone()))
    }

    pub fn is_printable(&self) -> bool {
        match self {
            Type::Array(element) => element.is_printable(),
            _ => self.has_safe_default(),
        }
    }

    /// Whether its default can be used without a fault.
    pub fn has_safe_default(&self) -> bool {
        !matches!(self, Type::Array(_) | Type::Function(_))
    }

    /// Whether indexing a value of this type, once or more, gives an `element`.
    pub fn holds(&self, element: &Type) -> bool {
        matches!(self, Type::Array(inner) if **inner == *element || inner.holds(element))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Int => f.write_str("int"),
            Type::Long => f.write_str("long"),
            Type::Bool => f.write_str("bool"),
            Type::String => f.write_str("string"),
            Type::Array(element) => write!(f, "{element}[]"),
            Type::Function(it) => {
                let parameters = Vec::from_iter(it.parameters.iter().map(Type::to_string));
                let result = it.result.as_ref().map_or("void".into(), Type::to_string);
                match parameters.as_slice() {
                    [] => write!(f, "(void -> {result})"),
                    all => write!(f, "(({}) -> {result})", all.join(", ")),
                }
            }
        }
    }
}

impl Writer<'_, '_> {
    pub fn scalar_type(&mut self) -> Type {
        use Type::{Bool, Int, Long};
        self.dice.pick(&[Int, Int, Int, Int, Long, Long, Bool, Bool, Type::String])
    }

    pub fn any_type(&mut self) -> Type {
        let function = self.dice.pick_from(&self.functions).map(|it| it.signature.clone());
        let mut ty = match function.filter(|_| self.dice.chance(16)) {
            Some(signature) => Type::Function(Box::new(signature)),
            None => self.scalar_type(),
        };
        for _ in 0..self.dice.pick(&[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3]) {
            ty = ty.array();
        }
        ty
    }

    pub fn printable_type(&mut self) -> Type {
        Some(self.any_type()).filter(Type::is_printable).unwrap_or(Type::Int)
    }

    pub fn result_type(&mut self) -> Option<Type> {
        self.dice.chance(80).then(|| self.any_type())
    }

    /// With a chance of `sharing` in a hundred, it is that of an earlier function.
    pub fn signature(&mut self, sharing: usize) -> Signature {
        // Functions that share a type give its dispatcher a choice.
        let earlier = self.dice.pick_from(&self.functions).map(|it| it.signature.clone());
        earlier.filter(|_| self.dice.chance(sharing)).unwrap_or_else(|| {
            let parameters = match self.dice.below(200) {
                // About as many slots as a JVM method can take.
                0 => (0..200 + self.dice.below(20)).map(|_| self.scalar_type()).collect(),
                count => (0..count % 4).map(|_| self.any_type()).collect(),
            };
            Signature { parameters, result: self.result_type() }
        })
    }
}
