"""The part of the REST API that needs a token: validation, rulings and publication."""
