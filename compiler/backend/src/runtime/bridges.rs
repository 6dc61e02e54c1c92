//! Bridges: how Java calls a function that takes or gives an unbounded integer.

use jvm_emit::{Access, Error, Invoke, Method, MethodRef, Type};

use super::Runtime;
use crate::lower;
use crate::symbols::{Support, java};

impl Runtime<'_, '_> {
    /// A public method for each such function, with `BigInteger` where the function has `Number`.
    pub(crate) fn bridges(&self) -> Result<Vec<Method>, Error> {
        self.symbols.bridged().map(|(name, function)| self.bridge(name, function)).collect()
    }

    /// Whether some bridge converts a result.
    pub(super) fn bridges_a_result(&self) -> bool {
        let number = java::ty("Number");
        self.symbols.bridged().any(|(_, function)| function.result() == Some(&number))
    }

    fn bridge(&self, name: &str, function: &MethodRef) -> Result<Method, Error> {
        let (number, big_integer) = (java::class("Number"), java::ty("BigInteger"));
        let is_number = |ty: &Type| matches!(ty, Type::Reference(class) if *class == number);
        let public = |ty| if is_number(ty) { &big_integer } else { ty }.clone();
        let parameters = function.parameters().iter().map(public).collect();
        let result = function.result().map(public);
        let bridge = MethodRef::of(&self.symbols.class, name, parameters, result)?;

        let mut code = lower::start(Access::PUBLIC, &bridge, self.witnesses)?;
        for (slot, ty) in code.parameters().into_iter().zip(function.parameters()) {
            code.load(slot);
            if is_number(ty) {
                code.upcast(&number);
            }
        }
        code.invoke(Invoke::Static, function);
        if function.result().is_some_and(is_number) {
            self.call(&mut code, Support::ToBigInteger);
        }
        code.leave();
        code.build()
    }
}
