"""The models that come with TermMine, whatever the environment says."""

from termmine.models.folder import Models
from termmine.parameters.folder import SHIPPED

MODELS = Models(SHIPPED)
