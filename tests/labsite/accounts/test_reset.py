from urllib.parse import urlsplit

import pytest
from django_tasks_db.models import DBTaskResult

from labsite.accounts import services
from tests.labsite.accounts.conftest import CHOSEN, NEW_PASSWORD, log_in


@pytest.fixture
def ask(lab, visit, settings, mailoutbox):
    """`ask(address)` fills in the form, does the worker's job, and gives the page that follows."""
    settings.MAIL_IS_SET_UP = True

    def ask_for_link(email="Technician@example.com", **extra):
        page = visit().post("/password-reset/", {"email": email}, follow=True, **extra)
        for job in DBTaskResult.objects.all():
            job.task.call(*job.task_result.args)
            job.delete()
        return page

    return ask_for_link


def link_in(mail):
    return mail.body.split()[-1]


def test_without_mail_the_page_says_whom_to_ask(lab, stranger, settings):
    settings.MAIL_IS_SET_UP = False
    assert "Ask its manager" in stranger.post("/password-reset/", {"email": "technician@example.com"}).text
    assert not DBTaskResult.objects.exists()


def test_the_link_points_to_the_laboratorys_address_whatever_the_host_header(ask, mailoutbox):
    ask(HTTP_HOST="elsewhere.example.com")
    assert mailoutbox[0].to == ["technician@example.com"]
    assert link_in(mailoutbox[0]).startswith("http://testserver/password-reset/")


def test_a_link_works_once_and_leaves_the_second_factor_on(ask, mailoutbox, stranger, device):
    ask()
    path = urlsplit(link_in(mailoutbox[0])).path
    assert stranger.post(path, CHOSEN).url == "/login/"
    assert stranger.get(path).status_code == 404
    assert log_in(stranger, password=NEW_PASSWORD).url == "/login/code/"


def test_a_link_is_no_use_for_another_user_or_after_deactivation(lab, ask, mailoutbox, stranger):
    ask()
    path = urlsplit(link_in(mailoutbox[0])).path
    assert stranger.get(path.replace(f"/{lab.technician.pk}-", f"/{lab.manager.pk}-")).status_code == 404
    services.deactivate(lab.manager, lab.technician)
    assert stranger.post(path, CHOSEN).status_code == 404


def test_the_answer_is_the_same_for_any_address_and_a_mailbox_is_not_flooded(ask, mailoutbox):
    for page in (ask("nobody@example.com"), ask(), ask()):
        assert "If an account has that address" in page.text
    assert len(mailoutbox) == 1
