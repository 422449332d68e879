from django.urls import path

from reports.models import Kind

from . import views

urlpatterns = [
    path("projects/<int:pk>/summary/preview/", views.summary_preview, name="summary-preview"),
    path("projects/<int:pk>/summary/issue/", views.issue, {"kind": Kind.SUMMARY}, name="summary-issue"),
    path("projects/<int:pk>/volume/issue/", views.issue, {"kind": Kind.VOLUME}, name="volume-issue"),
    path("projects/<int:pk>/volume/preview/", views.volume_preview, name="volume-preview"),
    path("jobs/<int:pk>/", views.job, name="job"),
]
