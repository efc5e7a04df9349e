"""Units of money and names of lines in Turkish and Spanish."""

import pytest

from scrflow.core.segments import recognise_segment
from scrflow.core.units import split_unit


@pytest.mark.parametrize(
    ("unit", "scale", "rest"),
    [
        ("bin TL", 1e3, "TRY"),
        ("Milyon Türk Lirası", 1e6, "TRY"),
        ("miles de euros", 1e3, "EUR"),
        ("miles de millones de pesos", 1e9, "pesos"),
        ("billones de pesos colombianos", 1e12, "COP"),
        ("EUR '000", 1e3, "EUR"),
        ("kEUR", 1e3, "EUR"),
        ("million EUR of 2020", 1e6, "EUR of 2020"),
        ("mil EUR", 1, "mil EUR"),
        ("100 million EUR", 1, "100 million EUR"),
        (None, 1, ""),
    ],
)
def test_units(unit, scale, rest):
    assert split_unit(unit) == (scale, rest)


@pytest.mark.parametrize(
    ("segment", "names"),
    [
        ("fire", ["Terremoto", "SUSTRACCION", "Corriente debil", "Todo riesgo contratista"]),
        ("credit_suretyship", ["Cumplimiento", "Crédito comercial", "Credito a la exportacion"]),
        ("marine_aviation_transport", ["Navegación y casco"]),
        ("other_motor", ["Autos Otras Garantías"]),
        (None, ["Manejo", "Minas y petróleos"]),
    ],
)
def test_names_of_lines(segment, names):
    assert set(map(recognise_segment, names)) == {segment}
