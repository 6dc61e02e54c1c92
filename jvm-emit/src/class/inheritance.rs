//! What a hierarchy says that a class may not extend or override (JVMS 5.3.5 and 4.10.1.5).

use crate::check::Context;
use crate::hierarchy::{Known, Outline, member_key};
use crate::{Access, Attribute, Class, Error, Hierarchy};

impl Class {
    /// Enters this class in a hierarchy, with each member that it has or gets, and checks its code
    /// and its supertypes against the classes there. Then nothing is left to the JVM's verifier.
    ///
    /// This has to come before any method. Enter every class before writing code that names it, and
    /// add every member before asking for the bytes of any class: members may come in any order,
    /// because what depends on those of other classes is checked again then.
    pub fn use_hierarchy(&mut self, hierarchy: &Hierarchy) -> Result<(), Error> {
        if self.hierarchy.is_some() || !self.methods.is_empty() {
            return Err(self.broken("a hierarchy is given once, and before any method"));
        }
        let supertypes = self.lineage.supertypes().cloned().collect();
        let mut outline = Outline::new(self.name().clone(), self.access, supertypes);
        for field in &self.fields {
            outline.add_member(field.access, field.reference.name(), field.reference.descriptor());
        }
        hierarchy.table().enrol(outline)?;
        self.hierarchy = Some(hierarchy.clone());
        self.publish_subclasses();
        Ok(())
    }

    /// Tells the hierarchy, if there is one, of a new member.
    pub(super) fn publish(&self, access: Access, name: &str, descriptor: &str) {
        if let Some(hierarchy) = &self.hierarchy {
            hierarchy.table().outline(self.name()).add_member(access, name, descriptor);
        }
    }

    /// Tells the hierarchy, if there is one, whether the class is sealed.
    pub(super) fn publish_subclasses(&self) {
        for attribute in &self.attributes {
            if let (Attribute::PermittedSubclasses(classes), Some(hierarchy)) =
                (attribute, &self.hierarchy)
            {
                hierarchy.table().outline(self.name()).permitted = Some(classes.clone());
            }
        }
    }

    pub(super) fn check_supertypes(&self) -> Result<(), Error> {
        let Some(hierarchy) = &self.hierarchy else { return Ok(()) };
        let complaint = hierarchy.ask([self.name()], |[class]| {
            class.parents().enumerate().find_map(|(nth, parent)| {
                let why = why_not_inherit(class, parent, nth > 0)?;
                Some(format!("the supertype {} {why}", parent.name))
            })
        })?;
        complaint.map_or(Ok(()), |complaint| Err(self.broken(complaint)))
    }

    /// The rules for a method that depend on the members of other classes.
    pub(super) fn check_inherited(&self, context: &Context) -> Result<(), Error> {
        let Some(hierarchy) = &self.hierarchy else { return Ok(()) };
        if context.hierarchy() != Some(hierarchy) {
            return Err(Error::rule(
                context,
                "the code was not written with its class's hierarchy",
            ));
        }
        context.foreign_uses.iter().try_for_each(|it| it.check(self.name(), hierarchy))?;

        let Context { access, method, .. } = context;
        let key = member_key(method.name(), method.descriptor());
        let is_virtual = !access.intersects(Access::STATIC | Access::PRIVATE);
        let holder = hierarchy.ask([self.name()], |[class]| {
            let mut superclasses = class.chain().skip(1).filter(|it| it.has_final_methods);
            let holder = superclasses.find(|holder| is_final_for(class, *holder, &key));
            holder.filter(|_| is_virtual).map(|holder| holder.name.clone())
        })?;
        holder.map_or(Ok(()), |holder| {
            Err(Error::rule(context, format!("the method overrides a final one of {holder}")))
        })
    }
}

fn why_not_inherit(class: Known, parent: Known, as_interface: bool) -> Option<&'static str> {
    let is_near = class.name.package() == parent.name.package();
    if parent.is_interface() != as_interface {
        Some(if as_interface { "is not an interface" } else { "is an interface" })
    } else if parent.access.contains(Access::FINAL) {
        Some("is final")
    } else if !(is_near || parent.access.contains(Access::PUBLIC)) {
        Some("is not public, and is in another package")
    } else {
        let permits = |all: &Vec<_>| {
            all.contains(&class.name) && (is_near || class.access.contains(Access::PUBLIC))
        };
        (!parent.permitted.as_ref().is_none_or(permits)).then_some("is sealed against it")
    }
}

/// Whether `holder` has a final method that one of `class` with the same `key` would override.
fn is_final_for(class: Known, holder: Known, key: &str) -> bool {
    holder.members.get(key).is_some_and(|access| {
        access.contains(Access::FINAL)
            && !access.intersects(Access::STATIC | Access::PRIVATE)
            && (access.intersects(Access::PUBLIC | Access::PROTECTED)
                || holder.name.package() == class.name.package())
    })
}
