"""One published log beside others: against a rival, and among its neighbours."""
