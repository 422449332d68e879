from django.urls import path

from .stationery import views as stationery
from .views import certificate, portal, sample_sheets, staff

urlpatterns = [
    path("reports/", staff.reports, name="reports"),
    path("reports/<int:pk>/", staff.report, name="report"),
    path("reports/<int:pk>/download/", portal.report_download, name="report-download"),
    path("reports/<int:pk>/original/", portal.report_original, name="report-original"),
    path("reports/<int:pk>/reissue/", staff.reissue, name="report-reissue"),
    path("reports/<int:pk>/withdraw/", staff.withdraw, name="report-withdraw"),
    path("reports/<int:pk>/countersign/", staff.countersign, name="report-countersign"),
    path("projects/<int:pk>/reports/", staff.project_reports, name="project-reports"),
    path("projects/<int:pk>/reports.zip", portal.project_zip, name="project-zip"),
    path("records/<int:pk>/issue/", staff.record_issue, name="record-issue"),
    path("records/<int:pk>/preview/", staff.record_preview, name="record-preview"),
    path("samples/<int:pk>/sheet/preview/", sample_sheets.preview, name="sample-preview"),
    path("samples/<int:pk>/sheet/issue/", sample_sheets.issue, name="sample-issue"),
    path("to-issue/samples/", sample_sheets.to_issue, name="samples-to-issue"),
    path("projects/<int:pk>/reports/samples/", sample_sheets.to_issue, name="project-samples-to-issue"),
    path("report-form/", stationery.edit, name="report-form"),
    path("report-form/preview/", stationery.preview, name="report-form-preview"),
    path("account/signature/", stationery.my_signature, name="my-signature"),
    path("certificate/", certificate.certificate, name="certificate"),
    path("portal/", portal.portal, name="portal"),
    path("portal/projects/<int:pk>/", portal.portal_project, name="portal-project"),
    # Printed on every report, so it can never change.
    path("r/<slug:token>/", portal.report_check, name="report-check"),
]
