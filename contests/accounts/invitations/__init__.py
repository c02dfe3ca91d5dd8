"""How organisers and national managers get their accounts."""
