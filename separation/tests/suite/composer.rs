//! Composing full witnesses gives the code that a draft's sweep gives.

use separation::code::{Composer, Draft, DraftError, Handle, Jump};
use separation::writer::{Output, Written, write};

use crate::compact::Numbered;
use crate::model::{Choices, for_all};

/// Something that a code generator does. A label is its number among those made.
#[derive(Clone, Debug)]
enum Act {
    Fresh(char),
    Tell(Vec<usize>),
    Attach(usize),
    Export(usize),
    Import(usize),
    Release(usize),
}

/// Each label is made, used in any order, and perhaps released. The labels' acts are interleaved.
fn script(choices: &mut Choices, is_careless: bool) -> Vec<Act> {
    let mut lives: Vec<Vec<Act>> = Vec::new();
    for label in 0..choices.below(8) {
        let mut uses = vec![Act::Tell(vec![label]); choices.below(4)];
        let role = choices.below(5);
        match role {
            0 => uses.extend([Act::Import(label), Act::Tell(vec![label])]),
            1 => uses.extend([Act::Export(label), Act::Attach(label)]),
            2 if uses.is_empty() => {}
            _ => uses.push(Act::Attach(label)),
        }
        if is_careless && choices.below(4) == 0 {
            let slips = [Act::Attach(label), Act::Export(label), Act::Import(label)];
            uses.truncate(choices.below(uses.len() + 1));
            uses.push(slips[choices.below(3)].clone());
        }
        let mut life = choices.shuffled(uses);
        if role > 1 && !is_careless && choices.below(2) == 0 {
            life.push(Act::Release(label));
        }
        life.reverse();
        lives.push(life);
    }

    let (mut acts, mut made) = (Vec::new(), 0);
    while made < lives.len() || lives.iter().any(|life| !life.is_empty()) {
        let unfinished: Vec<usize> = (0..made).filter(|&it| !lives[it].is_empty()).collect();
        let choice = choices.below(unfinished.len() + usize::from(made < lives.len()));
        let act = match unfinished.get(choice) {
            Some(&label) => lives[label].pop().unwrap(),
            None => {
                made += 1;
                Act::Fresh(choices.label_type())
            }
        };
        match (acts.last_mut(), act, choices.below(3)) {
            (Some(Act::Tell(switch)), Act::Tell(more), 0) => switch.extend(more),
            (_, act, 1) => acts.extend([Act::Tell(vec![]), act]),
            (_, act, _) => acts.push(act),
        }
    }
    acts
}

fn play<O>(acts: &[Act], release: fn(&mut O, Handle)) -> O
where
    O: Default + Output<Instruction = Numbered, Label = char>,
{
    let (mut output, mut labels) = (O::default(), Vec::new());
    for (number, act) in (1..).map(Numbered).zip(acts) {
        match *act {
            Act::Fresh(ty) => labels.push(output.fresh_label(Some(ty))),
            Act::Tell(ref to) => {
                output.tell(number, &Vec::from_iter(to.iter().map(|&it| labels[it])))
            }
            Act::Attach(label) => output.attach(labels[label]),
            Act::Export(label) => output.draft().export(labels[label]),
            Act::Import(label) => output.draft().import(labels[label]),
            Act::Release(label) => release(&mut output, labels[label]),
        }
    }
    output
}

#[test]
fn it_gives_the_same_code_as_a_draft() {
    for_all(3000, |choices| {
        let acts = script(&mut Choices(choices), false);
        let swept = play::<Draft<_, _>>(&acts, |_, _| {}).finish().unwrap();
        assert_eq!(play(&acts, Composer::release).finish(), Ok(swept), "{acts:?}");
    });
}

#[test]
fn it_refuses_the_same_code_as_a_draft() {
    for_all(3000, |choices| {
        let acts = script(&mut Choices(choices), true);
        let swept = play::<Draft<_, _>>(&acts, |_, _| {}).finish();
        assert_eq!(play(&acts, Composer::release).finish().ok(), swept.ok(), "{acts:?}");
    });
}

#[test]
fn the_linear_writer_writes_into_it() {
    let mut composer = Composer::default();
    write::<_, (), (), _>(&mut composer, |w| {
        w.label(Some('φ'), |w, binder, target| {
            let w = w.tell::<()>(Numbered(1), &[target.handle()]);
            w.attach(binder).strength(())
        })
    });
    assert_eq!(composer.finish().unwrap().jumps().unwrap(), [Jump { from: 0, to: 1 }]);
}

#[test]
fn a_label_that_it_does_not_hold_is_an_error() {
    let finish = |act: fn(&mut Composer<(), char>, Handle)| {
        let mut composer = Composer::default();
        let label = composer.fresh(Some('φ'));
        composer.tell((), &[label]);
        act(&mut composer, label);
        composer.finish().unwrap_err()
    };
    let released_before_its_binder = finish(Composer::release);
    assert!(matches!(released_before_its_binder, DraftError::Unbound(_)));
    let used_after_release = finish(|composer, label| {
        composer.tell_bound((), label);
        composer.release(label);
        composer.tell((), &[label]);
    });
    assert!(matches!(used_after_release, DraftError::NotHeld(_)));
    let told_past_it = finish(|composer, label| composer.draft().tell_bound((), label));
    assert!(matches!(told_past_it, DraftError::NotHeld(_)));
}

#[test]
fn released_labels_cost_nothing_more() {
    // Their squares would pass the limit.
    let labels = 2 * Composer::<(), ()>::LIMIT.isqrt();
    let mut composer = Composer::default();
    for _ in 0..labels {
        let label = composer.fresh(Some(()));
        composer.tell((), &[label]);
        composer.tell_bound((), label);
        composer.release(label);
    }
    assert_eq!(composer.finish().unwrap().jumps().unwrap().len(), labels);
}
