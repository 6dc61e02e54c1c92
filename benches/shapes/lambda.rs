//! The shapes in the lambda calculus.

use super::{Case, each};

/// Each level adds one, in one of the constructs that nest.
pub fn nested_terms(size: usize) -> Case {
    let levels = [
        ("succ (", ")"),
        ("(lambda x:Nat. succ x) (", ")"),
        ("(lambda _:Unit. succ (", ")) unit"),
        ("succ (if true then ", " else error)"),
        ("succ (try ", " with 0)"),
        ("succ {unit, ", "}.2"),
    ];
    let before = each(size, "", |n| levels[n % levels.len()].0.into());
    let after = each(size, "", |n| levels[(size - 1 - n) % levels.len()].1.into());
    Case { source: format!("{before}0{after};"), output: format!("{size} : Nat\n") }
}

pub fn commands(size: usize) -> Case {
    let source = each(size, "", |n| format!("f = lambda n:Nat. {{n, {n}}}; f 1;\n"));
    let output =
        each(size, "", |n| format!("f : Nat -> {{Nat, Nat}}\n{{1, {n}}} : {{Nat, Nat}}\n"));
    Case { source, output }
}

/// The innermost of many functions uses the parameter of each.
pub fn captures(size: usize) -> Case {
    let functions = each(size, "", |n| format!("lambda x{n}:Nat.\n"));
    let (variables, numbers) =
        (each(size, ", ", |n| format!("x{n}")), each(size, ", ", |n| n.to_string()));
    let source = format!("({functions}{{{variables}}} as Top) {};", numbers.replace(',', ""));
    Case { source, output: format!("{{{numbers}}} : Top\n") }
}

/// A record and a variant with many labels.
pub fn labels(size: usize) -> Case {
    let (last, fields) = (size - 1, each(size, ",\n", |n| format!("l{n}={n}")));
    let cases = each(size, ",\n", |n| format!("l{n}:Nat"));
    let arms = each(size, "\n| ", |n| format!("<l{n}=x> ==> {{x, r.l{n}}}"));
    let source = format!("let r = {{{fields}}} in case <l{last}=r.l1> as <{cases}> of {arms};");
    Case { source, output: format!("{{1, {last}}} : {{Nat, Nat}}\n") }
}

/// Two families of abbreviations, each twice the size of the last, which have to be compared.
pub fn doubled_types(size: usize) -> Case {
    let double = |n| format!("A{0} = {{A{n}, A{n}}}; B{0} = {{B{n}, B{n}}};\n", n + 1);
    let types = each(size, "", double);
    let names = each(size + 1, "", |n| format!("A{n} :: *\nB{n} :: *\n"));
    Case {
        source: format!("A0 = Nat; B0 = Top;\n{types}lambda a:A{size}. a as B{size};"),
        output: format!("{names}<fun> : A{size} -> B{size}\n"),
    }
}
