from .projects import Borehole, Layer, LayerRange, Project, SampleImport
from .samples import Delivery, Sample

__all__ = ["Borehole", "Delivery", "Layer", "LayerRange", "Project", "Sample", "SampleImport"]
