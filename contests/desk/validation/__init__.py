"""A society reads its entries' doubts, and vouches for them."""
