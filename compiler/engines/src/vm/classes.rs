//! The loaded classes: where their members are, which extends which, and what overrides what.

use std::iter::successors;

use jvm_emit::{Access, Class, ClassName, FieldRef, Method, MethodRef, Type};
use rustc_hash::FxHashMap;

use super::jdk;
use super::object::stuck;

/// A class's place in an order that has each class just before its descendants.
pub(super) type Rank = u32;

pub(super) const OBJECT: Rank = 0;
pub(super) const STRING: Rank = 1;

/// The type of an object: a class, or arrays with this many dimensions of something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub dimensions: u8,
    pub base: Base,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Base {
    Int,
    Long,
    Boolean,
    Class(Rank),
}

impl Shape {
    pub const fn of_class(class: Rank) -> Self {
        Shape { dimensions: 0, base: Base::Class(class) }
    }

    /// That of the elements of an array.
    pub fn element(self) -> Self {
        Shape { dimensions: self.dimensions - 1, ..self }
    }
}

/// A class that has been loaded.
pub(super) struct Loaded<'c> {
    pub name: &'c str,
    superclass: Option<Rank>,
    /// The rank after those of its descendants.
    end: Rank,
    /// The fields that it adds to an object, after those of its superclasses.
    fields: Vec<&'c FieldRef>,
    /// How many fields an object of it has.
    pub size: u32,
}

/// A method's name and descriptor.
type Selector<'c> = (&'c str, &'c str);

pub(super) struct Classes<'c> {
    /// The name of the program's class, which holds the support. The VM makes no object of it.
    pub main: &'c str,
    by_rank: Vec<Loaded<'c>>,
    ranks: FxHashMap<&'c str, Rank>,
    /// The index of each field, among those of an object or else among the static ones.
    fields: FxHashMap<(Rank, &'c str), u32>,
    statics: u32,
    methods: FxHashMap<(Rank, Selector<'c>), &'c Method>,
    /// For each virtual method, the ranks at which its code changes, in order.
    overriders: FxHashMap<Selector<'c>, Vec<(Rank, Option<&'c Method>)>>,
}

impl<'c> Classes<'c> {
    pub fn load(classes: &'c [Class]) -> Self {
        let root = Loaded {
            name: "java/lang/Object",
            superclass: None,
            end: Rank::MAX,
            fields: Vec::new(),
            size: 0,
        };
        let (name, superclass) = ("java/lang/String", Some(OBJECT));
        let string = Loaded { name, superclass, end: STRING + 1, fields: Vec::new(), size: 0 };
        let virtuals = jdk::virtual_methods();
        let mut loaded = Classes {
            main: classes[0].name().as_str(),
            ranks: [(root.name, OBJECT), (string.name, STRING)].into_iter().collect(),
            by_rank: vec![root, string],
            fields: FxHashMap::default(),
            statics: 0,
            methods: virtuals.clone().map(|(it, code)| ((OBJECT, it), code)).collect(),
            overriders: virtuals.map(|(it, code)| (it, vec![(OBJECT, Some(code))])).collect(),
        };
        let mut subclasses = FxHashMap::<_, Vec<_>>::default();
        for class in classes {
            subclasses.entry(class.superclass().as_str()).or_default().push(class);
        }
        loaded.add_descendants(OBJECT, &subclasses);
        loaded
    }

    fn add_descendants(&mut self, class: Rank, subclasses: &FxHashMap<&str, Vec<&'c Class>>) {
        for subclass in subclasses.get(self.get(class).name).into_iter().flatten() {
            let rank = self.add(subclass, class);
            let inherited = self.add_methods(subclass, rank);
            impc_base::recursion::deeper(|| self.add_descendants(rank, subclasses));
            let end = self.by_rank.len() as Rank;
            self.by_rank[rank as usize].end = end;
            for (selector, code) in inherited {
                self.overriders.entry(selector).or_default().push((end, code));
            }
        }
    }

    fn add(&mut self, class: &'c Class, superclass: Rank) -> Rank {
        let (name, rank) = (class.name().as_str(), self.by_rank.len() as Rank);
        let (mut fields, mut size) = (Vec::new(), self.get(superclass).size);
        for (field, access, _) in class.declared_fields() {
            let is_static = access.contains(Access::STATIC);
            let next = if is_static { &mut self.statics } else { &mut size };
            self.fields.insert((rank, field.name()), *next);
            *next += 1;
            fields.extend((!is_static).then_some(field));
        }
        self.ranks.insert(name, rank);
        self.by_rank.push(Loaded { name, superclass: Some(superclass), end: 0, fields, size });
        rank
    }

    /// Gives the code that each virtual one replaces.
    fn add_methods(
        &mut self,
        class: &'c Class,
        rank: Rank,
    ) -> Vec<(Selector<'c>, Option<&'c Method>)> {
        let mut inherited = Vec::new();
        for method in class.methods() {
            let (selector, has) = (selector(method.reference()), |it| method.access().contains(it));
            self.methods.insert((rank, selector), method);
            let is_virtual =
                !has(Access::STATIC) && !has(Access::PRIVATE) && selector.0 != "<init>";
            if is_virtual && class.name().as_str() != self.main {
                let changes = self.overriders.entry(selector).or_default();
                inherited.push((selector, changes.last().and_then(|it| it.1)));
                changes.push((rank, (!has(Access::ABSTRACT)).then_some(method)));
            }
        }
        inherited
    }

    pub fn get(&self, class: Rank) -> &Loaded<'c> {
        &self.by_rank[class as usize]
    }

    /// The JDK's other classes pass for `Object`. Whatever uses one of those checks what it is.
    pub fn rank(&self, class: &str) -> Rank {
        self.ranks.get(class).copied().unwrap_or(OBJECT)
    }

    /// A class and then its superclasses.
    fn lineage(&self, class: Rank) -> impl Iterator<Item = Rank> {
        successors(Some(class), |&it| self.get(it).superclass)
    }

    /// Whether this is the program's class, or one of its superclasses.
    pub fn is_of_program(&self, class: &str) -> bool {
        let [class, main] = [class, self.main].map(|it| self.rank(it));
        class != OBJECT && (class..self.get(class).end).contains(&main)
    }

    pub fn static_count(&self) -> usize {
        self.statics as usize
    }

    /// The index of a field that `class` declares or inherits.
    pub fn field(&self, class: &str, name: &str) -> Option<u32> {
        self.lineage(self.rank(class)).find_map(|it| self.fields.get(&(it, name)).copied())
    }

    /// The fields of an object, in order.
    pub fn fields_of(&self, class: Rank) -> Vec<&'c FieldRef> {
        let lineage = Vec::from_iter(self.lineage(class));
        lineage.into_iter().rev().flat_map(|it| self.get(it).fields.iter().copied()).collect()
    }

    /// A method that `class` declares or inherits.
    pub fn method(&self, class: &str, selector: Selector<'c>) -> Option<&'c Method> {
        self.lineage(self.rank(class)).find_map(|it| self.methods.get(&(it, selector)).copied())
    }

    /// The code of a virtual method from each of these ranks on.
    pub fn overriders(&self, selector: Selector<'c>) -> Vec<(Rank, &'c Method)> {
        let changes = self.overriders.get(&selector).into_iter().flatten();
        changes.filter_map(|&(rank, code)| Some((rank, code?))).collect()
    }

    pub fn shape(&self, class: &ClassName) -> Shape {
        let element = match class.element() {
            None => return Shape::of_class(self.rank(class.as_str())),
            Some(Type::Reference(class)) => self.shape(class),
            Some(Type::Int) => Shape { dimensions: 0, base: Base::Int },
            Some(Type::Long) => Shape { dimensions: 0, base: Base::Long },
            Some(Type::Boolean) => Shape { dimensions: 0, base: Base::Boolean },
            Some(_) => stuck("an array type of the core tree"),
        };
        Shape { dimensions: element.dimensions + 1, ..element }
    }

    /// The rule of `checkcast`.
    #[inline]
    pub fn is_assignable(&self, from: Shape, to: Shape) -> bool {
        match (from.base, to.base) {
            _ if from.dimensions != to.dimensions => {
                from.dimensions > to.dimensions && to.base == Base::Class(OBJECT)
            }
            (Base::Class(class), Base::Class(to)) => (to..self.get(to).end).contains(&class),
            (from, to) => from == to,
        }
    }

    /// What `Class.getName` gives.
    pub fn name(&self, shape: Shape) -> String {
        let base = match shape.base {
            Base::Int => "I".into(),
            Base::Long => "J".into(),
            Base::Boolean => "Z".into(),
            Base::Class(class) if shape.dimensions == 0 => self.get(class).name.into(),
            Base::Class(class) => format!("L{};", self.get(class).name),
        };
        "[".repeat(shape.dimensions.into()) + &base.replace('/', ".")
    }
}

pub(super) fn selector(method: &MethodRef) -> Selector<'_> {
    (method.name(), method.descriptor())
}
