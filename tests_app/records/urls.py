from django.urls import path

from . import actions, live, page

urlpatterns = [
    path("records/<int:pk>/", page.record_page, name="record"),
    path("records/<int:pk>/calculate/", live.calculate, name="record-calculate"),
    path("records/<int:pk>/save/", live.save, name="record-save"),
    path("records/<int:pk>/move/", actions.move, name="record-move"),
    path("records/<int:pk>/comment/", actions.comment, name="record-comment"),
    path("records/<int:pk>/pair/", actions.pair, name="record-pair"),
    path("records/<int:pk>/assign/", actions.assign, name="record-assign"),
    path("records/<int:pk>/keep-borrowed/", actions.keep_borrowed, name="record-keep-borrowed"),
]
