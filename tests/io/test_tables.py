import pytest
from hypothesis import given
from hypothesis import strategies as st

import structfrag as sf
from structfrag.io.tables.reader import read_table

UNITS = {"pressure": "Pa", "probability": ""}


def read(folder, text, encoding="utf-8"):
    (folder / "table.csv").write_bytes(text.encode(encoding))
    return {
        name: list(column)
        for name, column in read_table(folder / "table.csv", UNITS).columns.items()
    }


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "pressure [kPa],probability\n2.5,0.1\n1200,0.75\n",
        "Probability (%);PRESSURE (kN/m²)\r\n10;2,5\r\n75;1200\r\n;\r\n",
        "Mur à\n\n# remark\npressure\tnote\tprobability\nkPa\t\t-\n2,5\tx\t0,1\n1200\t\t0,75",
        "# pressure [kPa]   probability [-]\n  2.5   1e-1\n\n 1200   .75\n",
        'sep=,\n"pressure [kPa]","probability"\n"2,5","10 %"\n"1 200","75 %"\n',
        'pressure [kPa],probability\n2.5,0.1\n"1,200",0.75\n',
        "pressure against probability\npressure;probability;\n2.5 kPa;0.1;\n1.2 MPa;0.75;\n",
        'pressure [kPa],probability,note\n#1,0\n2.5,0.1,"two\nlines"\n####\n1200,0.75,\n',
        "Druck in kPa;Wahrscheinlichkeit\n2,5;0,1\n1200;0,75\n;\nQuelle: Amt für Wald;\n",
        "pression (kPa)\tprobabilité\n-----\t-----\n2,5\t0,1\n// note\n1200\t0,75\nTotal\t0,85\n",
        "# pressure probability\n# kPa -\n2.5 0.1\n1200 0.75\n\0\0\0",
        "n;pressure [kPa];probability\n1;2,5;0,1\n2;1200;0,75\nMittel;601,25;0,4\nMax;1200;0,75\n",
        "case,pressure [kPa],probability\nmin,2.5,0.1\nmax,1200,0.75\n",
        "| pressure [kPa] | probability |\n|---|----|\n| 2.5 | 0.1 |\n| 1200 | 0.75 |\n```\n",
        "pressure [Pa];probability\n2.500;0,1\n1.200.000,00;0,75\n",
        "pressure [MPa];probability\n0,0025;0,1\n1,200;0,750\n",
    ],
)
def test_a_table_as_people_save_it(tmp_path, text, encoding):
    expected = {"pressure": pytest.approx([2500, 1.2e6]), "probability": pytest.approx([0.1, 0.75])}
    assert read(tmp_path, text, encoding) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header"),
        ("load [kPa],probability\n1,0\n", "no header with the columns pressure, probability"),
        ("pressure [kPa],probability\n", "no rows"),
        ("pressure,probability\n5,0\n", "line 2, pressure.*has no unit"),
        ("pressure [m],probability\n5,0\n", "wrong dimension"),
        ("pressure [kPa],probability\n5,0\n6,\n", "line 3, probability.*not a number"),
        ("pressure [kPa],probability\nn/a,n/a\n5,0\n", "line 2, pressure.*not a number"),
        ("pressure [kPa],probability\n1,0\n#DIV/0!,0.5\n", "line 3, pressure"),
        ("pressure [kPa];probability\n#NV;#WERT!\n1;0\n", "line 2, pressure"),
        ("n,pressure [kPa],probability\n1,,\n2,1,0\n", "line 2, pressure"),
        ("pressure [kPa];probability\n1;0\n01.Mai;1\n", "line 3, pressure.*a date where"),
        ("pressure [kPa],probability\n1,0\nabout 2,1\nx,1\n", "line 3, pressure.*2 cells"),
        ("pressure [kPa],probability\n1,0\nn/a,n/a\n", "line 3, pressure"),
        ('pressure [kPa],probability,note\n1,0,"open\n2,1,\n', "not a table"),
        ("pressure [kPa],probability\n2,5,0,1\n", "line 2.*separate by semicolons"),
        ("pressure [kPa];probability\n1,200;1\n", "ambiguous"),
        ("pressure [kPa];probability\n1.200;0,5\n", "ambiguous"),
        ("pressure [kPa],pressure [Pa],probability\n1,2,0\n", "two columns"),
        ("pressure [kPa],probability\nMPa,-\n1,0\n", "two units"),
    ],
)
def test_what_is_not_clear_is_refused_with_its_place(tmp_path, text, message):
    with pytest.raises(sf.InputError, match=f"table.csv: .*{message}"):
        read(tmp_path, text)


@given(
    values=st.lists(st.tuples(st.floats(-1e9, 1e9), st.floats(0, 1)), min_size=1, max_size=6),
    separator=st.sampled_from([";", "\t", " "]),
    mark=st.sampled_from(".,"),
)
def test_any_numbers_come_back(tmp_path_factory, values, separator, mark):
    rows = [
        ("pressure [Pa]", "probability"),
        *((repr(a), repr(b)) for a, b in [(0.5, 0.5), *values]),
    ]
    text = "\n".join(separator.join(row) for row in rows).replace(".", mark)
    table = read(tmp_path_factory.mktemp("table"), text)
    assert list(zip(*table.values(), strict=True))[1:] == values
