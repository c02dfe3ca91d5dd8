"""Log files as people send them, read into `Log`s. Any bytes give readings with findings."""

from scoring.readers.archives import unpack
from scoring.readers.contest import within
from scoring.readers.files import read_file, read_files, read_paths
from scoring.readers.reading import Reading

__all__ = ["Reading", "read_file", "read_files", "read_paths", "unpack", "within"]
