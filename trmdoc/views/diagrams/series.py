"""The diagrams of some steps of a run, drawn so that they can be compared."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from trmdoc.errors import OptionError
from trmdoc.printing.layout import Span
from trmdoc.rules.calls import define_parameters
from trmdoc.tracing.frames import FramingMachine, RememberingMachine
from trmdoc.tracing.stepper import Stepper
from trmdoc.views.diagrams.boxes import box_diagrams
from trmdoc.views.diagrams.canvas import SMALL, Area, Canvas, units
from trmdoc.views.diagrams.describing import described
from trmdoc.views.diagrams.environments import environment_diagrams
from trmdoc.views.diagrams.observing import BoxObserver, FrameObserver
from trmdoc.views.diagrams.routing import Arrow, draw_arrows
from trmdoc.views.diagrams.scene import Scene, folded, with_changes
from trmdoc.views.figures.figure import Figure
from trmdoc.views.job import Job
from trmdoc.wording import Plural, say

Layout = Callable[[Sequence[Scene], int], Iterator[tuple[Canvas, list[Arrow]]]]
_LEGIBLE = 40  # frames, procedures and objects
_GAPS = (2, 3, 5)  # units between boxes. A wider one is tried if arrows would run into each other


def boxes_at(
    job: Job, steps: Sequence[int], most: int = 0, shows_all: bool = True
) -> dict[int, Figure]:
    machine = RememberingMachine(job.program, job.settings.setup)
    scenes = scenes_at(job, BoxObserver(job, machine, shows_all), steps)
    return drawn(scenes, box_diagrams, most)


def environments_at(job: Job, steps: Sequence[int], most: int = 0) -> dict[int, Figure]:
    return drawn(
        scenes_at(job, FrameObserver(job, _framing(job)), steps), environment_diagrams, most
    )


def _framing(job: Job) -> FramingMachine:
    setup = job.settings.setup
    if define_parameters not in setup.model.rules:
        raise OptionError("an environment diagram shows a run of the trm model")
    if setup.order.defers_arguments or not setup.renaming:
        raise OptionError(
            "an environment diagram needs renaming, and operands that are evaluated first"
        )
    return FramingMachine(job.program, setup)


def deepest_step(job: Job) -> int:
    """The first at which the most calls are under way."""
    run = Stepper(job.program, job.settings, is_trial=True, machine=(machine := _framing(job)))
    depths = [machine.depth]
    while run.advance():
        depths.append(machine.depth)
    return depths.index(max(depths))


def scenes_at(job: Job, observer: BoxObserver, steps: Iterable[int]) -> dict[int, Scene]:
    run = Stepper(job.program, job.settings, is_trial=True, machine=observer.machine)
    scenes = {}
    for step in sorted(steps):
        while run.steps < step - 1 and run.advance():
            pass
        before = observer.everything()
        if step:
            run.advance()
        scenes[step] = with_changes(observer.scene(), before, observer.marks_new)
    return scenes


def drawn(scenes: Mapping[int, Scene], layout: Layout, most: int = 0) -> dict[int, Figure]:
    shown = [folded(scene, most or _LEGIBLE) for scene in scenes.values()]
    for gap in _GAPS if shown else ():
        drawings = [*layout(shown, gap)]
        if all(draw_arrows(*drawing, may_give_up=gap < _GAPS[-1]) for drawing in drawings):
            break
    else:
        return {}
    canvases = [canvas for canvas, _ in drawings]
    for canvas, scene in zip(canvases, shown, strict=True):
        if notice := _notice(scene):
            left, _, _, bottom = canvas.extent
            canvas.words(left, bottom + 2, [Span(notice, "comment")], size=SMALL)
            canvas.solids.append(Area(left, bottom + 1, left + units(notice, 0, SMALL), bottom + 3))
    extents = [canvas.extent for canvas in canvases]
    left, right = min(each.left for each in extents), max(each.right for each in extents)
    top = min(each.top for each in extents)
    return {
        step: Figure(
            "drawing",
            canvas.svg(Area(left, top, right, canvas.extent.bottom)),
            f"{described(scene, step)} {_notice(scene)}".strip(),
        )
        for step, scene, canvas in zip(scenes, shown, canvases, strict=True)
    }


def _notice(scene: Scene) -> str:
    if scene.left_out:
        return say(
            Plural(
                "… stands for what is folded away: {count} part (max-nodes).",
                "… stands for what is folded away: {count} parts (max-nodes).",
                scene.left_out,
            )
        )
    return "" if scene.things else say("There is nothing to draw at this step.")
