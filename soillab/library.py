"""What a script or a notebook calls. It needs no database, no settings and no `django.setup()`."""

from typing import Any


def calculate(sheet: Any, language: str = "vi") -> Any:
    """
    The answer of `soillab calc`, for one sheet or a list of them. A refusal is an answer too, with `errors`.

    >>> tin = {"tare": 10, "wet": "34,85", "dry": 30}
    >>> calculate({"method": "14tcn125-2002.oven", "readings": {"tins": [tin, tin]}})["reported"]["moisture"]
    '24.3'
    """
    # Imported late, so that `import soillab` stays quick for the command and the released paths.
    from labsite.text import speaking
    from tests_app import methods

    with speaking(language):
        return [methods.answer(each) for each in sheet] if isinstance(sheet, list) else methods.answer(sheet)
