//! The class that `java` is asked to run, which calls the program's `main`:
//!
//! ```java
//! public static void main(String[] arguments) {
//!     Main.$useStandardOutput();
//!     new File(System.getProperty("impc.launcher")).delete();
//!     for (int i = 0; i < arguments.length; i++)
//!         arguments[i] = URLDecoder.decode(arguments[i], "UTF-8");
//!     Main.main(arguments);
//! }
//! ```
//!
//! It deletes its own file as a sign that the JVM has started and has loaded the program. An exit
//! status cannot say that, as `java` fails with 1 just as a program can.

use impc_base::OutputFile;
use jvm_emit::{Access, Class, ClassName, Condition, Error, Invoke, MethodRef, Op, Type};

/// It is in ASCII, because `java` decodes its command line by the locale. No program has a class
/// of this name.
pub(super) const CLASS: &str = "$$Launcher";
pub(super) const FILE: &str = "$$Launcher.class";
/// The system property that holds the path of its file.
pub(super) const PATH: &str = "impc.launcher";

/// An argument as the launcher takes it: in ASCII, because `java` decodes its command line by the
/// locale.
pub(super) fn encode(argument: &str) -> String {
    let encode = |byte: u8| match byte {
        b'=' | b'-' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    };
    argument.bytes().map(encode).collect()
}

pub(super) fn class_file(program: &str) -> OutputFile {
    OutputFile::new(FILE, assemble(program).expect("the launcher is well typed"))
}

fn assemble(program: &str) -> Result<Vec<u8>, Error> {
    const MAIN: &str = "([Ljava/lang/String;)V";
    const STRING: &str = "Ljava/lang/String;";
    let use_standard_output = MethodRef::new(program, "$useStandardOutput", "()V")?;
    let main = MethodRef::new(program, "main", MAIN)?;
    let property =
        MethodRef::new("java/lang/System", "getProperty", &format!("({STRING}){STRING}"))?;
    let new_file = MethodRef::new("java/io/File", "<init>", &format!("({STRING})V"))?;
    let delete = MethodRef::new("java/io/File", "delete", "()Z")?;
    let decode =
        MethodRef::new("java/net/URLDecoder", "decode", &format!("({STRING}{STRING}){STRING}"))?;

    let mut class = Class::new(CLASS)?;
    let mut code = class.method(Access::PUBLIC | Access::STATIC, "main", MAIN)?;
    code.invoke(Invoke::Static, &use_standard_output);

    code.new_object(&ClassName::new("java/io/File")?).op(Op::Dup);
    code.string(PATH).invoke(Invoke::Static, &property);
    code.invoke(Invoke::Special, &new_file).invoke(Invoke::Virtual, &delete).op(Op::Pop);

    let (arguments, index) = (code.parameters()[0], code.local(&Type::Int));
    let (next, decoded) = (code.label(), code.label());
    code.attach(next).load(index).load(arguments).op(Op::Arraylength);
    code.jump_if(Condition::GreaterOrEqual, decoded);
    code.load(arguments).load(index).op(Op::Dup2).array_load();
    code.string("UTF-8").invoke(Invoke::Static, &decode).array_store();
    code.increment(index, 1).goto(next);

    code.attach(decoded).load(arguments).invoke(Invoke::Static, &main).leave();
    class.add_method(code.build()?)?;
    class.to_bytes()
}
