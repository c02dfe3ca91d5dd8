"""A log's report. What repeats for each QSO is written in Python, as templates cost too much a row."""
