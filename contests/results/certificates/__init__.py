"""Certificates: who gets one and in what words (`drafting`, `issuing`), and how it looks (`pdf`)."""
