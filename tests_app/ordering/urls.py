from django.urls import path

from . import views

urlpatterns = [
    path("samples/", views.samples, name="samples"),
    path("samples/<int:pk>/order/", views.order_on_sample, name="sample-order"),
    path("projects/<int:pk>/", views.project, name="project"),
    path("projects/<int:pk>/order/", views.order_on_ticked, name="project-order"),
    path("projects/<int:pk>/standards/", views.standards, name="project-standards"),
]
