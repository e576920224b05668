"""Why no sizes were found, with the names of the conditions and what to change."""

from collections.abc import Iterable, Sequence

from planbuilder.chapters.common.model import Model
from planbuilder.chapters.synthesis.section import Condition, Synthesis
from planbuilder.chapters.synthesis.unknowns import FIND
from planbuilder.construction.geometry import one
from planbuilder.core.errors import InputError
from planbuilder.core.wording import Message
from planbuilder.linkage.kinematics.assembly import hint_line
from planbuilder.linkage.kinematics.scene import Scene

_TABLE = "synthesis"


def keys_of(conditions: Iterable[Condition]) -> list[str] | str:
    return list(dict.fromkeys(each.key for each in conditions)) or "—"


def counts(synthesis: Synthesis, conditions: Sequence[Condition]) -> dict[str, object]:
    return {
        "unknowns": list(synthesis.unknowns),
        "needed": len(synthesis.unknowns),
        "conditions": keys_of(conditions),
        "given": len(conditions),
    }


def _short(value: float) -> float:
    return float(f"{value:.5g}")


def _sizes(model: Model) -> list[Message]:
    names = model.section(Synthesis).unknowns
    values = (_short(model.parameters[name].amount.in_usual_unit()[0]) for name in names)
    return [Message("synthesis.is", name=n, value=v) for n, v in zip(names, values, strict=True)]


def too_few(synthesis: Synthesis) -> InputError:
    return InputError(Message("synthesis.too_few", **counts(synthesis, synthesis.with_limit)), FIND)


def loose(synthesis: Synthesis, names: list[str]) -> InputError:
    conditions = keys_of(synthesis.conditions)
    return InputError(Message("synthesis.loose", names=names, conditions=conditions), FIND)


def jams(model: Model, cause: InputError) -> InputError:
    conditions = keys_of(model.section(Synthesis).conditions)
    found = {"sizes": _sizes(model), "conditions": conditions}
    if cause.message.key == "kinematics.out_of_range" and model.section(Synthesis).must_turn:
        ends = {name: cause.message.arguments[name] for name in ("low", "high")}
        return InputError(Message("synthesis.does_not_turn", **found, **ends), _TABLE)
    return InputError(Message("synthesis.jams", cause=cause.message, **found), _TABLE)


def turns_back(model: Model, link: str) -> InputError:
    message = Message("synthesis.turns_back", sizes=_sizes(model), link=link)
    return InputError(message, "synthesis.cylinder")


def beyond_limit(model: Model, angle: float) -> InputError:
    synthesis = model.section(Synthesis)
    found = {"sizes": _sizes(model), "conditions": keys_of(synthesis.conditions)}
    message = Message("synthesis.beyond_limit", angle=round(angle, 2), **found)
    return InputError(message, "synthesis.pressure_angle")


def other_assembly(model: Model, wanted: Scene, taken: Scene) -> InputError:
    found = {"sizes": _sizes(model), "conditions": keys_of(model.section(Synthesis).conditions)}
    lines = [
        hint_line(name, one(at))
        for name, at in wanted.points.items()
        if name in wanted.chain.pins and abs(one(at) - one(taken.points[name])) > 1e-6
    ]
    if not lines:
        return InputError(Message("synthesis.dead_point", **found), _TABLE)
    return InputError(Message("synthesis.other_assembly", lines=lines, **found), "assembly")


def never_moves(synthesis: Synthesis, idle_link: str) -> InputError:
    names = {"unknowns": list(synthesis.unknowns), "conditions": keys_of(synthesis.with_limit)}
    if idle_link:
        return InputError(Message("synthesis.no_stroke", link=idle_link, **names), _TABLE)
    key = "synthesis.never_turns" if synthesis.must_turn else "synthesis.never_reaches"
    return InputError(Message(key, **names), _TABLE)


def unmet(model: Model, missed: Sequence[tuple[Condition, float]]) -> InputError:
    synthesis = model.section(Synthesis)
    misses = [
        Message("synthesis.missed", key=each.key, value=_short(value), wanted=_short(each.wanted))
        for each, value in missed
    ]
    nearest = {"sizes": _sizes(model), "misses": misses}
    if len(synthesis.conditions) > len(synthesis.unknowns):
        numbers = counts(synthesis, synthesis.conditions)
        return InputError(Message("synthesis.too_many", **numbers, **nearest), _TABLE)
    key = "synthesis.unmet_turning" if synthesis.must_turn else "synthesis.unmet"
    return InputError(Message(key, conditions=keys_of(synthesis.with_limit), **nearest), _TABLE)
