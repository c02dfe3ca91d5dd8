"""Cross-checking, as stages over columns that hold every record of every log.

    columns     the logs as arrays
    screening   what a log shows by itself: period, completeness, mode, operating rules
    pairing     which two records are one QSO
    diagnosis   logs that are wrong as a whole
    judging     a verdict for each record, with `timing` and `hearsay`
    counting    dupes, the six hours, and rulings on QSOs
    rovers      stations that move, where the rulebook has them

Glossary
    row         a record's index in the columns
    station     a base call, or its index
    mate        the row of the same QSO in the partner's log, or BLANK
    view        the logs' times, serials, own calls and own locators: as submitted, or corrected for faults
"""
