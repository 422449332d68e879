from django.urls import URLPattern, path

from .models import Borehole, Delivery, Layer, Project, Sample, SampleImport
from .views import clients, corrections, deliveries, ground, layers, projects, samples


def _ways_back(folder: str, name: str, model: type) -> list[URLPattern]:
    views = {"void": corrections.void, "voided": corrections.voided, "move": corrections.move}
    return [path(f"{folder}/<int:pk>/{act}/", view, {"model": model}, f"{name}-{act}") for act, view in views.items()]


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
    path("s/<path:number>/", samples.scanned, name="sample-scanned"),  # a laboratory's own pattern, such as 0042/26
    path("projects/<int:pk>/layers-by-depth/", layers.layers_by_depth, name="project-layers-by-depth"),
    path("projects/<int:pk>/archive/", projects.archive, name="project-archive"),
    path("projects/<int:pk>/reopen/", projects.archive, {"reopen": True}, name="project-reopen"),
    path("projects/<int:pk>/move-to-client/", projects.move_to_client, name="project-move-client"),
    path("projects/<int:pk>/voided-entries/", projects.voided_entries, name="project-voided-list"),
    path("deliveries/<int:pk>/correct/", corrections.correct_delivery, name="delivery-correct"),
    path("imports/<int:pk>/", deliveries.imported_list, name="import"),
    path("imports/<int:pk>/correct/", corrections.correct_cards, {"model": SampleImport}, name="import-correct"),
    path("samples/correct/", corrections.correct_cards, {"model": Sample}, name="samples-correct"),
    path("samples/void/", corrections.void, {"model": Sample}, name="samples-void"),
    path("samples/move/", corrections.move, {"model": Sample}, name="samples-move"),
    *_ways_back("projects", "project", Project),
    *_ways_back("boreholes", "borehole", Borehole),
    *_ways_back("deliveries", "delivery", Delivery),
    *_ways_back("imports", "import", SampleImport),
    *_ways_back("samples", "sample", Sample),
]
