"""The models. Only a model's own file says how it differs from the others."""

from trmdoc.models.htdp import HTDP
from trmdoc.models.letrec import LETREC
from trmdoc.models.substitution import SUBSTITUTION
from trmdoc.models.trm import TRM

MODELS = {model.name: model for model in (TRM, LETREC, SUBSTITUTION, HTDP)}
DEFAULT_MODEL = TRM.name
