//! Backtracking by replay: code that has to choose asks here, and is run again for another answer.

/// A source of decisions.
#[derive(Clone)]
pub enum Choices {
    /// Every sequence in turn. `path` has what is taken at each fork, and the fork's width.
    Every {
        path: Vec<(usize, usize)>,
        made: usize,
    },
    Random(fastrand::Rng),
}

impl Default for Choices {
    fn default() -> Self {
        Choices::Every { path: Vec::new(), made: 0 }
    }
}

impl Choices {
    /// One of `options`, unless there are none.
    pub fn pick<'o, T>(&mut self, options: &'o [T]) -> Option<&'o T> {
        match self {
            _ if options.len() < 2 => options.first(),
            Choices::Random(random) => options.get(random.usize(..options.len())),
            Choices::Every { path, made } => {
                if *made == path.len() {
                    path.push((0, options.len()));
                }
                *made += 1;
                options.get(path[*made - 1].0)
            }
        }
    }

    /// Whether to narrow the next choice to its likeliest options. An enumeration never does.
    pub fn narrows(&mut self) -> bool {
        match self {
            Choices::Every { .. } => false,
            Choices::Random(random) => random.u8(..4) > 0,
        }
    }

    /// Moves on to the next sequence, if there is one.
    pub fn advance(&mut self) -> bool {
        let Choices::Every { path, made } = self else { return true };
        path.truncate(std::mem::take(made));
        while let Some((taken, width)) = path.pop() {
            if taken + 1 < width {
                path.push((taken + 1, width));
                return true;
            }
        }
        false
    }
}
