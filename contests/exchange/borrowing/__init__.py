"""A concurrent contest's logs as check logs."""
