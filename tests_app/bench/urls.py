from django.urls import path

from . import batch_views, blanks, photo_views, timer_views

urlpatterns = [
    path("batches/", batch_views.batches, name="batches"),
    path("batches/sheet/", batch_views.batch, name="batch"),
    path("batches/oven/", batch_views.oven, name="oven"),
    path("batches/submit/", batch_views.submit, name="batch-submit"),
    path("records/<int:pk>/batch-lines/", batch_views.member, name="record-batch-lines"),
    path("timer/", timer_views.timer, name="timer"),
    path("timer/clocks/", timer_views.clocks, name="timer-clocks"),
    path("records/<int:pk>/clock/", timer_views.set_clock, name="record-clock"),
    path("blank-sheets/", blanks.choose_blanks, name="blanks"),
    path("blank-sheets/print/", blanks.print_blanks, name="blanks-print"),
    path("records/<int:pk>/blank/", blanks.blank, name="record-blank"),
    path("records/<int:pk>/photos/", photo_views.attach, name="record-photos"),
    path("photos/<int:pk>/", photo_views.photo, name="photo"),
    path("photos/<int:pk>/thumbnail/", photo_views.thumbnail, name="photo-thumbnail"),
    path("photos/<int:pk>/remove/", photo_views.remove, name="photo-remove"),
]
