from django.urls import path

from . import views

urlpatterns = [
    path("records/<int:pk>/series/", views.import_page, name="record-series"),
    path("records/<int:pk>/series.csv", views.series_csv, name="record-series-csv"),
]
