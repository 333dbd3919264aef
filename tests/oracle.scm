;; Reads pairs of strings: a program, and the value it should have as `write` prints it.
;; Prints a line for each pair: "ok", "error", or the value that Guile got instead.
(use-modules (ice-9 control) (srfi srfi-1))

(define escape #f)

(define extra-names
  `((abort . ,(lambda (value) (escape value)))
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
(eval '(use-modules (ice-9 curried-definitions)) base)
(eval '(define-syntax-rule (letrec . more) (letrec* . more)) base)

(define (fresh-module)
  (let ((module (make-module)))
    (module-use! module base)
    (for-each (lambda (entry) (module-define! module (car entry) (cdr entry))) extra-names)
    module))

(define (run program)
  (let/ec return
    (set! escape return)
    (let ((module (fresh-module)) (port (open-input-string program)))
      (let loop ((value #f))
        (let ((form (read port)))
          (if (eof-object? form) value (loop (eval form module))))))))

;; Procedures and the unspecified value cannot be read back, so they are compared as symbols.
(define (readable value)
  (cond ((procedure? value) 'procedure)
        ((unspecified? value) 'void)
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
