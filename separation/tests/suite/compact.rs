//! Compact witnesses agree with full ones.

use std::collections::{BTreeSet, HashMap};

use separation::algebra::{Algebra, Interface, Interfaces, Invalid, Wiring};
use separation::code::{Code, Draft, DraftError, Instruction, Jump, Link, Point, Step, jumps};
use separation::logic::{Conjunction, Predicate, Star};
use separation::writer::Output;

use crate::model::{Choices, Model, for_all};

/// An instruction that is only a number. Zero is the nop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Numbered(pub u32);

impl Instruction for Numbered {
    fn nop() -> Self {
        Numbered(0)
    }

    fn is_nop(&self) -> bool {
        self.0 == 0
    }
}

type Labelled = Interfaces<char>;
type Fragment = Code<Numbered, char>;

/// One end of a jump. A nop counts as the next instruction that is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum End {
    At(Numbered),
    Export(usize),
    Import(usize),
}

/// The jumps of some code, but for those of an instruction to itself.
type Meaning = BTreeSet<(End, End)>;

/// Code whose instructions are numbered from `first`, and what it was meant to mean.
fn fragment(choices: &mut Choices, first: u32, most_open: usize) -> (Fragment, Meaning) {
    let (mut draft, mut meant) = (Draft::default(), Meaning::new());
    let length = 1 + choices.below(8) as u32;
    let point = |choices: &mut Choices| Numbered(first + choices.below(length as usize) as u32);
    let (imports, exports) = (choices.below(most_open + 1), choices.below(most_open + 1));
    let (mut binders, mut references) = (Vec::new(), Vec::new());
    for nth in 0..imports + exports + choices.below(5) {
        let label = draft.fresh(Some(choices.label_type()));
        let (bound_at, is_import) = (point(choices), nth < imports);
        let target = if is_import { End::Import(nth) } else { End::At(bound_at) };
        if is_import {
            draft.import(label);
        } else {
            binders.push((bound_at, label));
        }
        if (imports..imports + exports).contains(&nth) {
            draft.export(label);
            meant.insert((End::Export(nth - imports), target));
        }
        for _ in 0..usize::from(is_import) + choices.below(4) {
            let from = point(choices);
            references.push((from, label));
            meant.insert((End::At(from), target));
        }
    }
    let (binders, references) = (choices.shuffled(binders), choices.shuffled(references));
    for here in (first..first + length).map(Numbered) {
        binders.iter().filter(|it| it.0 == here).for_each(|it| draft.attach(it.1));
        let own = references.iter().filter(|it| it.0 == here).map(|it| it.1);
        draft.tell(here, &own.collect::<Vec<_>>());
    }
    meant.retain(|(from, to)| from != to);
    (draft.finish().unwrap(), meant)
}

/// Checks each full witness, and follows them all.
fn meaning(list: &Star<Point<Numbered, char>>) -> Meaning {
    let rows: Vec<_> = list.rows().collect();
    let mut fresh = 0..;
    let top = Labelled::keys(&list.resource(), &mut fresh);
    let mut targets: HashMap<u32, End> =
        top.imports.iter().copied().zip((0..).map(End::Import)).collect();
    let mut sources: Vec<(End, u32)> =
        (0..).map(End::Export).zip(top.exports.iter().copied()).collect();
    let mut keys = top;
    for (nth, row) in rows.iter().enumerate() {
        let rest = rows.get(nth + 1).map_or(Interface::default(), |next| next.whole.clone());
        assert_eq!(Labelled::check(&row.value.interface, &rest, &row.whole, &row.witness), Ok(()));
        let mut later = rows[nth..].iter().map(|row| *row.value.instruction);
        let here = End::At(later.find(|it| !it.is_nop()).unwrap());
        let own;
        [own, keys] = Labelled::parts(&row.witness, &keys, &mut fresh);
        targets.extend(own.exports.iter().map(|&key| (key, here)));
        sources.extend(own.imports.iter().map(|&key| (here, key)));
    }
    sources
        .into_iter()
        .map(|(from, key)| (from, targets[&key]))
        .filter(|(from, to)| from != to)
        .collect()
}

#[test]
fn compact_witnesses_expand_to_valid_ones_that_mean_what_was_written() {
    for_all(1000, |choices| {
        let (code, meant) = fragment(&mut Choices(choices), 1, 3);
        assert_eq!(code.expand().resource(), *code.interface());
        assert_eq!(meaning(&code.expand()), meant);
    });
}

#[test]
fn nop_removal_keeps_every_jump() {
    for_all(1000, |choices| {
        let (code, meant) = fragment(&mut Choices(choices), 1, 3);
        let code = code.remove_nops();
        assert!(code.instructions().iter().map(|it| it.0).eq(1..=code.instructions().len() as u32));
        assert_eq!(meaning(&code.expand()), meant);
    });
}

#[test]
fn following_compact_witnesses_agrees_with_following_full_ones() {
    for_all(1000, |choices| {
        let code = fragment(&mut Choices(choices), 1, 0).0.remove_nops();
        let end = |point: u32| End::At(code.instructions()[point as usize]);
        let jumps = code.jumps().unwrap().into_iter().filter(|jump| jump.from != jump.to);
        let followed: Meaning = jumps.map(|jump| (end(jump.from), end(jump.to))).collect();
        assert_eq!(followed, meaning(&code.expand()));
    });
}

#[test]
fn editing_and_finishing_changes_nothing() {
    for_all(500, |choices| {
        let (code, _) = fragment(&mut Choices(choices), 1, 3);
        assert_eq!(code.clone().edit().finish(), Ok(code));
    });
}

/// `Star::append` is one `assoc` for each point, and `swap` is `comm`.
#[test]
fn join_agrees_with_assoc_and_comm() {
    for_all(1000, |choices| {
        let choices = &mut Choices(choices);
        let (a, b) = (fragment(choices, 1, 2).0, fragment(choices, 101, 2).0.remove_nops());
        let (whole, witness) = choices.composition::<Labelled>(a.interface(), b.interface());
        let lists = Conjunction::new(a.expand(), b.expand(), witness.clone(), whole.clone());
        let appended = Star::append(lists.unwrap());
        assert_eq!(appended.resource(), whole);

        let pair =
            || Conjunction::new(a.clone(), b.clone(), witness.clone(), whole.clone()).unwrap();
        let (joined, swapped) = (Code::join(pair()), Code::join(pair().swap()));
        assert_eq!(joined.instructions(), [a.instructions(), b.instructions()].concat());
        for code in [joined, swapped] {
            assert_eq!((code.interface(), meaning(&code.expand())), (&whole, meaning(&appended)));
        }
    });
}

#[test]
fn a_damaged_step_is_refused_unless_it_is_another_valid_witness() {
    for_all(1000, |choices| {
        let choices = &mut Choices(choices);
        let (code, _) = fragment(choices, 1, 1);
        let mut links = code.links().to_vec();
        let at = choices.below(4) as u32;
        let steps = [Step::Export, Step::BindAndExport(at), Step::BindAndHide(at), Step::Import];
        let more = [Step::Merge(at), Step::BoundAndKept(at), Step::BoundAndHidden(at)];
        if let Some(link) = links.get_mut(choices.below(code.links().len() + 1)) {
            link.1 = choices.take(&mut [&steps[..], &more].concat());
        }
        if let Ok(rewired) = code.clone().rewire(links) {
            assert_eq!(rewired.expand().resource(), *code.interface());
            meaning(&rewired.expand());
        }
    });
    assert_eq!(jumps(&[Link(0, Step::Merge(0))]), Err(Invalid::Shape));
    assert_eq!(jumps(&[Link(0, Step::Import)]), Err(Invalid::Shape));
}

#[test]
fn ten_thousand_labels_are_open_at_once() {
    const COUNT: u32 = 10_000;
    let place = |nth: u32| nth * 7919 % COUNT;
    let half = |binds: bool| {
        let mut draft = Draft::default();
        let labels: Vec<_> = (0..COUNT).map(|_| draft.fresh(Some('φ'))).collect();
        for nth in 0..COUNT {
            let label = labels[nth as usize];
            if binds {
                draft.export(label);
                draft.tell_bound(Numbered(1), label);
            } else {
                draft.import(label);
                draft.tell(Numbered(1), &[labels[place(nth) as usize]]);
            }
        }
        draft.finish().unwrap()
    };
    let (keys, closed) =
        ([Interface::new([], 0..COUNT), Interface::new(0..COUNT, [])], Interface::default());
    let witness = Wiring::matching(&keys[0], &keys[1], &closed).unwrap();
    let code = Code::join(
        Conjunction::new(half(false), half(true), witness, Interface::default()).unwrap(),
    );
    assert_eq!(code.links().len() as u32, 2 * COUNT);
    assert!(
        code.jumps()
            .unwrap()
            .into_iter()
            .eq((0..COUNT).map(|from| Jump { from, to: COUNT + place(from) }))
    );
}

#[test]
fn a_draft_that_is_not_linear_cannot_be_finished() {
    let finish = |ty: Option<char>, uses: &str| {
        let mut draft = Draft::default();
        let label = draft.fresh(ty);
        for usage in uses.split(' ') {
            match usage {
                "jump" => draft.tell(Numbered(1), &[label]),
                "attach" => draft.attach(label),
                "import" => draft.import(label),
                _ => draft.export(label),
            }
        }
        (draft.finish().err(), label)
    };
    let cases: [(_, _, fn(_) -> DraftError); 8] = [
        (Some('φ'), "jump", DraftError::Unbound),
        (Some('φ'), "export", DraftError::Unbound),
        (Some('φ'), "attach attach", DraftError::BoundTwice),
        (Some('φ'), "import jump attach", DraftError::BoundTwice),
        (Some('φ'), "import import jump", DraftError::BoundTwice),
        (Some('φ'), "export export attach", DraftError::BoundTwice),
        (Some('φ'), "import", DraftError::UnusedImport),
        (None, "jump attach", DraftError::Untyped),
    ];
    for (ty, uses, error) in cases {
        let (found, label) = finish(ty, uses);
        assert_eq!(found, Some(error(label)), "{uses}");
    }
}
