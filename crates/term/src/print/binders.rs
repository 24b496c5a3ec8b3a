//! Names for bound variables. Substitution may bring a symbol under a variable of the same name, and
//! the text would then mean something else.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Op, Term, TermStore};

#[derive(Default)]
pub(super) struct Binders {
    depth: usize,
    /// The free symbols of the outermost open quantifier, and the variables that are in scope.
    taken: FxHashSet<String>,
    /// The variables that cannot go by their own names.
    renamed: FxHashMap<Term, String>,
}

fn variables(terms: &TermStore, formula: Term) -> &[Term] {
    terms.quantifier(formula).map_or(&[], |parts| parts.variables)
}

fn free_symbols(terms: &TermStore, root: Term) -> FxHashSet<String> {
    let seen = terms.subterms(&[root]);
    let mut ops: FxHashSet<Op> = seen.iter().map(|&term| terms.op(term)).collect();
    for &variable in seen.iter().flat_map(|&term| variables(terms, term)) {
        ops.remove(&terms.op(variable));
    }
    ops.into_iter().map(|op| terms.display_op(op).to_string()).collect()
}

impl Binders {
    pub(super) fn enter(&mut self, terms: &TermStore, formula: Term) {
        if self.depth == 0 {
            self.taken = free_symbols(terms, formula);
        }
        self.depth += 1;
        for &variable in variables(terms, formula) {
            if !self.taken.insert(terms.display_op(terms.op(variable)).to_string()) {
                let names = (self.renamed.len()..).map(|number| format!(".v{number}"));
                let mut unused = names.filter(|name| !self.taken.contains(name));
                let name = unused.next().expect("the numbers do not end");
                self.taken.insert(name.clone());
                self.renamed.insert(variable, name);
            }
        }
    }

    pub(super) fn leave(&mut self, terms: &TermStore, formula: Term) {
        self.depth -= 1;
        for &variable in variables(terms, formula) {
            let own_name = || terms.display_op(terms.op(variable)).to_string();
            self.taken.remove(&self.renamed.remove(&variable).unwrap_or_else(own_name));
        }
    }

    pub(super) fn new_name(&self, variable: Term) -> Option<String> {
        self.renamed.get(&variable).cloned()
    }
}
