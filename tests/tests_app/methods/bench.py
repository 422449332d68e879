"""Running a sheet as `calc` does, for the tests of the index methods."""

from tests_app import methods


def answer(method, **readings):
    return methods.answer({"method": method, "readings": readings})


def codes(answered, level=None):
    """Of fails and warnings, unless a level is asked for."""
    levels = [level] if level else ["fail", "warning"]
    return sorted(check["code"] for check in answered["checks"] if check["level"] in levels)


def faulted(answered):
    return [error["field"] for error in answered.get("errors", [])]


def tin(moisture, dry_soil=100):
    return {"tare": 10, "wet": round(10 + dry_soil * (1 + moisture / 100), 6), "dry": 10 + dry_soil}
