from django.urls import path

from .models import Borehole, Layer
from .views import clients, deliveries, ground, projects, samples

urlpatterns = [
    path("clients/", clients.clients, name="clients"),
    path("clients/add/", clients.edit_client, name="client-add"),
    path("clients/<int:pk>/", clients.edit_client, name="client-edit"),
    path("projects/", projects.projects, name="projects"),
    path("projects/add/", projects.add_project, name="project-add"),
    path("projects/<int:pk>/edit/", projects.edit_project, name="project-edit"),
    path("projects/<int:pk>/ground/", ground.ground, name="project-ground"),
    path("projects/<int:pk>/add-borehole/", ground.add_borehole, name="borehole-add"),
    path("boreholes/<int:pk>/edit/", ground.edit_borehole, name="borehole-edit"),
    path("boreholes/<int:pk>/remove/", ground.remove, {"model": Borehole}, name="borehole-remove"),
    path("projects/<int:pk>/add-layer/", ground.add_layer, name="layer-add"),
    path("layers/<int:pk>/edit/", ground.edit_layer, name="layer-edit"),
    path("layers/<int:pk>/remove/", ground.remove, {"model": Layer}, name="layer-remove"),
    path("projects/<int:pk>/set-layer/", ground.put_in_layer, name="project-set-layer"),
    path("projects/<int:pk>/deliveries/", deliveries.deliveries, name="project-deliveries"),
    path("projects/<int:pk>/receive/", deliveries.receive, name="project-receive"),
    path("deliveries/<int:pk>/", deliveries.delivery, name="delivery"),
    path("deliveries/<int:pk>/receipt/", deliveries.receipt, name="delivery-receipt"),
    path("deliveries/<int:pk>/labels/", deliveries.labels, name="delivery-labels"),
    path("projects/<int:pk>/add-sample/", samples.add_sample, name="sample-add"),
    path("samples/<int:pk>/edit/", samples.edit_sample, name="sample-edit"),
    path("samples/<int:pk>/undo-disposal/", samples.undo_disposal, name="sample-undo-disposal"),
    path("samples/labels/", samples.labels, name="samples-labels"),
    path("samples/shelve/", samples.shelve, name="samples-shelve"),
    path("samples/dispose/", samples.dispose, name="samples-dispose"),
    path("s/<slug:number>/", samples.scanned, name="sample-scanned"),
]
