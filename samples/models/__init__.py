from .projects import Borehole, Layer, Project
from .samples import Delivery, Sample

__all__ = ["Borehole", "Delivery", "Layer", "Project", "Sample"]
