"""What a manager should look at before validating an entry. A doubt costs nothing by itself.

    inquiry     the checked contest, as the other modules need it
    support     which logs hang on one station's word
    signs       QSOs that count, and that nothing disproves, but that look invented
    places      those of them that are about where the partner was
    conduct     QSOs that suggest a rule was dodged
    rovers      the same, where stations may move
    headers     what a log says of its station, against its section and the other logs
    races       the leads by which awards are won
    prices      the points and awards that hang on some QSOs
    rivals      an award's holder against those just behind
    weighing    which of all that is worth a manager's time

Glossary
    sign        a mark on a QSO, for the manager
    suspicion   the rows of the whole contest that share one sign or oddity
    doubt       one log's part of a suspicion, if that is a pattern or decides an award; or a fault
"""

from scoring.doubts.inquiry import Inquiry
from scoring.doubts.weighing import Doubts

__all__ = ["Doubts", "Inquiry"]
