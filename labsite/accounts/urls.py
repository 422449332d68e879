from django.contrib.auth.views import LogoutView
from django.urls import path

from labsite.access import PUBLIC, allow
from labsite.history import views

from . import laboratory, login, profile, reset, setup, token_pages, users

urlpatterns = [
    path("setup/", setup.set_up, name="setup"),
    path("welcome/", setup.welcome, name="welcome"),
    path("login/", login.log_in, name="login"),
    path("login/code/", login.ask_for_code, name="login-code"),
    path("logout/", allow(PUBLIC)(LogoutView.as_view()), name="logout"),
    path("password-reset/", reset.ask_for_link, name="password-reset"),
    path("password-reset/<slug:token>/", reset.choose_password, name="password-reset-link"),
    path("account/", profile.account, name="account"),
    path("account/password/", profile.change_password, name="account-password"),
    path("account/totp/on/", profile.turn_totp_on, name="account-totp-on"),
    path("account/totp/off/", profile.turn_totp_off, name="account-totp-off"),
    path("tokens/", token_pages.token_list, name="tokens"),
    path("tokens/<int:pk>/revoke/", token_pages.revoke, name="token-revoke"),
    path("users/", users.user_list, name="users"),
    path("users/new/", users.new_user, name="user-new"),
    path("users/<int:pk>/", users.edit_user, name="user"),
    path("users/<int:pk>/password/", users.set_password, name="user-password"),
    path("users/<int:pk>/deactivate/", users.deactivate, name="user-deactivate"),
    path("users/<int:pk>/reactivate/", users.reactivate, name="user-reactivate"),
    path("users/<int:pk>/unlock/", users.unlock, name="user-unlock"),
    path("users/<int:pk>/totp/off/", users.reset_totp, name="user-totp-off"),
    path("laboratory/", laboratory.edit, name="laboratory"),
    path("laboratory/logo/", laboratory.show_logo, name="logo"),
    path("history/", views.history, name="history"),
]
