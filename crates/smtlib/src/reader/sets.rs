//! The operators of sets and bags, whose sorts come from their arguments or from `as`.

use quilt_term::{Op, SetOp, Sort, Term};

use super::{Name, Reader};
use crate::Error;
use crate::error::Result;

impl Reader<'_, '_> {
    /// Applies `op` to the operands from `first` on. `range` is the sort that `as` gave.
    pub(super) fn apply_set_operator(
        &mut self,
        name: Name,
        op: SetOp,
        first: usize,
        range: Option<Sort>,
    ) -> Result<Term> {
        use SetOp::*;
        let given = self.sorts_of(&self.stacks.operands[first..]);
        let is_constant = matches!(op, Empty | BagEmpty);
        let ascribed = range.filter(|_| is_constant || matches!(op, Singleton | Bag));
        let instance = ascribed.map(|sort| Op::Set(op, sort));
        let Some(instance) = instance.or_else(|| self.terms.set_operator(op, &given)) else {
            return Err(match is_constant {
                true => self.ill_sorted(name, "has many sorts, so give one with as"),
                false => self.misused(name, "needs arguments"),
            });
        };
        let args = &self.stacks.operands[first..];
        let associates = matches!(op, Union | Inter | UnionDisjoint | UnionMax | InterMin);
        let (head, rest) = args.split_at(if associates { args.len().min(2) } else { args.len() });
        let whole = self.terms.apply(instance, head).and_then(|head| {
            rest.iter().try_fold(head, |left, &right| self.terms.apply(instance, &[left, right]))
        });
        let whole = whole.map_err(|error| Error::ill_sorted(name.position, error))?;
        if matches!(op, Singleton | Bag) {
            self.check_size(self.terms.sort(whole), name.position)?;
        }
        Ok(whole)
    }
}
