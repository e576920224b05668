"""Whether a project has forces to analyse, and in which positions its sheet shows them."""

from planbuilder.kinematics.cycle import Position
from planbuilder.model.project import Model
from planbuilder.results.study import Study


def is_loaded(model: Model) -> bool:
    masses = any(link.mass or link.inertia for link in model.links.values())
    return bool(model.drives) and (masses or bool(model.loads))


def chosen_positions(study: Study) -> list[Position]:
    model, course = study.model, study.course
    if model.cycle and model.forces.positions:
        return course.numbered(model.forces.positions, "forces.positions")
    return [course.main_position]
