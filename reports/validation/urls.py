from django.urls import path

from .views import validation_page

urlpatterns = [path("validation/", validation_page, name="validation")]
