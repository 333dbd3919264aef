"""Library procedures whose schemas say all that there is to say."""

from trmdoc.rules.schemas import unfolding

NO_ITEM = "No item is left."
NEXT_TESTED = "{V} is tested, and then perhaps the rest."

stream = unfolding(
    "stream",
    "A stream is a pair whose second part is a promise. Going on to its rest forces that.",
    {
        "(stream-cdr (cons V P)) → (force P)": "The rest of the stream is promised by {P}.",
        "(stream-ref (cons V P) 0) → V": "The first item of the stream is {V}.",
        "(stream-ref (cons V P) N) → (stream-ref (force P) (- N 1))": "{V} is passed over.",
        "(stream-tail S 0) → S": "No more items are passed over.",
        "(stream-tail (cons V P) N) → (stream-tail (force P) (- N 1))": "{V} is passed over.",
        "(stream-head S 0) → '()": "No more items are taken.",
        "(stream-head (cons V P) N) → (cons V (make-promise (stream-head (force P) (- N 1))))": (
            "{V} is taken."
        ),
        "(stream->list '()) → '()": NO_ITEM,
        "(stream->list (cons V P)) → (cons V (stream->list (force P)))": "{V} joins the list.",
        "(stream-map F '()) → '()": NO_ITEM,
        "(stream-map F (cons V P)) → (cons-stream (F V) (stream-map F (force P)))": (
            "The procedure is called on {V}. The rest is put off."
        ),
        "(stream-map F (cons V P) (cons W Q))"
        " → (cons-stream (F V W) (stream-map F (force P) (force Q)))": (
            "The procedure is called on {V} and {W}. The rest is put off."
        ),
        "(stream-map F '() '()) → '()": NO_ITEM,
        "(stream-filter F '()) → '()": NO_ITEM,
        "(stream-filter F (cons V P))"
        " → (if (F V) (cons-stream V (stream-filter F (force P))) (stream-filter F (force P)))": (
            "{V} is kept if it passes the test."
        ),
        "(stream-for-each F '()) → (void)": NO_ITEM,
        "(stream-for-each F (cons V P)) → (begin (F V) (stream-for-each F (force P)))": (
            "The procedure is called on {V}, then on the rest."
        ),
    },
    **{"stream-rest": "stream-cdr"},
)

search = unfolding(
    "search",
    "A search tests one item after another, and stops as soon as it has its answer.",
    {
        "(any P '()) → #f": NO_ITEM,
        "(any P (cons V L)) → (or (P V) (any P L))": NEXT_TESTED,
        "(every P '()) → #t": NO_ITEM,
        "(every P (cons V '())) → (P V)": "The test of the last item decides.",
        "(every P (cons V L)) → (if (P V) (every P L) #f)": NEXT_TESTED,
        "(find P '()) → #f": NO_ITEM,
        "(find P (cons V L)) → (if (P V) V (find P L))": NEXT_TESTED,
        "(member W '() F) → #f": NO_ITEM,
        "(member W (cons V L) F) → (if (F W V) (cons V L) (member W L F))": NEXT_TESTED,
        "(assoc W '() F) → #f": NO_ITEM,
        "(assoc W (cons (cons K V) L) F) → (if (F W K) (cons K V) (assoc W L F))": (
            "{K} is tested, and then perhaps the other keys."
        ),
    },
    ormap="any",
    andmap="every",
    findf="find",
)

sort = unfolding(
    "sort",
    "`sort` merges the first item into the sorted rest. Items that tie keep their order.",
    {
        "(sort '() F) → '()": NO_ITEM,
        "(sort (cons V L) F) → (merge (list V) (sort L F) F)": "The rest is sorted; {V} waits.",
        "(merge '() M F) → M": "The first list is used up.",
        "(merge L '() F) → L": "The second list is used up.",
        "(merge (cons V L) (cons W M) F)"
        " → (if (F W V) (cons W (merge (cons V L) M F)) (cons V (merge L (cons W M) F)))": (
            "{V} comes first, unless {W} is less."
        ),
    },
)

_IN_OTHER_WORDS = "The call is written with simpler procedures."
spell_out = unfolding(
    "spell-out",
    "Some procedures are short for calls of others.",
    dict.fromkeys(
        [
            "(append! '() M) → M",
            "(append! L M) → (begin (set-cdr! (last-pair L) M) L)",
            "(append! L M N) → (append! L (append! M N))",
            "(list-set! L N V) → (set-car! (list-tail L N) V)",
            "(append-map F L) → (apply append (map F L))",
            "(build-list N F) → (map F (iota N))",
            "(count P L) → (length (filter P L))",
            "(vector-map F V) → (list->vector (map F (vector->list V)))",
            "(vector-map F V W) → (list->vector (map F (vector->list V) (vector->list W)))",
            "(vector-for-each F V) → (for-each F (vector->list V))",
            "(vector-for-each F V W) → (for-each F (vector->list V) (vector->list W))",
            "(string-map F S) → (list->string (map F (string->list S)))",
            "(string-map F S T) → (list->string (map F (string->list S) (string->list T)))",
            "(string-for-each F S T) → (for-each F (string->list S) (string->list T))",
            "(string-for-each F S) → (for-each F (string->list S))",
            "(call-with-values F G) → (call-with-values (lambda () (F)) G)",
            "(values V) → V",
        ],
        _IN_OTHER_WORDS,
    ),
)
