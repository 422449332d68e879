from playwright.sync_api import expect

LIST = "Điểm;Số hiệu mẫu;Độ sâu (m);Ngày lấy mẫu\nHK1;U1;1,8 - 2,0;02/04/2025\n;NA;3,0;03/04/2025\n"


def test_a_technician_names_a_column_and_the_order_of_dates_and_imports(lab, browse):
    page = browse(lab.technician)
    page.goto(f"/projects/{lab.project.pk}/import/")
    page.set_input_files("[name=file]", {"name": "bảng kê.csv", "mimeType": "text/csv", "buffer": LIST.encode()})
    page.get_by_role("button", name="Đọc tệp").click()
    expect(page.locator("#errors")).to_contain_text("Không nhận ra cột: Hố khoan")
    page.wait_for_load_state()

    with page.expect_navigation():
        page.select_option("[name=column-1]", "borehole")
    expect(page.locator("#notes")).to_contain_text("cả hai thứ tự")
    with page.expect_navigation():
        page.select_option("[name=date_order]", "mdy")
    expect(page.locator("#samples")).to_contain_text("04/02/2025")

    page.get_by_role("button", name="Nhập vào công trình").click()
    expect(page.get_by_text("Đã nhập 2 mẫu")).to_be_visible()
    assert [(one.field_number, one.sampled_on.month) for one in lab.project.samples.all()] == [("U1", 2), ("NA", 3)]
