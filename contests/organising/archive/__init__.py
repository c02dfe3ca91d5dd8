"""Imports past results that exist only as tables.

`sheets` opens the file, `columns` finds what each column holds, `rows` walks down the rows and their
sections, and `reading` calls those three. `actions` stores the outcome as a final publication.
"""
