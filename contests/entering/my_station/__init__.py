"""One page with all that an entrant has sent, in every contest."""
