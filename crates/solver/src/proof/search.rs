//! The search that the prover runs: the default theories, each as it is easiest to justify.

use quilt_nelson_oppen::ModelBased;
use quilt_prover::Vocabulary;
use quilt_sat::{NoTheory, Search, Settings};
use quilt_theory::{Context, Theory};

use crate::engine::{Choice, Needs};
use crate::{Options, Procedure};

type Member = Box<dyn Theory + Send>;

pub(super) fn for_vocabulary(
    cx: &mut Context,
    vocabulary: &Vocabulary,
    options: &Options,
) -> Search<Member> {
    let mut needs = Needs::default();
    vocabulary.atoms.iter().for_each(|&atom| needs.add_atom(&cx.terms, atom));
    vocabulary.applications.iter().for_each(|&term| needs.add_application(&cx.terms, term));
    // No step about a product can be justified.
    needs.products = false;
    let choice = Choice::new(&needs, &Options::default());
    // The prover adds up a cycle, or solves an integer conflict again, sooner than it is certified.
    cx.wants_certificates = choice.arithmetic == Some(Procedure::Simplex);

    let mut members = Choice { arithmetic: None, ..choice }.members();
    members.extend(match choice.arithmetic {
        #[cfg(feature = "lia")]
        Some(Procedure::BranchAndCut) => vec![Box::new(quilt_lia::Lia::by_branches()) as Member],
        arithmetic => Choice { arithmetic, ..Choice::default() }.members(),
    });
    let mut settings = Settings::default();
    (settings.theory_check, settings.seed) = (options.theory_check, options.seed);
    settings.newest_first = choice.equality.is_some() && choice.arithmetic.is_none();
    let theory = match members.len() {
        0 | 1 => members.pop().unwrap_or_else(|| Box::new(NoTheory)),
        _ => Box::new(ModelBased::new(members)),
    };
    Search::new(theory, settings)
}
