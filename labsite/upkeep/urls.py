from django.urls import path

from . import views

urlpatterns = [
    path("status/", views.status, name="status"),
    path("status/accept/", views.accept, name="status-accept"),
    path("status/back-up/", views.back_up, name="backup-now"),
    path("status/backup/", views.download_backup, name="backup-download"),
    path("network/", views.network, name="network"),
    path("network/switch/", views.switch_network, name="network-switch"),
]
