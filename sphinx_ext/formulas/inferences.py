"""Inference rules and proof trees, as bussproofs, mathpartir, proof and semantic write them."""

from collections.abc import Iterator, Sequence

from .environments import environment
from .prose import text_group
from .reader import FormulaReader, Proof, command
from .shapes import AlignedLine, Alignment, Atom, Atoms, Braced, FormulaError, Quotient, Sized, kern


def _side_by_side(parts: Sequence[Atoms]) -> Atom:
    gaps = [0.2, *[1.8] * (len(parts) - 1), 0.2]
    line = AlignedLine([*parts])
    return Atom(Alignment([line], ["center"] * len(parts), gaps, "display", hangs=True))


def _inference(
    premises: Sequence[Sequence[Atoms]],
    conclusion: Atoms,
    left: Atoms = (),
    right: Atoms = (),
    has_bar: bool = True,
) -> Atom:
    """The premises come in lines."""
    lines = [AlignedLine([[_side_by_side(line or [[]])]]) for line in premises]
    above = lines[0].cells[0] if len(lines) == 1 else [Atom(Alignment(lines, ["center"], [0, 0]))]
    below = [kern(0.2), Atom(Sized(conclusion, "display")), kern(0.2)]
    rule = Atom(Quotient(above, below, has_bar))
    labelled = [*left, *[kern(0.3)] * bool(left), rule, *[kern(0.3)] * bool(right), *right]
    return Atom(Sized(labelled, "display"))


def _split(source: Sequence[str], *separators: str) -> Iterator[list[str]]:
    """At the separators that are in no group or environment."""
    part, depth = list[str](), 0
    for token in source:
        depth += (token in ("{", "\\begin")) - (token in ("}", "\\end"))
        if token in separators and not depth:
            yield part
            part = []
        else:
            part.append(token)
    yield part


def _label(reader: FormulaReader, source: Sequence[str], *face: str) -> Atoms:
    with reader.setting(faces=frozenset(face)):
        return text_group(reader, source)


@command("infer")
def proof_rule(reader: FormulaReader, _: str) -> Atom:
    """\\infer[name]{conclusion}{premise & premise}"""
    name, conclusion = reader.within(reader.stream.option() or ()), reader.argument()
    premises = [reader.within(part) for part in _split(reader.stream.argument(), "&")]
    return _inference([premises], conclusion, right=name)


@command("inference")
def semantic_rule(reader: FormulaReader, _: str) -> Atom:
    """\\inference[name]{premise & premise \\\\ premise}{conclusion}[condition]"""
    stream = reader.stream
    name, lines = _label(reader, stream.option() or ()), _split(stream.argument(), "\\\\")
    premises = [[reader.within(part) for part in _split(line, "&")] for line in lines]
    return _inference(premises, reader.argument(), name, _label(reader, stream.option() or ()))


@command("inferrule")
def mathpartir_rule(reader: FormulaReader, _: str) -> Atom:
    """\\inferrule[name]{premise \\\\ premise}{conclusion}, or with a star, [right=name]"""
    stream, labels = reader.stream, dict[str, Atoms]()
    has_keys, option = stream.accepts("*"), stream.option() or []
    for part in _split(option, ",") if has_keys else [["l", "a", "b", "=", *option]]:
        key, *value = _split(part, "=")
        place = "".join(key).strip().lower()
        if place in ("left", "right", "lab") and value:
            labels[place] = _label(reader, part[len(key) + 1 :], "smallcaps")
    premises: list[list[Atoms]] = [[]]
    for part in _split(stream.argument(), "\\\\", "\\and"):
        if "".join(part).strip():
            premises[-1].append(reader.within(part))
        elif premises[-1]:  # two separators in a row
            premises.append([])
    rule = _inference(premises, reader.argument(), labels.get("left", ()), labels.get("right", ()))
    if not labels.get("lab"):
        return rule
    lines = [AlignedLine([labels["lab"]]), AlignedLine([[rule]])]
    return Atom(Alignment(lines, ["left"], [0, 0], "display", anchor="bottom"))


@environment("mathpar")
def rules(reader: FormulaReader, _: str) -> Atom:
    """Each on a line of its own."""
    source = reader.stream.until("\\end", "{", *"mathpar", "}")
    reader.stream.put_back("\\end", "{", *"mathpar", "}")
    parts = (reader.within(part) for part in _split(source, "\\and", "\\\\"))
    lines = [AlignedLine([part], gap=0.8) for part in parts if part] or [AlignedLine([[]])]
    return Atom(Alignment(lines, ["center"], [0, 0], "display", is_display=True))


_PREMISES = {
    "Axiom": 0, "UnaryInf": 1, "BinaryInf": 2, "TrinaryInf": 3, "QuaternaryInf": 4,
    "QuinaryInf": 5, "AX": 0, "UI": 1, "BI": 2, "TI": 3,
}  # fmt: skip


@command(*_PREMISES, *(f"{name}C" for name in _PREMISES))
def proof_step(reader: FormulaReader, name: str) -> Atoms:
    """Each inference takes its premises from a stack."""
    stream, proof, count = reader.stream, reader.proof, _PREMISES[name.removesuffix("C")]
    if count > len(proof.trees):
        raise FormulaError(f"\\{name} has too few premises")
    if not (name.endswith("C") or stream.accepts("$")):
        raise FormulaError("a sequent must be between two $")
    line = _label(
        reader, stream.argument() if name.endswith("C") else ["$", *stream.until("$"), "$"]
    )
    if count:
        line = [_inference([proof.trees[-count:]], line, proof.left, proof.right, proof.has_bar)]
        reader.proof = proof = Proof(proof.trees[:-count])
    proof.trees.append(line)
    return []


@command("RightLabel", "RL", "LeftLabel", "LL")
def proof_label(reader: FormulaReader, name: str) -> Atoms:
    label = _label(reader, reader.stream.argument())
    setattr(reader.proof, "right" if name[0] == "R" else "left", label)
    return []


@command("noLine", "singleLine", "solidLine", "EnableBpAbbreviations")
def proof_line(reader: FormulaReader, name: str) -> Atoms:
    reader.proof.has_bar = name != "noLine"
    return []


@command("DisplayProof", "DP")
def display_proof(reader: FormulaReader, _: str) -> Atom:
    return _finished(reader)


def _finished(reader: FormulaReader) -> Atom:
    trees, reader.proof = reader.proof.trees, Proof([])
    if len(trees) != 1:
        raise FormulaError("a proof tree must end in one conclusion")
    return Atom(Braced(trees[0]))


@environment("prooftree")
def proof_tree(reader: FormulaReader, _: str) -> Atom:
    return Atom(Braced([*reader.atoms(), _finished(reader)]))
