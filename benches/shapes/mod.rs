//! Programs that grow in one direction, each with the output that it must give.
//!
//! They are the shapes that break other JVM back ends. The tests run them, and the benchmarks time them.

mod imp;
mod java;
mod lambda;

/// A program, and what it prints.
pub struct Case {
    /// Its text. Its class is `Large`.
    pub source: String,
    /// Its standard output.
    pub output: String,
}

/// A family of programs.
pub struct Shape {
    /// What grows.
    pub name: &'static str,
    /// What the name of its file ends in.
    pub extension: &'static str,
    /// A size that is far past some limit of the JVM's or of javac's.
    pub size: usize,
    /// Makes the program of a size.
    pub make: fn(usize) -> Case,
}

macro_rules! shapes {
    ($($language:ident $extension:literal { $($name:ident: $size:literal,)* })*) => {
        /// Every shape.
        pub const SHAPES: &[Shape] = &[$($(Shape {
            name: stringify!($name),
            extension: $extension,
            size: $size,
            make: $language::$name,
        },)*)*];
    };
}

shapes! {
    imp "imp" {
        statements: 200_000,
        constants: 80_000,
        functions: 70_000,
        variables: 70_000,
        globals: 70_000,
        function_values: 20_000,
        else_ifs: 20_000,
        sum: 100_000,
        conjunction: 30_000,
        blocks: 5_000,
        parentheses: 5_000,
        string: 100_000,
        array: 50_000,
        parameters: 300,
    }
    java "java" {
        classes: 5_000,
        inheritance: 1_000,
        methods: 10_000,
        long_method: 100_000,
        long_constructor: 20_000,
        locals: 70_000,
        concatenation: 20_000,
    }
    lambda "f" {
        nested_terms: 10_000,
        commands: 5000,
        captures: 10_000,
        labels: 10_000,
        doubled_types: 600,
    }
}

fn each(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

fn printing(source: String, value: impl std::fmt::Display) -> Case {
    Case { source, output: format!("{value}\n") }
}

/// `h = h * 31 + value` over all the values, from zero. Unlike a sum, it shows their order.
fn hash(values: impl Iterator<Item = usize>) -> i32 {
    values.fold(0, |hash: i32, value| hash.wrapping_mul(31).wrapping_add(value as i32))
}
