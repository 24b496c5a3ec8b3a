; Größe: how many boxes fit
(push 1)
(declare-const größe Int)
(assert (< 20 (* 7 größe) 28))
(check-sat)
(get-value (größe))
(pop 1)
