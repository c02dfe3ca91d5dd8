"""Imports past results that exist only as tables.

`sheets` opens the file, `columns` finds what each column holds, `sections` follows the heading rows, and
`rows` reads one result. `reading` calls them. `actions` stores the outcome as a final publication.
"""
