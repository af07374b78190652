"""Prints, as JSON, the filled cells of each sheet of the workbooks named."""

import json
import sys

import openpyxl


def filled(path: str) -> dict[str, list[str]]:
    print(path, file=sys.stderr)  # heads any traceback
    openpyxl.load_workbook(path)  # only the full mode reads charts, links and rules
    book = openpyxl.load_workbook(path, read_only=True)
    return {
        sheet.title: [cell.coordinate for row in sheet.rows for cell in row if cell.value not in (None, "")]
        for sheet in book.worksheets
    }


json.dump([filled(path) for path in sys.argv[1:]], sys.stdout)
