;; Reads pairs of strings: a program, and the value it should have as `write` prints it.
;; Prints a line for each pair: "ok", "error", or the value that Guile got instead.
(use-modules (ice-9 control) (srfi srfi-1) (srfi srfi-9) ((scheme base) #:prefix r7:)
             ((scheme char) #:prefix r7:) ((scheme inexact) #:prefix r7:))

(define escape #f)

(define (borrowed module prefix . names)
  (map (lambda (name) (cons name (module-ref module (symbol-append prefix name)))) names))

;; A row can show a promise halfway through being forced, which Guile's own promises cannot be.
(define-record-type <box> (box thunk value) box? (thunk thunk set-thunk!) (value kept set-kept!))

(define (remember! promise value)
  (when (thunk promise) (set-thunk! promise #f) (set-kept! promise value))
  (kept promise))

(define (open-box promise) (if (thunk promise) (remember! promise ((thunk promise))) (kept promise)))

(define (stream-names force promise? make-promise)
  (define (rest s) (force (cdr s)))
  (define (tail s n) (if (= n 0) s (tail (rest s) (- n 1))))
  (define (later thunk) (if (eq? force open-box) (box thunk #f) (delay (thunk))))
  (define (head s n) (if (= n 0) '() (cons (car s) (make-promise (head (rest s) (- n 1))))))
  (define (items s) (if (null? s) '() (cons (car s) (items (rest s)))))
  (define (each f s) (unless (null? s) (f (car s)) (each f (rest s))))
  (define (mapped f . all)
    (if (null? (car all))
        '()
        (cons (apply f (map car all)) (later (lambda () (apply mapped f (map rest all)))))))
  (define (sifted f s)
    (cond ((null? s) '())
          ((f (car s)) (cons (car s) (later (lambda () (sifted f (rest s))))))
          (else (sifted f (rest s)))))
  `((later . ,later) (force . ,force) (promise? . ,promise?) (make-promise . ,make-promise)
    (remember! . ,remember!) (the-empty-stream . ()) (stream-nil . ()) (empty-stream . ())
    (stream-car . ,car) (stream-first . ,car) (stream-cdr . ,rest) (stream-rest . ,rest)
    (stream-null? . ,null?) (empty-stream? . ,null?) (stream-tail . ,tail) (stream-head . ,head)
    (stream-ref . ,(lambda (s n) (car (tail s n)))) (stream->list . ,items)
    (stream-pair? . ,(lambda (s) (and (pair? s) (promise? (cdr s)))))
    (stream-map . ,mapped) (stream-filter . ,sifted) (stream-for-each . ,each)))

(define own-streams (stream-names force promise? (lambda (value) (delay value))))
(define open-streams (stream-names open-box box? (lambda (value) (box #f value))))

(define extra-names
  `(,@(borrowed (current-module) '#{}#
                'any 'every 'find 'fold 'count 'append-map 'last 'take 'drop 'fourth 'fifth 'sixth
                'member 'assoc)
    ,@(borrowed (current-module) 'r7:
                'exact 'inexact 'boolean=? 'symbol=? 'char-foldcase 'string-foldcase 'digit-value
                'vector-map 'vector-for-each 'vector-append 'vector->list 'string->vector
                'vector->string 'string-map 'log 'write-string 'infinite?)
    (ormap . ,any) (andmap . ,every) (findf . ,find) (cons? . ,pair?) (sqr . ,(lambda (x) (* x x)))
    (string-for-each . ,(lambda (f . texts) (apply for-each f (map string->list texts))))
    (build-list . ,(lambda (n f) (map f (iota n))))
    (symbol<? . ,(lambda (a b) (string<? (symbol->string a) (symbol->string b))))
    (assert . ,(lambda (test . _) (unless test (error "false"))))
    (displayln . ,display) (write-line . ,write) (printf . ,(lambda _ (if #f #f)))
    (abort . ,(lambda (value) (escape value)))
    (void . ,(lambda _ (if #f #f)))
    (true . #t) (false . #f) (nil . ()) (null . ()) (empty . ()) (empty? . ,null?)
    (inc . ,1+) (dec . ,1-) (-1+ . ,1-) (add1 . ,1+) (sub1 . ,1-)
    (square . ,(lambda (x) (* x x))) (cube . ,(lambda (x) (* x x x)))
    (first . ,car) (second . ,cadr) (third . ,caddr) (rest . ,cdr)
    (reduce . ,reduce) (fold-right . ,fold-right) (foldr . ,fold-right) (foldl . ,fold)
    (fold-left . ,(lambda (f start . lists)
                    (let loop ((so-far start) (lists lists))
                      (if (null? (car lists))
                          so-far
                          (loop (apply f so-far (map car lists)) (map cdr lists))))))))

(define base (make-fresh-user-module))
(eval '(use-modules (ice-9 curried-definitions) (srfi srfi-8) (srfi srfi-9) (srfi srfi-11)) base)
(eval '(define-syntax-rule (delay value) (later (lambda () value))) base)
(eval '(define-syntax-rule (cons-stream first rest) (cons first (delay rest))) base)
(eval '(define-syntax-rule (letrec . more) (letrec* . more)) base)

;; A program that shows no promise by name is judged with Guile's own `delay` and `force`.
(define (fresh-module program)
  (let ((module (make-module)))
    (module-use! module base)
    (for-each (lambda (entry) (module-define! base (car entry) (cdr entry)))
              (if (string-contains program "promise#") open-streams own-streams))
    (for-each (lambda (entry) (module-define! module (car entry) (cdr entry))) extra-names)
    module))

;; Expanding a record type takes Guile long, and many rows start with the same one.
(define declarations (make-hash-table))

(define (module-declaring form)
  (or (hash-ref declarations form)
      (let ((module (make-fresh-user-module)))
        (module-use! module base)
        (eval form module)
        (hash-set! declarations form module)
        module)))

(define (run program)
  (let/ec return
    (set! escape return)
    (let ((module (fresh-module program)) (port (open-input-string program)))
      (let loop ((value #f))
        (let ((form (read port)))
          (cond ((eof-object? form) value)
                ((and (not value) (pair? form) (eq? (car form) 'define-record-type))
                 (set-module-uses! module (cons (module-declaring form) (module-uses module)))
                 (loop #f))
                (else (loop (eval form module)))))))))

;; Procedures and the unspecified value cannot be read back, so they are compared as symbols.
(define (readable value)
  (cond ((procedure? value) 'procedure)
        ((unspecified? value) 'void)
        ((or (promise? value) (box? value)) 'promise)
        ((pair? value) (cons (readable (car value)) (readable (cdr value))))
        ((vector? value) (list->vector (map readable (vector->list value))))
        (else value)))

(define (verdict program expected)
  (catch #t
    (lambda ()
      (let ((value (readable (with-output-to-port (%make-void-port "w") (lambda () (run program))))))
        (if (equal? value (call-with-input-string expected read)) "ok" (object->string value))))
    (lambda _ "error")))

(set-port-encoding! (current-input-port) "UTF-8")
(set-port-encoding! (current-output-port) "UTF-8")
(let loop ((program (read)))
  (unless (eof-object? program)
    (display (verdict program (read)))
    (newline)
    (loop (read))))
