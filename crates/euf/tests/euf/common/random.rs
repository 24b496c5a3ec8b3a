//! Seeded random terms, as text over the [`Vocabulary`](super::vocabulary::Vocabulary).

/// Draws the sides of its atoms from a small pool of terms, so that they interact.
pub(crate) struct Generator {
    pub random: fastrand::Rng,
    /// Terms of sort `U`.
    pool: Vec<String>,
}

impl Generator {
    /// A pool of `size` constants.
    pub(crate) fn constants(seed: u64, size: usize) -> Generator {
        let pool = ["a", "b", "c", "d", "u", "x", "y", "z"][..size].iter().map(|&name| name.into());
        Generator { random: fastrand::Rng::with_seed(seed), pool: pool.collect() }
    }

    /// Three constants, and `size` applications of functions on `U` alone.
    pub(crate) fn applications(seed: u64, size: usize) -> Generator {
        Generator::constants(seed, 3).grown(size, 4)
    }

    /// Like [`applications`](Self::applications), with Boolean arguments too.
    pub(crate) fn with_boolean_arguments(seed: u64, size: usize) -> Generator {
        Generator::constants(seed, 3).grown(size, 6)
    }

    /// Like [`with_boolean_arguments`](Self::with_boolean_arguments), with `ite` too.
    pub(crate) fn with_ite(seed: u64, size: usize) -> Generator {
        Generator::constants(seed, 3).grown(size, 8)
    }

    fn grown(mut self, size: usize, kinds: u32) -> Generator {
        for _ in 0..size {
            let term = match self.random.u32(..kinds) {
                0 | 1 => format!("(f {})", self.term()),
                2 => format!("(h {})", self.term()),
                3 => format!("(g {})", self.several(2, Self::term)),
                4 | 5 => format!("(k {})", self.condition()),
                _ => format!("(ite {} {})", self.condition(), self.several(2, Self::term)),
            };
            self.pool.push(term);
        }
        self
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.random.usize(..choices.len())].to_owned()
    }

    /// `count` draws, separated by spaces.
    pub(crate) fn several(&mut self, count: usize, draw: impl Fn(&mut Self) -> String) -> String {
        (0..count).map(|_| draw(self)).collect::<Vec<_>>().join(" ")
    }

    /// A term of sort `U`.
    pub(crate) fn term(&mut self) -> String {
        self.pool[self.random.usize(..self.pool.len())].clone()
    }

    /// A binary equation on `U`.
    pub(crate) fn equation(&mut self) -> String {
        format!("(= {})", self.several(2, Self::term))
    }

    fn condition(&mut self) -> String {
        match self.random.u32(..5) {
            0 => self.equation(),
            1 => format!("(P {})", self.term()),
            _ => self.pick(&["p", "q", "p", "q", "true", "false", "(not p)", "(and p q)"]),
        }
    }

    /// A binary `=`, a `distinct` or the application of a predicate.
    pub(crate) fn atom(&mut self) -> String {
        match self.random.u32(..16) {
            0 => format!("(distinct {})", self.several(2, Self::term)),
            1 | 2 => format!("(distinct {})", self.several(3, Self::term)),
            3 | 4 => format!("(P {})", self.term()),
            5 => format!("(= v (m {}))", self.term()),
            6 => format!("(Q {} {})", self.pick(&["v", "(m a)"]), self.pick(&["p", "true"])),
            _ => self.equation(),
        }
    }

    /// A formula with every connective, at most `depth` deep, over atoms from `draw`.
    pub(crate) fn formula(&mut self, depth: u32, draw: fn(&mut Self) -> String) -> String {
        let count = self.random.usize(2..=3);
        let (op, count) = match self.random.u32(..if depth == 0 { 12 } else { 28 }) {
            0..=5 => return draw(self),
            6..=9 => return format!("(not {})", draw(self)),
            10 => return format!("(= {})", self.several(3, Self::term)),
            11 => return self.pick(&["p", "q", "true", "false", "(and)", "(or)"]),
            12..=15 => ("or".into(), count),
            16..=19 => ("and".into(), count),
            20..=22 => ("not".into(), 1),
            23 | 24 => ("=>".into(), count),
            25 => ("ite".into(), 3),
            _ => (self.pick(&["xor", "=", "distinct"]), count),
        };
        format!("({op} {})", self.several(count, |this| this.formula(depth - 1, draw)))
    }
}
