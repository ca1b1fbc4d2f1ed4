"""Columns of text, of money and with blanks, as a list of buildings has them."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import structfrag as sf
from structfrag.core.component import Component, describe
from structfrag.core.registry import REGISTRY
from structfrag.io.components import TableReader
from structfrag.io.documents import parse_json, to_json

NAMES = ["007", "1e5", "NA", "=A1", "Total", "Min", "#3", "# 4", "None", "-", "!", "//a", "12,5"]


class Inventory(Component):
    kind = "inventory"


@sf.component()
class Village(Inventory):
    x: Any = sf.series("m", column="x")
    y: Any = sf.series("m", column="y")
    names: Any = sf.labels(column="name", default=None)
    types: Any = sf.labels(column="type", default=None)
    values: Any = sf.series("money", column="value", blanks=True, default=None)
    occupants: Any = sf.series(column="occupants", blanks=True, default=None)


@pytest.fixture(autouse=True)
def registered(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr("structfrag.io.components._class_of", lambda *_: Village)
    monkeypatch.setattr(type(REGISTRY), "name_of", lambda *_: "village")


def build(folder: Path, **table: Any) -> tuple[Village, list[str]]:
    reader = TableReader(folder)
    village = reader.build(Village, table, "village")
    reader.raise_errors()
    assert village
    return village, reader.files.notes


def read(folder: Path, text: str, **keys: Any) -> tuple[Village, list[str]]:
    (folder / "a.csv").write_text(text, encoding="utf-8")
    return build(folder, file="a.csv", **keys)


@pytest.mark.parametrize("name", NAMES)
def test_any_name_is_kept_in_the_first_and_the_last_row(tmp_path: Path, name: str) -> None:
    village, notes = read(tmp_path, f"name;x [m];y [m]\n{name};1;2\nB1;3;4\n{name};5;6\n")
    assert (village.names, list(village.x), notes) == ((name, "B1", name), [1, 3, 5], [])


def test_rows_that_are_no_buildings_are_left_out_with_a_note(tmp_path: Path) -> None:
    rows = "# by hand\nA,1,2,10\n# Barn,3,4,20\n,5,6,\nTotal,,,10\nSource: the town\n"
    village, notes = read(tmp_path, "name,x [m],y [m],value\n" + rows)
    assert village.names == ("A", "")
    assert_array_equal(village.values, [10, math.nan])
    assert [note.split("line ")[1][0] for note in notes] == ["6", "7", "4"]


def test_a_total_that_sums_the_coordinates_is_no_building(tmp_path: Path) -> None:
    village, notes = read(tmp_path, 'name,x [m],y [m]\n"Old\nmill",1,2\nB,3,5\nTotal,4,7\n')
    assert village.names == ("Old mill", "B")
    assert "ends in totals" in notes[0]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Barn,,\nB,1,2", r'line 2 \("Barn"\), x'),
        ("A,1,2\n#3,1,north\nB,1,2", r'line 3 \("#3"\), y = "north"'),
        ("A,1,2\nBarn,1,2,3", r'line 3 \("Barn"\) = '),
    ],
)
def test_an_error_names_the_row(tmp_path: Path, rows: str, message: str) -> None:
    with pytest.raises(sf.InputError, match=message):
        read(tmp_path, "name,x [m],y [m]\n" + rows)


def money(folder: Path, heading: str, *cells: str, **keys: Any) -> list[float]:
    rows = "".join(f"1.5;2;{cell}\n" for cell in cells)
    return list(read(folder, f"x [m];y [m];{heading}\n{rows}", **keys)[0].values)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("value", ["1200000", "250000"]),
        ("value [CHF]", ["1'200'000", "Fr. 250’000.–"]),
        ("value (€)", ["1.200.000 €", "250.000 EUR"]),
        ("Verdi NOK", ["kr 1 200 000,-", "250 000 kr"]),
        ("value", ["$1,200,000.00", "$250,000"]),
        ("value [HUF]", ["1.2e6", "250,000"]),
        ("value [kCHF]", ["1200", "250"]),
        ("value_keur", ["1200", "250"]),
        ("Valeur k€", ["1200", "250"]),
        ("value [1000 kr]", ["1200", "250"]),
        ("value [CHF] x 1'000", ["1200", "250"]),
        ("Wert in Mio. CHF", ["1,2", "0,25"]),
        ("valore (MEUR)", ["1.2", "0.25 MEUR"]),
        ("value [CHF]", ["1.2 Mio", "250k"]),
    ],
)
def test_money_in_any_currency(tmp_path: Path, heading: str, cells: list[str]) -> None:
    assert money(tmp_path, heading, *cells) == [1_200_000, 250_000]


def test_a_multiplier_in_a_chosen_heading_counts(tmp_path: Path) -> None:
    assert money(tmp_path, "insured_kCHF", "3", columns={"value": "insured_kCHF"}) == [3000]


@pytest.mark.parametrize(
    ("heading", "cells", "message"),
    [
        ("value [CHF]", ["5 EUR"], "one currency"),
        ("value", ["5 kr", "5 NOK", "5 SEK"], "one currency"),
        ("value [kCHF]", ["5 CHF"], "multiplier"),
        ("value [CHF/m2]", ["5"], "not a known currency"),
        ("value", ["5 lakh"], "not a known currency"),
        ("value", ["5-6"], "not an amount"),
        ("value", ["250.000"], "ambiguous"),
    ],
)
def test_doubtful_money_is_refused(
    tmp_path: Path, heading: str, cells: list[str], message: str
) -> None:
    with pytest.raises(sf.InputError, match=message):
        money(tmp_path, heading, *cells)


@pytest.mark.parametrize(
    "other", ["name_old", "values", "Type of roof", "value [kPa]", "VALUE_OLD", "occupant"]
)
def test_a_similar_heading_gives_only_a_note(tmp_path: Path, other: str) -> None:
    village, notes = read(tmp_path, f"x [m],y [m],typo,{other}\n1,2,a,3\n")
    assert village == Village(x=[1], y=[2])
    assert len(notes) == 1
    assert f'"{other}", which is not used' in notes[0]


def test_an_optional_column_can_be_switched_off(tmp_path: Path) -> None:
    village, notes = read(tmp_path, "x [m],y [m],value\n1,2,high\n", columns={"value": ""})
    assert (village.values, notes) == (None, [])


@pytest.mark.parametrize(
    "header",
    [
        "Nom;Type;Valeur;Habitants",
        "Name;Typ;Wert;Bewohner [Personen]",
        "nome;tipo;valore;occupanti",
        "navn;type;verdi;beboere",
    ],
)
def test_headings_in_other_languages(tmp_path: Path, header: str) -> None:
    village, _ = read(tmp_path, f"x [m];y [m];{header}\n1;2;A;B;3;4,5\n")
    assert village == Village(x=1, y=2, names=["A"], types=["B"], values=3, occupants=4.5)


def test_a_workbook_gives_its_numbers_as_text_and_shows_mixed_currencies(tmp_path: Path) -> None:
    book = pytest.importorskip("openpyxl").Workbook()
    book.active.append(["name", "x [m]", "y [m]", "value"])
    for name in (12, "007", None, " ", "-", "Total"):
        book.active.append([name, 1, 2, 5])
    book.active["D2"].number_format = "[$CHF-807] #,##0.00"
    book.save(tmp_path / "a.xlsx")
    assert build(tmp_path, file="a.xlsx")[0].names == ("12", "007", "", "", "-", "Total")
    book.active["D3"].number_format = "#,##0.00 €"
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(sf.InputError, match=r'line 3 \("007"\), value.*one currency'):
        build(tmp_path, file="a.xlsx")


def test_inline_lists_and_saved_results(tmp_path: Path) -> None:
    village, _ = build(
        tmp_path, x=[1, 2, 3], y=[1, 2, 3], names=[12, "007", 1.5], values=["2 kCHF", math.nan, ""]
    )
    assert village.names == ("12", "007", "1.5")
    saved = parse_json(to_json(describe(village)))
    assert saved["values"] == [2000, None, None]
    assert build(tmp_path, **saved)[0] == village


def test_python_takes_arrays_of_text_and_none_for_a_blank() -> None:
    village = Village(x=[1, 2], y=[1, 2], names=np.array(["a", "b"]), occupants=[None, 2])
    assert village.names == ("a", "b")
    assert_array_equal(village.occupants, [math.nan, 2])
    for wrong in ({"names": [["a"]]}, {"values": [math.inf]}, {"x": [math.nan]}):
        with pytest.raises(sf.InputError, match="must be a list"):
            Village(**{"x": 1, "y": 1} | wrong)
