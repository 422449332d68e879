from django.urls import path

from . import package_views, views

urlpatterns = [
    path("samples/", views.samples, name="samples"),
    path("samples/<int:pk>/order/", views.order_on_sample, name="sample-order"),
    path("projects/<int:pk>/", views.project, name="project"),
    path("projects/<int:pk>/order/", views.order_on_ticked, name="project-order"),
    path("projects/<int:pk>/standards/", views.standards, name="project-standards"),
    path("packages/", package_views.package_list, name="packages"),
    path("packages/add/", package_views.edit, name="package-add"),
    path("packages/<int:pk>/", package_views.edit, name="package"),
]
