//! The terms that every logic has: connectives, `ite`, `let`, applications and definitions.

use super::builder::{BOOL, Builder, Symbol, apply, join};

impl Builder {
    pub(super) fn term(&mut self, sort: &str, depth: usize) -> String {
        self.nesting += 1;
        let term = self.nested_term(sort, depth);
        self.nesting -= 1;
        term
    }

    fn nested_term(&mut self, sort: &str, depth: usize) -> String {
        if sort == BOOL {
            let size = usize::from(depth > 0 && self.chance(25));
            return self.formula(size, depth);
        }
        if depth > 0 {
            if self.sometimes("ite", 20) {
                return apply("ite", &[BOOL, sort, sort].map(|sort| self.term(sort, depth - 1)));
            }
            if self.sometimes("let", 8) {
                return self.with_let(depth - 1, |builder| builder.term(sort, depth - 1));
            }
            if let Some(application) = self.application(sort, depth, 25) {
                return application;
            }
        }
        (self.logic.term)(self, sort, depth)
    }

    /// `size` is how deep connectives nest, and `depth` how deep the terms of the atoms do.
    pub(super) fn formula(&mut self, size: usize, depth: usize) -> String {
        if size == 0 || self.chance(15) {
            return self.literal(depth);
        }
        if self.sometimes("let", 20) {
            return self.with_let(depth.min(1), |builder| builder.formula(size - 1, depth));
        }
        let operator = if self.sometimes("rare connectives", 60) {
            self.pick(&["not", "=>", "xor", "=", "distinct", "ite"])
        } else {
            self.pick(&["and", "or", "or"])
        };
        let count = match operator {
            "not" => 1,
            "ite" => 3,
            _ => self.arity(),
        };
        apply(operator, &self.several(count..=count, |builder| builder.formula(size - 1, depth)))
    }

    pub(super) fn literal(&mut self, depth: usize) -> String {
        let atom = self.atom(depth);
        self.signed(atom)
    }

    pub(super) fn signed(&mut self, formula: String) -> String {
        if self.chance(40) { format!("(not {formula})") } else { formula }
    }

    pub(super) fn clause(&mut self, depth: usize) -> String {
        join("or", &self.several(1..=3, |builder| builder.literal(depth)))
    }

    pub(super) fn atom(&mut self, depth: usize) -> String {
        if !self.scope.atoms.is_empty() && self.chance(30) {
            return self.scope.atoms[self.rng.usize(..self.scope.atoms.len())].clone();
        }
        if self.sometimes("propositions", 20) {
            return if self.chance(10) { self.rng.bool().to_string() } else { self.constant(BOOL) };
        }
        self.application(BOOL, depth, 20).unwrap_or_else(|| (self.logic.atom)(self, depth))
    }

    /// The number of operands for an operator that takes two or more.
    pub(super) fn arity(&mut self) -> usize {
        if self.sometimes("n-ary", 30) { self.rng.usize(3..=4) } else { 2 }
    }

    pub(super) fn operands(&mut self, sort: &str, depth: usize) -> Vec<String> {
        let mut operands = Vec::new();
        for _ in 0..self.arity() {
            // Repeats are worth having, but too many would make most atoms trivial.
            let term = self.term(sort, depth);
            operands.push(if operands.contains(&term) { self.term(sort, depth) } else { term });
        }
        operands
    }

    /// With the given chance, an application of a declared or defined function, if there is one.
    pub(super) fn application(&mut self, sort: &str, depth: usize, percent: u32) -> Option<String> {
        if depth == 0 || !self.chance(percent) {
            return None;
        }
        let fits = |symbol: &&Symbol| symbol.sort == sort && !symbol.parameters.is_empty();
        let functions: Vec<_> = self.scope.symbols.iter().filter(fits).collect();
        let Symbol { name, parameters, .. } = self.rng.choice(functions)?.clone();
        let arguments: Vec<_> = parameters.iter().map(|sort| self.term(sort, depth - 1)).collect();
        Some(apply(&name, &arguments))
    }

    /// An `ite` tree whose leaves come from `leaf`.
    pub(super) fn tree(&mut self, height: usize, leaf: &impl Fn(&mut Self) -> String) -> String {
        if height == 0 || self.chance(20) {
            return leaf(self);
        }
        apply("ite", &[self.literal(0), self.tree(height - 1, leaf), self.tree(height - 1, leaf)])
    }

    pub(super) fn define_function(&mut self) {
        let (name, sort) = (self.fresh_name("m"), self.sort_or_bool());
        let parameters = self.several(0..=3, Self::sort_or_bool);
        let (names, body) = self.under_binders(&parameters, |builder| builder.term(&sort, 1));
        self.command(&format!(
            "(define-fun {name} ({}) {sort} {body})",
            pairs(&names, &parameters)
        ));
        self.scope.symbols.push(Symbol { name, parameters, sort });
    }

    fn with_let(&mut self, depth: usize, body: impl FnOnce(&mut Self) -> String) -> String {
        let sorts = self.several(1..=3, Self::sort_or_bool);
        let values: Vec<_> = sorts.iter().map(|sort| self.term(sort, depth)).collect();
        let (names, body) = self.under_binders(&sorts, body);
        format!("(let ({}) {body})", pairs(&names, &values))
    }

    /// Names a variable for each sort, often hiding a constant, and makes a body in their scope.
    pub(super) fn under_binders(
        &mut self,
        sorts: &[String],
        body: impl FnOnce(&mut Self) -> String,
    ) -> (Vec<String>, String) {
        let outer = self.scope.clone();
        // A hidden constant may change its sort, which the recurring atoms would not survive.
        self.scope.atoms.clear();
        let mut names = Vec::new();
        for sort in sorts {
            let hidden_sort = if self.chance(75) { sort.clone() } else { self.sort_or_bool() };
            let mut name = self.constant(&hidden_sort);
            // Every sort keeps a constant. A bound variable may be in scope several times over.
            let is_last = self.constants(&hidden_sort).iter().all(|other| *other == name);
            if self.chance(40) || names.contains(&name) || is_last {
                name = self.fresh_name("v");
            }
            self.bind(&name, sort);
            names.push(name);
        }
        let body = body(self);
        self.scope = outer;
        (names, body)
    }
}

fn pairs(names: &[String], values: &[String]) -> String {
    let pairs = names.iter().zip(values).map(|(name, value)| format!("({name} {value})"));
    pairs.collect::<Vec<_>>().join(" ")
}
