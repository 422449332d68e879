from labsite.accounts import services
from labsite.history.recorder import history_of
from labsite.models import Client, User
from samples.models import Project, Sample


def test_one_login_serves_two_clients_and_sees_nothing_of_a_third(lab, sample, visit):
    Project.objects.create(client=Client.objects.create(name="Chủ đầu tư C"), code="KHAC", name="Của người khác")
    form = {"full_name": "Khách", "username": "client", "role": "client", "client": lab.client.client_id}
    manager, address = visit(lab.manager), lab.client.get_absolute_url()
    manager.post(address, form | {"other_clients": [lab.other_client.client_id]})
    assert history_of(lab.client)[-1].changes == [["other_clients", "", "Chủ đầu tư B"]]
    portal = visit(lab.client).get("/", follow=True).text
    assert lab.project.name in portal and lab.other_project.name in portal and "Của người khác" not in portal
    assert list(Project.objects.visible_to(lab.other_client)) == [lab.other_project]
    assert not Sample.objects.visible_to(lab.client).exists()
    assert list(User.objects.serving(lab.other_client.client_id)) == [lab.client, lab.other_client]
    manager.post(address, form)
    assert list(Project.objects.visible_to(lab.client)) == [lab.project]


def test_a_login_that_joins_the_staff_keeps_no_client_for_later(lab):
    services.change_user(lab.manager, lab.client, [lab.other_client.client])
    lab.client.role, lab.client.client = "technician", None
    assert not services.change_user(lab.manager, lab.client).other_clients.exists()


def test_deactivating_someone_leads_to_handing_over_their_work(lab, visit):
    lab.ordered()
    page = visit(lab.manager).post(f"/users/{lab.technician.pk}/deactivate/", follow=True)
    assert page.resolver_match.url_name == "hand-over"
