import re
from collections import Counter

from tests import messages

PLACEHOLDER = re.compile(r"\{\w*\}|%\(\w+\)[sd]")


def test_every_message_has_its_vietnamese():
    assert list(messages.untranslated()) == []


def test_a_translation_keeps_the_placeholders_of_its_message():
    for entry in messages.entries():
        assert set(PLACEHOLDER.findall(entry.msgstr)) == set(PLACEHOLDER.findall(entry.msgid)), entry.msgid


def test_each_translation_is_used_and_stands_in_one_file():
    counted, used = Counter(entry.msgid for entry in messages.entries()), messages.used()
    assert [message for message, count in counted.items() if count > 1 or message not in used] == []
