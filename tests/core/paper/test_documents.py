"""Users' names stay text in each format, as that format's own reader sees it."""

import csv
import io
import shutil
import subprocess

import openpyxl
import pytest
from markdown_it import MarkdownIt

import unitroot
from tests.support.method_cases import walk

NAMES = [
    *("R&D 5%", "gdp_real", "a|b\\", "*x* `y` ~~z~~", "[2015=100] <b>&amp;</b>", "$#{}^~ --\"'"),
    *("=1+1", "@SUM(A1)", "{=A1}", "http://example.com", r"\input{x}", "Δ Größe € čř ą 中文"),
]


@pytest.fixture(scope="module")
def table():
    """Each name is also in a remark, since all but the first fail."""
    return unitroot.table({NAMES[0]: walk()} | {name: [1.0] * 20 for name in NAMES[1:]})


def test_markdown(table):
    tokens = MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(table.to_markdown())
    inline = [token.children for token in tokens if token.type == "inline"]
    assert {child.type for children in inline for child in children} == {"text"}
    texts = ["".join(child.content for child in children) for children in inline]
    assert texts[:2] == ["Series", "Level: ADF"]
    assert texts[8 : 8 * (len(NAMES) + 1) : 8] == NAMES
    cell = table.cells[3]
    assert texts[12] == f"{cell.statistic:.3f}*** ({cell.lags})"
    assert texts[8 * (len(NAMES) + 1)] == f"Note: {table.note}"


def test_a_line_break_in_a_name_breaks_no_row():
    broken = unitroot.table({"a\n\nb": walk()})
    assert "| a\ufffd\ufffdb |" in broken.to_markdown()
    assert "\n\n" not in broken.to_latex()


def test_latex(table):
    latex = table.to_latex()
    for row in (r"R\&D 5\% & $", r"gdp\_real & n/a", r"\textbackslash{}input\{x\} &", "{}[2015"):
        assert f"\n{row}" in latex
    assert f"${table.cells[3].statistic:.3f}^{{***}}$ (" in latex


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_without_a_package(table, tmp_path):
    (tmp_path / "table.tex").write_text(table.to_latex())
    paper = r"\documentclass{article}\begin{document}\input{table}\input{table}\end{document}"
    (tmp_path / "paper.tex").write_text(paper)
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert run.returncode == 0, run.stdout


def test_csv(table):
    rows = list(csv.DictReader(io.StringIO(table.to_csv())))
    marked = {"=1+1": "'=1+1", "@SUM(A1)": "'@SUM(A1)"}
    assert [row["id"] for row in rows[::6]] == [marked.get(name, name) for name in NAMES]
    assert float(rows[0]["statistic"]) == table.cells[0].statistic
    assert "stationarity" in rows[2]["note"]


def test_xlsx(table):
    book = openpyxl.load_workbook(io.BytesIO(table.to_xlsx()))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    first_column = [cell.value for cell in book["Table"]["A"]]
    assert first_column[: len(NAMES) + 3] == ["Series", *NAMES, None, f"Note: {table.note}"]
    figures = dict(zip(*list(book["Cells"].values)[:2], strict=True))
    assert figures["statistic"] == pytest.approx(table.cells[0].statistic, rel=1e-14)
    assert book.properties.modified.year == 2000, "The same request gets the same bytes."
