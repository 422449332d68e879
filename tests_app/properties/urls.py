from django.urls import path

from . import views

urlpatterns = [
    path("samples/<int:pk>/", views.sample, name="sample"),
    path("samples/<int:pk>/outside-values/", views.outside_values, name="sample-outside-values"),
    path("records/<int:pk>/repeat/", views.retest, name="sample-retest"),
    path("records/<int:pk>/choose/", views.choose, name="sample-choose"),
    path("projects/<int:pk>/charts/", views.project_charts, name="project-charts"),
]
