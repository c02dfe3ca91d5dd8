"""Signing in, invitations and API tokens, for managers and organisers. Entrants need no account."""
