from django.contrib.auth.views import LogoutView
from django.urls import path

from soillab.labsite.access import PUBLIC, allow

from . import login

urlpatterns = [
    path("login/", login.log_in, name="login"),
    path("login/code/", login.ask_for_code, name="login-code"),
    path("logout/", allow(PUBLIC)(LogoutView.as_view()), name="logout"),
]
