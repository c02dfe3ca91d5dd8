"""The demo site's accounts and simulated contests."""
