; expect: sat unsat
(set-logic QF_LRA)
(check-sat)
(assert false)
(check-sat)
