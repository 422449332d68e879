import re

from tests import messages

PLACEHOLDER = re.compile(r"\{\w*\}|%\(\w+\)[sd]")


def test_every_message_has_its_vietnamese():
    assert list(messages.untranslated()) == []


def test_a_translation_keeps_the_placeholders_of_its_message():
    for entry in messages.entries():
        assert set(PLACEHOLDER.findall(entry.msgstr)) == set(PLACEHOLDER.findall(entry.msgid)), entry.msgid
