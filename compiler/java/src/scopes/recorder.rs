//! Drawing the graph as the checker goes through a program.

use impc_base::source::{Line, Offset, Span};
use impc_core::{ClassId, FieldId, MethodId, MethodKind, Type};
use rustc_hash::FxHashMap;

use super::graph::{Declaration, Namespace, Path, Reference, Scope, ScopeGraph, ScopeId};
use crate::classes::{Origin, Table};
use crate::library::SUPPORTED_CLASSES;

const LIBRARY: ScopeId = 0;
const FILE: ScopeId = 1;

/// What a reference can mean.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Target<'s> {
    Class(ClassId),
    /// A class of the library.
    Library(&'s str),
    Field(FieldId),
    Method(MethodId),
    /// The variable whose name is declared at this offset.
    Local(Offset),
}

/// Makes a [`ScopeGraph`].
pub(crate) struct Recorder<'c, 's> {
    table: &'c Table<'c, 's>,
    scopes: Vec<Scope>,
    /// For each scope, how many `P` edges and how many `I` edges lead on from it.
    depths: Vec<Path>,
    places: FxHashMap<Target<'s>, (ScopeId, usize)>,
    references: Vec<(Span, Reference)>,
    /// The class whose code is being checked.
    class: ScopeId,
    current: ScopeId,
    /// Whether the current scope may gain a declaration. A local variable is in scope only from its
    /// declaration on, so it may not once a name that the variable could hide has passed through.
    may_grow: bool,
}

fn scope_of(class: ClassId) -> ScopeId {
    FILE + 1 + class.0 as usize
}

impl<'c, 's> Recorder<'c, 's> {
    /// A graph of the classes and their members.
    pub fn new(table: &'c Table<'c, 's>) -> Self {
        let (scopes, depths, places, references) = Default::default();
        let (class, current, may_grow) = (FILE, FILE, false);
        let mut this =
            Recorder { table, scopes, depths, places, references, class, current, may_grow };
        this.add_scope("library".into(), 0, None);
        this.add_scope("file".into(), 0, Some(LIBRARY));
        for &name in SUPPORTED_CLASSES {
            let target = if name == "Object" {
                Target::Class(ClassId::OBJECT)
            } else {
                Target::Library(name)
            };
            this.add(LIBRARY, target, Namespace::Class, name.into(), None, 0);
        }
        (0..table.core.classes.len() as u32).map(ClassId).for_each(|it| this.add_class(it));
        for class in table.by_rank() {
            let above = this.scopes[scope_of(class)].superclass;
            let depth = above.map_or(0, |it| this.depths[it].superclasses + 1);
            this.depths[scope_of(class)].superclasses = depth;
        }
        this.add_members();
        this
    }

    fn add_class(&mut self, id: ClassId) {
        let class = self.table.hierarchy.class(id);
        let parent = if id == ClassId::OBJECT { LIBRARY } else { FILE };
        let scope = self.add_scope(format!("class {}", class.name), class.line, Some(parent));
        self.scopes[scope].superclass = class.superclass.map(scope_of);
        if parent == FILE {
            self.add(
                FILE,
                Target::Class(id),
                Namespace::Class,
                class.name.into(),
                None,
                class.line,
            );
        }
    }

    fn add_members(&mut self) {
        let table = self.table;
        for (id, field) in (0..).map(FieldId).zip(&table.core.fields) {
            let (ty, line) = (table.spelled(field.ty), self.line(table.field_name(id)));
            let (scope, name) = (scope_of(field.class), field.name.into());
            self.add(scope, Target::Field(id), Namespace::Variable, name, Some(ty), line);
        }
        for (id, method) in (0..).map(MethodId).zip(&table.core.methods) {
            let line = match table.origin(id) {
                Origin::Bridge(_) => continue,
                Origin::Written(it) => self.line(it.name.span),
                Origin::Root | Origin::DefaultConstructor => 0,
            };
            let result = method.ty.result.map_or("void".into(), |it| table.spelled(it));
            let result = (method.kind != MethodKind::Constructor).then_some(result);
            let (scope, name) = (scope_of(method.class), table.signature(id));
            self.add(scope, Target::Method(id), Namespace::Method, name, result, line);
        }
    }

    fn add_scope(&mut self, title: String, line: Line, parent: Option<ScopeId>) -> ScopeId {
        let parents = parent.map_or(0, |it| self.depths[it].parents + 1);
        self.depths.push(Path { parents, superclasses: 0 });
        let function = parent.and_then(|it| self.scopes[it].function.clone());
        self.scopes.push(Scope {
            title,
            line,
            function,
            parent,
            superclass: None,
            declarations: Vec::new(),
        });
        self.scopes.len() - 1
    }

    fn add(
        &mut self,
        scope: ScopeId,
        target: Target<'s>,
        namespace: Namespace,
        name: String,
        ty: Option<String>,
        line: Line,
    ) {
        let declarations = &mut self.scopes[scope].declarations;
        self.places.insert(target, (scope, declarations.len()));
        declarations.push(Declaration { namespace, name, ty, line });
    }

    fn line(&self, span: Span) -> Line {
        self.table.text.lines().line(span.start)
    }

    /// Goes on in the scope of a class, as its headings and the initialisers of its fields do.
    pub fn enter_class(&mut self, class: ClassId) {
        (self.class, self.current, self.may_grow) = (scope_of(class), scope_of(class), false);
    }

    /// Goes on in a new scope for the parameters of a method.
    pub fn enter_method(&mut self, method: MethodId, name: Span) {
        let title = format!("method {}", self.table.signature(method));
        (self.current, self.may_grow) =
            (self.add_scope(title, self.line(name), Some(self.class)), true);
        self.scopes[self.current].function = Some(self.table.function_name(method));
    }

    /// Starts a block, which gets a scope when it declares something. Gives the scope around it.
    pub fn open_block(&mut self) -> ScopeId {
        self.may_grow = false;
        self.current
    }

    pub fn close_block(&mut self, outer: ScopeId) {
        (self.current, self.may_grow) = (outer, false);
    }

    pub fn declare(&mut self, name: Span, ty: Type) {
        let line = self.line(name);
        if !std::mem::replace(&mut self.may_grow, true) {
            self.current = self.add_scope("block".into(), line, Some(self.current));
        }
        let (text, ty) = (self.table.text.at(name).into(), Some(self.table.spelled(ty)));
        self.add(self.current, Target::Local(name.start), Namespace::Variable, text, ty, line);
    }

    /// Notes a reference, which is looked up in `class` if that is given, and else where it stands.
    pub fn refer(&mut self, span: Span, class: Option<ClassId>, target: Target<'s>) {
        let Some(&(to, declaration)) = self.places.get(&target) else { return };
        let from = class.map_or(self.current, scope_of);
        // The path turns from `P` edges to `I` edges here.
        let turn = match target {
            Target::Field(_) | Target::Method(_) => class.map_or(self.class, scope_of),
            Target::Class(_) | Target::Library(_) | Target::Local(_) => to,
        };
        self.may_grow &= class.is_some() || !matches!(target, Target::Field(_));
        let parents = self.depths[from].parents - self.depths[turn].parents;
        let superclasses = self.depths[turn].superclasses - self.depths[to].superclasses;
        let (line, path) = (self.line(span), Path { parents, superclasses });
        self.references
            .push((span, Reference { line, within: self.current, from, path, to, declaration }));
    }

    /// The graph, with its scopes and its references in the order of the source.
    pub fn finish(self) -> ScopeGraph {
        let Recorder { mut scopes, mut references, .. } = self;
        let mut inside = vec![Vec::new(); scopes.len()];
        scopes
            .iter()
            .zip(0..)
            .skip(1)
            .for_each(|(it, id)| inside[it.parent.unwrap_or(LIBRARY)].push(id));
        // `Object` comes before the file.
        inside[LIBRARY].reverse();
        let (mut places, mut pending) = (vec![0; scopes.len()], vec![LIBRARY]);
        for place in 0..scopes.len() {
            let id = pending.pop().unwrap_or(LIBRARY);
            places[id] = place;
            pending.extend(inside[id].iter().rev());
        }
        let edges = scopes.iter_mut().flat_map(|it| [&mut it.parent, &mut it.superclass]).flatten();
        let ends =
            references.iter_mut().flat_map(|(_, it)| [&mut it.within, &mut it.from, &mut it.to]);
        edges.chain(ends).for_each(|id| *id = places[*id]);

        let mut scopes = Vec::from_iter(places.into_iter().zip(scopes));
        scopes.sort_unstable_by_key(|it| it.0);
        references.sort_by_key(|it| it.0);
        // Each constructor has those of the initialisers.
        references.dedup_by_key(|it| it.0);
        ScopeGraph {
            scopes: scopes.into_iter().map(|it| it.1).collect(),
            references: references.into_iter().map(|it| it.1).collect(),
        }
    }
}
