from django import template
from django.urls import reverse

from labsite.models import User
from labsite.text import Text
from reports.forms import OUTDATED
from reports.models import Report, awaiting_issue
from tests_app.desk.worklists import Glance, for_lists

register = template.Library()


@register.simple_tag
def unissued_for(user: User) -> Glance:
    records = for_lists(awaiting_issue(user)).order_by("state_since", "pk")
    return Glance.at(records, Text("Approved, not yet issued"), reverse("to-issue"))


@register.simple_tag
def outdated_for(user: User) -> Glance:
    reports = Report.objects.visible_to(user).needing_reissue().for_lists()
    return Glance.at(reports, Text("Reports to reissue"), reverse("reports", query={"state": OUTDATED}))
