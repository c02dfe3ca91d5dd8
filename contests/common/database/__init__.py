"""Django looks for a database backend in a package's `base`."""
