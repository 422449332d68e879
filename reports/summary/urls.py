from django.urls import path

from reports.design import views as design

from . import views

urlpatterns = [
    path("projects/<int:pk>/summary/", views.project_summary, name="project-summary"),
    path("projects/<int:pk>/summary/columns/", views.table_settings, name="summary-settings"),
    path("projects/<int:pk>/summary/columns/retire/", views.retire_set, name="summary-retire-set"),
    path("projects/<int:pk>/design-values/", design.design_values, name="project-design"),
    path("projects/<int:pk>/design-values/settings/", design.design_settings, name="design-settings"),
    path("projects/<int:pk>/design-values/marked/", design.marked_value, name="design-marked"),
]
