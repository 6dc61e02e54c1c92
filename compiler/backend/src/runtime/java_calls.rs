//! Shorthand for calling the JDK, with signatures as [`java`] reads them.

use jvm_emit::{Builder, ClassName, Invoke, Op, Slot};

use crate::symbols::java;

pub(super) trait JavaCalls {
    /// Calls an instance method.
    fn send(&mut self, signature: &str) -> &mut Self;
    /// Calls a static method.
    fn apply(&mut self, signature: &str) -> &mut Self;
    /// Pushes a new object twice, for [`construct`](Self::construct).
    fn allocate(&mut self, class: &str) -> &mut Self;
    fn construct(&mut self, class: &str, parameters: &str) -> &mut Self;
    /// Pushes `System.in`, `System.out` or `System.err`.
    fn stream(&mut self, name: &str, class: &str) -> &mut Self;
    /// Pushes a new stream that writes to the process's standard output.
    fn open_standard_output(&mut self) -> &mut Self;
    /// Pops an exception of any class, and pushes its message.
    fn message(&mut self) -> &mut Self;
    /// Joins the two strings on top.
    fn concat(&mut self) -> &mut Self;
    /// Pushes a new exception with the message that `message` pushes.
    fn exception(&mut self, class: &str, message: impl FnOnce(&mut Self) -> &mut Self)
    -> &mut Self;
    /// Declares a local, and pops into it.
    fn keep(&mut self, ty: &str) -> Slot;
}

impl JavaCalls for Builder {
    fn send(&mut self, signature: &str) -> &mut Self {
        self.invoke(Invoke::Virtual, &java::method(signature))
    }

    fn apply(&mut self, signature: &str) -> &mut Self {
        self.invoke(Invoke::Static, &java::method(signature))
    }

    fn allocate(&mut self, class: &str) -> &mut Self {
        self.new_object(&java::class(class)).op(Op::Dup)
    }

    fn construct(&mut self, class: &str, parameters: &str) -> &mut Self {
        self.invoke(Invoke::Special, &java::method(&format!("{class}.<init>({parameters})")))
    }

    fn stream(&mut self, name: &str, class: &str) -> &mut Self {
        self.get_static(&java::field("System", name, class))
    }

    fn open_standard_output(&mut self) -> &mut Self {
        self.allocate("FileOutputStream")
            .get_static(&java::field("FileDescriptor", "out", "FileDescriptor"))
            .construct("FileOutputStream", "FileDescriptor")
    }

    fn message(&mut self) -> &mut Self {
        self.upcast(&ClassName::throwable()).send("Throwable.getMessage() String")
    }

    fn concat(&mut self) -> &mut Self {
        self.send("String.concat(String) String")
    }

    fn exception(
        &mut self,
        class: &str,
        message: impl FnOnce(&mut Self) -> &mut Self,
    ) -> &mut Self {
        let parameter = if class == "AssertionError" { "Object" } else { "String" };
        message(self.allocate(class)).construct(class, parameter).upcast(&ClassName::throwable())
    }

    fn keep(&mut self, ty: &str) -> Slot {
        let slot = self.local(&java::ty(ty));
        self.store(slot);
        slot
    }
}
