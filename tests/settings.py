from soillab.labsite.settings import *  # noqa: F403
