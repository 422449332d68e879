from soillab.labsite import audit
from soillab.labsite.access import STAFF
from soillab.labsite.audit import Action, Change
from soillab.labsite.models import User
from soillab.labsite.services import Refused, prose, service
from soillab.labsite.text import Text
from soillab.tests_app.models import Comment, Record
from soillab.tests_app.sheets import paths
from soillab.tests_app.sheets.editing import NO_SUCH_PLACE

from .storing import fresh, record_changed

COMMENTED = Action("record.commented", Text("Comment"))
RESOLVED = Action("record.comment_resolved", Text("Comment settled"))


@service(STAFF)
def comment(actor: User, record: Record, text: str, path: str = "") -> Comment:
    record, text = fresh(record), prose(text)
    if not text:
        raise Refused(Text("Write the comment first."))
    if path and not paths.cell_field(record.revision.method.readings, path):
        raise Refused(NO_SUCH_PLACE)
    audit.log(actor, COMMENTED, record, [Change(path, "", text)] if path else [], "" if path else text)
    made = Comment.objects.create(record=record, path=path, text=text, author=actor)
    record_changed.send(Record, record=record)
    return made


@service(STAFF)
def resolve(actor: User, settled: Comment) -> None:
    if Comment.objects.filter(pk=settled.pk, resolved=False).update(resolved=True):
        audit.log(actor, RESOLVED, settled.record, note=settled.text)
        record_changed.send(Record, record=fresh(settled.record))
