"""The pieces of WordprocessingML that python-docx has no calls for."""

import re
from copy import copy
from functools import lru_cache
from typing import Any

from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph

_COMPATIBILITY = "http://schemas.openxmlformats.org/markup-compatibility/2006"
_WORD_2013 = "http://schemas.microsoft.com/office/word/2012/wordml"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def clean(text: str) -> str:
    return _NOT_XML.sub(" ", text)


@lru_cache(maxsize=512)
def _empty(tag: str, attributes: tuple[tuple[str, str], ...]) -> Any:
    """A note has tens of thousands of like elements, and copying one is quicker than making it."""
    prefix = tag.split(":")[0]
    return OxmlElement(tag, {qn(f"{prefix}:{name}"): value for name, value in attributes})


def element(tag: str, *children: Any, **attributes: object) -> Any:
    """Attributes take the tag's own prefix. A string among `children` is the element's text."""
    made = copy(_empty(tag, tuple((name, str(value)) for name, value in attributes.items())))
    for child in children:
        if isinstance(child, str):
            made.text = clean(child)
            made.set(qn("xml:space"), "preserve")
        else:
            made.append(child)
    return made


def twips(millimetres: float) -> int:
    return round(millimetres * 1440 / 25.4)


def text_run(text: str) -> Any:
    return element("w:r", element("w:t", text))


def field_mark(kind: str) -> Any:
    return element("w:r", element("w:fldChar", fldCharType=kind))


def field_start(code: str) -> list[Any]:
    instruction = element("w:r", element("w:instrText", f" {code} "))
    return [field_mark("begin"), instruction, field_mark("separate")]


def field(code: str, shown: str) -> list[Any]:
    """A field that shows `shown` until the word processor updates it."""
    return [*field_start(code), text_run(shown), field_mark("end")]


def for_word_only(run: Any) -> Any:
    """`run` with contents that Word reads and other word processors pass over."""
    choice = parse_xml(
        f'<mc:AlternateContent xmlns:mc="{_COMPATIBILITY}" xmlns:w15="{_WORD_2013}">'
        '<mc:Choice Requires="w15"/><mc:Fallback/></mc:AlternateContent>'
    )
    choice[0].extend(list(run))
    run.append(choice)
    return run


def bookmarked(name: str, number: int, runs: list[Any]) -> list[Any]:
    start = element("w:bookmarkStart", id=number, name=name)
    return [start, *runs, element("w:bookmarkEnd", id=number)]


def extend(paragraph: Paragraph, elements: list[Any]) -> None:
    paragraph._p.extend(elements)
