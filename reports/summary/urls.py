from django.urls import path

from . import views

urlpatterns = [path("projects/<int:pk>/summary/", views.project_summary, name="project-summary")]
