//! The indexed linear writer.

#[path = "../../examples/turtle.rs"]
#[expect(dead_code, reason = "its `main` only prints")]
mod turtle;

use separation::code::{Code, Draft, Jump};
use separation::writer::{Extend, Hidden, Writer, Written, write};

use crate::compact::Numbered;

type Out<'w, S = ()> = Writer<'w, Draft<Numbered, char>, S>;

fn run<Z, A>(body: impl for<'w> FnOnce(Out<'w>) -> (Out<'w, Z>, A)) -> (Code<Numbered, char>, A) {
    let mut draft = Draft::default();
    let value = write(&mut draft, body);
    (draft.finish().unwrap(), value)
}

fn numbers(code: &Code<Numbered, char>) -> Vec<u32> {
    code.instructions().iter().map(|it| it.0).collect()
}

/// Writes a number, and has the next as its value.
fn count(w: Out<'_>, number: u32) -> (Out<'_>, u32) {
    w.tell(Numbered(number), &[]).pure(number + 1)
}

#[test]
fn pure_and_bind_obey_the_monad_laws() {
    let once = run(|w| count(w, 1));
    assert_eq!((numbers(&once.0), once.1), (vec![1], 2));
    assert_eq!(run(|w| w.pure(1).bind(count)), once);
    assert_eq!(run(|w| count(w, 1).bind(Writer::pure)), once);
    let thrice = run(|w| count(w, 1).bind(count).bind(count));
    assert_eq!((numbers(&thrice.0), thrice.1), (vec![1, 2, 3], 4));
    assert_eq!(run(|w| count(w, 1).bind(|w, next| count(w, next).bind(count))), thrice);
}

#[test]
fn attach_puts_a_label_on_a_nop_and_strength_carries_its_proof() {
    let (code, value) = run(|w| {
        w.label(Some('φ'), |w, binder, target| {
            let (w, bound) = w.tell::<()>(Numbered(1), &[target.handle()]).attach(binder);
            let (w, (next, bound)) =
                count(w.tell(Numbered(2), &[target.handle()]), 3).strength(bound);
            (w, (bound, next))
        })
    });
    assert_eq!((numbers(&code), value), (vec![1, 0, 2, 3], 4));
    assert!(code.binders().eq([(1, &'φ')]) && code.interface().is_empty());
    assert_eq!(code.jumps().unwrap(), [Jump { from: 0, to: 1 }, Jump { from: 2, to: 1 }]);
}

#[test]
fn censor_rewrites_only_what_its_body_wrote() {
    let tenfold = |written: &mut [Numbered]| written.iter_mut().for_each(|it| it.0 *= 10);
    let (code, value) = run(|w| {
        count(w, 1).bind(|w, next| w.censor(tenfold, |w| count(w, next).bind(count))).bind(count)
    });
    assert_eq!((numbers(&code), value), (vec![1, 20, 30, 4], 5));
}

#[test]
fn the_frame_rule_lets_a_generator_recurse() {
    struct Pushes;
    impl Extend for Pushes {
        type Over<S> = (u8, S);
    }
    /// `depth + (depth - 1 + ...)`, with 99 for the addition.
    fn sum<S>(w: Out<'_, S>, depth: u32) -> Out<'_, (u8, S)> {
        let w: Out<(u8, S)> = w.tell(Numbered(depth), &[]);
        if depth == 1 {
            w
        } else {
            w.frame::<Pushes>(|w| sum_hidden(w, depth - 1)).tell(Numbered(99), &[])
        }
    }
    fn sum_hidden<'w, 'h>(w: Out<'w, Hidden<'h>>, depth: u32) -> Out<'w, (u8, Hidden<'h>)> {
        sum(w, depth)
    }
    assert_eq!(numbers(&run(|w| sum(w, 3).pure(())).0), [3, 2, 1, 99, 99]);
}

#[test]
fn the_turtle_draws_a_chevron() {
    assert_eq!(turtle::picture(), "##\n  ##\n    ##\n     ##\n   ##\n ##\n");
}
