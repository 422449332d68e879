from typing import Any, NoReturn

from django.http import Http404
from ninja import NinjaAPI
from ninja.errors import HttpError, ValidationErrorContext
from ninja.operation import Operation

from . import errors, ground, jobs, methods, projects, records, reports, samples, scope, tables
from .access import FOR_STAFF
from .bodies import ExactParser, Utf8Renderer

DESCRIPTION = """
Make a token under **API tokens** in your account's menu, and give it to **Authorize**.
A program then sees and does what you can. Messages are in Vietnamese, or in English with `Accept-Language: en`.
"""
REFUSED = {
    "description": "400 not JSON, 401 no valid token, 403 not for your role, 404 not found, "
    "409 not possible now, 413 too large, 422 a bad value",
    "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Errors"}}},
}


class Api(NinjaAPI):
    def validation_error_from_error_contexts(self, error_contexts: list[ValidationErrorContext[Any]]) -> NoReturn:
        raise errors.Invalid(*(problem for context in error_contexts for problem in errors.problems_in(context)))

    def get_openapi_operation_id(self, operation: Operation) -> str:
        """Generated clients name their functions by it, so it must not follow our modules."""
        return operation.view_func.__name__

    def get_openapi_schema(self, **options: Any) -> Any:
        schema = super().get_openapi_schema(**options)
        shape = errors.Errors.model_json_schema(ref_template="#/components/schemas/{model}")
        schema["components"]["schemas"] |= shape.pop("$defs") | {"Errors": shape}
        for operations in schema["paths"].values():
            for operation in operations.values():
                operation["responses"]["4XX"] = REFUSED
        return schema


api = Api(
    title="SoilLab",
    version="1",
    description=DESCRIPTION,
    urls_namespace="api",
    docs_url=None,
    auth=FOR_STAFF,
    parser=ExactParser(),
    renderer=Utf8Renderer(),
)
for kind in (Exception, Http404, HttpError):  # the last two have handlers of ninja's own
    api.add_exception_handler(kind, errors.answer)
api.add_router("clients", projects.clients)
api.add_router("projects", projects.projects)
api.add_router("projects", tables.tables)
api.add_router("boreholes", ground.boreholes)
api.add_router("layers", ground.layers)
api.add_router("samples", samples.samples)
api.add_router("records", records.records)
api.add_router("reports", reports.reports)
api.add_router("jobs", jobs.jobs)
api.add_router("", methods.methods)
api.add_router("", scope.scope)
