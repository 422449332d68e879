from axe_playwright_python.sync_playwright import Axe

from tests.tests_app.workbooks.test_workbooks import table


def test_readings_are_imported_from_the_projects_tab(lab, browse):
    record, page = lab.filled(), browse(lab.technician)

    def faults():
        return [each["id"] for each in Axe().run(page).response["violations"]]

    page.goto(f"/projects/{lab.project.pk}/data/")
    assert faults() == []
    page.click("a[href$='/workbook/']")
    content = table(
        f"{record.sample};10;34;30;lạ", ";10;34;30;", keys=(":number", "tins.tare", "tins.wet", "tins.dry", "oven")
    )
    page.set_input_files("[name=file]", {"name": "cân.csv", "mimeType": "text/csv", "buffer": content})
    page.click("main .btn-primary")
    page.click("#recognised summary")
    assert faults() == []
    page.select_option("[name=column-0-5]", "remarks")
    with page.expect_navigation():
        page.click("#recognised button")
    page.check("[name=overwrite]")
    page.click("main .btn-primary")
    page.wait_for_url("**/data/")
    record.revision.refresh_from_db()
    assert (record.revision.reported["moisture"], record.revision.typed["remarks"]) == ("20.0", "lạ")
