//! The commands of a script: one check of many assertions, or a walk through scopes.

use super::builder::{BOOL, Builder, Scope, join};
use super::patterns;

pub(super) fn write(builder: &mut Builder, incremental: bool) {
    if incremental {
        if builder.enabled("cores") {
            builder.command("(set-option :produce-unsat-cores true)");
        }
        if builder.enabled("failed assumptions") {
            builder.command("(set-option :produce-unsat-assumptions true)");
        }
    } else {
        builder.disable("cores");
    }
    open(builder);
    if incremental {
        Walk::default().run(builder);
    } else {
        assert_and_check(builder);
    }
}

fn open(builder: &mut Builder) {
    builder.announced = builder.chance(65);
    if builder.announced {
        builder.command(&format!("(set-logic {})", builder.logic.name));
    } else if builder.chance(60) {
        builder.command("(set-logic ALL)");
    }
    builder.declare_constants(1..=4, BOOL);
    (builder.logic.declare)(builder);
    if builder.enabled("define-fun") {
        builder.several(1..=3, Builder::define_function);
    }
    if builder.enabled("recurring atoms") {
        builder.scope.atoms = builder.several(3..=8, |builder| (builder.logic.atom)(builder, 1));
    }
}

fn assert_and_check(builder: &mut Builder) {
    let mut formulas = patterns::any(builder);
    if builder.chance(35) {
        formulas.extend(builder.several(1..=4, |builder| builder.clause(1)));
    }
    if builder.rng.bool() {
        builder.rng.shuffle(&mut formulas);
    }
    if builder.chance(15) {
        formulas = vec![join("and", &formulas)];
    }
    formulas.iter().for_each(|formula| assert(builder, formula));
    builder.command("(check-sat)");
}

fn assert(builder: &mut Builder, formula: &str) {
    if builder.sometimes("cores", 70) {
        let name = builder.fresh_name("n");
        builder.command(&format!("(assert (! {formula} :named {name}))"));
        if builder.sometimes("names as terms", 10) {
            builder.bind(&name, BOOL);
        }
    } else if builder.chance(3) {
        builder.command(&format!("(assert (not (not {formula})))"));
    } else {
        builder.command(&format!("(assert {formula})"));
    }
}

/// An incremental script. A pattern's formulas arrive a few at a time, among other commands.
#[derive(Default)]
struct Walk {
    pending: Vec<String>,
    /// For each open level, what was in scope and pending before it.
    levels: Vec<(Scope, Vec<String>)>,
}

impl Walk {
    fn run(mut self, builder: &mut Builder) {
        self.pending = patterns::any(builder);
        for _ in 0..builder.rng.usize(2..=7) {
            if builder.chance(if self.levels.is_empty() { 75 } else { 40 }) {
                self.push(builder);
            }
            self.grow(builder);
            check(builder);
            if builder.chance(20) {
                check(builder);
            }
            if !self.levels.is_empty() && builder.chance(70) {
                self.pop(builder);
                if builder.chance(25) {
                    check(builder);
                }
            }
        }
    }

    fn grow(&mut self, builder: &mut Builder) {
        if builder.sometimes("late declarations", 40) {
            match builder.rng.u32(..4) {
                0 => (builder.logic.declare)(builder),
                1 => builder.define_function(),
                _ => {
                    let sort = builder.sort_or_bool();
                    builder.declare_constant(&sort);
                }
            }
        }
        if self.pending.is_empty() && builder.chance(30) {
            self.pending = patterns::any(builder);
        }
        builder.rng.shuffle(&mut self.pending);
        let kept = builder.rng.usize(..=self.pending.len() * 4 / 5);
        let mut formulas = self.pending.split_off(kept);
        if formulas.is_empty() || builder.chance(40) {
            formulas.extend(builder.several(1..=3, |builder| builder.clause(1)));
        }
        for formula in formulas {
            let guard = builder.sometimes("guards", 25).then(|| builder.constant(BOOL));
            assert(
                builder,
                &guard.map_or(formula.clone(), |guard| format!("(=> {guard} {formula})")),
            );
        }
    }

    fn push(&mut self, builder: &mut Builder) {
        let count = builder.pick(&[1, 1, 1, 1, 2]);
        self.levels.extend(vec![(builder.scope.clone(), self.pending.clone()); count]);
        change_level(builder, "push", count);
    }

    /// What the popped levels asserted is pending again, so it tends to return.
    fn pop(&mut self, builder: &mut Builder) {
        let count = builder.rng.usize(1..=self.levels.len());
        (builder.scope, self.pending) = self.levels.split_off(self.levels.len() - count).remove(0);
        change_level(builder, "pop", count);
    }
}

fn change_level(builder: &mut Builder, verb: &str, count: usize) {
    let bare = count == 1 && builder.chance(20);
    builder.command(&if bare { format!("({verb})") } else { format!("({verb} {count})") });
}

fn check(builder: &mut Builder) {
    if builder.chance(40) {
        let literals = builder.several(0..=4, assumption);
        builder.command(&format!("(check-sat-assuming ({}))", literals.join(" ")));
        if builder.enabled("failed assumptions") {
            builder.command("(get-unsat-assumptions)");
        }
    } else {
        builder.command("(check-sat)");
    }
    if builder.enabled("cores") {
        builder.command("(get-unsat-core)");
    }
    builder.has_checked = true;
}

/// A literal on an old proposition, or on a new one that stands for an atom.
fn assumption(builder: &mut Builder) -> String {
    let proposition = if builder.rng.bool() {
        builder.constant(BOOL)
    } else {
        let (atom, name) = (builder.atom(1), builder.declare_constant(BOOL));
        builder.command(&format!("(assert (= {name} {atom}))"));
        name
    };
    builder.signed(proposition)
}
