//! Jasmin text means what the class file means, or is refused.

use jvm_emit::{
    Access, Attribute, Builder, Class, ClassName, Condition, Invoke, MethodRef, Op, Type,
};

use crate::support::{
    assert_refused, build, call_super, class, holding, load, load_through_jasmin, method, ty,
};

const STRING: &str = "Ljava/lang/String;";
const OBJECT: &str = "java/lang/Object";

#[test]
fn a_method_reads_as_jasmin() {
    let counted = build("f(I)I", |code| {
        let (n, top, handler) = (code.parameters()[0], code.label(), code.label());
        let range = code.name(n, Some(("n", &Type::Int))).line(3).begin_try(&[(None, handler)]);
        code.attach(top).increment(n, -1).load(n).jump_if(Condition::Positive, top).end_try(range);
        code.line(4).load(n).leave().attach(handler).op(Op::Athrow);
    });
    let mut class = holding("Count", [counted.unwrap()]);
    class.set_source_file("count.imp").unwrap();
    let expected = "\
.source count.imp
.class public Count
.super java/lang/Object

.method public static f(I)I
  .limit stack 1
  .limit locals 1
  .catch all from L0 to L3 using L5
  .var 0 is n I from L0 to L6
L0:
  .line 3
  iinc 0 -1
  iload_0
  ifgt L0
L3:
  .line 4
  iload_0
  ireturn
L5:
  athrow
L6:
.end method
";
    assert_eq!(class.to_jasmin().unwrap(), expected);
}

#[test]
fn first_values_bridges_and_renamed_fields_read_as_jasmin() {
    let mut class = Class::new("A").unwrap();
    let fields = [
        ("to", Type::Int, (-1).into()),
        ("n", Type::Long, 2i64.into()),
        ("s", ty(STRING), "\"é".into()),
    ];
    for (name, ty, value) in fields {
        let field = class.add_field(Access::STATIC, name, &ty).unwrap();
        class.add_field_attribute(&field, Attribute::ConstantValue(value)).unwrap();
    }
    let mut code = class.method(Access::BRIDGE | Access::SYNTHETIC, "f", "()I").unwrap();
    code.get_static(class.fields().next().unwrap()).leave();
    class.add_method(code.build().unwrap()).unwrap();
    let expected = r#".class public A
.super java/lang/Object
.field static to$$ I = -1
.field static n J = 2L
.field static s Ljava/lang/String; = "\u0022\u00e9"

.method volatile f()I
  .synthetic
  .limit stack 1
  .limit locals 1
  getstatic A/to$$ I
  ireturn
.end method
"#;
    assert_eq!(class.to_jasmin_renaming_fields().unwrap(), expected);
}

#[test]
fn what_jasmin_cannot_express_is_an_error() {
    let with_code = |write: fn(&mut Builder) -> &mut Builder| {
        holding("A", [build("f()V", |code| _ = write(code).leave()).unwrap()]).to_jasmin()
    };
    for reserved in ["pop", "from", "aload_3", "ifnull", "lookupswitch"] {
        assert_refused(Class::new(reserved).unwrap().to_jasmin(), "one of its own words");
        let mut class = Class::new("A").unwrap();
        class.add_field(Access::PUBLIC, reserved, &Type::Int).unwrap();
        assert_refused(class.to_jasmin(), "Jasmin cannot express the field name");
    }
    assert_refused(
        with_code(|code| code.new_object(&class("swap"))),
        "in method f()V, Jasmin cannot",
    );
    assert_refused(with_code(|code| code.new_object(&class("a\nreturn"))), "not a Java identifier");
    assert_refused(
        with_code(|code| code.invoke(Invoke::Static, &method("A.1st()V"))),
        "identifier",
    );
    let direct = with_code(|code| {
        code.invoke(Invoke::Static, &MethodRef::in_interface("I", "f", "()V").unwrap())
    });
    assert_refused(direct, "a direct call of the interface's method");
    let mut interface = Class::declare(Access::INTERFACE, "I", OBJECT, &[]).unwrap();
    interface.add_method(build("f()V", |code| _ = code.leave()).unwrap()).unwrap();
    assert_refused(interface.to_jasmin(), "an interface's method that has code");
}

/// A class whose `result()` returns the object that `push` leaves.
fn giving(name: &str, push: impl FnOnce(&mut Builder) -> &mut Builder) -> Class {
    holding(name, [build("result()Ljava/lang/Object;", |code| _ = push(code).leave()).unwrap()])
}

fn boxed_long(code: &mut Builder) -> &mut Builder {
    code.invoke(Invoke::Static, &method("java/lang/Long.valueOf(J)Ljava/lang/Long;"))
}

/// Text as `Load.java` prints it.
fn printed(text: &str) -> String {
    let unit = |unit: u16| match u8::try_from(unit) {
        Ok(plain @ b' '..=b'~') => char::from(plain).to_string(),
        _ => format!("<{unit}>"),
    };
    text.encode_utf16().map(unit).collect()
}

/// Classes, each with what its `result()` has to print.
#[derive(Default)]
struct Cases(Vec<Class>, Vec<String>);

impl Cases {
    fn add(
        &mut self,
        expected: impl ToString,
        push: impl FnOnce(&mut Builder) -> &mut Builder,
    ) -> &mut Class {
        self.1.push(printed(&expected.to_string()));
        self.0.push(giving(&format!("Case{:03}", self.0.len()), push));
        self.0.last_mut().unwrap()
    }

    fn constants(&mut self) {
        let floats = [1e10, 1e-7, 1e16, -0.0, 0.1, f32::MAX, f32::MIN_POSITIVE / 8.0, 7.038531e-26];
        for value in floats.into_iter().chain([f32::NAN, -f32::NAN, f32::INFINITY, -f32::INFINITY])
        {
            self.add(value.to_bits().cast_signed(), |code| {
                code.float(value)
                    .invoke(Invoke::Static, &method("java/lang/Float.floatToRawIntBits(F)I"));
                boxed_long(code.op(Op::I2l))
            });
            for value in [value.into(), f64::from(value) * 1e200 / 3.0] {
                self.add(value.to_bits().cast_signed(), |code| {
                    let bits = method("java/lang/Double.doubleToRawLongBits(D)J");
                    boxed_long(code.double(value).invoke(Invoke::Static, &bits))
                });
            }
        }
        for value in [2, -1, i64::MIN, i64::MAX] {
            self.add(value, |code| boxed_long(code.long(value)));
        }
        let every_low_character: String = ('\0'..'\u{180}').collect();
        for text in ["", &every_low_character, "\\u0041\\n\"\n.end method\n; 😀\u{2028}\u{ffff}"]
        {
            self.add(text, |code| code.string(text));
        }
        self.add("class java.lang.String", |code| code.class(&ClassName::string()));
        self.add("class [[I", |code| code.class(&class("[[I")));
    }

    fn names(&mut self) {
        let odd = [
            "a b.imp",
            "\"q\".imp",
            "x\n.super A",
            "é😀.imp",
            "1.imp",
            "-x",
            ";c",
            "a:b=c",
            "\\u0041",
            ".imp",
        ];
        for file in odd {
            let class = self.add(format!("result({file}:65535)"), |code| {
                code.line(65_535).new_object(&ClassName::throwable()).op(Op::Dup);
                code.invoke(Invoke::Special, &method("java/lang/Throwable.<init>()V"));
                let trace =
                    method("java/lang/Throwable.getStackTrace()[Ljava/lang/StackTraceElement;");
                code.invoke(Invoke::Virtual, &trace).int(0).array_load();
                code.invoke(
                    Invoke::Virtual,
                    &method("java/lang/Object.toString()Ljava/lang/String;"),
                );
                let rest = method("java/lang/String.substring(I)Ljava/lang/String;");
                code.int("Case000.".len() as i32).invoke(Invoke::Virtual, &rest)
            });
            class.set_source_file(file).unwrap();
        }
        for name in ["pop", "from", ".line", "", "größe", "a b", "2"] {
            let class = self.add(name, |code| {
                let local = code.local(&Type::Int);
                let name_of_local =
                    Some((name, &Type::Int)).filter(|_| !name.is_empty() && name != ".line");
                code.name(local, name_of_local).string(name)
            });
            class.set_source_file(name).unwrap();
        }
        for name in ["pop", "default", "größe", "变量", "$"] {
            let own = format!("Case{:03}", self.0.len());
            let class = self.add(1, |code| {
                boxed_long(code.invoke(Invoke::Static, &method(&format!("{own}.{name}()J"))))
            });
            let field = class.add_field(Access::STATIC, &format!("{name}_"), &Type::Long).unwrap();
            let callee = build(&format!("{name}()J"), |code| {
                _ = code.long(1).put_static(&field).get_static(&field).leave()
            });
            class.add_method(callee.unwrap()).unwrap();
        }
    }

    fn an_interface(&mut self) {
        let mut interface =
            Class::declare(Access::PUBLIC | Access::INTERFACE, "Sized", OBJECT, &[]).unwrap();
        let size =
            interface.declare_method(Access::PUBLIC | Access::ABSTRACT, "size", "(J)J").unwrap();
        let mut sized =
            Class::declare(Access::PUBLIC | Access::FINAL, "Twice", OBJECT, &["Sized"]).unwrap();
        let mut code = sized.method(Access::PUBLIC, "<init>", "()V").unwrap();
        call_super(&mut code).leave();
        let constructor = sized.add_method(code.build().unwrap()).unwrap();
        let mut code = sized.method(Access::PUBLIC | Access::SYNCHRONIZED, "size", "(J)J").unwrap();
        let given = code.parameters()[1];
        code.load(given).op(Op::Dup2).op(Op::Ladd).leave();
        sized.add_method(code.build().unwrap()).unwrap();
        self.add(42, |code| {
            code.new_object(sized.name()).op(Op::Dup).invoke(Invoke::Special, &constructor);
            boxed_long(code.long(21).invoke(Invoke::Interface, &size))
        });
        self.0.extend([interface, sized]);
    }
}

#[test]
#[ignore = "needs a JVM and Jasmin"]
fn text_and_bytes_give_the_same_results() {
    let mut cases = Cases::default();
    cases.constants();
    cases.names();
    cases.an_interface();
    assert_eq!(load(&cases.0), cases.1);
    assert_eq!(load_through_jasmin(&cases.0), cases.1);
}
