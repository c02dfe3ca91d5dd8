"""Cross-checking, as stages over columns that hold every record of every log.

    columns       the logs as arrays
    screening     what a log shows by itself: period, completeness, mode, operating rules
    pairing       which two records are one QSO, with `miscopies` and `misfiling`
    diagnosis     where a log is at fault: `testimony` asks, `weighing` answers, `stretches` finds the rows
    completeness  the same for missing records, and logs that nobody bears out
    gathering     the facts that each record is judged on, with `hearsay`
    judging       a verdict for each record, with `timing`
    counting      dupes, the six hours, and rulings on QSOs
    rovers        stations that move, where the rulebook has them

`first_release` stands in for diagnosis and completeness in contests stored without `weigh_evidence`.

Glossary
    row         a record's index in the columns
    station     a base call, or its index
    mate        the row of the same QSO in the partner's log, or BLANK
    view        what the logs assert, such as times and sent serials: as submitted, or corrected for faults
    statement   what one mate says of one thing that a log asserts. It is dissent if it disagrees
    run         statements in a row that show a log to be at fault
    symptom     a fault with its rows. A summary keeps it as a `Fault`
    void        no evidence against the partner
"""
