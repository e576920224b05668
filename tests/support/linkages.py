"""Small project files, written by the tests."""

from planbuilder.project.reader import parse_project


def four_bar_text(frame, crank, coupler, rocker, angle, hint=None, extra=""):
    return f"""
[frame]
points = {{ O = [0, 0], C = [{frame}, 0] }}
[links.1]
axis = ["O", "A"]
length = {crank}
[links.2]
axis = ["A", "B"]
length = {coupler}
[links.3]
axis = ["C", "B"]
length = {rocker}
[drive]
link = 1
angle = {angle}
omega = 10
{f"[assembly]{chr(10)}B = {list(hint)}" if hint else ""}
{extra}
"""


def four_bar(*arguments, **options):
    return parse_project(four_bar_text(*arguments, **options))


def slider_crank_text(crank, rod, angle, hint, through=(0, 0), guide_angle=0, extra=""):
    return f"""
[frame]
points = {{ O = [0, 0] }}
guides.x = {{ through = {list(through)}, angle = {guide_angle} }}
[links.1]
axis = ["O", "A"]
length = {crank}
[links.2]
axis = ["A", "B"]
length = {rod}
[links.3]
axis = ["B"]
slides_on = "x"
[drive]
link = 1
angle = {angle}
omega = 10
[assembly]
B = {list(hint)}
{extra}
"""


def slider_crank(*arguments, **options):
    return parse_project(slider_crank_text(*arguments, **options))


def saved(folder, text, name="project.toml"):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path
