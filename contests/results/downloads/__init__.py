"""A publication as files: `files` says what is in them, and `building` keeps them in the database."""
