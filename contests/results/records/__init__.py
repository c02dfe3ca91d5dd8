"""The best scores and longest confirmed QSOs of all final results."""
