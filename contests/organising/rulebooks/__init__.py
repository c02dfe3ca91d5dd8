"""An organiser's library of rulebooks, and the editor."""
