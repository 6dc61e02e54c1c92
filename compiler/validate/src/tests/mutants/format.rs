//! Changes to the constant pool, and to what a method has beside its instructions.

use super::Random;
use super::editor::*;

/// Names and descriptors on both sides of each of the JVM's rules.
fn odd_text(editor: &mut Editor, random: &mut Random) -> u16 {
    let mut texts = "x|x y|é|$1|a.b|a;b|a/b|a//b|/a|a/|a[|<x>|<init>|<clinit>||I|J|D|V|II|[I|[|[V|La;|L;|La|La.b;|La/;\
                     |[La/b;|[L[I;|()V|()I|()|(V)V|(I|(JLa;)[Z|()VV|(L;)V|java/lang/String"
        .split('|')
        .map(String::from)
        .collect::<Vec<_>>();
    texts.extend([255, 256].map(|dimensions| "[".repeat(dimensions) + "I"));
    editor.constant(UTF8, random.pick_mut(&mut texts).unwrap().as_bytes())
}

/// Adds an entry that nothing uses.
pub fn add_constant(editor: &mut Editor, random: &mut Random) -> Option<()> {
    let [first, second] = [(); 2].map(|()| odd_text(editor, random));
    let any = random.below(editor.pool.len() + 1) as u16;
    match random.pick(&[CLASS, CLASS, STRING, NAME_AND_TYPE, FIELD, METHOD, INTERFACE_METHOD]) {
        CLASS => editor.constant(CLASS, &words(&[first])),
        STRING => editor.constant(STRING, &words(&[any])),
        NAME_AND_TYPE => editor.constant(NAME_AND_TYPE, &words(&[first, second])),
        member => {
            let owner = editor.constant(UTF8, b"Elsewhere");
            let owner = editor.constant(CLASS, &words(&[owner]));
            let pair = editor.constant(NAME_AND_TYPE, &words(&[first, second]));
            editor.constant(member, &words(&[owner, pair]))
        }
    };
    Some(())
}

/// Changes an entry, for everything that uses it.
pub fn change_constant(editor: &mut Editor, random: &mut Random) -> Option<()> {
    let (tag, content) = random.pick_mut(&mut editor.pool)?;
    let at = random.below(content.len().max(1));
    match (*tag, random.below(3)) {
        (UTF8, 0) => content.insert(at, random.pick(b" .;[/<$x")),
        (UTF8, 1) => content.truncate(at),
        (FIELD..=INTERFACE_METHOD, 0) => *tag = random.pick(&[FIELD, METHOD, INTERFACE_METHOD]),
        _ => *content.get_mut(at)? ^= 1 << random.below(4),
    }
    Some(())
}

/// Changes the flags, the sizes or a table of a method.
pub fn change_attribute(editor: &mut Editor, random: &mut Random) -> Option<()> {
    let [name, descriptor] = [(); 2].map(|()| odd_text(editor, random));
    let [x, long, locals, other] = ["x", "J", "LocalVariableTable", "LocalVariableTypeTable"]
        .map(|text| editor.constant(UTF8, text.as_bytes()));
    let nth = random.below(editor.methods.len());
    let method = &mut editor.methods[nth];
    let resize =
        |size: u16, random: &mut Random| size.wrapping_add_signed(random.pick(&[-1, 1, 9, 30_000]));
    match random.below(9) {
        0 => method.flags ^= 1 << random.below(13),
        1 => method.max_stack = resize(method.max_stack, random),
        2 => method.max_locals = resize(method.max_locals, random),
        3 => {
            random.pick_mut(&mut method.code)?.line =
                random.pick(&[None, Some(0), Some(1), Some(9)])
        }
        4 => {
            let mut frames =
                Vec::from_iter(method.code.iter_mut().filter_map(|it| it.frame.as_mut()));
            let (_, types) = random.pick_mut(&mut frames)?;
            *random.pick_mut(types)? = random.below(9) as u8;
        }
        5 => _ = editor.methods.remove(nth),
        _ => {
            let (name, descriptor) =
                (random.pick(&[x, x, name]), random.pick(&[long, long, descriptor]));
            let slot = random.below(usize::from(method.max_locals) + 1) as u16;
            let entry = words(&[
                random.pick(&[0, 0, 0, 1]),
                random.pick(&[0, 0, 1, 4, 60_000]),
                name,
                descriptor,
                slot,
            ]);
            let table = random.pick(&[locals, locals, locals, other]);
            method.tables.push((table, vec![entry; random.pick(&[1, 1, 2])]));
        }
    }
    Some(())
}
