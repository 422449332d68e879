from django.urls import path

from . import calibrations, items

urlpatterns = [
    path("equipment/", items.register_page, name="equipment-list"),
    path("equipment/add/", items.add, name="equipment-add"),
    path("equipment/add-many/", items.add_many, name="equipment-add-many"),
    path("equipment/<int:pk>/keep-copies/", items.keep_copies, name="equipment-keep-copies"),
    path("equipment/<int:pk>/", items.item_page, name="equipment"),
    path("equipment/<int:pk>/edit/", items.edit, name="equipment-edit"),
    path("equipment/<int:pk>/calibrate/", calibrations.enter, name="equipment-calibrate"),
    path("equipment/<int:pk>/calculate/", calibrations.calculate, name="equipment-calculate"),
    path("calibrations/<int:pk>/", calibrations.calibration_page, name="calibration"),
    path("calibrations/<int:pk>/void/", calibrations.void, name="calibration-void"),
]
