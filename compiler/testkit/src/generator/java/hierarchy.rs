//! Choosing the classes and the headings of their members.

use super::table::*;
use super::{VARIABLE_NAMES, Writer};

/// Some are outside ASCII, or mean something to impc's launcher or to Jasmin.
const CLASS_NAMES: [&str; 9] = ["A", "B", "C", "D", "Node", "Größe", "Launcher", "A$1", "pop"];
/// Few, so that overloading is common.
const METHOD_NAMES: [&str; 9] = ["f", "f", "f", "g", "g", "g", "run", "equals", "$print"];
const ACCESS: [Access; 6] = {
    use Access::*;
    [Private, Package, Package, Protected, Public, Public]
};

impl Writer<'_, '_> {
    pub(super) fn choose_hierarchy(&mut self) {
        self.add_class("Object", None);
        self.table.classes[OBJECT].methods = methods_of_object();
        self.add_class("Main", Some(OBJECT));
        let mut names = CLASS_NAMES.to_vec();
        for _ in 0..=self.dice.below(5) {
            let (name, last) =
                (names.swap_remove(self.dice.below(names.len())), self.table.classes.len() - 1);
            let superclass = if self.dice.chance(50) { last } else { self.dice.below(last + 1) };
            self.add_class(name, Some(superclass));
        }
        for class in MAIN..self.table.classes.len() {
            let (is_leaf, is_odd) =
                (self.table.descendants(class).len() == 1, self.dice.chance(25));
            let modifiers = &mut self.table.classes[class].modifiers;
            (modifiers.is_final, modifiers.is_abstract) = (is_odd && is_leaf, is_odd && !is_leaf);
        }
        for class in MAIN..self.table.classes.len() {
            self.choose_fields(class);
            self.choose_overrides(class);
            self.choose_methods(class);
        }
    }

    fn add_class(&mut self, name: &'static str, superclass: Option<ClassId>) {
        let is_public = name == "Main" && self.dice.chance(70);
        let modifiers = Modifiers::of(if is_public { Access::Public } else { Access::Package });
        self.table.classes.push(Class {
            name,
            superclass,
            modifiers,
            fields: vec![],
            methods: vec![],
        });
    }

    fn choose_modifiers(&mut self) -> Modifiers {
        let (is_static, is_final) = (self.dice.chance(20), self.dice.chance(15));
        Modifiers { is_static, is_final, ..Modifiers::of(self.dice.pick(&ACCESS)) }
    }

    fn choose_fields(&mut self, class: ClassId) {
        let mut names = VARIABLE_NAMES.to_vec();
        for index in 0..self.dice.below(5) {
            let (name, ty) = (names.swap_remove(self.dice.below(names.len())), self.any_type());
            let mut modifiers = self.choose_modifiers();
            let may_be_constant = !ty.is_reference() || ty == Type::String;
            let has_initialiser = (may_be_constant || !modifiers.is_static) && self.dice.chance(60);
            modifiers.is_final &= has_initialiser || !modifiers.is_static;
            let field = Field { class, index, name, ty, modifiers, has_initialiser };
            self.table.classes[class].fields.push(field);
        }
    }

    /// The methods that override or hide inherited ones (JLS 8.4.8.3).
    fn choose_overrides(&mut self, class: ClassId) {
        let Class { superclass, modifiers: own, .. } = self.table.classes[class];
        // Below the root, an object's text never needs its identity.
        let needed =
            (superclass == Some(OBJECT)).then(|| self.dice.pick(&["toString", "hashCode"]));
        for inherited in self.table.methods(class, class) {
            let Modifiers { access, is_static, is_final, is_abstract } = inherited.modifiers;
            let is_needed = needed == Some(inherited.name) || is_abstract && !own.is_abstract;
            let chance =
                if inherited.name == "equals" || inherited.class == OBJECT { 15 } else { 45 };
            if !is_needed && (is_final || !self.dice.chance(chance)) {
                continue;
            }
            let wider = self.dice.pick(&ACCESS);
            let is_abstract = own.is_abstract && !is_static && self.dice.chance(20);
            let modifiers = Modifiers {
                access: if wider > access { wider } else { access },
                is_static,
                is_final: !is_abstract && self.dice.chance(10),
                is_abstract,
            };
            let result = inherited.result.clone();
            let result = result.map(|it| if it.is_reference() { self.narrower(&it) } else { it });
            self.table.classes[class].methods.push(Method {
                class,
                result,
                modifiers,
                ..inherited
            });
        }
    }

    /// New methods, and at least one constructor that anyone may call.
    fn choose_methods(&mut self, class: ClassId) {
        let constructors = 1 + self.dice.pick(&[0, 0, 1, 2]);
        for nth in 0..constructors + self.dice.below(4) {
            let count = self.dice.pick(&[0, 0, 1, 1, 1, 1, 2, 2, 3]);
            let parameters = (0..count).map(|_| self.any_type()).collect();
            let mut modifiers = self.choose_modifiers();
            let (mut name, mut result) = (CONSTRUCTOR, None);
            if nth < constructors {
                let is_open = nth == 0 && modifiers.access == Access::Private;
                modifiers = Modifiers::of(if is_open { Access::Package } else { modifiers.access });
            } else {
                name = self.dice.pick(&METHOD_NAMES);
                result = self.dice.chance(80).then(|| self.any_type());
                let is_virtual = !modifiers.is_static && modifiers.access != Access::Private;
                let may_be_abstract = self.table.classes[class].modifiers.is_abstract && is_virtual;
                modifiers.is_abstract =
                    may_be_abstract && !modifiers.is_final && self.dice.chance(60);
            }
            let method = Method { class, name, parameters, result, modifiers };
            if !self.table.methods(class, class).iter().any(|it| it.has_signature_of(&method)) {
                self.table.classes[class].methods.push(method);
            }
        }
    }
}

fn methods_of_object() -> Vec<Method> {
    let modifiers = Modifiers::of(Access::Public);
    let method =
        |name, parameters, result| Method { class: OBJECT, name, parameters, result, modifiers };
    vec![
        method(CONSTRUCTOR, vec![], None),
        method("toString", vec![], Some(Type::String)),
        method("equals", vec![Type::Class(OBJECT)], Some(Type::Boolean)),
        method("hashCode", vec![], Some(Type::Int)),
    ]
}
