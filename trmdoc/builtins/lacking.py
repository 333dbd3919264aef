"""Names that other Schemes have and the models do not, so that none is taken for a typo."""

_TOPICS = {
    "mutable strings": "string-set! string-fill! string-copy!",
    "procedures that reuse their operands": "reverse! sort! delete! filter! vector-copy! list-sort"
    " vector-grow vector-binary-search append-reverse!",
    "boxes and Racket's mutable pairs": "box unbox set-box! box? mcons mcar mcdr set-mcar!"
    " set-mcdr! mpair? mlist make-cell cell-contents",
    "hash tables and sets": "hash make-hash hash-ref hash-set hash-set! hash-has-key? hash-keys"
    " hash-remove! make-hash-table make-equal-hash-table make-strong-eqv-hash-table"
    " hash-table-set! hash-table-ref hash-table-ref/default hash-table/get hash-table/put!"
    " hash-table-update! set set-add set-member? list->set get put 2d-get 2d-put!",
    "bytevectors": "bytevector make-bytevector bytevector? bytevector-length bytevector-u8-ref"
    " bytevector-u8-set! bytevector-append bytevector-copy bytevector-copy! utf8->string"
    " string->utf8",
    "ports": "read read-char read-line read-string read-u8 peek-char peek-u8 write-u8 write-shared"
    " write-simple current-input-port current-output-port current-error-port open-input-file"
    " open-output-file open-input-string open-output-string get-output-string close-port"
    " close-input-port close-output-port call-with-port call-with-input-file call-with-output-file"
    " call-with-output-string with-input-from-file with-output-to-file with-output-to-string"
    " port? input-port? output-port? eof-object char-ready? flush-output"
    " flush-output-port fresh-line fprintf print println pp pretty-print file-exists?"
    " delete-file read-file read-lines read-words read-words/line read-csv-file write-file eof",
    "exceptions": "raise raise-continuable with-exception-handler error? error-object?"
    " error-object-message error-object-irritants condition/report-string raise-user-error"
    " raise-argument-error exit emergency-exit",
    "dynamic binding": "dynamic-wind make-parameter",
    "delimited continuations": "reset shift prompt control call/ec call-with-escape-continuation"
    " within-continuation",
    "threads": "thread parallel-execute sleep make-semaphore without-interrupts",
    "evaluating data": "eval environment interaction-environment scheme-report-environment"
    " null-environment the-environment system-global-environment user-initial-environment",
    "loading files, except at the top level": "load require include",
    "pictures": "circle rectangle ellipse triangle star text line overlay beside above scale rotate"
    " place-image empty-scene image-width image-height animate paint painter einstein"
    " square polygon regular-polygon right-triangle rhombus text/font empty-image add-line"
    " scene+line overlay/xy overlay/align overlay/offset underlay underlay/xy beside/align"
    " above/align place-images frame crop flip-horizontal flip-vertical bitmap make-color"
    " image=? key=? mouse=? run-movie",
    "the teachpacks for files and music": "create-dir make-dir make-file dir-name dir-dirs"
    " dir-files file-name file-size file-content create-date create-track read-itunes-as-tracks"
    " read-itunes-as-lists read-xexpr read-plain-xexpr show-in-browser in-range in-naturals",
    "this part of the libraries": "remq remv partition assert-true filter-map filter-not"
    " reduce-left reduce-right delete-duplicates remove-duplicates list-index list-tabulate"
    " make-initialized-list make-initialized-vector build-vector flatten"
    " concatenate take-while drop-while take-right drop-right split-at zip unfold assf"
    " shuffle index-of except-last-pair sublist subvector del-assq del-assv"
    " del-assoc alist-copy ninth tenth atom? curry const negate"
    " gensym generate-uninterned-symbol string-join string-split string-trim string-index"
    " string-search-forward string-pad-left string-pad-right string-prefix? string-suffix?"
    " string-contains? string-reverse string-replace string-head string-tail char->digit"
    " digit->char exact-rational? exact-nonnegative-integer? exact-round exact-floor natural? e"
    " tanh arithmetic-shift bitwise-and bitwise-or bitwise-ior bitwise-xor"
    " bitwise-not stream stream-append stream-empty? stream-last-pair list->stream random-seed"
    " procedure-arity default-object? features command-line jiffies-per-second trace"
    " void?",
}
LACKING = {name: topic for topic, names in _TOPICS.items() for name in names.split()}
