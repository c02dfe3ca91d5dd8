"""“Try my log”: what the upload would read and say, with nothing stored."""
