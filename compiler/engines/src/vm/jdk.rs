//! The methods of the JDK that call back into the program, or that give its constants.
//!
//! The VM has them as bytecode, in static methods that take the receiver first.

use std::sync::LazyLock;

use jvm_emit::{
    Access, Builder, Class, ClassName, Condition, Error, Invoke, Method, MethodRef, Op,
};

/// The class of these methods, and of the native ones that they call.
pub(super) const CLASS: &str = "java/lang/Vm";

const OBJECT: &str = "java/lang/Object";
const TO_STRING: (&str, &str) = ("toString", "()Ljava/lang/String;");
const EQUALS: (&str, &str) = ("equals", "(Ljava/lang/Object;)Z");
const HASH_CODE: (&str, &str) = ("hashCode", "()I");
const OBJECT_TO_STRING: &str = "(Ljava/lang/Object;)Ljava/lang/String;";

static METHODS: LazyLock<Vec<Method>> =
    LazyLock::new(|| assemble().expect("the methods are well typed"));

/// Those of `Object`, each after its name and its descriptor there.
pub(super) fn virtual_methods<'c>() -> impl Iterator<Item = ((&'c str, &'c str), &'c Method)> + Clone
{
    [TO_STRING, EQUALS, HASH_CODE].into_iter().zip(METHODS.iter())
}

/// The code of a static method of `String`, if it is here.
pub(super) fn of_string(method: &MethodRef) -> Option<&'static Method> {
    let is_it = |it: &&Method| {
        let own = it.reference();
        (own.name(), own.descriptor()) == (method.name(), method.descriptor())
    };
    METHODS.iter().find(is_it).filter(|_| *method.class() == ClassName::string())
}

fn assemble() -> Result<Vec<Method>, Error> {
    let class = Class::new(CLASS)?;
    let start = |name, descriptor| class.method(Access::STATIC, name, descriptor);
    let of_object = |(name, descriptor)| MethodRef::new(OBJECT, name, descriptor);
    let native = |name, descriptor| MethodRef::new(CLASS, name, descriptor);
    let forward = |name, descriptor| {
        let mut code = start(name, descriptor)?;
        code.parameters().into_iter().for_each(|it| _ = code.load(it));
        code.invoke(Invoke::Static, &native(name, descriptor)?).leave();
        Ok::<_, Error>(code)
    };

    let mut to_string = start("toString", OBJECT_TO_STRING)?;
    let (this, other) = (to_string.parameters()[0], to_string.label());
    to_string.load(this).instance_of(&ClassName::string()).jump_if(Condition::Zero, other);
    to_string.load(this).check_cast(&ClassName::string()).leave();
    to_string.attach(other).load(this).op(Op::Dup).invoke(Invoke::Virtual, &of_object(HASH_CODE)?);
    let describe = native("describe", "(Ljava/lang/Object;I)Ljava/lang/String;")?;
    to_string.invoke(Invoke::Static, &describe).leave();

    let mut of_reference = start("valueOf", OBJECT_TO_STRING)?;
    let (value, null) = (of_reference.parameters()[0], of_reference.label());
    of_reference.load(value).jump_if(Condition::Null, null);
    of_reference.load(value).invoke(Invoke::Virtual, &of_object(TO_STRING)?).leave();
    of_reference.attach(null).string("null").leave();

    let mut of_boolean = start("valueOf", "(Z)Ljava/lang/String;")?;
    let (value, no) = (of_boolean.parameters()[0], of_boolean.label());
    of_boolean.load(value).jump_if(Condition::Zero, no).string("true").leave();
    of_boolean.attach(no).string("false").leave();

    let equals = forward("equals", "(Ljava/lang/Object;Ljava/lang/Object;)Z")?;
    let hash_code = forward("hashCode", "(Ljava/lang/Object;)I")?;
    [to_string, equals, hash_code, of_reference, of_boolean]
        .into_iter()
        .map(Builder::build)
        .collect()
}
