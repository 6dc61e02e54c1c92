//! The writer's steps, as proofs in the logic. Beside each line is what it has proved.

use super::element::{Element, Held};
use crate::algebra::{Interface, Route};
use crate::code::{DraftError, Handle};
use crate::logic::{Conjunction, Predicate, Row, Star, fresh_labels};

pub(super) const LIMIT: usize = 10_000_000;

/// The code so far, with its last element first.
type Reversed = Star<Element>;

/// `(code ✴ binders) ✴ references`, which owns `ε`.
type Proof = Conjunction<Conjunction<Reversed, Held>, Held>;

/// The code so far, and the binders and references that the generator holds.
pub(super) struct Written {
    proof: Proof,
    /// How many labels the witnesses have spelled out.
    spent: usize,
}

impl Written {
    pub fn new() -> Self {
        let code = Conjunction::independent(Star::default(), Held::default());
        Written { proof: Conjunction::independent(code, Held::default()), spent: 0 }
    }

    /// Makes a label, and holds both of its halves.
    pub fn fresh(self, label: Handle) -> Result<Self, DraftError> {
        let halves = fresh_labels([()])
            .map_left(|_| Held::binder(label))
            .map_right(|_| Held::reference(label));
        self.advance(|proof| {
            proof
                .map_right(|references| {
                    Conjunction::independent(halves, references) // (b ✴ r) ✴ references
                        .regroup() // b ✴ (r ✴ references)
                        .map_right(Held::merge)
                })
                .regroup_left() // ((code ✴ binders) ✴ b) ✴ references
                .map_left(|it| it.regroup().map_right(Held::merge))
        })
    }

    /// Appends an instruction that owns `ε`, and so leaves the code's interface as it was.
    pub fn plain(self) -> Result<Self, DraftError> {
        let append = |code| Star::cons(Conjunction::independent(Element::Plain, code));
        self.advance(|proof| proof.map_left(|it| it.map_left(append)))
    }

    /// Moves the binder of `label` to the end of the code.
    pub fn bind(self, point: u32, label: Handle) -> Result<Self, DraftError> {
        self.require_reference(label)?;
        if !self.binders().has(label) {
            return Err(DraftError::BoundTwice(label));
        }
        let append = |it: Conjunction<Held, _>| Star::cons(it.map_left(|_| Element::Binder(point)));
        self.advance(|proof| {
            proof.map_left(|it| {
                it.map_right(|binders| binders.take(label)) // code ✴ (b ✴ binders)
                    .regroup_left() // (code ✴ b) ✴ binders
                    .map_left(|it| append(it.swap()))
            })
        })
    }

    /// Puts a copy of the reference to `label` at the end of the code.
    pub fn refer(self, point: u32, label: Handle) -> Result<Self, DraftError> {
        self.require_reference(label)?;
        let append =
            |it: Conjunction<Held, _>| Star::cons(it.map_left(|_| Element::Reference(point)));
        self.advance(|proof| move_reference(proof, |held| held.copy(label), append))
    }

    /// Gives up both halves of `label`. It must be in the code, or else be mentioned by nothing.
    pub fn release(self, label: Handle) -> Result<Self, DraftError> {
        if !self.binders().has(label) {
            return Ok(self.give_back(label)?.0);
        }
        // If nothing mentions the label, this binder cancels out before its place can matter.
        match self.bind(u32::MAX, label)?.give_back(label)? {
            (written, Fate::Cancelled) => Ok(written),
            _ => Err(DraftError::Unbound(label)),
        }
    }

    /// Releases every label but those of the `declared` interface. Gives the code, and the handles of
    /// its interface in the order that the witnesses have them.
    pub fn close(
        mut self,
        declared: &Interface<Handle>,
    ) -> Result<(Reversed, Interface<Handle>), DraftError> {
        self.check(declared)?;
        let held = self.references().0.imports.clone();
        for label in held.into_iter().filter(|label| !declared.exports.contains(label)) {
            self = match declared.imports.contains(&label) {
                false => self.release(label)?,
                true => match self.give_back(label)? {
                    (_, Fate::Alone) => return Err(DraftError::UnusedImport(label)),
                    (written, _) => written,
                },
            };
        }

        // What is still held is the mirror image of the code's interface.
        let (code, held, witness) = self.proof.regroup().map_right(Held::merge).into_parts();
        let [of_code, of_held] = witness.routes();
        let partner = |route: &Route| match *route {
            Route::Bound(at) => at as usize,
            Route::Passed(_) => unreachable!("the whole imports nothing"),
        };
        let mut exports = held.0.imports.clone();
        for (route, &label) in of_held.imports.iter().zip(&held.0.imports) {
            exports[partner(route)] = label;
        }
        let imports = of_code.imports.iter().map(|route| held.0.exports[partner(route)]).collect();
        Ok((code, Interface { exports, imports }))
    }

    /// Each label is declared once: an export if its binder is in the code, and an import if not.
    fn check(&self, declared: &Interface<Handle>) -> Result<(), DraftError> {
        for (nth, &label) in declared.iter().enumerate() {
            self.require_reference(label)?;
            let is_repeated = declared.iter().take(nth).any(|&earlier| earlier == label);
            let (is_export, is_bound) = (nth < declared.exports.len(), !self.binders().has(label));
            if is_repeated || is_bound && !is_export {
                return Err(DraftError::BoundTwice(label));
            } else if is_export && !is_bound {
                return Err(DraftError::Unbound(label));
            }
        }
        Ok(())
    }

    /// The logic is linear, so a reference cannot just be dropped. The code absorbs it.
    fn give_back(mut self, label: Handle) -> Result<(Self, Fate), DraftError> {
        self.require_reference(label)?;
        let mut fate = Fate::Alone;
        self.proof = move_reference(
            self.proof,
            |held| held.take(label),
            |pair| absorb(pair, &mut fate, &mut self.spent),
        );
        Ok((self.advance(|proof| proof)?, fate))
    }

    /// Takes a step, and pays for the labels that are then open.
    fn advance(mut self, step: impl FnOnce(Proof) -> Proof) -> Result<Self, DraftError> {
        self.proof = step(self.proof);
        self.spent += self.references().0.imports.len();
        if self.spent > LIMIT { Err(DraftError::TooManyOpenLabels) } else { Ok(self) }
    }

    fn require_reference(&self, label: Handle) -> Result<(), DraftError> {
        if self.references().has(label) { Ok(()) } else { Err(DraftError::NotHeld(label)) }
    }

    fn binders(&self) -> &Held {
        self.proof.parts().0.parts().1
    }

    fn references(&self) -> &Held {
        self.proof.parts().1
    }
}

/// Brings the reference that `split` splits off to the code, for `receive` to put in.
fn move_reference(
    proof: Proof,
    split: impl FnOnce(Held) -> Conjunction<Held, Held>,
    receive: impl FnOnce(Conjunction<Held, Reversed>) -> Reversed,
) -> Proof {
    proof
        .map_right(split) // (code ✴ binders) ✴ (r ✴ references)
        .regroup_left() // ((code ✴ binders) ✴ r) ✴ references
        .map_left(|it| {
            it.swap() // r ✴ (code ✴ binders)
                .regroup_left() // (r ✴ code) ✴ binders
                .map_left(receive)
        })
}

/// What became of a reference that was given back.
enum Fate {
    /// It merged with a jump, or was bound by a binder that has other uses.
    Absorbed,
    /// It was the only use of its binder, and the two are gone: the reverse of `fresh_labels`.
    Cancelled,
    /// The code has no mention of its label.
    Alone,
}

/// `reference ✴ code` gives `code`. The reference moves back to the last mention of its label.
fn absorb(mut pair: Conjunction<Held, Reversed>, fate: &mut Fate, spent: &mut usize) -> Reversed {
    let mut passed = Vec::new();
    let mut code = loop {
        if pair.parts().1.rows.is_empty() {
            // The proof goes no further, so this need only own the right resource.
            break Star::cons(pair.map_left(|_| Element::Reference(u32::MAX)));
        }
        let whole = pair.resource();
        *spent += whole.iter().count();
        // (r ✴ element) ✴ earlier
        let met = pair.map_right(|code| code.uncons().expect("it is not empty")).regroup_left();
        let (&element, together) = (met.parts().0.parts().1, met.parts().0.resource());
        if together.is_empty() {
            *fate = Fate::Cancelled;
            break Star::append(met.map_left(|_| Star::default()));
        } else if together == element.resource() {
            *fate = Fate::Absorbed;
            break Star::cons(met.map_left(|_| element));
        }
        // element ✴ (r ✴ earlier)
        let (value, rest, witness) = met.map_left(Conjunction::swap).regroup().into_parts();
        passed.push(Row { value, witness, whole });
        pair = rest;
    };
    code.rows.extend(passed.into_iter().rev());
    code
}
