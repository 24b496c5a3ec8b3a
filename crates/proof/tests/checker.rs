//! The checker against the evaluator, and against bad text.

use quilt_proof::{Proof, Rule, Step, Verdict, axioms, check, check_text};
use quilt_smtlib::{Command, Parser};
use quilt_term::{BitVector, BvOp, Model, Op, Sort, Term, TermStore, Value};

const PROBLEM: &str = "(declare-sort U 0) (declare-fun f (U U) U)
    (declare-datatype L ((nil) (cons (head Int) (tail L))))
    (declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
    (declare-const i Int) (declare-const j Int) (declare-const x Real) (declare-const y Real)
    (declare-const u U) (declare-const v U) (declare-const w U) (declare-const l L) (declare-const m L)
    (declare-const a (Array Int Int)) (declare-const b (Array Int Int))
    (declare-const A (_ BitVec 3)) (declare-const B (_ BitVec 3)) (assert (not (<= 0 j 9)))
    (assert p) (assert (< i j)) (assert (forall ((k Int) (n Int)) (< k (+ n 0.5))))
    (check-sat)";

/// Whether the commands pass, when a hole ends the proof.
fn passes(commands: &str) -> bool {
    let proof = format!("{commands} (step end (cl) :rule hole)");
    match check_text(PROBLEM.as_bytes(), proof.as_bytes()) {
        Verdict::Invalid(fault) if fault.place.starts_with("line") => {
            panic!("{commands}: {fault:?}")
        }
        verdict => verdict == Verdict::Holey(1),
    }
}

/// A rule, a clause of it, and then changes to that which make the clause false.
type Instance = (&'static str, &'static str, &'static [(&'static str, &'static str)]);

const INSTANCES: &[Instance] = &[
    ("and_pos :args (1)", "(not (and p q)) q", &[(") q", ") r"), ("and", "or")]),
    ("or_pos", "(not (or p q)) p q", &[(") p q", ") p")]),
    (
        "forall_inst :args (i j)",
        "(or (not (forall ((k Int) (n Int)) (exists ((z Int)) (< k z n)))) (exists ((t Int)) (< i t j)))",
        &[
            ("i t j", "j t i"),
            ("(not (forall", "(not (exists"),
            ("((t Int)) (< i t", "((i Int)) (< i i"),
            ("(exists ((t", "(forall ((t"),
        ],
    ),
    (
        "forall_inst :args (x)",
        "(or (not (forall ((k Real)) (is_int k))) (is_int x))",
        &[("k Real", "k Int")],
    ),
    (
        "connective_def",
        "(= (exists ((k Int)) (< k i)) (not (forall ((n Int)) (not (< n i)))))",
        &[("(not (< n i))", "(< n i)"), ("n i", "j i"), ("(not (forall", "(not (exists")],
    ),
    ("and_neg", "(and p q) (not p) (not q)", &[(" (not q)", ""), ("(not q)", "q")]),
    ("implies_neg1", "(=> p q) p", &[(") p", ") q")]),
    ("xor_pos1", "(not (xor p q)) p q", &[("xor p q", "xor p q r")]),
    ("equiv_neg2", "(= p q) p q", &[("= p q", "= p q r")]),
    (
        "eq_transitive",
        "(not (= u v)) (not (= w v)) (= u w)",
        &[("w v", "v v"), ("(not (= u v))", "")],
    ),
    ("eq_congruent", "(not (= u v)) (not (= w w)) (= (f u w) (f v w))", &[("f v w", "f v u")]),
    ("eq_congruent", "(not (= i j)) (= (- i) (- j))", &[("- j", "- j j"), ("- j", "abs j")]),
    ("la_generic :args (1 1)", "(<= i 0) (>= i 1)", &[("i", "x"), ("1)", "2)")]),
    ("la_generic :args (1 1)", "(< (* 2 i) 1) (> (* 2 i) 1)", &[(" 1)", " 2)"), ("i", "x")]),
    ("la_generic :args (1 1)", "(< x y) (>= x y)", &[(">=", ">")]),
    ("la_generic :args (1 -1)", "(not (< x y)) (not (< y x))", &[("y x", "x y")]),
    (
        "la_generic :args (1 1)",
        "(not (= x 1)) (not (< x 1))",
        &[("<", "<="), ("(not (= x 1))", "(= x 1)")],
    ),
    ("la_generic :args (0 1)", "(not (< x y)) (not (< x x))", &[("< x x", "<= x x")]),
    ("poly_simp", "(= (/ (* 4 x) 2) (+ x x))", &[(") 2)", ") 0)"), ("4 x", "y x")]),
    ("la_disequality", "(or (= x y) (not (<= x y)) (not (<= y x)))", &[("<= y x", "<= x y")]),
    (
        "rounding :args ((div i 2))",
        "(and (<= (* 2 (div i 2)) i) (< i (+ (* 2 (div i 2)) 2)))",
        &[(" 2)))", " 1)))")],
    ),
    ("unfold", "(= (mod i 2) (- i (* 2 (div i 2))))", &[("2", "0"), ("2", "j")]),
    (
        "ite_intro",
        "(= p (and p (ite q (= (ite q u v) u) (= (ite q u v) v))))",
        &[("(ite q (=", "(ite r (=")],
    ),
    (
        "ring",
        "(= (bvmul (bvnot A) (bvshl #b100 B)) (bvshl (bvmul #b100 (bvadd A #b001)) B))",
        &[("#b100", "#b010"), ("bvnot", "bvneg"), ("bvshl #b100 B", "bvshl #b100 A")],
    ),
    (
        "remainder :args ((bvurem A B))",
        "(= B #b000) (bvult (bvurem A B) B)",
        &[("(= B #b000)", ""), (") B)", ") A)")],
    ),
    ("array_write", "(= (select (store a i 1) i) 1)", &[("1) i", "1) j")]),
    (
        "array_other",
        "(= i j) (= (select (store a i 1) j) (select a j))",
        &[("select a", "select b"), ("= i j", "= j 0")],
    ),
    ("array_const", "(= (select ((as const (Array Int Int)) 1) i) 1)", &[("i) 1", "i) 0")]),
    (
        "data_cases",
        "(= l nil) (= l (cons (head l) (tail l)))",
        &[("(= l nil)", ""), ("tail l", "tail m")],
    ),
    ("data_clash", "(not (= nil (cons i l)))", &[("nil", "(cons j l)"), ("nil", "m")]),
    ("data_field", "(= (tail (cons i l)) l)", &[("(cons i l)", "nil"), ("i l", "i m")]),
    (
        "data_cycle",
        "(not (= l (cons i m))) (not (= m (cons j l)))",
        &[("j l", "j nil"), ("(cons j l)", "(tail l)")],
    ),
];

#[test]
fn each_rule_takes_its_instances_and_refuses_false_clauses_near_them() {
    for (rule, clause, changes) in INSTANCES {
        let step = |clause: &str| format!("(step s (cl {clause}) :rule {rule})");
        assert!(passes(&step(clause)), "{rule}: {clause}");
        for changed in changes.iter().map(|(old, new)| clause.replace(old, new)) {
            assert!(!passes(&step(&changed)), "{rule}: {changed}");
        }
    }
}

#[test]
fn a_skolemization_has_the_right_choices_and_conclusion() {
    let text = "(define-fun k () Int (choice ((c Int)) (not (forall ((d Int)) (< c d i)))))
        (define-fun n () Int (choice ((d Int)) (not (< k d i))))
        (anchor :step s :args ((:= (c Int) k) (:= (d Int) n)))
        (step s.1 (cl (= (< c d i) (< k n i))) :rule refl)
        (step s (cl (= (forall ((c Int) (d Int)) (< c d i)) (< k n i))) :rule sko_forall)";
    let is_refused = |text: &str| {
        let proof = format!("{text} (step end (cl) :rule hole)");
        matches!(check_text(PROBLEM.as_bytes(), proof.as_bytes()), Verdict::Invalid(_))
    };
    assert!(passes(text));
    for (old, new) in [
        ("(not (< k d i))", "(< k d i)"),
        ("(not (forall", "(not (exists"),
        ("(< k n i)", "(< n k i)"),
        ("(< k n i))) :rule refl", "(< k k i))) :rule refl"),
        ("(= (< c d i)", "(= (< c d 0)"),
        ("(= (forall", "(= (exists"),
        ("(d Int) n", "(d Int) k"),
        ("(d Int) n", "(d Int) i"),
        ("(d Int) n", "(d Int) 1"),
        ("n () Int", "n () Real"),
        (" (:= (d Int) n)", ""),
        (":step s", ":step t"),
    ] {
        assert!(text.contains(old) && is_refused(&text.replace(old, new)), "{new}");
    }
    let bare = "(step s (cl (= (forall ((c Int)) (< c 0)) (< k 0))) :rule sko_forall :args (k))";
    assert!(is_refused(&format!("(declare-const k Int) {bare}")));
}

#[test]
fn a_skolem_constant_is_new_and_of_its_sort() {
    let mut terms = TermStore::new();
    let [c, d, i, k, n, o, z] =
        ["c", "d", "i", "k", "n", "o", "z"].map(|name| terms.declare_constant(name, Sort::INT));
    let (real, one) = (terms.declare_constant("r", Sort::REAL), terms.integer(1));
    let problem = [terms.build(Op::Lt, &[i, one])];
    let mut with = |steps: &[[Term; 3]]| {
        let mut proof = Proof::new();
        for step in steps {
            let body = terms.build(Op::Lt, &[c, d, step[2]]);
            let sides = [terms.forall(&[c, d], body), terms.build(Op::Lt, step)];
            let clause = &[terms.build(Op::Eq, &sides)];
            proof.push(Step { rule: Rule::SkoForall, clause, premises: &[], args: &step[..2] });
        }
        proof.push(Step { rule: Rule::Hole, clause: &[], premises: &[], args: &[] });
        check(&mut terms, &problem, &proof) == Verdict::Holey(1)
    };
    assert!(with(&[[k, n, i], [o, z, k]]));
    for step in [[k, k, one], [k, i, one], [k, one, one], [k, n, k], [k, real, one]] {
        assert!(!with(&[step]));
    }
    assert!(!with(&[[k, n, one], [o, k, i]]));
    assert!(!with(&[[k, n, o], [o, z, k]]));
}

#[test]
fn an_instance_captures_no_variable() {
    let mut terms = TermStore::new();
    let [x, y] = ["x", "y"].map(|name| terms.declare_constant(name, Sort::INT));
    let below = terms.build(Op::Lt, &[x, y]);
    let exceeded = terms.exists(&[y], below);
    let unbounded = terms.forall(&[x], exceeded);
    assert_eq!(axioms::body_at(&mut terms, unbounded, &[y]), None);

    let namesake = terms.declare_constant("y", Sort::INT);
    let instance = axioms::body_at(&mut terms, unbounded, &[namesake]).unwrap();
    assert_eq!(terms.display(instance).to_string(), "(exists ((.v0 Int)) (< y .v0))");
}

#[test]
fn a_witness_is_new_and_serves_once() {
    let step = |name: &str, left: &str, k: &str| {
        let clause = format!("(= {left} b) (not (= (select {left} {k}) (select b {k})))");
        format!("(step {name} (cl {clause}) :rule array_witness)")
    };
    let with = |steps: &[String]| {
        passes(&format!("(declare-const k Int) (declare-const n Int) {}", steps.join(" ")))
    };
    assert!(with(&[step("s", "a", "k"), step("t", "(store a k 0)", "n")]));
    assert!(!with(&[step("s", "a", "i")]));
    assert!(!with(&[step("s", "a", "(+ k 1)")]));
    assert!(!with(&[step("s", "(store a k 0)", "k")]));
    assert!(!with(&[step("s", "a", "k"), step("t", "(store a 0 0)", "k")]));
    assert!(!with(&[step("s", "(store a n 0)", "k"), step("t", "(store a k 0)", "n")]));
}

#[test]
fn only_assertions_may_be_assumed() {
    assert!(passes("(assume s (not (and (<= 0 j) (<= j 9))))"));
    assert!(passes("(assume s (! (< i j) :named @p)) (assume t @p)"));
    assert!(passes("(assume s (forall ((c Int) (d Int)) (< c (+ d (/ 1.0 2.0)))))"));
    for formula in [
        "q",
        "(< j i)",
        "(not (<= 0 j))",
        "(forall ((k Int) (n Int)) (< n (+ k 0.5)))",
        "(forall ((k Int) (n Int)) (< i (+ n 0.5)))",
    ] {
        assert!(!passes(&format!("(assume s {formula})")), "{formula}");
    }
}

#[test]
fn a_heading_chooses_the_check() {
    let script = "(declare-const p Bool) (assert p) (push 2) (assert (not p)) (check-sat) (pop 1)
        (check-sat-assuming ((not p))) (check-sat)";
    let proof =
        "((assume a p) (assume b (not p)) (step c (cl) :rule resolution :premises (a b)))\n";
    let verdict = |checks: &[u64]| {
        let heading = |&check| quilt_proof::Format::Alethe.heading(check);
        let text: String =
            checks.iter().map(|check| format!("{}\n{proof}", heading(check))).collect();
        check_text(script.as_bytes(), text.as_bytes())
    };
    assert_eq!(verdict(&[1, 2]), Verdict::Valid);
    for checks in [&[3][..], &[1, 3], &[2, 1], &[4], &[0], &[]] {
        assert!(matches!(verdict(checks), Verdict::Invalid(_)), "{checks:?}");
    }
    assert!(matches!(check_text(script.as_bytes(), proof.as_bytes()), Verdict::Invalid(_)));
}

#[test]
fn a_proof_cannot_define_a_name_of_the_problem() {
    let script = "(assert false) (check-sat) (reset) (check-sat) (declare-const p Bool) (assert p) (check-sat)";
    let heading = |check| quilt_proof::Format::Alethe.heading(check);
    let first =
        "((step s (cl (let ((z true)) (! false :named p))) :rule hole) (step t (cl) :rule hole))";
    let second = "((assume a false) (step b (cl (not false)) :rule false) (step c (cl) :rule resolution :premises (a b)))";
    let text = format!("{}\n{first}\n{}\n{second}", heading(2), heading(3));
    assert!(matches!(check_text(script.as_bytes(), text.as_bytes()), Verdict::Invalid(_)));
}

#[test]
fn mangled_text_never_proves_a_satisfiable_problem() {
    let mut random = fastrand::Rng::with_seed(1);
    let step = |(at, (rule, clause, _)): (usize, &(&str, &str, _))| {
        format!("(step s{at} (cl {clause}) :rule {rule})")
    };
    let steps: Vec<String> = INSTANCES.iter().enumerate().map(step).collect();
    let ending = "(assume h p) (step end (cl) :rule resolution :premises (h s0 s1))";
    let text = (steps.join(" ") + ending).replace('(', " ( ").replace(')', " ) ");
    let extras = ["@bbterm", "(_ @bit_of 9)", "!", ":named", "|", "\"", "#b1", "1/0", "_", "()"];
    let tokens: Vec<&str> = text.split_whitespace().collect();
    for _ in 0..400 {
        let (mut tokens, at) = (tokens.clone(), random.usize(..tokens.len()));
        match random.u8(..4) {
            0 => tokens.truncate(at),
            1 => drop(tokens.remove(at)),
            2 => tokens[at] = extras[random.usize(..extras.len())],
            _ => tokens[at] = tokens[random.usize(..tokens.len())],
        }
        let verdict = check_text(PROBLEM.as_bytes(), tokens.join(" ").as_bytes());
        assert!(matches!(verdict, Verdict::Invalid(_)), "{verdict}");
    }
}

#[test]
fn depth_costs_no_stack() {
    let deep = format!("{}x{}", "(- ".repeat(100_000), ")".repeat(100_000));
    assert!(passes(&format!("(step s (cl (= {deep} x)) :rule poly_simp)")));
}

#[test]
fn resolution_takes_only_what_follows() {
    let (mut random, mut terms, mut taken) = (fastrand::Rng::with_seed(2), TermStore::new(), 0);
    let atoms = ["p", "q", "r", "s"].map(|name| terms.declare_constant(name, Sort::BOOL));
    let literals: Vec<Term> = atoms.iter().flat_map(|&atom| [atom, terms.negate(atom)]).collect();
    for _ in 0..2000 {
        let mut clause = || (0..random.usize(1..4)).map(|_| random.usize(..8)).collect::<Vec<_>>();
        let (clauses, mut proof) = ([(); 5].map(|()| clause()), Proof::new());
        let mut premises = Vec::new();
        for (at, clause) in clauses.iter().enumerate() {
            let clause: Vec<Term> = clause.iter().map(|&literal| literals[literal]).collect();
            let rule = if at < 4 { Rule::Hole } else { Rule::Resolution };
            premises.push(proof.push(Step {
                rule,
                clause: &clause,
                premises: &premises.clone(),
                args: &[],
            }));
        }
        proof.push(Step { rule: Rule::Hole, clause: &[], premises: &[], args: &[] });
        if check(&mut terms, &[], &proof) == Verdict::Holey(5) {
            taken += 1;
            for values in 0..16_usize {
                let holds =
                    |clause: &Vec<usize>| clause.iter().any(|it| values >> (it / 2) & 1 == it % 2);
                assert!(holds(&clauses[4]) || !clauses[..4].iter().all(holds), "{clauses:?}");
            }
        }
    }
    assert!((200..1800).contains(&taken), "{taken}");
}

#[test]
fn each_definition_of_an_operator_on_bit_vectors_has_its_value() {
    use BvOp::*;
    let binary = [
        And,
        Or,
        Xor,
        Nand,
        Nor,
        Xnor,
        Comp,
        Add,
        Sub,
        Mul,
        Udiv,
        Urem,
        Sdiv,
        Srem,
        Smod,
        Shl,
        Lshr,
        Ashr,
        RotateLeftBy,
        RotateRightBy,
        Concat,
        Ult,
        Ule,
        Ugt,
        Uge,
        Slt,
        Sle,
        Sgt,
        Sge,
        Uaddo,
        Saddo,
        Usubo,
        Ssubo,
        Umulo,
        Smulo,
        Sdivo,
    ];
    let unary = [
        Not,
        Neg,
        ReduceOr,
        ReduceAnd,
        Nego,
        ToUnsigned,
        ToSigned,
        Repeat(2),
        ZeroExtend(0),
        ZeroExtend(2),
        SignExtend(0),
        SignExtend(2),
        RotateLeft(1),
        RotateLeft(6),
        RotateRight(5),
    ];
    for width in 1..=3 {
        let mut terms = TermStore::new();
        let sort = terms.bitvec_sort(width);
        let [x, y] = ["x", "y"].map(|name| terms.declare_constant(name, sort));
        let (number, less) =
            (terms.build(Op::BitVec(ToSigned), &[x]), terms.build(Op::BitVec(Ult), &[x, y]));
        let mut cases = vec![
            (Op::Eq, vec![x, y]),
            (Op::Ite, vec![less, x, y]),
            (Op::BitVec(FromInteger(3)), vec![number]),
        ];
        cases.push((Op::BitVec(Extract { high: width - 1, low: width / 2 }), vec![x]));
        cases.extend(binary.map(|op| (Op::BitVec(op), vec![x, y])));
        cases.extend([Xnor, Sub, Mul, Concat].map(|op| (Op::BitVec(op), vec![x, y, x])));
        cases.extend(unary.map(|op| (Op::BitVec(op), vec![x])));
        for (op, args) in cases {
            let term = terms.build(op, &args);
            let (_, meaning) = axioms::definition(&mut terms, term).unwrap();
            for values in 0..1_u64 << (2 * width) {
                let mut model = Model::new();
                model.assign(&terms, x, Value::BitVec(BitVector::from_words(width, [values])));
                model.assign(
                    &terms,
                    y,
                    Value::BitVec(BitVector::from_words(width, [values >> width])),
                );
                assert_eq!(
                    model.evaluate(&terms, meaning),
                    model.evaluate(&terms, term),
                    "{op:?} {width} {values}"
                );
            }
        }
    }
}

#[test]
fn each_definition_and_rounding_of_numbers_holds() {
    let script = "(declare-const i Int) (get-value ((abs i) (mod i 3) (mod i (- 3)) (div i (- 3)) (div i 2 2)
        (to_int (/ i 2)) (is_int (/ i 2)) ((_ divisible 3) i) (< 0 i 3) (distinct i 1 2) (= i 1 i)
        (xor (< i 0) (< i 1) (< i 2)) (=> (< i 2) (< i 1) (< i 0)) (distinct (< i 0) (< i 1) (< i 2))))";
    let (mut terms, mut parser) = (TermStore::new(), Parser::new(script.as_bytes()));
    let commands = [(); 2].map(|()| parser.next_command(&mut terms).unwrap().unwrap());
    let [Command::DeclareFun(i), Command::GetValue(items)] = commands else { panic!() };
    let i = terms.build(Op::Apply(i), &[]);
    for item in items {
        let axiom = axioms::rounding(&mut terms, item.term).unwrap_or_else(|| {
            let (_, meaning) = axioms::definition(&mut terms, item.term).unwrap();
            terms.build(Op::Eq, &[item.term, meaning])
        });
        for value in -7..=7 {
            let mut model = Model::new();
            model.assign(&terms, i, Value::Number(value.into()));
            assert_eq!(
                model.evaluate(&terms, axiom),
                Value::Bool(true),
                "{} at {value}",
                item.text
            );
        }
    }
}

#[test]
fn a_printed_term_reads_back_as_itself() {
    let root = "(root-obj (+ (^ x 2) (- 2)) 2)";
    for (declarations, formula) in [
        ("(declare-const x Real)", format!("(< {root} (+ x {root}))")),
        ("(declare-fun root-obj (Int) Bool)", "(and (root-obj (+ 1 2)) (< (+ 1 2) 0))".into()),
        ("(declare-fun match (Int) Bool)", "(and (match (+ 1 2)) (< (+ 1 2) 0))".into()),
    ] {
        let script = format!("{declarations} (assert {formula}) (check-sat)");
        let (mut parser, mut terms) = (Parser::new(script.as_bytes()), TermStore::new());
        let mut proof = Proof::new();
        while let Some(command) = parser.next_command(&mut terms) {
            if let Command::Assert(it) = command.unwrap() {
                proof.push(Step {
                    rule: Rule::Assume,
                    clause: &[it.term],
                    premises: &[],
                    args: &[],
                });
            }
        }
        proof.push(Step { rule: Rule::Hole, clause: &[], premises: &[], args: &[] });
        let text = proof.display(&terms, quilt_proof::Format::Alethe).to_string();
        assert_eq!(check_text(script.as_bytes(), text.as_bytes()), Verdict::Holey(1), "{text}");
    }
}

#[test]
fn a_check_with_a_tactic_counts() {
    let script = b"(check-sat-using smt) (assert false) (check-sat-using smt)";
    let verdict = |check| {
        let heading = quilt_proof::Format::Alethe.heading(check);
        check_text(
            script,
            format!("{heading}\n(assume a false) (step b (cl) :rule hole)").as_bytes(),
        )
    };
    assert!(matches!(verdict(1), Verdict::Invalid(_)));
    assert_eq!(verdict(2), Verdict::Holey(1));
}

#[test]
fn a_recursive_definition_lasts_as_long_as_its_name() {
    let (global, keeps) = (":global-declarations", ":reset-keeps-declarations");
    for (option, before, after, lasts) in [
        (global, "(push)", "(pop)", true),
        (global, "(push)", "(reset-assertions)", true),
        (global, "", "(reset)", false),
        (keeps, "", "(reset-assertions)", true),
        (keeps, "(push)", "(reset-assertions)", false),
        (keeps, "(push)", "(pop)", false),
        (":print-success", "", "(reset-assertions)", false),
    ] {
        // The name is declared again only where it was forgotten.
        let script = format!(
            "(set-option {option} true) {before} (define-fun-rec f ((n Int)) Int n) {after}
            (declare-fun f (Int) Int) (check-sat)"
        );
        let proof = b"(assume a (forall ((n Int)) (= (f n) n))) (step b (cl) :rule hole)";
        assert_eq!(check_text(script.as_bytes(), proof) == Verdict::Holey(1), lasts, "{script}");
    }
}
