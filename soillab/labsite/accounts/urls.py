from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from soillab.labsite.access import PUBLIC, allow

urlpatterns = [
    path("login/", allow(PUBLIC)(LoginView.as_view(template_name="form.html")), name="login"),
    path("logout/", allow(PUBLIC)(LogoutView.as_view()), name="logout"),
]
