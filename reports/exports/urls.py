from django.urls import path

from . import views
from .lists import LISTS

urlpatterns = [
    path("projects/<int:pk>/data/", views.project_data, name="project-data"),
    path("projects/<int:pk>/summary.xlsx", views.project_summary, name="project-xlsx"),
    path("projects/<int:pk>/data.ags", views.project_ags, name="project-ags"),
    *(
        path(f"projects/<int:pk>/{name}.csv", views.project_list, {"name": name}, name=f"project-{name}-csv")
        for name in LISTS
    ),
    path("records/<int:pk>/sheet.xlsx", views.record_sheet, name="record-xlsx"),
    path("reports/<int:pk>/sheet.xlsx", views.report_sheet, name="report-xlsx"),
]
