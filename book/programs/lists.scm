(define (total xs)
  (if (null? xs) 0 (+ (car xs) (total (cdr xs)))))

(define (join xs ys)
  (if (null? xs) ys (cons (car xs) (join (cdr xs) ys))))
