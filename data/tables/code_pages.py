"""Turning bytes into text, whether or not the file says how."""

import codecs
import re
import unicodedata

from ...errors import InputError
from .grid import UNDECODED, quoted

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
PUNCTUATION = "\xa0€£§©®°±²³·×«»‘’‚“”„•–—…‰™"

# What other code pages look like when they are read as the Western one.
NOT_WESTERN = re.compile(
    r"[^\x00-\x7fß-ïñ-üœšžºª¡¿¥µ´" + PUNCTUATION + r"]|[ß-ü]{3}|\b[ß-ü]{2}\b|[ß-ü]{2}[^\x00-\x7f]"
    r"|è[aeiouk]|\bè\w|[a-z]{2}[aeio]è\b|[aeiou]èn[aio]|[ìù]\w|ã[^eios]|õ[^e]|ñ[^aeiouáéíóú]|iæ\b|ê\b"
    r"|[a-z][ºª¡¿¥³£][a-z]|\b[ºª³£œ][a-df-hj-tv-z]|[a-z]{2}³"
)
ALPHABETS = (
    ("cp1250", "čćđšž"),
    ("cp1250", "áäčďéěíľňóôřšťúůýž"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áéíóöőúüű"),
    ("cp1250", "ăâîşţ"),
    ("cp1252", "áæðéíóöúýþ"),
    ("cp1254", "âçğıîöşûüi̇"),
    ("cp1257", "ąčęėįšūųž"),
    ("cp1257", "āčēģīķļņšūž"),
    ("cp1257", "äõöüšž"),
)
OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "cp949", "cp950", "gbk"]
SAMPLE_BYTES = 200_000


def decode_text(data: bytes, place: str) -> str:
    """The text of a file, with every line ending in a line feed."""
    text = decode_what_is_certain(data, place)
    if UNDECODED in text:
        line = text.count("\n", 0, text.index(UNDECODED))
        shown = quoted(text.split("\n")[line])
        raise InputError(
            f"{place}, line {line + 1}: cannot tell the letters of {shown}, because the file "
            "does not name its code page. Save it as UTF-8."
        )
    return text


def decode_what_is_certain(data: bytes, place: str) -> str:
    """As `decode_text`, but letters that cannot be told become `UNDECODED`."""
    text = _decode_marking_doubt(data, _encoding(data)).rstrip("\0")
    if "\0" in text:
        raise InputError(
            f"{place}: this is not text, or it is damaged. Save it again from its source."
        )
    text = unicodedata.normalize("NFC", text)
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _decode_marking_doubt(data: bytes, encoding: str) -> str:
    """A byte in doubt keeps its number beside the mark, so that different words stay different."""
    if encoding != "ascii":
        return data.decode(encoding, errors="replace")
    return data.decode("latin-1").translate({n: f"{UNDECODED}{n:X}" for n in range(128, 256)})


def _encoding(data: bytes) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(start) / 4:
            return encoding
    return "utf-8" if data.isascii() or _decoded(data, "utf-8") else _code_page(data)


def _decoded(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return ""


def _code_page(data: bytes) -> str:
    """The one Windows code page in which the accented words make sense, or else ASCII."""
    start = re.search(rb"[\x80-\xff]", data)
    first = max(start.start() - 40, 0) if start else 0
    words = re.findall(rb"[@-~\x80-\xff]+(?=[\0-?])", data[first : first + SAMPLE_BYTES] + b" ")
    accented = [word for word in dict.fromkeys(words) if not word.isascii()]
    if any(_decoded(word, "utf-8") for word in accented) and _is_mostly_utf8(accented):
        return "utf-8"
    sample = b" ".join(accented) + b" "
    western = _decoded(sample, "cp1252").lower()
    if western and not NOT_WESTERN.search(western):
        return "cp1252"
    readings = _latin_readings(sample) or _other_readings(sample)
    return next(iter(readings.values())) if len(readings) == 1 else "ascii"


def _is_mostly_utf8(words: list[bytes]) -> bool:
    return sum(bool(_decoded(word, "utf-8")) for word in words) >= len(words) / 2


def _latin_readings(sample: bytes) -> dict[str, str]:
    """The code page of each reading whose accented letters all belong to one language."""
    readings = {}
    for page, alphabet in ALPHABETS:
        text = _decoded(sample, page)
        letters = {letter for letter in text.lower() if not letter.isascii()}
        if text and letters <= set(alphabet + PUNCTUATION):
            readings[text] = page
    return readings


def _other_readings(sample: bytes) -> dict[str, str]:
    """The readings in other scripts whose letters have the frequencies of a language."""
    from charset_normalizer import from_bytes

    if sum(byte > 127 for byte in sample) < max(40, len(sample) / 2):
        return {}
    matches = from_bytes(sample, cp_isolation=OTHER_SCRIPTS, enable_fallback=False)
    best = max((match.coherence for match in matches), default=0)
    return {str(match): match.encoding for match in matches if match.coherence > 0.7 * best > 0}
