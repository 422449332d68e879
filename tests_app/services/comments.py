from labsite.access import STAFF
from labsite.history import recorder
from labsite.history.recorder import Action, Change
from labsite.models import User
from labsite.services import Refused, prose, service
from labsite.text import Text
from tests_app.models import Comment, Record
from tests_app.sheets import paths
from tests_app.sheets.editing import NO_SUCH_PLACE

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
    recorder.log(actor, COMMENTED, record, [Change(path, "", text)] if path else [], "" if path else text)
    made = Comment.objects.create(record=record, path=path, text=text, author=actor)
    record_changed.send(Record, record=record)
    return made


@service(STAFF)
def resolve(actor: User, settled: Comment) -> None:
    if Comment.objects.filter(pk=settled.pk, resolved=False).update(resolved=True):
        recorder.log(actor, RESOLVED, settled.record, note=settled.text)
        record_changed.send(Record, record=fresh(settled.record))
