from django.urls import path

from . import change_views, home, overview, review, sample_review

urlpatterns = [
    path("work/", home.my_work, name="my-work"),
    path("records/", home.records, name="records"),
    path("records/change/", change_views.change, name="records-change"),
    path("records/reopen/", change_views.reopen, name="records-reopen"),
    path("records/cancel/", change_views.cancel, name="records-cancel"),
    path("projects/<int:pk>/tests/", home.of_project, name="project-tests"),
    path("users/<int:pk>/hand-over/", change_views.hand_over, name="hand-over"),
    path("queue/", review.queue, name="queue"),
    path("queue/review/", review.review_ticked, name="queue-review"),
    path("samples/<int:pk>/review/", sample_review.review_sample, name="sample-review"),
    path("overview/", overview.overview, name="overview"),
]
