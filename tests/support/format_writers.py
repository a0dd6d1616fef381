"""Frames written as gretl, the Monash archive, Prometheus and sites that serve .xls write them."""

import io
import json
from html import escape

import pandas as pd


def written(write) -> bytes:
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def gdt(frame: pd.DataFrame, about: str, labels=None, after: str = "") -> bytes:
    names = "".join(f'<variable name="{name}"\n label="a &amp; b"\n/>\n' for name in frame)
    tags = ["<obs>"] * len(frame) if labels is None else [f'<obs label="{x}">' for x in labels]
    rows = "".join(
        f"{tag}{' '.join('NA' if pd.isna(cell) else str(cell) for cell in row)} </obs>\n"
        for tag, row in zip(tags, frame.itertuples(index=False), strict=True)
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE gretldata SYSTEM "gretldata.dtd">\n'
        f'<gretldata version="1.4" name="made" {about}>\n'
        f'<variables count="{frame.shape[1]}">\n{names}</variables>\n'
        f'<observations count="{len(frame)}" labels="{str(labels is not None).lower()}">\n'
        f"{rows}</observations>\n{after}</gretldata>\n"
    ).encode()


def tsf(frame: pd.DataFrame, frequency: str) -> bytes:
    head = "# Made up.\n@relation made\n@attribute series_name string\n"
    head += f"@attribute start_timestamp date\n@frequency {frequency}\n@missing true\n@data\n"
    lines = (
        f"{name}:{frame.index[0]:%Y-%m-%d %H-%M-%S}:"
        + ",".join("?" if pd.isna(value) else repr(value) for value in column.tolist())
        for name, column in frame.items()
    )
    return (head + "\n".join(lines)).encode()


def prometheus(frame: pd.DataFrame) -> bytes:
    result = [
        {
            "metric": {"job": name},
            "values": [
                [time.timestamp(), "NaN" if pd.isna(value) else repr(value)]
                for time, value in column.items()
            ],
        }
        for name, column in frame.items()
    ]
    answer = {"status": "success", "data": {"resultType": "matrix", "result": result}}
    return json.dumps(answer).encode()


def spreadsheet_xml(*sheets: str, settings: str = "") -> bytes:
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    book = f'<Workbook xmlns="{space}" xmlns:ss="{space}">{settings}{"".join(sheets)}</Workbook>'
    return f'<?xml version="1.0"?>\n<?mso-application progid="Excel.Sheet"?>\n{book}'.encode()


def xml_sheet(rows, name: str = "Data", after: str = "") -> str:
    """Empty cells are left out, and the cell after them says where it is."""

    def cell(value, place: int, follows_gap: bool) -> str:
        kind, text = "Number", repr(value)
        if isinstance(value, pd.Timestamp):
            kind, text = "DateTime", f"{value:%Y-%m-%dT%H:%M:%S}.000"
        elif isinstance(value, str):
            kind, text = "String", escape(value)
        index = f' ss:Index="{place + 1}"' if follows_gap else ""
        return f'<Cell{index}><Data ss:Type="{kind}">{text}</Data></Cell>'

    def line(row) -> str:
        filled = [place for place, value in enumerate(row) if not pd.isna(value)]
        return "".join(cell(row[at], at, at > 0 and at - 1 not in filled) for at in filled)

    table = "".join(f"<Row>{line(row)}</Row>\n" for row in rows)
    return f'<Worksheet ss:Name="{name}"><Table>{table}</Table>{after}</Worksheet>'
