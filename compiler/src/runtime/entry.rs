//! How a program starts, and the constants that its support code asks for.

use jvm_emit::{
    Access, Builder, Bytecode, Class, ClassName, Condition, Error, Invoke, MethodRef, Op,
};

use super::{JavaCalls, Runtime};
use crate::lower::string;
use crate::symbols::Support;

pub(super) const SOURCE: &str = "$source() String";
pub(super) const LINES: &str = "$lines() String";
const STACK_SIZE: &str = "$stackSize() long";

/// The exit status that stands if the program's thread dies of something that is not a fault.
const INTERNAL_ERROR: i32 = 70;

/// What differs between the support code of two programs.
pub(crate) struct Constants<'c> {
    pub file_name: &'c str,
    pub far_lines: &'c str,
    pub stack_bytes: i64,
}

/// A method for each constant, so that the code that uses them is the same in every program.
pub(crate) fn constants(runtime: &Runtime, constants: &Constants) -> Result<Vec<Bytecode>, Error> {
    let start = |signature| Builder::static_method(Access::PACKAGE, &runtime.own_method(signature));
    let text = |signature, text| {
        let mut code = start(signature)?;
        code.write(|w| string(runtime.symbols, text, w).return_value::<()>().pure(()));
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
    let mut main =
        class.method(Access::PUBLIC | Access::STATIC, "main", "([Ljava/lang/String;)V")?;
    let (arguments, success) = (main.parameters()[0], main.label());
    main.load(arguments)
        .put_static(&runtime.arguments)
        .int(INTERNAL_ERROR)
        .put_static(&runtime.status);
    runtime.call(&mut main, Support::IsTerminal).int(1).op(Op::Ixor).put_static(&runtime.buffered);
    runtime.instance(main.allocate("Thread").op(Op::AconstNull));
    main.string("main").invoke(Invoke::Static, &runtime.own_method(STACK_SIZE));
    main.construct("Thread", "ThreadGroup, Runnable, String, long");
    main.op(Op::Dup).send("Thread.start()").send("Thread.join()");
    main.get_static(&runtime.status).jump_if(Condition::Zero, success);
    main.get_static(&runtime.status).apply("System.exit(int)").attach(success).leave();

    let mut run = class.method(Access::PUBLIC, "run", "()V")?;
    runtime
        .call(run.get_static(&runtime.arguments), Support::Execute)
        .put_static(&runtime.status)
        .leave();
    Ok([main, run])
}

pub(crate) fn constructor(class: &Class, superclass: &str) -> Result<Builder, Error> {
    let mut code = class.method(Access::PACKAGE, "<init>", "()V")?;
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
    let mut code = class.method(Access::STATIC, "<clinit>", "()V")?;
    code.allocate("StringBuilder").construct("StringBuilder", "").put_static(&runtime.output);
    code.invoke(Invoke::Static, runtime.symbols.setup()).leave();
    Ok(code)
}

impl Runtime<'_, '_> {
    /// Pushes a new object of the program's class.
    pub(super) fn instance<'c>(&self, code: &'c mut Builder) -> &'c mut Builder {
        code.new_object(&self.symbols.class)
            .op(Op::Dup)
            .invoke(Invoke::Special, &self.own_method("<init>()"))
    }
}
