(define (problem night) (:domain lamp) (:goal (lit)))
