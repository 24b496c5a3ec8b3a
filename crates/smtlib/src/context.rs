//! What earlier commands mean for the reading of later ones: the logic, some options and the scopes.

use crate::logic::Logic;
use crate::symbols::{Mark, SymbolTable};
use crate::vocabulary::Owner;
use crate::{Attribute, AttributeValue, Command};

/// The levels that one `push` opened. Only the innermost of them can hold anything.
#[derive(Debug)]
struct Scope {
    /// How many levels were open before.
    outer_depth: u64,
    mark: Mark,
}

#[derive(Debug, Default)]
pub(crate) struct Context {
    pub logic: Logic,
    pub keeps_assertion_text: bool,
    pub has_global_declarations: bool,
    /// Whether `reset-assertions` spares the declarations outside all scopes, as in Z3.
    keeps_first_level: bool,
    /// Whether a formula may stand for 1 or 0, as in Z3.
    pub counts_formulas: bool,
    pub is_logic_set: bool,
    scopes: Vec<Scope>,
    depth: u64,
}

impl Context {
    /// Takes note of a whole command, or changes nothing and says why it cannot stand here.
    #[inline]
    pub(crate) fn apply(
        &mut self,
        command: &Command,
        symbols: &mut SymbolTable,
    ) -> Result<(), String> {
        match command {
            Command::Push(levels) => self.push(*levels, symbols)?,
            Command::Pop(levels) => self.pop(*levels, symbols)?,
            Command::SetOption(option) => self.set_option(option)?,
            Command::SetLogic(_) if self.is_logic_set => {
                return Err("the logic is already set".into());
            }
            Command::SetLogic(name) => (self.logic, self.is_logic_set) = (Logic::named(name), true),
            Command::ResetAssertions => {
                self.pop(self.depth, symbols)?;
                if !self.keeps_first_level {
                    self.forget_since(Mark::default(), symbols);
                }
            }
            Command::Reset => (*self, *symbols) = Default::default(),
            _ => {}
        }
        Ok(())
    }

    /// Whether a symbol of `owner` keeps its built-in meaning beside one that the script gives it.
    pub(crate) fn shares(&self, owner: Owner) -> bool {
        matches!(owner, Owner::Arrays | Owner::BitVectors)
            && (!self.is_logic_set || self.logic.has(owner))
    }

    fn push(&mut self, levels: u64, symbols: &SymbolTable) -> Result<(), String> {
        let depth = self.depth.checked_add(levels).ok_or("too many levels are open")?;
        if levels > 0 {
            self.scopes.push(Scope { outer_depth: self.depth, mark: symbols.mark() });
        }
        self.depth = depth;
        Ok(())
    }

    fn pop(&mut self, levels: u64, symbols: &mut SymbolTable) -> Result<(), String> {
        let Some(depth) = self.depth.checked_sub(levels) else {
            return Err(format!("cannot pop {levels} when the depth of push is {}", self.depth));
        };
        if levels > 0 {
            // The scope that holds the outermost of the popped levels.
            let outermost = self.scopes.partition_point(|scope| scope.outer_depth <= depth) - 1;
            let Scope { outer_depth, mark } = self.scopes[outermost];
            self.forget_since(mark, symbols);
            self.scopes.truncate(outermost + usize::from(outer_depth < depth));
        }
        self.depth = depth;
        Ok(())
    }

    fn forget_since(&self, mark: Mark, symbols: &mut SymbolTable) {
        if !self.has_global_declarations {
            symbols.truncate(mark);
        }
    }

    pub(crate) fn set_option(
        &mut self,
        Attribute { keyword, value }: &Attribute,
    ) -> Result<(), String> {
        let flag = || match value {
            Some(AttributeValue::Bool(flag)) => Ok(*flag),
            _ => Err(format!("{keyword} must be true or false")),
        };
        match keyword.as_str() {
            // One scope cannot hold both kinds of declaration, since a store is freed by truncation.
            ":global-declarations" if self.depth > 0 && flag()? != self.has_global_declarations => {
                return Err(format!("{keyword} cannot change between push and pop"));
            }
            ":global-declarations" => self.has_global_declarations = flag()?,
            ":reset-keeps-declarations" => self.keeps_first_level = flag()?,
            ":bool-as-number" => self.counts_formulas = flag()?,
            ":produce-assertions" | ":interactive-mode" => self.keeps_assertion_text = flag()?,
            _ => {}
        }
        Ok(())
    }
}
