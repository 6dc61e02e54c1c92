//! A class with a field, a constructor and a switch, through the builder that checks at run time.
//!
//! ```text
//! cargo run --example planet
//! java Planet
//! ```

use jvm_emit::{Access, Class, ClassName, Condition, Error, FieldRef, Invoke, MethodRef, Op, Type};

/// The class `Planet`, whose `main` prints the first five.
pub fn planet() -> Result<Class, Error> {
    let mut class = Class::new("Planet")?;
    let number = class.add_field(Access::PRIVATE | Access::FINAL, "number", &Type::Int)?;

    // Planet(int number) { super(); this.number = number; }
    let mut code = class.method(Access::PUBLIC, "<init>", "(I)V")?;
    let parameters = code.parameters();
    let (this, given) = (parameters[0], parameters[1]);
    code.load(this).invoke(Invoke::Special, &MethodRef::new("java/lang/Object", "<init>", "()V")?);
    code.load(this).load(given).put_field(&number).leave();
    let constructor = class.add_method(code.build()?)?;

    // String toString() { switch (number) { case 1: return "Mercury"; ... } }
    let mut code = class.method(Access::PUBLIC, "toString", "()Ljava/lang/String;")?;
    let this = code.parameters()[0];
    let (cases, default) = ([1, 2, 3, 4].map(|key| (key, code.label())), code.label());
    code.load(this).get_field(&number).switch(&cases, default);
    for ((_, case), name) in cases.into_iter().zip(["Mercury", "Venus", "Earth", "Mars"]) {
        code.attach(case).string(name).leave();
    }
    code.attach(default).string("a giant").leave();
    class.add_method(code.build()?)?;

    // do System.out.println(new Planet(++n)); while (n < 5);
    let mut code =
        class.method(Access::PUBLIC | Access::STATIC, "main", "([Ljava/lang/String;)V")?;
    let out = FieldRef::new("java/lang/System", "out", "Ljava/io/PrintStream;")?;
    let println = MethodRef::new("java/io/PrintStream", "println", "(Ljava/lang/Object;)V")?;
    let (n, again) = (code.local(&Type::Int), code.label());
    code.attach(again).increment(n, 1).get_static(&out);
    code.new_object(&ClassName::new("Planet")?).op(Op::Dup).load(n);
    code.invoke(Invoke::Special, &constructor).invoke(Invoke::Virtual, &println);
    code.load(n).int(5).jump_if(Condition::Less, again).leave();
    class.add_method(code.build()?)?;
    Ok(class)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    Ok(std::fs::write("Planet.class", planet()?.to_bytes()?)?)
}
