//! Code that is checked against other classes, and the places that those are read from.

use std::fs;

use jvm_emit::{
    Access, Attribute, Builder, Class, Error, FieldRef, Hierarchy, Invoke, MethodRef, Op, Type,
    Value, Version,
};

use crate::objects::either_list;
use crate::support::{
    assert_refused, class, jdks, load, make, method, refused_by_jvm, save, start,
};

const OBJECT: &str = "java/lang/Object";

fn with_jdk() -> impl Iterator<Item = Hierarchy> {
    jdks().into_iter().map(|home| {
        let hierarchy = Hierarchy::new();
        hierarchy.add_jdk(home).unwrap();
        hierarchy
    })
}

fn declare(hierarchy: &Hierarchy, access: Access, name: &str, supertypes: &[&str]) -> Class {
    let mut class = Class::declare(access, name, supertypes[0], &supertypes[1..]).unwrap();
    class.use_hierarchy(hierarchy).unwrap();
    class
}

fn add(
    class: &mut Class,
    name: &str,
    write: impl FnOnce(&mut Builder) -> &mut Builder,
) -> Result<MethodRef, Error> {
    let mut code = class.method(Access::PUBLIC, name, "()V")?;
    write(&mut code).leave();
    class.add_method(code.build()?)
}

fn some<'c>(code: &'c mut Builder, name: &str) -> &'c mut Builder {
    code.op(Op::AconstNull).check_cast(&class(name))
}

#[test]
#[ignore = "needs a JDK"]
fn the_classes_of_a_jdk_decide_casts_merges_and_handlers() {
    for hierarchy in with_jdk() {
        let mut own = declare(&hierarchy, Access::PUBLIC, "A", &["java/util/ArrayList"]);
        let takes = |name: &str| method(&format!("A.takes(L{name};)V"));
        let passes = |code: &mut Builder, name| _ = code.invoke(Invoke::Static, &takes(name));
        add(&mut own, "legal", |code| {
            passes(code.string(""), "java/lang/CharSequence");
            assert_eq!(
                either_list(code).stack().unwrap(),
                [Value::Reference(class("java/util/AbstractList"))]
            );
            passes(code, "java/io/Serializable");
            let this = code.parameters()[0];
            code.load(this)
                .invoke(Invoke::Special, &method("java/util/AbstractCollection.clear()V"))
        })
        .unwrap();
        assert_eq!(load(std::slice::from_ref(&own)), [""; 0]);

        let mut refuses = |expected, write: &dyn Fn(&mut Builder) -> &mut Builder| {
            assert_refused(add(&mut own, "f", write), expected);
        };
        refuses("use `check_cast`", &|code| either_list(code).upcast(&class("java/util/Deque")));
        refuses("use `check_cast`", &|code| {
            some(code, "java/lang/Number").upcast(&class("java/lang/Long"))
        });
        refuses("no such class is in the hierarchy", &|code| some(code, "Lost").op(Op::Athrow));
        refuses("takes an interface for a class", &|code| {
            some(code, "A").invoke(Invoke::Virtual, &method("java/util/List.clear()V"))
        });
        refuses("nor a superclass", &|code| {
            some(code, "A").invoke(Invoke::Special, &method("java/util/Vector.clear()V"))
        });
        refuses("a protected field", &|code| {
            either_list(code)
                .get_field(&FieldRef::new("java/util/AbstractList", "modCount", "I").unwrap())
        });
        refuses("a protected constructor", &|code| make(code, "java/util/AbstractList"));
        refuses("java/lang/Thread, which cannot be thrown", &|code| {
            let handler = code.label();
            let range = code.begin_try(&[(Some(class("java/lang/Thread")), handler)]);
            code.end_try(range)
        });
    }
}

#[test]
#[ignore = "needs a JDK"]
fn a_supertype_is_refused_exactly_if_the_jvm_refuses_it() {
    let cases: [(&[&str], &str); 7] = [
        (&["java/lang/Number", "java/util/List"], ""),
        (&["java/lang/String"], "is final"),
        (&["java/util/List"], "is an interface"),
        (&[OBJECT, "java/lang/Number"], "is not an interface"),
        (&["java/lang/AbstractStringBuilder"], "is not public"),
        (&[OBJECT, "java/lang/constant/ConstantDesc"], "is sealed"),
        (&["Lost"], "the supertype Lost is not in the hierarchy"),
    ];
    let unchecked = cases.iter().enumerate().map(|(nth, (supertypes, _))| {
        Class::declare(Access::PUBLIC, &format!("A{nth}"), supertypes[0], &supertypes[1..]).unwrap()
    });
    let refusals = refused_by_jvm(&unchecked.collect::<Vec<_>>());
    assert_eq!(refusals, ["A1", "A2", "A3", "A4", "A5", "A6"]);
    for hierarchy in with_jdk() {
        for (nth, (supertypes, expected)) in cases.iter().enumerate() {
            let bytes =
                declare(&hierarchy, Access::PUBLIC, &format!("A{nth}"), supertypes).to_bytes();
            if expected.is_empty() { drop(bytes.unwrap()) } else { assert_refused(bytes, expected) }
        }
    }
}

#[test]
fn members_that_come_later_are_checked_when_the_class_is_written() {
    let hierarchy = Hierarchy::new();
    let [mut far, mut near] =
        ["b/Far", "a/Near"].map(|name| declare(&hierarchy, Access::PUBLIC, name, &["a/Base"]));
    let mut base = declare(&hierarchy, Access::PUBLIC, "a/Base", &[OBJECT]);
    let field = FieldRef::new("a/Base", "x", "I").unwrap();
    for class in [&mut far, &mut near] {
        add(class, "f", |code| some(code.line(9), "a/Base").get_field(&field)).unwrap();
    }
    base.add_field(Access::PROTECTED, "x", &Type::Int).unwrap();
    assert_refused(far.to_bytes(), "another class (class b/Far, instruction 2, line 9)");
    assert!(near.to_bytes().is_ok());

    base.declare_method(Access::PUBLIC | Access::FINAL | Access::NATIVE, "f", "()V").unwrap();
    assert_refused(near.to_bytes(), "overrides a final one of a/Base");
    base.set_version(Version::java(17).unwrap());
    base.add_attribute(Attribute::PermittedSubclasses(vec![class("a/Other")])).unwrap();
    assert_refused(near.to_bytes(), "is sealed");
}

#[test]
fn a_class_with_a_hierarchy_takes_only_code_that_was_checked_against_it() {
    let hierarchy = Hierarchy::new();
    let mut own = declare(&hierarchy, Access::PUBLIC, "A", &[OBJECT]);
    let written = |hierarchy: Option<&Hierarchy>, callee: &str| {
        let mut code = start("f()V");
        hierarchy.map(|it| code.use_hierarchy(it));
        code.string("").invoke(Invoke::Virtual, &method(callee)).leave();
        code.build().unwrap()
    };
    let (notify, finalize) = ("java/lang/Object.notify()V", "java/lang/Object.finalize()V");
    assert_refused(own.add_method(written(None, notify)), "not written with its class's hierarchy");
    assert_refused(own.add_method(written(Some(&hierarchy), finalize)), "a protected method");
    assert!(own.add_method(written(Some(&hierarchy), notify)).is_ok());
    assert_refused(own.use_hierarchy(&hierarchy), "given once");
    assert_refused(Class::new("A").unwrap().use_hierarchy(&hierarchy), "already has such a class");
}

#[test]
fn a_long_chain_is_followed_and_a_cycle_is_an_error() {
    let hierarchy = Hierarchy::new();
    for nth in 0..20_000 {
        declare(&hierarchy, Access::PUBLIC, &format!("C{nth}"), &[&format!("C{}", nth + 1)]);
    }
    let is_subtype =
        |class_name, supertype| hierarchy.is_subtype(&class(class_name), &class(supertype));
    assert_refused(is_subtype("C0", "C1"), "the supertype C20000 is not in the hierarchy");
    declare(&hierarchy, Access::PUBLIC, "C20000", &[OBJECT]);
    assert_eq!([is_subtype("[LC0;", "[LC20000;"), is_subtype("C9", "C8")], [Ok(true), Ok(false)]);
    declare(&hierarchy, Access::PUBLIC, "A", &["B"]);
    assert_refused(
        declare(&hierarchy, Access::PUBLIC, "B", &["A"]).to_bytes(),
        "inherits from itself",
    );
}

fn sub_and_base() -> [Class; 2] {
    let mut base = Class::new("p/Base").unwrap();
    add(&mut base, "f", |code| code.long(7).double(0.5).string("é\0")).unwrap();
    [Class::declare(Access::PUBLIC, "p/Sub", "p/Base", &[]).unwrap(), base]
}

fn sub_is_a_base(hierarchy: &Hierarchy) -> Result<bool, Error> {
    hierarchy.is_subtype(&class("p/Sub"), &class("p/Base"))
}

#[test]
fn a_folder_is_read_and_a_damaged_class_file_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    sub_and_base().iter().for_each(|class| save(class, folder.path()));
    let (file, whole) = (folder.path().join("p/Base.class"), sub_and_base()[1].to_bytes().unwrap());
    let with = |bytes: &[u8]| {
        fs::write(&file, bytes).unwrap();
        let hierarchy = Hierarchy::new();
        hierarchy.add_folder(folder.path()).and_then(|()| sub_is_a_base(&hierarchy))
    };
    assert_eq!(with(&whole), Ok(true));
    assert_refused(with(&sub_and_base()[0].to_bytes().unwrap()), "it holds the class p/Sub");
    for at in 0..whole.len() {
        assert_refused(with(&whole[..at]), "Base.class: it is not a class file");
    }
    // Some bytes do not matter, but none may bring a panic.
    let with_damage =
        |&at: &usize| with(&[&whole[..at], &[0xFF], &whole[at + 1..]].concat()).is_err();
    assert!((0..whole.len()).filter(with_damage).count() > whole.len() / 4);
    assert_refused(Hierarchy::new().add_folder(file.join("none")), "cannot read");
}

#[test]
fn what_is_no_jdk_is_an_error() {
    let home = tempfile::tempdir().unwrap();
    assert_refused(Hierarchy::new().add_jdk(home.path()), "modules");
    fs::create_dir(home.path().join("lib")).unwrap();
    let with = |words: &[u32]| {
        let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_ne_bytes()).collect();
        fs::write(home.path().join("lib/modules"), bytes).unwrap();
        Hierarchy::new().add_jdk(home.path())
    };
    assert_refused(with(&[1, 2, 3]), "not a run-time image");
    assert_refused(with(&[0xCAFE_DADA, 1 << 16, 0, 1, u32::MAX, u32::MAX, u32::MAX, 0]), "damaged");
    assert_refused(with(&[0xCAFE_DADA, 1 << 16, 0, 1, 1, 4, 0, 0, 9, 0]), "damaged");
}

#[test]
fn a_jar_is_read() {
    use std::io::Write;

    let file = tempfile::NamedTempFile::new().unwrap();
    let hierarchy = Hierarchy::new();
    assert_refused(hierarchy.add_jar(file.path()), "cannot read");
    let mut jar = zip::ZipWriter::new(file.as_file());
    let methods = [zip::CompressionMethod::Deflated, zip::CompressionMethod::Stored];
    for (class, how) in sub_and_base().iter().zip(methods) {
        let options = zip::write::SimpleFileOptions::default().compression_method(how);
        jar.start_file(format!("{}.class", class.name()), options).unwrap();
        jar.write_all(&class.to_bytes().unwrap()).unwrap();
    }
    jar.finish().unwrap();
    hierarchy.add_jar(file.path()).unwrap();
    assert_eq!(sub_is_a_base(&hierarchy), Ok(true));
    assert_refused(hierarchy.is_subtype(&class("p/Lost"), &class("p/Base")), "no such class");
}
