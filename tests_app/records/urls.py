from django.urls import include, path

from . import actions, defaults, live, page, transfer

urlpatterns = [
    path("records/<int:pk>/", page.record_page, name="record"),
    path("records/<int:pk>/calculate/", live.calculate, name="record-calculate"),
    path("records/<int:pk>/save/", live.save, name="record-save"),
    path("records/<int:pk>/move/", actions.move, name="record-move"),
    path("records/<int:pk>/comment/", actions.comment, name="record-comment"),
    path("records/<int:pk>/pair/", actions.pair, name="record-pair"),
    path("records/<int:pk>/assign/", actions.assign, name="record-assign"),
    path("records/<int:pk>/keep-borrowed/", actions.keep_borrowed, name="record-keep-borrowed"),
    path("records/<int:pk>/update-dependants/", actions.update_dependants, name="record-update-dependants"),
    path("records/<int:pk>/latest-rules/", actions.take_latest_rules, name="record-latest-rules"),
    path("records/<int:pk>/keep-as-defaults/", actions.keep_as_defaults, name="record-keep-as-defaults"),
    path("records/<int:pk>/transfer/", transfer.transfer, name="record-transfer"),
    path("sheet-defaults/", defaults.of_laboratory, name="sheet-defaults"),
    path("projects/<int:pk>/sheet-defaults/", defaults.of_project, name="project-sheet-defaults"),
    path("", include("tests_app.scope.urls")),
]
