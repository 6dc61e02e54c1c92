//! Attributes: what reflection finds in them, and what is refused.

use std::fs;

use jvm_emit::{
    Access, Annotation, Attribute, Class, Element, Error, InnerClass, RawAttribute, Type, Version,
};

use crate::support::{assert_refused, build, class, holding, java, load_through_jasmin, save, ty};

const OBJECT: &str = "java/lang/Object";

/// An annotation interface with an element of each kind, and an annotation that gives all but one.
fn every_element() -> Result<(Class, Annotation), Error> {
    let policy = class("java/lang/annotation/RetentionPolicy");
    let elements: [(&str, Element); 13] = [
        ("Z", true.into()),
        ("B", (-1_i8).into()),
        ("S", 2_i16.into()),
        ("C", u16::from(b'c').into()),
        ("I", 4.into()),
        ("J", 5_i64.into()),
        ("F", 6.5_f32.into()),
        ("D", 7.5.into()),
        ("Ljava/lang/String;", "text".into()),
        ("Ljava/lang/annotation/RetentionPolicy;", Element::Enum(policy.clone(), "CLASS".into())),
        ("[Ljava/lang/Class;", vec![ty("[I").into(), Element::Class(None)].into()),
        ("Ljava/lang/Override;", Annotation::new(&class("java/lang/Override")).into()),
        ("I", 99.into()),
    ];
    let access = Access::PUBLIC | Access::INTERFACE | Access::ANNOTATION;
    let mut interface =
        Class::declare(access, "Note", OBJECT, &["java/lang/annotation/Annotation"])?;
    let retention = Annotation::new(&class("java/lang/annotation/Retention"));
    let retention = retention.with("value", Element::Enum(policy, "RUNTIME".into()));
    interface.add_attribute(Attribute::VisibleAnnotations(vec![retention]))?;
    let mut note = Annotation::new(interface.name());
    for (name, (descriptor, value)) in ('a'..).map(String::from).zip(elements) {
        let element = interface.declare_method(
            Access::PUBLIC | Access::ABSTRACT,
            &name,
            &format!("(){descriptor}"),
        )?;
        match name.as_str() {
            "m" => interface.add_method_attribute(&element, Attribute::AnnotationDefault(value))?,
            _ => note = note.with(&name, value),
        }
    }
    Ok((interface, note))
}

fn module() -> Result<Class, Error> {
    let mut module = Class::declare(Access::MODULE, "module-info", OBJECT, &[])?;
    // It requires java.base, and has no other directive.
    let declaration =
        RawAttribute::new("Module").module("m").bytes(&[0, 0, 0, 0, 0, 1]).module("java.base");
    module.add_attribute(Attribute::Raw(declaration.bytes(&[0; 12])))?;
    module.add_attribute(Attribute::Raw(
        RawAttribute::new("ModulePackages").bytes(&[0, 1]).package("p/q"),
    ))?;
    Ok(module)
}

fn classes() -> Result<[Class; 4], Error> {
    let ((interface, note), mut host) = (every_element()?, Class::new("Host")?);
    let mut local = Class::declare(Access::FINAL, "Host$1Local", "Host", &[])?;
    let method = host.declare_method(Access::PUBLIC | Access::NATIVE, "f", "(I)V")?;
    let entry = InnerClass {
        class: local.name().clone(),
        outer: None,
        simple_name: Some("Local".into()),
        access: Access::FINAL,
    };
    let of_host = [
        Attribute::VisibleAnnotations(vec![note.clone()]),
        Attribute::InvisibleAnnotations(vec![Annotation::new(&class("java/lang/Deprecated"))]),
        Attribute::Deprecated,
        Attribute::InnerClasses(vec![entry.clone()]),
        Attribute::NestMembers(vec![local.name().clone()]),
        Attribute::PermittedSubclasses(vec![local.name().clone()]),
    ];
    of_host.into_iter().try_for_each(|it| host.add_attribute(it))?;
    let of_method = [
        Attribute::MethodParameters(vec![(Access::FINAL | Access::MANDATED, Some("count".into()))]),
        Attribute::VisibleParameterAnnotations(vec![vec![note.clone()]]),
        Attribute::InvisibleParameterAnnotations(vec![vec![note]]),
    ];
    of_method.into_iter().try_for_each(|it| host.add_method_attribute(&method, it))?;
    for (name, value) in [("TEXT", "text".into()), ("WIDE", jvm_emit::Constant::Long(1 << 40))] {
        let field = host.add_field(Access::PUBLIC | Access::STATIC, name, &value.ty())?;
        host.add_field_attribute(&field, Attribute::ConstantValue(value))?;
    }
    local.add_attribute(Attribute::InnerClasses(vec![entry]))?;
    local.add_attribute(Attribute::EnclosingMethod(host.name().clone(), Some(method)))?;
    local.add_attribute(Attribute::Raw(RawAttribute::new("NestHost").class(host.name())))?;
    let mut all = [interface, host, local, module()?];
    all.iter_mut().try_for_each(|class| Version::java(17).map(|it| class.set_version(it)))?;
    Ok(all)
}

#[test]
#[ignore = "needs a JVM"]
fn reflection_finds_every_attribute() {
    let (folder, source) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    classes().unwrap().iter().for_each(|class| save(class, folder.path()));
    let (folder, reflect) = (folder.path().as_os_str(), source.path().join("Reflect.java"));
    fs::write(&reflect, include_str!("Reflect.java")).unwrap();
    let expected = "\
[a[true], b[-1], c[2], d[c], e[4], f[5], g[6.5], h[7.5], i[text], j[CLASS], k[[class [I, void]], \
l[@java.lang.Override()], m[99]]
final int count 1
text 1099511627776
Local public native void Host.f(int) class Host
[class Host$1Local]
[p.q]
";
    assert_eq!(java(&["-cp".as_ref(), folder, reflect.as_os_str(), folder]), expected);
}

fn on_class(attributes: &[Attribute]) -> Result<Class, Error> {
    let mut class = Class::declare(Access::FINAL, "A", OBJECT, &[])?;
    attributes.iter().try_for_each(|it| class.add_attribute(it.clone())).map(|()| class)
}

fn on_field(descriptor: &str, attribute: Attribute) -> Result<Class, Error> {
    let mut class = Class::new("A")?;
    let field = class.add_field(Access::STATIC, "x", &ty(descriptor))?;
    class.add_field_attribute(&field, attribute).map(|()| class)
}

fn on_method(attribute: Attribute) -> Result<Class, Error> {
    let mut method = build("result()I", |code| _ = code.int(1).leave())?;
    method.add_attribute(attribute).map(|()| holding("A", [method]))
}

#[test]
fn an_attribute_that_a_jvm_would_refuse_is_refused() {
    use Attribute::*;
    let inner = |outer: &str, access| InnerClass {
        class: class("B"),
        outer: Some(class(outer)),
        simple_name: Some("B".into()),
        access,
    };
    let nested = (0..256).fold(Element::Int(0), |inner, _| vec![inner].into());
    let huge = Raw(RawAttribute::new("Huge").bytes(&vec![0; 16_000_000]));
    let names_a_module = on_class(&[Raw(RawAttribute::new("X").module("m"))]);
    let cases = [
        (on_class(&[Deprecated, Deprecated]), "Deprecated is given twice"),
        (
            on_class(&[NestHost(class("B")), NestMembers(vec![])]),
            "both the host of a nest and a member",
        ),
        (on_class(&[NestHost(class("[I"))]), "names the array type"),
        (on_class(&[PermittedSubclasses(vec![])]), "cannot be on a final class"),
        (on_class(&[Exceptions(vec![])]), "cannot be on a class"),
        (
            on_class(&[InnerClasses(vec![inner("A", Access::STATIC); 2])]),
            "B, which is listed twice",
        ),
        (on_class(&[InnerClasses(vec![inner("B", Access::STATIC)])]), "a member of itself"),
        (
            on_class(&[InnerClasses(vec![inner("A", Access::INTERFACE | Access::FINAL)])]),
            "final and abstract",
        ),
        (on_class(&[NestMembers(vec![class("B"); 65_536])]), "65,535 entries"),
        (on_class(&[huge]), "16 million bytes"),
        (names_a_module.and_then(|it| it.to_bytes().map(|_| it)), "only a module may"),
        (module().and_then(|it| it.to_bytes().map(|_| it)), "a module needs Java 9"),
        (on_field("J", ConstantValue(1.into())), "no number or string of its type"),
        (on_field("Z", ConstantValue(2.into())), "no number or string of its type"),
        (on_field("Ljava/lang/Class;", ConstantValue(class("A").into())), "no number or string"),
        (
            on_field("Ljava/lang/String;", ConstantValue("a".repeat(65_536).into())),
            "field x of class A passes",
        ),
        (on_method(Raw(RawAttribute::new("Code"))), "cannot be given as bytes"),
        (on_method(MethodParameters(vec![(Access::FINAL, None)])), "needs each parameter once"),
        (on_method(AnnotationDefault(nested)), "255 levels of nesting"),
    ];
    cases.into_iter().for_each(|(result, expected)| assert_refused(result, expected));
    let foreign = jvm_emit::FieldRef::of(&class("B"), "x", Type::Int).unwrap();
    assert_refused(
        Class::new("A").unwrap().add_field_attribute(&foreign, Deprecated),
        "there is no field",
    );
}

#[test]
fn a_signature_follows_the_grammar_of_its_place() {
    let accepted = |text: &str| {
        let signature = || Attribute::Signature(text.into());
        [on_class(&[signature()]), on_field("LA;", signature()), on_method(signature())]
            .map(|it| it.is_ok())
    };
    assert_eq!(accepted("<K::LI;V:[TK;:LJ;>La/B<TK;>.C<*>;LI;"), [true, false, false]);
    assert_eq!(accepted("La/B<+[[I-TT;*>;"), [true, true, false]);
    assert_eq!(accepted("[TT;"), [false, true, false]);
    assert_eq!(accepted("<E:LX;>(I[TE;)V^TE;^LX;"), [false, false, true]);
    let deep = format!("{}TT;{}", "LA<".repeat(10_000), ">;".repeat(10_000));
    for wrong in
        ["", "I", "LA", "LA<>;", "LA<I>;", "L;", "<>LA;", "()", "(V)V", "()V^[LA;", "TT;;", &deep]
    {
        assert_eq!(accepted(wrong), [false; 3], "{wrong}");
    }
}

#[test]
fn jasmin_names_what_it_cannot_write() {
    let refuses = |class: Result<Class, Error>, what: &str| {
        assert_refused(class.unwrap().to_jasmin(), &format!("Jasmin cannot express {what}"));
    };
    refuses(on_class(&[Attribute::Deprecated]), "the attribute Deprecated");
    refuses(
        on_field("F", Attribute::ConstantValue(1f32.into())),
        "the attribute ConstantValue of the field x",
    );
    refuses(on_method(Attribute::Signature("()I".into())), "the attribute Signature");
    refuses(Class::declare(Access::ENUM, "A", OBJECT, &[]), "the flag `enum`");
    refuses(classes().map(|[first, ..]| first), "a class for Java 17");
}

#[test]
#[ignore = "needs a JVM and Jasmin"]
fn jasmin_writes_exceptions() {
    let class = on_method(Attribute::Exceptions(vec![class("java/io/IOException")])).unwrap();
    assert!(class.to_jasmin().unwrap().contains(".throws java/io/IOException"));
    assert_eq!(load_through_jasmin(&[class]), ["1"]);
}
