"""The models. Only a model's own file says how it differs from the others."""

from trmdoc.models.htdp import HTDP
from trmdoc.models.letrec import LETREC
from trmdoc.models.substitution import SUBSTITUTION
from trmdoc.models.trm import TRM

MODELS = {model.name: model for model in (TRM, LETREC, SUBSTITUTION, HTDP)}
DEFAULT_MODEL = TRM.name


def sharing(model: str, name: str) -> list[str]:
    """The model, and then the others that have the very same rule of this name."""
    its_own = [rule for rule in MODELS[model].rules if rule.name == name] if model else []
    return [
        model,
        *(key for key, other in MODELS.items() if any(r in other.rules for r in its_own)),
    ]
