//! What each name means.
//!
//! A token costs one hash lookup, which gives its symbol. The rest is in an array by symbol, and
//! is changed in place and undone from trails.

mod interner;

use std::borrow::Cow;

use quilt_term::{Constructor, Function, LispOp, Op, Selector, SetOp, Sort, SortConstructor, Term};
use rustc_hash::FxHashMap;

use crate::NamedTerm;
use crate::spelling::Role;
use crate::vocabulary::{self, Derived, Owner, ProductFits, Reserved};
use interner::Interner;
pub(crate) use interner::Symbol;

/// What a symbol means in a term.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Meaning {
    Undeclared,
    /// A constant, a variable, or a definition without parameters.
    Term(Term),
    Operator(Op),
    Generic(Generic),
    /// A definition with parameters, by its place in `SymbolTable::macros`.
    Macro(u32),
    /// Several meanings. The newest is at this place on the trail of declarations.
    Overloaded(u32),
}

/// A family of operators, among which the sorts of the arguments choose.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Generic {
    /// A constructor of a parametric datatype, in the instance whose arguments are its parameters.
    Construct(Constructor),
    /// A selector, likewise.
    Field(Selector),
    Lisp(LispOp),
    ProductFits(ProductFits),
    Derived(Derived),
    Set(SetOp),
}

#[derive(Debug)]
pub(crate) struct Macro {
    pub symbol: Symbol,
    pub parameters: Box<[Term]>,
    pub body: Term,
}

/// What a declared or defined symbol means in a sort.
#[derive(Debug)]
pub(crate) enum SortMeaning {
    Declared { constructor: SortConstructor, arity: u32 },
    Defined { parameters: Box<[Sort]>, body: Sort },
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    meaning: Meaning,
    /// One more than the place in `variables` of the binding that hides `meaning`, or 0.
    variable: u32,
    owner: Owner,
    reserved: Option<Reserved>,
}

impl Entry {
    /// Built-in words get their meaning on first sight, so a new table is empty.
    fn initial(name: &[u8]) -> Entry {
        let (meaning, owner) = vocabulary::function(name);
        Entry { meaning, variable: 0, owner, reserved: vocabulary::reserved(name) }
    }
}

/// An item of the trail of declarations.
#[derive(Debug)]
struct Declaration {
    symbol: Symbol,
    meaning: Meaning,
    /// The symbol's meaning and owner before.
    previous: (Meaning, Owner),
}

#[derive(Debug)]
struct Variable {
    symbol: Symbol,
    term: Term,
    /// The symbol's `Entry::variable` outside this binding.
    outer: u32,
}

/// The sizes of a table between commands. The default is the empty table.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    symbols: usize,
    declared: usize,
    declared_sorts: usize,
    macros: usize,
    functions: usize,
    instances: usize,
    pub named_terms: usize,
}

/// Nothing from before a mark refers to a symbol, or to an id of the store, from after it.
#[derive(Debug, Default)]
pub(crate) struct SymbolTable {
    interner: Interner,
    entries: Vec<Entry>,
    sorts: FxHashMap<Symbol, SortMeaning>,
    /// The bound variables, innermost last. Empty between commands.
    variables: Vec<Variable>,
    declared: Vec<Declaration>,
    declared_sorts: Vec<Symbol>,
    pub macros: Vec<Macro>,
    pub functions: Vec<Function>,
    /// The instances of parametric datatypes that the script has written.
    pub instances: Vec<Sort>,
    pub named_terms: Vec<NamedTerm>,
}

impl SymbolTable {
    #[inline(always)]
    pub(crate) fn intern(&mut self, name: &[u8]) -> Symbol {
        let (symbol, is_new) = self.interner.intern(name);
        if is_new {
            self.entries.push(Entry::initial(name));
        }
        symbol
    }

    pub(crate) fn bytes(&self, symbol: Symbol) -> &[u8] {
        self.interner.name(symbol)
    }

    pub(crate) fn name(&self, symbol: Symbol) -> Cow<'_, str> {
        String::from_utf8_lossy(self.bytes(symbol))
    }

    #[inline]
    pub(crate) fn meaning(&self, symbol: Symbol) -> Meaning {
        let entry = &self.entries[symbol.index()];
        match entry.variable.checked_sub(1) {
            Some(place) => Meaning::Term(self.variables[place as usize].term),
            None => entry.meaning,
        }
    }

    /// The syntax that the symbol begins, when it is written without bars.
    #[inline]
    pub(crate) fn reserved(&self, symbol: Symbol) -> Option<Reserved> {
        self.entries[symbol.index()].reserved
    }

    pub(crate) fn owner(&self, symbol: Symbol) -> Owner {
        self.entries[symbol.index()].owner
    }

    /// Gives a meaning to a symbol, in place of any that it has.
    pub(crate) fn declare(&mut self, symbol: Symbol, meaning: Meaning) {
        let entry = &mut self.entries[symbol.index()];
        self.declared.push(Declaration { symbol, meaning, previous: (entry.meaning, entry.owner) });
        (entry.meaning, entry.owner) = (meaning, Owner::Script);
    }

    /// Gives a meaning to a symbol, beside those that it has.
    pub(crate) fn overload(&mut self, symbol: Symbol, meaning: Meaning) {
        self.declare(symbol, meaning);
        self.entries[symbol.index()].meaning = Meaning::Overloaded(self.declared.len() as u32 - 1);
    }

    /// The single meanings of a symbol that may be overloaded, newest first.
    pub(crate) fn meanings(&self, symbol: Symbol) -> impl Iterator<Item = Meaning> {
        let mut rest = Some(self.entries[symbol.index()].meaning);
        std::iter::from_fn(move || match rest.take()? {
            Meaning::Overloaded(place) => {
                let declaration = &self.declared[place as usize];
                rest = Some(declaration.previous.0);
                Some(declaration.meaning)
            }
            oldest => Some(oldest),
        })
    }

    pub(crate) fn sort_meaning(&self, symbol: Symbol) -> Option<&SortMeaning> {
        self.sorts.get(&symbol)
    }

    /// Gives a meaning as a sort to a symbol that has none.
    pub(crate) fn declare_sort(&mut self, symbol: Symbol, meaning: SortMeaning) {
        self.sorts.insert(symbol, meaning);
        self.declared_sorts.push(symbol);
    }

    #[inline]
    pub(crate) fn variable_count(&self) -> usize {
        self.variables.len()
    }

    pub(crate) fn variable_names(&self) -> impl Iterator<Item = Symbol> {
        self.variables.iter().map(|variable| variable.symbol)
    }

    /// The names that the script has given to things of this role.
    pub(crate) fn in_sight(&self, role: Role) -> Vec<Symbol> {
        match role {
            Role::Command => Vec::new(),
            Role::Sort => self.declared_sorts.clone(),
            Role::Function => {
                self.variable_names().chain(self.declared.iter().map(|it| it.symbol)).collect()
            }
        }
    }

    /// Adds a variable that stays out of sight until `bind_variables`, as `let` is parallel.
    #[inline]
    pub(crate) fn stage_variable(&mut self, symbol: Symbol, term: Term) {
        self.variables.push(Variable {
            symbol,
            term,
            outer: self.entries[symbol.index()].variable,
        });
    }

    /// Brings the variables from `first` on into sight. Of two with one name, the later wins.
    pub(crate) fn bind_variables(&mut self, first: usize) {
        for (place, variable) in self.variables.iter().enumerate().skip(first) {
            self.entries[variable.symbol.index()].variable = place as u32 + 1;
        }
    }

    /// Drops the variables from `first` on, bound or only staged.
    pub(crate) fn drop_variables(&mut self, first: usize) {
        for variable in self.variables.drain(first..).rev() {
            self.entries[variable.symbol.index()].variable = variable.outer;
        }
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark {
            symbols: self.entries.len(),
            declared: self.declared.len(),
            declared_sorts: self.declared_sorts.len(),
            macros: self.macros.len(),
            functions: self.functions.len(),
            instances: self.instances.len(),
            named_terms: self.named_terms.len(),
        }
    }

    /// Undoes everything since `mark`, and frees the names that were first seen after it.
    pub(crate) fn truncate(&mut self, mark: Mark) {
        self.drop_variables(0);
        for Declaration { symbol, previous, .. } in self.declared.drain(mark.declared..).rev() {
            let entry = &mut self.entries[symbol.index()];
            (entry.meaning, entry.owner) = previous;
        }
        for symbol in self.declared_sorts.drain(mark.declared_sorts..) {
            self.sorts.remove(&symbol);
        }
        self.macros.truncate(mark.macros);
        self.functions.truncate(mark.functions);
        self.instances.truncate(mark.instances);
        self.named_terms.truncate(mark.named_terms);
        self.entries.truncate(mark.symbols);
        self.interner.truncate(mark.symbols);
    }
}
