"""Certificates: what they say (`wording`), who gets one (`issuing`), and how they look (`drawing`)."""
