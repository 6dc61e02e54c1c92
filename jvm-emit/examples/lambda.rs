//! A Java lambda that captures a variable, made as javac makes it: through `LambdaMetafactory`.
//!
//! ```text
//! cargo run --example lambda
//! java Adder
//! ```

use jvm_emit::{
    Access, Bootstrap, CallSite, Class, Error, FieldRef, Invoke, MethodHandle, MethodRef,
    MethodType, Op, Type,
};

const METAFACTORY: &str = "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;\
    Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodHandle;\
    Ljava/lang/invoke/MethodType;)Ljava/lang/invoke/CallSite;";

/// The class `Adder`, whose `main` prints 42.
pub fn adder() -> Result<Class, Error> {
    let mut class = Class::new("Adder")?;

    // The body of `x -> step + x`. What it captures comes first.
    let hidden = Access::PRIVATE | Access::STATIC | Access::SYNTHETIC;
    let mut code = class.method(hidden, "lambda$main$0", "(II)I")?;
    let parameters = code.parameters();
    code.load(parameters[0]).load(parameters[1]).op(Op::Iadd).leave();
    let body = MethodHandle::invoke(Invoke::Static, &class.add_method(code.build()?)?)?;

    // The call site takes what is captured, and gives an object whose `applyAsInt` runs the body.
    let factory = MethodRef::new("java/lang/invoke/LambdaMetafactory", "metafactory", METAFACTORY)?;
    let shape = MethodType::parse("(I)I")?;
    let arguments = vec![shape.clone().into(), body.into(), shape.into()];
    let bootstrap = Bootstrap::new(MethodHandle::invoke(Invoke::Static, &factory)?, arguments)?;
    let site = CallSite::new("applyAsInt", "(I)Ljava/util/function/IntUnaryOperator;", &bootstrap)?;

    // int step = 40; IntUnaryOperator add = x -> step + x; System.out.println(add.applyAsInt(2));
    let operator = "java/util/function/IntUnaryOperator";
    let apply = MethodRef::in_interface(operator, "applyAsInt", "(I)I")?;
    let out = FieldRef::new("java/lang/System", "out", "Ljava/io/PrintStream;")?;
    let println = MethodRef::new("java/io/PrintStream", "println", "(I)V")?;
    let mut code =
        class.method(Access::PUBLIC | Access::STATIC, "main", "([Ljava/lang/String;)V")?;
    let step = code.int(40).store_new(&Type::Int);
    let add = code.load(step).invoke_dynamic(&site).store_new(&apply.class().clone().into());
    code.get_static(&out).load(add).int(2).invoke(Invoke::Interface, &apply);
    code.invoke(Invoke::Virtual, &println).leave();
    class.add_method(code.build()?)?;
    Ok(class)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    Ok(std::fs::write("Adder.class", adder()?.to_bytes()?)?)
}
