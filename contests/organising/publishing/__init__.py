"""Making the working results public."""
