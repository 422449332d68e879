import pytest
from django_tasks_db.models import DBTaskResult

from reports import tasks
from reports.services.sheets import issue_sheet

pytestmark = pytest.mark.usefixtures("meanwhile")


def work():
    queued = list(DBTaskResult.objects.order_by("enqueued_at"))
    DBTaskResult.objects.all().delete()
    for each in queued:
        each.task.call(*each.args_kwargs["args"])


def test_a_bulk_issue_sends_one_message_to_the_clients_own_users(lab, settings, mailoutbox):
    settings.MAIL_IS_SET_UP = True
    reports = [issue_sheet(lab.supervisor, lab.approved()) for _ in range(3)]
    assert mailoutbox == []
    work()
    [message] = mailoutbox
    assert message.to == ["client@example.com"] and "3 báo cáo mới" in message.subject
    assert all(report.number in message.body for report in reports) and "http://testserver/portal/" in message.body


def test_nothing_is_queued_until_mail_is_set_up(report):
    assert not report.to_announce and not DBTaskResult.objects.exists()


def test_a_mail_failure_undoes_nothing_and_the_next_message_makes_up_for_it(lab, settings, mailoutbox, monkeypatch):
    def down(*message):
        raise ConnectionRefusedError

    settings.MAIL_IS_SET_UP = True
    first = issue_sheet(lab.supervisor, lab.approved())
    with monkeypatch.context() as patch, pytest.raises(ConnectionRefusedError):
        patch.setattr(tasks, "send_mail", down)
        work()
    issue_sheet(lab.supervisor, lab.approved())
    work()
    assert first.number in mailoutbox[0].body
