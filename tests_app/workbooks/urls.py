from django.urls import path

from . import views

urlpatterns = [
    path("records/<int:pk>/workbook/", views.record_workbook, name="record-workbook"),
    path("records/<int:pk>/template.xlsx", views.record_template, name="record-template"),
    path("projects/<int:pk>/workbook/", views.project_workbook, name="project-workbook"),
    path("projects/<int:pk>/template.xlsx", views.project_template, name="project-template"),
]
