"""What a chat shows for a link: a sentence or two, and a picture with the map."""
