"""Mathematics as Word's own equations (OMML), and symbols within sentences."""

from collections.abc import Iterator, Sequence
from typing import Any

from planbuilder.documents.mathematics import Atom
from planbuilder.documents.word.elements import element, field, text_run

_FONT = "Cambria Math"


def equation(line: Sequence[Atom]) -> Any:
    return element("m:oMath", *_atoms(line))


def _atoms(run: Sequence[Atom]) -> Iterator[Any]:
    for index, atom in enumerate(run):
        # LibreOffice reads a sign that lacks an operand as an error, unless it is plain text.
        is_loose = index in (0, len(run) - 1) or run[index - 1].kind == "sign"
        if atom.kind == "sign" and (is_loose or atom.text in "→×"):
            space = "" if atom.text == "−" and index < len(run) - 1 else " "
            yield _run(space * bool(index) + atom.text + space * (index < len(run) - 1), True)
        elif atom.parts:
            yield _structure(atom)
        else:
            yield _run(
                atom.text.replace("·", "⋅") if atom.kind == "sign" else atom.text,
                atom.kind == "upright",
            )


def _run(text: str, is_upright: bool) -> Any:
    style = [element("m:rPr", element("m:nor"))] if is_upright else []
    font = element("w:rPr", element("w:rFonts", ascii=_FONT, hAnsi=_FONT))
    return element("m:r", *style, font, element("m:t", text))


def _structure(atom: Atom) -> Any:
    def holding(tag: str, index: int = 0) -> Any:
        return element(f"m:{tag}", *_atoms(atom.parts[index]))

    match atom.kind:
        case "script":
            tags = [(tag, n) for n, tag in ((1, "sub"), (2, "sup")) if atom.parts[n]]
            name = "m:s" + "".join(tag.title() for tag, _ in tags)
            return element(name, holding("e"), *(holding(*each) for each in tags))
        case "bar" | "line":
            side = element("m:pos", val="top" if atom.kind == "bar" else "bot")
            return element("m:bar", element("m:barPr", side), holding("e"))
        case "below":
            return element("m:limLow", holding("e"), holding("lim", 1))
        case "fraction":
            return element("m:f", holding("num"), holding("den", 1))
        case "root":
            plain_root = element("m:radPr", element("m:degHide", val=1))
            return element("m:rad", plain_root, element("m:deg"), holding("e"))
    pair = (element("m:begChr", val=atom.text[0]), element("m:endChr", val=atom.text[1]))
    return element("m:d", element("m:dPr", *pair), holding("e"))


def _is_plain(run: Sequence[Atom]) -> bool:
    return not any(atom.parts for atom in run)


def _is_typed(atom: Atom) -> bool:
    """Whether italics and one index can show it."""
    if atom.kind != "script":
        return not atom.parts
    return all(map(_is_plain, atom.parts)) and not (atom.parts[1] and atom.parts[2])


def _typed(run: Sequence[Atom], level: str = "") -> Iterator[Any]:
    for atom in run:
        if atom.parts:
            for part, own in zip(atom.parts, ("", "subscript", "superscript"), strict=True):
                yield from _typed(part, own)
            continue
        style = [element("w:i")] if atom.kind == "letter" else []
        style += [element("w:vertAlign", val=level)] if level else []
        yield element("w:r", element("w:rPr", *style), element("w:t", atom.text))


def bookmark_name(kind: str, number: str) -> str:
    return f"_Ref_{kind}_{number}"


def runs(sentence: Sequence[Atom]) -> list[Any]:
    """A sentence's runs. Simple symbols are typed, as a person would type them."""
    found: list[Any] = []
    for atom in sentence:
        if atom.kind == "reference":
            found += field(f"REF {bookmark_name(atom.parts[0][0].text, atom.text)} \\h", atom.text)
        elif atom.kind == "text":
            found.append(text_run(atom.text))
        elif all(map(_is_typed, atom.parts[0])):
            found += _typed(atom.parts[0])
        else:
            found.append(equation(atom.parts[0]))
    return found
