"""Reads the cells of a workbook as a spreadsheet shows them.

The XML formats are read with the standard library, because no other library tells enough. python-calamine gives no
number formats, hidden rows or formulas, and turns #N/A into an empty cell. openpyxl cannot open strict files, drops
"x005F_" from texts, and issues warnings that cannot be silenced for one thread. xlrd does tell enough about .xls.
"""
