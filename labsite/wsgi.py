import os

from django.core.wsgi import get_wsgi_application

from labsite.web.assets import with_static_files

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings")
application = with_static_files(get_wsgi_application())
