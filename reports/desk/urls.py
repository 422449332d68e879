from django.urls import path

from . import views

urlpatterns = [
    path("queue/issue/", views.approve_and_issue, name="queue-issue"),
    path("to-issue/", views.to_issue, name="to-issue"),
    path("lots/<int:pk>/", views.lot, name="lot"),
]
