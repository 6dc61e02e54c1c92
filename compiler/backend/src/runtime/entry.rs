//! How a program starts, and the constants that its support code asks for.

use jvm_emit::{
    Access, Builder, Bytecode, Class, ClassName, Condition, Error, Invoke, MethodRef, Op, Slot,
};

use super::faults::HALT;
use super::{JavaCalls, Runtime};
use crate::lower::{self, string, with_witnesses};
use crate::symbols::{Support, java};

pub(super) const SOURCE: &str = "$source() String";
pub(super) const LINES: &str = "$lines() String";
const STACK_SIZE: &str = "$stackSize() long";

/// The exit status that stands if the program's thread dies of something that is not a fault.
const INTERNAL_ERROR: i32 = 70;

/// What differs between the support code of two programs.
pub struct Constants<'c> {
    /// The file that faults name.
    pub file_name: &'c str,
    /// The table of [`far_lines`](crate::link::Contents::far_lines).
    pub far_lines: &'c str,
    /// The stack to ask for.
    pub stack_bytes: i64,
}

/// A method for each constant, so that the code that uses them is the same in every program.
pub fn constants(runtime: &Runtime, constants: &Constants) -> Result<Vec<Bytecode>, Error> {
    let start = |signature| {
        lower::start(Access::PACKAGE, &runtime.own_method(signature), runtime.witnesses)
    };
    let text = |signature, text| {
        let mut code = start(signature)?;
        code.write(|w| string(runtime.symbols, text, w).pure(()));
        code.leave();
        code.finish()
    };
    let mut stack_size = start(STACK_SIZE)?;
    stack_size.long(constants.stack_bytes).leave();
    Ok(vec![
        text(SOURCE, constants.file_name)?,
        text(LINES, constants.far_lines)?,
        stack_size.finish()?,
    ])
}

/// `main` and `run`. The program runs on a thread of its own, because only a new thread can be
/// given a stack for deep recursion.
pub(crate) fn launchers(runtime: &Runtime, class: &Class) -> Result<[Builder; 2], Error> {
    let mut main = runtime.start_in(
        class,
        Access::PUBLIC | Access::STATIC,
        "main",
        "([Ljava/lang/String;)V",
    )?;
    let (arguments, success) = (main.parameters()[0], main.label());
    if_launched(&mut main, 1, |code| runtime.call(code, Support::UseStandardOutput));
    main.load(arguments)
        .put_static(&runtime.arguments)
        .int(INTERNAL_ERROR)
        .put_static(&runtime.status);
    runtime.call(&mut main, Support::IsTerminal).int(1).op(Op::Ixor).put_static(&runtime.buffered);
    runtime.instance(main.allocate("Thread").op(Op::AconstNull));
    main.string("main").invoke(Invoke::Static, &runtime.own_method(STACK_SIZE));
    main.construct("Thread", "ThreadGroup, Runnable, String, long");
    main.op(Op::Dup).send("Thread.start()").send("Thread.join()");
    // A Java caller may go on to call functions, and then nothing would empty the buffer.
    main.int(0).put_static(&runtime.buffered);
    main.get_static(&runtime.status).jump_if(Condition::Zero, success);
    main.get_static(&runtime.status).apply("System.exit(int)").attach(success).leave();

    let mut run = runtime.start_in(class, Access::PUBLIC, "run", "()V")?;
    runtime
        .call(run.get_static(&runtime.arguments), Support::Execute)
        .put_static(&runtime.status)
        .leave();
    Ok([main, run])
}

/// Runs `then` if there are only so many `frames`, which means that `java` itself has made the call.
pub(super) fn if_launched(
    code: &mut Builder,
    frames: i32,
    then: impl FnOnce(&mut Builder) -> &mut Builder,
) {
    let called_by_code = code.label();
    code.allocate("Throwable").construct("Throwable", "");
    code.send("Throwable.getStackTrace() StackTraceElement[]").op(Op::Arraylength);
    then(code.int(frames).jump_if(Condition::NotEqual, called_by_code)).attach(called_by_code);
}

pub(crate) fn constructor(
    runtime: &Runtime,
    class: &Class,
    superclass: &str,
) -> Result<Builder, Error> {
    let mut code = runtime.start_in(class, Access::PACKAGE, "<init>", "()V")?;
    let this = code.parameters()[0];
    code.load(this)
        .invoke(
            Invoke::Special,
            &MethodRef::of(&ClassName::new(superclass)?, "<init>", Vec::new(), None)?,
        )
        .leave();
    Ok(code)
}

/// `<clinit>`, which makes the functions ready for a Java caller that never runs `main`.
pub(crate) fn initialiser(runtime: &Runtime, class: &Class) -> Result<Builder, Error> {
    let mut code = runtime.start_in(class, Access::STATIC, "<clinit>", "()V")?;
    code.allocate("StringBuilder").construct("StringBuilder", "").put_static(&runtime.output);
    code.invoke(Invoke::Static, runtime.symbols.setup()).leave();
    Ok(code)
}

impl Runtime<'_, '_> {
    /// Runs the top-level statements on this thread, to their end or to `halt`. Whatever else stops
    /// them reaches the caller as an exception.
    pub(super) fn top_level(&self, code: &mut Builder, arguments: Slot) {
        code.load(arguments).put_static(&self.arguments);
        code.load(arguments).op(Op::Arraylength).new_array(&java::class("boolean[]"), 1);
        code.put_static(&self.taken);

        let (stopped, halted) = (code.label(), code.label());
        let range = code.begin_try(&[(Some(java::class(HALT)), stopped)]);
        code.invoke(Invoke::Static, self.symbols.script()).end_try(range).leave();
        code.attach(stopped).upcast(&ClassName::throwable()).op(Op::Dup);
        code.send("Throwable.getCause() Throwable").jump_if(Condition::Null, halted);
        code.op(Op::Athrow).attach(halted).op(Op::Pop).leave();
    }

    pub(super) fn top_level_without_arguments(&self, code: &mut Builder) {
        self.call(code.int(0).new_array(&java::class("String[]"), 1), Support::TopLevel).leave();
    }

    fn start_in(
        &self,
        class: &Class,
        access: Access,
        name: &str,
        descriptor: &str,
    ) -> Result<Builder, Error> {
        class.method(access, name, descriptor).map(|code| with_witnesses(code, self.witnesses))
    }

    /// Pushes a new object of the program's class.
    pub(super) fn instance<'c>(&self, code: &'c mut Builder) -> &'c mut Builder {
        code.new_object(&self.symbols.class)
            .op(Op::Dup)
            .invoke(Invoke::Special, &self.own_method("<init>()"))
    }
}
