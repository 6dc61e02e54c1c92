//! Names, descriptors and access flags.

use jvm_emit::{Access, Builder, Class, ClassName, Error, FieldRef, MethodRef, Op, Type};

use crate::support::{assert_refused, build, call_super, load, method};

const OBJECT: &str = "java/lang/Object";

/// Every set of the flags that Java has modifiers for, each with `more`.
fn all_flags(more: Access) -> Vec<Access> {
    use Access as A;
    let visibilities = [A::PUBLIC, A::PRIVATE, A::PROTECTED];
    let others = [A::STATIC, A::FINAL, A::SYNCHRONIZED, A::VOLATILE, A::TRANSIENT, A::NATIVE];
    let flags = visibilities.into_iter().chain(others).chain([A::INTERFACE, A::ABSTRACT]);
    flags.fold(vec![more], |sets, flag| sets.iter().flat_map(|&set| [set, set | flag]).collect())
}

fn add_code(class: &mut Class, access: Access, name: &str) -> Result<(), Error> {
    let mut code = class.method(access, name, "()V")?;
    if name == "<init>" {
        call_super(&mut code);
    }
    code.op(Op::Return);
    class.add_method(code.build()?).map(drop)
}

/// For each kind of declaration, a class for each set of flags that it is accepted with.
fn accepted(more: Access) -> Vec<Vec<Class>> {
    type Add = fn(&mut Class, Access) -> Result<(), Error>;
    let members: [Add; 5] = [
        |class, access| class.add_field(access, "x", &Type::Int).map(drop),
        |class, access| add_code(class, access, "f"),
        |class, access| class.declare_method(access, "f", "()V").map(drop),
        |class, access| add_code(class, access, "<init>"),
        |class, access| add_code(class, access, "<clinit>"),
    ];
    let mut names = (0..).map(|nth| format!("Flags{nth} {more:?}"));
    let mut declare = |access| Class::declare(access, &names.next().unwrap(), OBJECT, &[]);
    let mut all = vec![all_flags(more).into_iter().filter_map(|it| declare(it).ok()).collect()];
    for owner in [Access::PUBLIC, Access::INTERFACE] {
        for add in members {
            let with = |access| {
                let mut class = declare(owner).unwrap();
                add(&mut class, access).ok().map(|()| class)
            };
            all.push(all_flags(more).into_iter().filter_map(with).collect());
        }
    }
    all
}

#[test]
fn exactly_the_legal_sets_of_flags_are_accepted() {
    let counts: Vec<usize> = accepted(Access::PACKAGE).iter().map(Vec::len).collect();
    // Of a class: fields, methods with code and without, constructors and initialisers.
    assert_eq!(counts[1..6], [4 * 2 * 2 * 3, 4 * 8, 4 * 8 + 3, 4, 4]);
    assert_eq!(counts[6..], [1, 4, 1, 0, 3]);
    // Public or not; and plain, final, abstract, or an interface that says abstract or not.
    assert_eq!(counts[0], 2 * 5);
}

/// The other flags, and the kinds of declaration that may have each, in the order of [`accepted`].
const OTHER_FLAGS: [(Access, &[usize]); 9] = [
    (Access::SUPER, &[0]),
    (Access::BRIDGE, &[2, 3, 7, 8]),
    (Access::VARARGS, &[2, 3, 4, 7, 8]),
    (Access::STRICT, &[2, 3, 4, 5, 7, 10]),
    (Access::SYNTHETIC, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 10]),
    (Access::ANNOTATION, &[0]),
    (Access::ENUM, &[0, 1]),
    (Access::MODULE, &[]),
    (Access::MANDATED, &[]),
];

#[test]
fn each_other_flag_is_accepted_only_where_it_has_a_meaning() {
    for (flag, kinds) in OTHER_FLAGS {
        let found = accepted(flag).into_iter().enumerate().filter(|it| !it.1.is_empty());
        assert_eq!(found.map(|it| it.0).collect::<Vec<_>>(), kinds, "{flag:?}");
    }
}

#[test]
#[ignore = "needs a JVM"]
fn the_jvm_loads_every_accepted_set_of_flags() {
    let flags = OTHER_FLAGS.map(|it| it.0).into_iter().chain([Access::PACKAGE]);
    assert_eq!(load(&Vec::from_iter(flags.flat_map(accepted).flatten())), [""; 0]);
}

#[test]
fn a_refused_declaration_says_why() {
    let mut class = Class::new("A").unwrap();
    assert_refused(
        class.add_field(Access::NATIVE, "x", &Type::Int),
        "the field x cannot be native",
    );
    assert_refused(class.method(Access::ABSTRACT, "f", "()V"), "cannot have code");
    assert_refused(class.declare_method(Access::PUBLIC, "f", "()V"), "must be abstract or native");
    assert_refused(class.method(Access::PUBLIC, "notify", "()V"), "cannot override a final method");
    assert!(class.method(Access::STATIC, "notify", "()V").is_ok());
    let constructor = method("A.<init>()V");
    assert_refused(Builder::static_method(Access::PUBLIC, &constructor), "cannot be static");
}

#[test]
fn supertypes_are_distinct_classes() {
    let declare = Class::declare;
    assert_refused(declare(Access::PUBLIC, "A", OBJECT, &["I", "J", "I"]), "I is named twice");
    assert_refused(declare(Access::PUBLIC, "A", "A", &[]), "A is named twice");
    assert_refused(declare(Access::PUBLIC, "A", "[I", &[]), "not a valid class name");
    assert_refused(declare(Access::INTERFACE, "A", "B", &[]), "must be java/lang/Object");
}

#[test]
fn a_member_is_declared_once_and_in_its_own_class() {
    let mut class = Class::new("A").unwrap();
    let mut add = || class.add_method(build("f()V", |code| _ = code.leave()).unwrap());
    assert_refused(add().and_then(|_| add()), "f ()V is declared twice");
    let mut add = || class.add_field(Access::PUBLIC, "x", &Type::Int);
    assert_refused(add().and_then(|_| add()), "x I is declared twice");
    let mut code = class.method(Access::PUBLIC, "g", "()V").unwrap();
    code.leave();
    assert_refused(Class::new("B").unwrap().add_method(code.build().unwrap()), "another class");
}

#[test]
fn malformed_names_and_descriptors_are_refused() {
    for name in ["", "a.b", "a//b", "/a", "a/", "a;", "a[", "[", "[V", "[La", "[L;", "[II", "[L[I;"]
    {
        assert!(matches!(ClassName::new(name), Err(Error::Malformed { .. })), "{name}");
    }
    for descriptor in ["", "()", "I", "(V)V", "()VV", "(I", "(La)V", "()[V", "()é"] {
        assert!(MethodRef::new("A", "f", descriptor).is_err(), "{descriptor}");
    }
    for (name, descriptor) in
        [("<f>", "()V"), ("a>", "()V"), ("<init>", "()I"), ("<clinit>", "(I)V")]
    {
        assert!(MethodRef::new("A", name, descriptor).is_err(), "{name}");
    }
    assert!(MethodRef::in_interface("I", "<init>", "()V").is_err());
    assert!(MethodRef::in_interface("[I", "f", "()V").is_err());
    assert!(FieldRef::new("[I", "length", "I").is_err());
    let odd = MethodRef::new("a b/<c>", "1 + é", "([[La)b;J)[Z").unwrap();
    assert_eq!((odd.parameters().len(), odd.descriptor()), (2, "([[La)b;J)[Z"));
}
