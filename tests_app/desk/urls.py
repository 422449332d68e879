from django.urls import path

from . import home, overview, review

urlpatterns = [
    path("work/", home.my_work, name="my-work"),
    path("records/", home.records, name="records"),
    path("queue/", review.queue, name="queue"),
    path("queue/review/", review.review_ticked, name="queue-review"),
    path("overview/", overview.overview, name="overview"),
]
