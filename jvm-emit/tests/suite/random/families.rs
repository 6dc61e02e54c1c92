//! Random code in random class hierarchies, over each JDK's own classes.

use std::collections::BTreeSet;

use jvm_emit::{Access, Class, FieldRef, Hierarchy, Invoke, MethodRef, Type, Value};

use super::steps::World;
use super::{STRETCHED, add_random_method, count};
use crate::support::{Dice, class, jdks, load, method};

/// Among them are final, abstract and unrelated ones, and some with protected members.
const SUPERCLASSES: &[&str] = &[
    "java/lang/Object",
    "java/lang/Exception",
    "java/io/IOException",
    "java/util/AbstractList",
    "java/util/ArrayList",
    "java/util/LinkedList",
    "java/util/HashSet",
    "java/lang/ClassLoader",
    "java/lang/StringBuilder",
];
const INTERFACES: &[&str] =
    &["java/lang/Runnable", "java/lang/CharSequence", "java/util/List", "java/io/Serializable"];
const VISIBILITIES: &[Access] =
    &[Access::PUBLIC, Access::PROTECTED, Access::PROTECTED, Access::PACKAGE, Access::PRIVATE];

/// Classes in two packages, which inherit from each other and from the JDK's.
#[derive(Default)]
struct Family {
    classes: Vec<Class>,
    superclass_of: Vec<String>,
    /// The names of those that are no interfaces, and of those that are.
    superclasses: Vec<String>,
    interfaces: Vec<String>,
}

impl Family {
    /// Proposes a class, and keeps it if the library does.
    fn grow(&mut self, name: &str, hierarchy: &Hierarchy, dice: &mut Dice) {
        let pick = |own: &[String], others: &[&str], dice: &mut Dice| match dice.below(3) {
            1.. if !own.is_empty() => dice.pick(own),
            _ => dice.pick(others).to_string(),
        };
        let is_interface = dice.below(4) == 0;
        let kind = match is_interface {
            true => Access::INTERFACE,
            false => {
                dice.pick(&[Access::PACKAGE, Access::PACKAGE, Access::ABSTRACT, Access::FINAL])
            }
        };
        let access = kind | dice.pick(&[Access::PUBLIC, Access::PUBLIC, Access::PACKAGE]);
        let superclass = pick(&self.superclasses, SUPERCLASSES, dice);
        let superclass = if is_interface { SUPERCLASSES[0] } else { &superclass };
        let interfaces: Vec<String> =
            (0..dice.below(3)).map(|_| pick(&self.interfaces, INTERFACES, dice)).collect();
        let interfaces: Vec<&str> = interfaces.iter().map(String::as_str).collect();
        let Ok(mut class) = Class::declare(access, name, superclass, &interfaces) else { return };
        class.use_hierarchy(hierarchy).unwrap();
        if class.to_bytes().is_err() {
            return;
        }
        if !is_interface {
            add_members(&mut class, superclass, dice);
        }
        if is_interface { &mut self.interfaces } else { &mut self.superclasses }.push(name.into());
        self.superclass_of.push(superclass.into());
        self.classes.push(class);
    }

    /// What the code of one of its classes may name: above all, members through its superclasses.
    fn world(&self, nth: usize, hierarchy: &Hierarchy, dice: &mut Dice) -> World {
        let (own, superclass) = (&self.classes[nth], &self.superclass_of[nth]);
        let classes =
            self.superclasses.iter().map(String::as_str).chain(SUPERCLASSES.iter().copied());
        let interfaces =
            self.interfaces.iter().map(String::as_str).chain(INTERFACES.iter().copied());
        let is_above = |name: &&str| hierarchy.is_subtype(own.name(), &class(name)).unwrap();
        let mut named: Vec<&str> = classes.clone().filter(is_above).collect();
        named.push(dice.pick(&Vec::from_iter(classes.clone())));

        let mut world = World::new(own, superclass);
        (world.has_hierarchy, world.calls, world.fields) = (true, Vec::new(), Vec::new());
        world.classes = classes.chain(interfaces.clone()).map(class).collect();
        let arrays: Vec<_> =
            (0..4).map(|_| class(&format!("[L{};", dice.pick(&world.classes)))).collect();
        world.classes.extend(arrays.into_iter().chain([class("[I")]));
        world.types = world.classes.iter().cloned().map(Type::from).collect();
        for name in named {
            let takes = dice.pick(&world.types);
            for callee in
                ["m()V", "clone()Ljava/lang/Object;", "finalize()V", &format!("takes({takes})V")]
            {
                let how = dice.pick(&[Invoke::Virtual, Invoke::Virtual, Invoke::Special]);
                world.calls.push((how, method(&format!("{name}.{callee}"))));
            }
            world.fields.extend(["x", "modCount"].map(|it| FieldRef::new(name, it, "I").unwrap()));
            world.fields.push(FieldRef::of(&class(name), "y", takes).unwrap());
            world.constructors.push(method(&format!("{name}.<init>()V")));
        }
        for name in interfaces.filter(|name| is_above(name) || *name == INTERFACES[0]) {
            let how = dice.pick(&[Invoke::Interface, Invoke::Special]);
            world.calls.push((how, MethodRef::in_interface(name, "m", "()V").unwrap()));
        }
        world
    }
}

/// The library may refuse any of them, as overriding a final method.
fn add_members(class: &mut Class, superclass: &str, dice: &mut Dice) {
    if dice.any() {
        class.add_field(dice.pick(VISIBILITIES), "x", &Type::Int).unwrap();
    }
    for (name, descriptor) in [("m", "()V"), ("clone", "()Ljava/lang/Object;")] {
        let access = dice.pick(VISIBILITIES) | dice.pick(&[Access::PACKAGE, Access::FINAL]);
        if dice.any() {
            class.declare_method(access | Access::NATIVE, name, descriptor).ok();
        }
    }
    let mut code = class.method(dice.pick(VISIBILITIES), "<init>", "()V").unwrap();
    let this = code.parameters()[0];
    code.load(this).invoke(Invoke::Special, &method(&format!("{superclass}.<init>()V"))).leave();
    class.add_method(code.build().unwrap()).unwrap();
}

fn family(seed: u64, hierarchy: &Hierarchy) -> Vec<Class> {
    let (mut dice, mut family) = (Dice::new(seed), Family::default());
    for nth in 0..8 {
        let package = dice.pick(&["a", "b"]);
        family.grow(&format!("{package}/Family{seed}_{nth}"), hierarchy, &mut dice);
    }
    for nth in 0..family.classes.len() {
        let world = family.world(nth, hierarchy, &mut dice);
        let class = &mut family.classes[nth];
        let is_interface = family.interfaces.iter().any(|it| it == class.name().as_str());
        let second = if is_interface { (Access::STATIC, "f") } else { (Access::PACKAGE, "<init>") };
        for (access, name) in [(Access::PACKAGE, "g"), second] {
            let stretch = nth == 0 && seed % STRETCHED == 1;
            let header = (access | Access::PUBLIC, name);
            add_random_method(class, header, &world, &mut dice, (seed, stretch), |code| code);
        }
    }
    family.classes
}

#[test]
#[ignore = "needs a JDK"]
fn every_class_that_builds_in_a_hierarchy_verifies() {
    let (homes, mut classes) = (jdks(), Vec::new());
    for (nth, home) in (0..).zip(&homes) {
        let hierarchy = Hierarchy::new();
        hierarchy.add_jdk(home).unwrap();
        let seeds = (nth..count() / 10).step_by(homes.len());
        classes.extend(seeds.flat_map(|seed| family(seed, &hierarchy)));
    }
    assert_eq!(load(&classes), [""; 0]);

    let frames = classes.iter().flat_map(Class::methods).flat_map(|method| method.frames());
    let values = frames.flat_map(|frame| frame.1.values());
    let framed: BTreeSet<String> =
        values.filter(|it| matches!(it, Value::Reference(_))).map(Value::to_string).collect();
    // The code never names this class, so only a merge can have found it.
    assert!(framed.contains("java/util/AbstractCollection"), "{framed:?}");
}
