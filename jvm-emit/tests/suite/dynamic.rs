//! `invokedynamic`, method handles, dynamic constants, and the versions that have them.

use jvm_emit::typed::{Empty, Gives, Ref};
use jvm_emit::{
    Access, Attribute, Bootstrap, Builder, CallSite, Class, Constant, DynamicConstant, FieldRef,
    Invoke, MethodHandle, MethodRef, MethodType, Op, Version,
};

use crate::support::{assert_refused, build, class, holding, load, method, ty};

const LOOKUP: &str = "Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;";

fn handle(how: Invoke, text: &str) -> MethodHandle {
    MethodHandle::invoke(how, &method(text)).unwrap()
}

/// What a handle gives for some arguments.
fn computed(descriptor: &str, callee: MethodHandle, arguments: &[Constant]) -> Constant {
    let invoke = format!(
        "java/lang/invoke/ConstantBootstraps.invoke({LOOKUP}Ljava/lang/Class;\
         Ljava/lang/invoke/MethodHandle;[Ljava/lang/Object;)Ljava/lang/Object;"
    );
    let arguments = [&[callee.into()], arguments].concat();
    let bootstrap = Bootstrap::new(handle(Invoke::Static, &invoke), arguments).unwrap();
    DynamicConstant::new("_", ty(descriptor), &bootstrap).unwrap().into()
}

fn doubled(times: usize) -> Constant {
    let sum = || handle(Invoke::Static, "java/lang/Long.sum(JJ)J");
    (0..times).fold(1_i64.into(), |half: Constant, _| computed("J", sum(), &[half.clone(), half]))
}

fn concatenation(descriptor: &str, recipe: &str) -> CallSite {
    let factory = format!(
        "java/lang/invoke/StringConcatFactory.makeConcatWithConstants({LOOKUP}\
         Ljava/lang/invoke/MethodType;Ljava/lang/String;[Ljava/lang/Object;)Ljava/lang/invoke/CallSite;"
    );
    let bootstrap = Bootstrap::new(handle(Invoke::Static, &factory), vec![recipe.into()]).unwrap();
    CallSite::new("concat", descriptor, &bootstrap).unwrap()
}

/// A class whose `result()` gives the constant as text.
fn showing(nth: usize, constant: Constant) -> Class {
    let site = concatenation(&format!("({})Ljava/lang/String;", constant.ty()), "\u{1}");
    let made = build("result()Ljava/lang/String;", |code| {
        _ = code.constant(constant).invoke_dynamic(&site).leave()
    });
    let mut class = holding(&format!("Shows{nth}"), [made.unwrap()]);
    class.set_version(Version::java(11).unwrap());
    class
}

#[test]
#[ignore = "needs a JVM"]
fn every_kind_of_constant_and_handle_links() {
    let (string, point) = ("Ljava/lang/String;", "java/awt/Point");
    let x = FieldRef::new(point, "x", "I").unwrap();
    let made = computed(
        "Ljava/awt/Point;",
        handle(Invoke::Special, &format!("{point}.<init>(II)V")),
        &[3.into(), 4.into()],
    );
    let length = MethodRef::in_interface("java/lang/CharSequence", "length", "()I").unwrap();
    let most = FieldRef::new("java/lang/Byte", "MAX_VALUE", "B").unwrap();
    let cases: [(Constant, &str); 8] = [
        (MethodType::parse("(I[J)V").unwrap().into(), "(int,long[])void"),
        (MethodHandle::put_field(&x).into(), "MethodHandle(Point,int)void"),
        (computed("I", MethodHandle::get_field(&x), &[made]), "3"),
        (computed("B", MethodHandle::get_static(&most), &[]), "127"),
        (
            computed(
                "I",
                MethodHandle::invoke(Invoke::Interface, &length).unwrap(),
                &["four".into()],
            ),
            "4",
        ),
        (
            computed(
                string,
                handle(Invoke::Virtual, "java/lang/Class.getName()Ljava/lang/String;"),
                &[class("[I").into()],
            ),
            "[I",
        ),
        (
            computed(
                "D",
                handle(Invoke::Static, "java/lang/Math.max(DD)D"),
                &[0.5.into(), 1.5_f32.into()],
            ),
            "1.5",
        ),
        (doubled(40), "1099511627776"),
    ];
    let classes: Vec<Class> =
        cases.iter().enumerate().map(|(nth, it)| showing(nth, it.0.clone())).collect();
    assert_eq!(load(&classes), cases.map(|case| case.1));
}

#[test]
fn a_call_site_is_checked_by_both_writers_and_shares_its_bootstrap_method() {
    let site = || concatenation("(IJ)Ljava/lang/String;", "\u{1}\u{1}");
    let wrong = build("f()V", |code| _ = code.int(1).invoke_dynamic(&site()));
    assert_refused(
        wrong,
        "`invokedynamic concat(IJ)Ljava/lang/String;` needs the stack [.., int, long]",
    );
    let twice = build("f()V", |code| {
        code.int(1).long(2).invoke_dynamic(&site()).op(Op::Pop).write::<Empty, _>(|w| {
            let call = w
                .call()
                .argument(|w| w.int(1))
                .argument(|w| w.constant::<jvm_emit::typed::Long>(2_i64));
            call.invoke_dynamic::<Gives<Ref>>(&site()).return_void().pure(())
        });
    });
    let class = holding("A", [twice.unwrap()]);
    let bytes = class.to_bytes().unwrap();
    let read = format!("{:?}", cafebabe::parse_class(&bytes).unwrap().attributes);
    assert_eq!(read.matches("makeConcatWithConstants").count(), 1);
    assert_refused(class.to_part(), "a part cannot have bootstrap methods");
    assert_refused(class.to_jasmin(), "Jasmin cannot express `invokedynamic concat");
}

#[test]
fn what_the_pool_cannot_hold_is_refused() {
    let refuses = |how, method: MethodRef, expected| {
        assert_refused(MethodHandle::invoke(how, &method), expected)
    };
    refuses(Invoke::Virtual, method("A.<init>()V"), "needs Invoke::Special");
    refuses(Invoke::Static, method("A.<clinit>()V"), "cannot be called");
    refuses(Invoke::Interface, method("A.f()V"), "needs Invoke::Virtual");
    refuses(
        Invoke::Virtual,
        MethodRef::in_interface("I", "f", "()V").unwrap(),
        "needs Invoke::Interface",
    );
    let bootstrap = |argument| Bootstrap::new(handle(Invoke::Static, "A.f()V"), vec![argument]);
    assert_refused(
        CallSite::new("<init>", "()V", &bootstrap(0.into()).unwrap()),
        "not a valid name",
    );
    assert_refused(bootstrap("a".repeat(65_536).into()), "65,535 bytes of text");
    assert_refused(bootstrap(doubled(255)), "255 levels of nesting");
    assert!(showing(0, doubled(255)).to_bytes().is_ok());
}

/// Classes, each with the first release that has what it uses.
fn newer_features() -> Vec<(u8, Class)> {
    let code = |name, write: &dyn Fn(&mut Builder) -> &mut Builder| {
        holding(name, [build("f()V", |code| _ = write(code).leave()).unwrap()])
    };
    let with = |name, attribute| {
        let mut class = Class::new(name).unwrap();
        class.add_attribute(attribute).map(|()| class).unwrap()
    };
    let of_interface =
        MethodRef::in_interface("java/util/List", "of", "()Ljava/util/List;").unwrap();
    let mut interface = Class::declare(Access::INTERFACE, "E", "java/lang/Object", &[]).unwrap();
    interface.add_method(build("f()V", |code| _ = code.leave()).unwrap()).unwrap();
    vec![
        (6, code("A", &|code| code.class(&class("A")))),
        (7, code("B", &|code| code.constant(MethodType::parse("()V").unwrap()))),
        (8, code("C", &|code| code.invoke(Invoke::Static, &of_interface))),
        (
            8,
            code("D", &|code| {
                code.constant(MethodHandle::invoke(Invoke::Static, &of_interface).unwrap())
            }),
        ),
        (8, interface),
        (11, code("F", &|code| code.constant(doubled(1)))),
        (11, with("G", Attribute::NestHost(class("A")))),
        (17, with("H", Attribute::PermittedSubclasses(vec![class("A")]))),
    ]
}

#[test]
fn a_class_has_its_version_and_nothing_newer() {
    for (release, mut class) in newer_features() {
        class.set_version(Version::java(release).unwrap());
        assert_eq!(class.to_bytes().unwrap()[6..8], [0, 44 + release]);
        let older = Version::java(release - 1).and_then(|older| {
            class.set_version(older);
            class.to_bytes()
        });
        assert_refused(
            older,
            &if release == 6 { "from 6 on".into() } else { format!("needs Java {release}") },
        );
    }
}

#[test]
#[ignore = "needs a JVM"]
fn the_jvm_takes_each_feature_in_its_first_version() {
    let at_first = |(release, mut class): (u8, Class)| {
        class.set_version(Version::java(release).unwrap());
        class
    };
    assert_eq!(load(&Vec::from_iter(newer_features().into_iter().map(at_first))), [""; 0]);
}
