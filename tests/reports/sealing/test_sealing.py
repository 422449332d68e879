import asyncio
import io
import os
import subprocess
import threading
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest
from asn1crypto import tsp
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, signers, timestamps
from pyhanko.sign.validation import DocumentSecurityStore
from weasyprint import HTML

from labsite import pdf
from reports.sealing import SealingError, check_countersigned, load_signer, make_self_signed, seal, try_out
from tools.system import ITEXT

LABORATORY = "Phòng thí nghiệm LAS-XD 000"
WORDS = "Kết quả thí nghiệm độ ẩm"
BOX = (350, 60, 550, 140)


def key_file(name="Trưởng phòng", days=(-1, 30), key=None, with_key=True):
    key, now = key or ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    subject, issuer = (x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, words)]) for words in (name, "CA thử"))
    start, end = (now + timedelta(days=count) for count in days)
    builder = x509.CertificateBuilder(issuer, subject, key.public_key(), x509.random_serial_number(), start, end)
    certificate = builder.sign(ec.generate_private_key(ec.SECP256R1()), hashes.SHA256())
    lock = serialization.BestAvailableEncryption("mật khẩu".encode())
    return pkcs12.serialize_key_and_certificates(b"", key if with_key else None, certificate, None, lock)


def token(**details):
    return signers.SimpleSigner.load_pkcs12_data(key_file(**details), [], "mật khẩu".encode())


def countersign(content, change=None, box=BOX, field="Signature1", digest="sha256", **details):
    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    if change:
        change(writer)
    metadata, place = signers.PdfSignatureMetadata(field, md_algorithm=digest), fields.SigFieldSpec(field, box=box)
    return signers.sign_pdf(writer, metadata, token(**details), new_field_spec=place).getvalue()


def updated(content, change):
    writer, output = IncrementalPdfFileWriter(io.BytesIO(content)), io.BytesIO()
    change(writer)
    writer.write(output)
    return output.getvalue()


def refusal(function, *arguments, **options):
    with pytest.raises(SealingError) as raised:
        function(*arguments, **options)
    return raised.value.message.in_language("en")


@pytest.fixture(scope="module")
def signer():
    return load_signer(make_self_signed(LABORATORY))


@pytest.fixture(scope="module")
def unsealed():
    return pdf.render(f'<h1>{WORDS}</h1><a href="#end">1</a><p id="end">2')


@pytest.fixture(scope="module")
def issued(unsealed, signer):
    return seal(unsealed, signer)


@pytest.fixture
def poppler(tmp_path):
    def run(content, tool, *options):
        (tmp_path / "report.pdf").write_bytes(content)
        before = ["-nocert"] if tool == "pdfsig" else []
        return subprocess.run([tool, *before, tmp_path / "report.pdf", *options], capture_output=True).stdout.decode()

    return run


def test_pdfsig_finds_the_seal_valid_over_the_whole_document(issued, poppler):
    verdict = poppler(issued, "pdfsig")
    assert all(words in verdict for words in ("Signature is Valid", "Total document signed", "ETSI.CAdES.detached"))


def test_pdfsig_finds_a_changed_byte(issued, poppler):
    assert "Digest Mismatch" in poppler(issued[:11] + b"x" + issued[12:], "pdfsig")


def test_a_sealed_report_gives_back_its_vietnamese(issued, poppler):
    assert WORDS in poppler(issued, "pdftotext", "-")


def test_an_uploaded_ec_key_is_described_and_seals(unsealed, poppler):
    signer = load_signer(key_file(), "mật khẩu")
    certificate = signer.certificate
    assert (certificate.name, certificate.issuer, certificate.self_signed) == ("Trưởng phòng", "CA thử", False)
    assert "Signature is Valid" in poppler(seal(unsealed, signer), "pdfsig")


def test_our_own_certificate_says_that_it_is_self_signed(signer):
    assert (signer.certificate.name, signer.certificate.self_signed) == (LABORATORY, True)


def test_a_long_name_is_cut_between_letters():
    assert load_signer(make_self_signed("ệ" * 30, "a"), "a").certificate.name == "ệ" * 21  # 3 bytes each, 64 at most


def test_a_key_is_loaded_once():
    content = key_file()
    assert load_signer(content, "mật khẩu") is load_signer(content, "mật khẩu")


@pytest.mark.parametrize(
    ("details", "password", "reason"),
    [
        ({}, "sai", "password"),
        ({}, "", "password"),
        ({"with_key": False}, "mật khẩu", "no private key"),
        ({"days": (-9, -1)}, "mật khẩu", "expired on"),
        ({"days": (1, 9)}, "mật khẩu", "not valid until"),
        ({"key": ed25519.Ed25519PrivateKey.generate()}, "mật khẩu", "EC key"),
        ({"key": rsa.generate_private_key(65537, 1024)}, "mật khẩu", "2048 bits"),
    ],
)
def test_an_unusable_key_file_is_refused_with_the_reason(details, password, reason):
    assert reason in refusal(load_signer, key_file(**details), password)


@pytest.mark.parametrize(
    "content", [b"", b"-----BEGIN CERTIFICATE-----", key_file()[:300]], ids=["empty", "pem", "cut"]
)
def test_another_kind_of_file_is_not_blamed_on_the_password(content):
    assert "not a PKCS#12" in refusal(load_signer, content)


def test_an_expired_certificate_can_be_described_but_cannot_seal(unsealed):
    signer = load_signer(key_file(days=(-9, -1)), "mật khẩu", require_current=False)
    assert "expired on" in refusal(seal, unsealed, signer)


REPLY_TYPES = {"/response": "application/timestamp-response", "/charset": "application/timestamp-reply; charset=utf-8"}
STAMPED_AT = datetime(2026, 1, 2, 3, 4, 5, tzinfo=UTC)


@pytest.fixture(scope="module")
def stamper():
    authority = token(key=rsa.generate_private_key(65537, 2048))
    return timestamps.DummyTimeStamper(authority.signing_cert, authority.signing_key, fixed_dt=STAMPED_AT)


@pytest.fixture
def timestamp_server(stamper):
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            self.send_response(503 if self.path == "/down" else 200)
            self.send_header("Content-Type", REPLY_TYPES.get(self.path, "application/timestamp-reply"))
            self.end_headers()
            answer = asyncio.run(stamper.async_request_tsa_response(request)).dump()
            self.wfile.write(b"<html>" if self.path == "/garbled" else answer)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.mark.parametrize("path", ["", *REPLY_TYPES])
def test_a_seal_carries_the_servers_time_stamp(unsealed, signer, timestamp_server, poppler, path):
    sealed = seal(unsealed, signer, timestamp_url=timestamp_server + path)
    (attribute,) = PdfFileReader(io.BytesIO(sealed)).embedded_signatures[0].signer_info["unsigned_attrs"]
    stamp = attribute["values"][0]["content"]
    assert stamp["encap_content_info"]["content"].parsed["gen_time"].native == STAMPED_AT
    assert "Signature is Valid" in poppler(sealed, "pdfsig")


@pytest.mark.parametrize("path", ["/down", "/garbled"])
def test_a_failing_time_stamp_server_stops_the_seal(unsealed, signer, timestamp_server, path):
    assert "time-stamp server" in refusal(seal, unsealed, signer, timestamp_url=timestamp_server + path)


@pytest.mark.parametrize("box", [BOX, None], ids=["visible", "invisible"])
def test_a_countersigned_report_names_its_signer(issued, box):
    assert [signer.name for signer in check_countersigned(issued, countersign(issued, box=box))] == ["Trưởng phòng"]


def test_a_signature_made_by_another_program_is_accepted(issued, tmp_path):
    (tmp_path / "issued.pdf").write_bytes(issued)
    (tmp_path / "key.p12").write_bytes(make_self_signed("Director", "secret"))
    for command in (
        "certutil -N -d sql:. --empty-password",
        "pk12util -i key.p12 -d sql:. -W secret",
        "pdfsig -nssdir . -add-signature -nick seal issued.pdf signed.pdf",
    ):
        subprocess.run(command.split(), cwd=tmp_path, check=True)
    assert [signer.name for signer in check_countersigned(issued, (tmp_path / "signed.pdf").read_bytes())] == [
        "Director"
    ]


@pytest.mark.slow
def test_itext_5_may_sign_a_report_of_any_release_but_not_alter_it(issued, signer, tmp_path, caplog):
    with_xref_stream = seal(HTML(string="<p>As release 1.0 wrote them").write_pdf(), signer)
    (tmp_path / "key.p12").write_bytes(make_self_signed("Director", "secret"))
    originals, ways, jobs = {"new": issued, "old": with_xref_stream}, ("visible", "invisible", "painted"), []
    for name, content in originals.items():
        (tmp_path / name).write_bytes(content)
        jobs += [part for way in ways for part in (name, f"{name}-{way}", way)]
    java = ["java", "-cp", os.pathsep.join(map(str, ITEXT)), Path(__file__).with_name("Countersign.java")]
    subprocess.run([*java, "key.p12", "secret", *jobs], cwd=tmp_path, check=True)
    for name, content in originals.items():
        visible, invisible, painted = ((tmp_path / f"{name}-{way}").read_bytes() for way in ways)
        assert [check_countersigned(content, signed)[0].name for signed in (visible, invisible)] == ["Director"] * 2
        assert "changes besides signatures" in refusal(check_countersigned, content, painted)
    assert "A signed report has changed" in caplog.text


@pytest.mark.parametrize("places", [0, 2])
def test_a_signer_may_round_the_page_box(issued, places):
    def round_the_box(writer):
        page = writer.find_page_for_modification(0)[0].get_object()
        page["/MediaBox"] = generic.ArrayObject(generic.FloatObject(f"{end:.{places}f}") for end in page["/MediaBox"])

    assert len(check_countersigned(issued, countersign(issued, round_the_box))) == 1


def test_removing_an_object_of_the_report_is_refused(issued):
    signed = countersign(issued)
    reader = PdfFileReader(io.BytesIO(signed))
    content = reader.find_page_for_modification(0)[0].get_object().raw_get("/Contents").idnum
    root, size, last = reader.root_ref.idnum, reader.trailer["/Size"], reader.last_startxref
    removal = (
        f"\nxref\n0 1\n{content:010} 65535 f \n{content} 1\n0000000000 00001 f \n"
        f"trailer\n<</Size {size}/Root {root} 0 R/Prev {last}>>\nstartxref\n{len(signed) + 1}\n%%EOF\n"
    )
    uploaded = countersign(signed + removal.encode(), box=None, field="Signature2")
    assert "changes besides signatures" in refusal(check_countersigned, issued, uploaded)


def test_a_key_that_loads_but_cannot_seal_fails_its_trial(signer, tmp_path):
    for command in (
        "openssl req -x509 -newkey rsa-pss -nodes -subj /CN=PSS -keyout key.pem -out certificate.pem",
        "openssl pkcs12 -export -inkey key.pem -in certificate.pem -passout pass:secret -out key.p12",
    ):
        subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
    assert "trial seal" in refusal(try_out, load_signer((tmp_path / "key.p12").read_bytes(), "secret"))
    try_out(signer)


def test_two_people_may_sign_in_turn(issued):
    twice = countersign(countersign(issued), box=(50, 60, 250, 140), field="Signature2", name="Giám đốc")
    assert [signer.name for signer in check_countersigned(issued, twice)] == ["Trưởng phòng", "Giám đốc"]


def paint_on_the_page(writer):
    writer.add_stream_to_page(0, writer.add_object(generic.StreamObject(stream_data=b"0 0 99 99 re f")))


def add_a_note(writer):
    note = generic.DictionaryObject({generic.pdf_name("/Subtype"): generic.pdf_name("/FreeText")})
    note["/Rect"] = generic.ArrayObject(map(generic.NumberObject, BOX))
    writer.register_annotation(writer.find_page_for_modification(0)[0], writer.add_object(note))


def add_an_unsigned_field(writer):
    fields.append_signature_field(writer, fields.SigFieldSpec("Empty", box=(10, 700, 90, 760)))


def test_page_content_replaced_under_a_new_generation_is_refused(issued):
    def replace_content(writer):
        content = writer.find_page_for_modification(0)[0].get_object().raw_get("/Contents")
        writer.objects[1, content.idnum] = generic.StreamObject(stream_data=b"0 0 99 99 re f")

    assert "changes besides signatures" in refusal(check_countersigned, issued, countersign(issued, replace_content))


@pytest.mark.parametrize("change", [paint_on_the_page, add_a_note, add_an_unsigned_field])
def test_a_change_before_with_or_after_the_signature_is_refused(issued, change):
    before, after = countersign(updated(issued, change)), updated(countersign(issued), change)
    for uploaded in (before, countersign(issued, change), after):
        assert "changes besides signatures" in refusal(check_countersigned, issued, uploaded)


def add_validation_data(writer):
    signature = writer.prev.embedded_regular_signatures[-1]
    DocumentSecurityStore.supply_dss_in_writer(writer, signature.pkcs7_content, certs=[signature.signer_cert])


def with_validation_data(content, change=lambda writer: None):
    return updated(content, lambda writer: (add_validation_data(writer), change(writer)))


def time_stamped(content, stamper, change=lambda writer: None):
    change(writer := IncrementalPdfFileWriter(io.BytesIO(content)))
    return signers.PdfTimeStamper(stamper, field_name=f"Stamp{len(content)}").timestamp_pdf(writer, "sha256").getvalue()


def retitle(writer):
    writer.set_info(generic.DictionaryObject({generic.pdf_name("/Title"): generic.TextStringObject("Khác")}))


@pytest.mark.parametrize("steps", ["data", "stamp", "data stamp", "data stamp data", "stamp stamp"])
def test_long_term_validation_data_may_follow_each_signature(issued, stamper, steps):
    def preserved(content):
        for step in steps.split():
            content = with_validation_data(content) if step == "data" else time_stamped(content, stamper)
        return content

    once = preserved(countersign(issued))
    twice = preserved(countersign(once, box=(50, 60, 250, 140), field="Signature2", name="Giám đốc"))
    assert [signer.name for signer in check_countersigned(issued, once)] == ["Trưởng phòng"]
    assert [signer.name for signer in check_countersigned(issued, twice)] == ["Trưởng phòng", "Giám đốc"]


@pytest.mark.parametrize("change", [paint_on_the_page, add_a_note, add_an_unsigned_field, retitle])
def test_a_change_that_comes_with_validation_data_is_refused(issued, stamper, change):
    signed = countersign(issued)
    for uploaded in (
        with_validation_data(signed, change),
        time_stamped(signed, stamper, change),
        updated(with_validation_data(signed), change),
    ):
        assert "changes besides signatures" in refusal(check_countersigned, issued, uploaded)


def test_validation_data_is_no_signature_and_must_be_sound(issued, stamper):
    for unsigned in (with_validation_data(issued), time_stamped(issued, stamper)):
        assert "no new signature" in refusal(check_countersigned, issued, unsigned)
    signed = countersign(issued)
    for preserved in (with_validation_data(signed), time_stamped(signed, stamper)):
        for uploaded in (preserved + b"more", updated(preserved, lambda writer: writer.update_root())):
            assert "changes besides signatures" in refusal(check_countersigned, issued, uploaded)
    spoilt = time_stamped(signed, stamper).replace(b"(Stamp", b"(Stomp")
    assert "time stamp is not valid" in refusal(check_countersigned, issued, spoilt)


def test_even_a_harmless_update_after_the_signature_is_refused(issued):
    uploaded = updated(countersign(issued), lambda writer: writer.update_root())
    assert "changes besides signatures" in refusal(check_countersigned, issued, uploaded)


@pytest.mark.parametrize(
    ("upload", "reason"),
    [
        (lambda issued: issued, "no new signature"),
        (lambda issued: countersign(pdf.render("Khác")), "not the issued report"),
        (lambda issued: countersign(issued)[:-200], "damaged"),
        (lambda issued: countersign(issued) + b"\n", "changes besides"),
        (lambda issued: countersign(issued).replace(b"(Signature1)", b"(Signature9)"), "is not valid"),
        (lambda issued: countersign(issued, box=(0, 300, 590, 800)), "covers too much"),
        (lambda issued: countersign(issued, days=(-9, -1)), "expired on"),
        (lambda issued: countersign(issued, digest="sha1"), "too weak"),
        (lambda issued: issued + bytes(11 * 2**20), "at most 10 MB"),
    ],
)
def test_any_other_upload_is_refused_with_the_reason(issued, upload, reason):
    assert reason in refusal(check_countersigned, issued, upload(issued))
