//! Short ways to make classes, to read them back and to run them.

use std::ffi::OsStr;
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use cafebabe::attributes::{AttributeData, CodeData};
use jvm_emit::{Access, Builder, Class, ClassName, Error, Invoke, Method, MethodRef, Op, Type};
use quickcheck::{Arbitrary, Gen};

pub fn class(name: &str) -> ClassName {
    ClassName::new(name).unwrap()
}

pub fn ty(descriptor: &str) -> Type {
    Type::parse(descriptor).unwrap()
}

/// From `Class.name(parameters)result`.
pub fn method(text: &str) -> MethodRef {
    let (class, rest) = text.split_once('.').unwrap();
    let (name, descriptor) = rest.split_at(rest.find('(').unwrap());
    MethodRef::new(class, name, descriptor).unwrap()
}

/// Starts a public static method of the class `Test`, from `name(parameters)result`.
pub fn start(signature: &str) -> Builder {
    Builder::static_method(Access::PUBLIC, &method(&format!("Test.{signature}"))).unwrap()
}

pub fn build(signature: &str, write: impl FnOnce(&mut Builder)) -> Result<Method, Error> {
    let mut code = start(signature);
    write(&mut code);
    code.build()
}

pub fn holding(name: &str, methods: impl IntoIterator<Item = Method>) -> Class {
    let mut class = Class::new(name).unwrap();
    for method in methods {
        class.add_method(method).unwrap();
    }
    class
}

pub fn call_super(code: &mut Builder) -> &mut Builder {
    let this = code.parameters()[0];
    code.load(this).invoke(Invoke::Special, &method("java/lang/Object.<init>()V"))
}

/// `new C()`
pub fn make<'c>(code: &'c mut Builder, name: &str) -> &'c mut Builder {
    code.new_object(&class(name))
        .op(Op::Dup)
        .invoke(Invoke::Special, &method(&format!("{name}.<init>()V")))
}

/// The instructions, each with the positions that it jumps to: `iload_0; ifeq 3; ...`.
pub fn listing(method: &Method) -> String {
    let line = |(position, instruction)| {
        let own = method.jumps().iter().filter(|jump| jump.from == position);
        own.fold(format!("{instruction}"), |line, jump| format!("{line} {}", jump.to))
    };
    (0..).zip(method.instructions()).map(line).collect::<Vec<_>>().join("; ")
}

#[track_caller]
pub fn assert_refused<T>(result: Result<T, Error>, expected: &str) {
    let message = result.err().unwrap_or_else(|| panic!("accepted, but {expected}")).to_string();
    assert!(message.contains(expected), "{message:?} does not say {expected:?}");
}

/// Shows `look` the `Code` attribute of each method, as another reader than ours finds it.
pub fn read_back<T>(class: &Class, look: impl FnMut(&CodeData) -> T) -> Vec<T> {
    let bytes = class.to_bytes().unwrap();
    let file = cafebabe::parse_class(&bytes).unwrap();
    let attributes = file.methods.iter().flat_map(|method| &method.attributes);
    let code = attributes.filter_map(|attribute| match &attribute.data {
        AttributeData::Code(code) => Some(code),
        _ => None,
    });
    code.map(look).collect()
}

/// Seeded choices.
pub struct Dice(Gen);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Dice(Gen::from_size_and_seed(100, seed))
    }

    pub fn any<T: Arbitrary>(&mut self) -> T {
        T::arbitrary(&mut self.0)
    }

    pub fn below(&mut self, limit: u8) -> usize {
        static ALL: std::sync::LazyLock<Vec<usize>> =
            std::sync::LazyLock::new(|| (0..256).collect());
        self.pick(&ALL[..limit.into()])
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        self.0.choose(options).unwrap().clone()
    }
}

/// What a command prints. It has to succeed, and to print no complaint.
pub fn output(program: impl AsRef<OsStr> + Debug, arguments: &[&OsStr]) -> String {
    let ran = Command::new(&program).args(arguments).output();
    let ran = ran.unwrap_or_else(|error| panic!("cannot run {program:?}: {error}"));
    let complaint = String::from_utf8_lossy(&ran.stderr);
    assert!(ran.status.success() && complaint.is_empty(), "{program:?} failed: {complaint}");
    String::from_utf8_lossy(&ran.stdout).replace("\r\n", "\n")
}

/// Those of `IMPC_TEST_JAVA_HOMES`. Without that variable, it is the one of the `java` on the `PATH`.
pub fn jdks() -> Vec<PathBuf> {
    if let Some(homes) = env::var_os("IMPC_TEST_JAVA_HOMES").filter(|homes| !homes.is_empty()) {
        return env::split_paths(&homes).collect();
    }
    let ran =
        Command::new("java").args(["-XshowSettings:properties", "-version"]).output().unwrap();
    let settings = String::from_utf8_lossy(&ran.stderr);
    settings
        .lines()
        .filter_map(|it| it.trim().strip_prefix("java.home = "))
        .map(Into::into)
        .collect()
}

/// What `java` prints, which must be the same for each of the [`jdks`].
pub fn java(arguments: &[&OsStr]) -> String {
    let javas: Vec<PathBuf> = jdks().iter().map(|home| home.join("bin").join("java")).collect();
    let first = output(&javas[0], arguments);
    for other in &javas[1..] {
        assert_eq!(output(other, arguments), first, "{other:?} differs from {:?}", javas[0]);
    }
    first
}

/// `detail` is `why` if a refusal is to say that.
fn load_folder(folder: &Path, detail: &str) -> Vec<String> {
    let loader = folder.join("Load.java");
    fs::write(&loader, include_str!("Load.java")).unwrap();
    let arguments = [
        "-XX:TieredStopAtLevel=1".as_ref(),
        loader.as_os_str(),
        folder.as_os_str(),
        detail.as_ref(),
    ];
    java(&arguments).lines().map(String::from).collect()
}

pub fn save(class: &Class, folder: &Path) {
    let file = folder.join(format!("{}.class", class.name()));
    fs::create_dir_all(file.parent().unwrap()).unwrap();
    fs::write(file, class.to_bytes().unwrap()).unwrap();
}

/// Verifies the classes in one JVM. Gives the refusals, and what each `result()` returns.
pub fn load(classes: &[Class]) -> Vec<String> {
    save_and_load(classes, "why")
}

/// The names of the classes that a JVM refuses.
pub fn refused_by_jvm(classes: &[Class]) -> Vec<String> {
    save_and_load(classes, "names")
}

fn save_and_load(classes: &[Class], detail: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    classes.iter().for_each(|class| save(class, folder.path()));
    load_folder(folder.path(), detail)
}

/// As [`load`], but by way of Jasmin.
pub fn load_through_jasmin(classes: &[Class]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let write = |class: &Class| {
        let file = folder.path().join(format!("{}.j", class.name()));
        fs::write(&file, class.to_jasmin().unwrap()).unwrap();
        file
    };
    let files: Vec<PathBuf> = classes.iter().map(write).collect();
    let mut arguments = vec!["-d".as_ref(), folder.path().as_os_str()];
    arguments.extend(files.iter().map(|file| file.as_os_str()));
    output("jasmin", &arguments);
    assert!(files.iter().all(|file| file.with_extension("class").exists()));
    load_folder(folder.path(), "why")
}
