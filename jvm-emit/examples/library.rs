//! Classes that javac compiles against, as if it had made them of this:
//!
//! ```java
//! public class Shelf<T> {
//!     public static final int ROOM = 3;
//!     private final List<T> items = new ArrayList<>();
//!
//!     @SafeVarargs
//!     public final void put(T... more) throws IOException {
//!         if (items.size() + more.length > ROOM) throw new IOException("full");
//!         items.addAll(Arrays.asList(more));
//!     }
//!
//!     public static class Reader {
//!         public static <T> T first(Shelf<T> shelf) { return shelf.items.get(0); }
//!     }
//! }
//! ```
//!
//! The code is checked against the JDK, so it needs no `upcast`.
//!
//! ```text
//! cargo run --example library "$JAVA_HOME"
//! javac Client.java
//! ```

use jvm_emit::{
    Access, Annotation, Attribute, Class, ClassName, Condition, Error, FieldRef, Hierarchy,
    InnerClass, Invoke, MethodRef, Op, Type, Version,
};

const ROOM: i32 = 3;
const LIST: &str = "java/util/List";

/// `Shelf` and `Shelf$Reader`.
pub fn library(hierarchy: &Hierarchy) -> Result<[Class; 2], Error> {
    let (mut shelf, mut reader) = (Class::new("Shelf")?, Class::new("Shelf$Reader")?);
    let nested = InnerClass {
        class: reader.name().clone(),
        outer: Some(shelf.name().clone()),
        simple_name: Some("Reader".into()),
        access: Access::PUBLIC | Access::STATIC,
    };
    for class in [&mut shelf, &mut reader] {
        class.set_version(Version::java(11)?);
        class.use_hierarchy(hierarchy)?;
        class.add_attribute(Attribute::InnerClasses(vec![nested.clone()]))?;
    }
    // The nest lets the reader use the private field.
    shelf.add_attribute(Attribute::NestMembers(vec![reader.name().clone()]))?;
    reader.add_attribute(Attribute::NestHost(shelf.name().clone()))?;
    shelf.add_attribute(signature("<T:Ljava/lang/Object;>Ljava/lang/Object;"))?;

    let room =
        shelf.add_field(Access::PUBLIC | Access::STATIC | Access::FINAL, "ROOM", &Type::Int)?;
    shelf.add_field_attribute(&room, Attribute::ConstantValue(ROOM.into()))?;
    let items =
        shelf.add_field(Access::PRIVATE | Access::FINAL, "items", &ClassName::new(LIST)?.into())?;
    shelf.add_field_attribute(&items, signature("Ljava/util/List<TT;>;"))?;

    add_constructor(&mut shelf, &items)?;
    add_put(&mut shelf, &items)?;
    add_first(&mut reader, &items)?;
    Ok([shelf, reader])
}

fn signature(text: &str) -> Attribute {
    Attribute::Signature(text.into())
}

fn add_constructor(shelf: &mut Class, items: &FieldRef) -> Result<MethodRef, Error> {
    let new_list = MethodRef::new("java/util/ArrayList", "<init>", "()V")?;
    let mut code = shelf.method(Access::PUBLIC, "<init>", "()V")?;
    let this = code.parameters()[0];
    code.load(this).invoke(Invoke::Special, &MethodRef::new("java/lang/Object", "<init>", "()V")?);
    code.load(this).new_object(new_list.class()).op(Op::Dup).invoke(Invoke::Special, &new_list);
    code.put_field(items).leave();
    shelf.add_method(code.build()?)
}

fn add_put(shelf: &mut Class, items: &FieldRef) -> Result<MethodRef, Error> {
    let size = MethodRef::in_interface(LIST, "size", "()I")?;
    let add_all = MethodRef::in_interface(LIST, "addAll", "(Ljava/util/Collection;)Z")?;
    let as_list =
        MethodRef::new("java/util/Arrays", "asList", "([Ljava/lang/Object;)Ljava/util/List;")?;
    let failure = MethodRef::new("java/io/IOException", "<init>", "(Ljava/lang/String;)V")?;

    let access = Access::PUBLIC | Access::FINAL | Access::VARARGS;
    let mut code = shelf.method(access, "put", "([Ljava/lang/Object;)V")?;
    let (this, more, fits) = (code.parameters()[0], code.parameters()[1], code.label());
    code.load(this).get_field(items).invoke(Invoke::Interface, &size);
    code.load(more)
        .op(Op::Arraylength)
        .op(Op::Iadd)
        .int(ROOM)
        .jump_if(Condition::LessOrEqual, fits);
    code.new_object(failure.class()).op(Op::Dup).string("full");
    code.invoke(Invoke::Special, &failure).op(Op::Athrow);
    code.attach(fits).load(this).get_field(items).load(more).invoke(Invoke::Static, &as_list);
    code.invoke(Invoke::Interface, &add_all).op(Op::Pop).leave();

    let (mut put, safe) =
        (code.build()?, Annotation::new(&ClassName::new("java/lang/SafeVarargs")?));
    put.add_attribute(signature("([TT;)V"))?;
    put.add_attribute(Attribute::Exceptions(vec![failure.class().clone()]))?;
    put.add_attribute(Attribute::VisibleAnnotations(vec![safe]))?;
    shelf.add_method(put)
}

fn add_first(reader: &mut Class, items: &FieldRef) -> Result<MethodRef, Error> {
    let get = MethodRef::in_interface(LIST, "get", "(I)Ljava/lang/Object;")?;
    let mut code =
        reader.method(Access::PUBLIC | Access::STATIC, "first", "(LShelf;)Ljava/lang/Object;")?;
    let shelf = code.parameters()[0];
    code.load(shelf).get_field(items).int(0).invoke(Invoke::Interface, &get).leave();
    let mut first = code.build()?;
    first.add_attribute(signature("<T:Ljava/lang/Object;>(LShelf<TT;>;)TT;"))?;
    reader.add_method(first)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let hierarchy = Hierarchy::new();
    hierarchy.add_jdk(std::env::args_os().nth(1).ok_or("give the folder of a JDK")?)?;
    for class in library(&hierarchy)? {
        std::fs::write(format!("{}.class", class.name()), class.to_bytes()?)?;
    }
    Ok(())
}
