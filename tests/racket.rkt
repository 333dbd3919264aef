#lang racket
;; Racket as the judge of the teaching languages. Each line of input is a JSON list of a task
;; ("step" or "run"), a level and a program. Each line of output is a JSON list of texts: the
;; stepper's rows, or the values that the program prints. An error is a last text "error: …".
(require json lang/run-teaching-program stepper/private/model stepper/private/model-settings
         stepper/private/shared-typed stepper/private/syntax-hider)

(define levels
  (hash "bsl" (list 'lang/htdp-beginner fake-beginner-render-settings)
        "bsl+" (list 'lang/htdp-beginner-abbr fake-beginner-wla-render-settings)
        "isl" (list 'lang/htdp-intermediate fake-intermediate-render-settings)
        "isl+" (list 'lang/htdp-intermediate-lambda fake-intermediate/lambda-render-settings)))

(define-namespace-anchor here)
(define namespace (namespace-anchor->namespace here))

(define (written datum)
  (parameterize ([print-reader-abbreviations #t]) (~s datum)))

(define (read-form name in)
  (parameterize ([read-decimal-as-inexact #f]) (read-syntax name in)))

(define (step level program report fail)
  (match-define (list language settings) (hash-ref levels level))
  (define name (gensym))
  (define port (open-input-string program))
  (port-count-lines! port)
  (define module (expand ((expand-teaching-program port read-form language '() name #f))))
  (go (lambda (init iterate) (init) (iterate module (lambda () (iterate eof void))))
      (lambda () (dynamic-require `',name #f))
      (match-lambda
        [(Before-After-Result _ after _ _ _)
         (report (string-join (for/list ([form after]) (written (syntax->datum (sstx-s form))))))]
        [(or (Before-Error-Result _ message _) (Error-Result message))
         (fail message)]
        [_ (void)])
      settings))

;; An expression of the highest level, whose value is written as plain Racket writes it.
(define values-namespace
  (delay
    (parameterize ([current-namespace (make-base-empty-namespace)])
      (namespace-require 'lang/htdp-intermediate-lambda)
      (current-namespace))))

(define (run _level program report _fail)
  (report (written (eval (read-form 'program (open-input-string program)) (force values-namespace)))))

(for ([line (in-lines)])
  (match-define (list task level program) (string->jsexpr line))
  (define texts '())
  (define (report text) (set! texts (cons text texts)))
  (let/ec escape
    (define (fail message) (report (~a "error: " (string-normalize-spaces message))) (escape))
    (parameterize ([current-namespace namespace]
                   [current-output-port (open-output-nowhere)]
                   [error-display-handler (lambda (message _) (fail message))]
                   [read-decimal-as-inexact #f])
      (with-handlers ([exn:fail? (lambda (error) (fail (exn-message error)))])
        ((if (equal? task "step") step run) level program report fail))))
  (write-json (reverse texts))
  (newline)
  (flush-output))
