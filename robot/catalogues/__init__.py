"""The gettext catalogues in locale/: extracting their messages, checking them, and loading them."""
