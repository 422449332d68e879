from django.urls import path

from . import views

urlpatterns = [
    path("scope/", views.scope_page, name="scope"),
    path("scope/save/", views.save_scope, name="scope-save"),
    path("scope/methods/<str:method_id>/", views.method_page, name="scope-method"),
    path("scope/methods/<str:method_id>/adopt/", views.adopt, name="scope-adopt"),
    path("scope/methods/<str:method_id>/twin/", views.twin_page, name="scope-twin"),
]
