//! The two methods as procedures on terms.

use quilt_term::{Sort, Term, TermStore, Value};
use quilt_theory::{Context, Outcome, Procedure, Properties, Unsupported};

use super::native::{self, Method};
use crate::{FourierMotzkin, LoosWeispfenning, Translation};

macro_rules! procedure {
    ($method:ty) => {
        impl Procedure for $method {
            fn name(&self) -> &'static str {
                Self::NAME
            }

            fn properties(&self) -> Properties {
                Properties::default().convex().stably_infinite()
            }

            fn claims(&self, terms: &TermStore, term: Term) -> bool {
                Translation::is_arithmetic(terms, term)
            }

            fn claims_sort(&self, _: &TermStore, sort: Sort) -> bool {
                sort == Sort::REAL
            }

            fn admit(&mut self, cx: &mut Context, atom: Term) -> Result<(), Unsupported> {
                Translation::admit(self, &cx.terms, atom)
            }

            fn decide(
                &mut self,
                cx: &mut Context,
                literals: &[(Term, bool)],
            ) -> Outcome<Vec<(Term, Value)>, Vec<usize>> {
                let translation = Translation::new(cx, literals);
                let system = translation.system();
                native::decide::<Self>(system, system.constraints(), &mut cx.monitor)
                    .map(|model| translation.values(&model), |conflict| conflict)
            }
        }
    };
}

procedure!(FourierMotzkin);
procedure!(LoosWeispfenning);
