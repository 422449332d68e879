from django.urls import path
from django.views.generic import TemplateView

from soillab.labsite.access import STAFF, allow

urlpatterns = [path("work/", allow(STAFF)(TemplateView.as_view(template_name="base.html")), name="my-work")]
