"""A diagram in words, for a reader who cannot see it."""

from collections import Counter

from trmdoc.descent import Descent, descend, each
from trmdoc.printing.layout import line_text
from trmdoc.views.diagrams.scene import EMPTY_LIST, FOLDED, Scene, Slot
from trmdoc.wording import say

_LONGEST = 900  # characters


class _Describer:
    """Writes data as Scheme does, with a label such as #1= on each thing that is shared."""

    def __init__(self, scene: Scene) -> None:
        self.things = scene.things
        targets = [key for thing in scene.things.values() for key in thing.targets]
        self.holders = Counter(targets + [root.target for root in scene.roots])
        self.labels: dict[int, int] = {}

    def text(self, slot: Slot) -> Descent[str]:
        if (key := slot.target) is None:
            return "()" if slot.text == EMPTY_LIST else slot.text
        if key in self.labels:
            return f"#{self.labels[key]}#"
        is_shared = self.holders[key] > 1
        label = f"#{self.labels.setdefault(key, len(self.labels) + 1)}=" if is_shared else ""
        thing = self.things[key]
        parts = yield from each(self.text, thing.slots)
        if thing.kind == "procedure":
            parameters = line_text(thing.caption[0][1:])
            home = FOLDED if thing.frame is None else self.things[thing.frame].title
            return label + say(
                "<procedure ({parameters}) in {frame}>", parameters=parameters, frame=home
            )
        if thing.kind == "pair":
            rest = parts[1]
            is_list = rest.startswith("(")
            return f"{label}({parts[0]} {rest[1:] if is_list else f'. {rest})'}".replace(" )", ")")
        inside = " ".join(parts)
        shapes = {"atom": inside, "vector": f"#({inside})"}
        return label + shapes.get(thing.kind, f"<{thing.title} {inside}>")

    def bindings(self, slots: list[Slot]) -> str:
        return "; ".join(f"{s.name} = " * bool(s.name) + descend(self.text(s)) for s in slots)


def described(scene: Scene, step: int) -> str:
    writer = _Describer(scene)
    if scene.current is None:
        sentences = [say("A box-and-pointer diagram at step {step}.", step=str(step))]
    else:
        sentences = [say("An environment diagram at step {step}.", step=str(step))]
        sentences.append(
            say("The current frame is {frame}.", frame=scene.things[scene.current].title)
        )
    for frame in (thing for thing in scene.things.values() if thing.kind == "frame"):
        slots = {"frame": frame.title, "bindings": writer.bindings([*frame.slots]) or "∅"}
        if frame.frame is None:
            sentences.append(say("Frame {frame}: {bindings}.", **slots))
        else:
            parent = scene.things[frame.frame].title
            sentences.append(
                say("Frame {frame}, under {parent}: {bindings}.", parent=parent, **slots)
            )
    if scene.roots:
        sentences.append(writer.bindings([*scene.roots]) + ".")
    text = " ".join(sentences)
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "…"
