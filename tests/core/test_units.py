"""Every spelling of a unit, against pint."""

import math

import pint
import pytest

from planbuilder.core.units import SIMPLE_UNITS, find_unit

REGISTRY = pint.UnitRegistry()
NAMES = {
    "meter": "m м metre metres meter meters",
    "kilometer": "km км",
    "decimeter": "dm дм",
    "centimeter": "cm см",
    "millimeter": "mm мм",
    "micrometer": "μm um мкм",
    "inch": 'in inch inches " дюйм дюйма дюймов',
    "foot": "ft foot feet",
    "kilogram": "kg кг кГ",
    "gram": "g г",
    "metric_ton": "t т tonne tonnes",
    "pound": "lbm lb lbs pound pounds",
    "ounce": "oz",
    "slug": "slug slugs",
    "slinch": "blob blobs slinch",
    "newton": "N Н",
    "decanewton": "daN даН",
    "kilonewton": "kN кН",
    "meganewton": "MN МН",
    "force_kilogram": "kgf кгс кГс",
    "force_gram": "gf гс",
    "force_metric_ton": "tf тс",
    "force_pound": "lbf",
    "force_ounce": "ozf",
    "kip": "kip kips",
    "pascal": "Pa Па",
    "kilopascal": "kPa кПа",
    "megapascal": "MPa МПа",
    "gigapascal": "GPa ГПа",
    "bar": "bar бар",
    "technical_atmosphere": "ат",
    "standard_atmosphere": "atm атм",
    "psi": "psi",
    "ksi": "ksi",
    "joule": "J Дж",
    "kilojoule": "kJ кДж",
    "watt": "W Вт",
    "kilowatt": "kW кВт",
    "horsepower": "hp",
    "metric_horsepower": "л.с",
    "second": "s с sec сек second seconds",
    "minute": "min мин",
    "hour": "h ч",
    "radian": "rad рад radian radians",
    "degree": "° deg degree degrees град гр градус градуса градусов",
    "revolution": "rev об",
    "revolution/minute": "rpm r.p.m",
    "revolution/second": "rps r.p.s",
    "percent": "%",
}
PRODUCTS = {
    "N*m": "N·m|N*m|N-m|N.m|Nm|N m|Н·м|Нм|Н×м|H·м",
    "kN*m": "kN-m|kNm|кН·м|кНм",
    "N*mm": "N-mm|Nmm|Н·мм",
    "kg*m**2": "kg·m²|kg-m^2|kg m2|kg.m2|kgm²|кг·м²|кгм2|кг*м^2",
    "kg*cm**2": "кг·см²|kg-cm^2",
    "kgf*m": "кгс·м|kgf-m",
    "kgf*m**2": "кгс·м²",
    "kgf*m*s**2": "кгс·м·с²|kgf-m-s^2",
    "kgf*cm*s**2": "кгс·см·с²",
    "N*m*s**2": "Н·м·с²|N-m-s^2",
    "kgf/cm**2": "кгс/см²|кгс/см2|kgf/sq cm",
    "lbf*in": "lbf-in|in-lbf|lbf·in",
    "lbf*ft": "ft-lbf|lbf ft",
    "lbf*in*s**2": "lbf-in-s^2|in-lbf-sec^2",
    "slug*ft**2": "slug-ft^2|slug·ft²",
    "lbf/in**2": "lbf/in^2|lbf/sq in",
    "1/s": "с⁻¹|s^-1|1/s|1/с|c-1|/s",
    "1/s**2": "с⁻²|1/s^2",
    "rad/s**2": "rad/s²|рад/с2|rad/sec^2|rad·s⁻²",
    "m/s**2": "m/s2|м/с²|m·s^-2|m/s/s",
    "m/min": "м/мин|m/min",
    "ft/s": "ft/sec|feet per second",
    "km/h": "km/h|км/ч",
    "kg/m": "kg/m|кг/м",
    "revolution/minute": "об/мин|rev/min|мин⁻¹|1/min|RPM|r.p.m.",
}
SPELLINGS = [
    *((typed, name) for name, spellings in NAMES.items() for typed in spellings.split()),
    *((typed, name) for name, spellings in PRODUCTS.items() for typed in spellings.split("|")),
]


def test_no_name_is_left_unchecked():
    assert set(SIMPLE_UNITS) == {typed for names in NAMES.values() for typed in names.split()}


@pytest.mark.parametrize(("typed", "name"), SPELLINGS)
def test_a_spelling_has_the_size_and_dimension_that_pint_gives(typed, name):
    expected, unit = REGISTRY.Quantity(1, name).to_base_units(), find_unit(typed)
    assert math.isclose(unit.size, expected.magnitude, rel_tol=1e-12)
    powers = [expected.dimensionality[f"[{base}]"] for base in ("length", "mass", "time")]
    assert list(unit.dimension[:3]) == powers
