import base64
import io
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from PIL import Image
from pypdf import PdfReader

from labsite import pdf
from labsite.services import Refused

SYMBOLS = "Độ ẩm giới hạn chảy ρ γ Δ W₀ mₐ kₜ ≤ ÷ cm³ 30′ 10⁻⁶"


def text_of(content):
    return subprocess.run(["pdftotext", "-", "-"], input=content, capture_output=True, check=True).stdout.decode()


def first_page(html):
    return PdfReader(io.BytesIO(pdf.render(html))).pages[0]


@pytest.fixture
def picture(tmp_path):
    path = tmp_path / "logo.png"
    Image.new("RGB", (4, 4), "red").save(path)
    return path


def test_vietnamese_and_symbols_can_be_read_back():
    assert "".join(text_of(pdf.render(f"<p>{SYMBOLS}")).split()) == "".join(SYMBOLS.split())


def test_no_font_of_the_system_is_used():
    margin = f'<style>@page {{ @top-center {{ content: "{SYMBOLS}" }} }}</style>'
    page = first_page(f"{margin}<p>{SYMBOLS}<p><b>{SYMBOLS}</b><p><i>{SYMBOLS}</i>")
    families = {font.get_object()["/BaseFont"].split("+")[1][:6] for font in page["/Resources"]["/Font"].values()}
    assert families == {"Source", "Roboto"}


def test_a_picture_in_a_data_uri_is_printed(picture):
    encoded = base64.b64encode(picture.read_bytes()).decode()
    assert len(first_page(f'<img src="data:image/png;base64,{encoded}">').images) == 1


def test_files_are_not_read(picture):
    uri = picture.as_uri()
    content = pdf.render(f'<link rel="attachment" href="{uri}"><img src="{uri}"><svg><image href="{uri}"/></svg>')
    reader = PdfReader(io.BytesIO(content))
    assert (len(reader.pages[0].images), len(reader.attachments)) == (0, 0)


def test_servers_are_not_asked():
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        pdf.render(
            f'<link rel="stylesheet" href="{url}/a.css"><img src="{url}/b.png">'
            f"<style>@import '{url}/c.css'; @font-face {{ font-family: x; src: url({url}/d.ttf) }}</style>"
        )
        server.shutdown()
    assert asked == []


def test_threads_each_get_their_own_document():
    words = [f"Mẫu số {number}" for number in range(6)]
    with ThreadPoolExecutor(6) as threads:
        assert [text_of(content).strip() for content in threads.map(pdf.render, words)] == words


def test_a_qr_code_has_its_quiet_margin_and_scales():
    assert 'viewBox="0 0 29 29"' in pdf.qr_svg("1")  # 21 modules, and 4 on each side


def test_nothing_is_missing_where_reports_print():
    assert pdf.missing_libraries() is None


def test_without_pango_each_system_is_told_what_to_install(tmp_path, monkeypatch, capsys):
    (tmp_path / "weasyprint.py").write_text("print('advice'); raise OSError('cannot load library')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    advice = pdf.missing_libraries()
    assert all(command in advice for command in ("apt install libpango", "brew install pango", "pacman -S"))
    assert capsys.readouterr().out == ""


def test_a_letter_that_no_font_has_is_refused_by_name(english):
    with pytest.raises(Refused, match=r"empty boxes: U\+0378\."):  # which Unicode has not assigned
        pdf.render("<p>Công ty \u0378\u0378")


@pytest.mark.parametrize("name", ["中国建筑", "한국건설", "บริษท"])
def test_a_foreign_name_is_printed_or_refused_and_never_boxed(english, name):
    language = {"中": "zh-cn", "한": "ko", "บ": "th"}[name[0]]
    if subprocess.run(["fc-list", f":lang={language}"], capture_output=True, check=True).stdout:
        assert name in text_of(pdf.render(f"<p>{name}"))
    else:
        with pytest.raises(Refused, match=name[0]):
            pdf.render(f"<p>{name}")


def test_without_harfbuzz_subset_the_cure_is_said_once_and_the_log_stays_quiet(english, monkeypatch, caplog):
    monkeypatch.setattr("weasyprint.text.ffi.harfbuzz_subset", None)
    monkeypatch.setattr("weasyprint.pdf.fonts.harfbuzz_subset", None)
    assert "Mẫu" in text_of(pdf.render("<p>Mẫu <b>đất</b>"))
    assert "HarfBuzz" not in caplog.text
    assert "apt install libharfbuzz-subset0" in str(pdf.advice())


def test_the_trial_page_names_the_temporary_folder_when_printing_fails(english, monkeypatch):
    assert pdf.trial_failure() is None

    def unopenable(day):
        raise OSError("cannot open the font")

    monkeypatch.setattr(pdf, "_fonts", unopenable)
    assert all(part in str(pdf.trial_failure()) for part in ("cannot open the font", tempfile.gettempdir()))
