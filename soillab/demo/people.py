"""The laboratory and its logins. Everyone is named by their role."""

from io import BytesIO

from django.contrib.auth.hashers import make_password
from PIL import Image, ImageDraw

from labsite.access import Role
from labsite.history import recorder
from labsite.models import Client, Laboratory, User

LOGINS = {
    "technician": ("Thí nghiệm viên (giả định)", Role.TECHNICIAN, ""),
    "supervisor": ("Người soát xét (giả định)", Role.SUPERVISOR, ""),
    "manager": ("Trưởng phòng (giả định)", Role.MANAGER, ""),
    "client": ("Khách hàng A (giả định)", Role.CLIENT, "Ban quản lý dự án thủy lợi A (giả định)"),
    "other-client": ("Khách hàng B (giả định)", Role.CLIENT, "Công ty xây dựng giao thông B (giả định)"),
}
ADDRESS = "Số 1 đường Ví Dụ (địa chỉ giả định)"


def found(site_url: str) -> dict[str, User]:
    laboratory = Laboratory(
        pk=1,
        organisation="Công ty Tư vấn Địa kỹ thuật Ví Dụ (giả định)",
        name="Phòng thí nghiệm đất Ví Dụ",
        las_code="LAS-XD 0000",
        address=ADDRESS,
        email="lab@example.com",
        logo=_logo(),
        site_url=site_url,
        controlled_store=True,
        is_demo=True,
    )
    recorder.save(None, laboratory)
    users = {}
    for username, (full_name, role, organisation) in LOGINS.items():
        client = recorder.save(None, Client(name=organisation, address=ADDRESS)) if organisation else None
        user = User(username=username, full_name=full_name, role=role, client=client, password=make_password(None))
        users[username] = recorder.save(None, user)
    return users


def reopen(site_url: str, password: str) -> None:
    """Each start may have another port and password. A demo's password is held to no rules."""
    laboratory = Laboratory.current()
    laboratory.site_url = site_url
    recorder.save(None, laboratory)
    hashed = make_password(password)
    for user in User.objects.filter(username__in=LOGINS):
        user.password, user.is_active = hashed, True
        recorder.save(None, user)


def _logo() -> bytes:
    """Three strata in a ring."""
    size = 720
    strata, mask = Image.new("RGB", (size, size), "#e9b872"), Image.new("L", (size, size))
    ImageDraw.Draw(strata).polygon([(0, 300), (size, 220), (size, size), (0, size)], "#b0713c")
    ImageDraw.Draw(strata).polygon([(0, 440), (size, 500), (size, size), (0, size)], "#17383f")
    ImageDraw.Draw(mask).ellipse((0, 0, size, size), 255)
    saved = BytesIO()
    Image.composite(strata, Image.new("RGB", (size, size), "white"), mask).reduce(3).save(saved, "PNG")
    return saved.getvalue()
