import os

from django.core.wsgi import get_wsgi_application

from soillab.labsite.assets import with_static_files

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "soillab.labsite.settings")
application = with_static_files(get_wsgi_application())
