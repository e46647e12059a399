(define (domain lamp) (:predicates (lit)) (:action switch :effect (lit)))
